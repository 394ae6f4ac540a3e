//! What the program says of itself: help, completions and the manual page.

use crate::support::{Folder, Run};

const COMMANDS: [&str; 10] = [
    "mine",
    "suggest",
    "verify",
    "report",
    "export",
    "inspect",
    "bicliques",
    "generate",
    "completions",
    "man",
];

#[test]
fn the_help_of_every_command_has_examples() {
    let folder = Folder::with_input("");
    for command in COMMANDS {
        folder
            .run(&format!("{command} --help"))
            .exits(0)
            .prints("Examples:")
            .prints(&format!("\n  rolemin {command} "));
        folder.run("--help").exits(0).prints(&format!("\n  {command} ")).prints("Exit status: 0 done");
    }
}

#[test]
fn the_manual_page_has_every_command_with_its_options() {
    let mut run =
        Folder::with_input("").run("man").exits(0).prints("\n.TH ROLEMIN 1 ").prints(r"\-\-time\-limit");
    for command in COMMANDS {
        run = run.prints(&format!("\n.SH \"ROLEMIN {}\"\n", command.to_uppercase()));
    }
    assert_eq!(run.stdout.matches("\n.SS OPTIONS\n").count(), COMMANDS.len());
    run.never_prints(".SH OPTIONS");
}

#[test]
fn every_shell_gets_a_script_that_knows_the_options() {
    let folder = Folder::with_input("");
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        folder.run(&format!("completions {shell}")).exits(0).prints("time-limit");
    }
    folder.run("completions csh").fails_with("possible values: bash");
}

#[cfg(target_os = "linux")]
#[test]
fn bash_completes_an_option() {
    let folder = Folder::with_input("");
    folder.write("script", folder.run("completions bash").exits(0).stdout);
    let typing = "source ./script; COMP_WORDS=(rolemin mine --time-l); COMP_CWORD=2; \
                  _rolemin rolemin --time-l mine; echo \"${COMPREPLY[@]}\"";
    assert_eq!(Run::of(folder.command("bash").args(["-c", typing])).stdout, "--time-limit\n");
}
