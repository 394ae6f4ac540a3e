//! The report in a browser, worked by keyboard.

use serde_json::{Value, json};

use super::browser::Browser;
use crate::samples::{AWKWARD, KINDS, Kind, awkward_names, csv_pairs, mined, policy, ring, with_policy};
use crate::support::strings;

const ROLES: &str = "#roles tbody th";
const SEARCH: &str = "#roles input";

fn open(policy: &Value) -> Browser {
    let folder = with_policy(policy);
    folder.run("report policy.json -o report.html").exits(0);
    Browser::open(folder)
}

/// By coverage its roles rank team-10, staff, team-9.
fn office() -> Browser {
    let roles = json!([
        {"name": "team-9", "users": ["ann", "Zoë"], "permissions": ["pager"]},
        {"name": "staff", "users": ["ann", "bob", "cy", "Zoë"], "permissions": ["mail"]},
        {"name": "team-10", "users": ["bob"], "permissions": ["mail", "git", "ci", "logs", "deploy"]},
    ]);
    open(&policy(roles, json!([["cy", "vault"], ["dee", "git"]])))
}

fn ask(browser: &mut Browser, user: &str, permission: &str) -> String {
    browser.fill("#user", user);
    browser.fill("#permission", permission);
    browser.text("#reply")
}

#[test]
#[ignore = "needs Chromium"]
fn search_finds_roles_by_name_member_and_permission() {
    let mut browser = office();
    let cases: [(&str, &[&str]); 5] = [
        ("TEAM", &["team-10", "team-9"]),
        ("zoe", &["staff", "team-9"]),
        (".*", &[]),
        ("", &["team-10", "staff", "team-9"]),
        ("depl", &["team-10"]),
    ];
    for (text, roles) in cases {
        browser.fill(SEARCH, text);
        assert_eq!(browser.texts(ROLES), roles, "{text}");
    }
    assert_eq!(browser.texts("#roles mark"), ["deploy"]);
    assert_eq!(browser.texts("#direct tbody tr"), ["cyvault", "deegit"]);
    browser.fill("#direct input", "git");
    assert_eq!(browser.texts("#direct tbody th"), ["dee"]);
    browser.finish();
}

#[test]
#[ignore = "needs Chromium"]
fn each_column_sorts_both_ways_from_the_keyboard() {
    let mut browser = office();
    browser.focus(SEARCH);
    for (keys, roles) in [
        ("Tab Enter", ["team-9", "staff", "team-10"]),
        ("Enter", ["team-10", "staff", "team-9"]),
        ("Tab Enter", ["staff", "team-9", "team-10"]),
        ("Enter", ["team-10", "team-9", "staff"]),
        ("Tab Enter", ["staff", "team-9", "team-10"]),
        ("Enter", ["team-10", "team-9", "staff"]),
        ("Tab Enter", ["team-10", "staff", "team-9"]),
        ("Enter", ["staff", "team-9", "team-10"]),
    ] {
        keys.split(' ').for_each(|key| browser.press(key));
        assert_eq!(browser.texts(ROLES), roles);
    }
    assert_eq!(browser.texts("[aria-sort]"), ["Permissions"]);
    browser.finish();
}

#[test]
#[ignore = "needs Chromium"]
fn the_lookup_says_how_a_permission_is_held() {
    let mut browser = office();
    for (user, permission, reply) in [
        ("bob", "mail", "Yes. bob holds mail through team-10 and staff."),
        ("zoe ", "PAGER", "Yes. Zoë holds pager through team-9."),
        ("cy", "vault", "Yes. cy holds vault as a direct grant."),
        ("ann", "git", "No. ann does not hold git."),
        ("an", "git", "No user has exactly this name."),
        ("cy", "", "cy holds 2 permissions."),
        ("", "git", "git is held by 2 users."),
    ] {
        assert_eq!(ask(&mut browser, user, permission), reply);
    }
    assert_eq!(browser.texts("#holdings td"), ["bob", "team-10", "dee", "direct grant"]);
    browser.finish();
}

#[test]
#[ignore = "needs Chromium"]
fn the_lookup_knows_exactly_the_awkward_input() {
    let expected = csv_pairs(AWKWARD, &["permission"]);
    let mut browser = Browser::open(mined(AWKWARD, "--report report.html"));
    for (user, _) in &expected {
        for (_, permission) in &expected {
            let holds = expected.contains(&(user.clone(), permission.clone()));
            let start =
                if holds { format!("Yes. {user} holds") } else { format!("No. {user} does not hold") };
            let reply = ask(&mut browser, user, permission);
            assert!(reply.starts_with(&format!("{start} {permission}")), "{reply}");
        }
    }
    browser.finish();
}

#[test]
#[ignore = "needs Chromium"]
fn a_role_shows_who_fits_it_and_whether_it_was_given() {
    let rows = ["ann,<b>Ops", "bob,<b>Ops", "cy,<b>Ops", "dee,Sales"].map(|user| format!("{user},mail\n"));
    let table =
        format!("user,team,permission\n{}ann,<b>Ops,git\nbob,<b>Ops,git\ndee,Sales,crm\n", rows.concat());
    let folder = mined(&table, "--attribute team --birthright");
    folder.run("report policy.json in.csv -o report.html").exits(0);
    let mut browser = Browser::open(folder);
    assert_eq!(browser.text("#minimality h2"), "3 roles is the proven minimum with the given roles");
    let remarks = |row: usize| format!("#roles tbody tr:nth-child({row}) small");
    assert_eq!(browser.texts(&remarks(1)), ["Everybody", "Given role"]);
    assert_eq!(browser.texts(&remarks(2)), ["team: <b>Ops", "Fits 2 of 2 members, and 1 other user"]);
    browser.fill(SEARCH, "team: sales");
    assert_eq!(browser.texts(&remarks(1)), ["team: Sales", "Exact fit"]);
    browser.finish();
}

#[test]
#[ignore = "needs Chromium"]
fn every_name_stays_text() {
    let spelled = [("\t", "\\t"), ("\n", "\\n"), ("\u{7}", "\\u{7}"), ("\u{202e}", "\\u{202e}")];
    for kind in KINDS {
        let mut browser = open(&ring(kind, &awkward_names()));
        browser.activate("#roles .paging button:last-child");
        let shown = browser.texts("#roles bdi");
        for name in awkward_names() {
            let name = spelled.iter().fold(name, |name, (raw, escape)| name.replace(raw, escape));
            assert!(shown.contains(&name), "{name:?} is not among {shown:?}");
        }
        assert_eq!(browser.texts("img, r, script").len(), 2);
        browser.finish();
    }
}

/// For each role in the picture's key, the left, top, right and bottom of its colour on the canvas.
const PAINTED: &str = "(() => {
    const canvas = document.querySelector('canvas');
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
    copy.drawImage(canvas, 0, 0);
    const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
    const boxes = new Map();
    new Uint32Array(data.buffer).forEach((colour, at) => {
        const [x, y] = [at % canvas.width, Math.floor(at / canvas.width)];
        const box = boxes.get(colour) ?? [x, y, x, y];
        boxes.set(colour, [Math.min(x, box[0]), box[1], Math.max(x, box[2]), y]);
    });
    return [...document.querySelectorAll('#key i')].map((swatch) => {
        const [r, g, b] = swatch.style.background.match(/\\d+/g).map(Number);
        return boxes.get(new Uint32Array(new Uint8Array([r, g, b, 255]).buffer)[0]);
    });
})()";

#[test]
#[ignore = "needs Chromium"]
fn the_picture_gathers_each_role_into_a_block() {
    let roles = json!([
        {"name": "odd", "users": ["1", "3", "5"], "permissions": ["a", "c"]},
        {"name": "even", "users": ["2", "4"], "permissions": ["b", "d"]},
    ]);
    let mut browser = open(&policy(roles, json!([])));
    let [odd, even]: [[u32; 4]; 2] = serde_json::from_value(browser.evaluate(PAINTED)).unwrap();
    assert!(odd[2] < even[0] && odd[3] < even[1], "{odd:?} and {even:?} interleave");

    browser.focus("#highlight");
    browser.press("ArrowDown");
    assert_eq!(browser.text("#caption"), "This role gives 3 users 2 permissions.");
    assert_eq!(browser.evaluate(PAINTED), json!([odd]));
    browser.finish();
}

#[test]
#[ignore = "needs Chromium"]
fn lists_open_on_request_and_are_whole_on_paper() {
    let mut policy = ring(Kind::User, &Vec::from_iter((0..60).map(|number| format!("u{number}"))));
    policy["roles"][0]["users"] = (0..40).map(|number| format!("u{number}")).collect();
    let mut browser = open(&policy);
    let members = "#roles tbody tr:first-child td:nth-child(3) .name";
    assert_eq!((browser.texts(ROLES).len(), browser.texts(members).len()), (25, 12));

    let count = format!("[{ROLES:?}, {members:?}].map(s => document.querySelectorAll(s).length)");
    browser.evaluate(&format!("addEventListener('beforeprint', () => window.printed = {count})"));
    browser.call("Page.printToPDF", json!({}));
    assert_eq!(browser.evaluate("printed"), json!([60, 40]));

    browser.activate("#roles .more");
    assert_eq!(browser.texts(members), strings(&policy["roles"][0]["users"]));
    browser.activate("#roles .paging button");
    assert_eq!(browser.texts(ROLES).len(), 50);
    browser.finish();
}

#[test]
#[ignore = "needs Chromium"]
fn a_large_policy_is_searched_whole_but_drawn_in_part() {
    let role = |role: usize| {
        let names = |prefix, size, pool| {
            Vec::from_iter((0..size).map(|n| format!("{prefix}{}", (role * size + n) % pool)))
        };
        let (users, permissions) = (names("u", 40, 10_000), names("p", 6, 18_000));
        json!({"name": format!("r{role}"), "users": users, "permissions": permissions})
    };
    let mut browser = open(&policy((0..3000).map(role).collect(), json!([])));
    assert_eq!(browser.texts(ROLES).len(), 25);
    browser.fill(SEARCH, "p17999");
    assert_eq!(browser.texts(ROLES), ["r2999"]);
    assert_eq!(ask(&mut browser, "u9999", "p17999"), "Yes. u9999 holds p17999 through r2999.");
    browser.finish();
}

#[test]
#[ignore = "needs Chromium"]
fn a_policy_without_roles_opens_cleanly() {
    for direct in [json!([]), json!([["a", "x"]])] {
        open(&policy(json!([]), direct)).finish();
    }
}
