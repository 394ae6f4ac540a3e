//! The table of approved changes, as people and spreadsheets leave it.

use rust_xlsxwriter::Workbook;
use serde_json::json;

use crate::samples::{TEAM_CHANGES, Teams};
use crate::support::{Folder, Run};

fn mine_with(rows: &str) -> Run {
    let folder = Teams::PLAIN.folder();
    folder.write("approved.csv", format!("action,user,permission\n{rows}"));
    folder.run("mine in.csv --changes approved.csv --json")
}

#[test]
fn a_table_reads_back_after_a_spreadsheet_has_saved_it() {
    let teams = Teams { missing: ["007", "git"], stray: ["Zoë", "1.10"] };
    let folder = teams.folder();
    let utf_16 =
        "\u{feff}action\tuser\tpermission\r\ngrant\t007\tgit\r\nrevoke\tZoë\t1.10\r\n".encode_utf16();
    let tables: [(Vec<u8>, &str); 5] = [
        ("\u{feff}action;user;permission;confidence\r\ngrant;007;git;0,58\r\nrevoke;Zoë;1.10;0,3\r\n;;;\r\n".into(), ""),
        (utf_16.flat_map(u16::to_le_bytes).collect(), ""),
        (b"sep=;\naction;user;permission\ngrant;007;git\nrevoke;Zo\xeb;1.10".into(), "Windows-1252"),
        ("Permission,OK?,User,Action\ngit,yes,007,Grant\n1.10,no,Zoë,REVOKE\n".into(), "whatever it has under \"OK?\""),
        ("action,user,permission\ngrant,7,git\nrevoke,Zoë,1.1\n".into(), "\"7\" on line 2 is read as \"007\""),
    ];
    for (table, warning) in tables {
        folder.write("approved.csv", table);
        let run = teams.assert_mended_by(&folder, "approved.csv").notes(warning);
        assert_eq!(run.stderr.contains("approved.csv: "), !warning.is_empty(), "{run:#?}");
    }
}

#[test]
fn a_number_is_never_silently_taken_for_one_of_several_names() {
    let inspect = |input: &str, row: &str| {
        let folder = Folder::with_input(input);
        folder.write("approved.csv", format!("action,user,permission\n{row}\n"));
        folder.run("inspect in.rmp --changes approved.csv")
    };
    inspect("007\tx\ty\n07\tx\n", "revoke,7,x").fails_with("line 2 has the user \"7\", which could be");
    inspect("007\tx\ty\n7\tx\n", "revoke,7,x").exits(0).notes("may have made it of \"007\"");
    inspect("7\tx\nann\tx\ty\n", "grant,007,y").fails_with("no such user");
}

#[test]
fn a_workbook_with_rows_filtered_away_is_refused() {
    let folder = Teams::PLAIN.folder();
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_row_matrix(0, 0, TEAM_CHANGES.lines().map(|line| line.split(','))).unwrap();
    sheet.set_column_hidden(5).unwrap().autofilter(0, 0, 2, 2).unwrap();
    workbook.save(folder.path("shown.xlsx")).unwrap();
    workbook.worksheet_from_index(0).unwrap().set_row_hidden(1).unwrap();
    workbook.save(folder.path("hidden.xlsx")).unwrap();
    Teams::PLAIN.assert_mended_by(&folder, "shown.xlsx");
    folder.run("mine in.csv --changes hidden.xlsx").fails_with("hidden.xlsx: it has hidden rows");
}

#[test]
fn stale_rows_get_a_warning_and_no_record() {
    let rows = "revoke,ann,vault\ngrant,bob,vault\nrevoke,gone,git\ngrant,ann,git\ngrant,ann,git\n";
    let run = (mine_with(rows).exits(0))
        .notes("approved.csv: line 2 is stale, and changes nothing: \"ann\" does not hold \"vault\"")
        .notes("line 3 is stale, and changes nothing: \"bob\" already holds \"vault\"")
        .notes("line 4 is stale");
    assert_eq!(run.json()["approved_changes"], json!({"revoked": [], "granted": [["ann", "git"]]}));

    let rows: String = (0..12).map(|at| format!("revoke,gone{at},git\n")).collect();
    let run = mine_with(&rows).exits(0).notes("12 stale rows in all").notes("exactly their access");
    assert_eq!(run.json().get("approved_changes"), None);
}

#[test]
fn a_row_that_is_unclear_is_refused_with_its_line_and_the_cure() {
    for (rows, refusal) in [
        ("keep,bob,vault\n", "line 2 has the action \"keep\"; write revoke or grant"),
        ("grant,ann,git\n,bob,vault\n", "line 3 has the action \"\""),
        ("revoke,,vault\n", "line 2 has no user; fill the name in"),
        ("grant,Ann,git\n", "line 2 is a grant for the user \"Ann\", and the input has no such user; spell"),
        ("grant,ann,root\n", "line 2 is a grant for the permission \"root\""),
        ("grant,ann,git\nrevoke,bob,vault\nrevoke,ann,git\n", "lines 2 and 4 both grant and revoke"),
    ] {
        mine_with(rows).fails_with(&format!("cannot apply the changes in approved.csv: {refusal}"));
    }
}

#[test]
fn a_file_that_is_no_such_table_is_refused() {
    let folder = Folder::with_input("ann\tgit\tci\n");
    folder.write("pairs.csv", "user,permission\nann,git\n");
    folder.write("all.csv", "action,user,permission\nrevoke,ann,git\nrevoke,ann,ci\n");
    folder.write("empty.csv", "");
    for (file, refusal) in [
        ("pairs.csv", "one column each of action, user and permission"),
        ("all.csv", "they revoke every assignment"),
        ("empty.csv", "empty.csv"),
        ("absent.csv", "absent.csv"),
        ("-", "takes a file"),
    ] {
        folder.run(&format!("mine in.rmp --changes {file}")).fails_with(refusal);
    }
}

#[test]
fn changes_come_after_the_other_options_of_reading() {
    let folder = Teams::PLAIN.folder();
    folder.write("approved.csv", "action,user,permission\nrevoke,BOB,Vault\ngrant,Ann,GIT\n");
    Teams::PLAIN.assert_mended_by(&folder, "approved.csv --ignore-case");
    folder
        .run("mine in.csv --changes approved.csv --ignore-case --where team=Green")
        .fails_with("no such user");
}

#[test]
fn no_output_replaces_the_table() {
    let folder = Teams::PLAIN.folder();
    folder.write("approved.csv", TEAM_CHANGES);
    Teams::PLAIN.assert_mended_by(&folder, "approved.csv");
    for command in ["mine -o", "mine --report", "suggest -o", "suggest --report", "report policy.json -o"] {
        folder
            .run(&format!("{command} approved.csv in.csv --changes approved.csv"))
            .fails_with("also an input");
    }
    assert_eq!(folder.read("approved.csv"), TEAM_CHANGES);
}
