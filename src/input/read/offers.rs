//! Turns a doubt into commands to paste. Each is run in full first, so it works, and its counts are true.

use std::hash::{DefaultHasher, Hash, Hasher};

use anyhow::{Error, anyhow};

use super::pipeline::Pipeline;
use super::reading::Reading;
use crate::input::options::{Candidate, Doubt, Options};

/// The most commands in a refusal.
const MOST_OFFERS: usize = 4;

/// The most readings that are tried for one refusal. More finds rarer ones, and delays the answer.
const MOST_TRIALS: usize = 16;

/// The error, with the readings that work if it is a doubt.
pub(super) fn explain(error: Error, options: &Options, pipeline: &Pipeline<'_>) -> Error {
    let Some(doubt) = error.downcast_ref::<Doubt>().filter(|doubt| !doubt.candidates.is_empty()) else {
        return error;
    };
    if !pipeline.can_run_again() {
        let untried =
            doubt.candidates.iter().take(MOST_OFFERS).map(|candidate| line(candidate, None, pipeline));
        let lines = untried.collect::<Vec<_>>().join("\n");
        return anyhow!(
            "{error:#}\nA pipe this long cannot be read again to try other readings. The likeliest are:\n{lines}"
        );
    }
    let mut lead =
        "These readings work, the likeliest first. Every command that reads access takes the same options:";
    let trials = match doubt_of_one_input(options, pipeline) {
        None => Trials::of(&doubt.candidates, pipeline),
        // What suits one input may make nonsense of another, so its readings are found by itself.
        Some(doubt) => {
            let alone = Trials::of(&doubt.candidates, pipeline);
            let for_all = |offer: &Offer| Candidate {
                options: Options { paths: options.paths.clone(), ..offer.candidate.options.clone() },
                gist: offer.candidate.gist.clone(),
            };
            let candidates: Vec<_> = alone.offers.iter().map(for_all).collect();
            if candidates.first().is_some_and(|likeliest| pipeline.run(&likeliest.options).is_ok()) {
                Trials::of(&candidates, pipeline)
            } else {
                lead = "Its likeliest reading does not suit the other inputs, so save all in one layout. By itself:";
                alone
            }
        }
    };
    let lines: Vec<_> =
        trials.offers.iter().map(|offer| line(&offer.candidate, Some(&offer.size), pipeline)).collect();
    match trials.failure {
        _ if !lines.is_empty() => anyhow!("{error:#}\n{lead}\n{}", lines.join("\n")),
        Some(failure) => anyhow!("{error:#}\nThe likeliest other reading fails too: {failure:#}"),
        None => error,
    }
}

/// The doubt about the first of several inputs that raises one by itself.
fn doubt_of_one_input(options: &Options, pipeline: &Pipeline<'_>) -> Option<Doubt> {
    options.paths.iter().filter(|_| options.paths.len() > 1).find_map(|path| {
        let alone = options.with(|options| options.paths = vec![path.clone()]);
        pipeline.run(&alone).err()?.downcast().ok()
    })
}

/// The command of a candidate, with a comment.
fn line(candidate: &Candidate, size: Option<&str>, pipeline: &Pipeline<'_>) -> String {
    let mut options = candidate.options.clone();
    // `inspect` has no --attribute, which may be all that the table of users is for.
    options.attributes_from.take_if(|_| !pipeline.tests_people(&candidate.options));
    let gist = Some(candidate.gist.as_str()).filter(|gist| !gist.is_empty());
    match size.into_iter().chain(gist).collect::<Vec<_>>().join(": ") {
        comment if comment.is_empty() => format!("  {}", options.command()),
        comment => format!("  {}  # {comment}", options.command()),
    }
}

/// A candidate that works.
struct Offer {
    candidate: Candidate,
    /// The counts that it gives, in words.
    size: String,
    /// What tells its result from those of the others.
    fingerprint: u64,
}

/// The readings that have been tried.
struct Trials<'a> {
    pipeline: &'a Pipeline<'a>,
    offers: Vec<Offer>,
    left: usize,
    /// Why the first that failed did.
    failure: Option<Error>,
}

impl<'a> Trials<'a> {
    fn of(candidates: &[Candidate], pipeline: &'a Pipeline<'a>) -> Self {
        let mut trials = Self { pipeline, offers: Vec::new(), left: MOST_TRIALS, failure: None };
        trials.try_all(candidates, MOST_OFFERS);
        trials
    }

    /// Tries candidates until there are `most` offers. One that raises a doubt of its own gives way to that
    /// doubt's candidates, which leave a place for those after it.
    fn try_all(&mut self, candidates: &[Candidate], most: usize) {
        for (place, candidate) in candidates.iter().enumerate() {
            if self.offers.len() >= most || self.left == 0 {
                return;
            }
            self.left -= 1;
            match self.pipeline.run(&candidate.options).map_err(Error::downcast::<Doubt>) {
                Ok(reading) => self.offer(candidate, &reading),
                Err(Ok(doubt)) => {
                    let is_last = place + 1 == candidates.len();
                    let most = if is_last { most } else { (most - 1).max(self.offers.len() + 1) };
                    self.try_all(&doubt.candidates, most);
                }
                Err(Err(error)) => _ = self.failure.get_or_insert(error),
            }
        }
    }

    fn offer(&mut self, candidate: &Candidate, reading: &Reading) {
        let (access, mut hasher) = (&reading.access, DefaultHasher::new());
        (&access.users, &access.permissions, access.matrix.assignment_count()).hash(&mut hasher);
        let fingerprint = hasher.finish();
        if self.offers.iter().all(|offer| offer.fingerprint != fingerprint) {
            self.offers.push(Offer { candidate: candidate.clone(), size: reading.size(), fingerprint });
        }
    }
}
