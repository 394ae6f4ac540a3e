//! MatrixMarket matrices and KONECT networks. Rows are users and columns permissions, named by their numbers.

use anyhow::{Context, Result, bail, ensure};

use crate::input::assignments::Collector;
use crate::input::names::trim;
use crate::input::report::Report;
use crate::input::text::Lines;
use crate::wording::quoted;

/// What the first line declares.
struct Banner {
    /// KONECT has no line of sizes.
    has_sizes: bool,
    /// Whether every entry is listed, column by column, rather than some with their places.
    is_array: bool,
    is_symmetric: bool,
}

/// Whether the first line of a text is a banner, or a comment of the kind that only these formats have.
pub(crate) fn recognises(line: &str) -> bool {
    let is_comment = line.starts_with("% ") && !line.contains([',', ';', '\t']);
    is_comment
        || matches!(
            banner_words(line).first().map(String::as_str),
            Some("matrixmarket" | "bip" | "sym" | "asym")
        )
}

fn banner_words(line: &str) -> Vec<String> {
    let words = line.strip_prefix('%').unwrap_or_default().trim_start_matches('%');
    words.split_whitespace().map(str::to_lowercase).collect()
}

impl Banner {
    fn parse(line: &str) -> Result<Self> {
        let words = banner_words(line);
        match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            [kind @ ("bip" | "sym" | "asym"), ..] => {
                Ok(Self { has_sizes: false, is_array: false, is_symmetric: kind == "sym" })
            }
            [
                "matrixmarket",
                "matrix",
                storage @ ("coordinate" | "array"),
                "pattern" | "integer" | "unsigned-integer" | "real",
                symmetry @ ("general" | "symmetric"),
            ] => Ok(Self {
                has_sizes: true,
                is_array: storage == "array",
                is_symmetric: symmetry == "symmetric",
            }),
            _ => bail!(
                "it starts with {}, but only a general or symmetric matrix of real numbers is read, under a banner \
                 such as \"%%MatrixMarket matrix coordinate pattern general\" or \"% bip unweighted\"",
                quoted(line)
            ),
        }
    }
}

/// The rows, columns and entries that a file declares.
#[derive(Clone, Copy)]
struct Sizes {
    rows: u64,
    columns: u64,
    entries: u64,
}

impl Sizes {
    fn parse(line: &str, banner: &Banner) -> Option<Self> {
        let numbers: Vec<u64> =
            line.split_whitespace().map(|word| word.parse().ok()).collect::<Option<_>>()?;
        let (rows, columns, entries) = match (&numbers[..], banner.is_array, banner.is_symmetric) {
            (&[rows, columns, entries], false, _) => (rows, columns, entries),
            (&[rows, columns], true, false) => (rows, columns, rows.checked_mul(columns)?),
            (&[rows, columns], true, true) => (rows, columns, rows.checked_mul(rows.checked_add(1)?)? / 2),
            _ => return None,
        };
        Some(Self { rows, columns, entries })
    }
}

pub(crate) fn read(lines: &mut Lines, collector: &mut Collector, report: &mut Report) -> Result<()> {
    let banner = Banner::parse(trim(lines.next()?.context("it is empty")?.1))?;
    let (mut sizes, mut entries, mut first_weight) = (None, 0, None);
    // The place of an array's next entry.
    let mut next = (1, 1);
    while let Some((number, line)) = lines.next()? {
        let line = trim(line);
        if line.is_empty() || line.starts_with('%') {
            continue;
        }
        if banner.has_sizes && sizes.is_none() {
            let complaint =
                || format!("line {number} should give the sizes of the matrix, but is {}", quoted(line));
            sizes = Some(Sizes::parse(line, &banner).with_context(complaint)?);
            continue;
        }
        let complaint = || format!("line {number} should be an entry of the matrix, but is {}", quoted(line));
        let (row, column, value) = entry(line, banner.is_array.then_some(next)).with_context(complaint)?;
        if let Some(sizes) = sizes {
            let is_inside = (1..=sizes.rows).contains(&row) && (1..=sizes.columns).contains(&column);
            ensure!(
                is_inside && entries < sizes.entries,
                "line {number} has an entry past the sizes at the top; check those"
            );
            let top = if banner.is_symmetric { column + 1 } else { 1 };
            next = if row < sizes.rows { (row + 1, column) } else { (top, column + 1) };
        }
        entries += 1;
        ensure!(
            value >= 0.0,
            "line {number} has the value {value}, which neither grants nor withholds; write 1 or 0"
        );
        if value > 0.0 {
            first_weight = first_weight.or((value != 1.0).then_some(number));
            let (row, column) = (row.to_string(), column.to_string());
            collector.add_all(&row, [column.as_str()])?;
            collector.add_all(&column, (banner.is_symmetric && row != column).then_some(row.as_str()))?;
        }
    }
    if let Some(Sizes { entries: declared, .. }) = sizes {
        ensure!(
            entries == declared,
            "it ends after {entries} of its {declared} entries, so it may be truncated"
        );
    }
    report.warnings.extend(
        first_weight
            .map(|line| format!("line {line} has a value other than 0 and 1; all above 0 grant access")),
    );
    Ok(())
}

/// The row, column and value of an entry, whose place may be known. What follows, such as a time, is ignored.
fn entry(line: &str, place: Option<(u64, u64)>) -> Option<(u64, u64, f64)> {
    let mut words = line.split_ascii_whitespace();
    let (row, column) = match place {
        Some(place) => place,
        None => (words.next()?.parse().ok()?, words.next()?.parse().ok()?),
    };
    let value = words.next().map_or(Some(1.0), |word| word.parse().ok())?;
    (place.is_none() || words.next().is_none()).then_some((row, column, value))
}
