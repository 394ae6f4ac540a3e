//! A policy in the formats that other systems load.
//!
//! Every name arrives intact, or the whole export is refused. An export is finished in memory before
//! anything is written, and its bytes depend on the policy alone.

mod casbin;
mod csv;
pub(crate) mod folder;
mod names;
mod postgres;
mod rmplib;
mod tables;
mod xlsx;

use anyhow::Result;

use crate::policy::Policy;
use folder::Entry;

/// What to export to.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// A folder with role-permission, user-role and direct-grant tables
    Csv,
    /// A workbook with those tables
    Xlsx,
    /// A folder with the UA and PA files of an RMPlib solution
    Rmplib,
    /// A folder with a Casbin model and policy
    Casbin,
    /// One transaction of CREATE ROLE and GRANT statements
    Postgres,
}

/// A finished export.
pub(crate) enum Export {
    File(Vec<u8>),
    Folder(Vec<Entry>),
}

/// Exports a policy whose roles have distinct names. `quote_commas` is for Casbin.
pub(crate) fn export(policy: &Policy<'_>, format: Format, quote_commas: bool) -> Result<Export> {
    Ok(match format {
        Format::Csv => Export::Folder(csv::files(policy)?),
        Format::Xlsx => Export::File(xlsx::workbook(policy)?),
        Format::Rmplib => Export::Folder(rmplib::files(policy)?),
        Format::Casbin => Export::Folder(casbin::files(policy, quote_commas)?),
        Format::Postgres => Export::File(postgres::script(policy)?.into_bytes()),
    })
}
