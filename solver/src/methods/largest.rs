//! Large bicliques, the largest within reach first.
//!
//! Enumeration meets large bicliques in no useful order, and finding the very largest is NP-hard. So one is
//! grown around each of many assignments, and they are taken by size. Taking one only shrinks the others, so a
//! candidate needs a fresh count only when it reaches the front of the queue.

use std::collections::BinaryHeap;

use rayon::prelude::*;

use crate::boxes::{Span, Walker};
use crate::control::{Budget, Control};
use crate::index::{Assignment, Permission, User};
use crate::lists::Lists;
use crate::problem::Problem;
use crate::random::Random;
use crate::subproblem::Subproblem;

/// An assignment that lies in so many large candidates, or in a small one, starts no other: more reach, against time.
const REACH: u8 = 3;
/// The assignments that are tried side by side, and so cannot spare each other.
const BATCH: usize = 256;

/// Disjoint bicliques of at least `least` assignments, each maximal in what the earlier ones leave.
pub(super) fn in_turn(problem: &Problem, least: usize, seed: u64, control: &Control) -> Lists<Assignment> {
    let (mut taken, mut random, least) = (Lists::default(), Random::new(seed), least.max(1));
    // A later pass looks only where the one before found something large.
    let (mut is_left, mut is_seed) = (vec![true; problem.len()], vec![true; problem.len()]);
    while !control.is_stopped() {
        let rest = Subproblem::new(problem, problem.assignments().filter(|at| is_left[at.index()]).collect());
        let origin = |at: &Assignment| rest.origins[at.index()].index();
        let seeds = rest.problem.assignments().filter(|at| std::mem::take(&mut is_seed[origin(at)]));
        let mut queue = candidates(&rest.problem, seeds.collect(), least, &mut random, control);
        if queue.is_empty() {
            break;
        }
        queue.iter().flat_map(|(_, biclique)| biclique).for_each(|at| is_seed[origin(at)] = true);
        let (mut grower, mut budget) = (Grower::new(&rest.problem), control.unlimited());
        while let Some((size, mut biclique)) = queue.pop().filter(|_| budget.remains()) {
            let is_free = |at: Assignment| is_left[origin(&at)];
            biclique.retain(|&at| is_free(at));
            budget.spend(size);
            if biclique.len() == size {
                let maximal = grower.complete(biclique, is_free, &mut budget);
                taken.push(maximal.iter().map(|at| rest.origins[at.index()]));
                taken[taken.len() - 1].iter().for_each(|at| is_left[at.index()] = false);
            } else if biclique.len() >= least {
                queue.push((biclique.len(), biclique));
            }
        }
    }
    taken
}

fn candidates(
    problem: &Problem,
    mut seeds: Vec<Assignment>,
    least: usize,
    random: &mut Random,
    control: &Control,
) -> BinaryHeap<(usize, Vec<Assignment>)> {
    seeds.retain(|&seed| problem.box_area(seed) >= least as u64);
    random.shuffle(&mut seeds);
    let (mut seeds, mut met, mut queue) = (seeds.into_iter(), vec![0u8; problem.len()], BinaryHeap::new());
    while seeds.len() > 0 && !control.is_stopped() {
        let batch: Vec<_> = seeds.by_ref().filter(|seed| met[seed.index()] < REACH).take(BATCH).collect();
        let grown = batch.into_par_iter().map_init(
            || (Grower::new(problem), control.unlimited()),
            |(grower, budget), seed| grower.around(seed, budget),
        );
        for biclique in grown.collect::<Vec<_>>() {
            let times = if biclique.len() >= least { 1 } else { REACH };
            biclique.iter().for_each(|at| met[at.index()] = met[at.index()].saturating_add(times));
            queue.extend((biclique.len() >= least).then_some((biclique.len(), biclique)));
        }
    }
    queue
}

/// One thread's scratch space.
struct Grower<'a> {
    problem: &'a Problem,
    walker: Walker<'a>,
    span: Span,
    /// The assignments in play of each user, and of each permission. 0 between steps.
    counts: (Vec<u32>, Vec<u32>),
}

#[derive(Clone, Copy)]
enum Line {
    Row(User),
    Column(Permission),
}

impl<'a> Grower<'a> {
    fn new(problem: &'a Problem) -> Self {
        let counts = (vec![0; problem.allowed().user_count()], vec![0; problem.allowed().permission_count()]);
        Self { problem, walker: Walker::new(problem), span: Span::default(), counts }
    }

    /// Adds free assignments to a biclique until none fits.
    fn complete(
        &mut self,
        mut biclique: Vec<Assignment>,
        is_free: impl Fn(Assignment) -> bool,
        budget: &mut Budget,
    ) -> Vec<Assignment> {
        let (problem, lookup) = (self.problem, self.problem.lookup());
        let mut open = self.walker.neighbours(biclique[0], budget).to_vec();
        loop {
            self.walker.span(&biclique, &mut self.span);
            let Span { users, permissions } = &self.span;
            open.retain(|&at| {
                let (user, held) = problem.pair(at);
                is_free(at)
                    && permissions.iter().all(|&other| lookup.allows(user, other))
                    && users.iter().all(|&other| lookup.allows(other, held))
            });
            if open.len() == biclique.len() {
                return biclique;
            }
            biclique = self.narrow(open.clone(), budget);
        }
    }

    fn around(&mut self, seed: Assignment, budget: &mut Budget) -> Vec<Assignment> {
        let open = self.walker.neighbours(seed, budget).to_vec();
        self.narrow(open, budget)
    }

    /// Cuts assignments down to a biclique. Each step keeps the fullest row or column that has a conflict, and
    /// drops what conflicts with it. So an assignment that is compatible with all the others stays.
    fn narrow(&mut self, mut open: Vec<Assignment>, budget: &mut Budget) -> Vec<Assignment> {
        let (problem, lookup) = (self.problem, self.problem.lookup());
        while let Some(line) = self.fullest_in_conflict(&open) {
            budget.spend(10 * open.len());
            match line {
                Line::Row(user) => open.retain(|&at| lookup.allows(user, problem.permission(at))),
                Line::Column(held) => open.retain(|&at| lookup.allows(problem.user(at), held)),
            }
        }
        open
    }

    fn fullest_in_conflict(&mut self, open: &[Assignment]) -> Option<Line> {
        let (problem, lookup) = (self.problem, self.problem.lookup());
        self.walker.span(open, &mut self.span);
        let (Span { users, permissions }, (rows, columns)) = (&self.span, &mut self.counts);
        for &at in open {
            rows[problem.user(at).index()] += 1;
            columns[problem.permission(at).index()] += 1;
        }
        let (mut most, mut fullest) = (0, None);
        for &held in permissions {
            let count = std::mem::take(&mut columns[held.index()]);
            if count > most && !users.iter().all(|&user| lookup.allows(user, held)) {
                (most, fullest) = (count, Some(Line::Column(held)));
            }
        }
        for &user in users {
            let count = std::mem::take(&mut rows[user.index()]);
            if count > most && !permissions.iter().all(|&held| lookup.allows(user, held)) {
                (most, fullest) = (count, Some(Line::Row(user)));
            }
        }
        fullest
    }
}
