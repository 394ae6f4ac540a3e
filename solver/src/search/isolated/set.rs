//! An isolated set that knows, for every assignment, which members stand in its way.

use rayon::prelude::*;

use crate::base::Lists;
use crate::bicliques::Walker;
use crate::model::{Assignment, Problem};
use crate::run::Budget;

/// The most neighbours of all members together: so many, and so many more for each assignment.
const FREE_ENTRIES: usize = 1 << 24;
const ENTRIES_PER_ASSIGNMENT: usize = 16;

/// A batch of new members ends at so many, or once their boxes have so many cells. Larger batches share
/// better among threads, but each candidate is compared with the whole batch.
const BATCH_MEMBERS: usize = 64;
const BATCH_CELLS: u64 = 1 << 22;

pub(crate) struct IsolatedSet<'a> {
    pub(super) problem: &'a Problem,
    pub(super) walker: Walker<'a>,
    /// A member keeps its slot for as long as it stays.
    slots: Vec<Option<Member>>,
    vacant: Vec<u32>,
    conflicts: Vec<Conflicts>,
    /// Assignments that lost their last conflict. They may have gained one since.
    freed: Vec<Assignment>,
    /// The length of all members' neighbour lists.
    entries: usize,
}

pub(crate) struct Member {
    pub(crate) assignment: Assignment,
    pub(crate) neighbours: Vec<Assignment>,
}

/// The members that are compatible with an assignment, itself included.
#[derive(Clone, Copy, Default)]
pub(crate) struct Conflicts {
    pub(crate) count: u32,
    /// The exclusive or of their slots, which names the member when there is one.
    pub(crate) slots: u32,
}

impl<'a> IsolatedSet<'a> {
    /// Starts from `members`, and completes them greedily. Assignments with small boxes come first,
    /// since those rule out the least.
    pub(crate) fn greedy(problem: &'a Problem, members: &[Assignment], budget: &mut Budget) -> Self {
        let mut set = Self {
            problem,
            walker: Walker::new(problem),
            slots: Vec::new(),
            vacant: Vec::new(),
            conflicts: vec![Conflicts::default(); problem.len()],
            freed: Vec::new(),
            entries: 0,
        };
        // The exponent and five more bits of the area sort finely enough, and in linear time.
        let class = |assignment| ((problem.box_area(assignment) as f32).to_bits() >> 18) as usize;
        let by_area = || Lists::grouped(1 << 13, problem.assignments().map(|at| (class(at), at)));
        let (by_area, lookup) = rayon::join(by_area, || problem.lookup());
        budget.spend(4 * problem.len());
        let mut walkers: Vec<_> = (0..rayon::current_num_threads()).map(|_| Walker::new(problem)).collect();
        let (mut batch, mut cells) = (Vec::new(), 0);
        for &assignment in members.iter().chain(by_area.items()) {
            if set.admits(assignment) && !batch.iter().any(|&member| lookup.compatible(member, assignment)) {
                batch.push(assignment);
                cells += problem.box_area(assignment);
                if batch.len() == BATCH_MEMBERS || cells > BATCH_CELLS {
                    set.insert_all(&std::mem::take(&mut batch), &mut walkers, budget);
                    cells = 0;
                    if !budget.remains() {
                        break;
                    }
                }
            }
        }
        set.insert_all(&batch, &mut walkers, budget);
        set
    }

    /// Adds members, whose boxes are walked in parallel.
    fn insert_all(&mut self, members: &[Assignment], walkers: &mut [Walker], budget: &mut Budget) {
        let (control, share) = (budget.control(), members.len().div_ceil(walkers.len()).max(1));
        let walk = |(walker, members): (&mut Walker, &[Assignment])| {
            let mut budget = control.unlimited();
            let member = |&assignment| Member {
                assignment,
                neighbours: walker.neighbours(assignment, &mut budget).to_vec(),
            };
            (members.iter().map(member).collect::<Vec<_>>(), budget.spent())
        };
        for (members, spent) in
            walkers.par_iter_mut().zip(members.par_chunks(share)).map(walk).collect::<Vec<_>>()
        {
            budget.spend(spent as usize);
            members.into_iter().for_each(|member| self.seat(member, budget));
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.slots.len() - self.vacant.len()
    }

    pub(crate) fn slots(&self) -> &[Option<Member>] {
        &self.slots
    }

    pub(crate) fn members(&self) -> Vec<Assignment> {
        self.slots.iter().flatten().map(|member| member.assignment).collect()
    }

    #[inline(always)]
    pub(crate) fn conflicts(&self, assignment: Assignment) -> Conflicts {
        self.conflicts[assignment.index()]
    }

    /// How many more neighbours may be kept in lists. Where boxes overlap deeply, as in a triangular
    /// matrix, this keeps memory linear, and leaves the work to the reduction.
    pub(crate) fn room(&self) -> usize {
        (FREE_ENTRIES + ENTRIES_PER_ASSIGNMENT * self.problem.len()).saturating_sub(self.entries)
    }

    #[inline]
    fn admits(&self, assignment: Assignment) -> bool {
        self.conflicts(assignment).count == 0 && self.room() > 0
    }

    /// Adds a member. The caller must remove the members that it conflicts with.
    pub(super) fn insert(&mut self, assignment: Assignment, budget: &mut Budget) {
        let neighbours = self.walker.neighbours(assignment, budget).to_vec();
        self.seat(Member { assignment, neighbours }, budget);
    }

    fn seat(&mut self, member: Member, budget: &mut Budget) {
        let slot = self.vacant.pop().unwrap_or_else(|| {
            self.slots.push(None);
            self.slots.len() as u32 - 1
        });
        for neighbour in &member.neighbours {
            let conflicts = &mut self.conflicts[neighbour.index()];
            conflicts.count += 1;
            conflicts.slots ^= slot;
        }
        budget.spend(4 * member.neighbours.len());
        self.entries += member.neighbours.len();
        self.slots[slot as usize] = Some(member);
    }

    pub(super) fn remove(&mut self, slot: u32) {
        let Some(member) = self.slots[slot as usize].take() else { return };
        self.vacant.push(slot);
        self.entries -= member.neighbours.len();
        for neighbour in member.neighbours {
            let conflicts = &mut self.conflicts[neighbour.index()];
            conflicts.count -= 1;
            conflicts.slots ^= slot;
            if conflicts.count == 0 {
                self.freed.push(neighbour);
            }
        }
    }

    /// Adds whatever removals have freed, smallest boxes first.
    pub(super) fn complete(&mut self, budget: &mut Budget) {
        let mut freed = std::mem::take(&mut self.freed);
        freed.sort_by_cached_key(|&assignment| self.problem.box_area(assignment));
        for assignment in freed {
            if self.admits(assignment) && !budget.is_stopped() {
                self.insert(assignment, budget);
            }
        }
    }
}
