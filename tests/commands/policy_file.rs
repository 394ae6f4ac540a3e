//! Which policy files open, and what is said of those that do not.

use std::fs::File;

use crate::support::{Folder, Run, TRIANGLE, VERSION_1};

fn open(content: impl AsRef<[u8]>) -> Run {
    let folder = Folder::with_input(TRIANGLE);
    folder.write("policy.json", content);
    folder.run("verify in.rmp --policy policy.json")
}

fn open_changed(from: &str, to: &str) -> Run {
    assert!(VERSION_1.contains(from));
    open(VERSION_1.replacen(from, to, 1))
}

#[test]
fn a_version_1_file_opens() {
    open(VERSION_1).exits(0).prints("The policy is valid: 3 roles").prints("proven optimal");
}

#[test]
fn a_policy_can_come_from_standard_input() {
    let folder = Folder::with_input(TRIANGLE);
    folder.write("policy.json", VERSION_1);
    let policy = File::open(folder.path("policy.json")).unwrap();
    Run::of(folder.rolemin("verify in.rmp --policy -").stdin(policy)).exits(0).prints("is valid");
}

#[test]
fn unknown_keys_are_ignored_at_every_level() {
    open(VERSION_1.replace('{', r#"{"later": [1, {"roles": null}], "#)).exits(0).prints("proven optimal");
}

#[test]
fn escapes_and_repeats_name_the_same_user() {
    open_changed(r#"["a"]"#, r#"["\u0061", "a"]"#).exits(0).prints("Links: 3 user-role");
}

#[test]
fn a_file_saved_by_windows_opens() {
    let text = format!("\u{feff}{}", VERSION_1.replace('\n', "\r\n"));
    open(&text).exits(0);
    open(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).exits(0);
}

#[test]
fn a_later_version_asks_for_an_upgrade_whatever_it_holds() {
    let later = r#"{"roles": 7, "format": "rolemin-policy", "version": 3}"#;
    open(later).fails_with("policy.json").notes("version 3").notes("upgrade");
}

#[test]
fn other_files_are_not_taken_for_policies() {
    open("").fails_with("it is empty");
    open(TRIANGLE).fails_with("not a JSON object");
    open(b"{\xff\xfe\0").fails_with("not UTF-8 text");
    open("{}").fails_with("\"format\" is not \"rolemin-policy\"");
    Folder::with_input(TRIANGLE).run("verify in.rmp --policy missing.json").fails_with("missing.json");
}

#[test]
fn a_file_cut_at_any_place_is_refused() {
    for length in 1..VERSION_1.trim_end().len() {
        open(&VERSION_1[..length]).fails_with("cut short");
    }
}

#[test]
fn damage_is_named_with_its_line() {
    open_changed(r#"["b"]"#, "[7]").fails_with("damaged").notes("line 8");
    open_changed("\"optimal\"", "\"great\"").fails_with("line 4");
    open_changed("3,", "-3,").fails_with("a whole number at line 5");
    open_changed("\"roles\"", "\"rolls\"").fails_with("missing field `roles`");
    open_changed("\"direct_grants\"", "\"roles\"").fails_with("duplicate field `roles`");
    open_changed("[],", r#"[["a"]],"#).fails_with("line 11");
    open_changed("1,", "\"1\",").fails_with("\"version\" must be a whole number");
    open(VERSION_1.repeat(2)).fails_with("trailing characters");
}
