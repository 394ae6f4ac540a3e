//! The way from the caller's problem down to its parts, and from their solutions back up.

use std::ops::Range;

use rayon::prelude::*;

use crate::model::{Assignment, Counted, Cover, Subproblem, Weights};
use crate::reduce::{Reduction, components};
use crate::run::{Best, Control, Incumbent, Phase, ProofPart};

/// What is known of a reduced problem, in assignments of the whole one.
pub(crate) struct Findings {
    /// Each assignment that is still required, with its role.
    pub(super) labels: Vec<(Assignment, u32)>,
    pub(super) isolated: Vec<Assignment>,
    pub(super) weights: Weights,
    pub(super) counted: Counted,
    /// Where counting or a tree proves more of a part than its weights: those weights' places, and what proves more.
    pub(super) beyond_weights: Vec<(Range<usize>, Stronger)>,
    pub(super) roles: usize,
    pub(super) lower_bound: usize,
}

/// What proves more of a part than its weights.
pub(super) enum Stronger {
    Counted(Counted),
    Tree(ProofPart),
}

/// A component of the kernel that has more than one assignment.
pub(crate) struct Part<'a> {
    pub(crate) subproblem: Subproblem,
    pub(crate) incumbent: Incumbent<'a>,
}

impl Findings {
    /// Gathers the best of subproblems that share no role, beside assignments that each force one.
    pub(super) fn gather<'a, 'b: 'a>(
        forced: &[Assignment],
        parts: impl IntoIterator<Item = (&'a Subproblem, &'a Incumbent<'b>)>,
        best_of: fn(&Incumbent<'b>) -> Best,
    ) -> Self {
        let mut findings = Self {
            labels: forced.iter().copied().zip(0..).collect(),
            isolated: forced.to_vec(),
            weights: Weights::isolated(forced),
            counted: Counted::isolated(forced),
            beyond_weights: Vec::new(),
            roles: forced.len(),
            lower_bound: forced.len(),
        };
        for (subproblem, incumbent) in parts {
            let best = best_of(incumbent);
            let roles = best.cover.labels().iter().map(|role| findings.roles as u32 + role);
            findings.labels.extend(subproblem.origins.iter().copied().zip(roles));
            findings.roles += best.cover.len();
            findings.lower_bound += incumbent.lower_bound();
            findings.isolated.extend(best.isolated.iter().map(|&member| subproblem.origin(member)));

            let (weights, counted) = (best.weights(), best.counted().lifted(subproblem));
            let first = findings.weights.entries.len();
            let places = first..first + weights.entries.len();
            match best.refutation.filter(|tree| tree.bound > counted.bound.max(weights.bound)) {
                Some(tree) => {
                    findings
                        .beyond_weights
                        .push((places, Stronger::Tree(tree.renamed(|at| subproblem.origin(at)))));
                }
                None if counted.bound > weights.bound => {
                    findings.beyond_weights.push((places, Stronger::Counted(counted.clone())));
                }
                None => {}
            }
            findings.counted.append(counted);
            findings.weights.append(weights.lifted(subproblem));
        }
        findings
    }

    pub(super) fn is_open(&self) -> bool {
        self.lower_bound < self.roles
    }

    /// Follows a reduction that has gone further. A member of the isolated set passes its place to its
    /// representative, which is compatible with no more than the member was.
    pub(super) fn follow(&mut self, reduction: &Reduction) {
        self.isolated.iter_mut().for_each(|member| *member = reduction.leaders().representative(*member));
        self.isolated.sort_unstable();
        self.labels.par_sort_unstable_by_key(|entry| entry.0);
    }

    /// The cover of some assignments that are still required. Call [`Self::follow`] first.
    fn cover_of(&self, required: &[Assignment]) -> Cover {
        let role = |at: &Assignment| self.labels[self.labels.partition_point(|entry| entry.0 < *at)].1;
        Cover::from_labels(required.iter().map(role).collect())
    }

    /// Drops the roles that grant nothing of what is still required.
    pub(super) fn drop_idle_roles(&mut self, required: &[Assignment]) {
        let cover = self.cover_of(required);
        self.labels = required.iter().copied().zip(cover.labels().iter().copied()).collect();
        self.roles = cover.len();
    }

    /// What these findings say of a subproblem that shares no role with the rest. Call [`Self::follow`] first.
    pub(super) fn incumbent_of<'a>(
        &self,
        subproblem: &Subproblem,
        control: &'a Control<'a>,
    ) -> Incumbent<'a> {
        let Subproblem { problem, origins } = subproblem;
        let cover = self.cover_of(origins);
        let is_member = |at: &Assignment| self.isolated.binary_search(&origins[at.index()]).is_ok();
        let mut isolated: Vec<_> = problem.assignments().filter(is_member).collect();
        if isolated.is_empty() {
            isolated.extend(problem.assignments().next());
        }
        let by_lines = Cover::by_lines(problem);
        Incumbent::new(if by_lines.len() < cover.len() { by_lines } else { cover }, isolated, Some(control))
    }
}

/// Splits a kernel into the assignments that force a role, and its other components, smallest first.
pub(super) fn split<'a>(
    kernel: &Subproblem,
    findings: &Findings,
    control: &'a Control<'a>,
) -> Option<(Vec<Assignment>, Vec<Part<'a>>)> {
    let components = components(&kernel.problem, &mut control.unlimited())?;
    let (single, mut others): (Vec<_>, Vec<_>) =
        components.iter().partition(|component| component.len() == 1);
    others.sort_by_key(|component| component.len());
    let forced: Vec<_> = single.iter().map(|component| kernel.origin(component[0])).collect();
    let part = |component: &[Assignment]| {
        let subproblem = Subproblem::new(&kernel.problem, component.to_vec()).within(kernel).oriented();
        Part { incumbent: findings.incumbent_of(&subproblem, control), subproblem }
    };
    let parts: Vec<_> = others.into_par_iter().map(part).collect();
    control.report(Phase::Reduction, |progress| {
        progress.roles = forced.len() + parts.iter().map(|part| part.incumbent.roles()).sum::<usize>();
        progress.lower_bound =
            forced.len() + parts.iter().map(|part| part.incumbent.lower_bound()).sum::<usize>();
    });
    Some((forced, parts))
}
