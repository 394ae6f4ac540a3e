//! Lean roles, `--max-roles`, `--max-direct` and `--min-users`.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::support::{Folder, Run, crown, granted, pairs, roles, strings};

/// Two teams of three. Users c and f have a stray grant each, and there are 20 assignments.
const TEAMS: &str = "a\tp\tq\tr\nb\tp\tq\tr\nc\tp\tq\tr\tx\nd\ts\tt\tu\ne\ts\tt\tu\nf\ts\tt\tu\ty\n";

fn direct(policy: &Value) -> Vec<(String, String)> {
    serde_json::from_value(policy["direct_grants"].clone()).unwrap()
}

#[test]
fn each_limit_turns_the_stray_grants_into_direct_ones() {
    let folder = Folder::with_input(TEAMS);
    for limit in ["--max-roles 2", "--max-direct 10", "--min-users 2", "--max-roles 3 --max-direct 10%"] {
        (folder.run(&format!("mine in.rmp -o policy.json {limit}")).exits(0))
            .prints("2 roles and 2 direct grants give everyone exactly their access")
            .prints("This is proven best within the limits")
            .prints("Without direct grants, it would take at least 4 roles");
        let policy = folder.json("policy.json");
        assert_eq!(policy["direct_grants"], json!([["c", "x"], ["f", "y"]]), "{limit}");
        assert_eq!(
            granted(&policy).into_iter().chain(direct(&policy)).collect::<crate::support::Pairs>(),
            pairs(TEAMS)
        );
        folder.run("verify in.rmp --policy policy.json").exits(0);
    }
}

#[test]
fn the_share_of_direct_grants_rounds_down() {
    let policy = Folder::with_input(TEAMS).run("mine in.rmp --json --max-direct 9.99").json();
    assert_eq!((roles(&policy).len(), direct(&policy).len()), (3, 1));
}

#[test]
fn a_limit_that_does_not_bind_changes_nothing() {
    let folder = Folder::with_input(TEAMS);
    let plain = folder.run("mine in.rmp --json --threads 1").exits(0).stdout;
    for limit in ["--max-roles 4", "--max-direct 0", "--min-users 1"] {
        assert_eq!(
            folder.run(&format!("mine in.rmp --json --threads 1 {limit}")).exits(0).stdout,
            plain,
            "{limit}"
        );
    }
}

#[test]
fn a_trade_off_without_a_proof_is_only_feasible() {
    let run = Folder::with_input(TEAMS).run("mine in.rmp --json --max-roles 1").exits(0);
    assert_eq!(run.notes("This is not proven best within the limits").json()["status"], "feasible");
}

#[test]
fn the_summary_says_which_part_of_a_trade_off_is_proven() {
    let run = Folder::with_input(&crown(8)).run("mine in.rmp --json --max-direct 90 --time-limit 0").exits(0);
    let run =
        run.notes("not proven best within the limits: none has fewer roles, but one may have fewer direct");
    assert_eq!(run.json()["status"], "feasible");
    let run = Folder::with_input(TEAMS).run("mine in.rmp --max-roles 1");
    run.prints("not proven best within the limits, which allow no fewer than 3 direct grants");
}

#[test]
fn the_summary_shows_how_many_roles_cover_each_share() {
    let folder = Folder::with_input(TEAMS);
    folder
        .run("mine in.rmp")
        .prints("Roles to cover the assignments: 2 for 80%, 2 for 90%, 3 for 95%, 4 for 99%, 4 for 100%.");
    folder
        .run("mine in.rmp --max-roles 2")
        .prints("Roles to cover the assignments: 2 for 80%, 2 for 90%; the rest is direct.");
}

#[test]
fn options_that_cannot_both_hold_are_named_and_nothing_is_written() {
    let folder = Folder::with_input(TEAMS);
    let refuses =
        |options: &str, words| folder.run(&format!("mine in.rmp -o policy.json {options}")).fails_with(words);
    refuses("--max-roles 3 --max-direct 0", "--max-roles 3 and --max-direct cannot both hold")
        .notes("at least 4 roles");
    refuses("--min-users 2 --max-direct 5", "--min-users 2 and --max-direct cannot both hold")
        .notes("2 direct grants");
    refuses("--max-roles 1 --max-direct 20", "found no policy within all the limits");
    refuses("--max-roles 0", "from 1 up");
    refuses("--min-users -2", "from 1 up");
    refuses("--max-direct 101", "from 0 to 100");
    assert_eq!(folder.names(), ["in.rmp"]);
}

fn shared(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared").join(path)
}

/// Mines a benchmark, and has the independent checker confirm the policy and find no spare link.
fn checked(file: &str, options: &str) -> Value {
    const CHECK: &str = "import json, sys; sys.path.insert(0, sys.argv[1]); import check_policy as c; \
        policy = json.load(open('policy.json')); c.check(c.read_access(sys.argv[2]), policy); \
        print('spare links:', c.spare_links(policy))";
    let (folder, input) = (Folder::with_input(""), shared(&format!("benchmarks/{file}")));
    Run::of(folder.rolemin(&format!("mine -o policy.json --time-limit 20 {options}")).arg(&input)).exits(0);
    let mut checker = folder.command("python3");
    Run::of(checker.args(["-B", "-c", CHECK]).arg(shared("tools")).arg(&input))
        .exits(0)
        .prints("spare links: 0\n");
    folder.json("policy.json")
}

#[test]
#[ignore = "reads ../shared/benchmarks"]
fn the_hp_sets_need_no_more_links_than_their_published_covers() {
    let published = [
        ("americas_large", 398, 95_009),
        ("americas_small", 178, 11_039),
        ("apj", 453, 4_414),
        ("domino", 20, 734),
        ("emea", 34, 7_246),
        ("fire2", 10, 1_110),
        ("hc", 14, 254),
    ];
    for (name, minimum, most_links) in published {
        let policy = checked(&format!("hp/{name}.txt.gz"), "");
        let links = |role: &Value| strings(&role["users"]).len() + strings(&role["permissions"]).len();
        let links: usize = roles(&policy).iter().map(links).sum();
        assert_eq!(roles(&policy).len(), minimum, "{name}");
        assert!(links <= most_links, "{name} has {links} links");
    }
}

#[test]
#[ignore = "reads ../shared/benchmarks"]
fn the_planted_roles_are_recovered_from_under_stray_grants() {
    // 400 roles were planted, and 477 of the 49,760 assignments are stray.
    for (limit, most_direct) in [("--max-roles 400", 477), ("--max-direct 1", 497)] {
        let policy = checked("noisy/COMP_01.1-add1.rmp.gz", limit);
        assert!(roles(&policy).len() <= 400 && direct(&policy).len() <= most_direct, "{limit}");
    }
}
