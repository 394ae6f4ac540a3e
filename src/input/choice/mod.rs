//! Which columns hold the users and the permissions.
//!
//! The options and familiar `headers` make a first choice, which the data must bear out in a `review`. Where
//! they make none, the data proposes candidates for an `unclear` table. Both judge an `excerpt` from all of it.

mod excerpt;
mod headers;
mod layouts;
mod likeness;
mod lists;
mod outline;
mod profile;
mod ragged;
mod ranking;
mod review;
mod scope;
mod siblings;
mod status;
mod unclear;
mod unused;
mod view;

pub(crate) use excerpt::Excerpt;
pub(crate) use headers::{PairColumns, choose};
pub(crate) use ragged::ragged_readings;
pub(crate) use review::review;
pub(crate) use unclear::unclear;
pub(crate) use view::TableView;
