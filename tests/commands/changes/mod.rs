//! `--changes`: how the table is read, and how every result shows what it did.

mod results;
mod table;
