//! Turns for searches that could each go on for ever, so that a hard one starves no other.

use rayon::prelude::*;

use super::control::Control;

/// A search that can be paused.
pub(crate) trait TakesTurns: Send {
    fn has_work(&self) -> bool;

    /// Works for a while. Later turns should be longer, and the last search that is left need not pause.
    fn take_turn(&mut self, is_last: bool);
}

/// Gives every search a turn, side by side, until none has work or the control stops.
pub(crate) fn take_turns<S: TakesTurns>(mut searches: Vec<S>, control: &Control) {
    while !control.is_stopped() {
        searches.retain(S::has_work);
        if searches.is_empty() {
            return;
        }
        let is_last = searches.len() == 1;
        searches.par_iter_mut().for_each(|search| search.take_turn(is_last));
    }
}
