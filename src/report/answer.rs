//! The top of the page: the answer in one sentence, the findings, and the links before and after.

use maud::{Markup, html};

use super::findings;
use super::parts::{self, percent};
use super::review::{Basis, Review};
use crate::wording::{count, number};

pub(super) fn opening(review: &Review<'_>, violators: usize) -> Markup {
    html! {
        h1 { (headline(review)) }
        .findings { (findings::access(review)) (findings::minimality(review)) (findings::rules(review, violators)) }
        (findings::faults(review))
        .figures { (sizes(review)) (links(review)) }
    }
}

fn headline(review: &Review<'_>) -> Markup {
    if !review.verdict.access_is_exact {
        return html! { "Do not approve: this policy would change who has access" };
    }
    if !review.verdict.faults.is_empty() {
        return html! { "This policy has faults to mend before it is approved" };
    }
    let roles = count(review.policy.roles.len(), "role");
    let subject = match review.policy.direct_grants.len() {
        0 if review.policy.roles.len() == 1 => format!("{roles} gives"),
        0 => format!("{roles} give"),
        direct => format!("{roles} and {} give", count(direct, "direct grant")),
    };
    let (applied, recorded) = (&review.access.changes, &review.policy.changes);
    let object = match review.basis {
        Basis::Policy if recorded.is_empty() => "their access".into(),
        Basis::Policy => format!("their access, changed by {}", recorded.in_words()),
        _ if applied.is_empty() => "exactly the access they have today".into(),
        _ => format!("today’s access, changed by {}", applied.in_words()),
    };
    html! { (subject) " " span { (count(user_count(review), "user")) } " " (object) }
}

fn user_count(review: &Review<'_>) -> usize {
    let matrix = &review.access.matrix;
    matrix.users().filter(|&user| !matrix.permissions_of(user).is_empty()).count()
}

fn sizes(review: &Review<'_>) -> Markup {
    let (policy, matrix) = (review.policy, &review.access.matrix);
    let permissions = matrix.permissions().filter(|&permission| !matrix.users_of(permission).is_empty());
    parts::sizes(&[
        ("Roles", policy.roles.len()),
        ("Direct grants", policy.direct_grants.len()),
        ("Users", user_count(review)),
        ("Permissions", permissions.count()),
    ])
}

/// Two bars to one scale.
fn links(review: &Review<'_>) -> Markup {
    let policy = review.policy;
    let before = review.access.matrix.assignment_count();
    let parts = [
        ("members", "user–role", policy.roles.iter().map(|role| role.users.len()).sum()),
        ("juniors", "role–role", policy.junior_links()),
        ("grants", "role–permission", policy.roles.iter().map(|role| role.permissions.len()).sum()),
        ("direct", "direct", policy.direct_grants.len()),
    ];
    let parts: Vec<_> = parts.into_iter().filter(|part| part.2 > 0).collect();
    let after: usize = parts.iter().map(|part| part.2).sum();
    let width =
        |links: usize| format!("width:{:.2}%", 100.0 * links as f64 / before.max(after).max(1) as f64);
    let change = match after.abs_diff(before) {
        0 => "as many as before".into(),
        difference => {
            format!("{} {}", percent(difference, before), if after < before { "fewer" } else { "more" })
        }
    };
    html! {
        #links {
            p.label { "Links to maintain: " b { (change) } }
            .bars {
                span { "Before" } .bar { i.before style=(width(before)) {} } b { (number(before)) }
                span { "After" }
                .bar { @for &(class, _, links) in &parts { i class=(class) style=(width(links)) {} } }
                b { (number(after)) }
            }
            ul.legend {
                li { i.swatch.before {} (count(before, "assignment")) }
                @for &(class, name, links) in &parts { li { i.swatch.(class) {} (number(links)) " " (name) } }
            }
        }
    }
}
