//! Passes what `mine` is asked to the solver, and makes a policy of the answer.

use std::borrow::Cow;

use anyhow::{Result, anyhow};
use rolemin_solver::{Constraints, Monitor, Objective, Settings, Solution, Start, Stop, resume};

use super::kept::Kept;
use super::options::Options;
use super::{naming, remarks};
use crate::input::{self, Reading};
use crate::policy::{Certificate, KeyColumns, Policy, Role, Status};
use crate::summary::Measure;

/// The access, and all that is asked of its roles.
pub(crate) struct Request<'a> {
    options: &'a Options,
    pub(crate) reading: Reading,
    kept: Kept,
    constraints: Constraints,
}

/// A mined policy, before its check.
pub(crate) struct Outcome<'a> {
    pub(crate) policy: Policy<'a>,
    pub(crate) stop: Stop,
    /// No policy within the limits has less of what is made small first.
    pub(crate) objective_bound: usize,
    /// What the summary should say of the request, a line each.
    pub(crate) remarks: Vec<String>,
}

impl<'a> Request<'a> {
    /// Reads the inputs, and the files that the options name.
    pub(crate) fn read(options: &'a Options, input: &input::Options) -> Result<Self> {
        let mut reading = input::read_described(input, &options.attributes)?;
        let mut constraints = options.constraints(reading.access.matrix.assignment_count());
        let mut kept = Kept::default();
        if let Some(path) = &options.keep {
            (kept, constraints.keep) = Kept::read(path, &mut reading, input)?;
        }
        Ok(Self { options, reading, kept, constraints })
    }

    /// What is made small first, unless the question is the plain one for the fewest roles.
    pub(crate) fn measure(&self) -> Option<Measure> {
        match self.constraints {
            Constraints { objective: Objective::Size, .. } => Some(Measure::Size),
            Constraints { max_roles: None, max_direct: None | Some(0), min_users: ..2, .. } => None,
            Constraints { max_direct: Some(_), .. } => Some(Measure::Roles),
            Constraints { max_roles: Some(_), .. } => Some(Measure::DirectGrants),
            _ => Some(Measure::RolesAndDirectGrants),
        }
    }

    /// Mines the roles, and names them.
    pub(crate) fn solve(
        &self,
        starts: &[Start],
        settings: &Settings,
        monitor: &dyn Monitor,
    ) -> Result<Outcome<'_>> {
        let solution = resume(&self.reading.access.matrix, starts, &self.constraints, settings, monitor)
            .map_err(|conflict| anyhow!(remarks::conflict(conflict, &self.constraints)))?;
        let Solution { stop, objective_bound, .. } = solution;
        let mut remarks = Vec::from_iter(self.constraints.birthright.then(|| remarks::birthright(&solution)));
        if self.options.keep.is_some() {
            let (roles, min_users) = (solution.roles.len(), self.constraints.min_users);
            remarks.extend(remarks::kept_roles(&self.kept, &solution.kept, roles, min_users));
        }
        remarks.extend(solution.milestones.iter().filter_map(crate::method::remark));
        let policy = self.policy(solution);
        remarks.extend(remarks::names(&self.reading.attributes, &policy));
        Ok(Outcome { policy, stop, objective_bound, remarks })
    }

    /// Names the roles of a solution, and puts those that cover the most assignments first.
    pub(crate) fn policy(&self, solution: Solution) -> Policy<'_> {
        let status = if solution.is_optimal() { Status::Optimal } else { Status::Feasible };
        let Solution { roles, direct_grants, kept, birthright, lower_bound, certificate, .. } = solution;
        let mut roles = naming::named(roles, &self.reading, &self.kept, &kept, birthright);
        roles.sort_by(Role::largest_first);
        let access = &self.reading.access;
        Policy {
            users: Cow::Borrowed(&access.users),
            permissions: Cow::Borrowed(&access.permissions),
            key_columns: KeyColumns::new(self.reading.user_columns(), self.reading.permission_columns()),
            changes: access.changes.clone(),
            objective: self.constraints.objective,
            status,
            lower_bound,
            roles,
            direct_grants,
            certificate: Some(Certificate { capacity: certificate.capacity, weights: certificate.weights }),
        }
    }
}
