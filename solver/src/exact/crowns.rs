//! The crowns that a fractional cover touches with too few roles.
//!
//! A crown needs more roles than any weights on its single assignments can prove, so it makes a strong cut.

use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use super::generation::Generation;
use super::groups::Demand;
use crate::base::{Lists, Random};
use crate::bicliques::{Crown, CrownFinder, Walker};
use crate::model::{Assignment, Counted, Problem};
use crate::reduce::roles_by_counting;
use crate::run::Budget;

/// A column is in use from this value on, and whole from that.
const USED: f32 = 0.003;
const WHOLE: f32 = 0.9;
/// There is one try for so many columns that are in use, not whole, and have at least so many assignments.
const COLUMNS_PER_TRY: usize = 6;
const SMALLEST_COLUMN: usize = 6;
/// A try looks in so many boxes, since a box lacks the holes of its own lines. Each is the smallest of so many.
const BOXES: usize = 2;
const SEED_DRAWS: usize = 8;
/// It looks at the assignments that are covered at most so often, and up to once more, at random.
const TIGHT: f32 = 1.02;
/// A cut must lack so much of a role.
const LEAST_VIOLATION: f32 = 0.1;
/// A known group with more assignments would slow pricing more than it gains.
const LARGEST_GROUP: usize = 1000;

/// Those of the `known` groups that are violated, and further crowns. No two have most of their assignments in common.
pub(super) fn violated(
    problem: &Problem,
    generation: &Generation,
    known: &Counted,
    budget: &mut Budget,
) -> Vec<Demand> {
    let point = Point::of(problem, generation, budget);
    let known = known.groups.iter().filter(|group| (2..=LARGEST_GROUP).contains(&group.len()));
    let known =
        known.map(|group| Demand { assignments: group.to_vec(), roles: roles_by_counting(problem, group) });
    let mut cuts: Vec<_> = known.filter(|demand| point.violation(demand) > LEAST_VIOLATION).collect();
    cuts.extend(point.search(budget));

    let mut is_used = FixedBitSet::with_capacity(problem.len());
    cuts.retain(|Demand { assignments, .. }| {
        let is_new = 2 * assignments.iter().filter(|at| is_used[at.index()]).count() <= assignments.len();
        if is_new {
            is_used.extend(assignments.iter().map(|at| at.index()));
        }
        is_new
    });
    cuts
}

/// The fractional cover, as the search for crowns sees it.
struct Point<'a> {
    problem: &'a Problem,
    generation: &'a Generation,
    /// The columns in use that have each assignment.
    columns_of: Lists<u32>,
}

impl<'a> Point<'a> {
    fn of(problem: &'a Problem, generation: &'a Generation, budget: &mut Budget) -> Self {
        let used = generation.master.support().filter(|&(_, value)| value > USED);
        let entries = used.flat_map(|(column, _)| {
            generation.biclique(column).iter().map(move |&row| (row as usize, column as u32))
        });
        let columns_of = Lists::grouped(problem.len(), entries);
        budget.spend(8 * columns_of.items().len());
        Self { problem, generation, columns_of }
    }

    /// The roles that a group needs beyond those that touch it.
    fn violation(&self, Demand { assignments, roles }: &Demand) -> f32 {
        let mut columns: Vec<_> = assignments.iter().flat_map(|at| &self.columns_of[at.index()]).collect();
        columns.sort_unstable();
        columns.dedup();
        let values = columns.into_iter().map(|&column| self.generation.master.primal[column as usize].value);
        *roles as f32 - values.sum::<f32>()
    }

    /// Violated crowns from many tries, on all threads. The most violated come first.
    fn search(&self, budget: &mut Budget) -> impl Iterator<Item = Demand> {
        let (problem, control) = (self.problem, budget.control());
        let fractional = self.generation.master.support().filter(|(_, value)| (USED..WHOLE).contains(value));
        let mut bicliques: Vec<_> = fractional.map(|(column, _)| self.generation.biclique(column)).collect();
        bicliques.retain(|biclique| biclique.len() >= SMALLEST_COLUMN);
        let attempt = |(walker, finder): &mut (Walker, CrownFinder), number: usize| {
            let random = &mut Random::new(((self.generation.rounds as u64) << 32) + number as u64);
            let budget = &mut control.unlimited();
            let mut tight = self.tight_around(random.pick(&bicliques), walker, random, budget);
            let crown = finder.among(&mut tight, random, budget);
            (crown.and_then(|crown| self.cut_within(crown)), budget.spent())
        };
        let tries =
            (0..bicliques.len().div_ceil(COLUMNS_PER_TRY)).into_par_iter().filter(|_| !control.is_stopped());
        let scratch = || (Walker::new(problem), CrownFinder::new(problem));
        let (cuts, spent): (Vec<_>, Vec<_>) = tries.map_init(scratch, attempt).unzip();
        budget.spend(spent.into_iter().sum::<u64>() as usize);

        let mut cuts: Vec<_> = cuts.into_iter().flatten().collect();
        cuts.sort_by(|left, right| right.0.total_cmp(&left.0));
        cuts.into_iter().map(|(_, demand)| demand)
    }

    /// The assignments that are covered little more than once, in the boxes of some of a biclique's.
    fn tight_around(
        &self,
        biclique: &[u32],
        walker: &mut Walker,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Vec<Assignment> {
        let most = TIGHT + (random.below(100) as f32 / 100.0).powi(2);
        let (is_tight, mut tight) =
            (|at: &Assignment| self.generation.activities[at.index()] <= most, Vec::new());
        for _ in 0..BOXES {
            let draws = (0..SEED_DRAWS).map(|_| Assignment(random.pick(biclique)));
            if let Some(seed) = draws.min_by_key(|at| (!is_tight(at), self.problem.box_area(*at))) {
                tight.extend(walker.neighbours(seed, budget).iter().copied().filter(is_tight));
            }
        }
        tight.sort_unstable();
        tight.dedup();
        tight
    }

    /// The crown, or else the largest part of it that is violated, with its violation.
    fn cut_within(&self, mut crown: Crown) -> Option<(f32, Demand)> {
        loop {
            let demand =
                Demand { assignments: crown.assignments(self.problem).collect(), roles: crown.value() };
            let violation = self.violation(&demand);
            if violation > LEAST_VIOLATION {
                return Some((violation, demand));
            }
            crown = crown.lesser()?;
        }
    }
}
