//! A policy in the formats that other systems load.
//!
//! Every name arrives intact, or the whole export is refused. An export is finished in memory before
//! anything is written, and its bytes depend on the policy and the options alone.

mod casbin;
mod csv;
pub(crate) mod folder;
mod ldif;
mod mtx;
mod names;
mod notice;
mod postgres;
mod rmplib;
mod sheet;
mod suggestions;
mod tables;
mod xlsx;

use anyhow::{Result, ensure};

use crate::input::JUNIORS_TABLE;
use crate::policy::Policy;
use folder::Entry;
use ldif::LdifOptions;
pub(crate) use suggestions::SuggestionTable;

/// What to export to.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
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
    /// A group for each role, nested in the existing groups of OpenLDAP or Active Directory
    Ldif,
    /// A folder with the user-role and role-permission matrices, in MatrixMarket format
    Mtx,
}

/// What to export to, and how.
#[derive(clap::Args)]
#[group(skip)]
pub(crate) struct ExportOptions {
    /// What to export to
    #[arg(long, value_name = "FORMAT", value_enum)]
    to: Format,
    /// Put this before the name of each role, to keep clear of names that the target already has
    #[arg(long, value_name = "TEXT")]
    prefix: Option<String>,
    /// Give each role all that it inherits as its own, for a target that has no hierarchy
    #[arg(long)]
    pub(crate) flatten: bool,
    /// For casbin: put names with commas in quotes, which every loader but Python's reads
    #[arg(long)]
    quote_commas: bool,
    #[command(flatten)]
    pub(crate) ldif: LdifOptions,
}

impl ExportOptions {
    /// Refuses options that the format would ignore.
    pub(crate) fn check(&self) -> Result<()> {
        ensure!(!self.quote_commas || self.to == Format::Casbin, "--quote-commas is only for --to casbin");
        ensure!(
            self.ldif == LdifOptions::default() || self.to == Format::Ldif,
            "--directory, --base and --dump are only for --to ldif"
        );
        Ok(())
    }
}

/// A finished export.
pub(crate) struct Export {
    pub(crate) content: Content,
    /// What the format had to assume about its target.
    pub(crate) remark: Option<String>,
    /// That the policy changes access, if it does.
    pub(crate) warning: Option<String>,
}

/// What is to be written.
pub(crate) enum Content {
    File(Vec<u8>),
    Folder(Vec<Entry>),
}

/// Exports a policy whose roles have distinct names.
pub(crate) fn export(mut policy: Policy<'_>, options: &ExportOptions) -> Result<Export> {
    let prefix = options.prefix.as_deref().unwrap_or_default();
    for role in &mut policy.roles {
        role.name.insert_str(0, prefix);
    }
    let mut remark = None;
    if policy.junior_links() > 0 {
        ensure!(
            !matches!(options.to, Format::Rmplib | Format::Mtx),
            "its roles inherit, and this format cannot say so; add --flatten to give each role all that it inherits"
        );
        if matches!(options.to, Format::Csv | Format::Xlsx) {
            remark = Some(format!("Roles inherit: load {JUNIORS_TABLE} too, or add --flatten."));
        }
    }
    let mut content = match options.to {
        Format::Csv => Content::Folder(csv::files(&policy)?),
        Format::Xlsx => Content::File(xlsx::workbook(&policy)?),
        Format::Rmplib => Content::Folder(rmplib::files(&policy)?),
        Format::Casbin => Content::Folder(casbin::files(&policy, options.quote_commas)?),
        Format::Postgres => Content::File(postgres::script(&policy)?.into_bytes()),
        Format::Ldif => {
            let (changes, assumptions) = ldif::changes(&policy, prefix, &options.ldif)?;
            remark = Some(assumptions);
            Content::File(changes.into_bytes())
        }
        Format::Mtx => Content::Folder(mtx::files(&policy)?),
    };
    if let Content::Folder(entries) = &mut content {
        entries.extend(notice::file(&policy.changes));
    }
    Ok(Export { content, remark, warning: notice::headline(&policy.changes) })
}
