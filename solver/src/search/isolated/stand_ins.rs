//! A member's stand-ins: the assignments that conflict with it alone.

use super::set::IsolatedSet;
use crate::base::sifted;
use crate::bicliques::{Span, Walker};
use crate::model::{Assignment, Problem};
use crate::run::Budget;

/// One thread's scratch space.
pub(super) struct StandIns<'a> {
    problem: &'a Problem,
    walker: Walker<'a>,
    span: Span,
    pub(super) found: Vec<Assignment>,
}

impl<'a> StandIns<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        Self { problem, walker: Walker::new(problem), span: Span::default(), found: Vec::new() }
    }

    /// Finds those of a member. Returns its *splitter*: the one with the smallest box among those that are incompatible with
    /// another, so that the two can take the member's place.
    pub(super) fn find(&mut self, set: &IsolatedSet, slot: u32, budget: &mut Budget) -> Option<Assignment> {
        self.found.clear();
        budget.spend(50);
        let member = set.member(slot).filter(|member| member.crown.is_none())?;
        budget.spend(2 * member.neighbours.len());
        let is_stand_in = |at| (set.conflicts(at).count == 1) & (at != member.assignment);
        self.found = sifted(member.neighbours.iter().copied(), is_stand_in);

        let (problem, lookup) = (self.problem, self.problem.lookup());
        self.walker.span(&self.found, &mut self.span);
        let Span { users, permissions } = &mut self.span;
        budget.spend(users.len() * permissions.len());
        users.retain(|&user| !permissions.iter().all(|&held| lookup.allows(user, held)));
        if users.is_empty() {
            return None;
        }
        users.sort_unstable();
        let splitters = self.found.iter().filter(|&&at| users.binary_search(&problem.user(at)).is_ok());
        splitters.copied().min_by_key(|&splitter| problem.box_area(splitter))
    }
}
