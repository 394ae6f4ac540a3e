//! What becomes of the bicliques that pricing finds: further columns, and lower weights.

use std::collections::HashSet;

use super::state::{Aim, Generation};
use crate::base::{Lists, fingerprint};
use crate::bicliques::Widener;
use crate::exact::master::{load_of, lower_to_capacity};
use crate::exact::pricing::{Effort, Pricer, Pricing, Reach};
use crate::model::{Assignment, CAPACITY, Problem};
use crate::run::{Budget, Memory};

/// How many priced bicliques are added through one assignment at a time.
const CROWD: u8 = 3;

/// Exact pricing has failed if the seeds that it gave up on weigh one part in so many of what the master may still gain.
const LOSS_SHARES: f64 = 4.0;

/// The seeds that it gives up on lose their weight. A group spans much of its seeds' boxes, so a little less weight makes
/// those far easier to search. Where there are groups, they keep so many tenths the first few times.
const UNDECIDED_TENTHS: [u32; 3] = [9, 8, 5];

impl Generation {
    /// Adds overweight bicliques to the master.
    pub(super) fn price(
        &mut self,
        problem: &Problem,
        pricer: &mut Pricer,
        weights: &[u32],
        effort: Effort,
        budget: &mut Budget,
    ) -> Pricing {
        let priced = pricer.overweight(effort, budget);
        if !priced.bicliques.is_empty() {
            // An inexact solve overloads known columns too. Those again would only crowd the master.
            let known = self.overloaded(weights, budget);
            let found = priced.bicliques.iter().map(Vec::as_slice);
            let column = |found: &[Assignment]| self.groups.column_of(found.iter().copied());
            let new: Vec<_> =
                found.filter(|found| !known.contains(&weighted_print(&column(found), weights))).collect();
            self.add_columns(problem, new.into_iter(), 0.0, budget);
        }
        if effort == Effort::Exact(self.pricing_steps) || priced.reach == Reach::OutOfMemory {
            self.learn_from(&priced, weights);
        }
        priced
    }

    /// Exact pricing that runs out of steps or memory has too many weights to deal with. So it gets more steps the next
    /// time, and the discount rises, unless that is held and the steps will do.
    fn learn_from(&mut self, priced: &Pricing, weights: &[u32]) {
        let master = &self.master;
        let is_cut_short = priced.reach != Reach::Exhaustive;
        // Weights that are lost to it hardly matter while the master is far from its optimum.
        let lost =
            priced.undecided.iter().map(|&row| f64::from(weights[row]) * f64::from(master.demands[row]));
        let lost = lost.sum::<f64>() / CAPACITY as f64;
        let optimum = || if self.aim == Aim::Optimum { self.ceiling() } else { self.estimate };
        if is_cut_short || lost > 0.0 && lost > (optimum() - master.value_of(weights)) / LOSS_SHARES {
            self.pricing_steps = self.pricing_steps.saturating_add(self.pricing_steps / 2);
            if is_cut_short || self.aim == Aim::Optimum {
                self.discount.relieve();
            }
        }
        self.refusals = if priced.reach == Reach::OutOfMemory { self.refusals + 1 } else { 0 };
    }

    /// The fingerprints of the known columns that outweigh the capacity. No weight may be above the round's.
    fn overloaded(&self, weights: &[u32], budget: &mut Budget) -> HashSet<u64> {
        let suspects = self.duals.iter().flat_map(|duals| duals.overloaded(&self.master));
        budget.spend(suspects.clone().map(<[_]>::len).sum());
        suspects
            .filter(|rows| load_of(rows, weights) > CAPACITY)
            .map(|rows| weighted_print(rows, weights))
            .collect()
    }

    /// Lowers weights that the known columns allow until every biclique does. Keeps them if they are
    /// still worth more than `needed`.
    pub(super) fn certify(
        &mut self,
        problem: &Problem,
        mut pricer: Option<&mut Pricer>,
        mut weights: Vec<u32>,
        needed: f64,
        budget: &mut Budget,
    ) {
        let mut kept_tenths = UNDECIDED_TENTHS.into_iter();
        while self.master.value_of(&weights) > needed {
            if let Some(pricer) = &mut pricer {
                pricer.lower_to(&weights);
                let Pricing { bicliques, undecided, reach } =
                    self.price(problem, pricer, &weights, Effort::Exact(self.pricing_steps), budget);
                if !undecided.is_empty() {
                    let tenths = kept_tenths.next().filter(|_| self.has_groups()).unwrap_or(0);
                    undecided.iter().for_each(|&row| weights[row] = weights[row] / 10 * tenths);
                }
                let found: Lists<_> =
                    bicliques.iter().map(|found| self.groups.column_of(found.iter().copied())).collect();
                lower_to_capacity(&mut weights, found.iter(), &self.master.demands, budget);
                if reach != Reach::Exhaustive {
                    return;
                } else if !bicliques.is_empty() || !undecided.is_empty() {
                    continue;
                }
            }
            self.certified = weights;
            return;
        }
    }

    /// Makes bicliques maximal, with the assignments that the master covers least, and adds them.
    pub(super) fn add_columns<'a>(
        &mut self,
        problem: &Problem,
        bicliques: impl Iterator<Item = &'a [Assignment]>,
        value: f32,
        budget: &mut Budget,
    ) {
        let mut widener = Widener::new(problem);
        let mut crowding = vec![0u8; self.master.demands.len()];
        for biclique in bicliques {
            let mut rows = self.groups.column_of(biclique.iter().copied());
            rows.retain(|&row| value > 0.0 || self.master.dual[row as usize].value > 0.0);
            if budget.is_stopped() || rows.iter().all(|&row| crowding[row as usize] >= CROWD) {
                continue;
            }
            rows.iter().for_each(|&row| crowding[row as usize] = crowding[row as usize].saturating_add(1));
            // Numbers that are not negative are in the order of their bits.
            let rank = |at: Assignment| self.activities[at.index()].to_bits();
            let mut column = widener.around(biclique, budget).maximal(rank, budget);
            column.sort_unstable();
            budget.spend(10 * column.len());
            let rows = self.groups.column_of(column.into_iter());
            self.duals.iter_mut().for_each(|duals| duals.add_column(&rows));
            self.master.add_column(rows, value);
        }
    }

    pub(super) fn forget_columns(&mut self, memory: &Memory) {
        let is_due = self.master.columns.items().len() > self.forget_at || memory.lists.is_overdrawn();
        if is_due && !self.is_listed {
            self.master = self.master.with_columns(|column| self.master.primal[column].is_working());
            self.forget_at = self.forget_at.max(2 * self.master.columns.items().len());
        }
    }
}

/// Tells columns apart by their weighted rows. Two that are taken for one by mistake cost a column, and never a wrong bound.
fn weighted_print(column: &[u32], weights: &[u32]) -> u64 {
    fingerprint(column.iter().copied().filter(|&row| weights[row as usize] > 0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::groups::Demand;
    use crate::exact::master::Master;
    use crate::run::Control;
    use crate::testing::crown;

    /// No biclique of this crown has more than 7 × 7 assignments, but a hasty search cannot show that.
    #[test]
    fn a_group_that_pricing_gives_up_on_keeps_some_of_its_weight() {
        let (problem, control) = (Problem::whole(&crown(14)), Control::endless());
        let budget = &mut control.unlimited();
        let mut generation = Generation::new(Master::new(Lists::default(), problem.len()), false);
        generation
            .renew_groups(vec![Demand { assignments: problem.assignments().collect(), roles: 6 }], budget);
        generation.pricing_steps = 0;
        let tenth = CAPACITY as u32 / 10;
        let weights = [vec![tenth / 49; problem.len()], vec![9 * tenth]].concat();
        let mut pricer = Pricer::new(&problem, &generation.groups, &weights, budget);
        generation.certify(&problem, Some(&mut pricer), weights, 0.0, budget);
        assert!((1..9 * tenth).contains(&generation.certified[problem.len()]));
    }
}
