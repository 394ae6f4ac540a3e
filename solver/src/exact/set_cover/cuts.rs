//! Zero-half cuts, which close the gaps that odd cycles open.
//!
//! Add up some rows whose demands have an odd sum, halve, and round everything up: every cover meets the
//! result. The fractional cover violates it when the rows' surplus, plus the value of the columns with an
//! odd sum, is below 1. Floating point only picks the sets; the cuts themselves are exact.

use super::odd_sets::odd_sets;
use crate::base::Lists;
use crate::exact::master::Master;
use crate::run::Budget;

/// A cut is left out if most of its rows are in this many of the round's better cuts.
const MOST_USES: u32 = 2;

/// Adds violated cuts to the master. Returns the rows that each was made from.
pub(super) fn add_cuts(master: &mut Master, looks: usize, budget: &mut Budget) -> Vec<Vec<usize>> {
    let mut sets = odd_sets(master, looks, budget);
    sets.sort_by(|left, right| right.0.total_cmp(&left.0));
    let rows = master.columns.transposed(master.demands.len());
    let (mut cuts, mut demands, mut uses) = (Lists::default(), Vec::new(), vec![0; rows.len()]);
    let mut used = Vec::new();
    for (_, set) in sets {
        // Cuts from the same few rows say much the same.
        if set.iter().filter(|&&row| uses[row] >= MOST_USES).count() * 2 > set.len() {
            continue;
        }
        set.iter().for_each(|&row| uses[row] += 1);
        let mut sum: Vec<_> = set.iter().flat_map(|&row| &rows[row]).copied().collect();
        sum.sort_unstable();
        budget.spend(20 * sum.len());
        let demand = set.iter().map(|&row| master.demands[row]).sum::<u32>().div_ceil(2);
        let columns = sum.chunk_by(|left, right| left == right);
        cuts.push(columns.flat_map(|column| column.iter().copied().step_by(2).take(demand as usize)));
        demands.push(demand);
        used.push(set);
        if cuts.items().len() > master.columns.items().len() / 2 + 1000 {
            break;
        }
    }

    master.add_rows(&cuts, &demands);
    budget.spend(10 * master.columns.items().len());
    used
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::base::Random;
    use crate::exact::master::Duals;
    use crate::run::Control;
    use crate::testing::rings;

    fn solve(master: &mut Master, budget: &mut Budget) -> usize {
        (0..20).for_each(|_| _ = master.round(&Duals::of(master, budget), 100, budget));
        Duals::of(master, budget).bound()
    }

    #[test]
    fn cuts_close_the_gap_of_odd_cycles() {
        // The vertices of two triangles and two pentagons need 2 + 2 + 3 + 3 edges, but only 8 in halves.
        let (columns, rows) = rings(&[3, 3, 5, 5]);
        let mut master = Master::new(columns, rows);
        let control = Control::endless();
        assert_eq!(solve(&mut master, &mut control.unlimited()), 8);
        add_cuts(&mut master, 1, &mut control.unlimited());
        assert_eq!(solve(&mut master, &mut control.unlimited()), 10);
    }

    #[test]
    fn every_cover_meets_every_cut() {
        const ROWS: usize = 12;
        let (control, mut cuts) = (Control::endless(), 0);
        for seed in 0..100 {
            let mut random = Random::new(seed);
            let column = |_| (0..3).map(|_| random.below(ROWS) as u32).collect::<BTreeSet<_>>();
            let mut master = Master::new((0..13).map(column).collect(), ROWS);
            for looks in 1..=3 {
                solve(&mut master, &mut control.unlimited());
                cuts += add_cuts(&mut master, looks, &mut control.unlimited()).len();
            }
            for chosen in 0..1 << master.columns.len() {
                let mut lacking = master.demands.clone();
                let entries = master.columns.entries().filter(|(column, _)| chosen >> column & 1 == 1);
                entries.for_each(|(_, row)| lacking[row as usize] = lacking[row as usize].saturating_sub(1));
                assert!(lacking[..ROWS].contains(&1) || lacking.iter().all(|&lack| lack == 0), "seed {seed}");
            }
        }
        assert!(cuts > 50, "only {cuts} cuts were checked");
    }
}
