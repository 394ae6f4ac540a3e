//! Finding bicliques: what is compatible with an assignment, a heavy one through it, or all maximal ones.

mod boxes;
mod crown;
mod enumeration;
mod frame;
mod heavy;
mod marks;
mod widening;

pub(crate) use boxes::{Span, Walker};
pub(crate) use crown::{Crown, CrownFinder, ISOLATED_IN_CROWN};
pub(crate) use enumeration::{
    MaximalBiclique, SomePermissions, SomeUsers, Visitor, count_bicliques, enumerate,
};
pub(crate) use frame::Frame;
pub(crate) use heavy::{Aim, Grower};
pub(crate) use marks::Mark;
pub(crate) use widening::Widener;
