//! Decides whether a graph has a clique heavier than a given capacity.
//!
//! The vertices are put in order, and each clique is looked for from its first vertex, in bit rows
//! over that vertex's later neighbours. A node of the search branches on the smaller of two sets,
//! each of which a clique that is too heavy and maximal must meet:
//!
//! - what a colouring cannot fit into the room that is left (see [`Search::uncolourable`]);
//! - the non-neighbours of a pivot, as in Bron and Kerbosch's enumeration. This keeps the work near
//!   the number of maximal cliques where thousands of them weigh exactly the capacity.

use std::cmp::Reverse;

use super::bits::{common, contains, insert, members, outside, remove, size};
use super::effort::{Effort, Outcome};

/// How many nodes pass between polls: promptness against the cost of reading a clock.
const POLL_INTERVAL: usize = 256;
/// The place of a vertex that is not in the local graph.
const ABSENT: u32 = u32::MAX;

/// A graph with weighted vertices. Each edge is held once, at its earlier end.
pub(super) struct Graph {
    weights: Vec<u64>,
    /// The vertices of one group weigh the same, and no two of them are adjacent.
    groups: Vec<u32>,
    /// The first *twin* of each vertex. Twins stand for one cell, so each is adjacent to all that another is, but for its own
    /// group. A clique that has one can take any, if need be in place of one that weighs the same.
    twins: Vec<u32>,
    later: Vec<Vec<u32>>,
}

impl Graph {
    /// Each vertex is a group of its own.
    pub(super) fn new(weights: Vec<u64>, neighbours: Vec<Vec<u32>>) -> Self {
        let own: Vec<_> = (0..neighbours.len() as u32).collect();
        Self::of_groups(weights, own.clone(), own, neighbours)
    }

    /// Orders the vertices by rising degree, which keeps every list of later neighbours short. Twins stay together.
    pub(super) fn of_groups(
        weights: Vec<u64>,
        groups: Vec<u32>,
        twins: Vec<u32>,
        mut neighbours: Vec<Vec<u32>>,
    ) -> Self {
        let degrees: Vec<_> = neighbours.iter().map(Vec::len).collect();
        let rank = |vertex: usize| (degrees[twins[vertex] as usize], twins[vertex], vertex);
        for (vertex, others) in neighbours.iter_mut().enumerate() {
            others.retain(|&other| rank(other as usize) > rank(vertex));
        }
        Self { weights, groups, twins, later: neighbours }
    }

    /// A clique that outweighs the capacity.
    pub(super) fn heavier_than(&self, capacity: u64, effort: &Effort<'_>) -> Outcome {
        let firsts: Vec<_> = self.promising_vertices(capacity).collect();
        if firsts.is_empty() {
            return Outcome::None;
        }
        effort.search(
            &firsts,
            || Search::new(self),
            |search, first, stop| search.cliques_from(first, capacity, stop),
        )
    }

    /// The first twins that outweigh the capacity together with all their later neighbours.
    fn promising_vertices(&self, capacity: u64) -> impl Iterator<Item = u32> {
        (0..self.weights.len() as u32).filter(move |vertex| {
            let members = self.later[*vertex as usize].iter().chain([vertex]);
            let weight: u128 = members.map(|&member| u128::from(self.weights[member as usize])).sum();
            self.twins[*vertex as usize] == *vertex && weight > capacity.into()
        })
    }
}

/// One thread's search. Local vertices are the later neighbours of the current first vertex.
struct Search<'a> {
    graph: &'a Graph,
    nodes: usize,
    /// The graph's vertex for each local one, the heaviest first, and group by group.
    vertices: Vec<u32>,
    /// The local vertex for each of the graph's.
    places: Vec<u32>,
    weights: Vec<u64>,
    words: usize,
    rows: Vec<u64>,
    /// The local vertices of the clique so far.
    chosen: Vec<usize>,
    /// The part of each weight that no colour class has paid for yet.
    unpaid: Vec<u64>,
    class: Vec<usize>,
    free: Vec<u64>,
}

impl<'a> Search<'a> {
    fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            nodes: 0,
            vertices: Vec::new(),
            places: vec![ABSENT; graph.weights.len()],
            weights: Vec::new(),
            words: 0,
            rows: Vec::new(),
            chosen: Vec::new(),
            unpaid: Vec::new(),
            class: Vec::new(),
            free: Vec::new(),
        }
    }

    /// Searches the cliques whose first vertex is `first`.
    fn cliques_from(&mut self, first: u32, capacity: u64, stop: &dyn Fn() -> bool) -> Outcome {
        self.load(first);
        let mut candidates = vec![0; self.words];
        (0..self.vertices.len()).for_each(|vertex| insert(&mut candidates, vertex));
        let room = capacity.checked_sub(self.graph.weights[first as usize]);
        match self.extend(candidates, vec![0; self.words], room, stop) {
            Ok(()) => Outcome::None,
            Err(End::Stopped) => Outcome::Stopped,
            Err(End::Heavy) => Outcome::Found(
                self.chosen.iter().map(|&vertex| self.vertices[vertex]).chain([first]).collect(),
            ),
        }
    }

    /// Builds the local graph of a vertex's later neighbours.
    fn load(&mut self, first: u32) {
        let Graph { weights, groups, later, .. } = self.graph;
        self.vertices.iter().for_each(|&vertex| self.places[vertex as usize] = ABSENT);
        self.vertices.clone_from(&later[first as usize]);
        self.vertices
            .sort_unstable_by_key(|&vertex| (Reverse(weights[vertex as usize]), groups[vertex as usize]));
        self.vertices.iter().zip(0..).for_each(|(&vertex, place)| self.places[vertex as usize] = place);
        self.weights = self.vertices.iter().map(|&vertex| weights[vertex as usize]).collect();
        self.unpaid.resize(self.vertices.len(), 0);
        self.chosen.clear();
        self.words = self.vertices.len().div_ceil(64);
        self.rows = vec![0; self.vertices.len() * self.words];
        for (a, &vertex) in self.vertices.iter().enumerate() {
            let places = later[vertex as usize].iter().map(|&other| self.places[other as usize]);
            for b in places.filter(|&place| place != ABSENT).map(|place| place as usize) {
                insert(&mut self.rows[a * self.words..], b);
                insert(&mut self.rows[b * self.words..], a);
            }
        }
    }

    fn row(&self, vertex: usize) -> &[u64] {
        &self.rows[vertex * self.words..][..self.words]
    }

    /// Succeeds if no clique of the candidates weighs more than `room`, where `None` is below zero.
    ///
    /// The candidates and the `done` vertices are adjacent to all that is chosen, and no clique with
    /// a `done` vertex is too heavy.
    fn extend(
        &mut self,
        mut candidates: Vec<u64>,
        mut done: Vec<u64>,
        room: Option<u64>,
        stop: &dyn Fn() -> bool,
    ) -> Result<(), End> {
        let depth = self.chosen.len();
        let room =
            room.and_then(|room| self.take_universal(&mut candidates, &mut done, room)).ok_or(End::Heavy)?;
        if self.nodes.is_multiple_of(POLL_INTERVAL) && stop() {
            return Err(End::Stopped);
        }
        self.nodes += 1;
        let mut branches = self.uncolourable(&candidates, room);
        if size(&branches) > 1 {
            let missed = |&pivot: &usize| -> u32 {
                candidates.iter().zip(self.row(pivot)).map(|(set, row)| (set & !row).count_ones()).sum()
            };
            let pivot = members(&done).chain(members(&candidates)).min_by_key(missed);
            if let Some(pivot) = pivot.filter(|pivot| missed(pivot) < size(&branches)) {
                branches = candidates.iter().zip(self.row(pivot)).map(|(set, row)| set & !row).collect();
            }
        }
        for vertex in members(&branches) {
            if !contains(&candidates, vertex) {
                continue;
            }
            let (next_candidates, next_done) =
                (common(&candidates, self.row(vertex)), common(&done, self.row(vertex)));
            self.chosen.push(vertex);
            self.extend(next_candidates, next_done, room.checked_sub(self.weights[vertex]), stop)?;
            self.chosen.pop();
            let twin = |vertex: usize| self.graph.twins[self.vertices[vertex] as usize];
            for twin in Vec::from_iter(members(&candidates).filter(|&other| twin(other) == twin(vertex))) {
                remove(&mut candidates, twin);
                insert(&mut done, twin);
            }
        }
        self.chosen.truncate(depth);
        Ok(())
    }

    /// Chooses the candidates that are adjacent to all others but those of their own group. Any clique can take such a one,
    /// if need be in place of another that weighs the same. Most of a biclique comes this way. Returns the room that is left.
    fn take_universal(&mut self, candidates: &mut [u64], done: &mut [u64], mut room: u64) -> Option<u64> {
        for word in 0..self.words {
            for vertex in members(&[candidates[word]]).map(|bit| word * 64 + bit) {
                let group = |vertex: usize| self.graph.groups[self.vertices[vertex] as usize];
                if contains(candidates, vertex)
                    && outside(candidates, self.row(vertex)).all(|other| group(other) == group(vertex))
                {
                    for set in [&mut *candidates, &mut *done] {
                        set.iter_mut().zip(self.row(vertex)).for_each(|(set, row)| *set &= row);
                    }
                    self.chosen.push(vertex);
                    room = room.checked_sub(self.weights[vertex])?;
                }
            }
        }
        Some(room)
    }

    /// Candidates without which no clique weighs more than `room`.
    ///
    /// A colour class is an independent set, so a clique has at most one of its members. Each class
    /// pays one amount towards the weight of all its members, and a weight may be split over many
    /// classes. A clique of fully paid vertices weighs at most the sum of the amounts.
    fn uncolourable(&mut self, candidates: &[u64], mut room: u64) -> Vec<u64> {
        let mut left = candidates.to_vec();
        members(candidates).for_each(|vertex| self.unpaid[vertex] = self.weights[vertex]);
        while room > 0 && left.iter().any(|&word| word != 0) {
            let mut amount = room;
            self.class.clear();
            self.free.clone_from(&left);
            for word in 0..self.words {
                while self.free[word] != 0 {
                    let vertex = word * 64 + self.free[word].trailing_zeros() as usize;
                    remove(&mut self.free, vertex);
                    let row = &self.rows[vertex * self.words..][word..self.words];
                    self.free[word..].iter_mut().zip(row).for_each(|(free, row)| *free &= !row);
                    amount = amount.min(self.unpaid[vertex]);
                    self.class.push(vertex);
                }
            }
            room -= amount;
            for &vertex in &self.class {
                self.unpaid[vertex] -= amount;
                if self.unpaid[vertex] == 0 {
                    remove(&mut left, vertex);
                }
            }
        }
        left
    }
}

/// Why a search ends early.
enum End {
    Heavy,
    Stopped,
}
