//! Tables of fixed width, as PowerShell and sqlcmd print them: a rule of dashes shows where the columns are.

use std::ops::Range;

use anyhow::{Result, ensure};
use unicode_width::UnicodeWidthChar;

use super::record::{Record, Records};
use crate::input::text::Lines;

/// Where each run of dashes stands on the screen.
#[derive(Clone)]
pub(crate) struct Ruler(Vec<Range<usize>>);

impl Ruler {
    /// The ruler that a line draws, if it is two or more runs of dashes.
    pub(crate) fn of(line: &str) -> Option<Self> {
        if !line.contains("--") || line.contains(|character| !matches!(character, '-' | ' ')) {
            return None;
        }
        let (mut runs, mut start) = (Vec::new(), 0);
        for run in line.split(' ') {
            runs.extend((!run.is_empty()).then(|| start..start + run.len()));
            start += run.len() + 1;
        }
        (runs.len() > 1).then_some(Self(runs))
    }

    /// Appends the cells of a line. Returns false if a word runs through the gap between two columns.
    ///
    /// Numbers are aligned to the right, and may start before their dashes do. So each cut is made at the
    /// last space in the gap.
    fn cut(&self, line: &str, record: &mut Record) -> bool {
        let (mut characters, mut position, mut start) = (line.char_indices().peekable(), 0, 0);
        for neighbours in self.0.windows(2) {
            let (gap, mut space) = (neighbours[0].end..neighbours[1].start, None);
            while let Some((at, character)) = characters.next_if(|_| position < gap.end) {
                if character == ' ' && gap.contains(&position) {
                    space = Some(at);
                }
                position += character.width().unwrap_or(1);
            }
            let end_of_line = characters.peek().is_none().then_some(line.len());
            let Some(end) = end_of_line.or(space) else { return false };
            record.push(&line[start..end]);
            start = end;
        }
        record.push(&line[start..]);
        true
    }
}

/// The records of a text that a ruler divides.
pub(super) struct Aligned<'l> {
    lines: &'l mut Lines,
    ruler: Ruler,
    /// Before that, a line that ignores the columns is a title.
    is_past_the_rule: bool,
}

impl<'l> Aligned<'l> {
    pub(super) fn new(lines: &'l mut Lines, ruler: Ruler) -> Self {
        Self { lines, ruler, is_past_the_rule: false }
    }
}

impl Records for Aligned<'_> {
    fn read(&mut self, record: &mut Record) -> Result<bool> {
        while let Some((number, line)) = self.lines.next()? {
            record.start(number);
            if is_footer(line) {
                continue;
            }
            if !self.ruler.cut(line, record) {
                ensure!(
                    !self.is_past_the_rule,
                    "line {number} does not keep to the columns that the dashes mark; remove it if it is no row, \
                     or export the table as CSV"
                );
                *record = Record::of(number, [line]);
            }
            self.is_past_the_rule = self.is_past_the_rule || Ruler::of(line).is_some();
            record.check_size()?;
            if record.extent() > 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Whether a line is like `(13 rows affected)` or `13 rows selected.`
fn is_footer(line: &str) -> bool {
    let mut words = line.trim_start_matches('(').split(' ');
    words.next().is_some_and(|count| count.parse::<u64>().is_ok())
        && words.next().is_some_and(|noun| ["row", "rows", "row(s)", "rows)"].contains(&noun))
}
