//! LDIF, as `ldapsearch`, `slapcat`, `ldbsearch` and `ldifde` write it.
//!
//! The `statements` of all files `load` into one `directory`, since a membership may name an entry that comes
//! later, or spell it differently. Its `memberships` then become `rows`.

mod cells;
mod columns;
mod directory;
mod load;
mod memberships;
mod nesting;
mod ranges;
mod rows;
mod statements;

pub(crate) use directory::{Directory, MemberAttribute};
pub(crate) use load::DirectoryLoader;
pub(crate) use rows::read_memberships;
pub(crate) use statements::recognises;
