//! `--conflicts`: its files, the roles, the people who hold a whole set, and `suggest`.

use serde_json::json;

use crate::samples::Teams;
use crate::support::{Folder, gives, roles};

pub(crate) const ACCESS: &str = "ann\torder\tpay\tread\nbob\torder\tpay\tread\taudit\ncy\torder\tread\n";
pub(crate) const TABLE: &str =
    "conflict,permission,weight\nFraud,order,4\nFraud,pay,4\nCover-up,pay,9\nCover-up,audit,9\n";

#[test]
fn every_layout_gives_the_same_conflicts() {
    let expected = json!([{"name": "Fraud", "weight": 4, "permissions": ["order", "pay"]},
                          {"name": "Cover-up", "weight": 9, "permissions": ["pay", "audit"]}]);
    let folder = Folder::with_input(ACCESS);
    for (file, options) in [
        (TABLE, ""),
        (
            "\u{feff}Risk;Description;Permission A;Permission B;Weight\r\nFraud;x;order;pay;4\r\nCover-up;;pay;audit;9\r\n",
            "",
        ),
        (
            "name\tweight\tpermission1\tpermission2\nFraud\t4\tORDER\tPay\nCover-up\t9\tpay\taudit\n",
            "--ignore-case",
        ),
        ("# A comment\n\nSC1\t4\nSC2\t9\n\nFraud\tSC1\torder\tpay\t\nCover-up\tSC2\tpay\taudit\tpay\n", ""),
    ] {
        folder.write("conflicts", file);
        let policy =
            folder.run(&format!("mine in.rmp --conflicts conflicts --json {options}")).exits(0).json();
        assert_eq!(policy["rules"]["conflicts"], expected, "{file}");
        for given in roles(&policy).iter().map(|role| gives(&policy, role)) {
            assert!(!given.contains("pay") || !given.contains("order") && !given.contains("audit"));
        }
    }
}

#[test]
fn those_who_hold_a_whole_set_are_listed_worst_first_with_their_roles() {
    let folder = Folder::with_input(ACCESS);
    folder.write("conflicts.csv", TABLE);
    let listing = "2 users hold a whole conflict today, and still would.\n  \"bob\", with a weight of 13:\n    \
                   \"Cover-up\", through \"role-2\", \"role-3\"\n    \"Fraud\", through \"role-1\", \"role-2\"\n  \
                   \"ann\", with a weight of 4:\n";
    folder.run("mine in.rmp --conflicts conflicts.csv -o policy.json").exits(0).prints(listing);
    folder.run("verify in.rmp --policy policy.json").exits(0).prints(listing);
    folder
        .run("mine in.rmp --conflicts conflicts.csv --max-roles 1")
        .exits(0)
        .prints("\"role-1\", a direct grant");
    folder.run("mine in.rmp --conflicts conflicts.csv -o conflicts.csv").exits(2);
    assert_eq!(folder.read("conflicts.csv"), TABLE);
}

#[test]
fn a_set_of_one_binds_no_role_and_one_with_an_unheld_permission_gets_a_warning() {
    let folder = Folder::with_input(ACCESS);
    folder.write("conflicts.csv", "conflict,permission\nCritical,audit\nTypo,order\nTypo,pya\n");
    (folder.run("mine in.rmp --conflicts conflicts.csv").exits(0))
        .prints("3 roles give")
        .prints("1 user holds a whole conflict")
        .notes("1 conflict cannot come about, since nobody holds one of the permissions, such as \"pya\" of \"Typo\"");
}

#[test]
fn a_bad_file_is_refused_with_the_place_and_the_cure() {
    let folder = Folder::with_input(ACCESS);
    for (file, words) in [
        ("", "it has no conflict"),
        ("conflict,permission\n", "it has no conflict"),
        ("order,pay\npay,audit\n", "it needs a header with the columns conflict and permission"),
        ("conflict,permission\nFraud,order;pay\n", "the input has none of its permissions"),
        ("conflict,permission\nFraud,order\n,pay\n", "line 3 has no conflict's name"),
        ("conflict,permission\nFraud,order\nOther,\n", "line 3 has no permission"),
        ("conflict,permission,weight\nFraud,order,high\n", "line 2 has the weight \"high\""),
        ("SC1\t4\nSoD1\tSC2\torder\tpay\n", "line 2 has the class \"SC2\", which no line gives a weight"),
        ("SC1\t4\nSC1\t5\n", "line 2 gives SC1 a second weight"),
        ("SC1\t4\nSoD1\tSC1\n", "line 2 has no permission"),
        ("SC1\n", "line 1 must have a class and its weight"),
    ] {
        folder.write("bad", file);
        folder
            .run("mine in.rmp --conflicts bad")
            .fails_with("cannot read the conflicts from bad")
            .notes(words);
    }
}

#[test]
fn suggest_proposes_no_grant_that_completes_a_set_even_with_another() {
    let folder = Teams::PLAIN.folder();
    let grants = |options: &str| {
        let changes = folder.run(&format!("suggest in.csv --json {options}")).exits(0).json();
        changes["changes"].as_array().unwrap().iter().filter(|change| change["action"] == "grant").count()
    };
    folder.write("toxic.csv", "conflict,permission\nc,git\nc,a-right1\n");
    folder.write("harmless.csv", "conflict,permission\nc,git\nc,vault\n");
    assert_eq!(["", "--conflicts harmless.csv", "--conflicts toxic.csv"].map(grants), [1, 1, 0]);
    folder
        .run("suggest in.csv --conflicts toxic.csv")
        .prints("Left out 1 grant that would complete a conflict.");

    folder.write("in.csv", folder.read("in.csv").replace("\"ann\",\"a-right1\",\"Blue\"\n", ""));
    assert_eq!(["", "--conflicts toxic.csv"].map(grants), [2, 1]);
}
