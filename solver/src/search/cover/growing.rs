//! A cover grown from an isolated set, one role from each member.
//!
//! A role's frame shrinks as it takes assignments. The next assignment to place is always one with the
//! fewest roles still able to take it: with one there is no choice, with several the role that loses
//! least takes it, and with none it opens a new role.

use rayon::prelude::*;
use smallvec::SmallVec;

use crate::base::{Random, sifted};
use crate::bicliques::{Frame, Mark, Walker};
use crate::model::{Assignment, Cover, Permission, Problem, Side};
use crate::run::Budget;
use crate::search::isolated::{IsolatedSet, Member};

/// Assignments with more options than this wait in one queue.
const MOST_OPTIONS: usize = 15;
/// A role's loss is judged by up to so many of its candidates: better choices, against time on large roles.
const MOST_WEIGHED: usize = 128;

/// All roles take what is forced at once, again and again, while that settles one in so many of their candidates.
const WORTHWHILE: usize = 4;

/// The loss of a candidate that has one option left, in whole numbers. It falls with the square of the options.
const LAST_OPTION_LOSS: u64 = 1 << 16;

/// Once it needs `limit` roles or too much memory, or the budget ends, each assignment that has no role yet takes one of
/// its permission or of its user. Returns `None` if the seeds alone are too many, or the search stops at the start.
pub(crate) fn grow_cover(
    problem: &Problem,
    seeds: &IsolatedSet,
    limit: usize,
    random: &mut Random,
    budget: &mut Budget,
) -> Option<Cover> {
    let mut growth = Growth {
        problem,
        walker: Walker::new(problem),
        roles: Vec::new(),
        seeded_at: vec![SmallVec::new(); problem.allowed().user_count()],
        placements: vec![Placement { options: 0, roles: 0 }; problem.len()],
        queues: Default::default(),
        queued_up_to: 1,
        room: seeds.room(),
        spare: limit.checked_sub(seeds.len() + 1)?,
    };
    growth.start(seeds, budget)?;
    while budget.remains() && growth.take_all_forced(budget) {}
    problem.assignments().for_each(|assignment| growth.enqueue(assignment));
    if growth.run(random, budget).is_some() {
        growth.queued_up_to = u32::MAX;
        problem.assignments().for_each(|assignment| growth.enqueue(assignment));
        growth.queues.iter_mut().for_each(|queue| random.shuffle(queue));
        growth.run(random, budget);
    }
    Some(growth.into_cover())
}

struct GrowingRole<'a> {
    frame: Frame<'a>,
    /// The assignments in the frame that had no role when it last shrank.
    candidates: Vec<Assignment>,
}

#[derive(Clone, Copy)]
struct Placement {
    /// The number of roles that can take the assignment, or [`PLACED`].
    options: u32,
    /// The exclusive or of those roles; once placed, the role that took it.
    roles: u32,
}

const PLACED: u32 = u32::MAX;

impl Placement {
    /// Notes where it now stands with a role that could take it.
    #[inline]
    fn settle(&mut self, role: u32, mark: Mark) {
        match mark {
            _ if self.options == PLACED => {}
            Mark::InRole => *self = Self { options: PLACED, roles: role },
            Mark::Inside => {}
            Mark::Outside => *self = Self { options: self.options - 1, roles: self.roles ^ role },
        }
    }
}

/// Gives a role those of its candidates that are forced, as far as they fit, and returns where each candidate then stands.
fn take_forced(
    frame: &mut Frame,
    candidates: &[Assignment],
    is_forced: impl Fn(Assignment) -> bool,
    walker: &mut Walker,
) -> Vec<Mark> {
    let forced = sifted(candidates.iter().copied(), is_forced);
    frame.take_each(walker.spanning(forced.into_iter()).into_iter());
    let mut marks = Vec::with_capacity(candidates.len());
    frame.classify(candidates.iter().copied(), walker, |_, mark| marks.push(mark));
    marks
}

fn with_mark(candidates: &[Assignment], marks: &[Mark], wanted: Mark) -> Vec<Assignment> {
    let mut marks = marks.iter();
    sifted(candidates.iter().copied(), |_| marks.next() == Some(&wanted))
}

struct Growth<'a> {
    problem: &'a Problem,
    walker: Walker<'a>,
    roles: Vec<GrowingRole<'a>>,
    /// For each user, the roles whose first assignment is theirs, each with its permission.
    seeded_at: Vec<SmallVec<[(u32, Permission); 2]>>,
    placements: Vec<Placement>,
    /// Assignments by their number of options when they were queued.
    queues: [Vec<Assignment>; MOST_OPTIONS + 1],
    /// Until the forced placements are done, choices are not worth queueing.
    queued_up_to: u32,
    /// How many more roles may be opened, and how many candidates those may have in all.
    spare: usize,
    room: usize,
}

impl<'a> Growth<'a> {
    /// Opens a role for each seed, in parallel, with the assignments that no other can take.
    fn start(&mut self, seeds: &IsolatedSet, budget: &mut Budget) -> Option<()> {
        let (problem, control) = (self.problem, budget.control());
        let sprout = |(walker, budget): &mut (Walker, Budget), member: &Member| {
            let (mut frame, neighbours) = (Frame::new(problem, member.assignment), &member.neighbours);
            let marks = take_forced(&mut frame, neighbours, |at| seeds.conflicts(at).count == 1, walker);
            let [taken, candidates] =
                [Mark::InRole, Mark::Inside].map(|mark| with_mark(neighbours, &marks, mark));
            budget.spend(8 * member.neighbours.len());
            budget.remains().then_some((member.assignment, taken, GrowingRole { frame, candidates }))
        };
        let members = seeds.slots().par_iter().filter_map(Option::as_ref);
        let sprouts: Vec<_> = members
            .map_init(|| (Walker::new(problem), control.unlimited()), sprout)
            .collect::<Option<_>>()?;
        budget.spend(8 * seeds.slots().iter().flatten().map(|member| member.neighbours.len()).sum::<usize>());
        for ((_, taken, _), role) in sprouts.iter().zip(0..) {
            taken
                .iter()
                .for_each(|at| self.placements[at.index()] = Placement { options: PLACED, roles: role });
        }
        sprouts.into_iter().for_each(|(seed, _, growing)| self.open(seed, growing));
        Some(())
    }

    /// Lets all roles take what no other can, in parallel. Returns whether that is worth doing again.
    fn take_all_forced(&mut self, budget: &mut Budget) -> bool {
        let Self { problem, roles, placements, room, .. } = self;
        let count = |roles: &[GrowingRole]| roles.iter().map(|role| role.candidates.len()).sum::<usize>();
        let before = count(roles);
        let advance = |walker: &mut Walker, GrowingRole { frame, candidates }: &mut GrowingRole| {
            let options = |at: Assignment| placements[at.index()].options;
            let open = sifted(candidates.iter().copied(), |at| options(at) != PLACED);
            let marks = take_forced(frame, &open, |at| options(at) == 1, walker);
            let [taken, kept, lost] =
                [Mark::InRole, Mark::Inside, Mark::Outside].map(|mark| with_mark(&open, &marks, mark));
            *candidates = kept;
            (taken, lost)
        };
        let changes: Vec<_> = roles.par_iter_mut().map_init(|| Walker::new(problem), advance).collect();
        for ((taken, lost), role) in changes.into_iter().zip(0..) {
            taken.iter().for_each(|at| placements[at.index()].settle(role, Mark::InRole));
            lost.iter().for_each(|at| placements[at.index()].settle(role, Mark::Outside));
        }
        let after = count(roles);
        *room += before - after;
        budget.spend(8 * before);
        after < before - before / WORTHWHILE
    }

    fn into_cover(self) -> Cover {
        let (problem, roles) = (self.problem, self.roles.len() as u32);
        let with_lines_of = |side: Side| {
            let label = |(at, placement): (Assignment, &Placement)| {
                if placement.options == PLACED { placement.roles } else { roles + side.line_of(problem, at) }
            };
            Cover::from_labels(problem.assignments().zip(&self.placements).map(label).collect())
        };
        let by_permissions = with_lines_of(Side::Permissions);
        if by_permissions.len() == self.roles.len() {
            return by_permissions;
        }
        std::cmp::min_by_key(by_permissions, with_lines_of(Side::Users), Cover::len)
    }

    /// Adds a role, which becomes an option for those of its candidates that are not placed.
    fn open(&mut self, seed: Assignment, mut growing: GrowingRole<'a>) {
        let role = self.roles.len() as u32;
        growing.candidates.retain(|candidate| self.placements[candidate.index()].options != PLACED);
        for candidate in &growing.candidates {
            let placement = &mut self.placements[candidate.index()];
            (placement.options, placement.roles) = (placement.options + 1, placement.roles ^ role);
        }
        self.roles.push(growing);
        self.seeded_at[self.problem.user(seed).index()].push((role, self.problem.permission(seed)));
        self.placements[seed.index()] = Placement { options: PLACED, roles: role };
    }

    fn enqueue(&mut self, assignment: Assignment) {
        let options = self.placements[assignment.index()].options;
        if options != PLACED && options <= self.queued_up_to {
            self.queues[MOST_OPTIONS.min(options as usize)].push(assignment);
        }
    }

    fn run(&mut self, random: &mut Random, budget: &mut Budget) -> Option<()> {
        // Forced placements go first, then new roles, and choices last.
        let by_urgency = || [1, 0].into_iter().chain(2..=MOST_OPTIONS);
        while let Some(queue) = by_urgency().find(|&queue| !self.queues[queue].is_empty()) {
            let assignment = self.queues[queue].pop()?;
            let Placement { options, roles } = self.placements[assignment.index()];
            budget.spend(8);
            if !budget.remains() {
                return None;
            } else if options == PLACED || MOST_OPTIONS.min(options as usize) != queue {
                continue;
            }
            let role = match options {
                0 => self.open_for(assignment, budget)?,
                1 => roles,
                _ => self.least_loss(assignment, random, budget),
            };
            self.place(role, assignment, budget);
        }
        Some(())
    }

    /// Opens a role for an assignment that none can take.
    fn open_for(&mut self, orphan: Assignment, budget: &mut Budget) -> Option<u32> {
        let role = self.roles.len();
        let candidates = self.walker.neighbours(orphan, budget).to_vec();
        self.open(orphan, GrowingRole { frame: Frame::new(self.problem, orphan), candidates });
        let count = self.roles[role].candidates.len();
        (self.spare, self.room) = (self.spare.checked_sub(1)?, self.room.checked_sub(count)?);
        budget.spend(8 * count);
        (0..count).for_each(|at| self.enqueue(self.roles[role].candidates[at]));
        Some(role as u32)
    }

    /// Of the roles that can take an assignment, the one that would lose the fewest candidates.
    fn least_loss(&self, assignment: Assignment, random: &mut Random, budget: &mut Budget) -> u32 {
        let lookup = self.problem.lookup();
        let (user, permission) = self.problem.pair(assignment);
        let holders = self.problem.allowed().users_of(permission);
        budget.spend(4 * holders.len());
        let mut best = (u64::MAX, 0, 0);
        let seeded = holders.iter().flat_map(|holder| &self.seeded_at[holder.index()]);
        for &(role, _) in seeded.filter(|&&(_, held)| lookup.allows(user, held)) {
            let GrowingRole { frame, candidates } = &self.roles[role as usize];
            if best.0 > 0 && frame.mark(assignment) != Mark::Outside {
                let stride = 1 + candidates.len() / MOST_WEIGHED;
                budget.spend(8 * candidates.len() / stride);
                let lost = candidates.iter().step_by(stride).map(|&candidate| {
                    match self.placements[candidate.index()].options {
                        PLACED => 0,
                        _ if lookup.compatible(assignment, candidate) => 0,
                        options => 1 + LAST_OPTION_LOSS / u64::from(options).pow(2),
                    }
                });
                best = best.min((stride as u64 * lost.sum::<u64>(), random.next(), role));
            }
        }
        best.2
    }

    /// Gives a role an assignment that its frame admits, and then all candidates that cost it no room.
    fn place(&mut self, role: u32, assignment: Assignment, budget: &mut Budget) {
        let GrowingRole { frame, candidates } = &mut self.roles[role as usize];
        self.placements[assignment.index()] = Placement { options: PLACED, roles: role };
        budget.spend(50);
        if frame.mark(assignment) == Mark::InRole {
            return;
        }
        let (gains, lines) = (frame.gains(assignment), frame.len());
        budget.spend(4 * frame.lines_crossed(assignment) + 20 * gains.len());
        let is_taken = frame.take(assignment);
        assert!(is_taken, "a role was offered an assignment outside its frame");
        // A frame that has kept its room has lost no candidate.
        if frame.len() == lines {
            for gain in gains {
                if self.placements[gain.index()].options != PLACED {
                    self.placements[gain.index()] = Placement { options: PLACED, roles: role };
                }
            }
            return;
        }
        budget.spend(4 * candidates.len());
        let (before, mut lost) = (std::mem::take(candidates), Vec::new());
        frame.classify(before.iter().copied(), &mut self.walker, |candidate, mark| {
            let placement = &mut self.placements[candidate.index()];
            match mark {
                _ if placement.options == PLACED => return,
                Mark::InRole => {}
                Mark::Inside => candidates.push(candidate),
                Mark::Outside => lost.push(candidate),
            }
            placement.settle(role, mark);
        });
        self.room += before.len() - candidates.len();
        lost.into_iter().for_each(|candidate| self.enqueue(candidate));
    }
}
