//! What `mine` advises when its minimum is of little use.

use crate::samples::{COMPANY, MESSY_COMPANY, mined};
use crate::support::{Folder, Run};

const ADVICE: &str = "may be of little use";

/// Twenty users with a role each, and a team of a hundred that shares so many permissions.
fn loners_and_team(shared: usize) -> String {
    let loners = (0..20).map(|at| format!("loner{at}\town{at}\n"));
    let held: String = (0..shared).map(|at| format!("\tshared{at}")).collect();
    loners.chain((0..100).map(|at| format!("member{at}{held}\n"))).collect()
}

#[test]
fn each_symptom_is_named() {
    let loners: String = (0..20).map(|at| format!("u{at}\tp{at}\tq{at}\n")).collect();
    for (input, symptom) in [
        (loners, "20 for 20 users is about one for each user"),
        (loners_and_team(2), "21 for 22 permissions is about one for each permission"),
        (loners_and_team(40), "20 of the 21 are there for the last 3% of the assignments"),
    ] {
        let folder = Folder::with_input(&input);
        (folder.run("mine in.rmp --format rmp").exits(0).prints(symptom))
            .prints("\n  rolemin suggest in.rmp --format rmp --report suggestions.html\n")
            .prints("\n  rolemin mine in.rmp --format rmp --objective size\n");
        for question in ["--max-roles 20", "--objective size", "--objective size --max-direct 0"] {
            folder.run(&format!("mine in.rmp --format rmp {question}")).exits(0).never_prints(ADVICE);
        }
    }
}

#[test]
fn well_structured_access_gets_no_advice() {
    let folder = mined(COMPANY, "");
    folder.run("mine in.csv").exits(0).never_prints(ADVICE);
    for options in ["", "--skew 1", "--users 2000 --permissions 2000 --roles 200 --skew 1"] {
        folder.run(&format!("generate {options} -o in.rmp")).exits(0);
        folder.run("mine in.rmp").exits(0).never_prints(ADVICE);
    }
}

#[cfg(unix)]
#[test]
fn the_advised_command_reads_the_same_access() {
    let folder = Folder::with_input("");
    folder.write("my access.csv", MESSY_COMPANY);
    folder.write("approved.csv", "action,user,permission\nrevoke,finn,legacy-vpn\n");
    let options = "--where user!=ada --changes approved.csv --attribute title";
    let mined = Run::of(folder.rolemin(&format!("mine {options}")).arg("my access.csv")).exits(0);
    let advised = mined.stdout.lines().find_map(|line| line.strip_prefix("  rolemin suggest ")).unwrap();
    let script = format!("'{}' suggest {advised}", crate::support::PROGRAM);
    (Run::of(folder.command("sh").args(["-c", &script])).exits(0))
        .prints(mined.stdout.lines().next().unwrap())
        .prints("in the role \"");
}
