//! The caps on a role's permissions and on a user's roles.

use serde_json::json;

use crate::samples::{COMPANY, access, csv_pairs, mined};
use crate::support::{Folder, gives, roles, strings};

const SEVEN: &str = "ann\t1\t2\t3\t4\t5\t6\t7\nbob\t1\n";

#[test]
fn the_caps_hold_together_under_both_objectives() {
    for options in ["", "--objective size", "--hierarchy", "--objective size --hierarchy --birthright"] {
        let folder = mined(
            COMPANY,
            &format!(
                "--max-permissions 6 --min-permissions 2 --max-roles-per-user 3 --time-limit 1 {options}"
            ),
        );
        let policy = folder.json("policy.json");
        assert_eq!(access(&policy), csv_pairs(COMPANY, &["permission"]));
        assert!(roles(&policy).iter().all(|role| (2..=6).contains(&gives(&policy, role).len())), "{options}");
        let mut members: Vec<_> = roles(&policy).iter().flat_map(|role| strings(&role["users"])).collect();
        members.sort();
        assert!(members.chunk_by(|a, b| a == b).all(|links| links.len() <= 3), "{options}");
        folder
            .run("verify in.csv --policy policy.json")
            .exits(0)
            .prints("It obeys its rules: at least 2 permissions");
    }
}

#[test]
fn a_bound_under_the_rules_is_given_apart_from_the_lower_bound() {
    let folder = Folder::with_input(SEVEN);
    (folder.run("mine in.rmp --max-permissions 2 -o policy.json --report page.html").exits(0))
        .prints("proven optimal under the rules: no policy obeys them with fewer than 4 roles")
        .prints("Without them, it would take at least 2 roles");
    let policy = folder.json("policy.json");
    assert_eq!(policy["rules"], json!({"max_permissions": 2, "lower_bound": 4}));
    assert_eq!(
        [&policy["version"], &policy["lower_bound"], &policy["status"]],
        [&json!(1), &json!(2), &json!("feasible")]
    );
    assert!(folder.read("page.html").contains("4 roles is the proven minimum under the rules"));
    (folder.run("verify in.rmp --policy policy.json").exits(0))
        .prints("a lower bound of 4, which is not checked")
        .never_prints("proven optimal");
    assert_eq!(folder.run("mine in.rmp --max-permissions 6 --json").json()["status"], "optimal");
}

#[test]
fn only_what_no_role_may_hold_becomes_direct() {
    let policy =
        Folder::with_input(SEVEN).run("mine in.rmp --min-permissions 3 --max-permissions 3 --json").json();
    assert_eq!((roles(&policy).len(), &policy["direct_grants"]), (3, &json!([["bob", "1"]])));
}

#[test]
fn rules_that_cannot_hold_name_the_person_or_the_role() {
    let folder = Folder::with_input(SEVEN);
    folder.write("keep.csv", "role,permission\nWide,1\nWide,2\nWide,3\n");
    for (options, words) in [
        ("--max-permissions 3 --max-roles-per-user 2", "there is no way to give \"ann\" their 7 permissions"),
        ("--birthright --max-roles-per-user 1", "counting --birthright"),
        ("--min-permissions 2 --max-direct 0", "no role may give \"bob\" their 1 permission"),
        ("--max-permissions 2 --keep keep.csv", "the role \"Wide\" has too many permissions"),
        ("--max-roles-per-user 1 --keep keep.csv", "room for the role \"Wide\""),
        ("--min-permissions 2 --birthright", "the birthright role has too few permissions"),
        ("--min-permissions 3 --max-permissions 2", "--min-permissions is above --max-permissions"),
        ("--max-permissions 2 --max-roles 3 --max-direct 0", "it takes at least 4 roles"),
        ("--max-permissions 0", "from 1 up"),
    ] {
        folder.run(&format!("mine in.rmp -o policy.json {options}")).fails_with(words);
    }
    assert_eq!(folder.names(), ["in.rmp", "keep.csv"]);
}

#[test]
fn verify_checks_each_recorded_rule_with_what_roles_inherit() {
    let folder = Folder::with_input("ann\tp\tq\tr\nbob\tp\n");
    let roles = json!([{"name": "top", "users": ["ann"], "permissions": ["q"], "juniors": ["base"]},
                       {"name": "base", "users": ["bob"], "permissions": ["p"]},
                       {"name": "side", "users": ["ann"], "permissions": ["r"]}]);
    let conflict =
        |permissions| json!({"conflicts": [{"name": "c", "weight": 1, "permissions": permissions}]});
    for (rules, fault) in [
        (json!({"max_permissions": 1}), Some("The role \"top\" has 2 permissions, and the rules allow 1.")),
        (json!({"min_permissions": 2}), Some("The role \"base\" has 1 permission, and the rules ask for 2.")),
        (json!({"max_roles_per_user": 1}), Some("The user \"ann\" has 2 roles, and the rules allow 1.")),
        (json!({"max_depth": 1}), Some("The role \"top\" is the top of 2 levels, and the rules allow 1.")),
        (conflict(["p", "q"]), Some("The role \"top\" has all of the conflict \"c\".")),
        (json!({"max_depth": 2, "lower_bound": 4}), Some("The lower bound of 4 under the rules is false")),
        (json!({"max_permissions": 2, "min_permissions": 1, "max_roles_per_user": 2, "max_depth": 2}), None),
        (conflict(["p", "r"]), None),
    ] {
        let policy = json!({"format": "rolemin-policy", "version": 2, "status": "feasible", "lower_bound": 0,
                            "rules": rules, "roles": roles});
        folder.write("policy.json", policy.to_string());
        let run = folder.run("verify in.rmp --policy policy.json");
        run.exits(fault.map_or(0, |_| 1)).prints(fault.unwrap_or("It obeys its rules"));
    }
}
