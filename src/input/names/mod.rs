//! Names and dates as values: how they are compared, ordered, numbered and joined.

mod date;
mod interner;
pub(crate) mod key;
mod lookup;
mod numeric;
pub(crate) mod order;
mod spelling;
pub(crate) mod symptoms;

pub(crate) use date::{Date, DayOrder, is_time};
pub(crate) use interner::{Interner, Queue};
pub(crate) use lookup::Lookup;
pub(crate) use numeric::NumericNames;
pub(crate) use spelling::{alike, first_alike, folded, trim};
