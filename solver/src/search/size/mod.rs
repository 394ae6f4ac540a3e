//! The search for the smallest description: few roles, few links and few exceptions together.
//!
//! An exception is a required assignment that no role covers or, where that is allowed, a hole: a pair that a role
//! covers though its user does not hold it. Without holes, the cost is the size of a policy with direct grants.
//!
//! A link pays if it alone covers more than it and its holes cost. The search kicks the roles out of shape, drops and
//! adds links until all pay and no other would, and takes the kick back if the cost rose.
//!
//! The same search finds the fewest roles under rules. Links are free then, and it must do with one role less each
//! time that it has covered enough.

mod build;
mod completion;
mod descent;
mod doubts;
mod kicks;
mod linkage;
mod linked_role;
mod obedience;
mod open_cells;
mod purpose;
mod rounds;
mod sketch;
mod split;
mod squeeze;
mod tariff;

pub(crate) use purpose::Purpose;
pub(crate) use rounds::SizeSearch;
pub(crate) use tariff::Tariff;
