//! Plays the moves in turn, until they gain too little.

use std::ops::RangeInclusive;

use rayon::prelude::*;

use super::graph::{Graph, Hierarchy, HierarchyLimits};
use crate::base::Random;
use crate::run::Control;
use crate::search::Purpose;

/// A descent goes on while a round saves one part in so many of the size, and a new try counts if it saves one part in
/// the second number.
const WORTH_A_ROUND: usize = 500;
const WORTH_A_TRY: usize = 20_000;
/// So many tries in a row that do not count end the search.
const IDLE_TRIES: usize = 3;
/// At these sizes chance decides much, so many hasty searches run first, until so many rounds of them in a row have
/// not gained. Each round has so many from each start.
const CHANCY_SIZES: RangeInclusive<usize> = 200..=1000;
const IDLE_RESTARTS: usize = 8;
const RESTARTS_PER_ROUND: usize = 4;
/// A hasty search ends after so many changes in a row without a gain.
const IDLE_WANDERING: usize = 50;
/// One of its changes in so many refactors. The others add so many roles.
const REFACTOR_INTERVAL: usize = 3;
const COMMON_ROLES: usize = 3;
/// It may stay so far above its best size. More leave deeper traps, and drift longer.
const DETOUR: usize = 3;

/// The smallest hierarchy found from any of some policies without one, which must be within the limits.
///
/// `control` ends the search, and `finish` its last round.
pub(crate) fn with_inheritance(
    limits: HierarchyLimits,
    starts: &[Hierarchy],
    seed: u64,
    controls @ [control, _]: [&Control; 2],
) -> Hierarchy {
    let random = &mut Random::new(seed);
    let mut best = best_of(limits, starts.iter(), random, |graph, random| {
        graph.descend(Purpose::Links, controls, random);
    });
    let mut idle = 0;
    while limits.is_by_size
        && CHANCY_SIZES.contains(&best.size())
        && idle < IDLE_RESTARTS
        && !control.is_stopped()
    {
        let starts = (0..RESTARTS_PER_ROUND).flat_map(|_| starts);
        let other = best_of(limits, starts, random, |graph, random| {
            graph.descend(Purpose::Sketch, controls, random);
            graph.wander(controls, random);
        });
        (best, idle) = if other.size() < best.size() { (other, 0) } else { (best, idle + 1) };
    }
    if limits.is_by_size {
        best.improve(controls, random);
    }
    best.into_hierarchy()
}

/// Searches from each start, side by side, and returns the smallest result.
fn best_of<'a, 's>(
    limits: HierarchyLimits<'a>,
    starts: impl Iterator<Item = &'s Hierarchy>,
    random: &mut Random,
    search: impl Fn(&mut Graph, &mut Random) + Sync,
) -> Graph<'a> {
    let starts: Vec<_> = starts.map(|start| (start, random.fork())).collect();
    let found = starts.into_par_iter().map(|(start, mut random)| {
        let mut graph = Graph::new(limits, start);
        search(&mut graph, &mut random);
        graph
    });
    found.min_by_key(Graph::size).expect("there is a start")
}

fn saves_one_in(so_many: usize, before: usize, after: usize) -> bool {
    after + before / so_many < before
}

impl Graph<'_> {
    /// Refactors with long searches, while that counts.
    fn improve(&mut self, [control, finish]: [&Control; 2], random: &mut Random) {
        let mut idle = 0;
        while idle < IDLE_TRIES && !control.is_stopped() {
            let mut other = self.clone();
            other.refactor(Purpose::Size, control, random);
            other.tidy(finish, random);
            idle = if saves_one_in(WORTH_A_TRY, self.size(), other.size()) { 0 } else { idle + 1 };
            if other.size() <= self.size() {
                *self = other;
            }
        }
    }

    /// Makes small changes, and keeps even those that cost a little. Ends with the smallest graph that it met.
    fn wander(&mut self, [control, finish]: [&Control; 2], random: &mut Random) {
        let (mut current, mut idle) = (self.clone(), 0);
        while idle < IDLE_WANDERING && !control.is_stopped() {
            let mut other = current.clone();
            if random.below(REFACTOR_INTERVAL) == 0 {
                other.refactor(Purpose::Sketch, control, random);
            } else {
                (0..COMMON_ROLES).for_each(|_| other.add_common_role(random));
            }
            other.tidy(finish, random);
            idle = if other.size() < self.size() { 0 } else { idle + 1 };
            if other.size() < self.size() {
                *self = other.clone();
            }
            if other.size() <= current.size().max(self.size() + DETOUR) {
                current = other;
            }
        }
    }

    /// Even a stopped search tidies once, which takes about linear time.
    fn descend(&mut self, purpose: Purpose, [control, finish]: [&Control; 2], random: &mut Random) {
        loop {
            let before = self.size();
            if self.limits.is_by_size && !control.is_stopped() {
                self.factor(purpose, control, random);
            }
            self.tidy(finish, random);
            if !saves_one_in(WORTH_A_ROUND, before, self.size()) || control.is_stopped() {
                return;
            }
        }
    }

    /// All moves that add no role. They leave no link that could go, and a stopped search sees only to that.
    fn tidy(&mut self, control: &Control, random: &mut Random) {
        if !control.is_stopped() {
            self.relink(control, random);
            self.pull_down();
        }
        if self.limits.is_by_size {
            self.dissolve_needless();
        }
        self.relink(control, random);
        self.trim();
        self.refresh();
    }
}
