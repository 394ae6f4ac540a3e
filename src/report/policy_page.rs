//! The report on a policy: the text of each section, and the controls that the scripts bring to life.

use anyhow::Result;
use maud::{Markup, html};

use super::data::PolicyData;
use super::document::Document;
use super::parts::{self, listing, percent};
use super::review::Review;
use super::{answer, curve};
use crate::policy::{Coverage, Policy};
use crate::wording::{count, escaped};

const SCRIPT: &str = concat!(
    include_str!("page/hierarchy.js"),
    include_str!("page/lookup.js"),
    include_str!("page/review.js")
);
const TERMS: [(&str, &str); 4] = [
    ("Assignment", "One user holding one permission."),
    ("Role", "A set of permissions that each of its members receives in full."),
    ("Direct grant", "A permission that is given to one user, outside any role."),
    ("Link", "One entry that somebody must maintain: an assignment, a membership, or a role’s permission."),
];

/// The whole page.
pub(crate) fn policy_page(review: &Review<'_>) -> Result<String> {
    let (policy, coverage) = (review.policy, Coverage::of(review.policy));
    let mut sections = vec![
        ("picture", "Access at a glance", picture(policy)),
        ("coverage", "Coverage", coverage_curve(&coverage)),
        ("roles", "Roles", roles(policy)),
        ("lookup", "Look-up", lookup()),
        ("direct", "Direct grants", direct_grants(policy, &coverage)),
    ];
    if policy.junior_links() > 0 {
        sections.insert(3, ("hierarchy", "Hierarchy", hierarchy(policy)));
    }
    let violations = policy.violations();
    if !violations.violators.is_empty() {
        sections.insert(0, ("conflicts", "Conflicts", conflicts()));
    }
    if !policy.changes.is_empty() {
        sections.insert(0, ("changes", "Changes to access", changes(policy)));
    }
    let (sources, opening) = (review.sources, answer::opening(review, violations.violators.len()));
    let document = Document {
        kind: "Role review",
        sources,
        opening,
        sections,
        terms: &TERMS,
        style: "",
        script: SCRIPT,
    };
    document.render(&PolicyData::new(policy, &coverage, &violations))
}

fn changes(policy: &Policy<'_>) -> Markup {
    html! {
        p.lead {
            "The policy records " (policy.changes.in_words()) " as approved. The rest of this page shows the "
            "access after them. Loading the roles takes nothing away, so each revocation must also be carried out."
        }
        (listing("Search users and permissions", html! {
            @for title in ["User", "Change", "Permission"] { th scope="col" { (title) } }
        }))
    }
}

fn conflicts() -> Markup {
    html! {
        p.lead {
            "These people hold a whole set of permissions that should not come together, the worst first. The roles "
            "keep everybody’s access, so only a revocation ends a conflict."
        }
        (listing("Search users, conflicts and permissions", html! {
            th scope="col" { "User" } th scope="col" { "Conflicts, and the roles that give them" }
        }))
    }
}

fn hierarchy(policy: &Policy<'_>) -> Markup {
    html! {
        p.lead {
            "A role also gives all that the roles to its right give, along the lines. There are "
            (count(policy.junior_links(), "such link")) ", in " (count(policy.depth(), "level")) ". "
            "Choose a role, here or in the drawing, to see what is above and below it."
        }
        .controls { label { "Show" select #focus {} } }
        figure {
            .scroll { #tree {} }
            figcaption #tree-caption aria-live="polite" {}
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
        (parts::picture())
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
    html! {
        p.lead {
            "Every member of a role receives all of its permissions. A user can be in several roles."
            @if policy.junior_links() > 0 {
                " The table has each role’s own members and permissions. Members also receive what the role inherits."
            }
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
        (parts::role_table())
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
