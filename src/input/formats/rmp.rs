//! The formats that list one user's permissions on a line: RMPlib text and FIMI transactions.

use anyhow::{Result, ensure};

use crate::input::assignments::Collector;
use crate::input::options::{Delimiter, Options};
use crate::input::records::{Delimited, Record, Records};
use crate::input::report::{Report, Skip};
use crate::input::table::vocabulary::{is_familiar_header, names_users};
use crate::input::text::Lines;

/// After this many lines of two words each, half a line at the end is taken for truncation.
const LINES_OF_PAIRS: u64 = 10;

/// Reads lines of a user and that user's permissions. With `unnamed`, a line is all permissions, and
/// its user is named by its number plus that offset.
pub(crate) fn read(
    lines: &mut Lines,
    delimiter: Delimiter,
    unnamed: Option<u64>,
    options: &Options,
    collector: &mut Collector,
    report: &mut Report,
) -> Result<()> {
    let (mut records, mut record) = (Delimited::new(lines, delimiter, true), Record::default());
    let (mut first, mut all_pairs) = (true, true);
    while records.read(&mut record)? {
        if let (1, Some(comment)) = (record.len(), record.cell(0).strip_prefix('#')) {
            if !comment.starts_with([' ', '\t', '#']) && comment.contains(delimiter.as_char()) {
                report.skip(Skip::DoubtfulComment, record.line);
            }
            continue;
        }
        if std::mem::take(&mut first) && !options.no_header && (options.header || is_familiar_header(&record))
        {
            ensure!(
                options.header || options.transpose || names_users(record.cell(0)),
                "line {} is a header that does not start with the users; pass --format table",
                record.line
            );
            report.header_line = Some(record.line);
            continue;
        }
        ensure!(
            !(record.unterminated && all_pairs && record.len() == 1 && record.line > LINES_OF_PAIRS),
            "it ends in the middle of line {}, so it may be truncated; if it is complete, end that line",
            record.line
        );
        all_pairs &= record.len() == 2;
        let mut names = record.filled();
        if let Some(offset) = unnamed {
            collector.add_all(&(offset + record.line).to_string(), names)?;
        } else if let (Some(user), Some(_)) = (names.next(), names.clone().next()) {
            ensure!(
                !record.cell(0).is_empty(),
                "line {} has permissions but no user; if it is only indented, pass --delimiter space",
                record.line
            );
            collector.add_all(user, names)?;
        } else {
            let other_delimiter = record.filled().any(|name| name.contains([' ', '\t', ',', ';']));
            report.skip(if other_delimiter { Skip::Undivided } else { Skip::NoPermission }, record.line);
        }
    }
    Ok(())
}
