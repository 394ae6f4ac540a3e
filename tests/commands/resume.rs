//! `mine --start-from` and `--memory-limit`.

use serde_json::{Value, json};

use crate::support::{FIGURE_1, Folder, TRIANGLE, VERSION_1, crown, granted, pairs, roles, slow_to_check};

/// Sperner's policy for the crown of 20: each user has their own three of six roles. It claims `lower_bound`.
fn sperner(lower_bound: usize) -> String {
    let triples: Vec<_> = (0u32..64).filter(|set| set.count_ones() == 3).collect();
    let role = |role: u32| {
        let named = |letter, bit| -> Vec<_> {
            (0..20).filter(|&at| triples[at] >> role & 1 == bit).map(|at| format!("{letter}{at}")).collect()
        };
        json!({"name": format!("r{role}"), "users": named('u', 1), "permissions": named('p', 0)})
    };
    let mut policy: Value = serde_json::from_str(VERSION_1).unwrap();
    policy["roles"] = (0..6).map(role).collect();
    policy["lower_bound"] = lower_bound.into();
    policy["status"] = if lower_bound == 6 { "optimal" } else { "feasible" }.into();
    policy["certificate"]["weights"] = json!([["u0", "p1", 1], ["u1", "p2", 1], ["u2", "p0", 1]]);
    policy.to_string()
}

#[test]
fn a_start_gives_its_roles_and_certificate_at_once_and_may_be_replaced() {
    let folder = Folder::with_input(&crown(20));
    assert!(roles(&folder.run("mine in.rmp --time-limit 0 --json").json()).len() > 6);
    folder.write("p.json", sperner(3));
    let run = folder.run("mine in.rmp --time-limit 0 --start-from p.json -o p.json").exits(0);
    run.prints("Started from p.json: 6 roles, and a certified bound of 3.");
    let policy = folder.json("p.json");
    assert_eq!((roles(&policy).len(), &policy["lower_bound"]), (6, &json!(3)));
    assert_eq!(granted(&policy), pairs(&crown(20)));
}

#[test]
fn a_bound_that_the_certificate_does_not_carry_is_not_trusted() {
    let folder = Folder::with_input(&crown(20));
    folder.write("p.json", sperner(6));
    let run = folder.run("mine in.rmp --time-limit 0 --start-from p.json").exits(0);
    run.prints("Its claim of 6 cannot be checked").prints("between 3 and 6");
}

#[test]
fn one_start_can_give_the_roles_and_another_the_bound() {
    let folder = Folder::with_input(&crown(6));
    let best = folder.run("mine in.rmp --json --method enumerate").exits(0).json();
    let (mut cover, mut bound) = (best.clone(), folder.run("mine in.rmp --json --time-limit 0").json());
    assert_eq!((roles(&cover).len(), roles(&bound).len()), (4, 6));
    cover["certificate"]["weights"] = json!([]);
    (bound["certificate"], bound["lower_bound"]) = (best["certificate"].clone(), 4.into());
    folder.write("a", cover.to_string());
    folder.write("b", bound.to_string());
    let run = folder.run("mine in.rmp --time-limit 0 --start-from a --start-from b").exits(0);
    run.prints("proven optimal: no policy has fewer than 4 roles");
}

#[test]
fn a_bound_from_counting_is_certified_and_goes_on_from_a_start() {
    let folder = Folder::with_input(&crown(20));
    folder.run("mine in.rmp -o p.json").exits(0).prints("certifies the whole lower bound of 6");
    folder.run("verify in.rmp --policy p.json").exits(0).prints("certifies the whole lower bound of 6");
    folder
        .run("mine in.rmp --time-limit 0 --start-from p.json")
        .exits(0)
        .prints("no policy has fewer than 6");
}

#[test]
fn a_start_for_another_input_is_refused() {
    let folder = Folder::with_input(FIGURE_1);
    folder.write("p.json", VERSION_1);
    let run = folder.run("mine in.rmp --start-from p.json -o p.json");
    run.fails_with("cannot start from p.json: it is not a policy for this input").notes("--keep");
    assert_eq!(folder.read("p.json"), VERSION_1);
}

#[test]
fn a_forged_missing_or_endangered_start_is_refused() {
    let folder = Folder::with_input(TRIANGLE);
    let mut policy: Value = serde_json::from_str(VERSION_1).unwrap();
    policy["certificate"]["weights"] = json!([["a", "y", 1], ["a", "z", 1]]);
    folder.write("p.json", policy.to_string());
    folder.run("mine in.rmp --start-from p.json").fails_with("The certificate does not hold");
    folder.run("mine in.rmp --start-from none.json").fails_with("cannot read the policy none.json");
    folder.run("mine in.rmp --start-from p.json --report p.json").fails_with("also an input");
}

#[test]
fn the_time_limit_ends_the_check_of_a_start_and_its_file_loses_nothing() {
    let folder = Folder::with_input(&crown(40));
    folder.write("p.json", slow_to_check());
    let run = folder.run("mine in.rmp --time-limit 0 --start-from p.json -o new.json").exits(0);
    run.prints("40 roles. There was no time to check its certificate, which was not used.");
    assert_eq!(granted(&folder.json("new.json")), pairs(&crown(40)));
    folder.run("mine in.rmp --time-limit 0 --start-from p.json -o p.json").fails_with("left as it was");
    assert_eq!(folder.read("p.json"), slow_to_check());
}

#[test]
fn the_summary_says_when_the_memory_limit_ended_the_search() {
    let folder = Folder::with_input(&crown(7));
    let run = folder.run("mine in.rmp --method branch-and-price --memory-limit 1K -o p.json").exits(0);
    run.prints("stopped at the memory limit of 1K").prints("not proven");
    assert_eq!(granted(&folder.json("p.json")), pairs(&crown(7)));
    folder.run("mine in.rmp --memory-limit 512").fails_with("such as 512M");
}
