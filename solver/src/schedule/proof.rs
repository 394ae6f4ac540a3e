//! Puts together the proof of an outcome's bound, from the best that each component has.

use super::job::Outcome;
use super::parts::Findings;
use crate::model::{Assignment, CAPACITY, Problem, roles_to_carry};
use crate::reduce::groups_of;
use crate::run::{Control, Proof, ProofPart, Reason};
use crate::search::roles_by_counting;

pub(super) fn assemble(whole: &Problem, findings: &Findings, outcome: &Outcome) -> Proof {
    let mut parts = if outcome.counted.bound > outcome.weights.bound {
        counted(whole, outcome.counted.assignments.clone())
    } else {
        weighted(whole, outcome.weights.entries.clone())
    };
    let bound = |parts: &[ProofPart]| parts.iter().map(|part| part.bound).sum::<usize>();
    if bound(&parts) < outcome.lower_bound {
        parts = std::cmp::max_by_key(parts, by_components(whole, findings), |parts| bound(parts));
    }
    Proof(parts.iter().map(|part| part.renamed(|at| whole.pair(at))).collect())
}

fn by_components(whole: &Problem, findings: &Findings) -> Vec<ProofPart> {
    let (mut parts, mut entries, mut next) = (Vec::new(), Vec::new(), 0);
    for (outdone, part) in &findings.beyond_weights {
        entries.extend(&findings.weights.entries[next..outdone.start]);
        next = outdone.end;
        match part.reason {
            Reason::Counting => parts.extend(counted(whole, part.assignments.clone())),
            _ => parts.push(part.clone()),
        }
    }
    entries.extend(&findings.weights.entries[next..]);
    parts.extend(weighted(whole, entries));
    parts
}

/// A part for each group.
fn weighted(whole: &Problem, mut entries: Vec<(Assignment, u64)>) -> Vec<ProofPart> {
    entries.sort_unstable();
    // An assignment of full weight has no weighted neighbour, and needs a role whatever it weighs.
    let (alone, shared): (Vec<_>, Vec<_>) = entries.iter().partition(|entry| entry.1 == CAPACITY);
    let alone =
        alone.iter().map(|&(at, _)| ProofPart { assignments: vec![at], bound: 1, reason: Reason::Counting });
    let part = |assignments: Vec<Assignment>| {
        let weight = |at: &Assignment| shared[shared.partition_point(|entry| entry.0 < *at)].1;
        let weights: Vec<_> = assignments.iter().map(weight).collect();
        ProofPart {
            assignments,
            bound: roles_to_carry(weights.iter().copied()),
            reason: Reason::Weights(weights),
        }
    };
    alone.chain(groups(whole, shared.iter().map(|entry| entry.0).collect()).into_iter().map(part)).collect()
}

/// A part for each group.
fn counted(whole: &Problem, assignments: Vec<Assignment>) -> Vec<ProofPart> {
    let part = |assignments: Vec<_>| ProofPart {
        bound: roles_by_counting(whole, &assignments),
        assignments,
        reason: Reason::Counting,
    };
    groups(whole, assignments).into_iter().map(part).collect()
}

fn groups(whole: &Problem, assignments: Vec<Assignment>) -> Vec<Vec<Assignment>> {
    let groups = groups_of(whole, assignments, &mut Control::endless().unlimited())
        .expect("nothing stops this search");
    groups.iter().map(<[_]>::to_vec).collect()
}
