//! The suggestions as JSON, with one on each line.

use std::io::{self, Write};

use serde::Serialize;

use super::suggestions::Suggestions;

#[derive(Serialize)]
struct JsonRow<'a> {
    action: &'a str,
    user: &'a str,
    permission: &'a str,
    confidence: f64,
    reason: &'a str,
}

impl Suggestions<'_> {
    /// Writes an object with the `changes`, and whether the search `finished`.
    pub(crate) fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        write!(out, "{{\"finished\": {}, \"changes\": [", self.caveat().is_none())?;
        for (position, suggestion) in self.listed.iter().enumerate() {
            let [action, user, permission] = self.cells(suggestion);
            let (confidence, reason) = (suggestion.confidence, &suggestion.reason);
            out.write_all(if position == 0 { b"\n  " } else { b",\n  " })?;
            serde_json::to_writer(&mut *out, &JsonRow { action, user, permission, confidence, reason })?;
        }
        out.write_all(b"\n]}\n")
    }
}
