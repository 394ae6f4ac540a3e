//! The walk through the invented company in the manual.

use std::fs;

use crate::support::{Folder, roles};

const PAGE: &str = include_str!("../../docs/roles.md");

#[test]
fn each_command_of_the_walk_prints_what_the_page_shows() {
    let folder = Folder::with_input("");
    fs::create_dir(folder.path("data")).unwrap();
    folder.write("data/company.csv", include_str!("../../data/company.csv"));
    folder.write("data/joiners.csv", include_str!("../../data/joiners.csv"));
    for example in PAGE.split("$ rolemin ").skip(1) {
        let mut lines = example.lines().take_while(|line| !line.starts_with("```"));
        let run = folder.run(&lines.next().unwrap().replacen("mine", "mine --threads 1", 1)).exits(0);
        lines.filter(|&line| line != "...").fold(run, |run, line| run.prints(line));
    }
    for role in roles(&folder.json("next.json")) {
        assert!(PAGE.contains(&format!("`{}`", role["name"].as_str().unwrap())), "{role}");
    }
}
