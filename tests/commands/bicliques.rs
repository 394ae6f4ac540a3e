//! `rolemin bicliques` and `rolemin inspect --hardness`.

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader, Read};
use std::process::{Child, ChildStdout};

use serde_json::{Value, json};

use crate::support::{FIGURE_1, Folder, Run, benchmarks, crown, strings};

fn listed(run: &Run) -> Vec<(Vec<String>, Vec<String>)> {
    let lines = run.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    lines.map(|line| (strings(&line["users"]), strings(&line["permissions"]))).collect()
}

/// A listing that would never end, once its first line has come.
fn endless(folder: &Folder) -> (Child, BufReader<ChildStdout>) {
    folder.write("in.rmp", crown(60));
    let mut child = folder.rolemin("bicliques in.rmp --threads 2").spawn().unwrap();
    let mut out = BufReader::new(child.stdout.take().unwrap());
    assert!(out.read_line(&mut String::new()).unwrap() > 0);
    (child, out)
}

#[test]
fn a_crown_has_a_biclique_for_each_proper_subset_of_its_users() {
    let folder = Folder::with_input(&crown(12));
    for threads in [1, 3] {
        let all = listed(&folder.run(&format!("bicliques in.rmp --threads {threads}")).exits(0));
        assert_eq!((all.len(), all.iter().collect::<BTreeSet<_>>().len()), (4094, 4094));
        for (users, permissions) in &all {
            let numbers: BTreeSet<_> = users.iter().chain(permissions).map(|name| &name[1..]).collect();
            assert_eq!((users.len() + permissions.len(), numbers.len()), (12, 12));
        }
        assert_eq!(folder.run(&format!("bicliques in.rmp --count --threads {threads}")).stdout, "4094\n");
    }
}

#[test]
fn figure_1_has_the_eight_kernel_bicliques_of_figure_6() {
    let folder = Folder::with_input(FIGURE_1);
    assert_eq!(listed(&folder.run("bicliques in.rmp --kernel").exits(0)).len(), 8);
    assert_eq!(folder.run("bicliques in.rmp --kernel --count").stdout, "8\n");
}

#[test]
fn an_empty_kernel_has_no_bicliques() {
    let folder = Folder::with_input("a\tp\tq\nb\tp\tq\n");
    assert_eq!(folder.run("bicliques in.rmp --kernel").exits(0).stdout, "");
    assert_eq!(folder.run("bicliques in.rmp --kernel --count").exits(0).stdout, "0\n");
}

#[test]
fn names_come_back_whole_and_cannot_steer_a_terminal() {
    let folder = Folder::with_input("");
    folder.write("in.csv", "user,permission\n\"a, \"\"b\"\"\",x\u{9b}y\u{202e}z\\\n");
    let run = folder.run("bicliques in.csv").exits(0).never_prints("\u{9b}").never_prints("\u{202e}");
    assert_eq!(run.json(), json!({"users": ["a, \"b\""], "permissions": ["x\u{9b}y\u{202e}z\\"]}));
}

#[test]
fn a_closed_pipe_ends_the_listing_quietly() {
    let folder = Folder::with_input("");
    let (child, out) = endless(&folder);
    drop(out);
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
#[cfg(unix)]
fn a_signal_ends_the_listing_even_when_nobody_reads() {
    for (signal, status, reads) in [("INT", 130, true), ("TERM", 143, false)] {
        let folder = Folder::with_input("");
        let (mut child, mut out) = endless(&folder);
        Run::of(folder.command("sh").arg("-c").arg(format!("kill -s {signal} {}", child.id()))).exits(0);
        if reads {
            out.read_to_end(&mut Vec::new()).unwrap();
        }
        assert_eq!(child.wait().unwrap().code(), Some(status));
    }
}

#[test]
fn an_input_is_hard_only_above_the_threshold() {
    let folder = Folder::with_input(FIGURE_1);
    let facts = |options: &str| {
        let facts = folder.run(&format!("inspect in.rmp --json --hardness {options}")).exits(0).json();
        json!(["kernel_assignments", "kernel_bicliques", "max_bicliques", "hard"].map(|key| &facts[key]))
    };
    assert_eq!(facts(""), json!([8, 8, 3_000_000, false]));
    assert_eq!(facts("--max-bicliques 8"), json!([8, 8, 8, false]));
    assert_eq!(facts("--max-bicliques 7"), json!([8, null, 7, true]));
    folder.run("inspect in.rmp --hardness").prints("has 8 maximal bicliques: easy");
    folder.run("inspect in.rmp --hardness --max-bicliques 7").prints("more than 7 maximal bicliques: hard");
    folder.run("inspect in.rmp --max-bicliques 7").fails_with("--hardness");
}

#[test]
#[ignore = "reads ../shared/benchmarks"]
fn every_benchmark_has_its_known_numbers_of_bicliques() {
    let (folder, mut checked) = (Folder::with_input(""), 0);
    for (path, row) in benchmarks() {
        for (column, option) in [("kernel_bicliques", "--kernel"), ("all_bicliques", "")] {
            if !row[column].is_empty() {
                let run = Run::of(folder.rolemin(&format!("bicliques --count {option}")).arg(&path)).exits(0);
                assert_eq!(run.stdout.trim(), row[column], "{column} of {}", row["file"]);
                checked += 1;
            }
        }
    }
    assert!(checked >= 30);
}
