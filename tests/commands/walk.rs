//! The walks through the invented company, in the manual and in the README.

use std::fs;
use std::path::Path;

use crate::support::{Folder, roles};

const PAGE: &str = include_str!("../../docs/roles.md");

/// Runs each command of a page, and looks for each line that the page shows under it.
fn follow(page: &str) -> Folder {
    let folder = Folder::with_input("");
    fs::create_dir(folder.path("data")).unwrap();
    for file in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("data")).unwrap().map(Result::unwrap)
    {
        fs::copy(file.path(), folder.path("data").join(file.file_name())).unwrap();
    }
    assert!(page.contains("$ rolemin "));
    for example in page.split("$ rolemin ").skip(1) {
        let mut lines = example.lines().take_while(|line| !line.starts_with("```"));
        let command = lines.next().unwrap();
        let threads =
            if command.starts_with("mine") || command.starts_with("suggest") { "--threads 1" } else { "" };
        let run = folder.run(&format!("{command} {threads}")).exits(0);
        for line in lines.filter(|&line| line != "...") {
            assert!(run.stdout.contains(line) || run.stderr.contains(line), "no {line:?} in {run:#?}");
        }
    }
    folder
}

#[test]
fn each_command_of_the_walk_prints_what_the_page_shows() {
    for role in roles(&follow(PAGE).json("next.json")) {
        assert!(PAGE.contains(&format!("`{}`", role["name"].as_str().unwrap())), "{role}");
    }
}

#[test]
fn each_command_of_the_readme_prints_what_it_shows() {
    assert!(follow(include_str!("../../README.md")).path("policy.json").exists());
}
