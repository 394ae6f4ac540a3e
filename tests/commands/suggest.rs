//! `rolemin suggest`: what it finds, what it says, and the tables that it saves.

use calamine::{Data, Reader, Xlsx, open_workbook};
use serde_json::{Value, json};

use crate::samples::{MESSY_COMPANY, Teams, csv_pairs};
use crate::support::{Folder, Pairs, pairs};

fn changes(folder: &Folder, arguments: &str) -> Vec<Value> {
    let run = folder.run(&format!("suggest {arguments} --threads 1 --json")).exits(0);
    run.json()["changes"].as_array().unwrap().clone()
}

fn pair(change: &Value) -> (String, String) {
    ["user", "permission"].map(|key| change[key].as_str().unwrap().to_owned()).into()
}

#[test]
fn a_stray_and_a_missing_grant_are_listed_with_their_reasons() {
    // The confidences are 9/11 × 5/7 and 9/11 × 7/8 × 1/2.
    let expected = json!([
        {"action": "grant", "user": "ann", "permission": "git", "confidence": 0.584,
         "reason": "9 of the 10 people in the role \"Blue\" hold it. This user holds 5 of its 6 permissions."},
        {"action": "revoke", "user": "bob", "permission": "vault", "confidence": 0.358,
         "reason": "Nobody else among the 10 people in the role \"Green\" holds it. Nobody else holds it at all."},
    ]);
    assert_eq!(json!(changes(&Teams::PLAIN.folder(), "in.csv --attribute team")), expected);
}

#[test]
fn the_summary_shows_the_strongest_calls_them_leads_and_writes_nothing() {
    let folder = Teams::PLAIN.folder();
    (folder.run("suggest in.csv").exits(0))
        .prints("Roles explain 119 of the 120 assignments. That takes 2 roles.")
        .prints(
            "grant \"git\" to \"ann\"\n         9 of the 10 people in the role that includes \"a-right1\"",
        )
        .prints("revoke \"vault\" from \"bob\"")
        .prints("These are leads, not findings: rare access can be legitimate.");
    assert_eq!(folder.names(), ["in.csv", "in.rmp"]);
}

#[test]
fn attributes_can_come_from_a_table_of_users() {
    let folder = Teams::PLAIN.folder();
    let people: String = (1..10).map(|at| format!("a-user{at},Lab\nb-user{at},Shop\n")).collect();
    folder.write("people.csv", format!("login,site\nann,Lab\nbob,Shop\n{people}"));
    folder
        .run("suggest in.csv --attributes-from people.csv --attribute site")
        .exits(0)
        .prints("the role \"Lab\"");
}

#[test]
fn regular_access_gets_no_suggestion_and_a_table_that_reads_back() {
    let folder = Teams::PLAIN.folder();
    folder.run("suggest in.csv -o first.csv").exits(0);
    for table in ["second.csv", "second.xlsx"] {
        folder
            .run(&format!("suggest in.csv --changes first.csv -o {table}"))
            .exits(0)
            .prints("nothing to suggest");
        let run = folder.run(&format!("mine in.csv --changes {table}")).exits(0);
        run.notes("it has no rows").prints("exactly their access");
    }
}

#[test]
fn planted_noise_is_found_and_ranked() {
    let folder = Folder::with_input("");
    let generate = "generate --users 400 --permissions 300 --roles 10 --permissions-per-role 8-16";
    let clean = pairs(&folder.run(generate).exits(0).stdout);
    folder.run(&format!("{generate} --noise 1 --missing 1 -o in.rmp")).exits(0);
    let planted: Pairs = clean.symmetric_difference(&pairs(&folder.read("in.rmp"))).cloned().collect();
    let changes = changes(&folder, "in.rmp");
    let found: Pairs = changes.iter().map(pair).collect();
    let hits = found.intersection(&planted).count();
    assert!(
        planted.len() > 100 && 10 * hits >= 9 * planted.len().max(found.len()),
        "{hits} of {}",
        planted.len()
    );
    assert!(changes.iter().map(|change| change["confidence"].as_f64().unwrap()).is_sorted_by(|a, b| a >= b));
}

#[test]
fn each_suggestion_would_change_something_and_counts_the_holders_truly() {
    let folder = Folder::with_input("");
    folder.write("in.csv", MESSY_COMPANY);
    let (access, changes) = (csv_pairs(MESSY_COMPANY, &["permission"]), changes(&folder, "in.csv"));
    assert!(!changes.is_empty());
    for change in &changes {
        assert_eq!(access.contains(&pair(change)), change["action"] == "revoke", "{change}");
        let ending = match access.iter().filter(|(_, held)| change["permission"] == *held).count() {
            _ if change["action"] == "grant" => continue,
            1 => "Nobody else holds it at all.".into(),
            holders => format!("In all, {holders} of 38 people hold it."),
        };
        assert!(change["reason"].as_str().unwrap().ends_with(&ending), "{change}");
    }
}

#[test]
fn the_least_confidence_is_compared_with_the_figure_that_is_shown() {
    let folder = Teams::PLAIN.folder();
    for (least, listed) in [("0.358", 2), ("0.359", 1), ("1", 0)] {
        assert_eq!(changes(&folder, &format!("in.csv --min-confidence {least}")).len(), listed);
    }
    folder.run("suggest in.csv --min-confidence 0.5").prints("Left out 1 weaker lead");
    for least in ["80", "-0.1", "nan"] {
        folder.run(&format!("suggest in.csv --min-confidence {least}")).fails_with("from 0 to 1");
    }
}

#[test]
fn a_kept_role_explains_rare_access_and_lends_its_name() {
    let folder = Teams::PLAIN.folder();
    let builders: String = (1..6).map(|at| format!("builders,a-right{at}\n")).collect();
    let old = "old,b-right1\nold,b-right2\nold,fax\n";
    folder.write("roles.csv", format!("role,permission\nkeeper,vault\nbuilders,git\n{builders}{old}"));
    (folder.run("suggest in.csv --keep roles.csv").exits(0))
        .prints("Kept 2 roles, and added 1.")
        .prints("\"old\", since nobody holds \"fax\"")
        .prints("9 of the 10 people in the role \"builders\" hold it")
        .never_prints("vault");
}

#[test]
fn a_search_that_is_cut_short_says_so() {
    let run = Teams::PLAIN.folder().run("suggest in.csv --time-limit 0 --json").exits(0);
    assert_eq!(run.notes("stopped at the time limit").json()["finished"], false);
}

#[test]
fn both_tables_have_the_five_columns_and_read_back() {
    let teams = Teams { missing: ["007", "x,\"y\""], stray: ["Zoë 李", "#1e3"] };
    let folder = teams.folder();
    for table in ["changes.csv", "changes.xlsx"] {
        folder.run(&format!("suggest in.csv --no-split -o {table}")).exits(0).prints("Saved the suggestions");
        teams.assert_mended_by(&folder, table);
    }
    let start = "action,user,permission,confidence,reason\ngrant,007,\"x,\"\"y\"\"\",0.584,";
    assert!(folder.run("suggest in.csv --no-split -o -").stdout.starts_with(start));
    let mut workbook: Xlsx<_> = open_workbook(folder.path("changes.xlsx")).unwrap();
    let sheet = workbook.worksheet_range("changes").unwrap();
    assert_eq!([&sheet[(1, 1)], &sheet[(1, 3)]], [&Data::String("007".into()), &Data::Float(0.584)]);
}

#[test]
fn csv_refuses_what_a_spreadsheet_would_run_or_confuse_and_a_workbook_holds_it() {
    for (teams, refusal) in [
        (Teams { missing: ["ann", "git"], stray: ["bob", "=1+1"] }, "would run as a formula"),
        (Teams { missing: ["007", "git"], stray: ["7", "vault"] }, "the same number as another name"),
        (Teams { missing: ["bell\u{7}", "_x0041_"], stray: ["bob", "vault"] }, "control character"),
    ] {
        let folder = teams.folder();
        folder.write("changes.csv", "old");
        folder.run("suggest in.csv -o changes.csv").fails_with(refusal).notes(".xlsx");
        assert_eq!(folder.read("changes.csv"), "old");
        folder.run("suggest in.csv -o changes.xlsx").exits(0);
        teams.assert_mended_by(&folder, "changes.xlsx");
    }
}

#[test]
fn csv_refuses_a_formula_inside_a_reason() {
    let folder = Teams::PLAIN.folder();
    let role: String = (1..6).map(|at| format!("\"a;=1\",a-right{at}\n")).collect();
    folder.write("roles.csv", format!("role,permission\n\"a;=1\",git\n{role}"));
    folder.run("suggest in.csv --keep roles.csv -o -").fails_with("CSV cannot hold the reason");
}

#[test]
fn an_output_takes_the_place_of_no_other_file() {
    let folder = Teams::PLAIN.folder();
    folder.write("roles.csv", "role,permission\nkeeper,vault\n");
    for (options, refusal) in [
        ("-o in.csv", "also an input"),
        ("--keep roles.csv -o roles.csv", "also an input"),
        ("-o both --report both", "the same place"),
        ("-o - --json", "the same place"),
        ("--report - --json", "the same place"),
        ("-o changes.json", "end its name in .csv or .xlsx"),
    ] {
        folder.run(&format!("suggest in.csv {options}")).fails_with(refusal);
    }
    assert_eq!(folder.names(), ["in.csv", "in.rmp", "roles.csv"]);
}
