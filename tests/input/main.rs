//! Reading access data, end to end: the same result as from a clean file, or a message that names the cause.

mod advice;
mod columns;
mod company;
mod damage;
mod encodings;
mod files;
mod json;
mod json_paths;
mod layouts;
mod ldif;
mod lists;
mod matrices;
mod reading;
mod round_trip;
mod samples;
mod selection;
#[allow(dead_code, reason = "the tests of the commands use the rest")]
#[path = "../commands/support.rs"]
mod support;
mod tables;
mod text;
mod workbooks;
