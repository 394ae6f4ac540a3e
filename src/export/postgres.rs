//! One PostgreSQL transaction that creates the roles and grants them.
//!
//! A name stands only as a quoted identifier, and a privilege only as a keyword from a fixed list.
//! `CREATE ROLE` fails on a name that is taken, so an existing role's members never gain anything.

use anyhow::{Result, ensure};

use super::names::{Kind, Names, Refusal, check_parts, is_filled, is_printable, parts, refuse_if};
use super::notice;
use super::tables::Table;
use crate::policy::Policy;
use crate::wording::quoted;

/// The bytes of an identifier that PostgreSQL keeps. It drops the rest with only a notice.
const IDENTIFIER_LENGTH: usize = 63;
/// What can be granted on a table.
const PRIVILEGES: [&str; 10] = [
    "SELECT",
    "INSERT",
    "UPDATE",
    "DELETE",
    "TRUNCATE",
    "REFERENCES",
    "TRIGGER",
    "MAINTAIN",
    "ALL",
    "ALL PRIVILEGES",
];
/// The position of the privilege among the columns, after the schema and the table.
const PRIVILEGE: usize = 2;

const OPENING: &str = "\
-- Written by rolemin. The users, and what they are granted, must exist. Nothing is revoked.
BEGIN;
SET LOCAL client_encoding = 'UTF8';
";

pub(super) fn script(policy: &Policy<'_>) -> Result<String> {
    check(policy)?;
    let grant = |&[grantee, permission]: &[&str; 2]| {
        let granted = match &parts(permission, &policy.key_columns.permission)[..] {
            [schema, table, privilege] => {
                format!("{} ON TABLE {}.{}", privilege.to_ascii_uppercase(), quote(schema), quote(table))
            }
            _ => quote(permission),
        };
        format!("GRANT {granted} TO {};\n", quote(grantee))
    };
    let create = |name: &str| format!("CREATE ROLE {} NOLOGIN INHERIT;\n", quote(name));
    let enrol = |&[member, role]: &[&str; 2]| format!("GRANT {} TO {};\n", quote(role), quote(member));
    let sections: [(&str, String); 5] = [
        ("Roles", policy.roles.iter().map(|role| create(&role.name)).collect()),
        ("Their permissions", Table::role_permissions(policy).rows.iter().map(grant).collect()),
        ("What they inherit", Table::role_juniors(policy).rows.iter().map(enrol).collect()),
        ("Their members", Table::user_roles(policy).rows.iter().map(enrol).collect()),
        ("Direct grants", Table::direct_grants(policy).rows.iter().map(grant).collect()),
    ];
    let mut script = notice::comment(&policy.changes, "--") + OPENING;
    if let Some(headline) = notice::headline(&policy.changes) {
        script +=
            &format!("DO $$ BEGIN RAISE WARNING '{headline} The top of this script lists them.'; END $$;\n");
    }
    for (title, statements) in sections.iter().filter(|section| !section.1.is_empty()) {
        script.extend(["\n-- ", title, "\n", statements]);
    }
    Ok(script + "\nCOMMIT;\n")
}

fn quote(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

fn check(policy: &Policy<'_>) -> Result<()> {
    let (names, columns) = (Names::of(policy), &policy.key_columns.permission);
    let on_tables = columns.len() == PRIVILEGE + 1;
    ensure!(
        on_tables || columns.is_empty(),
        "its permissions come from the columns {}, and PostgreSQL needs either one column of existing \
         database roles, or three; mine with --permission SCHEMA --permission TABLE --permission PRIVILEGE",
        columns.iter().map(|column| quoted(column)).collect::<Vec<_>>().join(" + ")
    );
    let cure = "Rename them in the input, or leave their rows out with --where, and mine again.";
    names.check("PostgreSQL", cure, |kind, name| {
        if kind == Kind::Permission && on_tables {
            return check_parts(name, columns, |position, part| match position {
                PRIVILEGE => is_privilege(part),
                _ => is_identifier(part),
            });
        }
        is_role_name(name)?;
        refuse_if(kind == Kind::Role && name.starts_with("pg_"), "starts with pg_, which is reserved")?;
        refuse_if(
            kind != Kind::User && names.users.contains(name),
            "is also a user's name; they would be one database role, and pass on each other's access",
        )?;
        refuse_if(
            kind == Kind::Role && !on_tables && names.permissions.contains(name),
            "is also a permission's name, and they would be one database role",
        )
    })
}

fn is_identifier(name: &str) -> Refusal {
    is_filled(name).or(Err("is empty, or has an empty part"))?;
    is_printable(name)?;
    refuse_if(name.len() > IDENTIFIER_LENGTH, "would be cut to the 63 bytes that an identifier can have")
}

/// Quotes do not take the special meaning from `public` and `none`. The catalogs spell the first `PUBLIC`.
fn is_role_name(name: &str) -> Refusal {
    is_identifier(name)?;
    refuse_if(matches!(name, "public" | "PUBLIC"), "stands for everybody")?;
    refuse_if(name == "none", "is reserved")
}

fn is_privilege(part: &str) -> Refusal {
    refuse_if(
        !PRIVILEGES.iter().any(|privilege| privilege.eq_ignore_ascii_case(part)),
        "does not end in a table privilege such as SELECT; its columns must be schema, table, privilege",
    )
}
