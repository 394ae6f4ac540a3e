//! The way that a search has come since its last cover.
//!
//! On a large problem a search gains a role in one place while it loses one in another, and it finds a cover only when
//! it has lost nowhere. So a long detour ends in a blend of the roles that went and those that came, which keeps the gains
//! and takes back the losses.

use fixedbitset::FixedBitSet;

use super::blend::blend;
use crate::base::Lists;
use crate::run::Budget;
use crate::search::tracked::Tracked;

/// A detour is long once so many slots have changed. A longer one finds gains that lie deeper, and mixes more losses in.
const LONG: usize = 1000;
/// What blending takes for each uncovered assignment of each role.
const STEPS_PER_ROW: usize = 30;

pub(super) struct Detour<Role> {
    /// The last cover is the roles in the slots that have not changed, and those that have been retired.
    has_changed: FixedBitSet,
    retired: Vec<Role>,
    /// A search that starts from a sketch has none at first.
    has_cover: bool,
}

impl<Role> Detour<Role> {
    /// For a search with so many slots, which has yet to meet a cover.
    pub(super) fn new(slots: usize) -> Self {
        Self { has_changed: FixedBitSet::with_capacity(slots), retired: Vec::new(), has_cover: false }
    }

    /// Starts from the present roles, which must be a cover.
    pub(super) fn begin(&mut self) {
        self.has_changed.clear();
        self.retired.clear();
        self.has_cover = true;
    }

    pub(super) fn note_dropped(&mut self, slot: usize, role: Role) {
        if !self.has_changed.put(slot) {
            self.retired.push(role);
        }
    }

    /// The roles of the last cover, given those in the slots.
    pub(super) fn last_cover<'a>(
        &'a self,
        role_in: impl Fn(usize) -> Option<&'a Role>,
    ) -> impl Iterator<Item = &'a Role> {
        self.has_changed.zeroes().filter_map(role_in).chain(&self.retired)
    }

    pub(super) fn is_long(&self) -> bool {
        self.has_cover && self.retired.len() >= LONG
    }

    pub(super) fn changed_slots(&self) -> Vec<usize> {
        self.has_changed.ones().collect()
    }

    /// Takes the roles that were in the changed slots, which the coverage must have lost. Returns roles that make it a
    /// cover, no larger than the last. The next detour must begin from that. `uncovered_of` gives the
    /// [places](Tracked::places_of) of a role's assignments.
    pub(super) fn blended(
        &mut self,
        new: Vec<Role>,
        uncovered_of: impl Fn(&Role) -> Vec<u32>,
        coverage: &Tracked,
        budget: &mut Budget,
    ) -> Vec<Role> {
        let old = std::mem::take(&mut self.retired);
        let [old_rows, new_rows] =
            [&old, &new].map(|roles| roles.iter().map(&uncovered_of).collect::<Lists<_>>());
        budget.spend(STEPS_PER_ROW * (old_rows.items().len() + new_rows.items().len()));
        let kept = blend(&old_rows, &new_rows, coverage.uncovered().len());
        let old = old.into_iter().enumerate().filter(|&(place, _)| kept.old[place]);
        let new = new.into_iter().enumerate().filter(|&(place, _)| kept.new[place]);
        old.chain(new).map(|(_, role)| role).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Assignment;
    use crate::run::Control;

    #[test]
    fn a_gain_in_one_place_outlives_a_loss_in_another() {
        let role = |rows: &[u32]| Vec::from_iter(rows.iter().copied().map(Assignment));
        let old = [role(&[0]), role(&[1]), role(&[2, 3]), role(&[4, 5])];
        let (mut coverage, mut detour) = (Tracked::new(6), Detour::new(old.len()));
        coverage.add(old[3].iter().copied(), |_, _| ());
        detour.begin();
        (0..3).for_each(|slot| detour.note_dropped(slot, old[slot].clone()));
        detour.note_dropped(0, role(&[5]));
        assert!(detour.last_cover(|slot| old.get(slot)).eq([3, 0, 1, 2].map(|slot| &old[slot])));

        let (new, control) = (vec![role(&[0, 1]), role(&[2, 4])], Control::endless());
        let uncovered_of = |role: &Vec<_>| coverage.places_of(role.iter().copied());
        let blended = detour.blended(new, uncovered_of, &coverage, &mut control.unlimited());
        assert_eq!(blended, [role(&[2, 3]), role(&[0, 1])]);
    }
}
