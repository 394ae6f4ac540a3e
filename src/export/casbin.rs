//! A Casbin model and policy that the Go, Java, Node.js, Python and Rust loaders all read alike.
//!
//! Python's loader knows no quotes, and Rust's no quote inside quotes. Python's and Node's take a comma
//! between brackets for part of a name. All of them read line by line, and trim.

use anyhow::{Result, ensure};

use super::folder::Entry;
use super::names::{
    Kind, Names, Refusal, check_parts, is_filled, is_printable, is_unpadded, parts, refuse_if,
};
use super::notice;
use super::tables::Table;
use crate::policy::Policy;

/// Casbin follows ten levels, and some loaders count the user as the first.
const MOST_LEVELS: usize = 9;
/// The first line of both files.
const OPENING: &str = "# Written by rolemin.\n";

pub(super) fn files(policy: &Policy<'_>, quote_commas: bool) -> Result<Vec<Entry>> {
    ensure!(
        policy.depth() <= MOST_LEVELS,
        "it has {} levels of roles, and some of Casbin's loaders follow only {MOST_LEVELS}, so people would lose access; \
         mine with --max-depth {MOST_LEVELS}, or add --flatten",
        policy.depth()
    );
    let (names, columns) = (Names::of(policy), &policy.key_columns.permission);
    names.check("Casbin", "Rename them in the input, and mine again.", |kind, name| {
        is_filled(name)?;
        refuse_if(
            kind == Kind::Role && names.users.contains(name),
            "is also a user's name, and Casbin would give that user and the role each other's access",
        )?;
        let columns = if kind == Kind::Permission { &columns[..] } else { &[] };
        check_parts(name, columns, |_, part| rule(part, quote_commas))
    })?;

    let mut rules = String::from(OPENING) + &notice::pointer(&policy.changes, "#");
    let grants = [Table::role_permissions(policy), Table::direct_grants(policy)];
    for &[subject, permission] in grants.iter().flat_map(|table| &table.rows) {
        let parts = parts(permission, columns);
        push_rule(&mut rules, "p", [subject].into_iter().chain(parts.iter().map(String::as_str)));
    }
    for row in Table::user_roles(policy).rows.into_iter().chain(Table::role_juniors(policy).rows) {
        push_rule(&mut rules, "g", row);
    }
    Ok(vec![
        Entry { name: "model.conf".into(), content: model(columns.len()).into_bytes() },
        Entry { name: "policy.csv".into(), content: rules.into_bytes() },
    ])
}

/// Names are compared with `==`, so none is ever a pattern or an expression.
fn model(columns: usize) -> String {
    let mut fields = vec!["obj".to_owned()];
    fields.extend((2..columns).map(|position| format!("obj{position}")));
    fields.extend((columns > 1).then(|| "act".to_owned()));
    let equalities: String = fields.iter().map(|field| format!("r.{field} == p.{field} && ")).collect();
    let fields = fields.join(", ");
    format!(
        "{OPENING}\n\
         [request_definition]\nr = sub, {fields}\n\n\
         [policy_definition]\np = sub, {fields}\n\n\
         [role_definition]\ng = _, _\n\n\
         [policy_effect]\ne = some(where (p.eft == allow))\n\n\
         [matchers]\nm = {equalities}g(r.sub, p.sub)\n"
    )
}

/// The space after each comma also keeps a spreadsheet from taking a name for a formula.
fn push_rule<'a>(rules: &mut String, kind: &str, fields: impl IntoIterator<Item = &'a str>) {
    rules.push_str(kind);
    for field in fields {
        let quote = if field.contains(',') { "\"" } else { "" };
        rules.extend([", ", quote, field, quote]);
    }
    rules.push('\n');
}

fn rule(field: &str, quote_commas: bool) -> Refusal {
    is_printable(field)?;
    is_unpadded(field)?;
    refuse_if(field.contains('"'), "has a double quote, which each loader reads differently")?;
    refuse_if(
        !brackets_match(field),
        "has an unmatched bracket, which breaks the Python and Node.js loaders",
    )?;
    refuse_if(
        field.contains(',') && !quote_commas,
        "has a comma, which the Python loader misreads; --quote-commas writes it for the other loaders",
    )
}

fn brackets_match(field: &str) -> bool {
    let mut expected = Vec::new();
    for character in field.chars() {
        match character {
            '(' => expected.push(')'),
            '[' => expected.push(']'),
            ')' | ']' if expected.pop() != Some(character) => return false,
            _ => {}
        }
    }
    expected.is_empty()
}
