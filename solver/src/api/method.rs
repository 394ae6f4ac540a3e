//! The choice among the methods.

use crate::model::Problem;
use crate::paper::{by_decision, by_greedy, in_pieces, large_bicliques};
use crate::run::Method;
use crate::schedule::{Job, Outcome, Solver, auto, engine_alone};

/// Covers the problem's required assignments, by the method of the job's settings.
pub(crate) fn run_method(whole: &Problem, job: &Job) -> Outcome {
    let solver: Solver = match job.settings.method {
        Method::Auto => auto,
        Method::Enumerate | Method::BranchAndPrice => engine_alone,
        Method::Decision => by_decision,
        Method::Greedy => by_greedy,
        Method::LargeBicliques => large_bicliques,
    };
    if job.settings.pieces.get() > 1 { in_pieces(whole, job, solver) } else { solver(whole, job) }
}
