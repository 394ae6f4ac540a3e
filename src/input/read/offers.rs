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
    let mut trials =
        Trials { pipeline, offers: Vec::new(), fingerprints: Vec::new(), left: MOST_TRIALS, failure: None };
    if !pipeline.can_run_again() {
        let untried = doubt.candidates.iter().take(MOST_OFFERS).map(|candidate| trials.line(candidate, None));
        let lines = untried.collect::<Vec<_>>().join("\n");
        return anyhow!(
            "{error:#}\nThe input is too long a pipe to try other readings on. The likeliest are:\n{lines}"
        );
    }
    trials.try_all(&doubt.candidates, MOST_OFFERS);
    let mut lead =
        "These readings work, the likeliest first. Every command that reads access takes the same options:";
    if trials.offers.is_empty() && options.paths.len() > 1 {
        lead = "No reading suits all inputs, so save them in one layout. Alone, this one can be read so:";
        trials.try_alone(options);
    }
    match trials.failure {
        Some(failure) if trials.offers.is_empty() => anyhow!("{error:#}\n{failure}"),
        _ if trials.offers.is_empty() => error,
        _ => anyhow!("{error:#}\n{lead}\n{}", trials.offers.join("\n")),
    }
}

/// The readings that have been tried.
struct Trials<'a> {
    pipeline: &'a Pipeline<'a>,
    /// A line for each that works, and what tells its result from the others'.
    offers: Vec<String>,
    fingerprints: Vec<u64>,
    left: usize,
    /// Why the first that failed did.
    failure: Option<String>,
}

impl Trials<'_> {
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
                Err(Err(error)) => {
                    self.failure
                        .get_or_insert_with(|| format!("The likeliest other reading fails too: {error:#}"));
                }
            }
        }
    }

    /// Tries the candidates of the first input that is in doubt by itself.
    fn try_alone(&mut self, options: &Options) {
        let doubt = options.paths.iter().find_map(|path| {
            let alone = options.with(|options| options.paths = vec![path.clone()]);
            self.pipeline.run(&alone).err()?.downcast::<Doubt>().ok()
        });
        self.left = MOST_TRIALS;
        self.try_all(&doubt.map_or(Vec::new(), |doubt| doubt.candidates), MOST_OFFERS);
    }

    fn offer(&mut self, candidate: &Candidate, reading: &Reading) {
        let (access, mut hasher) = (&reading.access, DefaultHasher::new());
        (&access.users, &access.permissions, access.matrix.assignment_count()).hash(&mut hasher);
        if !self.fingerprints.contains(&hasher.finish()) {
            self.fingerprints.push(hasher.finish());
            self.offers.push(self.line(candidate, Some(reading.size())));
        }
    }

    fn line(&self, candidate: &Candidate, size: Option<String>) -> String {
        let mut options = candidate.options.clone();
        // `inspect` has no --attribute, which may be all that the table of users is for.
        options.attributes_from.take_if(|_| !self.pipeline.tests_people(&candidate.options));
        let gist = Some(candidate.gist.clone()).filter(|gist| !gist.is_empty());
        match size.into_iter().chain(gist).collect::<Vec<_>>().join(": ") {
            comment if comment.is_empty() => format!("  {}", options.command()),
            comment => format!("  {}  # {comment}", options.command()),
        }
    }
}
