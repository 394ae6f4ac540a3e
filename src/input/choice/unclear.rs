//! The refusal for a table whose columns nothing names, with the readings that its data suggests.

use anyhow::Result;

use super::excerpt::Excerpt;
use super::headers::{JUDGED_COLUMNS, PairColumns};
use super::layouts::{self, line_by_line};
use super::outline;
use super::profile::Profile;
use super::ranking::Ranking;
use super::view::TableView;
use crate::input::options::{Candidate, Delimiter, Doubt};
use crate::input::records::Record;
use crate::input::table::Certainty;
use crate::wording::{quoted, quoted_list};

/// The most columns that the refusal describes.
const SHOWN_COLUMNS: usize = 40;

/// Where among the candidates the one goes that takes the header for data: last of those that are offered.
const PLACE_OF_HEADLESS: usize = 3;

/// The doubt about a table, which a delimiter cut unless it is a worksheet's.
pub(crate) fn unclear(view: TableView<'_>, delimiter: Option<Delimiter>, excerpt: &Excerpt) -> Result<Doubt> {
    let rows: Vec<_> = excerpt.rows().collect();
    let mut candidates = Vec::new();
    let is_ragged = rows.iter().any(|row| row.len() != rows[0].len());
    let by_line =
        delimiter.map_or(Vec::new(), |delimiter| line_by_line(view.options, delimiter, view.top.body));
    let may_be_lines = view.top.certainty != Certainty::Sure || !view.columns.has_header();
    if is_ragged && may_be_lines {
        candidates.extend(by_line.iter().cloned());
    }
    let layouts = layouts::candidates(view, &rows);
    candidates.splice(0..0, layouts.iter().filter(|_| view.columns.has_header()).cloned());
    candidates.extend(layouts);
    let has_other_layouts = !candidates.is_empty();
    candidates.extend(pairs(view, &rows)?);

    let last_resort = if view.top.certainty == Certainty::Sure {
        by_line.into_iter().next().filter(|_| may_be_lines)
    } else {
        let gist = format!("line {} is data", view.top.first_line());
        Some(Candidate::new(view.options.with(|options| options.no_header = true), gist))
    };
    let place = if has_other_layouts || view.columns.used.len() == 2 || !view.columns.has_header() {
        PLACE_OF_HEADLESS
    } else {
        usize::MAX
    };
    let place = place.min(candidates.len());
    candidates.splice(place..place, last_resort);
    Ok(Doubt::new(reason(view)).offer_all(candidates))
}

/// The likeliest pairs of columns.
fn pairs(view: TableView<'_>, rows: &[&Record]) -> Result<Vec<Candidate>> {
    let given = PairColumns::given(view)?;
    let mut columns: Vec<_> = view.columns.used.iter().copied().take(JUDGED_COLUMNS).collect();
    let filled = outline::filled_in(rows, &columns);
    let rows: Vec<_> = filled.iter().collect();
    let profile = Profile::new(&rows, columns.iter().chain(&given.user).chain(&given.permission).copied());
    if columns.iter().filter(|&&column| !view.filter.uses(column)).count() > 1 {
        columns.retain(|&column| !view.filter.uses(column) || view.options.expects_pairs());
    }
    let filled_down = |candidate: Candidate| {
        let view = TableView { options: &candidate.options, ..view };
        let doubt = outline::doubt(view, &PairColumns::given(view)?);
        Ok(doubt.and_then(|doubt| doubt.candidates.into_iter().next()).unwrap_or(candidate))
    };
    Ranking::new(view, &profile, &columns).candidates(&given).into_iter().map(filled_down).collect()
}

fn reason(view: TableView<'_>) -> String {
    let TableView { columns, top, .. } = view;
    let mut reason = String::new();
    if top.certainty == Certainty::Doubtful {
        let (line, cells) = (top.first_line(), quoted_list(columns.header.filled()));
        reason += &format!("line {line} ({cells}) may be a header or data, and ");
    }
    reason += "it is not clear which columns hold the users and the permissions; \
               --user and --permission take their names or positions:";
    for &column in columns.used.iter().take(SHOWN_COLUMNS) {
        let name = Some(columns.header.cell(column)).filter(|name| !name.is_empty()).map(quoted);
        let example = top.body.iter().map(|row| row.cell(column)).find(|cell| !cell.is_empty());
        let example = example.map_or("empty".to_owned(), |cell| format!("such as {}", quoted(cell)));
        reason += &format!("\n  {:>2}  {}, {example}", column + 1, name.as_deref().unwrap_or("no header"));
    }
    if columns.used.len() > SHOWN_COLUMNS {
        reason += &format!("\n      and {} more", columns.used.len() - SHOWN_COLUMNS);
    }
    reason
}
