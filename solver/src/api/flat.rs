//! The best policy whose roles do not inherit: the given roles, and new ones for the rest.

use super::call::Call;
use super::constraints::{Conflict, Constraints, Objective};
use super::solution::Solution;
use super::task::Task;
use super::{by_size, limited};
use crate::model::{Problem, Rules, left_by};
use crate::run::Stop;
use crate::shape::GivenRoles;

/// A search for bounds alone gets one part in so many of the time.
const TIME_SHARES: u32 = 3;

pub(super) struct FlatQuestion<'a> {
    pub(super) whole: &'a Problem,
    pub(super) constraints: &'a Constraints,
    pub(super) rules: &'a Rules,
    pub(super) call: &'a Call<'a>,
}

impl FlatQuestion<'_> {
    /// The best policy first, and then any other from which a hierarchy could start.
    pub(super) fn answer(
        &self,
        given: &GivenRoles,
        keep: &(dyn Fn(Solution) + Sync),
    ) -> Result<Vec<Solution>, Conflict> {
        let Self { whole, constraints, rules, call } = *self;
        let rest = (!given.roles.is_empty()).then(|| whole.requiring(&left_by(whole, &given.roles)));
        let task =
            Task { problem: rest.as_ref().unwrap_or(whole), given: given.roles.len(), constraints, rules };
        let with_given = |mut solution: Solution| {
            solution.lower_bound += given.roles.len();
            solution.roles = given.assign(solution.roles);
            (solution.kept, solution.birthright) = (given.kept.clone(), given.birthright);
            solution
        };
        let keep = |solution| keep(with_given(solution));
        let found = match constraints.objective {
            Objective::Roles => vec![limited::cover(task, call, &keep)?],
            Objective::Size => by_size::cover(task, call, &keep)?,
        };
        Ok(found.into_iter().map(with_given).collect())
    }

    /// Other members might have left less to do, so the bounds are those of given roles that go to all who fit, with no
    /// cap on a user's roles.
    pub(super) fn answer_with_fewer_members(
        &self,
        fitting: &GivenRoles,
        rationed: &GivenRoles,
        keep: &(dyn Fn(Solution) + Sync),
    ) -> Result<Vec<Solution>, Conflict> {
        let mut uncapped = self.rules.clone();
        (uncapped.most_roles, uncapped.taken) = (usize::MAX, Vec::new());
        let relaxed = FlatQuestion { rules: &uncapped, call: &self.call.share(TIME_SHARES), ..*self };
        let relaxed = relaxed.answer(fitting, &|_| ())?.swap_remove(0);
        let with_bounds = |Solution { roles, direct_grants, .. }| {
            let is_as_good =
                (roles.len(), direct_grants.len()) == (relaxed.roles.len(), relaxed.direct_grants.len());
            let is_proven = relaxed.is_optimal() && is_as_good;
            let stop = if is_proven { Stop::Proven } else { self.call.control.why_unproven() };
            Solution { roles, direct_grants, stop, ..relaxed.clone() }
        };
        let found = self.answer(rationed, &|solution| keep(with_bounds(solution)))?;
        Ok(found.into_iter().map(with_bounds).collect())
    }
}
