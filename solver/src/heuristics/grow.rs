//! A cover grown from an isolated set, one role from each member.
//!
//! A role's frame shrinks as it takes assignments. The next assignment to place is always one with the
//! fewest roles still able to take it: with one there is no choice, with several the role that loses
//! least takes it, and with none it opens a new role.

use crate::bound::IsolatedSet;
use crate::boxes::Walker;
use crate::control::Budget;
use crate::cover::Cover;
use crate::frame::Frame;
use crate::index::Assignment;
use crate::problem::{Lookup, Problem};
use crate::random::Random;

/// Assignments with more options than this wait in one queue.
const MOST_OPTIONS: usize = 15;

/// Returns `None` once it needs `limit` roles or too much memory, or if the budget ends first.
pub(crate) fn grow(
    problem: &Problem,
    seeds: &IsolatedSet,
    limit: usize,
    random: &mut Random,
    budget: &mut Budget,
) -> Option<Cover> {
    let mut growth = Growth {
        problem,
        lookup: problem.lookup(),
        roles: Vec::new(),
        seeded_at: vec![Vec::new(); problem.allowed().user_count()],
        states: Vec::new(),
        queues: Default::default(),
        queued_up_to: 1,
        room: seeds.room(),
        spare: limit.checked_sub(seeds.len() + 1)?,
        marks: (
            vec![Mark::Outside; problem.allowed().user_count()],
            vec![Mark::Outside; problem.allowed().permission_count()],
        ),
    };
    growth.states.extend(problem.assignments().map(|assignment| {
        let conflicts = seeds.conflicts(assignment);
        State { options: conflicts.count, roles: conflicts.slots }
    }));
    for slot in seeds.slots() {
        match slot {
            Some(member) => growth.open(member.assignment, member.neighbours.clone()),
            None => growth.roles.push(Growing::default()),
        }
    }
    let mut walker = Walker::new(problem);
    for role in 0..growth.roles.len() {
        budget.remains().then(|| growth.take_unrivalled(role as u32, budget))?;
    }
    growth.run(&mut walker, random, budget)?;
    growth.queued_up_to = u32::MAX;
    problem.assignments().for_each(|assignment| growth.enqueue(assignment));
    growth.queues.iter_mut().for_each(|queue| random.shuffle(queue));
    growth.run(&mut walker, random, budget)?;
    Some(Cover::from_labels(growth.states.iter().map(|state| state.roles).collect()))
}

#[derive(Default)]
struct Growing {
    frame: Frame,
    /// The assignments in the frame that had no role when it last shrank.
    candidates: Vec<Assignment>,
}

#[derive(Clone, Copy)]
struct State {
    /// The number of roles that can take the assignment, or [`PLACED`].
    options: u32,
    /// The exclusive or of those roles; once placed, the role that took it.
    roles: u32,
}

const PLACED: u32 = u32::MAX;

/// Where a user or a permission stands with a role.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mark {
    Outside,
    InFrame,
    InRole,
}

struct Growth<'a> {
    problem: &'a Problem,
    lookup: Lookup<'a>,
    roles: Vec<Growing>,
    /// For each user, the roles whose first assignment is theirs.
    seeded_at: Vec<Vec<u32>>,
    states: Vec<State>,
    /// Assignments by their number of options when they were queued.
    queues: [Vec<Assignment>; MOST_OPTIONS + 1],
    /// Until the forced placements are done, choices are not worth queueing.
    queued_up_to: u32,
    /// How many more roles may be opened, and how many candidates those may have in all.
    spare: usize,
    room: usize,
    marks: (Vec<Mark>, Vec<Mark>),
}

impl Growth<'_> {
    fn open(&mut self, seed: Assignment, candidates: Vec<Assignment>) {
        let role = self.roles.len() as u32;
        self.roles.push(Growing { frame: Frame::new(self.problem, seed), candidates });
        self.seeded_at[self.problem.user(seed).index()].push(role);
        self.states[seed.index()] = State { options: PLACED, roles: role };
    }

    fn enqueue(&mut self, assignment: Assignment) {
        let options = self.states[assignment.index()].options;
        if options != PLACED && options <= self.queued_up_to {
            self.queues[MOST_OPTIONS.min(options as usize)].push(assignment);
        }
    }

    fn run(&mut self, walker: &mut Walker, random: &mut Random, budget: &mut Budget) -> Option<()> {
        while let Some(queue) =
            [1, 0].into_iter().chain(2..=MOST_OPTIONS).find(|&queue| !self.queues[queue].is_empty())
        {
            let assignment = self.queues[queue].pop()?;
            let State { options, roles } = self.states[assignment.index()];
            budget.spend(8);
            if !budget.remains() {
                return None;
            } else if options == PLACED || MOST_OPTIONS.min(options as usize) != queue {
                continue;
            }
            let role = match options {
                0 => self.open_for(assignment, walker, budget)?,
                1 => roles,
                _ => self.least_loss(assignment, random, budget),
            };
            self.place(role, &[assignment], budget);
        }
        Some(())
    }

    fn open_for(&mut self, orphan: Assignment, walker: &mut Walker, budget: &mut Budget) -> Option<u32> {
        let role = self.roles.len() as u32;
        let mut candidates = walker.neighbours(orphan, budget).to_vec();
        candidates.retain(|candidate| self.states[candidate.index()].options != PLACED);
        (self.spare, self.room) = (self.spare.checked_sub(1)?, self.room.checked_sub(candidates.len())?);
        candidates.shrink_to_fit();
        budget.spend(8 * candidates.len());
        for &candidate in &candidates {
            let state = &mut self.states[candidate.index()];
            (state.options, state.roles) = (state.options + 1, state.roles ^ role);
            self.enqueue(candidate);
        }
        self.open(orphan, candidates);
        Some(role)
    }

    /// Of the roles that can take an assignment, the one that would lose the fewest candidates.
    fn least_loss(&self, assignment: Assignment, random: &mut Random, budget: &mut Budget) -> u32 {
        let pair = self.problem.pair(assignment);
        let holders = self.problem.allowed().users_of(pair.1);
        budget.spend(4 * holders.len());
        let mut best = (u64::MAX, 0, 0);
        for &role in holders.iter().flat_map(|holder| &self.seeded_at[holder.index()]) {
            let Growing { frame, candidates } = &self.roles[role as usize];
            if best.0 > 0 && frame.admits(pair) {
                budget.spend(4 * candidates.len());
                let lost = candidates.iter().map(|&candidate| match self.states[candidate.index()].options {
                    PLACED => 0,
                    _ if self.lookup.compatible(assignment, candidate) => 0,
                    options => 1 + (1 << 16) / u64::from(options).pow(2),
                });
                best = best.min((lost.sum(), random.next(), role));
            }
        }
        best.2
    }

    /// Gives a role, at one go, the candidates that no other can take.
    fn take_unrivalled(&mut self, role: u32, budget: &mut Budget) {
        let mut unrivalled = self.roles[role as usize].candidates.clone();
        unrivalled.retain(|candidate| self.states[candidate.index()].options == 1);
        self.place(role, &unrivalled, budget);
    }

    /// Gives a role as many of the assignments as fit, and then all candidates that cost it no room.
    fn place(&mut self, role: u32, assignments: &[Assignment], budget: &mut Budget) {
        let frame = &mut self.roles[role as usize].frame;
        let room = frame.undecided();
        for &assignment in assignments {
            if frame.take(self.lookup, self.problem.pair(assignment)) {
                self.states[assignment.index()] = State { options: PLACED, roles: role };
            }
        }
        budget.spend(frame.len() + 16 * assignments.len());
        if frame.undecided() == room {
            return;
        }
        let Growing { frame, mut candidates } = std::mem::take(&mut self.roles[role as usize]);
        budget.spend(4 * candidates.len());
        frame.mark(&mut self.marks, |is_taken| if is_taken { Mark::InRole } else { Mark::InFrame });
        candidates.retain(|&candidate| {
            let state = &mut self.states[candidate.index()];
            if state.options == PLACED {
                return false;
            }
            let (user, permission) = self.problem.pair(candidate);
            let mark = self.marks.0[user.index()].min(self.marks.1[permission.index()]);
            match mark {
                Mark::InRole => *state = State { options: PLACED, roles: role },
                Mark::InFrame => {}
                Mark::Outside => {
                    (state.options, state.roles) = (state.options - 1, state.roles ^ role);
                    self.enqueue(candidate);
                }
            }
            mark == Mark::InFrame
        });
        frame.mark(&mut self.marks, |_| Mark::Outside);
        if 2 * candidates.len() < candidates.capacity() {
            self.room += candidates.capacity() - candidates.len();
            candidates.shrink_to_fit();
        }
        self.roles[role as usize] = Growing { frame, candidates };
    }
}
