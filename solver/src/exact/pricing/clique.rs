//! An overweight biclique among a few weighted assignments, found as a clique of compatible ones.
//!
//! All arithmetic is in integers, since certificates rest on this search.

use std::cmp::Reverse;

use smallvec::SmallVec;

use super::graph::{Graph, WORDS_PER_STEP};
use crate::base::bits::{self, ShortRow, Word, vectorised};
use crate::model::CAPACITY;
use crate::run::Budget;

/// Steps spent on a heavier clique once one is known to pass the limit. Any such clique will do.
const PATIENCE: u64 = 20_000;

/// A clique of some candidates that outweighs the capacity, if there is one and the budget lasts.
pub(super) fn overweight(
    graph: &Graph,
    candidates: ShortRow,
    unpaid: &mut Vec<u64>,
    budget: &mut Budget,
) -> Option<Vec<usize>> {
    unpaid.resize(unpaid.len().max(graph.vertices.len()), 0);
    let (done, groups) = (ShortRow::from_elem(0, candidates.len()), (0..graph.group_weights.len()).collect());
    let mut search = CliqueSearch {
        graph,
        budget,
        path: Vec::new(),
        best: None,
        limit: CAPACITY,
        give_up_at: u64::MAX,
        unpaid,
    };
    search.extend(Node { candidates, done, groups, weight: 0 });
    search.best
}

/// The cliques that extend the path.
struct Node {
    /// Both are adjacent to all on the path. No clique with a `done` vertex passes the limit.
    candidates: ShortRow,
    done: ShortRow,
    /// The groups that the path has yet to touch, and what it weighs.
    groups: Vec<usize>,
    weight: u64,
}

struct CliqueSearch<'a, 'b> {
    graph: &'a Graph,
    budget: &'a mut Budget<'b>,
    path: Vec<usize>,
    best: Option<Vec<usize>>,
    /// The weight to beat.
    limit: u64,
    give_up_at: u64,
    /// The part of each vertex's weight that no independent set has paid for yet.
    unpaid: &'a mut [u64],
}

impl CliqueSearch<'_, '_> {
    fn extend(&mut self, mut node: Node) {
        let (graph, depth) = (self.graph, self.path.len());
        let branches = vectorised(
            #[inline(always)]
            || {
                loop {
                    if self.heaviest_possible(&node) <= self.limit {
                        return Vec::new();
                    } else if !self.take_universal(&mut node) {
                        break;
                    }
                }
                if node.weight > self.limit {
                    self.give_up_at = self.give_up_at.min(self.budget.spent() + PATIENCE);
                    (self.best, self.limit) = (Some(self.path.clone()), node.weight);
                }
                self.branches(&node)
            },
        );
        for vertex in branches {
            if self.budget.spent() > self.give_up_at || !self.budget.remains() {
                break;
            }
            // The vertex stays a candidate of its child, which takes it as one that is adjacent to all others.
            let mut candidates = node.candidates.clone();
            bits::intersect(&mut candidates, &graph.adjacent[vertex]);
            bits::insert(&mut candidates, vertex);
            self.extend(Node { candidates, done: node.done.clone(), groups: node.groups.clone(), ..node });
            bits::remove(&mut node.candidates, vertex);
            bits::insert(&mut node.done, vertex);
        }
        self.path.truncate(depth);
    }

    /// The steps of a look at so many rows of the graph.
    #[inline(always)]
    fn pay_for(&mut self, rows: usize) {
        self.budget.spend(rows * (3 + self.graph.adjacent.width() / WORDS_PER_STEP));
    }

    /// The weight of the path with all candidates.
    #[inline(always)]
    fn heaviest_possible(&mut self, node: &Node) -> u64 {
        let (graph, mut weight) = (self.graph, node.weight);
        bits::ones(&node.candidates).for_each(|vertex| weight += graph.weights[vertex]);
        for &group in &node.groups {
            weight += if bits::meets(&graph.members[group], &node.candidates) {
                graph.group_weights[group]
            } else {
                0
            };
        }
        self.budget.spend(50 + bits::count(&node.candidates));
        self.pay_for(node.groups.len());
        weight
    }

    /// Takes the candidates that are adjacent to all others, since every maximal clique has them. Drops those that could
    /// then add no weight, and returns whether there were any.
    #[inline(always)]
    fn take_universal(&mut self, node: &mut Node) -> bool {
        let (graph, count, depth) = (self.graph, bits::count(&node.candidates), self.path.len());
        self.pay_for(count + 2 * node.groups.len());
        let mut taken = ShortRow::from_elem(0, node.candidates.len());
        for vertex in bits::ones(&node.candidates) {
            if bits::count_common(&node.candidates, &graph.adjacent[vertex]) + 1 == count {
                self.path.push(vertex);
                bits::insert(&mut taken, vertex);
                bits::intersect(&mut node.done, &graph.adjacent[vertex]);
                node.weight += graph.weights[vertex];
            }
        }
        bits::subtract(&mut node.candidates, &taken);
        let mut useful = graph.weighted.clone();
        for group in std::mem::take(&mut node.groups) {
            if bits::meets(&graph.members[group], &taken) {
                node.weight += graph.group_weights[group];
            } else if bits::meets(&graph.members[group], &node.candidates) {
                bits::unite(&mut useful, &graph.members[group]);
                node.groups.push(group);
            }
        }
        bits::intersect(&mut node.candidates, &useful);
        bits::count(&node.candidates) + self.path.len() - depth < count
    }

    /// Candidates of which one is in any maximal clique that passes the limit: those that a colouring leaves, or else
    /// those that are not adjacent to some pivot. Those with few neighbours come first, so that the others lose them.
    #[inline(always)]
    fn branches(&mut self, node: &Node) -> Vec<usize> {
        let Node { candidates, done, .. } = node;
        let (adjacent, mut branches) = (&self.graph.adjacent, self.uncoloured(node));
        let (count, left) = (bits::count(candidates), bits::count(&branches));
        if left > 1 {
            self.pay_for(count + bits::count(done));
            let mut best = (0, 0);
            for vertex in bits::ones(candidates).chain(bits::ones(done)) {
                best = best.max((bits::count_common(candidates, &adjacent[vertex]), vertex));
            }
            if count - best.0 < left {
                branches.copy_from_slice(candidates);
                bits::subtract(&mut branches, &adjacent[best.1]);
            }
        }
        let mut branches = Vec::from_iter(bits::ones(&branches));
        branches.sort_by_cached_key(|&vertex| {
            (bits::count_common(candidates, &adjacent[vertex]), Reverse(vertex))
        });
        branches
    }

    /// Candidates without which no clique passes the limit.
    ///
    /// A clique touches at most one of some groups and vertices that are not adjacent. So each such class pays for all its
    /// members at once, as much as the lightest has left to pay.
    #[inline(always)]
    fn uncoloured(&mut self, node: &Node) -> ShortRow {
        let (graph, mut room) = (self.graph, self.limit - node.weight);
        let mut groups: Vec<_> = node
            .groups
            .iter()
            .map(
                #[inline(always)]
                |&group| OwingGroup::new(graph, group, &node.candidates),
            )
            .collect();
        self.pay_for(groups.iter().map(|group| 2 + bits::count(&group.members)).sum());
        let mut owing = node.candidates.clone();
        bits::intersect(&mut owing, &graph.weighted);
        bits::ones(&owing).for_each(|vertex| self.unpaid[vertex] = graph.weights[vertex]);
        let (mut free, mut class) = (owing.clone(), SmallVec::<[usize; 16]>::new());
        while room > 0 && !(groups.is_empty() && bits::is_empty(&owing)) {
            let mut share = room;
            free.copy_from_slice(&node.candidates);
            for group in &mut groups {
                group.is_in_class = bits::is_subset(&group.members, &free);
                if group.is_in_class {
                    bits::subtract(&mut free, &group.reach);
                    share = share.min(group.unpaid);
                }
            }
            bits::intersect(&mut free, &owing);
            bits::pick_greedily(
                &mut free,
                |free, adjacent| free & !adjacent,
                #[inline(always)]
                |vertex| {
                    share = share.min(self.unpaid[vertex]);
                    class.push(vertex);
                    &graph.adjacent[vertex]
                },
            );
            self.budget.spend(8 * class.len());
            self.pay_for(groups.len() + class.len());
            room -= share;
            groups.retain_mut(|group| {
                group.unpaid -= if group.is_in_class { share } else { 0 };
                group.unpaid > 0
            });
            for vertex in class.drain(..) {
                self.unpaid[vertex] -= share;
                if self.unpaid[vertex] == 0 {
                    bits::remove(&mut owing, vertex);
                }
            }
        }
        groups.iter().for_each(|group| bits::unite(&mut owing, &group.members));
        owing
    }
}

/// A group in a colouring.
struct OwingGroup {
    /// Its candidates, and those with all their neighbours.
    members: ShortRow,
    reach: ShortRow,
    unpaid: u64,
    is_in_class: bool,
}

impl OwingGroup {
    #[inline(always)]
    fn new(graph: &Graph, group: usize, candidates: &[Word]) -> Self {
        let mut members = ShortRow::from_slice(&graph.members[group]);
        bits::intersect(&mut members, candidates);
        let mut reach = members.clone();
        for vertex in bits::ones(&members) {
            bits::unite(&mut reach, &graph.adjacent[vertex]);
        }
        Self { members, reach, unpaid: graph.group_weights[group], is_in_class: false }
    }
}
