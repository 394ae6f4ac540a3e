//! The recipes, run as the manual prints them. Those that need a server are with the tests of their exports.

use std::path::Path;
use std::process::Command;

use crate::support::{Folder, PROGRAM, Pairs, Run, granted};

const MANUAL: &str = include_str!("../../docs/recipes.md");

/// The blocks of code in one language under a heading.
pub(crate) fn blocks(heading: &str, language: &str) -> Vec<&'static str> {
    let section = MANUAL.split("\n## ").find(|section| section.lines().next() == Some(heading)).unwrap();
    let fenced = section.split("```").skip(1).step_by(2);
    fenced.filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect()
}

/// A shell that runs a script in the folder and stops at an error. It finds the program, and of the caller's
/// environment has only the `PATH`.
pub(crate) fn shell(folder: &Folder, script: &str) -> Command {
    let path =
        format!("{}:{}", Path::new(PROGRAM).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut command = folder.command("sh");
    command.args(["-euc", script]).env_clear().env("PATH", path);
    command
}

/// Asserts what each `rolemin mine` of a recipe reads from a fixture, with a line for each user's permissions.
#[track_caller]
fn assert_mines(heading: &str, file: &str, expected: &[&str]) {
    let folder = Folder::with_input("");
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/systems").join(file);
    folder.write(file, std::fs::read(fixture).unwrap());
    let scripts = blocks(heading, "sh");
    assert_eq!(scripts.len(), expected.len());
    for (script, expected) in scripts.into_iter().zip(expected) {
        let command = script[script.find("rolemin mine").unwrap()..].trim_end();
        let run = Run::of(&mut shell(&folder, &format!("{command} --json"))).exits(0);
        let held = expected.lines().map(|line| line.trim().split_once(' ').unwrap());
        let expected: Pairs =
            held.flat_map(|(user, held)| held.split(' ').map(move |p| (user.into(), p.into()))).collect();
        assert_eq!(granted(&run.json()), expected, "{}", run.stderr);
    }
}

#[test]
fn graph_gives_groups_without_directory_roles() {
    let access = "ilka@fern.test Wiki|g1 Sales|g2
                  osric@fern.test Wiki|g1 Sales|g3";
    assert_mines("Microsoft Graph", "graph.json", &[access]);
}

#[test]
fn keycloak_gives_the_roles_and_groups_of_enabled_users() {
    let access = "ilka wiki ledger /staff/sales /staff
                  osric wiki vpn";
    assert_mines("Keycloak", "example-realm.json", &[access]);
}

#[test]
fn aws_gives_direct_access_and_that_through_groups() {
    let direct = "ilka ops readers arn:aws:iam::aws:policy/Billing
                  osric readers";
    let effective = "ilka ops readers arn:aws:iam::aws:policy/Billing arn:aws:iam::aws:policy/ReadOnly \
                     arn:aws:iam::1:policy/Deploy
                     osric readers arn:aws:iam::aws:policy/ReadOnly";
    assert_mines("AWS", "aws.json", &[direct, effective]);
}

#[test]
fn google_cloud_gives_the_members_of_each_binding() {
    let access = "user:ilka@fern.test roles/viewer roles/editor
                  user:osric@fern.test roles/viewer
                  group:ops@fern.test roles/editor roles/logging.admin";
    assert_mines("Google Cloud", "gcp.json", &[access]);
}

#[test]
fn kubernetes_gives_each_role_where_it_is_bound() {
    let access = "User||ilka shop|ClusterRole|edit lab|ClusterRole|edit
                  User||osric shop|ClusterRole|edit |ClusterRole|view
                  ServiceAccount|lab|ci lab|ClusterRole|edit lab|Role|deploy";
    assert_mines("Kubernetes", "bindings.json", &[access]);
}
