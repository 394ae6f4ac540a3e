//! Work on one state of the reduction: it begins from the caller's starts, and can be lifted at any moment.

use std::time::Duration;

use super::job::{Job, Outcome};
use super::parts::{Findings, Part, split};
use super::proof;
use super::start::StartOffer;
use crate::model::{Assignment, Cover, Problem, Subproblem, Weights};
use crate::reduce::{Leaders, Reduction, grouped, recounted};
use crate::run::{Incumbent, Method, Milestone, Phase, Stop};

/// How long a stopped search may still check and group weights: a certificate, against a prompt end.
pub(crate) const CERTIFICATE_GRACE: Duration = Duration::from_secs(1);
/// The default method's reduction goes on past so many steps only while it removes enough. The paper's methods always
/// get the whole kernel.
const REDUCTION_STEPS: u64 = 200_000_000;

/// Gives `open` the problem after the cheap reductions. If a gap remains, gives `close` the components of the kernel.
pub(crate) fn in_stages(
    whole: &Problem,
    job: &Job,
    open: impl FnOnce(&Problem, &Incumbent),
    close: impl FnOnce(&[Part]),
) -> Outcome {
    let (mut reduction, control) = (Reduction::without_inclusions(whole, job.control), job.control);
    let mut stage = Stage::new(whole, &reduction, job);
    let mut findings = stage.run_undivided(reduction.remainder(), open);
    if findings.is_open() && !control.is_stopped() {
        control.announce(Phase::Reduction);
        let steps = if job.settings.method == Method::Auto { REDUCTION_STEPS } else { u64::MAX };
        job.checkpoints
            .during(|| stage.lift(&findings), || reduction.remove_dominators_within(steps, control));
        findings.follow(&reduction);
        stage = Stage::new(whole, &reduction, job);
        if let Some((forced, parts)) = split(reduction.remainder(), &findings, control) {
            let each: Vec<_> = parts.iter().map(|part| (&part.subproblem, &part.incumbent)).collect();
            findings = stage.run(&forced, &each, || close(&parts));
        } else {
            findings.drop_idle_roles(&reduction.remainder().origins);
        }
    }
    stage.finish(reduction, &findings)
}

/// Gives `work` the problem with its twins merged, and no other reduction.
pub(crate) fn on_distinct(
    whole: &Problem,
    job: &Job,
    work: impl FnOnce(&Problem, &Incumbent) -> Vec<Milestone>,
) -> Outcome {
    let (reduction, mut milestones) = (Reduction::new(whole), Vec::new());
    let stage = Stage::new(whole, &reduction, job);
    let findings = stage
        .run_undivided(reduction.remainder(), |problem, incumbent| milestones = work(problem, incumbent));
    Outcome { milestones, ..stage.finish(reduction, &findings) }
}

struct Stage<'a> {
    whole: &'a Problem,
    job: &'a Job<'a>,
    leaders: Leaders,
    offers: Vec<StartOffer>,
    /// The best bound that a start vouches for.
    proven: usize,
}

impl<'a> Stage<'a> {
    fn new(whole: &'a Problem, reduction: &Reduction, job: &'a Job<'a>) -> Self {
        let leaders = reduction.leaders().clone();
        let control = job.control.with_grace(CERTIFICATE_GRACE);
        let offer = |start| StartOffer::new(start, whole, &leaders, &control);
        let offers = job.starts.iter().map(offer).collect();
        let proven = job.starts.iter().map(|start| start.proven_for(whole)).max().unwrap_or(0);
        Self { whole, job, leaders, offers, proven }
    }

    /// Gives `work` all that the reduction has left, as one problem with a first cover.
    fn run_undivided(&self, remainder: &Subproblem, work: impl FnOnce(&Problem, &Incumbent)) -> Findings {
        let (problem, control) = (&remainder.problem, self.job.control);
        let incumbent =
            Incumbent::new(Cover::by_lines(problem), problem.assignments().take(1).collect(), Some(control));
        control.report(Phase::Twins, |progress| {
            (progress.roles, progress.lower_bound) = (incumbent.roles(), incumbent.lower_bound())
        });
        self.run(&[], &[(remainder, &incumbent)], || work(problem, &incumbent))
    }

    /// Lets `work` improve the incumbents of subproblems that share no role, and gathers their best. With the
    /// assignments that each force a role, they must make up all that is still required.
    fn run(
        &self,
        forced: &[Assignment],
        parts: &[(&Subproblem, &Incumbent)],
        work: impl FnOnce(),
    ) -> Findings {
        for offer in &self.offers {
            parts.iter().for_each(|(subproblem, incumbent)| offer.make(subproblem, incumbent));
        }
        // Each part needs what the covers of all others leave of the proven bound.
        let roles = forced.len() + parts.iter().map(|(_, incumbent)| incumbent.roles()).sum::<usize>();
        for (_, incumbent) in parts {
            incumbent.offer_bound(self.proven.saturating_sub(roles - incumbent.roles()), Phase::Resuming);
        }
        let gather = |best_of| Findings::gather(forced, parts.iter().copied(), best_of);
        self.job.checkpoints.during(|| self.lift(&gather(Incumbent::best_for_checkpoint)), work);
        gather(Incumbent::best)
    }

    /// As [`Self::lift`], with a proof if one is wanted. Without the reduction, the leaders need no copy.
    fn finish(mut self, reduction: Reduction, findings: &Findings) -> Outcome {
        drop(reduction);
        let cover = std::mem::take(&mut self.leaders).into_cover(findings.roles, &findings.labels);
        let outcome = self.with_bounds(cover, findings);
        let proof = self.job.control.wants_proof().then(|| proof::assemble(self.whole, findings, &outcome));
        Outcome { proof, ..outcome }
    }

    /// Lifts findings to the whole problem.
    fn lift(&self, findings: &Findings) -> Outcome {
        self.with_bounds(self.leaders.clone().into_cover(findings.roles, &findings.labels), findings)
    }

    /// A cover of the whole problem, with the best bounds of the findings and the starts.
    fn with_bounds(&self, cover: Cover, findings: &Findings) -> Outcome {
        let (control, grace) = (self.job.control, self.job.control.with_grace(CERTIFICATE_GRACE));
        let entries = findings.weights.entries.clone();
        let (mut weights, mut lower_bound) = match grouped(self.whole, entries, &grace) {
            Some(weights) => (weights, findings.lower_bound),
            // An isolated set needs no grouping. The bound goes with the weights that it rested on.
            None => (Weights::isolated(&findings.isolated), 0),
        };
        // A start's weights may have been passed over in each part, and still prove more together.
        for offer in &self.offers {
            if offer.own.bound > weights.bound {
                weights.clone_from(&offer.own);
            }
        }
        let counted = self.offers.iter().map(|offer| &offer.counted).chain([&findings.counted]);
        let counted = counted.max_by_key(|counted| counted.bound).filter(|best| best.bound > weights.bound);
        let mut counted = counted.cloned().unwrap_or_default();
        if !counted.is_apart() {
            let budget = &mut grace.unlimited();
            counted = recounted(self.whole, counted.clone(), budget).unwrap_or(counted);
        }
        lower_bound = lower_bound.max(weights.bound).max(counted.bound).max(self.proven);
        assert!(lower_bound <= cover.len(), "the lower bound exceeds a cover");
        let stop = if lower_bound == cover.len() { Stop::Proven } else { control.why_unproven() };
        Outcome { cover, lower_bound, weights, counted, proof: None, stop, milestones: Vec::new() }
    }
}
