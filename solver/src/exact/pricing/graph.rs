//! Which of some weighted assignments are compatible, as bit rows.
//!
//! (v, q) is compatible with those whose permission v holds and whose user holds q. So a row is the intersection of one
//! for its user and one for its permission.

use std::cmp::Reverse;

use super::support::Support;
use crate::base::bits::{self, BitTable, ShortRow, vectorised};
use crate::bicliques::{Span, Walker};
use crate::model::{Assignment, Problem};
use crate::run::{Budget, Claim};

/// A step does so many words of a long row.
pub(super) const WORDS_PER_STEP: usize = 4;

pub(super) struct Graph {
    /// By rising rank, each with the weight that it has by itself.
    pub(super) vertices: Vec<Assignment>,
    pub(super) weights: Vec<u64>,
    /// Those for which that is not 0.
    pub(super) weighted: ShortRow,
    /// The vertices of each group that has some, and its weight. The heaviest come first.
    pub(super) members: BitTable,
    pub(super) group_weights: Vec<u64>,
    /// No vertex is adjacent to itself.
    pub(super) adjacent: BitTable,
    _claim: Claim,
}

impl Graph {
    /// About the steps that [`Self::of_all`] takes.
    pub(super) fn steps_for_all(problem: &Problem) -> usize {
        let rows = 2 * problem.allowed().assignment_count() + 4 * problem.len();
        rows * (2 + bits::words_for(problem.len()) / WORDS_PER_STEP)
    }

    /// The graph of all assignments. `None` if it would pass the memory limit.
    pub(super) fn of_all(support: &Support, budget: &mut Budget) -> Option<Self> {
        let (problem, vertices) = (support.problem(), support.order.clone());
        let (allowed, count) = (problem.allowed(), vertices.len());
        let lines = allowed.user_count() + allowed.permission_count();
        let claim =
            budget.control().memory().pricing.try_claim(BitTable::bytes_for(count + 2 * lines, count))?;
        let tables =
            || [allowed.user_count(), allowed.permission_count()].map(|rows| BitTable::new(rows, count));
        let ([mut of_user, mut of_permission], [mut held_by, mut holding]) = (tables(), tables());
        for (vertex, (user, held)) in vertices.iter().map(|&at| problem.pair(at)).enumerate() {
            of_user.insert(user.index(), vertex);
            of_permission.insert(held.index(), vertex);
        }
        vectorised(
            #[inline(always)]
            || {
                for user in allowed.users() {
                    for held in allowed.permissions_of(user) {
                        bits::unite(&mut held_by[user.index()], &of_permission[held.index()]);
                        bits::unite(&mut holding[held.index()], &of_user[user.index()]);
                    }
                }
            },
        );
        budget.spend(Self::steps_for_all(problem));
        let places = vertices.iter().map(|&at| (problem.user(at).index(), problem.permission(at).index()));
        let adjacent = intersections(places, &held_by, &holding);
        claim.shrink(BitTable::bytes_for(2 * lines, count));
        Some(Self::new(support, vertices, adjacent, claim))
    }

    /// As [`Self::of_all`], for a few assignments.
    pub(super) fn of_some(
        support: &Support,
        vertices: Vec<Assignment>,
        walker: &mut Walker,
        budget: &mut Budget,
    ) -> Option<Self> {
        let (problem, mut span) = (support.problem(), Span::default());
        walker.span(&vertices, &mut span);
        let Span { mut users, mut permissions } = span;
        let (lookup, count, lines) = (problem.lookup(), vertices.len(), users.len() + permissions.len());
        let claim = budget.control().memory().pricing.try_claim(BitTable::bytes_for(count + lines, count))?;
        users.sort_unstable();
        permissions.sort_unstable();
        let pairs: Vec<_> = vertices.iter().map(|&at| problem.pair(at)).collect();
        let [mut held_by, mut holding] =
            [users.len(), permissions.len()].map(|rows| BitTable::new(rows, count));
        for (row, &user) in users.iter().enumerate() {
            bits::fill_with(&mut held_by[row], &pairs, |pair| lookup.allows(user, pair.1));
        }
        for (row, &permission) in permissions.iter().enumerate() {
            bits::fill_with(&mut holding[row], &pairs, |pair| lookup.allows(pair.0, permission));
        }
        budget.spend(2 * count * lines);
        let places = pairs.iter().map(|(user, held)| {
            (users.partition_point(|other| other < user), permissions.partition_point(|other| other < held))
        });
        let adjacent = intersections(places, &held_by, &holding);
        Some(Self::new(support, vertices, adjacent, claim))
    }

    fn new(support: &Support, vertices: Vec<Assignment>, adjacent: BitTable, _claim: Claim) -> Self {
        let (weights, weighted, members, group_weights) = Default::default();
        let mut graph = Self { vertices, weights, weighted, members, group_weights, adjacent, _claim };
        graph.take_weights(support);
        graph
    }

    pub(super) fn take_weights(&mut self, support: &Support) {
        self.weights = self.vertices.iter().map(|at| support.weights[at.index()]).collect();
        self.weighted.resize(self.adjacent.width(), 0);
        bits::fill_with(&mut self.weighted, &self.weights, |&weight| weight > 0);
        let mut entries = Vec::new();
        for (vertex, &at) in self.vertices.iter().enumerate() {
            let groups = support.groups_of(at).iter();
            entries.extend(
                groups.map(|&group| ((Reverse(support.group_weights[group as usize]), group), vertex)),
            );
        }
        entries.sort_unstable_by_key(|entry| entry.0);
        let groups = entries.chunk_by(|left, right| left.0 == right.0);
        self.group_weights = groups.clone().map(|entries| entries[0].0.0.0).collect();
        self.members.reset(self.group_weights.len(), self.vertices.len());
        for (group, entries) in groups.enumerate() {
            entries.iter().for_each(|&(_, vertex)| self.members.insert(group, vertex));
        }
    }

    /// A vertex, and its neighbours that come after it.
    pub(super) fn onwards_from(&self, vertex: usize) -> ShortRow {
        let mut row = ShortRow::from_slice(&self.adjacent[vertex]);
        row[..vertex / 64].fill(0);
        row[vertex / 64] &= !0 << (vertex % 64);
        bits::insert(&mut row, vertex);
        row
    }

    /// The vertices that join a seed, if the heaviest that fits is taken again and again.
    pub(super) fn greedy_clique(&self, seed: usize, budget: &mut Budget) -> Vec<usize> {
        let (mut fitting, mut clique) = (self.adjacent[seed].to_vec(), Vec::new());
        vectorised(
            #[inline(always)]
            || {
                bits::drain(
                    &mut fitting,
                    #[inline(always)]
                    |vertex, fitting| {
                        bits::intersect(fitting, &self.adjacent[vertex]);
                        clique.push(vertex);
                    },
                )
            },
        );
        budget.spend((1 + clique.len()) * (10 + fitting.len() / WORDS_PER_STEP) + fitting.len());
        clique
    }
}

/// For each vertex, a row of the first table and one of the second, intersected and without that vertex.
fn intersections(
    places: impl ExactSizeIterator<Item = (usize, usize)>,
    first: &BitTable,
    second: &BitTable,
) -> BitTable {
    let mut adjacent = BitTable::new(places.len(), places.len());
    vectorised(
        #[inline(always)]
        || {
            for (vertex, (in_first, in_second)) in places.enumerate() {
                let words = first[in_first].iter().zip(&second[in_second]);
                adjacent[vertex]
                    .iter_mut()
                    .zip(words)
                    .for_each(|(word, (first, second))| *word = first & second);
                bits::remove(&mut adjacent[vertex], vertex);
            }
        },
    );
    adjacent
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::{Lists, Random};
    use crate::exact::groups::GroupRows;
    use crate::run::Control;
    use crate::testing::random_matrix;

    #[test]
    fn both_ways_of_building_give_the_compatible_pairs_and_greedy_cliques_are_maximal() {
        let control = Control::endless();
        let budget = &mut control.unlimited();
        for seed in 0..100 {
            let (whole, mut random) = (Problem::whole(&random_matrix(seed, 20)), Random::new(seed));
            let weights: Vec<_> = whole.assignments().map(|_| random.below(9) as u32).collect();
            let support = Support::new(&whole, &GroupRows::new(whole.len(), Lists::default()), &weights);
            let (problem, order) = (support.problem(), &support.order);
            let graph = Graph::of_all(&support, budget).unwrap();
            let other = Graph::of_some(&support, order.clone(), &mut Walker::new(problem), budget).unwrap();

            let fits = |one: usize, two: usize| problem.lookup().compatible(order[one], order[two]);
            for vertex in 0..order.len() {
                let later: Vec<_> = (vertex..order.len()).filter(|&next| fits(vertex, next)).collect();
                assert_eq!(Vec::from_iter(bits::ones(&graph.onwards_from(vertex))), later, "seed {seed}");
                assert_eq!(graph.adjacent[vertex], other.adjacent[vertex], "seed {seed}");

                let clique = [vec![vertex], graph.greedy_clique(vertex, budget)].concat();
                for candidate in 0..order.len() {
                    let fits_all = clique.iter().all(|&member| fits(member, candidate));
                    assert_eq!(clique.contains(&candidate), fits_all, "seed {seed}");
                }
            }
        }
    }
}
