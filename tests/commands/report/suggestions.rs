//! The page of suggestions in a browser, and the tables that it saves.

use serde_json::json;

use super::browser::Browser;
use crate::samples::{Teams, awkward_names};
use crate::support::{Folder, Pairs};

fn open(folder: Folder, arguments: &str) -> Browser {
    folder.run(&format!("suggest {arguments} --report report.html")).exits(0);
    Browser::open(folder)
}

fn toggle(browser: &mut Browser, checkbox: &str) {
    browser.focus(checkbox);
    browser.press(" ");
}

#[test]
fn the_page_opens_with_the_counts_and_calls_them_leads() {
    let folder = Teams::PLAIN.folder();
    let page =
        |options: &str| super::as_text(folder.run(&format!("suggest in.csv --report - {options}")).exits(0));
    page("").prints("1 grant to question, and 1 grant that may be missing These are leads, not findings");
    page("--min-confidence 1")
        .prints("There is nothing to suggest")
        .prints("leaves out 2 leads")
        .never_prints("Save");
    page("--time-limit 0").prints("The search did not finish");
}

#[test]
#[ignore = "needs Chromium"]
fn a_tick_shows_in_every_view_and_in_the_roles_afterwards() {
    let mut browser = open(Teams::PLAIN.folder(), "in.csv --attribute team");
    assert_eq!(browser.texts("#people tbody th"), ["ann", "bob"]);
    assert_eq!(browser.texts("#permissions tbody th"), ["git", "vault"]);
    assert_eq!(browser.texts("#key li"), ["Blue", "Green", "stray grant", "missing grant"]);
    assert_eq!(browser.text("#outcome b"), "2 roles and 0 direct grants");

    toggle(&mut browser, "#people tbody td input");
    assert_eq!(browser.text("#ticked"), "1 of 2 ticked: 1 revocation and 0 grants");
    assert_eq!(browser.texts("#permissions th :checked + *"), ["vault"]);
    // Without git, ann's other five permissions fit no role.
    assert_eq!(browser.text("#outcome b"), "2 roles and 5 direct grants");
    assert_eq!(browser.texts("#roles .counted > b"), ["9", "6", "10", "6"]);

    browser.fill("#least", "0.5");
    assert_eq!(browser.texts("#people th :checked + *"), ["ann"]);
    assert_eq!(browser.text("#outcome b"), "2 roles and 1 direct grant");
    browser.activate("#none");
    assert_eq!(browser.text("#ticked b"), "0 of 2 ticked");
    browser.finish();
}

#[test]
#[ignore = "needs Chromium"]
fn both_saved_tables_read_back_whatever_the_search_shows() {
    let teams = Teams { missing: ["007", "x,\"y\""], stray: ["#Zoë\u{202e}", "two\nlines"] };
    let mut browser = open(teams.folder(), "in.csv --no-split");
    browser.fill("#people [type=search]", "zoe");
    assert_eq!(browser.texts("#people tbody th"), ["#Zoë\\u{202e}"]);
    for (button, table) in [("#csv", "approved.csv"), ("#workbook", "approved.xlsx")] {
        browser.download(button);
        teams.assert_mended_by(&browser.folder, table);
    }
    browser.finish();
}

#[test]
#[ignore = "needs Chromium"]
fn awkward_names_are_saved_exactly_and_only_as_a_workbook() {
    // Each name is a member of one team, who also holds a permission of that name.
    let mut names: Vec<_> = awkward_names().iter().map(|name| name.trim().to_owned()).collect();
    names.push("unticked".into());
    let mut table = csv::WriterBuilder::new().quote_style(csv::QuoteStyle::Always).from_writer(Vec::new());
    table.write_record(["user", "permission", "site"]).unwrap();
    for name in &names {
        for permission in ["mail", "wiki", "chat", name] {
            table.write_record([name, permission, "here"]).unwrap();
        }
    }
    let folder = Folder::with_input("");
    folder.write("in.csv", table.into_inner().unwrap());
    let input = "in.csv --user user --permission permission --no-split --no-split-users";
    let mut browser = open(folder, input);
    assert_eq!(browser.texts("#approval button"), ["Save the approved table"]);
    browser.activate("#permissions .paging button:last-child");
    assert_eq!(browser.texts("#permissions tbody th").len(), names.len());
    browser.fill("#people [type=search]", "unticked");
    toggle(&mut browser, "#people tbody th input");
    browser.download("#workbook");

    let policy = browser.folder.run(&format!("mine {input} --changes approved.xlsx --json")).exits(0).json();
    let revoked: Pairs = serde_json::from_value(policy["approved_changes"]["revoked"].clone()).unwrap();
    names.pop();
    assert_eq!(revoked, names.into_iter().map(|name| (name.clone(), name)).collect());
    assert_eq!(policy["approved_changes"]["granted"], json!([]));
    browser.finish();
}

#[test]
#[ignore = "needs Chromium"]
fn the_report_lists_the_approved_changes() {
    let folder = Teams::PLAIN.folder();
    folder.run("suggest in.csv -o approved.csv").exits(0);
    folder.run("mine in.csv --changes approved.csv --report report.html").exits(0);
    let mut browser = Browser::open(folder);
    assert_eq!(browser.texts("#changes tbody tr > *"), ["bob", "loses", "vault", "ann", "gains", "git"]);
    browser.finish();
}
