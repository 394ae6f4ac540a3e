//! A smaller cover, window by window: take out some neighbouring roles, and cover anew what they alone granted.
//!
//! A window is a small problem of its own, in which the reductions bite again. Its roles stay out while it is solved. So
//! what the roles of two windows both grant falls to the later one, and threads need not agree on anything.

use std::collections::BinaryHeap;
use std::sync::Mutex;

use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use super::window;
use crate::base::{Lists, Random, Tally};
use crate::bicliques::{Walker, Widener};
use crate::model::{Assignment, Cover, Problem, Subproblem};
use crate::run::{Budget, Control, Incumbent, Phase, lock, on_lone_thread};
use crate::search::listed_roles::ListedRoles;

/// The roles of the first windows, and the most. Larger ones escape deeper traps, and take longer for each role.
const FIRST_SIZE: usize = 16;
const LARGEST_SIZE: usize = 200;
/// The steps of search for each role of a window, for each role that the window has.
const EFFORT: u64 = 400;
/// Windows grow after a sweep that saved fewer than one role in so many.
const WORTHWHILE: usize = 200;
/// The boxes that are walked for each role of a window, to find its neighbours.
const BOXES_PER_ROLE: usize = 2;
/// Each is the smallest of so many, and is seen in the rows of at most so many users.
const SEED_DRAWS: usize = 3;
const MOST_HOLDERS: usize = 32;
/// A role's affinity is the share of what it alone grants that lies in those boxes, in so many parts.
const AFFINITY_PARTS: u64 = 1 << 10;

pub(crate) struct Windows<'a> {
    problem: &'a Problem,
    shared: Mutex<Shared>,
    /// The roles of the best cover, while its own has yet to come level with that one.
    chased: Option<usize>,
}

struct Shared {
    roles: ListedRoles,
    /// The number of roles, with those of the windows that are out.
    count: usize,
    /// The roles of a window.
    size: usize,
    /// The slots whose roles have been in a window of this sweep, and the next to start one from.
    is_swept: FixedBitSet,
    next: usize,
    count_before_sweep: usize,
    /// The neighbours of the window that is being taken out. Both are all 0 between windows.
    hits: Tally,
    affinities: Vec<u64>,
    random: Random,
}

impl<'a> Windows<'a> {
    /// The start need not be the best cover. A grown one may have more roles than one for each line, and still lead to
    /// far fewer.
    pub(crate) fn new(
        problem: &'a Problem,
        start: &Cover,
        incumbent: &Incumbent,
        random: Random,
        control: &Control,
    ) -> Self {
        let shared = Shared {
            roles: ListedRoles::new(problem),
            count: 0,
            size: FIRST_SIZE,
            is_swept: FixedBitSet::new(),
            next: 0,
            count_before_sweep: usize::MAX,
            hits: Tally::new(0),
            affinities: Vec::new(),
            random,
        };
        let mut windows = Self { problem, shared: Mutex::new(shared), chased: Some(incumbent.roles()) };
        windows.adopt(start, control);
        windows
    }

    fn adopt(&mut self, cover: &Cover, control: &Control) {
        let (problem, roles, shared) = (self.problem, cover.roles(), &mut *lock(&self.shared));
        let seed = shared.random.next();
        let widen = |(widener, budget): &mut (Widener, Budget), role: usize| {
            maximal(&roles[role], widener, &mut Random::new(seed ^ role as u64), budget)
        };
        let scratch = || (Widener::new(problem), control.unlimited());
        let widened: Vec<_> = (0..roles.len()).into_par_iter().map_init(scratch, widen).collect();
        shared.roles.clear();
        shared.count = 0;
        shared.put_back(widened, 0);
        shared.is_swept.clear();
    }

    pub(crate) fn roles(&self) -> usize {
        lock(&self.shared).count
    }

    /// Hands in its cover if that is the best. No window may be out.
    pub(crate) fn publish(&mut self, incumbent: &Incumbent) {
        let mut shared = lock(&self.shared);
        shared.roles.drop_spare();
        shared.count = shared.roles.len();
        if shared.count < incumbent.roles() {
            incumbent
                .offer_cover(Cover::from_bicliques(self.problem.len(), shared.roles.roles()), Phase::Windows);
        }
    }

    /// Goes on from the best cover, if its own has fallen behind. No window may be out.
    pub(crate) fn catch_up(&mut self, incumbent: &Incumbent, control: &Control) {
        let shared = lock(&self.shared);
        let is_behind = shared.count > incumbent.roles();
        self.chased =
            self.chased.filter(|&roles| is_behind && roles == incumbent.roles() && shared.size == FIRST_SIZE);
        drop(shared);
        if is_behind && self.chased.is_none() && incumbent.is_open() && !control.is_stopped() {
            self.adopt(&incumbent.best().cover, control);
        }
    }

    /// Solves one window after another, while `goes_on` agrees after the steps of each. Any number of threads may.
    pub(crate) fn work(
        &self,
        incumbent: &Incumbent,
        control: &Control,
        goes_on: impl Fn(u64) -> bool + Sync,
    ) {
        if !goes_on(0) {
            return;
        }
        on_lone_thread(|| {
            let (mut walker, mut widener) = (Walker::new(self.problem), Widener::new(self.problem));
            loop {
                let mut budget = control.unlimited();
                let count = self.solve_one(&mut walker, &mut widener, &mut budget);
                if !goes_on(budget.spent())
                    || count <= incumbent.lower_bound()
                    || !incumbent.is_open()
                    || control.is_stopped()
                {
                    return;
                }
            }
        });
    }

    /// Returns the number of roles afterwards.
    fn solve_one(&self, walker: &mut Walker, widener: &mut Widener, budget: &mut Budget) -> usize {
        let mut shared = lock(&self.shared);
        let (taken, mut random) = (shared.take_window(self.problem, walker, budget), shared.random.fork());
        let effort = EFFORT * shared.size as u64;
        drop(shared);

        let mut labelled: Vec<_> = taken.entries().map(|(role, at)| (at, role as u32)).collect();
        labelled.sort_unstable();
        let (assignments, labels) = labelled.into_iter().unzip();
        let window = Subproblem::new(self.problem, assignments);
        budget.spend(1000 + 20 * window.problem.allowed().assignment_count());
        let cover =
            window::improved(&window.problem, Cover::from_labels(labels), effort, &mut random, budget);

        let roles = cover.roles().map(|at| window.origin(at));
        let roles = roles.iter().map(|role| maximal(role, widener, &mut random, budget)).collect();
        lock(&self.shared).put_back(roles, taken.len())
    }
}

/// The more that a role grants besides, the less is left for others alone.
fn maximal(
    role: &[Assignment],
    widener: &mut Widener,
    random: &mut Random,
    budget: &mut Budget,
) -> Vec<Assignment> {
    if budget.is_stopped() {
        return role.to_vec();
    }
    widener.around(role, budget).maximal(|_| random.next() as u32, budget)
}

impl Shared {
    /// Takes out neighbouring roles, and returns for each what its going left uncovered.
    fn take_window(
        &mut self,
        problem: &Problem,
        walker: &mut Walker,
        budget: &mut Budget,
    ) -> Lists<Assignment> {
        let (mut taken, mut queue, mut met) = (Lists::default(), BinaryHeap::new(), Vec::new());
        queue.extend(self.next_seed().map(|slot| (0, slot)));
        self.hits.make_room(self.roles.slots().len());
        self.affinities.resize(self.roles.slots().len(), 0);
        while let Some((_, slot)) = queue.pop().filter(|_| taken.len() < self.size && !budget.is_stopped()) {
            if self.roles.slots()[slot].is_empty() {
                continue;
            }
            let before = self.roles.uncovered().len();
            budget.spend(10 * self.roles.remove(slot).len());
            let freed = &self.roles.uncovered()[before..];
            taken.push(freed.iter().copied());

            let mut scale = 1;
            for _ in 0..BOXES_PER_ROLE.min(freed.len()) {
                let draws = (0..SEED_DRAWS).map(|_| self.random.pick(freed));
                let Some(seed) = draws.min_by_key(|&at| problem.box_area(at)) else { break };
                let (neighbours, share) =
                    walker.some_neighbours(seed, MOST_HOLDERS, &mut self.random, budget);
                budget.spend(4 * neighbours.len());
                scale = scale.max(share);
                neighbours
                    .iter()
                    .filter_map(|&at| self.roles.owner(at))
                    .for_each(|owner| self.hits.add(owner as u32));
            }
            for (owner, hits) in
                self.hits.take(1).into_iter().map(|(owner, hits)| (owner as usize, hits as u64))
            {
                self.affinities[owner] += AFFINITY_PARTS * hits * scale as u64 / self.roles.losses()[owner];
                queue.push((self.affinities[owner], owner));
                met.push(owner);
            }
        }
        met.into_iter().for_each(|owner| self.affinities[owner] = 0);
        taken
    }

    /// The next role that has been in no window of this sweep.
    fn next_seed(&mut self) -> Option<usize> {
        let slots = self.roles.slots();
        let is_due = |slot: &usize| !slots[*slot].is_empty() && !self.is_swept.contains(*slot);
        if let Some(slot) = (self.next..slots.len()).find(is_due) {
            self.next = slot + 1;
            return Some(slot);
        }
        if self.count + self.count / WORTHWHILE >= self.count_before_sweep {
            self.size = (self.size + self.size / 2).min(LARGEST_SIZE);
        }
        (self.next, self.count_before_sweep) = (0, self.count);
        self.is_swept.clear();
        slots.iter().position(|role| !role.is_empty())
    }

    /// Puts roles in the place of so many that were taken out. Returns the number of roles.
    fn put_back(&mut self, roles: Vec<Vec<Assignment>>, taken: usize) -> usize {
        self.count = self.count + roles.len() - taken;
        for role in roles {
            self.is_swept.grow_and_insert(self.roles.add(role));
        }
        self.count
    }
}

#[cfg(test)]
mod tests {
    use std::num::NonZeroUsize;
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    use super::*;
    use crate::run::with_threads;
    use crate::testing::{cells, oracle, random_matrix, side_by_side};

    #[test]
    fn windows_on_any_number_of_threads_bring_many_blocks_to_their_minimum() {
        let blocks: Vec<_> = (0..60).map(|seed| random_matrix(seed, 8)).collect();
        let minimum =
            |block: &crate::model::Matrix| oracle::minimum(&cells(block.pairs()), &cells(block.pairs()));
        let (problem, control) = (Problem::whole(&side_by_side(&blocks)), Control::endless());
        for threads in [1, 3] {
            let one_each = Cover::from_labels((0..problem.len() as u32).collect());
            let (incumbent, solved) =
                (Incumbent::new(one_each.clone(), Vec::new(), None), AtomicUsize::new(0));
            let mut windows = Windows::new(&problem, &one_each, &incumbent, Random::new(0), &control);
            let work = |_| windows.work(&incumbent, &control, |_| solved.fetch_add(1, Relaxed) < 2000);
            with_threads(NonZeroUsize::new(threads), || (0..threads).into_par_iter().for_each(work));
            windows.publish(&incumbent);

            assert_eq!(incumbent.roles(), blocks.iter().map(minimum).sum::<usize>());
            for role in incumbent.best().cover.spelled_out(&problem) {
                assert!(role.cells().all(|(user, held)| problem.allowed().holds(user, held)));
            }
        }
    }
}
