//! Puts together the proof of an outcome's bound, from the best that each component has.

use super::job::Outcome;
use super::parts::{Findings, Stronger};
use crate::model::{Assignment, CAPACITY, Counted, Problem, roles_to_carry};
use crate::reduce::{clusters, groups_of};
use crate::run::{Control, Proof, ProofPart, Reason};

const ENDLESS: &str = "nothing stops this search";

pub(super) fn assemble(whole: &Problem, findings: &Findings, outcome: &Outcome) -> Proof {
    let mut parts = if outcome.counted.bound > outcome.weights.bound {
        counted(whole, &outcome.counted)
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
    for (outdone, stronger) in &findings.beyond_weights {
        entries.extend(&findings.weights.entries[next..outdone.start]);
        next = outdone.end;
        match stronger {
            Stronger::Counted(groups) => parts.extend(counted(whole, groups)),
            Stronger::Tree(part) => parts.push(part.clone()),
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
    let shared = shared.iter().map(|entry| entry.0).collect();
    let groups = groups_of(whole, shared, &mut Control::endless().unlimited()).expect(ENDLESS);
    alone.chain(groups.iter().map(<[_]>::to_vec).map(part)).collect()
}

/// A part for each cluster.
fn counted(whole: &Problem, counted: &Counted) -> Vec<ProofPart> {
    let part = |Counted { groups, weights, bound }: Counted| {
        let mut assignments = groups.items().to_vec();
        assignments.sort_unstable();
        assignments.dedup();
        let places = groups.map(|at| assignments.partition_point(|&other| other < at) as u32).into_sets();
        let reason = if groups.len() == 1 { Reason::Counting } else { Reason::Groups(places, weights) };
        ProofPart { assignments, bound, reason }
    };
    clusters(whole, counted, &mut Control::endless().unlimited())
        .expect(ENDLESS)
        .into_iter()
        .map(part)
        .collect()
}
