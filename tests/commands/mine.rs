//! `rolemin mine`: its results, its summary and its arguments.

use std::collections::BTreeSet;
use std::fs::File;

use serde_json::json;

use crate::support::{FIGURE_1, Folder, Run, granted, pairs, roles, strings, unprovable};

#[test]
fn figure_1_takes_four_roles_with_a_proof() {
    let folder = Folder::with_input(FIGURE_1);
    (folder.run("mine in.rmp -o policy.json").exits(0))
        .prints("4 roles give everyone exactly their access")
        .prints("proven optimal")
        .prints("Saved the policy to policy.json");
    let policy = folder.json("policy.json");
    assert_eq!((&policy["format"], &policy["version"]), (&json!("rolemin-policy"), &json!(1)));
    assert_eq!((&policy["status"], &policy["lower_bound"]), (&json!("optimal"), &json!(4)));
    assert_eq!((roles(&policy).len(), &policy["direct_grants"]), (4, &json!([])));
    assert_eq!(granted(&policy), pairs(FIGURE_1));
    folder.run("verify in.rmp --policy policy.json").exits(0).prints("proven optimal");
}

#[test]
fn every_method_proves_figure_1() {
    let folder = Folder::with_input(FIGURE_1);
    for method in ["auto", "enumerate", "branch-and-price", "decision", "greedy", "large-bicliques"] {
        let policy =
            folder.run(&format!("mine in.rmp --json --threads 1 --time-limit none --method {method}")).json();
        assert_eq!((roles(&policy).len(), &policy["status"]), (4, &json!("optimal")), "{method}");
    }
}

#[test]
fn the_invented_company_is_mined_without_options() {
    let company = include_str!("../../data/company.csv");
    let folder = Folder::with_input("");
    folder.write("company.csv", company);
    let policy = folder.run("mine company.csv --json").exits(0).json();
    let rows = company.lines().skip(1).map(|line| line.split(',').collect::<Vec<_>>());
    assert_eq!(granted(&policy), rows.map(|row| (row[0].to_owned(), row[3].to_owned())).collect());
    assert_eq!(policy["status"], "optimal");
}

#[test]
fn the_policy_has_standard_output_to_itself() {
    let folder = Folder::with_input(FIGURE_1);
    for arguments in ["--json", "-o -", "--json -o -", "--json -o policy.json"] {
        let run = folder.run(&format!("mine in.rmp {arguments}")).exits(0).notes("exactly their access");
        assert_eq!(granted(&run.json()), pairs(FIGURE_1));
    }
    assert_eq!(granted(&folder.json("policy.json")), pairs(FIGURE_1));
    assert_eq!(folder.names(), ["in.rmp", "policy.json"]);
}

#[test]
fn standard_input_can_be_mined() {
    let folder = Folder::with_input(FIGURE_1);
    let run = Run::of(folder.rolemin("mine - --json").stdin(File::open(folder.path("in.rmp")).unwrap()));
    assert_eq!(granted(&run.exits(0).json()), pairs(FIGURE_1));
}

#[test]
fn the_time_limit_ends_with_an_exact_policy_and_an_honest_gap() {
    let folder = Folder::with_input(&unprovable());
    for limit in ["0", "0.25"] {
        (folder.run(&format!("mine in.rmp -o policy.json --time-limit {limit}")).exits(0))
            .prints("not proven")
            .prints("a gap of")
            .prints(&format!("time limit of {limit} s"))
            .never_prints("optimal");
        let policy = folder.json("policy.json");
        assert_eq!(granted(&policy), pairs(&unprovable()));
        assert_eq!(policy["status"], "feasible");
        assert!(policy["lower_bound"].as_u64().unwrap() <= 8 && (8..=32).contains(&roles(&policy).len()));
    }
}

#[test]
fn a_limit_past_the_clock_is_no_limit() {
    Folder::with_input(FIGURE_1).run("mine in.rmp --time-limit 1e300").exits(0).prints("proven optimal");
}

#[test]
fn the_order_of_the_rows_does_not_change_a_byte() {
    let folder = Folder::with_input("");
    let text = folder.run("generate --users 150 --permissions 120 --roles 15 --seed 5").exits(0).stdout;
    let mut rows: Vec<_> = pairs(&text).iter().map(|(user, held)| format!("{user}\t{held}\n")).collect();
    let mut random = oorandom::Rand32::new(1);
    let mut policies = BTreeSet::new();
    for _ in 0..3 {
        rows.sort_by_cached_key(|_| random.rand_u32());
        folder.write("in.rmp", rows.concat());
        let run = folder.run("mine in.rmp --json --threads 1 --seed 9").exits(0);
        assert_eq!(run.json()["status"], "optimal");
        policies.insert(run.stdout);
    }
    assert_eq!(policies.len(), 1);
}

#[test]
fn the_widest_role_comes_first_and_no_role_is_named_like_a_user() {
    let folder = Folder::with_input("a\tp\nrole-1\tq\tr\ts\nROLE-3\tq\tr\ts\nb\tt\trole-4\n");
    let run = folder.run("mine in.rmp --json").exits(0);
    let policy = run.json();
    let names: Vec<_> = roles(&policy).iter().map(|role| role["name"].as_str().unwrap()).collect();
    let widths: Vec<_> = roles(&policy).iter().map(|role| strings(&role["permissions"]).len()).collect();
    assert_eq!((names, widths), (vec!["role-2", "role-5", "role-6"], vec![3, 2, 1]));
    run.prints("\n    {\"name\": \"role-6\", \"users\": [\"a\"], \"permissions\": [\"p\"]}\n");
}

#[test]
fn awkward_names_survive_the_policy_file() {
    let folder = Folder::with_input("");
    folder.write("in.csv", "user,permission\n\"CORP\\zoë \"\"Z\"\"\",\"CN=a,\nb\"\n007,=1+1\n");
    folder.run("mine in.csv -o policy.json").exits(0);
    let expected = [("CORP\\zoë \"Z\"", "CN=a,\nb"), ("007", "=1+1")].map(|(u, p)| (u.into(), p.into()));
    assert_eq!(granted(&folder.json("policy.json")), expected.into());
    folder.run("verify in.csv --policy policy.json").exits(0);
}

#[test]
fn bad_arguments_are_refused_with_the_cure() {
    let folder = Folder::with_input(FIGURE_1);
    for limit in ["-1", "nan", "inf", "soon"] {
        folder.run(&format!("mine in.rmp --time-limit {limit}")).fails_with("a number of seconds");
    }
    for threads in ["0", "1000000", "two"] {
        folder.run(&format!("mine in.rmp --threads {threads}")).fails_with("from 1 to 1024");
    }
    folder.run("mine in.rmp --method magic").fails_with("branch-and-price");
    folder.run("mine").fails_with("INPUT");
}

#[test]
fn an_unreadable_input_is_named_and_leaves_the_old_policy() {
    let folder = Folder::with_input("");
    folder.write("binary.dat", (0..=255).cycle().take(4096).collect::<Vec<u8>>());
    folder.write("truncated.gz", b"\x1f\x8b\x08\0\0\0\0\0\0\x03\x2b\x35\xe0\x2c\x30");
    folder.write("policy.json", "old");
    for name in ["in.rmp", "binary.dat", "truncated.gz", "missing.csv"] {
        folder.run(&format!("mine {name} -o policy.json")).fails_with(name);
        assert_eq!(folder.read("policy.json"), "old");
    }
}
