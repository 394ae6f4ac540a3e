//! A node that claims: these vertices cannot be divided among `target` roles or fewer.
//!
//! A vertex is a cell, or several that are to share a role. The vertices of one role are pairwise adjacent: a clique.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashSet;
use rolemin_solver::{Matrix, Permission, User};

use super::clique::Graph;
use super::compatibility::for_each_neighbourhood;
use super::counting::roles_for_group;
use super::cover::{CAPACITY, CoverNode};
use super::effort::{Effort, Outcome, Refusal, require};
use super::maximal::refused_clique;
use super::text::exactly;
use super::weighing::{self, Failure, Group};

/// Among at most so many vertices, every two are compared. That spares an index of the whole matrix.
const FEW_VERTICES: usize = 128;
/// The most pairs of adjacent vertices that are held.
const MOST_PAIRS: usize = 1 << 27;

#[derive(Clone)]
pub(super) struct GraphNode<'a> {
    matrix: &'a Matrix,
    cells: &'a [(User, Permission)],
    target: u64,
    /// For a vertex of several cells, the others. It has the number of its first.
    joined: BTreeMap<u32, Vec<u32>>,
    /// The cells that are no vertex, since they have joined another.
    gone: BTreeSet<u32>,
    /// Pairs of cells that share no role, both ways round.
    apart: BTreeSet<(u32, u32)>,
}

impl<'a> GraphNode<'a> {
    pub(super) fn root(matrix: &'a Matrix, cells: &'a [(User, Permission)], target: u64) -> Self {
        Self { matrix, cells, target, joined: BTreeMap::new(), gone: BTreeSet::new(), apart: BTreeSet::new() }
    }

    /// About the memory that it takes.
    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + 128 * (self.gone.len() + self.apart.len())
    }

    /// **count**: the cells need more roles than the target, by [counting](super::counting).
    pub(super) fn count(&self, effort: &Effort<'_>) -> Result<(), Refusal> {
        let roles = roles_for_group(self.matrix, self.cells, effort.give_up).ok_or(Refusal::GivenUp)?;
        require(roles as u64 > self.target, || format!("counting proves only {roles} roles"))
    }

    /// **weigh**: the cells need more roles than the target, by [weights on groups](super::weighing) of them.
    pub(super) fn weigh(&self, lines: &[Vec<u64>], effort: &Effort<'_>) -> Result<(), Refusal> {
        let mut cells = Vec::new();
        for line in lines {
            require((1..=CAPACITY).contains(&line[0]), || weight_fault(line[0]))?;
            cells.push(Vec::from_iter(
                self.column(&line[1..])?.into_iter().map(|vertex| self.cells[vertex as usize]),
            ));
        }
        let groups: Vec<_> =
            cells.iter().zip(lines).map(|(cells, line)| Group { cells, weight: line[0] }).collect();
        let most_pairs = MOST_PAIRS.min(effort.memory / (2 * size_of::<u32>()));
        match weighing::bound(self.matrix, &groups, CAPACITY, most_pairs, effort) {
            Ok(roles) => {
                require(roles as u64 > self.target, || format!("the groups prove only {roles} roles"))
            }
            Err(Failure::GivenUp) => Err(Refusal::GivenUp),
            Err(Failure::TooDense) => Err(Refusal::TooLarge),
            Err(Failure::TooHeavy(terms)) => {
                let numbers =
                    terms.iter().filter_map(|term| self.cells.iter().position(|&cell| cell == term.0));
                Err(clique_fault(numbers.map(|number| number as u32), "outweigh the capacity"))
            }
        }
    }

    /// **refute**: no role carries more than the capacity, and there is more to carry than the target's roles can.
    pub(super) fn refute(&self, groups: &[Vec<u64>], effort: &Effort<'_>) -> Result<(), Refusal> {
        let (vertices, weights): (Vec<_>, Vec<_>) = self.weights(groups)?.into_iter().unzip();
        require(self.room(&weights) < 0, || "the weights are too light".into())?;
        let graph = Graph::new(weights, self.neighbours(&vertices, effort)?);
        refusal(graph.heavier_than(CAPACITY, effort), &vertices, "outweigh the capacity")
    }

    /// **pair**: two vertices share a role, or they do not.
    pub(super) fn pair(self, [first, second]: [u64; 2]) -> Result<[Self; 2], Refusal> {
        let (first, second) = (self.vertex(first.min(second))?, self.vertex(first.max(second))?);
        require(first != second, || "a vertex is paired with itself".into())?;
        let (mut together, mut apart) = (self.clone(), self);
        let others = together.joined.remove(&second).unwrap_or_default();
        together.joined.entry(first).or_default().extend(others.into_iter().chain([second]));
        together.gone.insert(second);
        apart.apart.extend([(first, second), (second, first)]);
        Ok([together, apart])
    }

    /// **list**: the roles can be taken from these columns.
    ///
    /// Any role can be extended to a maximal clique. If no clique outweighs the capacity, the other roles carry at most so
    /// much, which leaves each at least the capacity less the [room](Self::room). So it is enough that the list has every
    /// maximal clique of that weight. Further columns only make the claim harder to prove.
    pub(super) fn list(
        &self,
        least: u64,
        groups: &[Vec<u64>],
        columns: Vec<Vec<u32>>,
        effort: &Effort<'_>,
    ) -> Result<CoverNode, Refusal> {
        let weighted = self.weights(groups)?;
        let vertices: Vec<_> =
            (0..self.cells.len() as u32).filter(|cell| !self.gone.contains(cell)).collect();
        let weights: Vec<_> =
            vertices.iter().map(|vertex| weighted.get(vertex).copied().unwrap_or(0)).collect();
        let allowed = (i128::from(CAPACITY) - self.room(&weights)).max(0);
        require(i128::from(least) <= allowed, || {
            format!("the weights allow a least load of only {allowed}")
        })?;

        let listed: HashSet<&[u32]> = columns.iter().map(Vec::as_slice).collect();
        let accepts = |clique: &[u32], weight: u128| {
            let clique: Vec<_> = clique.iter().map(|&place| vertices[place as usize]).collect();
            weight <= CAPACITY.into() && listed.contains(&clique[..])
        };
        let refused = refused_clique(
            &self.neighbours(&vertices, effort)?,
            &weights,
            least.min(CAPACITY + 1),
            &accepts,
            effort,
        );
        refusal(refused, &vertices, "are no column, or outweigh the capacity")?;
        drop(listed);
        Ok(CoverNode::new(self.target, self.cells.len(), &vertices, columns))
    }

    /// The rows of a column, which are vertices in rising order.
    pub(super) fn column(&self, rows: &[u64]) -> Result<Vec<u32>, Refusal> {
        require(rows.is_sorted_by(|left, right| left < right), || "the numbers do not rise".into())?;
        rows.iter().map(|&row| self.vertex(row)).collect()
    }

    fn vertex(&self, number: u64) -> Result<u32, Refusal> {
        let is_vertex = number < self.cells.len() as u64 && !self.gone.contains(&(number as u32));
        require(is_vertex, || format!("there is no vertex {number}"))?;
        Ok(number as u32)
    }

    fn weights(&self, groups: &[Vec<u64>]) -> Result<BTreeMap<u32, u64>, Refusal> {
        let mut weights = BTreeMap::new();
        for group in groups {
            let [vertex, weight] = exactly(group)?;
            require((1..=CAPACITY).contains(&weight), || weight_fault(weight))?;
            let is_new = weights.insert(self.vertex(vertex)?, weight).is_none();
            require(is_new, || format!("vertex {vertex} has two weights"))?;
        }
        Ok(weights)
    }

    /// What the target's roles can carry, less the weights.
    fn room(&self, weights: &[u64]) -> i128 {
        i128::from(self.target) * i128::from(CAPACITY) - weights.iter().copied().map(i128::from).sum::<i128>()
    }

    fn is_adjacent(&self, first: u32, second: u32) -> bool {
        let cells = |vertex: u32| self.joined.get(&vertex).into_iter().flatten().copied().chain([vertex]);
        let may_share = |first: u32, second: u32| {
            let ((u, p), (v, q)) = (self.cells[first as usize], self.cells[second as usize]);
            self.matrix.holds(u, q) && self.matrix.holds(v, p) && !self.apart.contains(&(first, second))
        };
        first != second && cells(first).all(|first| cells(second).all(|second| may_share(first, second)))
    }

    /// For each of some vertices, the places of those among them that it is adjacent to.
    fn neighbours(&self, vertices: &[u32], effort: &Effort<'_>) -> Result<Vec<Vec<u32>>, Refusal> {
        let adjacent = |place: usize, others: &mut dyn Iterator<Item = u32>| -> Vec<u32> {
            others.filter(|&other| self.is_adjacent(vertices[place], vertices[other as usize])).collect()
        };
        if vertices.len() <= FEW_VERTICES {
            return Ok((0..vertices.len())
                .map(|place| adjacent(place, &mut (0..vertices.len() as u32)))
                .collect());
        }
        // Vertices are adjacent only if their first cells are compatible, and before any `pair` exactly then.
        let is_plain = self.gone.is_empty() && self.apart.is_empty();
        let firsts: Vec<_> = vertices.iter().map(|&vertex| self.cells[vertex as usize]).collect();
        let (mut neighbours, mut ends) = (vec![Vec::new(); vertices.len()], 0);
        for_each_neighbourhood(self.matrix, &firsts, |place, others| {
            neighbours[place] =
                if is_plain { others.to_vec() } else { adjacent(place, &mut others.iter().copied()) };
            ends += neighbours[place].len();
            if ends / 2 > MOST_PAIRS || ends * size_of::<u32>() > effort.memory {
                Err(Refusal::TooLarge)
            } else if (effort.give_up)() {
                Err(Refusal::GivenUp)
            } else {
                Ok(())
            }
        })?;
        Ok(neighbours)
    }
}

/// A search among some vertices must have found nothing.
fn refusal(outcome: Outcome, vertices: &[u32], fault: &str) -> Result<(), Refusal> {
    match outcome {
        Outcome::None => Ok(()),
        Outcome::Stopped => Err(Refusal::GivenUp),
        Outcome::Found(clique) => {
            Err(clique_fault(clique.iter().map(|&place| vertices[place as usize]), fault))
        }
    }
}

fn clique_fault(mut vertices: impl Iterator<Item = u32>, fault: &str) -> Refusal {
    const MOST_SHOWN: usize = 10;
    let shown = Vec::from_iter(vertices.by_ref().take(MOST_SHOWN).map(|vertex| vertex.to_string())).join(" ");
    let more = if vertices.next().is_some() { " and more" } else { "" };
    Refusal::Fault(format!("one role could have the vertices {shown}{more}, which {fault}"))
}

fn weight_fault(weight: u64) -> String {
    format!("the weight {weight} is not from 1 to the capacity")
}
