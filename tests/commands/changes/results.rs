//! Each result says that access changes, and no check takes a policy's word for an approval.

use calamine::{Reader, Xlsx, open_workbook};
use serde_json::json;

use crate::samples::{TEAM_CHANGES, Teams, policy, with_policy};
use crate::support::Folder;

const HEADLINE: &str = "CHANGES ACCESS: it records 1 revocation and 1 grant as approved.";

/// The teams, with `approved.csv`, and with the `policy.json` that was mined with it.
fn mended() -> Folder {
    let folder = Teams::PLAIN.folder();
    folder.write("approved.csv", TEAM_CHANGES);
    Teams::PLAIN.assert_mended_by(&folder, "approved.csv");
    folder
}

#[test]
fn every_command_that_reads_access_applies_the_changes() {
    let folder = mended();
    let run = |command: &str| folder.run(&format!("{command} in.csv --changes approved.csv")).exits(0);
    for command in ["mine", "mine --start-from policy.json", "verify --policy policy.json"] {
        run(command).prints("ACCESS CHANGES: 1 revocation and 1 grant").never_prints("exactly their access");
    }
    assert_eq!(run("bicliques --count").stdout, "2\n");
    run("inspect").prints("12 permissions").prints("after the approved changes: 1 revocation and 1 grant");
    assert_eq!(run("inspect --json").json()["approved_changes"], json!({"revoked": 1, "granted": 1}));
}

#[test]
fn a_user_can_lose_their_last_permission() {
    let folder = Folder::with_input("ann\tgit\tci\nbob\tvault\n");
    folder.write("approved.csv", "action,user,permission\nrevoke,bob,vault\n");
    folder
        .run("mine in.rmp --changes approved.csv -o policy.json")
        .exits(0)
        .prints("Read 1 user, 2 permissions");
    folder.run("verify in.rmp --changes approved.csv --policy policy.json").exits(0);
    folder.run("report policy.json -o -").exits(0).prints(r#"["revoke","bob","vault"]"#);
}

#[test]
fn without_the_table_the_record_is_no_approval() {
    let folder = mended();
    (folder.run("verify in.csv --policy policy.json").exits(1))
        .prints("\"ann\" would gain \"git\"")
        .prints("records 2 changes that this input does not show: revoke \"vault\" from \"bob\", grant \"git\" to")
        .prints("Pass the table that was approved with --changes");
    folder
        .run("report policy.json in.csv -o -")
        .exits(1)
        .prints("Do not approve")
        .prints("record is no approval");
    folder.run("mine in.csv --start-from policy.json").fails_with("with --changes");

    folder.write("part.csv", "action,user,permission\nrevoke,bob,vault\n");
    folder
        .run("verify in.csv --changes part.csv --policy policy.json")
        .exits(1)
        .prints("records 1 change that");
}

#[test]
fn a_record_that_hides_or_invents_a_change_is_a_fault() {
    let folder = mended();
    for (revoked, fault) in [
        (json!([]), "does not record 1 change of --changes: revoke \"vault\" from \"bob\""),
        (json!([["bob", "vault"], ["bob", "b-right1"]]), "does not show: revoke \"b-right1\" from \"bob\""),
    ] {
        let mut policy = folder.json("policy.json");
        policy["approved_changes"]["revoked"] = revoked;
        folder.write("edited.json", policy.to_string());
        let run = folder.run("verify in.csv --changes approved.csv --policy edited.json").exits(1);
        run.prints(fault).never_prints("Nobody would gain or lose a permission.");
    }
}

#[test]
fn a_damaged_record_is_refused() {
    let mut damaged = policy(json!([]), json!([["ann", "git"]]));
    damaged["approved_changes"] = json!({"revoked": [["bob"]], "granted": []});
    with_policy(&damaged).run("export policy.json --to csv -o out").fails_with("it is damaged");
}

#[test]
fn a_later_export_that_has_the_changes_needs_no_table() {
    let folder = mended();
    let rows: String = Teams::PLAIN.regular().iter().map(|(user, held)| format!("{user},{held}\n")).collect();
    folder.write("later.csv", format!("user,permission\n{rows}"));
    folder
        .run("verify later.csv --policy policy.json")
        .exits(0)
        .prints("already shows the 1 revocation and 1 grant");
}

#[test]
fn the_report_says_that_access_changes() {
    let folder = mended();
    for command in ["mine in.csv --report -", "report policy.json in.csv -o -"] {
        (folder.run(&format!("{command} --changes approved.csv")).exits(0))
            .prints("today’s access, changed by 1 revocation and 1 grant</h1>")
            .prints("People gain or lose access, as approved")
            .never_prints("Nobody gains");
    }
    folder
        .run("report policy.json -o -")
        .exits(0)
        .prints("changed by 1 revocation")
        .prints("record is no approval");
}

#[test]
fn every_export_states_the_changes() {
    let (ann, git) = ("uid=ann,dc=test", "cn=git,dc=test");
    let mut changed = policy(json!([{"name": "team", "users": [ann], "permissions": [git]}]), json!([]));
    changed["approved_changes"] = json!({"revoked": [["zoë\nGRANT", "vault"]], "granted": [[ann, git]]});
    let folder = with_policy(&changed);
    let notice = r#"  revoke "vault" from "zoë\nGRANT""#;
    for (format, file, text) in [
        ("csv", "csv/APPROVED_CHANGES.txt", notice),
        ("mtx", "mtx/APPROVED_CHANGES.txt", notice),
        ("rmplib", "rmplib/UA", "See APPROVED_CHANGES.txt."),
        ("casbin --quote-commas", "casbin/policy.csv", "See APPROVED_CHANGES.txt."),
        ("postgres", "postgres", r#"--   revoke "vault" from "zo\u{eb}\nGRANT""#),
        ("ldif", "ldif", r#"#   revoke "vault" from "zo\u{eb}\nGRANT""#),
    ] {
        let target = file.split('/').next().unwrap();
        folder.run(&format!("export policy.json --to {format} -o {target}")).exits(0).notes(HEADLINE);
        let content = folder.read(file);
        let expected = [HEADLINE, "carry out each revocation yourself", text];
        assert!(expected.iter().all(|text| content.contains(text)), "{content}");
    }
    folder.run("export policy.json --to xlsx -o out.xlsx").exits(0).notes(HEADLINE);
    let mut workbook: Xlsx<_> = open_workbook(folder.path("out.xlsx")).unwrap();
    let (name, sheet) = workbook.worksheets().remove(0);
    assert_eq!(name, "approved_changes");
    assert_eq!([0, 1, 2].map(|column| sheet[(1, column)].to_string()), ["revoke", "zoë\nGRANT", "vault"]);
}

#[test]
fn an_export_without_changes_replaces_one_with_them_whole() {
    let folder = mended();
    folder.run("export policy.json --to csv -o out").exits(0);
    assert!(folder.path("out/APPROVED_CHANGES.txt").exists());
    folder.run("mine in.csv -o policy.json").exits(0);
    assert!(!folder.run("export policy.json --to csv -o out").exits(0).stderr.contains("CHANGES"));
    assert!(!folder.path("out/APPROVED_CHANGES.txt").exists());
    assert!(!folder.names().iter().any(|name| name.starts_with(".rolemin")));
}
