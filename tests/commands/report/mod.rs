//! `rolemin report` and `mine --report`: what the page says before any script runs.

#[cfg(unix)]
mod browser;
#[cfg(unix)]
mod page;
#[cfg(unix)]
mod rules;
#[cfg(unix)]
mod suggestions;

use serde_json::{Value, json};

use crate::samples::{COMPANY, mined, policy};
use crate::support::{Folder, Run, TRIANGLE, VERSION_1};

/// A run that printed a report, with the page's markup turned into single spaces.
fn as_text(mut run: Run) -> Run {
    let body = run.stdout.split_once("<body>").unwrap().1.split_once("<script").unwrap().0;
    let texts = body.split('<').map(|tag| tag.split_once('>').map_or("", |(_, text)| text));
    run.stdout = texts.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ");
    run
}

/// The report on an edited policy for [`TRIANGLE`].
fn triangle(inputs: &str, edit: impl FnOnce(&mut Value)) -> Run {
    let mut policy = serde_json::from_str(VERSION_1).unwrap();
    edit(&mut policy);
    let folder = Folder::with_input(TRIANGLE);
    folder.write("policy.json", policy.to_string());
    as_text(folder.run(&format!("report policy.json {inputs} -o -")))
}

#[test]
fn the_report_opens_with_the_answer() {
    (triangle("in.rmp", |_| {}).exits(0))
        .prints("Role review in.rmp 3 roles give 3 users exactly the access they have today")
        .prints("Nobody gains or loses access")
        .prints("3 roles is the proven minimum")
        .prints("50% more Before 6 After 9");
}

#[test]
fn without_the_input_nothing_is_said_of_today() {
    (triangle("", |_| {}).exits(0).notes("give the input"))
        .prints("Not checked against today’s access")
        .never_prints("Nobody gains")
        .prints("3 roles is the proven minimum");
    Folder::with_input("").run("report policy.json -o - --user name").fails_with("<INPUT>");
}

#[test]
fn a_policy_that_changes_access_is_reported_as_such() {
    (triangle("in.rmp", |policy| policy["roles"][0]["permissions"] = json!(["x", "z"])).exits(1))
        .notes("NOT valid")
        .prints("Do not approve")
        .prints("&quot;a&quot; would gain &quot;x&quot; &quot;a&quot; would lose &quot;y&quot;")
        .never_prints("Nobody gains")
        .never_prints("proven minimum");
}

#[test]
fn a_minimum_is_called_proven_only_when_its_proof_was_checked() {
    for inputs in ["in.rmp", ""] {
        let forged = triangle(inputs, |policy| policy["certificate"]["weights"][0][2] = json!(2));
        forged.exits(1).prints("The certificate does not hold").never_prints("proven minimum");
        let bare = triangle(inputs, |policy| policy["certificate"] = Value::Null);
        bare.exits(0).prints("3 roles is reported as the minimum").never_prints("proven minimum");
    }
}

#[test]
fn the_coverage_table_has_each_share_once_and_claims_none_that_is_missed() {
    // One role gives 2,000 assignments, and each further user has one directly.
    let page = |direct: usize| {
        let shared: String = (0..40).map(|held| format!("\tp{held}")).collect();
        let team = (0..50).map(|user| format!("u{user}{shared}\n"));
        let input: String = team.chain((0..direct).map(|user| format!("v{user}\tq{user}\n"))).collect();
        as_text(Folder::with_input(&input).run("mine in.rmp --max-roles 1 --report -").exits(0))
    };
    page(20).prints("95% 1 99% all 1 The rest");
    page(21).prints("95% 1 under 99% all 1 The rest");
    page(19).prints("99% 1 99.1% all 1 The rest");
    page(10).prints("99% 1 99.5% all 1 The rest");
}

#[test]
fn a_feasible_policy_shows_its_gap() {
    let run = triangle("in.rmp", |policy| {
        (policy["status"], policy["lower_bound"]) = (json!("feasible"), json!(2));
        policy["certificate"]["weights"].as_array_mut().unwrap().pop();
    });
    run.exits(0).prints("Not proven to be the fewest roles The minimum is between 2 and 3");
}

#[test]
fn direct_grants_stand_in_the_headline_and_end_the_curve_early() {
    for (status, claim) in [("feasible", "Not proven to be the best"), ("optimal", "Reported as best")] {
        let run = triangle("in.rmp", |policy| {
            policy["roles"].as_array_mut().unwrap().pop();
            (policy["status"], policy["direct_grants"]) = (json!(status), json!([["c", "x"], ["c", "y"]]));
        });
        (run.exits(0).prints("2 roles and 2 direct grants give 3 users").prints(claim))
            .prints("it would take at least 3 roles")
            .prints("50% 2 66.7% all 2 The rest direct grants")
            .never_prints("proven minimum");
    }
}

#[test]
fn coverage_counts_an_assignment_once_and_takes_the_best_role_next() {
    // Of 10 assignments, "wide" gives 6. After it "overlap" adds 1 of its 4, and "apart" all of its 3.
    let roles = json!([
        {"name": "overlap", "users": ["a"], "permissions": ["1", "2", "3", "4"]},
        {"name": "apart", "users": ["c"], "permissions": ["5", "6", "7"]},
        {"name": "wide", "users": ["a", "b"], "permissions": ["1", "2", "3"]},
    ]);
    triangle("", |edited| *edited = policy(roles, json!([]))).prints("50% 1 80% 2 90% 2 95% 3 99% 3 100% 3");
}

#[test]
fn a_fit_that_makes_no_sense_is_left_out() {
    let fit = |members| json!({"values": {"team": ["x"]}, "members": members, "others": 0});
    for (fit, is_shown) in [(fit(1), true), (fit(2), false), (json!("good"), false)] {
        let run = triangle("in.rmp", |policy| policy["roles"][0]["fit"] = fit).exits(0);
        assert_eq!(run.stdout.contains("best described its members"), is_shown);
    }
}

#[test]
fn a_policy_without_roles_has_a_report() {
    for direct in [json!([]), json!([["a", "x"]])] {
        triangle("", |edited| *edited = policy(json!([]), direct)).exits(0).prints("0 roles");
    }
}

#[test]
fn mine_writes_the_same_report_in_its_run() {
    let folder = mined(COMPANY, "--threads 1 --report report.html");
    let printed = folder.run("mine in.csv --threads 1 --report -").exits(0).notes("15 roles");
    assert_eq!(folder.read("report.html"), printed.stdout);
    let later = as_text(folder.run("report policy.json in.csv -o -")).prints("15 roles give 38 users");
    assert_eq!(as_text(printed).stdout, later.stdout);
}

#[test]
fn mine_refuses_a_report_that_would_overwrite_something() {
    let folder = Folder::with_input(TRIANGLE);
    folder.run("mine in.rmp --report in.rmp").fails_with("also an input");
    folder.run("mine in.rmp -o both --report ./both").fails_with("the same place");
    folder.run("mine in.rmp --json --report -").fails_with("the same place");
    assert_eq!(folder.names(), ["in.rmp"]);
}
