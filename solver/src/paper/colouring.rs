//! A complete search for a cover of at most k roles: a k-colouring of the graph of incompatible assignments,
//! which is never built.
//!
//! Each open role lists the waiting assignments that it could still take, and each of those lists such roles.
//! The assignment with the fewest goes next, so forced moves and dead ends come first. Roles are
//! interchangeable, so an isolated set opens the first ones, and a choice tries only one unopened role.

use std::cmp::Reverse;

use smallvec::SmallVec;

use crate::bicliques::Walker;
use crate::model::{Assignment, Cover, Problem};
use crate::run::Budget;

/// Among the assignments with the fewest roles, so many are compared: better choices, against time for each.
const COMPARED: usize = 64;

pub(super) enum Answer {
    Yes(Cover),
    No,
    /// The allowance or the search ended.
    Unknown,
}

type Roles = SmallVec<[u32; 4]>;

pub(super) struct Colouring<'a> {
    problem: &'a Problem,
    most_roles: usize,
    /// How often each assignment was left without a role, in this search and in earlier ones.
    blame: &'a mut [u32],
    budget: Budget<'a>,
    walker: Walker<'a>,
    labels: Vec<Option<u32>>,
    /// For each open role, the assignments that it could take. Only the first so many still count.
    room: Vec<(Vec<Assignment>, usize)>,
    /// For each waiting assignment, the open roles that could take it. Frozen while it is placed.
    options: Vec<Roles>,
    /// The waiting assignments by their number of options, and the place of each in its bucket.
    buckets: Vec<Vec<Assignment>>,
    places: Vec<u32>,
}

/// A placed assignment.
struct Placed {
    assignment: Assignment,
    /// The roles still to try, last first.
    untried: Roles,
    /// The size of its role's room before; `None` if it opened the role.
    room: Option<usize>,
}

impl<'a> Colouring<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        most_roles: usize,
        blame: &'a mut [u32],
        budget: Budget<'a>,
    ) -> Self {
        let mut buckets = vec![Vec::new(); most_roles + 1];
        buckets[0].extend(problem.assignments());
        Self {
            problem,
            most_roles,
            blame,
            budget,
            walker: Walker::new(problem),
            labels: vec![None; problem.len()],
            room: Vec::new(),
            options: vec![Roles::new(); problem.len()],
            buckets,
            places: (0..problem.len() as u32).collect(),
        }
    }

    /// The isolated set must be no larger than the number of roles.
    pub(super) fn search(mut self, isolated: &[Assignment], mut failures: u64) -> Answer {
        for (&member, role) in isolated.iter().zip(0..) {
            self.place(member, role);
            if !self.budget.remains() {
                return Answer::Unknown;
            }
        }
        let mut path = Vec::<Placed>::new();
        while let Some(mut assignment) = self.most_constrained() {
            let mut untried = self.roles_to_try(assignment);
            if untried.is_empty() {
                self.blame[assignment.index()] = self.blame[assignment.index()].saturating_add(1);
                failures -= 1;
            }
            let role = loop {
                if let Some(role) = untried.pop() {
                    break role;
                }
                let Some(choice) = path.pop() else { return Answer::No };
                self.take_back(&choice);
                Placed { assignment, untried, .. } = choice;
            };
            if failures == 0 || !self.budget.remains() {
                return Answer::Unknown;
            }
            let room = self.place(assignment, role);
            path.push(Placed { assignment, untried, room });
        }
        Answer::Yes(Cover::from_labels(self.labels.into_iter().flatten().collect()))
    }

    fn most_constrained(&mut self) -> Option<Assignment> {
        self.budget.spend(COMPARED);
        let bucket = self.buckets.iter().find(|bucket| !bucket.is_empty())?;
        let urgency = |&at: &Assignment| (self.blame[at.index()], Reverse(self.problem.box_area(at)));
        bucket.iter().rev().take(COMPARED).copied().max_by_key(urgency)
    }

    /// The role that would lose the fewest waiting assignments comes last, and an unopened one first.
    fn roles_to_try(&mut self, assignment: Assignment) -> Roles {
        let (options, lookup) = (&self.options[assignment.index()], self.problem.lookup());
        let unopened = (self.room.len() < self.most_roles).then_some(self.room.len() as u32);
        if options.len() + usize::from(unopened.is_some()) <= 1 {
            return options.iter().copied().chain(unopened).collect();
        }
        let mut losses = SmallVec::<[_; 8]>::new();
        for &role in options {
            let (room, len) = &self.room[role as usize];
            self.budget.spend(4 * len);
            let is_lost =
                |&&at: &&Assignment| self.labels[at.index()].is_none() && !lookup.compatible(at, assignment);
            match room[..*len].iter().filter(is_lost).count() {
                // Any cover stays one when the assignment moves to a role that loses nothing by it.
                0 => return Roles::from_slice(&[role]),
                loss => losses.push((loss, role)),
            }
        }
        losses.sort_unstable();
        unopened.into_iter().chain(losses.iter().rev().map(|&(_, role)| role)).collect()
    }

    /// Returns the size of the role's room before, unless this opens it.
    fn place(&mut self, assignment: Assignment, role: u32) -> Option<usize> {
        self.leave_bucket(assignment);
        self.labels[assignment.index()] = Some(role);
        if role as usize == self.room.len() {
            let mut room = self.walker.neighbours(assignment, &mut self.budget).to_vec();
            room.retain(|at| self.labels[at.index()].is_none());
            self.set_option(&room, role, true);
            let len = room.len();
            self.room.push((room, len));
            return None;
        }
        let ((mut room, before), lookup) =
            (std::mem::take(&mut self.room[role as usize]), self.problem.lookup());
        let mut len = before;
        for at in (0..before).rev() {
            if self.labels[room[at].index()].is_some() || !lookup.compatible(room[at], assignment) {
                len -= 1;
                room.swap(at, len);
            }
        }
        self.budget.spend(4 * before);
        self.set_option(&room[len..before], role, false);
        self.room[role as usize] = (room, len);
        Some(before)
    }

    /// Undoes the latest [`Self::place`].
    fn take_back(&mut self, &Placed { assignment, room: before, .. }: &Placed) {
        let role = self.labels[assignment.index()].expect("a choice has placed its assignment");
        let (room, len) = std::mem::take(&mut self.room[role as usize]);
        if let Some(before) = before {
            self.set_option(&room[len..before], role, true);
            self.room[role as usize] = (room, before);
        } else {
            self.set_option(&room, role, false);
            self.room.pop();
        }
        self.labels[assignment.index()] = None;
        self.enter_bucket(assignment);
    }

    /// Gives the role to those of the assignments that wait, or takes it from them.
    fn set_option(&mut self, assignments: &[Assignment], role: u32, is_option: bool) {
        self.budget.spend(10 * assignments.len());
        for &assignment in assignments {
            if self.labels[assignment.index()].is_none() {
                self.leave_bucket(assignment);
                let options = &mut self.options[assignment.index()];
                if is_option {
                    options.push(role);
                } else {
                    options.retain(|&mut option| option != role);
                }
                self.enter_bucket(assignment);
            }
        }
    }

    fn enter_bucket(&mut self, assignment: Assignment) {
        let bucket = &mut self.buckets[self.options[assignment.index()].len()];
        self.places[assignment.index()] = bucket.len() as u32;
        bucket.push(assignment);
    }

    fn leave_bucket(&mut self, assignment: Assignment) {
        let bucket = &mut self.buckets[self.options[assignment.index()].len()];
        let place = self.places[assignment.index()];
        bucket.swap_remove(place as usize);
        if let Some(moved) = bucket.get(place as usize) {
            self.places[moved.index()] = place;
        }
    }
}
