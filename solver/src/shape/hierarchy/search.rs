//! Plays the moves in turn, until they gain too little.

use std::ops::RangeInclusive;

use rayon::prelude::*;

use super::graph::{Graph, Hierarchy, HierarchyLimits};
use crate::base::Random;
use crate::run::Control;

/// A descent goes on while a round saves one part in so many of the size, and a new try counts if it saves one part in
/// the second number.
const WORTH_A_ROUND: usize = 500;
const WORTH_A_TRY: usize = 20_000;
/// So many tries in a row that do not count end the search.
const IDLE_TRIES: usize = 3;
/// At these sizes chance decides much, so the search starts afresh until it has not gained so many times in a row.
const CHANCY_SIZES: RangeInclusive<usize> = 200..=1000;
const IDLE_RESTARTS: usize = 4;

/// The smallest hierarchy found from any of some policies without one, which must be within the limits.
///
/// `control` ends the search, and `finish` its last round.
pub(crate) fn with_inheritance(
    limits: HierarchyLimits,
    starts: &[Hierarchy],
    seed: u64,
    [control, finish]: [&Control; 2],
) -> Hierarchy {
    let random = &mut Random::new(seed);
    let (mut best, mut idle) = (search(limits, starts, [control, finish], random), 0);
    let is_chancy = limits.is_by_size && CHANCY_SIZES.contains(&best.size());
    while is_chancy && idle < IDLE_RESTARTS && !control.is_stopped() {
        let other = search(limits, starts, [control, finish], random);
        (best, idle) = if other.size() < best.size() { (other, 0) } else { (best, idle + 1) };
    }
    best.into_hierarchy()
}

/// Descends from each start, and refactors the best.
fn search<'a>(
    limits: HierarchyLimits<'a>,
    starts: &[Hierarchy],
    [control, finish]: [&Control; 2],
    random: &mut Random,
) -> Graph<'a> {
    let starts: Vec<_> = starts.iter().map(|start| (start, random.fork())).collect();
    let descended = starts.into_par_iter().map(|(start, mut random)| {
        let mut graph = Graph::new(limits, start);
        graph.descend([control, finish], &mut random);
        graph
    });
    let (mut best, mut idle) = (descended.min_by_key(Graph::size).expect("there is a start"), 0);
    while limits.is_by_size && idle < IDLE_TRIES && !control.is_stopped() {
        let mut other = best.clone();
        other.refactor(control, random);
        other.tidy(finish, random);
        idle = if saves_one_in(WORTH_A_TRY, best.size(), other.size()) { 0 } else { idle + 1 };
        if other.size() <= best.size() {
            best = other;
        }
    }
    best
}

fn saves_one_in(so_many: usize, before: usize, after: usize) -> bool {
    after + before / so_many < before
}

impl Graph<'_> {
    /// Even a stopped search tidies once, which takes about linear time.
    fn descend(&mut self, [control, finish]: [&Control; 2], random: &mut Random) {
        loop {
            let before = self.size();
            if self.limits.is_by_size && !control.is_stopped() {
                self.factor(control, random);
            }
            self.tidy(finish, random);
            if !saves_one_in(WORTH_A_ROUND, before, self.size()) || control.is_stopped() {
                return;
            }
        }
    }

    /// All moves that add no role. They leave no link that could go.
    fn tidy(&mut self, control: &Control, random: &mut Random) {
        self.relink(control, random);
        self.pull_down();
        if self.limits.is_by_size {
            self.dissolve_needless();
        }
        self.relink(control, random);
        self.trim();
        self.refresh();
    }
}
