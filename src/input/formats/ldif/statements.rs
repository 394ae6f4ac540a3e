//! The statements of LDIF (RFC 2849): unfolded lines of an attribute and a value, without the comments.

use std::borrow::Cow;

use anyhow::{Context, Result, bail, ensure};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::input::limits::{self, MIB};
use crate::input::text::{Lines, split_lines};
use crate::wording::quoted;

/// A line such as `member;range=0-1499: cn=ann`.
pub(super) struct Statement<'a> {
    pub(super) line: u64,
    /// In lower case.
    pub(super) attribute: &'a str,
    /// What follows the attribute after a semicolon, in lower case.
    pub(super) options: &'a str,
    /// All after the first colon.
    written: &'a str,
}

impl<'a> Statement<'a> {
    /// Decodes the value. Values that nobody asks for may be anything, such as photographs.
    pub(super) fn value(&self) -> Result<Cow<'a, str>> {
        if let Some(encoded) = self.written.strip_prefix(':') {
            let bytes = STANDARD.decode(encoded.trim()).context("its base64 is damaged; export it again")?;
            let text = String::from_utf8(bytes).ok();
            return Ok(text
                .with_context(|| format!("its {} is binary, not text", quoted(self.attribute)))?
                .into());
        }
        ensure!(!self.written.starts_with('<'), "its value is in another file; export it again without -t");
        Ok(self.written.trim_start_matches(' ').into())
    }
}

/// Whether a text starts as LDIF does: with an entry, or with the result of a search that found none.
pub(crate) fn recognises(start: &str) -> bool {
    let is_statement = |line: &&str| !line.is_empty() && !line.starts_with(['#', ' ']);
    let lines = split_lines(start).map(|line| line.trim_start_matches('\u{feff}'));
    let mut attributes = lines.filter(is_statement).map(|line| line.split_once(':').unwrap_or_default());
    let is = |attribute: &str, wanted| attribute.eq_ignore_ascii_case(wanted);
    let first = attributes.find(|(attribute, _)| !is(attribute, "version") && !is(attribute, "ref"));
    first.is_some_and(|(attribute, value)| {
        let is_name = value.contains('=') || value.starts_with(':') || value.trim().is_empty();
        (is(attribute, "dn") && is_name) || (is(attribute, "search") && start.contains("\nresult: "))
    })
}

/// Hands over each statement, and `None` for the empty line that ends a record.
pub(super) fn for_each(
    lines: &mut Lines,
    mut take: impl FnMut(Option<Statement<'_>>) -> Result<()>,
) -> Result<()> {
    let (mut unfolded, mut start) = (String::new(), 0);
    let mut finish = |unfolded: &mut String, start| {
        if unfolded.starts_with('#') {
            return Ok(());
        }
        split(unfolded, start).and_then(&mut take).with_context(|| format!("line {start}"))
    };
    while let Some((number, line)) = lines.next()? {
        match line.strip_prefix(' ') {
            Some(rest) if !unfolded.is_empty() => unfolded.push_str(rest),
            _ => {
                finish(&mut unfolded, start)?;
                line.clone_into(&mut unfolded);
                start = number;
            }
        }
        ensure!(
            unfolded.len() <= limits::CELL,
            "line {start} starts a value longer than the limit of {} MiB; leave its attribute out of the export",
            limits::CELL / MIB
        );
    }
    finish(&mut unfolded, start)
}

fn split(text: &mut str, line: u64) -> Result<Option<Statement<'_>>> {
    if text.trim_start().is_empty() {
        return Ok(None);
    }
    let is_in_description = |byte: u8| byte.is_ascii_alphanumeric() || b"-_.;=*".contains(&byte);
    let length = text.bytes().take_while(|&byte| is_in_description(byte)).count();
    if length == 0 || !text[length..].starts_with(':') {
        bail!(
            "{} is not an attribute with a value; remove what is not LDIF, or export it again",
            quoted(text)
        );
    }
    text[..length].make_ascii_lowercase();
    let (attribute, options) = text[..length].split_once(';').unwrap_or((&text[..length], ""));
    Ok(Some(Statement { line, attribute, options, written: &text[length + 1..] }))
}
