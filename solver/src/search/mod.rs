//! Local searches: for a larger isolated set, a smaller cover, or the roles that leave the fewest direct grants.
//!
//! Each can stop at any step with a valid result. Those that move roles stand on one [`coverage`] counter.

mod cover;
mod coverage;
mod isolated;
mod listed_roles;
mod partial;
mod size;
mod tracked;

pub(crate) use cover::{CodeSearch, CoverSearch, ListedSearch, Windows, grow_cover};
pub(crate) use isolated::{BoundSearch, IsolatedSet};
pub(crate) use partial::{Goal, PartialSearch, RoleLimits};
pub(crate) use size::{Purpose, SizeSearch, Tariff};
