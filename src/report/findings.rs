//! What the report vouches for, in plain words. Only what was checked in this run gets a tick.

use maud::{Markup, html};

use super::{Basis, Review};
use crate::policy::Status;
use crate::summary;
use crate::wording::{count, escaped_lines, number};

#[derive(Clone, Copy)]
enum Tone {
    Checked,
    Open,
    Failed,
}

/// The mark repeats what the colour says, for print and for readers who cannot tell colours apart.
fn finding(id: &str, tone: Tone, title: &str, text: &str) -> Markup {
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

/// Whether anybody's access changes.
pub(super) fn access(review: &Review<'_>) -> Markup {
    let (tone, title, text) = if review.basis == Basis::Policy {
        let text = "This report was made from the policy alone, so it cannot say that nobody gains or loses \
                    access. Before you approve, ask for one that is made with the access export.";
        (Tone::Open, "Not checked against today’s access", text.into())
    } else if review.verdict.access_is_exact {
        let assignments = count(review.access.matrix.assignment_count(), "assignment");
        let text = format!(
            "Compared with the access export, user by user, the policy gives its {assignments} and \
             nothing else."
        );
        (Tone::Checked, "Nobody gains or loses access", text)
    } else {
        let text = "The policy was compared with the access export, and they differ. The rest of this page \
                    shows the policy, not today’s access.";
        (Tone::Failed, "Somebody would gain or lose access", text.into())
    };
    finding("access", tone, title, &text)
}

/// Whether fewer roles would do.
pub(super) fn minimality(review: &Review<'_>) -> Markup {
    let (tone, title, text) = claim(review);
    finding("minimality", tone, &title, &text)
}

fn claim(review: &Review<'_>) -> (Tone, String, String) {
    let policy = review.policy;
    let (roles, bound) = (policy.roles.len(), policy.lower_bound);
    if !review.verdict.faults.is_empty() {
        let text = "A policy with faults proves nothing about the number of roles that are needed.";
        return (Tone::Open, "The number of roles is not proven".into(), text.into());
    }
    let is_vouched = review.basis == Basis::Search || review.verdict.certified == Some(bound);
    let (evidence, premise) = (evidence(review), summary::premise(policy));
    let minimum = if premise.is_empty() { "minimum" } else { "minimum with the given roles" };
    if !policy.direct_grants.is_empty() {
        let (tone, title) = match (policy.status, review.basis) {
            (Status::Optimal, Basis::Search) => {
                (Tone::Checked, "Proven best within the limits that were set")
            }
            (Status::Optimal, _) => (Tone::Open, "Reported as best within the limits that were set"),
            (Status::Feasible, _) => (Tone::Open, "Not proven to be the best trade-off"),
        };
        let bound = summary::without_direct(policy);
        let text = format!("This policy leaves some access outside its roles. {bound} {evidence}");
        (tone, title.into(), text)
    } else if bound < roles {
        let text = format!(
            "The {minimum} is between {} and {}, so at most {} could be saved. {evidence}",
            number(bound),
            number(roles),
            count(roles - bound, "role")
        );
        (Tone::Open, "Not proven to be the fewest roles".into(), text)
    } else if is_vouched {
        let text = format!("No smaller set of roles{premise} can give the same access. {evidence}");
        (Tone::Checked, format!("{} is the proven {minimum}", count(roles, "role")), text)
    } else {
        let text = format!(
            "The policy says that no smaller set of roles{premise} gives the same access. {evidence}"
        );
        (Tone::Open, format!("{} is reported as the {minimum}", count(roles, "role")), text)
    }
}

/// How much of the lower bound was rechecked.
fn evidence(review: &Review<'_>) -> String {
    let bound = review.policy.lower_bound;
    match review.verdict.certified {
        None => "There was no time left to recheck the proof.".into(),
        Some(all) if all == bound => {
            format!("The proof that it takes at least {} was rechecked for this report.", number(bound))
        }
        Some(0) => "The policy holds no proof that could be rechecked.".into(),
        Some(part) => format!(
            "A proof that it takes {} was rechecked; the rest of the {} comes from an exhaustive search, \
             which leaves nothing to recheck.",
            number(part),
            number(bound)
        ),
    }
}

/// The verifier's own words.
pub(super) fn faults(review: &Review<'_>) -> Markup {
    html! {
        @if !review.verdict.faults.is_empty() {
            ul #faults { @for fault in &review.verdict.faults { li { (escaped_lines(fault)) } } }
        }
    }
}
