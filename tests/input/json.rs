//! JSON whose paths the options name.

use crate::reading::{USUAL, gzip, read, utf16};

const PATHS: &str = "--user users.name --permission users.roles";
const DOCUMENT: &str = r#"{"users": [{"roles": ["mail", "vpn"], "name": "ann"}, {"name": "bob", "roles": "mail"},
                                     {"name": "cy", "roles": []}, {"name": "di", "roles": null}]}"#;

#[test]
fn arrays_repeat_their_row_whatever_the_order_of_the_keys() {
    read(DOCUMENT, PATHS).gives(&USUAL).without_warning();
    let by_role = r#"[{"who": [{"id": "ann"}, {"id": "bob"}], "what": "mail"},
                      {"what": "vpn", "who": [[{"id": "ann"}]]}]"#;
    read(by_role, "--user who.id --permission what").gives(&USUAL).without_warning();
}

#[test]
fn documents_may_follow_each_other_in_any_encoding() {
    let lines = "{\"u\":\"ann\",\"p\":\"mail\"}\r\n\r\n\
                 {\"u\":\"ann\",\n\"p\":\"vpn\"}\u{feff}[{\"u\":\"bob\",\"p\":\"mail\"}]";
    for content in [lines.into(), gzip(lines), utf16(&format!("\u{feff}{lines}"), u16::to_le_bytes)] {
        read(content, "--user u --permission p").gives(&USUAL);
    }
    let legacy = b"[{\"u\": \"zo\xeb\", \"p\": \"x\"}]";
    read(legacy, "--user u --permission p").fails_with("pass --encoding");
    read(legacy, "--user u --permission p --encoding windows-1252").gives(&[("zoë", "x")]);
}

#[test]
fn scalars_stay_as_they_are_written() {
    let document =
        r#"{"a.b": "zo\u00eb \ud83c\udf3f", "p": [1.10, 123456789012345678901234567890, 1e3, "007"]}"#;
    let pairs = ["1.10", "123456789012345678901234567890", "1e3", "007"].map(|number| ("zoë 🌿", number));
    read(document, "--user a.b --permission p").gives(&pairs);
}

#[test]
fn keys_can_be_data() {
    read(r#"{"ann": ["mail"], "bob": ["mail"], "ann": ["vpn"]}"#, "--user @key --permission @value")
        .gives(&USUAL);
    let flags = r#"{"ann": {"mail": true, "vpn": true}, "bob": {"mail": true, "vpn": false}}"#;
    read(flags, "--user @key --permission @value.@key --where @value.@value=true").gives(&USUAL);
    let rows = r#"[{"mail": true, "u": "ann", "vpn": true}, {"u": "bob", "mail": true, "vpn": false}]"#;
    read(rows, "--user u --permission @key --where @value=true").gives(&USUAL);
}

#[test]
fn a_column_can_unite_paths_at_any_depth() {
    let groups = r#"[{"name": "ann", "own": ["mail"], "lent": ["vpn"],
                      "deputies": [{"name": "bob", "own": ["mail"]}]}]"#;
    read(groups, "--user name+deputies.name --permission own+lent+deputies.own").gives(&USUAL);
}

#[test]
fn a_wrong_path_is_never_passed_over() {
    read(DOCUMENT, "--user users.nam --permission users.roles")
        .fails_with("no path \"users.nam\"")
        .notes("\"users.name\"");
    read(DOCUMENT, &format!("{PATHS} --where users.active!=no")).fails_with("no path \"users.active\"");
    read(DOCUMENT, &format!("{PATHS}+users.rolls")).gives(&USUAL).warns("no path \"users.rolls\"");
    read(DOCUMENT, "--user users --permission x").fails_with("as in \"users.roles\"");
    read(r#"[{"u": "ann", "p": "x", "q": []}]"#, "--user u --permission p+q.name")
        .gives(&[("ann", "x")])
        .without_warning();
}

#[test]
fn items_without_a_name_get_a_warning() {
    let document = "[{\"u\": \"ann\", \"in\": [{\"name\": \"x\"},\n{\"id\": 7, \"name\": null}]}]";
    read(document, "--user u --permission in.name")
        .gives(&[("ann", "x")])
        .warns("1 item of \"in\" without a name (from line 2)");
}

#[test]
fn lists_side_by_side_are_paired_only_where_that_means_something() {
    let role = r#"{"u": ["ann", "bob"], "p": ["x", "y"], "tags": ["a", "b"]}"#;
    let all = [("ann", "x"), ("ann", "y"), ("bob", "x"), ("bob", "y")];
    read(format!("[{role}, {role}]"), "--user u --permission p").gives(&all).without_warning();
    read(role, "--user u --permission p").gives(&all).warns("nothing links the items of \"u\" and \"p\"");
    read(role, "--user u --permission p --where tags!=a")
        .fails_with("nothing says which items belong together");
}

#[test]
fn an_unused_path_that_matters_gets_a_warning() {
    let users =
        r#"[{"u": "ann", "enabled": true, "p": ["x", "y"]}, {"u": "bob", "enabled": false, "p": ["x"]}]"#;
    read(users, "--user u --permission p").exits(0).warns("enabled");
    read(users, "--user u --permission p --where enabled=true")
        .gives(&[("ann", "x"), ("ann", "y")])
        .without_warning();
}

#[test]
fn a_page_that_points_to_another_gets_a_warning() {
    let page = |rest: &str| format!(r#"{{"value": [{{"u": "ann", "p": "x"}}], {rest}}}"#);
    let paths = "--user value.u --permission value.p";
    let markers = [r#""@odata.nextLink": "x""#, r#""IsTruncated": true"#, r#""metadata": {"continue": "x"}"#];
    for marker in markers {
        read(page(marker), paths).exits(0).warns("more pages follow");
        read(page(marker) + &page(r#""IsTruncated": false, "next_token": null"#), paths)
            .exits(0)
            .without_warning();
    }
    let pages = format!("[{}, {}]", page(markers[0]), page(r#""count": 2"#));
    read(pages, paths).exits(0).without_warning();
    read(page(r#""members@odata.nextLink": "x""#), paths).exits(0).warns("a list is cut short");
}

#[test]
fn a_document_that_is_cut_anywhere_is_refused() {
    for length in (2..DOCUMENT.len()).step_by(7) {
        read(&DOCUMENT[..length], PATHS).fails_with("breaks off in line");
    }
    read("{\"u\": 1}\n{\"u\": 2,}", PATHS).fails_with("line 2 is not valid JSON near its byte 9");
    read("{\"u\": 1}\nWarning: deprecated", PATHS).fails_with("line 2 is not valid JSON");
}

#[test]
fn all_that_lies_past_the_sample_is_read() {
    let filler = format!("{:?},", "\u{e9}".repeat(500)).repeat(3000);
    let document = DOCUMENT.replacen('{', &format!("{{\"filler\": [{filler}0], "), 1);
    read(&document, PATHS).gives(&USUAL);
    read(&document[..document.len() - 1], PATHS).fails_with("breaks off");
}

#[test]
fn input_past_the_limits_is_refused() {
    let nested = |depth: usize| format!("{}{DOCUMENT}{}", "[".repeat(depth - 4), "]".repeat(depth - 4));
    read(nested(64), PATHS).gives(&USUAL);
    read(nested(65), PATHS).fails_with("deeper than the limit of 64 levels");
    read(format!("[\"{}\"]", "x".repeat(5 << 20)), PATHS).fails_with("limit of 4 MiB");
    let list = format!("{:?}", Vec::from_iter(0..10_000));
    read(format!(r#"{{"u": {list}, "p": {list}}}"#), "--user u --permission p")
        .fails_with("limit of 50,000,000 rows");
}

#[test]
fn json_behind_other_text_is_refused_for_what_it_is() {
    for opening in ["// exported today", "```json", "# users"] {
        read(format!("{opening}\n{DOCUMENT}"), "").fails_with("JSON with comments");
    }
}
