//! A refusal that proposes other readings.
//!
//! Any stage may raise one. It only names the options: whoever reads the inputs tries each candidate in full,
//! and offers those that work.

use std::error::Error;
use std::fmt;

use super::arguments::Options;

/// One way to read the inputs.
#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    pub(crate) options: Options,
    /// A few words on what sets it apart, or none.
    pub(crate) gist: String,
}

impl Candidate {
    pub(crate) fn new(options: Options, gist: impl Into<String>) -> Self {
        Self { options, gist: gist.into() }
    }
}

/// Why the input cannot be read without a word from the user, and the candidates, the likeliest first.
#[derive(Debug)]
pub(crate) struct Doubt {
    pub(crate) reason: String,
    pub(crate) candidates: Vec<Candidate>,
}

impl Doubt {
    pub(crate) fn new(reason: impl Into<String>) -> Self {
        Self { reason: reason.into(), candidates: Vec::new() }
    }

    pub(crate) fn offer(self, options: Options, gist: impl Into<String>) -> Self {
        self.offer_all([Candidate::new(options, gist)])
    }

    pub(crate) fn offer_all(mut self, candidates: impl IntoIterator<Item = Candidate>) -> Self {
        self.candidates.extend(candidates);
        self
    }

    /// The doubt as a warning, for a user whose options have already chosen.
    pub(crate) fn into_warning(self) -> String {
        match self.candidates.first() {
            Some(likeliest) => format!("{}; if so, read it as: {}", self.reason, likeliest.options.command()),
            None => self.reason,
        }
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.reason)
    }
}

impl Error for Doubt {}
