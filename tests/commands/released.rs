//! Policy files that earlier releases wrote open whole, in every command that reads one.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::support::{Folder, roles, strings};

const TEAMS: &str = "teams.csv --user user --permission system --permission right";

/// Each policy, with its input and what `verify` must say of it.
const RELEASED: [(&str, &str, &str); 3] = [
    ("version-1-kept.json", TEAMS, "no policy that includes the 3 given roles has fewer than 6 roles"),
    ("version-1-direct.json", TEAMS, "2 roles and 2 direct grants give everyone exactly their access"),
    ("version-1-weighted.json", "crown.rmp", "Its certificate certifies a lower bound of 4 roles"),
];

fn folder() -> Folder {
    let folder = Folder::with_input("");
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/policies")).unwrap() {
        let entry = entry.unwrap();
        folder.write(entry.file_name().to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
    folder
}

#[test]
fn each_verifies_with_its_bound() {
    let folder = folder();
    for (policy, input, words) in RELEASED {
        folder.run(&format!("verify {input} --policy {policy}")).exits(0).prints(words);
    }
}

#[test]
fn each_is_reported_and_exported_with_all_of_its_roles_and_direct_grants() {
    let folder = folder();
    for (policy, input, _) in RELEASED {
        let page =
            folder.run(&format!("report {policy} {input} -o -")).exits(0).prints("Nobody gains or loses");
        folder.run(&format!("export {policy} --to csv -o tables")).exits(0);
        let rows = |table: &str| folder.read(&format!("tables/{table}.csv")).lines().count() - 1;
        let policy = folder.json(policy);
        let links = |side: &str| roles(&policy).iter().map(|role| strings(&role[side]).len()).sum::<usize>();
        assert_eq!([rows("user_roles"), rows("role_permissions")], [links("users"), links("permissions")]);
        assert_eq!(rows("direct_grants"), policy["direct_grants"].as_array().unwrap().len());
        let shown = page.stdout.split_once("application/json\">").unwrap().1.split_once('<').unwrap().0;
        let shown: Value = serde_json::from_str(shown).unwrap();
        let names = |of: &Value| BTreeSet::from_iter(roles(of).iter().map(|role| role["name"].to_string()));
        assert_eq!(names(&shown), names(&policy));
        assert_eq!(shown["direct"].as_array().unwrap().len(), rows("direct_grants"));
    }
}

#[test]
fn each_can_be_kept_with_its_names_and_permissions() {
    let folder = folder();
    let named = |policy: &Value| -> BTreeSet<_> {
        roles(policy).iter().map(|role| (role["name"].to_string(), strings(&role["permissions"]))).collect()
    };
    for (policy, input, _) in RELEASED {
        let kept = folder.run(&format!("mine {input} --keep {policy} --json")).exits(0).json();
        assert!(named(&folder.json(policy)).is_subset(&named(&kept)), "{policy}");
    }
}

#[test]
fn a_weighted_certificate_is_taken_over_as_it_is() {
    let folder = folder();
    let run =
        folder.run("mine crown.rmp --start-from version-1-weighted.json --time-limit 0 --json").exits(0);
    let (earlier, later) = (folder.json("version-1-weighted.json"), run.json());
    assert_eq!((roles(&later).len(), &later["certificate"]), (5, &earlier["certificate"]));
}

#[test]
fn version_2_opens_with_its_juniors_and_its_rules() {
    (folder().run("verify ladder.rmp --policy version-2.json").exits(0))
        .prints("1 role-role")
        .prints("at most 4 permissions in a role, at most 2 levels of roles, and no whole conflict")
        .prints("\"e\", with a weight of 3");
}

#[test]
fn a_proof_of_version_1_holds() {
    let folder = folder();
    folder.write("in.rmp", "ann\tread\twrite\taudit\nbob\twrite\tsign\taudit\neve\tread\tsign\taudit\n");
    folder.run("mine in.rmp --start-proof proof-version-1.txt").exits(0).prints("a proven bound of 3");
}
