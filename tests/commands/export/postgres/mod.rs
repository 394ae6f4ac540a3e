//! Loads the export into PostgreSQL, and asks it about every user and permission.

mod recipe;
mod server;

use serde_json::json;

use super::{export, sides, sift};
use crate::samples::{
    AWKWARD, COMPANY, INHERITING, KINDS, Kind, access, chain, csv_pairs, mined, ring, with_policy,
};
use crate::support::{Folder, Pairs};
use server::Server;

const TABLE_COLUMNS: &str = "--permission schema --permission table --permission privilege";

/// Creates the users and the permissions as database roles, loads the export, and compares.
fn assert_grants_roles(server: &Server, folder: &Folder, expected: &Pairs) {
    export(folder, "postgres").exits(0);
    let (users, permissions) = sides(expected);
    server.reset(users.iter().chain(&permissions));
    server.load(&folder.path("out")).exits(0);
    assert_eq!(&server.holders(&users, &permissions, "pg_has_role(u, p, 'USAGE')"), expected);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn postgres_grants_exactly_the_input() {
    let server = Server::start();
    for table in [COMPANY, AWKWARD] {
        assert_grants_roles(&server, &mined(table, ""), &csv_pairs(table, &["permission"]));
    }
}

#[test]
#[ignore = "needs PostgreSQL"]
fn postgres_passes_on_what_roles_inherit() {
    let server = Server::start();
    assert_grants_roles(&server, &mined(COMPANY, INHERITING), &csv_pairs(COMPANY, &["permission"]));
    let folder = with_policy(&chain(20));
    assert_grants_roles(&server, &folder, &access(&chain(20)));
    assert!(folder.read("out").contains("GRANT \"r19\" TO \"r18\";"));
}

#[test]
#[ignore = "needs PostgreSQL"]
fn postgres_gets_each_name_intact_or_not_at_all() {
    let server = Server::start();
    let (longest, too_long) = ("李".repeat(21), "é".repeat(32));
    let controls = ["tab\there", "two\nlines", "bell\u{7}"].map(|name| (name, "control character"));
    let others =
        [("public", "everybody"), ("PUBLIC", "everybody"), ("none", "reserved"), (&too_long, "63 bytes")];
    for kind in KINDS {
        let reserved = (kind == Kind::Role).then_some(("pg_x", "reserved"));
        let refused: Vec<_> = controls.into_iter().chain(others).chain(reserved).collect();
        // A test cannot create a role whose name starts with pg_, so the longest name takes its place.
        let policy = sift("postgres", kind, &refused).to_string().replace("pg_x", &longest);
        let policy = serde_json::from_str(&policy).unwrap();
        assert_grants_roles(&server, &with_policy(&policy), &access(&policy));
    }
}

#[test]
#[ignore = "needs PostgreSQL"]
fn three_columns_become_privileges_on_tables() {
    let mut table = String::from("user,schema,table,privilege\n");
    let places = ["public,orders", "public,Orders", "my.schema,\"a\"\"b';--\"", "李,back\\slash"];
    let privileges = ["SELECT", "insert", "Update", "DELETE", "TRUNCATE", "REFERENCES", "TRIGGER"];
    for (user, step) in [("ann", 2), ("007", 3), ("role-1", 4), ("#admin", 5), ("orders", 1)] {
        for at in (0..places.len() * privileges.len()).step_by(step) {
            table +=
                &format!("{user},{},{}\n", places[at / privileges.len()], privileges[at % privileges.len()]);
        }
    }
    let expected = csv_pairs(&table, &["schema", "table", "privilege"]);
    let (users, permissions) = sides(&expected);
    let folder = mined(&table, TABLE_COLUMNS);
    export(&folder, "postgres").exits(0);

    let server = Server::start();
    server.reset(&users);
    let name = "format('%I.%I', split_part(p, '|', 1), split_part(p, '|', 2))";
    server.for_each(&permissions, "format('CREATE SCHEMA IF NOT EXISTS %I', split_part(p, '|', 1))");
    server.for_each(&permissions, &format!("format('CREATE TABLE IF NOT EXISTS %s ()', {name})"));
    server.load(&folder.path("out")).exits(0);
    let question = format!("has_table_privilege(u, {name}, split_part(p, '|', 3))");
    assert_eq!(server.holders(&users, &permissions, &question), expected);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_taken_role_name_or_a_missing_user_changes_nothing() {
    let policy = ring(Kind::User, &[]);
    let folder = with_policy(&policy);
    export(&folder, "postgres").exits(0);
    let server = Server::start();
    for (last, error) in [(&["User2", "Role2"][..], "already exists"), (&[], "does not exist")] {
        let existing = [&["Permission0", "Permission1", "Permission2", "User0", "User1"], last].concat();
        server.reset(&existing);
        server.load(&folder.path("out")).notes(error);
        assert_eq!(server.role_count(), existing.len());
    }
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_script_with_approved_changes_warns_as_it_loads() {
    let mut policy = ring(Kind::User, &[]);
    policy["approved_changes"] = json!({"revoked": [["User0\n\\q", "'$$"]], "granted": []});
    let (server, folder) = (Server::start(), with_policy(&policy));
    assert_grants_roles(&server, &folder, &access(&policy));
    server.reset(&["Permission0", "Permission1", "Permission2", "User0", "User1", "User2"]);
    server.load(&folder.path("out")).exits(0).notes("WARNING:  This policy CHANGES ACCESS");
}

#[test]
fn users_roles_and_permissions_cannot_share_a_name() {
    for (kind, name, reason) in [
        (Kind::Role, "User2", "the role \"User2\" is also a user's name"),
        (Kind::Role, "Permission2", "the role \"Permission2\" is also a permission's name"),
        (Kind::Permission, "User2", "the permission \"User2\" is also a user's name"),
    ] {
        export(&with_policy(&ring(kind, &[name.into()])), "postgres").fails_with(reason);
    }
}

#[test]
fn only_a_table_privilege_becomes_a_keyword() {
    let table = "user,schema,table,privilege\nann,s,t,SELECT ON secrets TO ann; --\n";
    export(&mined(table, TABLE_COLUMNS), "postgres").fails_with("does not end in a table privilege");
    export(&mined(table, "--permission schema --permission table"), "postgres").fails_with("or three");

    let mut policy = ring(Kind::Permission, &["s|t|SELECT".into(), "s|t|INSERT".into(), "s|t".into()]);
    policy["permission_columns"] = json!(["schema", "table", "privilege"]);
    export(&with_policy(&policy), "postgres").fails_with("\"s|t\" does not have one part for each");
}
