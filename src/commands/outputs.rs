//! Where a search's result, its report and its summary go.

use std::io;
use std::path::Path;

use anyhow::{Result, ensure};

use crate::output::{self, Output, Writer};
use crate::terminal;

/// A checked place for one thing that a command saves.
pub(super) struct Destination<'a> {
    /// What is saved, such as "policy".
    noun: &'static str,
    path: &'a Path,
    pub(super) output: Output,
}

impl<'a> Destination<'a> {
    /// Checks that the path, if one was given, can be written and is none of the `inputs`.
    pub(super) fn check(
        noun: &'static str,
        path: Option<&'a Path>,
        inputs: impl Iterator<Item = &'a Path>,
    ) -> Result<Option<Self>> {
        let Some(path) = path else { return Ok(None) };
        Ok(Some(Self { noun, path, output: Output::check(path, &Vec::from_iter(inputs))? }))
    }

    pub(super) fn is_printed(&self) -> bool {
        matches!(self.output, Output::Standard)
    }

    /// Writes, and returns what the summary says of that.
    pub(super) fn save(
        &self,
        fill: impl FnOnce(&mut Writer<'_>) -> io::Result<()>,
    ) -> Result<Option<String>> {
        self.output.write(fill)?;
        Ok((!self.is_printed()).then(|| format!("Saved the {} to {}.", self.noun, self.path.display())))
    }
}

/// What `-o`, `--report` and `--json` ask for.
pub(super) struct Outputs<'a> {
    pub(super) result: Option<Destination<'a>>,
    pub(super) report: Option<Destination<'a>>,
    pub(super) proof: Option<Destination<'a>>,
    pub(super) json: bool,
}

impl<'a> Outputs<'a> {
    /// Refuses a report that would mix with the result, or replace it.
    pub(super) fn new(
        result: Option<Destination<'a>>,
        report: Option<Destination<'a>>,
        json: bool,
    ) -> Result<Self> {
        if let Some(report) = &report {
            let mut taken =
                result.iter().map(|result| &result.output).chain(json.then_some(&Output::Standard));
            ensure!(
                !taken.any(|output| output.collides_with(&report.output)),
                "the result and the report would go to the same place; give --report a file of its own"
            );
        }
        Ok(Self { result, report, proof: None, json })
    }

    /// Refuses a proof that would mix with anything else, or replace it.
    pub(super) fn with_proof(self, proof: Option<Destination<'a>>) -> Result<Self> {
        if let Some(proof) = &proof {
            let taken = self.result.iter().chain(&self.report).map(|other| &other.output);
            ensure!(
                !taken.chain([&Output::Standard]).any(|output| output.collides_with(&proof.output)),
                "the proof is compressed, and cannot share its place; give --proof a file of its own"
            );
        }
        Ok(Self { proof, ..self })
    }

    /// Prints the summary. It makes way when anything else takes standard output.
    pub(super) fn summarise(&self, lines: &[String]) -> Result<()> {
        if self.json || self.result.iter().chain(&self.report).any(Destination::is_printed) {
            terminal::note(lines.join("\n"));
            Ok(())
        } else {
            output::print(lines.join("\n"))
        }
    }
}
