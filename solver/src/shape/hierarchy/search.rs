//! Plays the moves in turn, until they gain too little.

use rayon::prelude::*;

use super::graph::{Graph, Hierarchy, HierarchyLimits};
use crate::base::Random;
use crate::run::Control;

/// A round counts if it saves one part in so many of the size.
const WORTHWHILE: usize = 2000;
/// So many shakes in a row that do not count end the search.
const IDLE_SHAKES: usize = 6;
/// A shake dissolves one in so many of the roles, as far as each saves at most so many links.
const SHAKEN_SHARE: usize = 3;
const SHAKEN_LOSS: usize = 1000;

/// The smallest hierarchy found from any of some policies without one, which must be within the limits.
pub(crate) fn with_inheritance(
    limits: HierarchyLimits,
    starts: &[Hierarchy],
    seed: u64,
    control: &Control,
) -> Hierarchy {
    let random = &mut Random::new(seed);
    let starts: Vec<_> = starts.iter().map(|start| (Graph::new(limits, start), random.fork())).collect();
    let mut best = smallest(starts, |graph, random| graph.descend(control, random));
    let mut idle = 0;
    while limits.is_by_size && idle < IDLE_SHAKES && !control.is_stopped() {
        let copies =
            (0..rayon::current_num_threads().min(MOST_RACERS)).map(|_| (best.clone(), random.fork()));
        let shaken = smallest(copies.collect(), |graph, random| {
            graph.dissolve(|| if random.below(SHAKEN_SHARE) == 0 { SHAKEN_LOSS } else { 0 });
            graph.descend(control, random);
        });
        idle = if is_worthwhile(best.size(), shaken.size()) { 0 } else { idle + 1 };
        if shaken.size() <= best.size() {
            best = shaken;
        }
    }
    best.into_hierarchy()
}

/// The most copies that are shaken side by side: more luck against memory.
const MOST_RACERS: usize = 4;

fn smallest<'a>(
    graphs: Vec<(Graph<'a>, Random)>,
    change: impl Fn(&mut Graph, &mut Random) + Sync,
) -> Graph<'a> {
    let changed = graphs.into_par_iter().map(|(mut graph, mut random)| {
        change(&mut graph, &mut random);
        graph
    });
    changed.min_by_key(Graph::size).expect("there is a start")
}

fn is_worthwhile(before: usize, after: usize) -> bool {
    after + before / WORTHWHILE < before
}

impl Graph<'_> {
    /// Even a stopped search plays one round without new roles, which takes about linear time.
    fn descend(&mut self, control: &Control, random: &mut Random) {
        loop {
            let before = self.size();
            if self.limits.is_by_size && !control.is_stopped() {
                self.factor(control, random);
            }
            self.relink(random);
            self.pull_down();
            if self.limits.is_by_size {
                self.dissolve(|| 0);
            }
            self.relink(random);
            self.trim();
            self.refresh();
            if !is_worthwhile(before, self.size()) || control.is_stopped() {
                return;
            }
        }
    }
}
