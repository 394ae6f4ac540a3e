//! Large bicliques, the largest within reach first.
//!
//! Enumeration meets large bicliques in no useful order, and finding the very largest is NP-hard. So one is
//! grown around each of many assignments, and they are taken by size. Taking one only shrinks the others, so a
//! candidate needs a fresh count only when it reaches the front of the queue.

use std::collections::BinaryHeap;

use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use crate::base::{Lists, Random};
use crate::bicliques::{Aim, Grower, Widener};
use crate::model::{Assignment, Problem};
use crate::run::{Budget, Control};

/// An assignment that lies in so many large candidates, or in a small one, starts no other: more reach, against time.
const REACH: u8 = 3;
/// The assignments that are tried side by side, and so cannot spare each other.
const BATCH: usize = 256;

/// Disjoint bicliques of at least `least` assignments, each maximal in what the earlier ones leave.
pub(super) fn in_turn(problem: &Problem, least: usize, seed: u64, control: &Control) -> Lists<Assignment> {
    let (mut taken, mut random, least) = (Lists::default(), Random::new(seed), least.max(1));
    let (mut widener, mut budget) = (Widener::new(problem), control.unlimited());
    let mut left = FixedBitSet::with_capacity(problem.len());
    left.insert_range(..);
    let mut seeds = left.clone();
    while !control.is_stopped() {
        let mut queue = candidates(problem, &seeds, &left, least, &mut random, control);
        if queue.is_empty() {
            break;
        }
        // A later pass looks only where the one before found something large.
        seeds.clear();
        seeds.extend(queue.iter().flat_map(|(_, biclique)| biclique).map(|at| at.index()));
        while let Some((size, mut biclique)) = queue.pop().filter(|_| budget.remains()) {
            biclique.retain(|at| left[at.index()]);
            budget.spend(size);
            if biclique.len() == size {
                let mut maximal = widener.around(&biclique, &mut budget).contents(&mut budget).to_vec();
                maximal.sort_unstable();
                widener.take_where(&mut maximal, |at| left[at.index()], &mut budget);
                maximal.iter().for_each(|at| left.remove(at.index()));
                taken.push(maximal);
            } else if biclique.len() >= least {
                queue.push((biclique.len(), biclique));
            }
        }
    }
    taken
}

/// Bicliques of at least `least` assignments that are left, grown through those of the seeds that are.
fn candidates(
    problem: &Problem,
    seeds: &FixedBitSet,
    left: &FixedBitSet,
    least: usize,
    random: &mut Random,
    control: &Control,
) -> BinaryHeap<(usize, Vec<Assignment>)> {
    let seeds = seeds.intersection(left).map(|seed| Assignment(seed as u32));
    let mut seeds: Vec<_> = seeds.filter(|&seed| problem.box_area(seed) >= least as u64).collect();
    random.shuffle(&mut seeds);
    let (mut seeds, mut met, mut queue) = (seeds.into_iter(), vec![0u8; problem.len()], BinaryHeap::new());
    while seeds.len() > 0 && !control.is_stopped() {
        let batch = seeds.by_ref().filter(|seed| met[seed.index()] < REACH).take(BATCH);
        let batch: Vec<_> = batch.map(|seed| (seed, random.fork())).collect();
        let grow = |(grower, budget): &mut (Grower, Budget), (seed, mut random)| {
            let role = grower.through(seed, left, Aim::Typical, &mut random, budget).unwrap_or_default();
            role.assignments(problem).filter(|at| left[at.index()]).collect::<Vec<_>>()
        };
        let grown = batch.into_par_iter().map_init(|| (Grower::new(problem, 1), control.unlimited()), grow);
        for biclique in grown.collect::<Vec<_>>() {
            let is_large = biclique.len() >= least;
            let times = if is_large { 1 } else { REACH };
            biclique.iter().for_each(|at| met[at.index()] = met[at.index()].saturating_add(times));
            if is_large {
                queue.push((biclique.len(), biclique));
            }
        }
    }
    queue
}
