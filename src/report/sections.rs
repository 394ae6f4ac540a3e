//! Everything below the answer: the text of each section, and the controls that the scripts bring to life.

use maud::{Markup, html};

use super::{curve, percent};
use crate::policy::{Coverage, Policy};
use crate::wording::{count, escaped};

const TERMS: [(&str, &str); 4] = [
    ("Assignment", "One user holding one permission."),
    ("Role", "A set of permissions that each of its members receives in full."),
    ("Direct grant", "A permission that is given to one user, outside any role."),
    ("Link", "One entry that somebody must maintain: an assignment, a membership, or a role’s permission."),
];

pub(super) fn all(policy: &Policy<'_>, coverage: &Coverage) -> Markup {
    let sections = [
        ("picture", "Access at a glance", picture(policy)),
        ("coverage", "Coverage", coverage_curve(coverage)),
        ("roles", "Roles", roles(policy)),
        ("lookup", "Look-up", lookup()),
        ("direct", "Direct grants", direct_grants(policy, coverage)),
    ];
    html! {
        nav aria-label="Sections" { @for (id, title, _) in &sections { a href={ "#" (id) } { (title) } } }
        main {
            noscript { p { "The picture and the tables need JavaScript. Open this file in a browser." } }
            @for (id, title, body) in &sections { section #(id) { h2 { (title) } (body) } }
        }
        footer {
            dl { @for (term, meaning) in TERMS { div { dt { (term) } dd { (meaning) } } } }
            p {
                "Made by rolemin " (env!("CARGO_PKG_VERSION")) ". This file lists who holds what: "
                "share it with the same care as the access export."
            }
        }
    }
}

fn picture(policy: &Policy<'_>) -> Markup {
    html! {
        p.lead {
            "Each column is a user and each row a permission, ordered so that roles show as blocks. "
            "An assignment has the colour of the first role that gives it."
            @if !policy.direct_grants.is_empty() { " Direct grants are black." }
        }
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

fn coverage_curve(coverage: &Coverage) -> Markup {
    html! {
        p.lead {
            "The share of all assignments that the first roles give, when each next role is the one that adds "
            "the most. Roles in a long flat tail add little, and are the first to question."
        }
        (curve::figure(coverage))
    }
}

fn roles(policy: &Policy<'_>) -> Markup {
    let columns = [("rank", "No."), ("name", "Role"), ("users", "Members"), ("permissions", "Permissions")];
    html! {
        p.lead {
            "Every member of a role receives all of its permissions. A user can be in several roles."
            @if policy.given_roles() > 0 {
                " A given role was asked for rather than mined: it exists already, or holds what everybody has."
            }
            @if policy.roles.iter().any(|role| role.fit.is_some()) {
                " Under a role’s name is what best described its members when it was mined."
            }
            @for (kind, columns) in policy.key_columns.by_kind() {
                " A " (kind) " is written as " bdi { (escaped(&columns.join("|"))) } "."
            }
        }
        (listing("Search roles, members and permissions", html! {
            @for (key, title) in columns {
                th.(key) scope="col" { button type="button" data-sort=(key) { (title) } }
            }
        }))
    }
}

fn lookup() -> Markup {
    html! {
        p.lead { "Through which role does a user hold a permission? Fill in one name, or both." }
        .controls {
            @for (id, title) in [("user", "User"), ("permission", "Permission")] {
                label {
                    (title)
                    input #(id) type="search" list={ (id) "-names" } autocomplete="off" spellcheck="false";
                }
                datalist id={ (id) "-names" } {}
            }
        }
        p #reply role="status" {}
        #holdings {
            table.listing { thead { tr { th scope="col" {} th scope="col" { "Through" } } } tbody {} }
            p.paging {}
        }
    }
}

fn direct_grants(policy: &Policy<'_>, coverage: &Coverage) -> Markup {
    let direct = policy.direct_grants.len();
    html! {
        @if direct == 0 {
            p.lead { "None. Every permission is held through a role." }
        } @else {
            p.lead {
                "The policy has " (count(direct, "direct grant")) ", " (percent(direct, coverage.total))
                " of all assignments. Each must be given by itself, or the user loses that access. "
                "Check that each is still needed."
            }
            (listing("Search users and permissions", html! {
                th scope="col" { "User" } th scope="col" { "Permissions" }
            }))
        }
    }
}

/// A search field above a table that a script fills.
fn listing(search: &str, headings: Markup) -> Markup {
    html! {
        .controls { label.wide { (search) input type="search" autocomplete="off" spellcheck="false"; } }
        p.tally role="status" {}
        table.listing { thead { tr { (headings) } } tbody {} }
        p.paging {}
    }
}
