//! Moving the point from the middle of a plateau towards a corner.
//!
//! Where many fractional covers are equally good, the iteration ends among them all, with most columns fractional. A split
//! then seldom hits the few that have to be. In a corner, only those are left.

use super::duals::Duals;
use super::program::Master;
use crate::base::luck_of;
use crate::run::Budget;

/// How much less a whole column costs than one that is out of use. More moves faster, and strays further from the optimum.
const PULL: f32 = 0.1;
/// The most by which a fixed preference among the columns, which breaks ties, changes a cost.
const LUCK: f32 = 0.03;
const ROUNDS: usize = 3;
const ITERATIONS: usize = 64;

impl Master {
    /// Iterates with costs that favour the columns most in use, and then once with the true ones, from the old duals.
    /// Where ties are close, it takes several calls to reach a corner.
    pub(crate) fn sharpen(&mut self, budget: &mut Budget) {
        let (weights, balance) = (Vec::from_iter(self.dual.iter().map(|dual| dual.value)), self.balance);
        let cost = |column: usize, value: f32| 1.0 + PULL * (0.5 - value) + LUCK * (luck_of(column) - 0.5);
        for _ in 0..ROUNDS {
            self.round_at(cost, &Duals::of(self, budget), ITERATIONS, budget);
        }
        self.dual.iter_mut().zip(weights).for_each(|(dual, weight)| dual.value = weight);
        self.balance = balance;
        self.round(&Duals::of(self, budget), ITERATIONS, budget);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::Control;
    use crate::testing::rings;

    /// An even ring has two covers by half of its edges, and any mix of those is as good. An odd one has only halves.
    #[test]
    fn only_the_columns_of_an_odd_ring_stay_fractional() {
        let (control, (columns, rows)) = (Control::endless(), rings(&[4, 6, 8, 5]));
        let (mut master, budget) = (Master::new(columns, rows), &mut control.unlimited());
        let fractional = |master: &Master| {
            Vec::from_iter(
                master.support().filter(|(_, value)| (0.1..0.9).contains(value)).map(|entry| entry.0),
            )
        };
        (0..20).for_each(|_| _ = master.round(&Duals::of(&master, budget), 100, budget));
        assert_eq!(fractional(&master).len(), rows);
        master.sharpen(budget);
        // The ties in the ring of 8 are close.
        assert!(fractional(&master).iter().all(|&column| column >= 10), "{:?}", fractional(&master));
        (0..3).for_each(|_| master.sharpen(budget));
        assert_eq!(fractional(&master), Vec::from_iter(18..23));
        assert!((master.estimate() - 11.5).abs() < 0.01);
    }
}
