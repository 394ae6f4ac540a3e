//! Loads the export with the casbin crate, and asks it about every user and permission.

use casbin::{CoreApi, DefaultModel, Enforcer, FileAdapter};

use super::{export, sides, sift};
use crate::samples::{
    AWKWARD, COMPANY, INHERITING, KINDS, Kind, access, chain, csv_pairs, mined, ring, with_policy,
};
use crate::support::{Folder, Pairs};

/// Asserts that Casbin allows exactly `expected`. A permission is asked for as up to `parts` fields.
fn assert_enforces(folder: &Folder, expected: &Pairs, parts: usize) {
    let enforcer = tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
        let model = DefaultModel::from_file(folder.path("out/model.conf")).await.unwrap();
        Enforcer::new(model, FileAdapter::new(folder.path("out/policy.csv"))).await.unwrap()
    });
    let (users, permissions) = sides(expected);
    let mut allowed = Pairs::new();
    for user in &users {
        for permission in &permissions {
            let request: Vec<_> = [user.as_str()].into_iter().chain(permission.splitn(parts, '|')).collect();
            if enforcer.enforce(request).unwrap() {
                allowed.insert((user.clone(), permission.clone()));
            }
        }
    }
    assert_eq!(&allowed, expected);
}

#[test]
fn casbin_allows_exactly_the_input() {
    for options in ["", INHERITING] {
        let folder = mined(COMPANY, options);
        export(&folder, "casbin").exits(0);
        assert_enforces(&folder, &csv_pairs(COMPANY, &["permission"]), 1);
    }
}

#[test]
fn casbin_follows_nine_levels_and_more_are_flattened_only_on_request() {
    let folder = with_policy(&chain(9));
    export(&folder, "casbin").exits(0);
    assert!(folder.read("out/policy.csv").contains("g, r7, r8\n"));
    assert_enforces(&folder, &access(&chain(9)), 1);

    let folder = with_policy(&chain(10));
    export(&folder, "casbin").fails_with("mine with --max-depth 9, or add --flatten");
    export(&folder, "casbin --flatten").exits(0);
    assert_enforces(&folder, &access(&chain(10)), 1);
}

#[test]
fn the_columns_of_a_permission_become_fields() {
    let table = "user,site,object,action\nann,,pay,read\nann,x,CORP\\git,\nbob,x,pay,write\nbob,,pay,read\n";
    for (columns, fields) in
        [(&["object", "action"][..], "sub, obj, act"), (&["object", "site", "action"], "sub, obj, obj2, act")]
    {
        let folder = mined(table, &format!("--permission {}", columns.join(" --permission ")));
        export(&folder, "casbin").exits(0);
        assert!(folder.read("out/model.conf").contains(&format!("r = {fields}\n")));
        assert_enforces(&folder, &csv_pairs(table, columns), columns.len());
    }
}

#[test]
fn casbin_gets_each_name_intact_or_not_at_all() {
    let refused = [
        ("a\"b';--", "double quote"),
        ("\"quoted\"", "double quote"),
        ("x,y", "--quote-commas"),
        ("smile :)", "unmatched bracket"),
        ("(a]", "unmatched bracket"),
        (" padded", "white space"),
        ("tab\there", "control character"),
        ("two\nlines", "control character"),
        ("bell\u{7}", "control character"),
    ];
    for kind in KINDS {
        let policy = sift("casbin", kind, &refused);
        let folder = with_policy(&policy);
        export(&folder, "casbin").exits(0);
        assert_enforces(&folder, &access(&policy), 1);
    }
}

#[test]
fn commas_are_quoted_on_request() {
    export(&mined(AWKWARD, ""), "casbin").fails_with("cannot hold 2 names");
    let table = AWKWARD.replace("\"a\"\"b';--\"", "\"CN=Sales, EU,DC=example\"") + "\"Lee, Kim\",#ops\n";
    let folder = mined(&table, "--no-split");
    export(&folder, "casbin --quote-commas").exits(0);
    assert_enforces(&folder, &csv_pairs(&table, &["permission"]), 1);
    export(&folder, "csv --quote-commas").fails_with("only for --to casbin");
}

#[test]
fn a_role_cannot_have_the_name_of_a_user() {
    let folder = with_policy(&ring(Kind::Role, &["User2".into()]));
    export(&folder, "casbin").fails_with("the role \"User2\" is also a user's name");
}
