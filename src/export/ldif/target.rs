//! The directory that an export is for: what the options say of it, and else what the policy's names show.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use crate::distinguished_name::{self, DistinguishedName};
use crate::export::names::Names;
use crate::input::{self, Directory, MemberAttribute};
use crate::policy::Policy;
use crate::wording::quoted;

/// A kind of directory server.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Server {
    /// OpenLDAP and others with the standard schema: a role is a groupOfNames
    Openldap,
    /// Active Directory and Samba: a role is a global security group
    Ad,
}

/// The options of `--to ldif`.
#[derive(clap::Args, Default, PartialEq)]
#[group(skip)]
pub(crate) struct LdifOptions {
    /// For ldif: the kind of server [default: ad if the names are spelled CN=…,DC=…]
    #[arg(long, value_name = "KIND", value_enum)]
    directory: Option<Server>,
    /// For ldif: the existing entry to create the groups under [default: the nearest above all permissions]
    #[arg(long, value_name = "DN")]
    base: Option<String>,
    /// For ldif: the LDIF that was mined, which shows each group's kind and the names that are taken; repeatable
    #[arg(long = "dump", value_name = "FILE")]
    pub(crate) dumps: Vec<PathBuf>,
}

/// Where the new groups go, and what is known of the existing ones.
pub(super) struct Target {
    pub(super) server: Server,
    pub(super) base: String,
    pub(super) dump: Option<Directory>,
}

impl Target {
    pub(super) fn new(policy: &Policy<'_>, options: &LdifOptions) -> Result<Self> {
        let permissions: Vec<_> =
            Names::of(policy).permissions.into_iter().filter_map(DistinguishedName::parse).collect();
        let base = match &options.base {
            Some(base) => base,
            None => common_ancestor(&permissions).context(
                "no entry lies above all its permissions; pass --base with the place for the roles",
            )?,
        };
        ensure!(
            DistinguishedName::parse(base).is_some(),
            "--base {} is no distinguished name; write one such as ou=roles,dc=example,dc=com",
            quoted(base)
        );
        // Active Directory always spells the types in capitals, and OpenLDAP never does.
        let has_capitals = permissions.iter().any(|name| name.suffix(1).starts_with("DC="));
        let server = options.directory.unwrap_or(if has_capitals { Server::Ad } else { Server::Openldap });
        let dump = (!options.dumps.is_empty()).then(|| input::read_directory(&options.dumps)).transpose()?;
        Ok(Self { server, base: base.to_owned(), dump })
    }

    /// The distinguished name of a new group.
    pub(super) fn name_of(&self, common_name: &str) -> String {
        let kind = if self.server == Server::Ad { "CN" } else { "cn" };
        format!("{kind}={},{}", distinguished_name::escaped(common_name), self.base)
    }

    /// The attributes that list the members of an existing group. Where nothing tells, it is `member`: a server
    /// refuses that for a group of another kind.
    pub(super) fn member_attributes(&self, group: &str) -> Vec<MemberAttribute> {
        let known = self.dump.as_ref().map(|dump| dump.member_attributes(group));
        known.filter(|known| !known.is_empty()).unwrap_or_else(|| vec![MemberAttribute::Member])
    }

    pub(super) fn summary(&self) -> String {
        let server = if self.server == Server::Ad { "Active Directory" } else { "OpenLDAP" };
        let mut summary = format!("It is for {server}, and creates its groups under {}.", quoted(&self.base));
        if self.server == Server::Openldap && self.dump.is_none() {
            summary += " It takes each permission for a groupOfNames; if there are other kinds, pass --dump.";
        }
        summary
    }
}

/// The nearest entry above all the names. Whoever may change its children may usually change theirs too.
fn common_ancestor<'a>(names: &[DistinguishedName<'a>]) -> Option<&'a str> {
    let first = names.first()?;
    let shared_steps = |name: &DistinguishedName<'_>| {
        let from_root = name.step_keys().skip(1).rev().zip(first.step_keys().rev());
        from_root.take_while(|(own, other)| own == other).count()
    };
    let steps = names.iter().map(shared_steps).min()?;
    (steps > 0).then(|| first.suffix(steps))
}
