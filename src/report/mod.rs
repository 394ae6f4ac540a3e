//! The report: one HTML page on which a person who is no engineer can review a policy.
//!
//! The answer and the curve are plain markup. The scripts in `page` draw the picture and the tables from
//! embedded data. Names reach the page only through `maud`'s escaping or as text nodes, and its content
//! security policy forbids every request.

mod answer;
mod curve;
mod data;
mod findings;
mod sections;

use std::path::PathBuf;

use anyhow::Result;
use maud::{DOCTYPE, PreEscaped, html};

use crate::access::Access;
use crate::policy::{Coverage, Policy};
use crate::verify::Verdict;
use crate::wording::escaped;

const SECURITY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; \
                        img-src data:; base-uri 'none'; form-action 'none'";
const STYLE: &str = concat!(include_str!("page/screen.css"), include_str!("page/print.css"));
/// One module; each part uses only the parts before it.
const SCRIPT: &str = concat!(
    include_str!("page/policy.js"),
    include_str!("page/elements.js"),
    include_str!("page/layout.js"),
    include_str!("page/paint.js"),
    include_str!("page/picture.js"),
    include_str!("page/lookup.js"),
    include_str!("page/tables.js"),
);

/// A policy, and what is known about it.
pub(crate) struct Review<'a> {
    pub(crate) policy: &'a Policy<'a>,
    /// The input's access, or without an input, the policy's own.
    pub(crate) access: &'a Access,
    /// The policy's check against `access`.
    pub(crate) verdict: &'a Verdict,
    pub(crate) basis: Basis,
    /// The inputs, or without any, the policy file.
    pub(crate) sources: &'a [PathBuf],
}

/// What the report can vouch for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Basis {
    /// A policy file alone.
    Policy,
    /// A policy file and the input.
    Input,
    /// The input, and the search that has just made the policy.
    Search,
}

impl Review<'_> {
    /// The whole page.
    pub(crate) fn page(&self) -> Result<String> {
        let coverage = Coverage::of(self.policy);
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta http-equiv="Content-Security-Policy" content=(SECURITY);
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    link rel="icon" href="data:,";
                    title { "Role review: " (self.source_names()) }
                    style { (PreEscaped(STYLE)) }
                }
                body {
                    (answer::opening(self))
                    (sections::all(self.policy, &coverage))
                    script #data type="application/json" { (PreEscaped(data::json(self.policy, &coverage)?)) }
                    script type="module" { (PreEscaped(SCRIPT)) }
                }
            }
        };
        Ok(page.into_string() + "\n")
    }

    /// The sources without their folders, which mean nothing to the reader.
    fn source_names(&self) -> String {
        let name = |path: &PathBuf| match path.file_name().unwrap_or_default() {
            name if name == "-" => "standard input".into(),
            name => escaped(&name.to_string_lossy()),
        };
        self.sources.iter().map(name).collect::<Vec<_>>().join(", ")
    }
}

/// A share in percent, with one decimal at most. Only nothing is 0%, and only everything 100%.
fn percent(part: usize, whole: usize) -> String {
    match (1000.0 * part as f64 / whole.max(1) as f64).round() / 10.0 {
        0.0 if part > 0 => "under 0.1%".into(),
        100.0 if part < whole => "over 99.9%".into(),
        share => format!("{share}%"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_share_is_never_rounded_to_nothing_or_everything() {
        let shares = [0, 1, 5_000, 6_667, 9_999, 10_000].map(|part| percent(part, 10_000));
        assert_eq!(shares, ["0%", "under 0.1%", "50%", "66.7%", "over 99.9%", "100%"]);
    }
}
