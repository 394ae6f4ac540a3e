//! The refusal for a table whose columns nothing names, with the readings that its data suggests.

use anyhow::Result;

use super::excerpt::Excerpt;
use super::headers::{JUDGED_COLUMNS, PairColumns};
use super::layouts;
use super::likeness::LikeColumns;
use super::outline;
use super::profile::Profile;
use super::ragged::line_by_line;
use super::ranking::Ranking;
use super::view::TableView;
use crate::input::options::{Candidate, Delimiter, Doubt};
use crate::input::records::Record;
use crate::input::table::Certainty;
use crate::wording::{quoted, quoted_list};

/// The most columns that the refusal describes.
const SHOWN_COLUMNS: usize = 40;

/// The most candidates before the one that takes a table without a header for lines of words, so that it is offered.
const BEFORE_LINES: usize = 3;

/// From so many like columns on, if they are most of the table, no pair of columns is worth offering.
const MANY_LIKE_COLUMNS: usize = 8;

/// The doubt about a table, which a delimiter cut unless it is a worksheet's.
pub(crate) fn unclear(view: TableView<'_>, delimiter: Option<Delimiter>, excerpt: &Excerpt) -> Result<Doubt> {
    let TableView { options, top, columns, .. } = view;
    let rows: Vec<_> = excerpt.rows().collect();
    let has_sure_header = columns.has_header() && top.certainty == Certainty::Sure;
    let by_line =
        delimiter.filter(|_| !has_sure_header).map_or(Vec::new(), |delimiter| line_by_line(view, delimiter));
    let like = LikeColumns::find(columns, &rows);
    let is_ragged = rows.iter().any(|row| row.len() != rows[0].len());

    let mut candidates = layouts::candidates(view, like.as_ref(), &rows);
    if is_ragged && !layouts::lists_members(view, like.as_ref()) {
        candidates.splice(0..0, by_line.iter().cloned());
    }
    let like_columns = like.map_or(0, |like| like.columns.len());
    if candidates.is_empty() || like_columns < MANY_LIKE_COLUMNS.max(columns.used.len() / 2) {
        candidates.extend(pairs(view, &rows)?);
    }
    let headless = Candidate::new(
        options.with(|options| options.no_header = true),
        format!("line {} is data", top.first_line()),
    );
    if !columns.has_header() {
        let place = BEFORE_LINES.min(candidates.len());
        candidates.splice(place..place, by_line.into_iter().take(1));
    } else if top.certainty == Certainty::Doubtful || (!has_sure_header && columns.used.len() == 2) {
        candidates.push(headless);
    }
    Ok(Doubt::new(reason(view)).offer_all(candidates))
}

/// The likeliest pairs of columns.
fn pairs(view: TableView<'_>, rows: &[&Record]) -> Result<Vec<Candidate>> {
    let given = PairColumns::given(view)?;
    let mut columns: Vec<_> = view.columns.used.iter().copied().take(JUDGED_COLUMNS).collect();
    let filled = outline::filled_in(view, rows, &columns);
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
