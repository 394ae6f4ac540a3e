//! The round trip on the database of a Samba Active Directory domain, which enforces its rules without a server.

use super::dump::{Dump, PREFIX};
use crate::recipes::{blocks, shell};
use crate::support::{Folder, Run};

const ENTRIES: &str = include_str!("../../../fixtures/systems/samba.ldif");
const PROVISION: &str = ": > empty.conf; samba-tool domain provision -s empty.conf --targetdir=domain \
                         --realm=FERN.TEST --domain=FERN --server-role=dc --dns-backend=NONE --host-name=dc1 \
                         --host-ip=127.0.0.1 --host-ip6=::1";
const DATABASE: &str = "-H domain/private/sam.ldb";
const COMPANY: &str = "OU=Company,DC=fern,DC=test";

#[test]
#[ignore = "needs Samba's tools, run as root"]
fn the_recipe_replaces_memberships_by_roles_and_changes_nobodys_access() {
    let folder = Folder::with_input("");
    let run = |script: &str| Run::of(&mut shell(&folder, script)).exits(0);
    let dump = || {
        run(&format!("ldbsearch {DATABASE} -b {COMPANY} > dump.ldif"));
        Dump::parse(&folder.read("dump.ldif"))
    };
    folder.write("entries.ldif", ENTRIES);
    run(&format!("{PROVISION}; ldbadd {DATABASE} entries.ldif"));
    let before = dump().access();
    assert_eq!(before.len(), 13);

    let commands =
        blocks("Active Directory", "powershell")[0].lines().filter(|line| line.starts_with("rolemin"));
    let script = commands
        .collect::<Vec<_>>()
        .join("\n")
        .replace("rolemin mine", "rolemin mine --hierarchy --max-roles-per-user 1");
    run(&script.replace("rolemin export", &format!("rolemin export --prefix {PREFIX}")))
        .notes("Active Directory");
    assert_eq!(folder.json("policy.json")["version"], 2);
    run(&format!("ldbmodify {DATABASE} roles.ldif"));
    let loaded = dump();
    assert_eq!(loaded.access(), before);

    folder.write("removals.ldif", loaded.removals(&folder));
    run(&format!("ldbmodify {DATABASE} removals.ldif"));
    let after = dump();
    assert_eq!(after.access(), before);
    let remaining: Vec<_> = after.old_memberships().into_iter().map(|(user, _)| user).collect();
    assert_eq!(
        remaining,
        [format!("CN=Gone,{COMPANY}").to_lowercase()],
        "the disabled account was not mined"
    );
}
