//! Decides by its content how an input is read. The file's name plays no part.

mod colons;
mod delimiter;
mod foreign;
mod layout;
mod sheets;
mod words;

pub(crate) use delimiter::Sample;
pub(crate) use layout::{Detected, detect, is_json};
pub(crate) use sheets::only_sheet;
