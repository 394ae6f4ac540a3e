//! The hierarchy and the conflicts of a report, in a browser.

use serde_json::{Value, json};

use super::browser::Browser;
use crate::conflicts::{ACCESS, TABLE};
use crate::samples::{chain, with_policy};
use crate::support::Folder;

fn open(policy: &Value) -> Browser {
    let folder = with_policy(policy);
    folder.run("report policy.json -o report.html").exits(0);
    Browser::open(folder)
}

#[test]
#[ignore = "needs Chromium"]
fn a_small_hierarchy_is_drawn_whole_and_the_look_up_shows_the_path() {
    let mut browser = open(&serde_json::from_str(&chain(3).to_string().replace("r1", "<b>r1")).unwrap());
    assert_eq!(browser.texts("#tree .role"), ["r0", "<b>r1", "r2"]);
    assert_eq!(browser.texts("#tree path").len(), 2);
    assert_eq!(browser.texts("#roles tbody tr:first-child small"), ["Inherits from <b>r1"]);
    browser.fill("#user", "top");
    browser.fill("#permission", "p2");
    assert_eq!(browser.text("#reply"), "Yes. top holds p2 through r0 → <b>r1 → r2.");
    browser.fill("#user", "");
    assert_eq!(browser.texts("#holdings td"), ["top", "r0 → <b>r1 → r2"]);
    browser.finish();
}

#[test]
#[ignore = "needs Chromium"]
fn a_large_hierarchy_is_drawn_around_the_chosen_role() {
    let mut policy = chain(300);
    for at in 0..100 {
        let senior =
            json!({"name": format!("s{at}"), "users": ["wide"], "permissions": [], "juniors": ["r299"]});
        policy["roles"].as_array_mut().unwrap().push(senior);
    }
    let mut browser = open(&policy);
    assert_eq!(browser.texts("#tree .role"), ["r0", "r1", "r2", "r3"]);
    browser.activate("#tree button:last-child");
    assert_eq!(browser.texts("#tree .role"), ["r0", "r1", "r2", "r3", "r4", "r5", "r6"]);
    assert_eq!(browser.text("#tree :focus .role"), "r3");

    browser.evaluate("(c => { c.value = [...c].find(o => o.text === 'r299').value; c.onchange(); })(document.getElementById('focus'))");
    assert!(browser.text("#tree-caption").ends_with("r299 inherits from 0 roles, and is inherited by 101."));
    assert!((13..=37).contains(&browser.texts("#tree .role").len()));
    browser.finish();
}

#[test]
#[ignore = "needs Chromium"]
fn the_holders_of_conflicts_are_listed_worst_first() {
    let folder = Folder::with_input(ACCESS);
    folder.write("conflicts.csv", TABLE.replace("Fraud", "<i>Fraud"));
    folder.run("mine in.rmp --conflicts conflicts.csv --report report.html").exits(0);
    let mut browser = Browser::open(folder);
    assert_eq!(browser.text("#violators h2"), "Duties are not separated for everybody");
    assert_eq!(browser.texts("#conflicts tbody .name"), ["bob", "ann"]);
    assert_eq!(
        browser.texts("#conflicts tbody tr:last-child li"),
        ["<i>Fraud through role-1 and role-2order + pay"]
    );
    browser.fill("#conflicts input", "AUDIT");
    assert_eq!(browser.texts("#conflicts tbody .name"), ["bob"]);
    browser.finish();
}
