//! Work on one state of the reduction: it begins from the caller's starts, and can be lifted at any moment.

use rayon::prelude::*;

use super::parts::Findings;
use super::resume::Offer;
use crate::boxes::{Span, Walker};
use crate::control::Control;
use crate::cover::Cover;
use crate::incumbent::Incumbent;
use crate::index::Assignment;
use crate::lists::Lists;
use crate::problem::Problem;
use crate::reduce::Reduction;
use crate::solution::{Role, Solution, Stop};
use crate::subproblem::Subproblem;

pub(crate) struct Stage<'a> {
    whole: &'a Problem,
    control: &'a Control<'a>,
    /// For each assignment of the whole problem, the still required one whose role it joins.
    representatives: Vec<Assignment>,
    offers: Vec<Offer>,
}

impl<'a> Stage<'a> {
    pub(crate) fn new(whole: &'a Problem, reduction: &mut Reduction, control: &'a Control<'a>) -> Self {
        let representatives: Vec<_> = whole.assignments().map(|at| reduction.representative(at)).collect();
        let offers =
            control.starts().iter().map(|start| Offer::new(start, whole, &representatives)).collect();
        Self { whole, control, representatives, offers }
    }

    /// Lets `work` improve the incumbents of subproblems that share no role, and gathers their best. With the
    /// assignments that each force a role, they must make up all that is still required.
    pub(crate) fn run(
        &self,
        forced: &[Assignment],
        parts: &[(&Subproblem, &Incumbent)],
        work: impl FnOnce(),
    ) -> Findings {
        for offer in &self.offers {
            parts.iter().for_each(|(subproblem, incumbent)| offer.make(subproblem, incumbent));
        }
        let gather = |best_of| Findings::gather(self.whole, forced, parts.iter().copied(), best_of);
        self.control.with_checkpoints(|| self.lift(&gather(Incumbent::best_for_checkpoint)), work);
        gather(Incumbent::best)
    }

    /// Lifts findings to the whole problem.
    pub(crate) fn lift(&self, findings: &Findings) -> Solution {
        let labels = self.representatives.iter().map(|at| findings.labels[at.index()]);
        let roles = roles_of(self.whole, &Cover::from_labels(labels.collect()).roles());
        // An incumbent rounds its weights up once, so a start's groups can still certify more.
        let mut certificate = crate::certificate::of(self.whole, findings.weights.clone());
        for offer in &self.offers {
            if offer.certificate.bound > certificate.bound {
                certificate.clone_from(&offer.certificate);
            }
        }
        let lower_bound = findings.lower_bound.max(certificate.bound);
        assert!(lower_bound <= roles.len(), "the lower bound exceeds a cover");
        let stop = if lower_bound == roles.len() {
            Stop::Proven
        } else {
            self.control.stop().unwrap_or(Stop::Finished)
        };
        Solution::new(roles, lower_bound, certificate, stop)
    }
}

fn roles_of(whole: &Problem, roles: &Lists<Assignment>) -> Vec<Role> {
    let role = |walker: &mut Walker, role: usize| {
        let mut span = Span::default();
        walker.span(&roles[role], &mut span);
        span.permissions.sort_unstable();
        Role { users: span.users, permissions: span.permissions }
    };
    (0..roles.len()).into_par_iter().map_init(|| Walker::new(whole), role).collect()
}
