//! `rolemin verify`: each way in which a policy can be wrong.

use serde_json::{Value, json};

use crate::support::{Folder, Run, TRIANGLE, VERSION_1, crown};

/// Verifies the sample policy, after a change, against its input.
fn verify(change: impl FnOnce(&mut Value)) -> Run {
    let folder = Folder::with_input(TRIANGLE);
    let mut policy = serde_json::from_str(VERSION_1).unwrap();
    change(&mut policy);
    folder.write("policy.json", policy.to_string());
    folder.run("verify in.rmp --policy policy.json")
}

fn with_certificate(capacity: Value, weights: Value) -> Run {
    verify(|policy| policy["certificate"] = json!({"capacity": capacity, "weights": weights}))
}

/// All six assignments, which form a cycle of compatible pairs, at one weight.
fn cycle(weight: u64) -> Value {
    ["ay", "az", "bx", "bz", "cx", "cy"].map(|pair| json!([pair[..1], pair[1..], weight])).into()
}

/// Turns the third role into direct grants.
fn grant_directly(policy: &mut Value) {
    policy["roles"].as_array_mut().unwrap().pop();
    policy["direct_grants"] = json!([["c", "x"], ["c", "y"]]);
}

#[test]
fn gains_and_losses_are_named() {
    (verify(|policy| policy["roles"][0]["permissions"] = json!(["x", "y", "root"])).exits(1))
        .prints("NOT valid")
        .prints("2 assignments gained and 1 assignment lost")
        .prints(r#""a" would gain "x", "root""#)
        .prints(r#""a" would lose "z""#)
        .never_prints("optimal");
}

#[test]
fn users_whom_only_one_side_knows_are_named() {
    (verify(|policy| policy["roles"][2]["users"] = json!(["eve\n\u{1b}[2J"])).exits(1))
        .prints(r#""c" would lose "x", "y""#)
        .prints(r#""eve\n\u{1b}[2J" would gain "x", "y""#);
}

#[test]
fn a_long_list_is_cut_unless_all_is_asked_for() {
    let folder = Folder::with_input(&crown(30));
    folder.write("policy.json", VERSION_1);
    let run = |more: &str| folder.run(&format!("verify in.rmp --policy policy.json {more}")).exits(1);
    run("").prints("\"p10\" and 19 more\n").prints("and 23 more users").never_prints("u29");
    run("--all").prints("\"u29\" would lose").prints("\"p29\"").never_prints("more");
}

#[test]
fn direct_grants_count_as_access() {
    verify(grant_directly).exits(0).prints("2 roles and 2 direct grants").never_prints("proven optimal");
    verify(|policy| policy["direct_grants"] = json!([["a", "x"]])).exits(1).prints(r#""a" would gain "x""#);
    verify(|policy| policy["direct_grants"] = json!([["a", "y"]])).exits(0).notes("1 direct grant could go");
}

#[test]
fn empty_roles_and_shared_names_are_faults() {
    for (users, permissions, fault) in
        [(json!([]), json!(["x"]), "no users"), (json!(["a"]), json!([]), "no perm")]
    {
        let role = json!({"name": "spare", "users": users, "permissions": permissions});
        let run = verify(|policy| policy["roles"].as_array_mut().unwrap().push(role));
        run.exits(1).prints("\"spare\" is empty").prints(fault).prints("Nobody would gain or lose");
    }
    verify(|policy| policy["roles"][2]["name"] = json!("role-1")).exits(1).prints("is named \"role-1\"");
}

#[test]
fn false_claims_are_faults() {
    verify(|policy| policy["lower_bound"] = json!(4)).exits(1).prints("lower bound of 4 is false");
    (verify(|policy| policy["lower_bound"] = json!(2)).exits(1))
        .prints("below the certificate's")
        .prints("The status is \"optimal\", but");
    let run = verify(|policy| {
        grant_directly(policy);
        policy["lower_bound"] = json!(4);
    });
    run.exits(1).prints("3 roles will do");
}

#[test]
fn a_bound_past_the_certificate_is_reported_but_not_endorsed() {
    (with_certificate(json!(1), json!([["a", "y", 1], ["b", "z", 1]])).exits(0))
        .prints("certifies a lower bound of 2")
        .prints("claims a lower bound of 3")
        .never_prints("proven optimal");
    let run = verify(|policy| drop(policy.as_object_mut().unwrap().remove("certificate")));
    run.exits(0).prints("no certificate").never_prints("proven optimal");
}

#[test]
fn weighted_certificates_are_checked_to_the_last_unit() {
    for weight in [1, 1 << 19, u64::MAX / 2] {
        with_certificate(json!(2 * weight), cycle(weight)).exits(0).prints("whole lower bound of 3");
        with_certificate(json!(2 * weight - 1), cycle(weight)).exits(1).prints("one role could grant");
    }
    with_certificate(json!(u64::MAX), cycle(u64::MAX)).exits(1).prints("weigh 36893488147419103230");
}

#[test]
fn each_group_is_rounded_up_by_itself() {
    let weights = json!([["a", "y", 1], ["b", "z", 1], ["c", "x", 1]]);
    with_certificate(json!(1000), weights).exits(0).prints("whole lower bound of 3");
}

#[test]
fn a_repeated_entry_adds_to_its_weight_and_not_to_the_bound() {
    let thrice = |weight: u64| json!([["a", "y", weight], ["a", "y", weight], ["a", "y", weight]]);
    with_certificate(json!(1), thrice(1)).exits(1).prints("alone weighs more");
    with_certificate(json!(u64::MAX), thrice(1 << 63)).exits(1).prints("alone weighs more");
    with_certificate(json!(3), thrice(1)).exits(0).prints("certifies a lower bound of 1 role.");
}

#[test]
fn weights_and_capacity_must_be_positive_whole_numbers() {
    for bad in [json!(0), json!(-1), json!(0.5), json!(1.0), json!(1e30)] {
        with_certificate(json!(5), json!([["a", "y", 2], ["a", "y", bad]])).exits(1).prints("positive whole");
        with_certificate(bad, json!([["a", "y", 1]])).exits(1).prints("capacity is not a positive whole");
    }
}

#[test]
fn a_certificate_may_weigh_only_assignments_of_the_input() {
    for (user, permission) in [("a", "x"), ("nobody", "x"), ("a", "nothing")] {
        with_certificate(json!(1), json!([[user, permission, 1]])).exits(1).prints("which the input lacks");
    }
}

#[test]
fn standard_input_cannot_serve_twice() {
    Folder::with_input("").run("verify - --policy -").fails_with("cannot be both");
}
