//! The sample exports against their recorded results.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::advice::Export;
use crate::reading::MINE;
use crate::support::{PROGRAM, Pairs, Run, granted, strings};

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

fn run(command: &str, file: &Path, options: &[String]) -> Run {
    Run::of(Command::new(PROGRAM).args(command.split(' ')).arg(file).args(options))
}

#[test]
fn every_sample_gives_its_expected_result() {
    let cases: Vec<Value> = serde_json::from_slice(&fs::read(fixture("expected.json")).unwrap()).unwrap();
    assert_eq!(cases.len(), 25);
    for case in cases {
        let (file, options) = (fixture(case["file"].as_str().unwrap()), strings(&case["args"]));
        let inspected = run("inspect --json", &file, &options);
        if let Some(text) = case["refused_naming"].as_str() {
            inspected.fails_with(&if text == "5" { "line 5 ".to_owned() } else { text.to_owned() });
            continue;
        }
        let counts = inspected.exits(0).json();
        for key in ["users", "permissions", "assignments"] {
            assert_eq!(counts[key], case[key], "{key} of {case}");
        }
        let expected: Pairs = match (case["same_as"].as_str(), case.get("pairs")) {
            (Some(clean), _) => {
                let text = fs::read_to_string(fixture(clean)).unwrap();
                let rows = text.lines().skip(1).map(|line| line.split_once(',').unwrap());
                rows.map(|(user, permission)| (user.to_owned(), permission.to_owned())).collect()
            }
            (_, Some(pairs)) => serde_json::from_value(pairs.clone()).unwrap(),
            _ => continue,
        };
        assert_eq!(granted(&run(MINE, &file, &options).exits(0).json()), expected, "{case}");
    }
}

#[test]
fn every_tricky_sample_is_read_right_at_once_or_by_an_offered_command() {
    let cases: Vec<Value> =
        serde_json::from_slice(&fs::read(fixture("tricky/expected.json")).unwrap()).unwrap();
    assert_eq!(cases.len(), 47);
    for case in cases {
        let export = Export::new(fs::read(fixture("tricky").join(case["file"].as_str().unwrap())).unwrap());
        let options = case.get("args").map_or(Vec::new(), strings);
        let mut runs = vec![Run::of(export.0.rolemin("inspect --json in").args(options))];
        if let Some(text) = case["naming"].as_str() {
            runs.remove(0).notes(text);
            continue;
        }
        if runs[0].status != Some(0) && case["at_once"] != true {
            runs =
                export.offers(&runs[0]).iter().map(|offer| export.shell("inspect --json", offer)).collect();
        }
        let counts = |run: Run| {
            let found = run.exits(0).json();
            Value::from(["users", "permissions", "assignments"].map(|key| found[key].clone()))
        };
        assert!(runs.into_iter().map(counts).any(|counts| counts == case["counts"]), "{case}");
    }
}

#[test]
fn inspect_says_what_it_found_and_shows_the_first_pairs() {
    let options = "--user uname --permission OBJECT --permission ACTVT --where DELETED!=X";
    let options: Vec<_> = options.split(' ').map(String::from).collect();
    let file = fixture("sap_two_column_permission.csv");
    run("inspect", &file, &options)
        .prints("table, comma-separated, UTF-8")
        .prints(r#"columns "OBJECT", "ACTVT""#)
        .prints("1 row left out by --where (line 146)")
        .prints(r#""andré.01" has "Büro" + "read""#);
    let found = run("inspect --json", &file, &options).json();
    assert_eq!(strings(&found["first_pairs"][0]), ["andré.01", "Büro|read"]);
    assert_eq!(strings(&found["inputs"][0]["user_columns"]), ["UNAME"]);
    assert_eq!(found["inputs"][0]["skipped_rows"]["filtered"], 1);
}

#[test]
fn a_refusal_lists_the_columns_and_the_options() {
    run("inspect", &fixture("unclear_columns.csv"), &[])
        .fails_with(r#"2  "Pers", such as "jürgen.00""#)
        .notes("--user Pers --permission Obj  # 24 users");
    run("inspect", &fixture("baskets.dat"), &[]).fails_with("--format transactions");
    run("inspect", &fixture("powershell_memberof_utf16.csv"), &[]).fails_with("--split ';'");
}
