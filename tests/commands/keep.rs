//! `--keep` and `--birthright`.

use serde_json::{Value, json};

use crate::support::{Folder, TRIANGLE, granted, pairs, roles};

const STAFF: &str = "a\tmail\tgit\nb\tmail\tgit\tdeploy\nc\tmail\tledger\nd\tmail\tledger\n";

fn role<'a>(policy: &'a Value, name: &str) -> &'a Value {
    roles(policy).iter().find(|role| role["name"] == name).unwrap_or_else(|| panic!("no {name} in {policy}"))
}

#[test]
fn kept_roles_go_only_to_those_who_fit_and_the_others_are_reported() {
    let folder = Folder::with_input(STAFF);
    folder.write("roles.csv", "role,permission\ndev,git\ndev,mail\nboth,git\nboth,ledger\nrole-1,fax\n");
    (folder.run("mine in.rmp --keep roles.csv -o policy.json").exits(0))
        .prints("Kept 1 role, and added 2.")
        .prints("Left out 2 roles that nobody fits:\n  \"both\"\n  \"role-1\", since nobody holds \"fax\"")
        .prints("no policy that includes the given role has fewer than 3 roles");
    let policy = folder.json("policy.json");
    assert_eq!(
        *role(&policy, "dev"),
        json!({"name": "dev", "users": ["a", "b"], "permissions": ["git", "mail"]})
    );
    assert!(roles(&policy).iter().all(|role| role["name"] != "role-1"), "a retired name is not given anew");
    assert_eq!((granted(&policy), &policy["given_roles"]), (pairs(STAFF), &json!(["dev"])));
    folder.run("verify in.rmp --policy policy.json").exits(0).prints("certifies the whole lower bound of 3");
}

#[test]
fn a_table_of_roles_is_read_as_people_export_it() {
    let folder = Folder::with_input(STAFF);
    let tables = [
        ("Roles in use\n\nPermission;Role Name;Owner\ngit;dev;x\nmail;dev;x\n", ""),
        ("\u{feff}Group\tEntitlement\r\ndev\tgit\r\ndev\tmail\r\ndev\tgit\r\n", ""),
        ("role,app\ndev,GIT\ndev,Mail\n", "--ignore-case"),
    ];
    for (table, options) in tables {
        folder.write("roles.csv", table);
        let policy = folder.run(&format!("mine in.rmp --keep roles.csv --json {options}")).exits(0).json();
        assert_eq!(role(&policy, "dev")["permissions"], json!(["git", "mail"]), "{table}");
    }
}

#[test]
fn a_guessed_encoding_and_a_skipped_row_of_the_table_get_warnings() {
    let folder = Folder::with_input(STAFF);
    folder.write("roles.csv", b"role,permission\nd\xe9v,git\nd\xe9v mail\nfin,ledger\n");
    let run = folder.run("mine in.rmp --keep roles.csv --json").exits(0);
    let run = run.notes("roles.csv: it is not UTF-8").notes("roles.csv: skipped 1 row without the delimiter");
    assert_eq!(role(&run.json(), "dév")["permissions"], json!(["git"]));
}

#[test]
fn exported_roles_can_be_kept() {
    let folder = Folder::with_input("");
    folder.write("in.csv", "user,app,right\na,x|y,read\na,z,write\nb,z,write\n");
    let mine = "mine in.csv --permission app --permission right";
    folder.run(&format!("{mine} -o old.json")).exits(0);
    folder.run("export old.json --to csv -o tables").exits(0);
    folder.run("export old.json --to xlsx -o roles.xlsx").exits(0);
    for file in ["tables/role_permissions.csv", "roles.xlsx"] {
        let policy = folder.run(&format!("{mine} --keep {file} --json")).exits(0).json();
        assert_eq!(policy["roles"], folder.json("old.json")["roles"], "{file}");
    }
    folder.run(&format!("{mine} --keep tables/user_roles.csv")).fails_with("the columns role and permission");
    folder.write("roles.csv", "role,app,right\nwriter,z,write\n");
    folder.run(&format!("{mine} --keep roles.csv")).prints("Kept 1 role, and added 1.");
}

#[test]
fn the_roles_of_an_rmplib_solution_can_be_kept() {
    let folder = Folder::with_input(&STAFF.replace("git", "git write"));
    folder.run("mine in.rmp -o old.json").exits(0);
    folder.run("export old.json --to rmplib -o solution").exits(0);
    folder.run("mine in.rmp --keep solution/PA").exits(0).prints("Kept 3 roles, and added 0.");
    folder.run("mine in.rmp --keep solution/UA").fails_with("cannot read the roles to keep");
    folder.write("PA", "# Name: x\r\nr0\tmail\tledger\t\r\n");
    let policy = folder.run("mine in.rmp --keep PA --json").exits(0).json();
    assert_eq!(role(&policy, "r0")["users"], json!(["c", "d"]));
}

#[test]
fn the_next_export_changes_only_what_it_must() {
    let folder = Folder::with_input(STAFF);
    folder.run("mine in.rmp -o policy.json").exits(0);
    let old = folder.json("policy.json");
    folder.run("mine in.rmp --keep policy.json -o policy.json").exits(0).prints("Kept 3 roles, and added 0.");
    assert_eq!(folder.json("policy.json")["roles"], old["roles"]);

    folder.write("in.rmp", format!("{STAFF}e\tpager\n"));
    let new = folder.run("mine in.rmp --keep policy.json --json").exits(0).json();
    let added = json!({"name": "role-4", "users": ["e"], "permissions": ["pager"]});
    assert_eq!(roles(&new), [roles(&old), &[added]].concat());
}

#[test]
fn a_file_that_holds_no_roles_to_keep_is_refused_with_the_cure() {
    let folder = Folder::with_input(STAFF);
    let twins = r#"{"format": "rolemin-policy", "version": 1, "status": "feasible", "lower_bound": 0, "roles": [
        {"name": "r", "users": [], "permissions": []}, {"name": "r", "users": [], "permissions": []}]}"#;
    let files = [
        ("", "it is empty"),
        ("dev,git\ndev,mail\n", "it needs a header with the columns role and permission"),
        ("role,permission\ndev,git\n,mail\n", "line 3 has a permission without a role"),
        ("role,permission\ndev,git\ndev,a,b\ndev,mail\n", "line 3 has 3 cells"),
        ("{\"format\": ", "cut short"),
        (twins, "more than one role is named \"r\""),
    ];
    for (content, words) in files {
        folder.write("roles", content);
        folder
            .run("mine in.rmp --keep roles")
            .fails_with(words)
            .notes("cannot read the roles to keep from roles");
    }
    folder.write("roles", "role,permission\ndev,git\nfin,ledger\n");
    folder.run("mine in.rmp --keep roles -o roles").fails_with("it is also an input");
    folder
        .run("mine in.rmp --keep roles --max-roles 1")
        .fails_with("--max-roles 1 and --keep cannot both hold");
}

#[test]
fn what_everybody_holds_becomes_one_role() {
    let folder = Folder::with_input(STAFF);
    let policy = folder.run("mine in.rmp --birthright --json").exits(0).json();
    let expected = json!({"name": "birthright", "users": ["a", "b", "c", "d"], "permissions": ["mail"]});
    assert_eq!((role(&policy, "birthright"), roles(&policy).len()), (&expected, 4));
    assert_eq!((&policy["lower_bound"], &policy["status"]), (&json!(4), &json!("optimal")));
    folder
        .run("mine in.rmp --birthright --min-users 5")
        .fails_with("--min-users 5 and --birthright cannot both hold");

    folder.write("roles.csv", "role,permission\nstaff,mail\n");
    let policy = folder.run("mine in.rmp --birthright --keep roles.csv --json").exits(0).json();
    assert_eq!(policy["given_roles"], json!(["staff"]));
    Folder::with_input(TRIANGLE)
        .run("mine in.rmp --birthright")
        .exits(0)
        .prints("There is no birthright role");
}

#[test]
fn a_given_role_adds_to_the_bound_only_if_it_could_grant_nothing_weighted() {
    let folder = Folder::with_input(TRIANGLE);
    let mut policy = folder.run("mine in.rmp --json").json();
    policy["given_roles"] = json!(["role-1", "role-2", "role-3"]);
    folder.write("policy.json", policy.to_string());
    folder.run("verify in.rmp --policy policy.json").exits(0).prints("certifies the whole lower bound of 3");
    policy["given_roles"] = json!(["nothing"]);
    folder.write("policy.json", policy.to_string());
    folder.run("verify in.rmp --policy policy.json").fails_with("\"given_roles\" has \"nothing\"");
}
