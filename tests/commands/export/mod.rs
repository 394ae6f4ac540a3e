//! `rolemin export`. Each format is read back by a reader that is not ours, or by the system that it is for.

mod casbin;
#[cfg(unix)]
mod folder;
mod ldif;
mod mtx;
#[cfg(unix)]
mod postgres;
mod tables;

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::samples::{Kind, awkward_names, policy, ring, with_policy};
use crate::support::{Folder, Pairs, Run};

const FORMATS: [&str; 7] = ["csv", "xlsx", "rmplib", "casbin", "postgres", "ldif", "mtx"];

/// Exports `policy.json` to `out`.
fn export(folder: &Folder, format: &str) -> Run {
    folder.run(&format!("export policy.json -o out --to {format}"))
}

/// Asserts that each of the `refused` names is refused by itself, with its reason and with nothing written.
/// Returns a policy with all other awkward names.
fn sift(format: &str, kind: Kind, refused: &[(&str, &str)]) -> Value {
    let make = |names: &[String]| {
        let mut policy = ring(kind, names);
        if format == "rmplib" {
            policy["direct_grants"] = json!([]);
        }
        policy
    };
    for &(name, reason) in refused {
        let folder = with_policy(&make(&[name.into()]));
        export(&folder, format).fails_with("cannot hold 1 name").notes(reason);
        assert_eq!(folder.names(), ["in.rmp", "policy.json"]);
    }
    let mut names = awkward_names();
    names.retain(|name| refused.iter().all(|refusal| refusal.0 != name));
    make(&names)
}

/// The users and the permissions of an access.
fn sides(access: &Pairs) -> (BTreeSet<String>, BTreeSet<String>) {
    access.iter().cloned().unzip()
}

#[test]
fn two_roles_of_one_name_are_never_merged() {
    let role = |user, permission| json!({"name": "twin", "users": [user], "permissions": [permission]});
    let folder = with_policy(&policy(json!([role("a", "x"), role("b", "y")]), json!([])));
    for format in FORMATS {
        export(&folder, format).fails_with("More than one role is named \"twin\"");
    }
}

#[test]
fn a_refusal_names_the_first_twenty_and_counts_the_rest() {
    let names: Vec<_> = (10..35).map(|number| format!("={number}")).collect();
    let run = export(&with_policy(&ring(Kind::User, &names)), "csv");
    run.fails_with("CSV cannot hold 25 names").notes("the user \"=29\" would run").notes("and 5 more");
}

#[test]
fn one_policy_always_gives_the_same_bytes() {
    let folder = with_policy(&ring(Kind::User, &[]));
    for format in ["xlsx", "postgres"] {
        let arguments = format!("export policy.json -o - --to {format}");
        export(&folder, format).exits(0);
        let printed = folder.rolemin(&arguments).output().unwrap().stdout;
        assert_eq!(printed, std::fs::read(folder.path("out")).unwrap());
    }
}

#[test]
fn a_prefix_goes_before_every_role_and_is_checked_with_it() {
    let folder = with_policy(&ring(Kind::User, &["hr-Role1".into()]));
    export(&folder, "csv --prefix it-").exits(0);
    let expected = "role,permission\nit-Role0,Permission0\nit-Role1,Permission1\nit-Role2,Permission2\n";
    assert_eq!(folder.read("out/role_permissions.csv"), expected);
    export(&folder, "csv --prefix =").fails_with("the role \"=Role0\" would run as a formula");
    export(&folder, "postgres --prefix hr-").fails_with("the role \"hr-Role1\" is also a user's name");
}

#[test]
fn an_option_of_another_format_is_refused() {
    let folder = with_policy(&ring(Kind::User, &[]));
    for option in ["--base dc=test", "--directory ad", "--dump in.rmp"] {
        export(&folder, &format!("csv {option}")).fails_with("only for --to ldif");
    }
}

#[test]
fn the_policy_is_never_overwritten() {
    let policy = ring(Kind::User, &[]);
    let folder = with_policy(&policy);
    folder.run("export policy.json --to postgres -o policy.json").fails_with("also an input");
    folder.run("export policy.json --to csv -o policy.json").fails_with("a file has that name");
    folder.run("report policy.json -o policy.json").fails_with("also an input");
    assert_eq!(folder.json("policy.json"), policy);
}

#[test]
fn a_damaged_or_later_policy_is_refused_by_every_command() {
    let whole = ring(Kind::User, &[]).to_string();
    let cases = [
        (whole[..whole.len() / 2].to_owned(), "cut short"),
        (whole.replace("\"feasible\"", "7"), "damaged"),
        (whole.replace("\"version\":1", "\"version\":3"), "upgrade rolemin"),
    ];
    let exports = FORMATS.map(|format| format!("export policy.json --to {format} -o out"));
    let others = ["report policy.json -o out", "report policy.json in.rmp -o out"].map(String::from);
    for (text, reason) in cases {
        let folder = Folder::with_input("a\tx\n");
        folder.write("policy.json", text);
        for command in exports.iter().chain(&others) {
            folder.run(command).fails_with("cannot read the policy policy.json").notes(reason);
        }
        folder.run("mine in.rmp --keep policy.json -o out").fails_with("policy.json").notes(reason);
        assert_eq!(folder.names(), ["in.rmp", "policy.json"]);
    }
}
