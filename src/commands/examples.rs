//! The examples that close each `--help`, and each part of the manual page.

/// Command lines, each with what it does. The first of each command also stands in the program's own help.
const EXAMPLES: &[(&str, &str)] = &[
    ("rolemin inspect access.csv", "See how the file is read"),
    ("rolemin inspect sap.csv --user Name --permission Object --permission Activity", "Choose the columns"),
    ("rolemin inspect access.csv --reduce --json", "See how much the reduction leaves for the search"),
    ("rolemin suggest access.csv -o suggestions.xlsx", "List the grants to question, for approval"),
    (
        "rolemin suggest access.csv --attribute Department --report suggestions.html",
        "Name the roles, and approve on a page",
    ),
    ("rolemin suggest access.csv --min-confidence 0.8 --json", "Print only the strong leads"),
    ("rolemin suggest access.csv --keep policy.json", "See who has drifted from today's roles"),
    ("rolemin mine access.csv -o policy.json", "Find the fewest roles, and save them"),
    (
        "rolemin mine access.csv --changes approved.csv -o policy.json",
        "Mine the access after approved changes",
    ),
    ("rolemin mine access.csv --attribute Department --report report.html", "Name the roles, for review"),
    ("rolemin mine access.csv --max-roles 40 -o policy.json", "Cover the most that 40 roles can"),
    (
        "rolemin mine access.csv --keep policy.json -o next.json",
        "Keep today's roles, and add what is missing",
    ),
    ("rolemin mine access.csv --time-limit none -o policy.json", "Run to a proof, or until Ctrl-C"),
    ("rolemin mine access.csv --proof proof.gz -o policy.json", "Also save a proof that others can check"),
    ("rolemin mine access.csv --method greedy", "Compare with a heuristic"),
    ("rolemin mine access.csv --start-from policy.json -o policy.json", "Go on from an earlier run"),
    ("rolemin verify access.csv --policy policy.json", "Check the access and the certificate"),
    (
        "rolemin verify access.csv --policy policy.json --proof proof.gz --json",
        "Check a proof too, for a script",
    ),
    (
        "rolemin verify access.csv --changes approved.csv --policy policy.json",
        "Check it with the approved changes",
    ),
    ("rolemin verify today.csv --policy policy.json --all", "List all that has changed since the mining"),
    (
        "rolemin report policy.json access.csv -o report.html",
        "Check a policy, and write a page for approvers",
    ),
    ("rolemin report policy.json -o report.html", "Write the page from the policy alone"),
    ("rolemin export policy.json --to csv -o roles", "Write a folder of tables to load"),
    ("rolemin export policy.json --to xlsx -o roles.xlsx", "Write a workbook"),
    ("rolemin export policy.json --to postgres -o roles.sql", "Write statements for PostgreSQL"),
    (
        "rolemin export policy.json --to ldif --dump groups.ldif --prefix hr- -o roles.ldif",
        "Write groups for OpenLDAP or Active Directory",
    ),
    ("rolemin bicliques access.csv --count", "Count the maximal bicliques"),
    ("rolemin bicliques access.csv --kernel > kernel.jsonl", "List those of the kernel, one a line"),
    ("rolemin generate --users 500 --roles 20 -o sample.csv", "Make an input to try"),
    ("rolemin generate --skew 1 --noise 1 --seed 7 -o noisy.rmp", "Make a harder one"),
    ("rolemin completions bash > ~/.local/share/bash-completion/completions/rolemin", "Set up bash"),
    ("rolemin completions fish > ~/.config/fish/completions/rolemin.fish", "Set up fish"),
    ("rolemin man | man -l -", "Read the manual page"),
    ("rolemin man > ~/.local/share/man/man1/rolemin.1", "Install it, for `man rolemin`"),
];

/// The commands of a first run, in order.
const FIRST_STEPS: [&str; 6] = ["inspect", "suggest", "mine", "verify", "report", "export"];

pub(super) const EXIT_STATUS: &str =
    "0 done, 1 the policy has a fault, 2 error, 130 or 143 stopped by a signal";

/// The examples of a command, each as a comment and a command line.
pub(super) fn of(command: &str) -> impl Iterator<Item = [String; 2]> {
    let own = EXAMPLES.iter().filter(move |(line, _)| line.split(' ').nth(1) == Some(command));
    own.map(|(line, purpose)| [format!("# {purpose}"), line.to_string()])
}

/// The end of the program's own help.
pub(super) fn of_program() -> String {
    let firsts = FIRST_STEPS.iter().flat_map(|command| of(command).next());
    format!("{}\n\nExit status: {EXIT_STATUS}", listed(firsts))
}

/// Ends a command's help with its examples.
pub(super) fn add(command: clap::Command) -> clap::Command {
    let examples = listed(of(command.get_name()));
    command.after_help(examples)
}

fn listed(examples: impl Iterator<Item = [String; 2]>) -> String {
    examples.flatten().fold("Examples:".into(), |text, line| text + "\n  " + &line)
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::EXAMPLES;
    use crate::commands::Arguments;

    #[test]
    fn every_example_is_a_valid_command_line() {
        for (line, _) in EXAMPLES {
            let words = line.split(' ').take_while(|word| !["|", ">"].contains(word));
            if let Err(error) = Arguments::try_parse_from(words) {
                panic!("{line}: {error}");
            }
        }
    }
}
