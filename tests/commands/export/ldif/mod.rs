//! `export --to ldif`: its text and its refusals here, and its effect on real directories in the submodules.

#[cfg(unix)]
mod dump;
#[cfg(unix)]
mod openldap;
#[cfg(unix)]
mod samba;

use serde_json::json;

use super::export;
use crate::samples::{mined, policy, with_policy};
use crate::support::Folder;

const ANN: &str = "uid=ann,ou=staff,dc=test";
const WIKI: &str = "cn=wiki,ou=groups,dc=test";

/// A folder with a policy whose roles all have the same users and permissions.
fn with_roles(names: &[&str], users: &[&str], permissions: &[&str]) -> Folder {
    let role = |name| json!({"name": name, "users": users, "permissions": permissions});
    with_policy(&policy(names.iter().map(role).collect(), json!([])))
}

/// The export without its comments.
fn records(folder: &Folder, options: &str) -> String {
    export(folder, &format!("ldif {options}")).exits(0);
    folder.read("out").split_inclusive('\n').filter(|line| !line.starts_with('#')).collect()
}

#[test]
fn roles_and_direct_grants_become_nested_groups() {
    let role = json!({"name": "Sales+Support", "users": [ANN, "uid=zoë,dc=test"], "permissions": [WIKI]});
    let folder = with_policy(&policy(json!([role]), json!([["uid=bob,dc=test", WIKI]])));
    let expected = r"version: 1

dn: cn=x-Sales\+Support,ou=groups,dc=test
changetype: add
objectClass: groupOfNames
cn: x-Sales+Support
description: A role, from rolemin
member: uid=ann,ou=staff,dc=test
member:: dWlkPXpvw6ssZGM9dGVzdA==

dn: cn=x-direct-1,ou=groups,dc=test
changetype: add
objectClass: groupOfNames
cn: x-direct-1
description: The direct grants of one permission, from rolemin
member: uid=bob,dc=test

dn: cn=wiki,ou=groups,dc=test
changetype: modify
add: member
member: cn=x-Sales\+Support,ou=groups,dc=test
member: cn=x-direct-1,ou=groups,dc=test
-
";
    assert_eq!(records(&folder, "--prefix x-"), expected);
}

#[test]
fn no_name_passes_for_syntax() {
    let folder = with_roles(&["<file"], &["uid=a\nchangetype: delete,dc=test"], &[WIKI]);
    let written = records(&folder, "");
    assert!(written.contains("\ncn:: PGZpbGU=\n") && !written.contains("delete"), "{written}");
}

#[test]
fn the_names_show_the_server_and_the_base_unless_options_do() {
    let folder =
        with_roles(&["r"], &["CN=Ann,DC=test"], &["CN=a,OU=x,OU=Apps,DC=test", "CN=b,ou=APPS,DC=test"]);
    let start = "\ndn: CN=r,OU=Apps,DC=test\nchangetype: add\nobjectClass: group\ngroupType: -2147483646\n";
    assert!(records(&folder, "").starts_with(start));
    let start = "\ndn: cn=r,ou=roles,dc=test\nchangetype: add\nobjectClass: groupOfNames\n";
    assert!(records(&folder, "--directory openldap --base ou=roles,dc=test").contains(start));

    let folder = with_roles(&["r"], &[ANN], &["cn=a,o=one", "cn=b,o=two"]);
    export(&folder, "ldif").fails_with("pass --base");
    export(&folder, "ldif --base roles").fails_with("no distinguished name");
    export(&folder, "ldif --base o=one")
        .exits(0)
        .notes("It is for OpenLDAP, and creates its groups under \"o=one\"");
}

#[test]
fn what_a_directory_cannot_express_is_refused() {
    let (long, group) = ("r".repeat(65), "CN=g,DC=test");
    let foreigner = "CN=S-1-5-11,CN=ForeignSecurityPrincipals,DC=test";
    let cases = [
        (with_roles(&["r"], &["ann"], &[WIKI]), "the user \"ann\" is no distinguished name"),
        (with_roles(&["r"], &[ANN], &["wiki"]), "the permission \"wiki\" is no distinguished name"),
        (with_roles(&["r"], &[ANN, "UID=Ann, ou=staff,dc=test"], &[WIKI]), "several spellings of one entry"),
        (with_roles(&["a b", "A  B"], &[ANN], &[WIKI]), "one entry with another new group"),
        (with_roles(&["Wiki"], &[ANN], &[WIKI]), "the role \"Wiki\" would take a name that is in use"),
        (with_roles(&["a\nb"], &[ANN], &[WIKI]), "control character"),
        (with_roles(&[&long], &["CN=Ann,DC=test"], &[group]), "64 characters"),
        (with_roles(&["r"], &["CN=Ann,DC=eu,DC=test"], &[group]), "another domain"),
        (with_roles(&["r"], &[foreigner], &[group]), "another domain"),
        (mined("u,a,b\nuid=a,cn=b,cn=c\n", "--user u --permission a --permission b"), "several columns"),
    ];
    for (folder, reason) in cases {
        export(&folder, "ldif").fails_with(reason);
        assert!(!folder.path("out").exists());
    }
}

#[test]
fn a_role_cannot_take_the_name_of_a_group_of_direct_grants() {
    let role = json!({"name": "direct-1", "users": [ANN], "permissions": [WIKI]});
    let folder = with_policy(&policy(json!([role]), json!([["uid=bob,dc=test", WIKI]])));
    export(&folder, "ldif").fails_with("one entry with another new group");
}

#[test]
fn a_dump_shows_the_kind_of_each_group_and_the_names_in_use() {
    let folder = with_roles(&["r"], &[ANN], &[WIKI]);
    let dump = |rest: &str| folder.write("dump", format!("dn: CN=Wiki,ou=groups,dc=test\n{rest}\n"));
    dump(&format!("uniqueMember: {ANN}"));
    assert!(
        records(&folder, "--dump dump")
            .ends_with("add: uniqueMember\nuniqueMember: cn=r,ou=groups,dc=test\n-\n")
    );
    folder.run("export policy.json --to ldif --dump dump -o dump").fails_with("also an input");
    dump(&format!("member: {ANN}\nmemberUid: ann"));
    export(&folder, "ldif --dump dump").fails_with("memberUid, which cannot name a group");
    dump(&format!("member: {ANN}\n\ndn: cn=root,dc=test\nmember: cn=R,ou=groups,dc=test"));
    export(&folder, "ldif --dump dump").fails_with("a name that is in use");
    export(&folder, "ldif --dump dump --prefix new-").exits(0);
    folder.write("dump", format!("dn: cn=other,dc=test\nmember: {ANN}\n"));
    export(&folder, "ldif --dump dump").fails_with("is not in the dump");
}
