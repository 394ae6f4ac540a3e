//! What the report vouches for, in plain words. Only what was checked in this run gets a tick.

use maud::{Markup, html};
use rolemin_solver::Objective;

use super::parts::{Tone, finding};
use super::review::{Basis, Review};
use crate::policy::Status;
use crate::summary;
use crate::wording::{count, escaped_lines, number};

/// Whether anybody's access changes.
pub(super) fn access(review: &Review<'_>) -> Markup {
    let (applied, recorded) = (&review.access.changes, &review.policy.changes);
    let (tone, title, mut text) = if review.basis == Basis::Policy {
        let text = "This report was made from the policy alone, so it cannot say that nobody gains or loses \
                    access. Before you approve, ask for one that is made with the access export.";
        (Tone::Open, "Not checked against today’s access", text.into())
    } else if review.verdict.access_is_exact && !applied.is_empty() {
        let text = format!(
            "Compared with the access export, user by user, the policy makes {} from the table of approved \
             changes, and no other change.",
            applied.in_words()
        );
        (Tone::Open, "People gain or lose access, as approved", text)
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
    if applied.is_empty() && !recorded.is_empty() {
        let state = match review.basis {
            Basis::Input if review.verdict.faults.is_empty() => "the export shows that they have been made",
            _ => "its own record is no approval",
        };
        text += &format!(" The policy records changes to access, {}: {state}.", recorded.in_words());
    }
    finding("access", tone, title, &text)
}

/// The rules, if there are any, and how many people hold a whole conflict.
pub(super) fn rules(review: &Review<'_>, violators: usize) -> Markup {
    let (rules, is_valid) = (&review.policy.rules, review.verdict.faults.is_empty());
    html! {
        @if !rules.is_empty() {
            @let (tone, title) =
                if is_valid { (Tone::Checked, "The roles obey the rules") } else { (Tone::Open, "The policy records rules") };
            (finding("rules", tone, title, &format!("They ask for {}.", rules.in_words())))
        }
        @if violators > 0 {
            @let text = summary::holders_of_conflicts(violators) + " They are listed below.";
            (finding("violators", Tone::Open, "Duties are not separated for everybody", &text))
        } @else if !rules.conflicts.is_empty() && is_valid {
            (finding("violators", Tone::Checked, "Duties are separated", &summary::holders_of_conflicts(0)))
        }
    }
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
    let is_vouched = review.basis == Basis::Search || review.verdict.checked_bound() >= Some(bound);
    let (evidence, premise) = (evidence(review), summary::premise(policy));
    let minimum = if premise.is_empty() { "minimum" } else { "minimum with the given roles" };
    if policy.objective == Objective::Size {
        let (tone, title) = match (policy.status, review.basis) {
            (Status::Optimal, Basis::Search) => (Tone::Checked, "Proven to be the least work to maintain"),
            (Status::Optimal, _) => (Tone::Open, "Reported as the least work to maintain"),
            (Status::Feasible, _) => (Tone::Open, "Made for little maintenance, not for the fewest roles"),
        };
        let text = format!("{} {} {evidence}", summary::size(policy), summary::without_direct(policy));
        (tone, title.into(), text)
    } else if !policy.direct_grants.is_empty() {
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
    } else if bound < roles && !policy.rules.is_empty() {
        let (tone, title) = match (policy.rules.lower_bound >= roles, review.basis) {
            (true, Basis::Search) => {
                (Tone::Checked, format!("{} is the proven minimum under the rules", count(roles, "role")))
            }
            (true, _) => {
                (Tone::Open, format!("{} is reported as the minimum under the rules", count(roles, "role")))
            }
            (false, _) => (Tone::Open, "Not proven to be the fewest roles under the rules".into()),
        };
        let ruled = count(policy.rules.lower_bound.max(bound), "role");
        (tone, title, format!("By the search, they take at least {ruled}. {evidence}"))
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
    match review.verdict.checked_bound() {
        None => "There was no time left to recheck the proof.".into(),
        Some(all) if all >= bound => {
            format!("The proof that it takes at least {} was rechecked for this report.", number(bound))
        }
        Some(0) => "The policy holds no proof that could be rechecked.".into(),
        Some(part) => format!(
            "A proof that it takes {} was rechecked; the rest of the {} comes from an exhaustive search, \
             whose proof this report was not given.",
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
