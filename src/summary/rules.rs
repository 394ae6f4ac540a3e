//! Says which rules a checked policy obeys, and who holds a whole conflict all the same.

use crate::policy::{Policy, Violations, Violator};
use crate::wording::{count, listed, number, quoted};

/// The people, and the conflicts of each, that are spelled out: the worst, against a screenful.
const LISTED_PEOPLE: usize = 10;
const LISTED_CONFLICTS: usize = 3;

/// There are no lines without rules. With `is_whole`, nobody is left out.
pub(crate) fn rules(policy: &Policy<'_>, is_whole: bool) -> Vec<String> {
    if policy.rules.is_empty() {
        return Vec::new();
    }
    let mut lines = vec![format!("It obeys its rules: {}.", policy.rules.in_words())];
    if policy.rules.conflicts.is_empty() {
        return lines;
    }
    let violations = policy.violations();
    let violators = &violations.violators;
    lines.push(holders_of_conflicts(violators.len()));
    let (people, conflicts) =
        if is_whole { (usize::MAX, usize::MAX) } else { (LISTED_PEOPLE, LISTED_CONFLICTS) };
    for violator in violators.iter().take(people) {
        lines.extend(spelled_out(policy, &violations, violator, conflicts));
    }
    if violators.len() > people {
        let more = number(violators.len() - people);
        lines.push(format!("  and {more} more, whom the report and `rolemin verify --all` list."));
    }
    lines
}

/// A sentence on so many people.
pub(crate) fn holders_of_conflicts(people: usize) -> String {
    match people {
        0 => "Nobody holds a whole conflict.".into(),
        1 => "1 user holds a whole conflict today, and still would.".into(),
        people => format!("{} hold a whole conflict today, and still would.", count(people, "user")),
    }
}

fn spelled_out(
    policy: &Policy<'_>,
    violations: &Violations,
    violator: &Violator,
    most: usize,
) -> Vec<String> {
    let source =
        |role: &Option<usize>| role.map_or("a direct grant".into(), |role| quoted(&policy.roles[role].name));
    let mut lines =
        vec![format!("  {}, with a weight of {}:", quoted(policy.user(violator.user)), violator.weight)];
    for &conflict in violator.conflicts.iter().take(most) {
        let name = quoted(&policy.rules.conflicts[conflict].name);
        let sources = listed(violations.through(violator, conflict).iter().map(source));
        lines.push(format!("    {name}, through {sources}"));
    }
    let more = violator.conflicts.len().saturating_sub(most);
    lines.extend((more > 0).then(|| format!("    and {}", count(more, "more conflict"))));
    lines
}
