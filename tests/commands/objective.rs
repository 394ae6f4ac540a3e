//! `--objective size`.

use serde_json::{Value, json};

use crate::samples::{MESSY_COMPANY, access, csv_pairs};
use crate::support::{Folder, roles, strings};

/// Two teams of four that share six permissions, and a stray grant. The fewest roles are three, which repeat the six.
fn teams() -> String {
    let row = |user: &str, own: &str| format!("{user}\t{own}\t1\t2\t3\t4\t5\t6\n");
    let rows = ["a", "b", "c", "d"].map(|user| row(user, "p\tq\tr\ts")).into_iter();
    rows.chain(["e", "f", "g"].map(|user| row(user, "t\tu\tv\tw")))
        .chain([row("h", "t\tu\tv\tw\tx")])
        .collect()
}

fn size(policy: &Value) -> usize {
    let parts = |role: &Value| 1 + strings(&role["users"]).len() + strings(&role["permissions"]).len();
    roles(policy).iter().map(parts).sum::<usize>() + policy["direct_grants"].as_array().unwrap().len()
}

#[test]
fn a_stray_grant_stays_direct_unless_that_is_forbidden() {
    let folder = Folder::with_input(&teams());
    (folder.run("mine in.rmp --objective size -o policy.json").exits(0))
        .prints("2 roles and 1 direct grant give everyone exactly their access")
        .prints("Its size is 31:")
        .prints("This is not proven to be the smallest")
        .prints("it would take at least 3 roles");
    let policy = folder.json("policy.json");
    assert_eq!((size(&policy), &policy["direct_grants"]), (31, &json!([["h", "x"]])));
    assert_eq!((&policy["objective"], &policy["status"]), (&json!("size"), &json!("feasible")));

    // These three roles are also the fewest, which was not the question.
    (folder.run("mine in.rmp --objective size --max-direct 0 -o policy.json").exits(0))
        .prints("3 roles give everyone")
        .prints("Its size is 33:")
        .never_prints("proven optimal");
    assert_eq!(folder.json("policy.json")["status"], "feasible");
    folder.run("verify in.rmp --policy policy.json").exits(0).prints("Its size is 33:");
}

#[test]
fn a_size_that_meets_its_bound_is_proven() {
    let folder = Folder::with_input("a\tp\tq\tr\nb\tp\tq\tr\n");
    (folder.run("mine in.rmp --objective size -o policy.json --max-direct 0 --report page.html").exits(0))
        .prints("This is proven to be the smallest");
    assert_eq!(folder.json("policy.json")["status"], "optimal");
    assert!(folder.read("page.html").contains("Proven to be the least work to maintain"));
    folder.run("verify in.rmp --policy policy.json").exits(0).prints("is not checked");
    folder.run("report policy.json -o page.html").exits(0);
    assert!(folder.read("page.html").contains("Reported as the least work to maintain"));
}

#[test]
fn it_combines_with_given_roles_limits_and_names() {
    let folder = Folder::with_input("");
    folder.write("in.csv", MESSY_COMPANY);
    folder.write("keep.csv", "role,permission\nBuilders,ci-run\n");
    let held = csv_pairs(MESSY_COMPANY, &["permission"]);
    let fewest = folder.run("mine in.csv --json").json();
    assert!(fewest.get("objective").is_none());
    for options in
        ["", "--keep keep.csv", "--birthright", "--max-roles 4", "--min-users 5", "--attribute title"]
    {
        let policy = folder.run(&format!("mine in.csv --json --objective size {options}")).exits(0).json();
        assert_eq!(access(&policy), held, "{options}");
        assert!(size(&policy) < size(&fewest), "{options}");
        let all = roles(&policy);
        let is_obeyed = match options {
            "--keep keep.csv" => all.iter().any(|role| role["name"] == "Builders"),
            "--max-roles 4" => all.len() <= 4,
            "--min-users 5" => all.iter().all(|role| strings(&role["users"]).len() >= 5),
            "--attribute title" => all.iter().any(|role| role.get("fit").is_some()),
            _ => continue,
        };
        assert!(is_obeyed, "{options}");
    }
}
