//! Passes what `mine` is asked to the solver, and makes a policy of the answer.

use std::borrow::Cow;

use anyhow::{Result, anyhow};
use rolemin_solver::{Constraints, Monitor, Objective, Proof, Settings, Solution, Start, Stop, resume};

use super::conflicts::Conflicts;
use super::kept::Kept;
use super::options::Options;
use super::refusals::Refusals;
use super::{naming, remarks};
use crate::input::{self, Reading};
use crate::policy::{Certificate, KeyColumns, Policy, Rules, Status, sort_largest_first};
use crate::summary::Measure;

/// The access, and all that is asked of its roles.
pub(crate) struct Request<'a> {
    options: &'a Options,
    pub(crate) reading: Reading,
    kept: Kept,
    rules: Rules,
    constraints: Constraints,
}

/// A mined policy, before its check.
pub(crate) struct Outcome<'a> {
    pub(crate) policy: Policy<'a>,
    pub(crate) proof: Option<Proof>,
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
        let conflicts = Conflicts::read(options.conflicts.as_deref(), &mut reading, input)?;
        constraints.conflicts = conflicts.sets;
        Ok(Self { options, reading, kept, rules: options.rules(conflicts.named), constraints })
    }

    /// What is made small first, unless the question is the plain one for the fewest roles.
    pub(crate) fn measure(&self) -> Option<Measure> {
        match self.constraints {
            Constraints { objective: Objective::Size, .. } => Some(Measure::Size),
            Constraints { max_direct: None, min_users: ..2, min_permissions: 2.., .. } => {
                Some(Measure::DirectGrants)
            }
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
        let Self { constraints, reading: Reading { access, .. }, kept, rules, .. } = self;
        let solution = resume(&access.matrix, starts, constraints, settings, monitor)
            .map_err(|conflict| anyhow!(Refusals { constraints, access, kept, rules }.of(conflict)))?;
        let Solution { stop, objective_bound, .. } = solution;
        let mut remarks = Vec::from_iter(
            self.constraints.birthright.then(|| remarks::birthright(&solution, &access.matrix)),
        );
        if self.options.keep.is_some() {
            let (roles, min_users) = (solution.roles.len(), self.constraints.min_users);
            remarks.extend(remarks::kept_roles(&self.kept, &solution.kept, roles, min_users));
        }
        remarks.extend(solution.milestones.iter().filter_map(crate::method::remark));
        let proof = solution.proof.clone();
        let policy = self.policy(solution)?;
        remarks.extend(remarks::names(&self.reading.attributes, &policy));
        Ok(Outcome { policy, proof, stop, objective_bound, remarks })
    }

    /// Names the roles of a solution, and puts those that cover the most assignments first.
    pub(crate) fn policy(&self, solution: Solution) -> Result<Policy<'_>> {
        // To every reader, "optimal" without direct grants means that `lower_bound` is met, and that knows no rules.
        let shows_proof = !solution.direct_grants.is_empty() || solution.roles.len() == solution.lower_bound;
        let status = if solution.is_optimal() && shows_proof { Status::Optimal } else { Status::Feasible };
        let rules = Rules { lower_bound: solution.bound_under_rules, ..self.rules.clone() };
        let Solution { roles, juniors, direct_grants, kept, birthright, lower_bound, certificate, .. } =
            solution;
        let mut roles = naming::named(roles, juniors, &self.reading, &self.kept, &kept, birthright)?;
        sort_largest_first(&mut roles);
        let access = &self.reading.access;
        Ok(Policy {
            users: Cow::Borrowed(&access.users),
            permissions: Cow::Borrowed(&access.permissions),
            key_columns: KeyColumns::new(self.reading.user_columns(), self.reading.permission_columns()),
            changes: access.changes.clone(),
            objective: self.constraints.objective,
            rules,
            status,
            lower_bound,
            roles,
            unknown_juniors: Vec::new(),
            direct_grants,
            certificate: Some(Certificate {
                capacity: certificate.capacity,
                weights: certificate.weights,
                counted: certificate.counted,
                groups: certificate.groups,
            }),
        })
    }
}
