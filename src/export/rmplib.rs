//! The two files of an RMPlib solution: `UA` has a line for each user with its roles, and `PA` a line for
//! each role with its permissions. Tabs separate the names, and nothing can be quoted.

use anyhow::{Result, ensure};

use super::folder::Entry;
use super::names::{Kind, Names, Refusal, is_filled, is_printable, is_unpadded, refuse_if};
use super::notice;
use super::tables::Table;
use crate::policy::Policy;
use crate::wording::count;

pub(super) fn files(policy: &Policy<'_>) -> Result<Vec<Entry>> {
    ensure!(
        policy.direct_grants.is_empty(),
        "an RMPlib solution has no place for the policy's {}, and leaving them out would take access away; \
         mine without --max-roles, --min-users and --min-permissions, and with --max-direct 0",
        count(policy.direct_grants.len(), "direct grant")
    );
    let names = Names::of(policy);
    names.check("an RMPlib solution", "Use --to xlsx, or rename them in the input and mine again.", rule)?;
    let (users, roles, permissions) = (names.users.len(), names.roles.len(), names.permissions.len());
    let notice = notice::pointer(&policy.changes, "#");
    Ok(vec![
        file("UA", &Table::user_roles(policy), [users, roles], &notice),
        file("PA", &Table::role_permissions(policy), [roles, permissions], &notice),
    ])
}

fn file(name: &str, table: &Table<'_>, sizes: [usize; 2], notice: &str) -> Entry {
    let [owner, owned] = table.header;
    let mut text = format!("# Written by rolemin. Each line is a {owner}, followed by its {owned}s.\n");
    text += notice;
    text += &format!("# Number of {owner}s: {}\n# Number of {owned}s: {}\n\n", sizes[0], sizes[1]);
    for line in table.rows.chunk_by(|a, b| a[0] == b[0]) {
        text += line[0][0];
        text.extend(line.iter().flat_map(|row| ["\t", row[1]]));
        text += "\n";
    }
    Entry { name: name.into(), content: text.into_bytes() }
}

fn rule(kind: Kind, name: &str) -> Refusal {
    is_filled(name)?;
    is_printable(name)?;
    is_unpadded(name)?;
    refuse_if(name.starts_with('"'), "starts with a quote, which some readers drop")?;
    refuse_if(kind != Kind::Permission && name.starts_with('#'), "would turn its line into a comment")
}
