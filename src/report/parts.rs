//! The pieces of markup that the pages have in common.

use maud::{Markup, html};

use crate::wording::number;

/// Whether a finding was checked, is left to the reader, or has failed.
#[derive(Clone, Copy)]
pub(super) enum Tone {
    Checked,
    Open,
    Failed,
}

/// The mark repeats what the colour says, for print and for readers who cannot tell colours apart.
pub(super) fn finding(id: &str, tone: Tone, title: &str, text: &str) -> Markup {
    let (class, mark) = match tone {
        Tone::Checked => ("checked", "M6 10.5l2.8 2.8L14 7.5"),
        Tone::Open => ("open", "M10 5.5v5.5M10 14.4v.1"),
        Tone::Failed => ("failed", "M6.8 6.8l6.4 6.4M13.2 6.8l-6.4 6.4"),
    };
    html! {
        .finding.(class) #(id) {
            svg viewBox="0 0 20 20" aria-hidden="true" { circle cx="10" cy="10" r="10" {} path d=(mark) {} }
            h2 { (title) }
            p { (text) }
        }
    }
}

/// Large numbers, each under its name.
pub(super) fn sizes(sizes: &[(&str, usize)]) -> Markup {
    html! { dl.sizes { @for &(name, size) in sizes { div { dt { (name) } dd { (number(size)) } } } } }
}

/// The canvas on which a script draws the roles, with its controls.
pub(super) fn picture() -> Markup {
    html! {
        .controls {
            label { "Show" select #zoom {} }
            label { "Highlight" select #highlight {} }
        }
        figure {
            .scroll { canvas #matrix role="img" aria-label="Users by permissions, coloured by role" {} }
            #tip hidden {}
            figcaption { ul.legend #key {} p #caption aria-live="polite" {} }
        }
    }
}

/// The table of roles, which a script fills and sorts.
pub(super) fn role_table() -> Markup {
    let columns = [("rank", "No."), ("name", "Role"), ("users", "Members"), ("permissions", "Permissions")];
    html! {
        (listing("Search roles, members and permissions", html! {
            @for (key, title) in columns {
                th.(key) scope="col" { button type="button" data-sort=(key) { (title) } }
            }
        }))
    }
}

/// A search field above a table that a script fills.
pub(super) fn listing(search: &str, headings: Markup) -> Markup {
    html! {
        .controls { label.wide { (search) input type="search" autocomplete="off" spellcheck="false"; } }
        p.tally role="status" {}
        table.listing { thead { tr { (headings) } } tbody {} }
        p.paging {}
    }
}

/// A share in percent, with one decimal at most. Only nothing is 0%, and only everything 100%.
pub(super) fn percent(part: usize, whole: usize) -> String {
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
