//! Cuts lines into cells.
//!
//! `csv_core` undoes the quoting. It accepts any text by design, so each quoted cell is checked here: a
//! stray quote would otherwise swallow the rows after it without a word.

use anyhow::{Result, bail, ensure};
use csv_core::ReadFieldResult;
use memchr::{memchr, memchr_iter};

use super::record::{Record, Records};
use crate::input::limits::{self, MIB};
use crate::input::names::trim;
use crate::input::options::Delimiter;
use crate::input::text::Lines;

/// The records of a text.
pub(crate) struct Delimited<'l> {
    lines: &'l mut Lines,
    delimiter: Delimiter,
    /// Whether every line that starts with `#` is a comment. It then comes as a record of one cell.
    comments: bool,
    unquoter: Unquoter,
}

impl<'l> Delimited<'l> {
    pub(crate) fn new(lines: &'l mut Lines, delimiter: Delimiter, comments: bool) -> Self {
        Self { lines, delimiter, comments, unquoter: Unquoter::new(delimiter) }
    }
}

impl Records for Delimited<'_> {
    fn read(&mut self, record: &mut Record) -> Result<bool> {
        let delimiter = self.delimiter;
        while let Some((number, line)) = self.lines.next()? {
            record.start(number);
            // Lines and cells are mostly short, and a plain loop is through them before `memchr` has started.
            let quotes = line.bytes().fold(false, |seen, byte| seen | (byte == b'"'));
            // A remark in a table stays whole too, where its words or quotes would be taken for cells.
            let remark = line.starts_with("# ") && (quotes || delimiter == Delimiter::BLANKS);
            if remark || (self.comments && line.trim_ascii_start().starts_with('#')) {
                record.push(line);
            } else if quotes {
                let mut open = self.unquoter.cut(line, record)?;
                record.multiline = open;
                while open {
                    let Some((_, line)) = self.lines.next()? else { return Err(unclosed(number)) };
                    open = self.unquoter.cut(line, record)?;
                }
            } else if delimiter == Delimiter::BLANKS {
                record.push_split(line, *b" \t", false);
            } else {
                record.push_split(line, [delimiter.as_byte()], true);
            }
            record.check_size()?;
            if record.extent() > 0 {
                record.unterminated = self.lines.ended_in_a_line();
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn unclosed(line: u64) -> anyhow::Error {
    anyhow::anyhow!(
        "line {line} opens a quote that is never closed; close it, or check that the file is complete"
    )
}

/// Cuts lines that have quotes, and keeps a quoted cell that runs on to the next line.
struct Unquoter {
    reader: csv_core::Reader,
    delimiter: Delimiter,
    /// The quoted cell so far, and how many quotes it took to write that.
    cell: Vec<u8>,
    quotes: usize,
}

impl Unquoter {
    fn new(delimiter: Delimiter) -> Self {
        let reader = csv_core::ReaderBuilder::new().delimiter(delimiter.as_byte()).build();
        Self { reader, delimiter, cell: Vec::new(), quotes: 0 }
    }

    /// Appends the cells of a line to the record. Returns whether the last one is still open.
    fn cut(&mut self, line: &str, record: &mut Record) -> Result<bool> {
        let blanks = self.delimiter == Delimiter::BLANKS;
        let mut rest = Some(line);
        while let Some(mut text) = rest {
            if self.quotes == 0 {
                text = text.trim_start_matches(|c: char| {
                    c.is_whitespace() && (blanks || c != self.delimiter.as_char())
                });
            }
            if let Some((cell, after)) = self.plainly_quoted(text) {
                record.push(cell);
                rest = after.get(1..);
            } else if self.quotes > 0 || text.starts_with('"') {
                rest = self.quoted(text, record)?;
            } else {
                let end = text.bytes().position(|byte| self.delimiter.matches(byte));
                if !(blanks && text.is_empty()) {
                    record.push(&text[..end.unwrap_or(text.len())]);
                }
                rest = end.map(|end| &text[end + 1..]);
            }
        }
        record.check_size()?;
        Ok(self.quotes > 0)
    }

    /// A cell with nothing to undo but the quotes around it, as most are, and what follows it.
    #[inline]
    fn plainly_quoted<'t>(&self, text: &'t str) -> Option<(&'t str, &'t str)> {
        let inside = text.strip_prefix('"').filter(|_| self.quotes == 0)?;
        let end = memchr(b'"', inside.as_bytes())?;
        let after = &inside[end + 1..];
        after
            .bytes()
            .next()
            .is_none_or(|byte| self.delimiter.matches(byte))
            .then_some((&inside[..end], after))
    }

    /// Reads on in a quoted cell. Returns what follows its delimiter, unless the line ends first.
    fn quoted<'t>(&mut self, text: &'t str, record: &mut Record) -> Result<Option<&'t str>> {
        // A cell can end only at a delimiter with an even number of quotes before it.
        let end = text.bytes().position(|byte| {
            self.quotes += usize::from(byte == b'"');
            self.quotes.is_multiple_of(2) && self.delimiter.matches(byte)
        });
        let open = !self.quotes.is_multiple_of(2);
        let written = &text[..end.unwrap_or(text.len())];
        let written = if open { written } else { trim(written) };
        let ended_early = self.feed(written.as_bytes());
        let ended = self.feed(b"\n");
        if open && !ended_early && !ended {
            ensure!(
                self.cell.len() <= limits::CELL,
                "line {} opens a quote that is not closed within the limit of {} MiB for a cell; close it",
                record.line,
                limits::CELL / MIB
            );
            return Ok(None);
        }
        let inner_quotes = memchr_iter(b'"', &self.cell).count();
        if ended_early || !written.ends_with('"') || self.quotes != 2 * inner_quotes + 2 {
            bail!(
                "line {} opens a quote that is not closed at the end of a cell; \
                 close it, and write a quote inside a quoted cell as two",
                record.line
            );
        }
        record.push(str::from_utf8(&self.cell)?);
        self.cell.clear();
        self.quotes = 0;
        Ok(end.map(|end| &text[end + 1..]))
    }

    /// Unquotes more of the cell. Returns whether that ended it.
    fn feed(&mut self, bytes: &[u8]) -> bool {
        // To the reader, no bytes would mean the end of the input.
        if bytes.is_empty() {
            return false;
        }
        let length = self.cell.len();
        self.cell.resize(length + bytes.len() + 1, 0);
        let (result, _, written) = self.reader.read_field(bytes, &mut self.cell[length..]);
        self.cell.truncate(length + written);
        matches!(result, ReadFieldResult::Field { .. })
    }
}
