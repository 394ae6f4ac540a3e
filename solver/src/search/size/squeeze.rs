//! The fewest roles: each time that enough is covered, the kicks must do with one role less.
//!
//! Where everything must be covered, what stays uncovered weighs more and more, until covering it is worth uncovering
//! something else. That leads out of traps where no single kick gains.

use super::kicks::Kicks;
use super::tariff::Description;

/// The kicks between two raises of a weight. Fewer leave a trap sooner; more make the most of each state first.
const KICKS_PER_RAISE: usize = 4;

impl Kicks<'_, '_> {
    /// The fewest roles found that leave at most so many direct grants, or as few as half of the steps can. It ends at
    /// `least`.
    pub(super) fn squeeze(&mut self, most_direct: usize, least: usize) -> Description {
        let is_short = |kicks: &Self| kicks.walk.linkage.parts().uncovered > most_direct;
        while is_short(self) && self.budget.spent() < self.budget.left() && self.try_one() {}
        let enough = most_direct.max(self.walk.linkage.parts().uncovered);
        let mut best = self.tighten(enough, least);
        for kicks in 0.. {
            if best.parts.roles <= least || !self.try_one() {
                break;
            }
            if self.walk.linkage.parts().uncovered <= enough {
                best = self.tighten(enough, least);
            } else if enough == 0
                && kicks % KICKS_PER_RAISE == 0
                && let Some(seed) = self.walk.random_uncovered()
            {
                self.walk.linkage.stress(self.walk.linkage.problem.user(seed).0);
            }
        }
        best
    }

    /// Takes out roles until too much is uncovered, and returns the roles as they were before the last went.
    fn tighten(&mut self, enough: usize, least: usize) -> Description {
        let Self { walk, budget, .. } = self;
        while walk.linkage.parts().roles > least && !budget.is_stopped() {
            walk.linkage.tariff.most_roles = walk.linkage.parts().roles - 1;
            walk.settle();
            let is_enough = walk.linkage.parts().uncovered <= enough;
            if !is_enough {
                walk.linkage.undo();
            }
            walk.keep_within(u64::MAX, budget);
            if !is_enough {
                break;
            }
        }
        let best = walk.description();
        budget.spend(best.parts.links);
        walk.settle();
        walk.linkage.commit();
        best
    }
}
