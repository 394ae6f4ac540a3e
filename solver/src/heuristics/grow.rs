//! A cover grown from an isolated set, one role from each member.
//!
//! A role's frame shrinks as it takes assignments. The next assignment to place is always one with the
//! fewest roles still able to take it: with one there is no choice, with several the role that loses
//! least takes it, and with none it opens a new role.

use rayon::prelude::*;

use crate::bound::{IsolatedSet, Member};
use crate::boxes::Walker;
use crate::control::Budget;
use crate::cover::Cover;
use crate::frame::{Frame, Mark, Marks};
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
        states: vec![State { options: 0, roles: 0 }; problem.len()],
        queues: Default::default(),
        queued_up_to: 1,
        room: seeds.room(),
        spare: limit.checked_sub(seeds.len() + 1)?,
        marks: Marks::new(problem),
    };
    growth.start(seeds, budget)?;
    let mut walker = Walker::new(problem);
    growth.run(&mut walker, random, budget)?;
    growth.queued_up_to = u32::MAX;
    problem.assignments().for_each(|assignment| growth.enqueue(assignment));
    growth.queues.iter_mut().for_each(|queue| random.shuffle(queue));
    growth.run(&mut walker, random, budget)?;
    Some(Cover::from_labels(growth.states.iter().map(|state| state.roles).collect()))
}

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
    marks: Marks,
}

impl Growth<'_> {
    /// Opens a role for each seed, in parallel, with the assignments that no other can take.
    fn start(&mut self, seeds: &IsolatedSet, budget: &mut Budget) -> Option<()> {
        let (problem, lookup, control) = (self.problem, self.lookup, budget.control());
        let sprout = |(marks, budget): &mut (Marks, Budget), member: &Member| {
            let mut frame = Frame::new(problem, member.assignment);
            let unrivalled = member.neighbours.iter().filter(|&&at| seeds.conflicts(at).count == 1);
            unrivalled.for_each(|&assignment| _ = frame.take(lookup, problem.pair(assignment)));
            let (mut taken, mut candidates) = (Vec::new(), Vec::new());
            marks.sort(&frame, member.neighbours.iter().map(|&at| (at, problem.pair(at))), |at, mark| {
                match mark {
                    Mark::InRole => taken.push(at),
                    Mark::InFrame => candidates.push(at),
                    Mark::Outside => {}
                }
            });
            budget.spend(8 * member.neighbours.len());
            budget.remains().then_some((member.assignment, taken, Growing { frame, candidates }))
        };
        let members = seeds.slots().par_iter().flatten();
        let sprouts: Vec<_> =
            members.map_init(|| (Marks::new(problem), control.unlimited()), sprout).collect::<Option<_>>()?;
        budget.spend(8 * seeds.slots().iter().flatten().map(|member| member.neighbours.len()).sum::<usize>());
        for ((_, taken, _), role) in sprouts.iter().zip(0..) {
            taken.iter().for_each(|at| self.states[at.index()] = State { options: PLACED, roles: role });
        }
        sprouts.into_iter().for_each(|(seed, _, growing)| self.open(seed, growing));
        problem.assignments().for_each(|assignment| self.enqueue(assignment));
        Some(())
    }

    /// Adds a role, which becomes an option for those of its candidates that are not placed.
    fn open(&mut self, seed: Assignment, mut growing: Growing) {
        let role = self.roles.len() as u32;
        growing.candidates.retain(|candidate| self.states[candidate.index()].options != PLACED);
        for candidate in &growing.candidates {
            let state = &mut self.states[candidate.index()];
            (state.options, state.roles) = (state.options + 1, state.roles ^ role);
        }
        self.roles.push(growing);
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
            self.place(role, assignment, budget);
        }
        Some(())
    }

    fn open_for(&mut self, orphan: Assignment, walker: &mut Walker, budget: &mut Budget) -> Option<u32> {
        let role = self.roles.len() as u32;
        let mut candidates = walker.neighbours(orphan, budget).to_vec();
        candidates.retain(|candidate| self.states[candidate.index()].options != PLACED);
        (self.spare, self.room) = (self.spare.checked_sub(1)?, self.room.checked_sub(candidates.len())?);
        budget.spend(8 * candidates.len());
        self.open(
            orphan,
            Growing { frame: Frame::new(self.problem, orphan), candidates: candidates.clone() },
        );
        candidates.into_iter().for_each(|candidate| self.enqueue(candidate));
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

    /// Gives a role an assignment that its frame admits, and then all candidates that cost it no room.
    fn place(&mut self, role: u32, assignment: Assignment, budget: &mut Budget) {
        let (problem, Growing { frame, candidates }) = (self.problem, &mut self.roles[role as usize]);
        self.states[assignment.index()] = State { options: PLACED, roles: role };
        budget.spend(50);
        if frame.has(problem.pair(assignment)) {
            return;
        }
        let is_taken = frame.take(self.lookup, problem.pair(assignment));
        assert!(is_taken, "a role was offered an assignment outside its frame");
        budget.spend(2 * frame.len() + 4 * candidates.len());
        let (before, mut lost) = (std::mem::take(candidates), Vec::new());
        self.marks.sort(frame, before.iter().map(|&at| (at, problem.pair(at))), |candidate, mark| {
            let state = &mut self.states[candidate.index()];
            match mark {
                _ if state.options == PLACED => {}
                Mark::InRole => *state = State { options: PLACED, roles: role },
                Mark::InFrame => candidates.push(candidate),
                Mark::Outside => {
                    (state.options, state.roles) = (state.options - 1, state.roles ^ role);
                    lost.push(candidate);
                }
            }
        });
        self.room += before.len() - candidates.len();
        lost.into_iter().for_each(|candidate| self.enqueue(candidate));
    }
}
