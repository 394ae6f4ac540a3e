//! LDIF. The tests of the export also read what real servers write.

use crate::reading::{MINE, USUAL, read, utf16};
use crate::support::Folder;

/// [`USUAL`] by distinguished names.
const NAMED: [(&str, &str); 3] =
    [("uid=ann,o=x", "cn=mail,o=x"), ("uid=ann,o=x", "cn=vpn,o=x"), ("uid=bob,o=x", "cn=mail,o=x")];
const GROUPS: &str = "dn: cn=mail,o=x\ncn: mail\nmember: uid=ann,o=x\nmember: uid=bob,o=x\n\n\
                      dn: cn=vpn,o=x\ncn: vpn\nmember: uid=ann,o=x\n\n";
const USERS: &str = "dn: uid=ann,o=x\nuid: ann\nou: Sales\n\ndn: uid=bob,o=x\nuid: bob\nou: Support\n\n";

#[test]
fn comments_folds_base64_and_trailers_change_nothing() {
    let search = "# extended LDIF\n# a folded\n comment: dn: cn=no\nversion: 1\n\n\
                  dn:: Y249bWFpbCxvPXg=\njpegPhoto:: /9j/\nmem\n ber: uid=ann,\n o=x\n# between\nMEMBER:uid=bob,o=x\n\
                  dn: cn=vpn,o=x\nuniqueMember: uid=ann,o=x#'0101'B\nuniqueMember:\n\n\n\
                  # search reference\nref: ldap://example.test/o=y\n\n\
                  search: 2\nresult: 0 Success\n\
                  control: 1.2.840.113556.1.4.319 false MAUCAQAEAA==\npagedresults: cookie=\n";
    read(search, "").gives(&NAMED).without_warning();
}

#[test]
fn ldifde_is_read_in_either_encoding() {
    let export = format!("\n{GROUPS}").replace("\ncn:", "\nchangetype: add\ncn:").replace('\n', "\r\n");
    read(&export, "").gives(&NAMED).without_warning();
    read(utf16(&format!("\u{feff}{export}"), u16::to_le_bytes), "").gives(&NAMED);
}

#[test]
fn an_entry_goes_by_its_own_spelling_in_any_order_of_files() {
    let folder = Folder::with_input("");
    folder.write("groups", GROUPS.replacen("uid=ann,o=x", "UID=Ann , O=\\78", 1));
    folder.write("users", "dn: uid=ann,o=x\nmemberOf: CN=VPN,O=X\n");
    for files in ["groups users", "users groups"] {
        folder.run(&format!("{MINE} {files}")).gives(&NAMED).without_warning();
        assert_eq!(folder.run(&format!("inspect {files} --json")).json()["repeated_assignments"], 0);
    }
}

#[test]
fn memberships_may_stand_with_the_users() {
    let users = "dn: uid=ann,o=x\nmemberOf: cn=mail,o=x\nmemberOf: cn=vpn,o=x\n\n\
                 dn: uid=bob,o=x\nisMemberOf: cn=mail,o=x\n";
    read(users, "").gives(&NAMED);
}

#[test]
fn a_login_name_stands_for_the_entry_that_has_it() {
    let posix =
        GROUPS.replace("member: uid=", "memberUid: ").replace("ann,o=x", "ann").replace("bob,o=x", "bob");
    read(&posix, "--permission group.cn").gives(&USUAL).without_warning();
    read(posix + USERS, "").gives(&NAMED).without_warning();

    let mixed =
        "dn: cn=a\nmember: cn=Ann Ek\nmember: uid=bob\n\ndn: cn=b\nmemberUid: ann\nmemberUid: bob\n\n";
    read(mixed, "").exits(0).warns("1 memberUid value, such as \"ann\", so one person may count twice");
    let all = [("cn=Ann Ek", "cn=a"), ("cn=Ann Ek", "cn=b"), ("uid=bob", "cn=a"), ("uid=bob", "cn=b")];
    read(format!("{mixed}dn: cn=Ann Ek\nuid: ann\n"), "").gives(&all).without_warning();
    read(mixed, "--where attribute!=memberUid").gives(&[all[0], all[2]]);
}

#[test]
fn attributes_name_and_filter_the_entries() {
    let dump = format!("{GROUPS}{USERS}");
    let short = "--user member.uid --permission group.CN";
    read(&dump, short).gives(&USUAL);
    read(&dump, &format!("{short} --where member.ou=sales")).gives(&USUAL[..2]);
    read(&dump, "--attribute member.ou").exits(0).prints("\"name\": \"Sales");
    read(&dump, "--where member.title!=x").fails_with("no entry has the attribute of \"member.title\"");
    read(&dump, "--user uid").fails_with("as in member.mail");
    read(&dump, "--user group").fails_with("one --user such as member");
    read(dump.replace("uid: bob", "uid: ann"), short).fails_with("would both be called \"ann\"");
}

#[test]
fn a_disabled_account_gets_a_warning_with_the_cure() {
    for mark in ["userAccountControl: 514", "nsAccountLock: TRUE", "pwdAccountLockedTime: 000001010000Z"] {
        let dump = format!("{GROUPS}dn: uid=ann,o=x\nuserAccountControl: 512\n\ndn: uid=bob,o=x\n{mark}\n");
        read(&dump, "").gives(&NAMED).warns("--where");
        read(&dump, "--where enabled=true").gives(&NAMED[..2]).without_warning();
    }
}

#[test]
fn expanding_leaves_only_users_and_real_access() {
    let dump = "dn: cn=vpn\ncn: vpn\nmember: uid=ann\nmember: cn=nobody\nmember: cn=news\n\n\
                dn: cn=mail\ncn: mail\nmember: CN=VPN\nmember: uid=bob\n\n\
                dn: cn=nobody\nobjectClass: group\n\n\
                dn: cn=news\ncn: news\ngroupType: 8\nmember: uid=cy\n\n\
                dn: uid=ann\nuid: ann\n\ndn: uid=bob\nuid: bob\n";
    let run = read(dump, "--expand-groups --user member.uid --permission group.cn");
    let run = run.gives(&[&USUAL[..], &[("uid=cy", "news")]].concat());
    run.warns("such as \"cn=nobody\"").warns("1 distribution group");
}

#[test]
fn a_condition_on_members_chooses_among_the_users_of_nested_groups() {
    let dump = "dn: cn=all\nmember: cn=sales\nmember: cn=outer\n\ndn: cn=sales\nmember: uid=ann\n\n\
                dn: cn=outer\nmember: cn=support\n\ndn: cn=support\nmember: uid=bob\n\n\
                dn: uid=ann\nou: Sales\n\ndn: uid=bob\nou: Support\nnsAccountLock: true\n";
    for condition in ["--where member.ou=Sales", "--match member.ou!=Su*", "--where enabled=true"] {
        let run = read(dump, &format!("--expand-groups {condition}"));
        run.gives(&[("uid=ann", "cn=all"), ("uid=ann", "cn=sales")]).warns("left out 2 nested groups");
    }
    read(dump, "--expand-groups --where permission=cn=all")
        .gives(&[("uid=ann", "cn=all"), ("uid=bob", "cn=all")]);
    read(dump, "--expand-groups --where group=cn=all").fails_with("no user is left");
}

#[test]
fn two_records_of_one_entry_get_a_warning() {
    read(format!("{GROUPS}{USERS}dn: uid=Ann,o=x\n"), "").exits(0).warns("were taken for one entry");
}

#[test]
fn ranges_must_be_complete() {
    let first = "dn: cn=mail,o=x\nmember;range=0-0: uid=ann,o=x\n\ndn: cn=vpn,o=x\nmember: uid=ann,o=x\n\n";
    let rest = |range| format!("{first}dn: cn=mail,o=x\nmember;Range={range}: uid=bob,o=x\n");
    read(rest("1-*"), "").gives(&NAMED);
    for dump in [first.to_owned(), rest("2-*")] {
        read(dump, "").fails_with("add a search for 'member;range=1-*'");
    }
}

#[test]
fn what_is_no_whole_dump_is_refused_with_its_line() {
    for (rest, reason) in [
        (
            "search: 2\nresult: 4 Size limit exceeded\n",
            "line 11: the search ended with \"4 Size limit exceeded\"",
        ),
        ("Size limit exceeded (4)\n", "line 10: \"Size limit exceeded (4)\" is not an attribute"),
        ("dn: cn=vpn,o=x\nchangetype: modify\ndelete: member\n", "line 11: it changes an entry"),
        ("member: uid=cy,o=x\n", "line 10: the attribute \"member\" belongs to no entry"),
        ("dn: cn=a\nmember: cy\n", "line 11: \"cy\" is no distinguished name"),
        ("dn: cn=a\nmember:: Y249b\n", "line 11: its base64 is damaged"),
        ("dn: cn=a\nmember:: /9j/\n", "binary, not text"),
        ("dn: cn=a\nmember:< file:///member\n", "in another file"),
    ] {
        read(format!("{GROUPS}{rest}"), "").fails_with(reason);
    }
    read(USERS, "").fails_with("no entry has a member");
    let endless = format!(" {}\n", "x".repeat(1000)).repeat(5000);
    read(format!("dn: cn=a\nmember: cn=\n{endless}"), "")
        .fails_with("line 2 starts a value longer than the limit");
}

#[test]
fn members_that_may_be_missing_get_a_warning() {
    read(GROUPS.trim_end(), "").gives(&NAMED).warns("its last line has no end");
    read(format!("{GROUPS}dn: cn=all\nmemberURL: ldap:///o=x??sub\n"), "")
        .gives(&NAMED)
        .warns("memberURL of \"cn=all\"");
}
