//! Looks through the maximal cliques of a graph, as far as they have some least weight.
//!
//! The vertices are put in order, and each clique is found from its first vertex, by the method of Bron and Kerbosch with
//! the pivot of Tomita, Tanaka and Takahashi.

use super::bits::{common, insert, members, remove};
use super::effort::{Effort, Outcome};

/// How many nodes pass between polls.
const POLL_INTERVAL: usize = 1024;

/// A maximal clique that weighs at least `least`, and that `accepts` refuses. That gets it in rising order, with its weight.
pub(super) fn refused_clique(
    neighbours: &[Vec<u32>],
    weights: &[u64],
    least: u64,
    accepts: &(dyn Fn(&[u32], u128) -> bool + Sync),
    effort: &Effort<'_>,
) -> Outcome {
    let rank = |vertex: u32| (neighbours[vertex as usize].len(), vertex);
    let from = |places: &mut Vec<Place>, first: u32, stop: &dyn Fn() -> bool| {
        let (later, earlier): (Vec<_>, Vec<_>) =
            neighbours[first as usize].iter().partition(|&&other| rank(other) > rank(first));
        let around = Around::new(neighbours, later, &earlier, places);
        let (candidates, excluded) = (full(around.later.len()), full(earlier.len()));
        let mut search = Search {
            around: &around,
            weights,
            least: least.into(),
            accepts,
            stop,
            chosen: vec![first],
            nodes: 0,
        };
        let done = vec![0; candidates.len()];
        search.extend(candidates, done, excluded).err().unwrap_or(Outcome::None)
    };
    effort.search(
        &Vec::from_iter(0..neighbours.len() as u32),
        || vec![Place::Outside; neighbours.len()],
        from,
    )
}

fn full(count: usize) -> Vec<u64> {
    let mut set = vec![0; count.div_ceil(64)];
    (0..count).for_each(|member| insert(&mut set, member));
    set
}

#[derive(Clone, Copy)]
enum Place {
    Outside,
    Later(u32),
    Earlier(u32),
}

/// The neighbours of a first vertex. Those that come later may join its clique, and an earlier one may show that a clique
/// is not maximal.
struct Around {
    later: Vec<u32>,
    /// For each later one, the later and the earlier ones that it is adjacent to; for each earlier one, the later ones.
    later_of_later: Vec<Vec<u64>>,
    earlier_of_later: Vec<Vec<u64>>,
    later_of_earlier: Vec<Vec<u64>>,
}

impl Around {
    /// `places` is scratch space, which is all outside between calls.
    fn new(neighbours: &[Vec<u32>], later: Vec<u32>, earlier: &[u32], places: &mut [Place]) -> Self {
        later.iter().zip(0..).for_each(|(&vertex, place)| places[vertex as usize] = Place::Later(place));
        earlier.iter().zip(0..).for_each(|(&vertex, place)| places[vertex as usize] = Place::Earlier(place));
        let table = |rows: usize, columns: usize| vec![vec![0; columns.div_ceil(64)]; rows];
        let mut later_of_later = table(later.len(), later.len());
        let (mut earlier_of_later, mut later_of_earlier) =
            (table(later.len(), earlier.len()), table(earlier.len(), later.len()));
        for (own, &vertex) in later.iter().enumerate() {
            for &other in &neighbours[vertex as usize] {
                match places[other as usize] {
                    Place::Outside => {}
                    Place::Later(other) => insert(&mut later_of_later[own], other as usize),
                    Place::Earlier(other) => {
                        insert(&mut earlier_of_later[own], other as usize);
                        insert(&mut later_of_earlier[other as usize], own);
                    }
                }
            }
        }
        later.iter().chain(earlier).for_each(|&vertex| places[vertex as usize] = Place::Outside);
        Self { later, later_of_later, earlier_of_later, later_of_earlier }
    }
}

struct Search<'a> {
    around: &'a Around,
    weights: &'a [u64],
    least: u128,
    accepts: &'a (dyn Fn(&[u32], u128) -> bool + Sync),
    stop: &'a dyn Fn() -> bool,
    chosen: Vec<u32>,
    nodes: usize,
}

impl Search<'_> {
    /// Looks through the maximal cliques that have all chosen vertices, and otherwise only candidates. The `done` later
    /// vertices and the `excluded` earlier ones are, like the candidates, adjacent to all that are chosen.
    fn extend(
        &mut self,
        mut candidates: Vec<u64>,
        mut done: Vec<u64>,
        mut excluded: Vec<u64>,
    ) -> Result<(), Outcome> {
        if self.nodes.is_multiple_of(POLL_INTERVAL) && (self.stop)() {
            return Err(Outcome::Stopped);
        }
        self.nodes += 1;
        let (around, depth) = (self.around, self.chosen.len());
        if self.least > 0 && self.weight_with(&candidates) < self.least {
            return Ok(());
        }
        // A candidate that is adjacent to all others is in every maximal clique.
        for vertex in members(&candidates.clone()) {
            if missed(&candidates, &around.later_of_later[vertex]) == 1 {
                remove(&mut candidates, vertex);
                keep_common(&mut done, &around.later_of_later[vertex]);
                keep_common(&mut excluded, &around.earlier_of_later[vertex]);
                self.chosen.push(around.later[vertex]);
            }
        }
        // A maximal clique has a vertex that the pivot is not adjacent to. Otherwise the pivot could join it.
        let rows = members(&done).chain(members(&candidates)).map(|vertex| &around.later_of_later[vertex]);
        let rows = members(&excluded).map(|vertex| &around.later_of_earlier[vertex]).chain(rows);
        let Some(pivot) = rows.min_by_key(|row| missed(&candidates, row)) else {
            let result = self.judge();
            self.chosen.truncate(depth);
            return result;
        };
        let branches: Vec<_> = candidates.iter().zip(pivot).map(|(set, row)| set & !row).collect();
        for vertex in members(&branches) {
            let (later, earlier) = (&around.later_of_later[vertex], &around.earlier_of_later[vertex]);
            self.chosen.push(around.later[vertex]);
            self.extend(common(&candidates, later), common(&done, later), common(&excluded, earlier))?;
            self.chosen.pop();
            remove(&mut candidates, vertex);
            insert(&mut done, vertex);
        }
        self.chosen.truncate(depth);
        Ok(())
    }

    fn weight_with(&self, candidates: &[u64]) -> u128 {
        let vertices =
            self.chosen.iter().copied().chain(members(candidates).map(|vertex| self.around.later[vertex]));
        vertices.map(|vertex| u128::from(self.weights[vertex as usize])).sum()
    }

    /// For chosen vertices that are a maximal clique.
    fn judge(&self) -> Result<(), Outcome> {
        let (mut clique, weight) = (self.chosen.clone(), self.weight_with(&[]));
        clique.sort_unstable();
        if weight < self.least || (self.accepts)(&clique, weight) {
            Ok(())
        } else {
            Err(Outcome::Found(clique))
        }
    }
}

/// How many of a set are not in a row.
fn missed(set: &[u64], row: &[u64]) -> u32 {
    set.iter().zip(row).map(|(set, row)| (set & !row).count_ones()).sum()
}

fn keep_common(set: &mut [u64], row: &[u64]) {
    set.iter_mut().zip(row).for_each(|(set, row)| *set &= row);
}
