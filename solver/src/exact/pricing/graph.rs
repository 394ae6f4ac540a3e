//! Which of some weighted assignments are compatible, as bit rows.
//!
//! (v, q) is compatible with those whose permission v holds and whose user holds q. So a row is the intersection of one
//! for its user and one for its permission.

use std::cmp::Reverse;

use super::support::Support;
use crate::base::bits::{self, BitTable, ShortRow, vectorised, with_fixed_width};
use crate::bicliques::Walker;
use crate::model::{Assignment, Problem, Role, User};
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
        let allowed = problem.allowed();
        let place_of = |&at: &Assignment| [problem.user(at).index(), problem.permission(at).index()];
        let places = Vec::from_iter(vertices.iter().map(place_of));
        let held_by = |user: usize| allowed.permissions_of(User(user as u32)).iter().map(|held| held.index());
        let table = adjacency(&places, [allowed.user_count(), allowed.permission_count()], held_by, budget)?;
        budget.spend(Self::steps_for_all(problem));
        Some(Self::new(support, vertices, table))
    }

    /// As [`Self::of_all`], for a few assignments.
    pub(super) fn of_some(
        support: &Support,
        vertices: Vec<Assignment>,
        walker: &mut Walker,
        budget: &mut Budget,
    ) -> Option<Self> {
        let (problem, lookup) = (support.problem(), support.problem().lookup());
        let Role { users, permissions } = walker.role(&vertices);
        let place_of = |(user, held)| {
            [users.partition_point(|&other| other < user), permissions.partition_point(|&other| other < held)]
        };
        let places = Vec::from_iter(vertices.iter().map(|&at| place_of(problem.pair(at))));
        let pool = &budget.control().memory().pricing;
        let _claim = pool.try_claim(BitTable::bytes_for(users.len(), permissions.len()))?;
        let mut allowed = BitTable::new(users.len(), permissions.len());
        for (row, &user) in users.iter().enumerate() {
            bits::fill_with(&mut allowed[row], &permissions, |&held| lookup.allows(user, held));
        }
        let held_by = |user: usize| bits::ones(&allowed[user]);
        let table = adjacency(&places, [users.len(), permissions.len()], held_by, budget)?;
        budget.spend(4 * users.len() * permissions.len() + 20 * vertices.len());
        Some(Self::new(support, vertices, table))
    }

    fn new(support: &Support, vertices: Vec<Assignment>, (adjacent, _claim): (BitTable, Claim)) -> Self {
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
                bits::pick_greedily(
                    &mut fitting,
                    |fitting, adjacent| fitting & adjacent,
                    #[inline(always)]
                    |vertex| {
                        clique.push(vertex);
                        &self.adjacent[vertex]
                    },
                )
            },
        );
        budget.spend((1 + clique.len()) * (10 + fitting.len() / WORDS_PER_STEP) + fitting.len());
        clique
    }
}

/// The neighbours of each vertex, from its place in a matrix of so many users and permissions. `None` if they would pass the
/// memory limit.
fn adjacency<Held: Iterator<Item = usize>>(
    places: &[[usize; 2]],
    lines: [usize; 2],
    permissions_of: impl Fn(usize) -> Held,
    budget: &Budget,
) -> Option<(BitTable, Claim)> {
    let (count, scratch_rows) = (places.len(), 2 * (lines[0] + lines[1]));
    let claim =
        budget.control().memory().pricing.try_claim(BitTable::bytes_for(count + scratch_rows, count))?;
    let tables = || lines.map(|rows| BitTable::new(rows, count));
    let ([mut of_user, mut of_permission], [mut held_by, mut holding]) = (tables(), tables());
    for (vertex, &[user, held]) in places.iter().enumerate() {
        of_user.insert(user, vertex);
        of_permission.insert(held, vertex);
    }
    let mut adjacent = BitTable::new(count, count);
    let width = adjacent.width();
    vectorised(
        #[inline(always)]
        || {
            with_fixed_width!(width => for user in 0..lines[0] {
                for held in permissions_of(user) {
                    bits::unite(held_by.row_mut(user, width), of_permission.row(held, width));
                    bits::unite(holding.row_mut(held, width), of_user.row(user, width));
                }
            });
            for (vertex, &[user, held]) in places.iter().enumerate() {
                let words = held_by[user].iter().zip(&holding[held]);
                adjacent[vertex].iter_mut().zip(words).for_each(|(word, (left, right))| *word = left & right);
                bits::remove(&mut adjacent[vertex], vertex);
            }
        },
    );
    claim.shrink(BitTable::bytes_for(scratch_rows, count));
    Some((adjacent, claim))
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
