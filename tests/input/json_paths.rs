//! JSON whose paths must be found: it is read at once, or a command that is offered reads it right.

use std::fs;
use std::path::Path;

use crate::reading::{USUAL, owned, read};
use crate::support::{Folder, Pairs, granted};

/// The options of the commands that a refusal offers, the likeliest first. None here needs a space.
fn offers(content: &str, options: &str) -> Vec<String> {
    let run = read(content, options).fails_with("which paths");
    let commands = run.stderr.lines().filter_map(|line| line.trim().strip_prefix("rolemin inspect in "));
    commands.map(|options| options.split(" #").next().unwrap().trim().replace('\'', "")).collect()
}

/// What each offered command reads.
fn offered_readings(content: &str) -> Vec<Pairs> {
    offers(content, "").iter().map(|options| granted(&read(content, options).exits(0).json())).collect()
}

fn fixture(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/systems").join(name))
        .unwrap()
}

#[test]
fn keys_that_say_what_they_hold_need_no_options() {
    for document in [
        r#"[{"user": "ann", "role": "mail"}, {"user": "ann", "role": "vpn"}, {"user": "bob", "role": "mail"}]"#,
        r#"{"login": "ann", "teams": [{"id": 1, "name": "mail"}, {"id": 2, "name": "vpn"}]}
           {"login": "bob", "teams": [{"id": 1, "name": "mail"}]}"#,
        r#"{"groups": [{"displayName": "mail", "members": [{"value": "ann"}, {"value": "bob"}]},
                       {"displayName": "vpn", "members": [{"value": "ann"}]}]}"#,
        r#"{"users": {"ann": {"age": 3, "appRoles": ["mail", "vpn"]}, "bob": {"age": 4, "appRoles": ["mail"]}}}"#,
    ] {
        read(document, "").gives(&USUAL).without_warning();
    }
}

#[test]
fn an_item_that_lacks_its_keys_does_not_turn_keys_into_data() {
    let user = r#"{"user": "ann", "groups": [{"id": 1, "name": "mail"}, {"id": 2, "name": "vpn"}]},"#;
    let last = r#"{"user": "bob", "groups": [{"id": 1, "name": "mail"}, {}]}"#;
    read(format!("[{}{last}]", user.repeat(3)), "").gives(&USUAL).warns("without a name");
    // The sample of 2 MiB ends just inside the last user's first group.
    let start = format!(r#"[{user}{{"user": "bob", "groups": [{{"id": 1, "name": "mail"}}]}},"#);
    let padding = " ".repeat((2 << 20) - start.len() - last.find("\"id\"").unwrap());
    read(format!("{start}{padding}{last}]"), "").gives(&USUAL);
}

#[test]
fn under_unknown_keys_the_data_ranks_the_offers() {
    for document in [
        r#"{"ann": ["mail", "vpn"], "bob": ["mail"]}"#,
        r#"{"ann": {"mail": true, "vpn": true}, "bob": {"mail": true, "vpn": false}}"#,
        r#"[{"kuka": "ann", "oikeudet": ["mail", "vpn"]}, {"kuka": "bob", "oikeudet": ["mail"]}]"#,
        r#"[{"nro": 1, "kuka": "ann", "mihin": "mail"}, {"nro": 2, "kuka": "ann", "mihin": "vpn"},
            {"nro": 3, "kuka": "bob", "mihin": "mail"}]"#,
    ] {
        assert_eq!(offered_readings(document)[0], owned(&USUAL), "{document}");
    }
    let by_permission = offered_readings(r#"{"mail": ["ann", "bob"], "vpn": ["ann"]}"#);
    assert_eq!(by_permission[1], owned(&USUAL));
}

#[test]
fn a_path_that_tells_grants_apart_is_offered_first() {
    let grants = r#"[{"login": "ann", "varasto": "a", "permission": "push"},
                     {"login": "ann", "varasto": "b", "permission": "push"},
                     {"login": "bob", "varasto": "a", "permission": "pull"}]"#;
    assert_eq!(
        offered_readings(grants)[0],
        owned(&[("ann", "a|push"), ("ann", "b|push"), ("bob", "a|pull")])
    );
}

#[test]
fn a_list_inside_a_string_is_never_one_name() {
    let document = r#"[{"user": "ann", "groups": "mail;vpn"}, {"user": "bob", "groups": "mail"}]"#;
    read(document, "").fails_with("look like lists");
    read(document, "--split ;").gives(&USUAL);
}

#[test]
fn the_output_of_real_systems_gets_the_right_offers() {
    for (file, expected) in [
        ("example-realm.json", "--user users.username --permission users.realmRoles"),
        ("example-realm.json", "--user users.username --permission users.groups"),
        ("aws.json", "--user UserDetailList.UserName --permission UserDetailList.GroupList"),
        (
            "graph.json",
            "--user value.userPrincipalName --permission value.memberOf.displayName --permission value.memberOf.id",
        ),
        (
            "bindings.json",
            "--user items.subjects.name --permission items.metadata.namespace --permission items.roleRef.name",
        ),
    ] {
        let offers = offers(&fixture(file), "");
        assert!(offers.iter().any(|offer| offer == expected), "{file}: {offers:#?}");
    }
    let folder = Folder::with_input(&fixture("gcp.json"));
    folder.run("inspect in.rmp").exits(0).prints("bindings.members").prints("5 assignments");
}

#[test]
fn one_given_path_leaves_only_the_other_to_find() {
    let document = r#"[{"kuka": "ann", "tunnus": "a", "roles": ["mail", "vpn"]},
                       {"kuka": "bob", "tunnus": "b", "roles": ["mail"]}]"#;
    read(document, "--user kuka").gives(&USUAL);
    assert!(offers(document, "--permission roles").iter().all(|offer| offer.ends_with("--permission roles")));
}

#[test]
fn json_without_access_is_refused() {
    for document in [
        "[]",
        "{}",
        r#"["ann", "bob"]"#,
        r#"{"name": "x", "version": "1"}"#,
        r#"{"users": ["a", "b"], "roles": ["x", "y"]}"#,
    ] {
        read(document, "").fails_with("which paths");
    }
}
