//! `--hierarchy`, and version 2 of the policy file in every command that reads one.

use serde_json::{Value, json};

use crate::samples::{COMPANY, INHERITING, access, chain, csv_pairs, mined, with_policy};
use crate::support::{Folder, gives, roles, strings};

/// Each two hold what the two before do, and more.
const LADDER: &str = "a p q\nb p q\nc p q r s\nd p q r s\ne p q r s t u\nf p q r s t u\n";

#[test]
fn roles_inherit_where_that_saves_links_and_only_then_is_the_version_2() {
    let folder = Folder::with_input(LADDER);
    (folder.run("mine in.rmp --hierarchy -o policy.json").exits(0))
        .prints("Links: 6 user-role, 2 role-role and 6 role-permission, in 3 levels.")
        .prints("This is proven optimal");
    let policy = folder.json("policy.json");
    assert_eq!(policy["version"], 2);
    assert_eq!(
        policy["roles"][0],
        json!({"name": "role-1", "users": ["e", "f"], "permissions": ["t", "u"], "juniors": ["role-2"]})
    );
    folder.run("verify in.rmp --policy policy.json").exits(0).prints("in 3 levels");

    folder.run("mine in.rmp --hierarchy --max-depth 2").exits(0).prints("in 2 levels");
    for options in ["", "--hierarchy --max-depth 1"] {
        assert_eq!(folder.run(&format!("mine in.rmp --json {options}")).exits(0).json()["version"], 1);
    }
    folder.run("mine in.rmp --max-depth 2").fails_with("--hierarchy");
}

#[test]
fn keep_and_start_from_take_each_role_with_what_it_inherits() {
    let folder = mined(COMPANY, INHERITING);
    let earlier = folder.json("policy.json");
    assert_eq!((&earlier["version"], access(&earlier)), (&json!(2), csv_pairs(COMPANY, &["permission"])));
    for options in ["", "--hierarchy"] {
        let later = folder.run(&format!("mine in.csv --keep policy.json --json {options}")).exits(0).json();
        for role in roles(&earlier).iter().filter(|role| !strings(&role["users"]).is_empty()) {
            let kept = roles(&later).iter().find(|kept| kept["name"] == role["name"]).unwrap();
            assert_eq!(gives(&later, kept), gives(&earlier, role));
        }
    }
    folder.run("mine in.csv --start-from policy.json --time-limit 0").exits(0).prints("proven optimal");
    for (format, table) in [("csv -o out", "out/role_permissions.csv"), ("xlsx -o out.xlsx", "out.xlsx")] {
        folder.run(&format!("export policy.json --to {format}")).exits(0).notes("load role_juniors too");
        folder.run(&format!("mine in.csv --keep {table}")).fails_with("give the policy instead");
        folder.run(&format!("export policy.json --flatten --to {format}")).exits(0);
        folder.run(&format!("mine in.csv --keep {table}")).exits(0).prints("and added 0");
    }
}

fn with_chain(policy: &Value, levels: usize) -> Folder {
    let folder = with_policy(policy);
    folder.write("in.rmp", (0..levels).map(|at| format!("top\tp{at}\n")).collect::<String>());
    folder
}

#[test]
fn a_cycle_or_an_unknown_junior_is_a_fault_for_every_command() {
    for (juniors, fault) in [
        (json!(["r1"]), "the role \"r1\" inherits from itself, through \"r2\"."),
        (json!(["r2"]), "the role \"r2\" inherits from itself."),
        (json!(["gone"]), "The role \"r2\" has the junior \"gone\", which is no role."),
    ] {
        let mut policy = chain(3);
        policy["roles"][2]["juniors"] = juniors;
        let folder = with_chain(&policy, 3);
        folder.run("verify in.rmp --policy policy.json").exits(1).prints(fault);
        folder.run("report policy.json in.rmp -o page.html").exits(1).notes(fault);
        for command in [
            "export policy.json --to csv -o out",
            "mine in.rmp --keep policy.json",
            "mine in.rmp --start-from policy.json",
        ] {
            folder.run(command).fails_with(fault);
        }
    }
}

#[test]
fn juniors_need_version_2_and_what_they_give_counts() {
    let mut policy = chain(3);
    with_chain(&policy, 2)
        .run("verify in.rmp --policy policy.json")
        .exits(1)
        .prints("\"top\" would gain \"p2\"");
    policy["version"] = 1.into();
    with_chain(&policy, 3).run("verify in.rmp --policy policy.json").fails_with("need \"version\": 2");
}

#[test]
fn a_very_deep_chain_is_checked_reported_and_flattened() {
    let folder = with_chain(&chain(50_000), 50_000);
    folder.run("verify in.rmp --policy policy.json").exits(0).prints("in 50,000 levels");
    folder.run("report policy.json -o page.html").exits(0);
    folder.run("export policy.json --to rmplib -o out").fails_with("add --flatten");
    folder.run("export policy.json --to mtx -o out").fails_with("add --flatten");
    folder.run("export policy.json --to rmplib -o out --flatten").exits(0).notes("Exported 1 role");
    assert_eq!(folder.read("out/PA").lines().last().unwrap().split('\t').count(), 50_001);
}

#[test]
fn the_csv_export_has_a_table_of_juniors_only_while_there_are_some() {
    let folder = with_policy(&chain(3));
    folder.run("export policy.json --to csv -o out --prefix x-").exits(0);
    assert_eq!(folder.read("out/role_juniors.csv"), "role,junior\nx-r0,x-r1\nx-r1,x-r2\n");
    folder.run("export policy.json --to csv -o out --flatten").exits(0);
    assert_eq!(folder.read("out/role_permissions.csv"), "role,permission\nr0,p0\nr0,p1\nr0,p2\n");
    assert!(!folder.path("out/role_juniors.csv").exists());
}

#[test]
fn a_junior_is_named_after_all_who_have_it() {
    let row = |user: &str, title: &str, held: &str| {
        held.chars().map(|held| format!("{user},IT,{title},{held}\n")).collect::<String>()
    };
    let rows = [row("a", "Lead", "pqr"), row("b", "Dev", "pqrst"), row("c", "Dev", "pqrst")].concat();
    let folder = mined(
        &format!("user,team,title,permission\n{rows}d,HR,Lead,z\n"),
        "--hierarchy --attribute team --attribute title",
    );
    let policy = folder.json("policy.json");
    assert_eq!(
        [&policy["roles"][0]["name"], &policy["roles"][0]["juniors"]],
        [&json!("Dev"), &json!(["IT"])]
    );
    assert_eq!(
        policy["roles"][1]["fit"],
        json!({"values": {"team": ["IT"]}, "members": 3, "others": 0, "holders": 3})
    );
    folder.run("report policy.json -o -").exits(0).prints("team: IT");
}
