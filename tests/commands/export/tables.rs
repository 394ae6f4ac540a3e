//! The formats that are plain tables: CSV, workbooks and RMPlib's files.

use calamine::{Data, Reader, Xlsx, open_workbook};
use serde_json::{Value, json};

use super::{export, sift};
use crate::samples::{COMPANY, KINDS, Kind, access, csv_pairs, mined, ring, with_policy};
use crate::support::{Folder, Pairs, pairs, roles};

type Rows = Vec<Vec<String>>;

const TABLES: [(&str, [&str; 2]); 3] = [
    ("user_roles", ["user", "role"]),
    ("role_permissions", ["role", "permission"]),
    ("direct_grants", ["user", "permission"]),
];

fn csv_rows(folder: &Folder, table: &str) -> Rows {
    let reader =
        csv::ReaderBuilder::new().has_headers(false).from_path(folder.path(&format!("out/{table}.csv")));
    reader.unwrap().into_deserialize().map(Result::unwrap).collect()
}

/// Asserts that every cell is a string, and none a formula.
fn sheet_rows(folder: &Folder, table: &str) -> Rows {
    let mut workbook: Xlsx<_> = open_workbook(folder.path("out")).unwrap();
    assert!(workbook.worksheet_formula(table).unwrap().is_empty());
    let text = |cell: &Data| match cell {
        Data::String(text) => text.clone(),
        other => panic!("{other:?} is not text"),
    };
    workbook.worksheet_range(table).unwrap().rows().map(|row| row.iter().map(text).collect()).collect()
}

/// The tables of an export, in the order of [`TABLES`].
fn read(folder: &Folder, format: &str) -> [Pairs; 3] {
    if format == "rmplib" {
        return [pairs(&folder.read("out/UA")), pairs(&folder.read("out/PA")), Pairs::new()];
    }
    TABLES.map(|(table, header)| {
        let rows = if format == "csv" { csv_rows(folder, table) } else { sheet_rows(folder, table) };
        assert_eq!(rows[0], header);
        rows[1..].iter().map(|row| (row[0].clone(), row[1].clone())).collect()
    })
}

fn joined([members, grants, mut access]: [Pairs; 3]) -> Pairs {
    for (user, role) in members {
        access.extend(
            grants.iter().filter(|grant| grant.0 == role).map(|grant| (user.clone(), grant.1.clone())),
        );
    }
    access
}

fn assert_intact(policy: &Value, format: &str) {
    let folder = with_policy(policy);
    export(&folder, format).exits(0);
    let tables = read(&folder, format);
    for role in roles(policy) {
        assert!(tables[1].iter().any(|grant| role["name"] == grant.0), "{role} is missing");
    }
    assert_eq!(joined(tables), access(policy));
}

/// Asserts that mining the policy's access with `--keep` and its CSV export keeps each role as it was.
fn assert_kept(policy: &Value) {
    let folder = with_policy(policy);
    export(&folder, "csv").exits(0);
    let mut input = csv::Writer::from_path(folder.path("in.csv")).unwrap();
    input.write_record(["user", "permission"]).unwrap();
    access(policy).iter().for_each(|pair| input.serialize(pair).unwrap());
    input.flush().unwrap();
    let mined = folder.run("mine in.csv --no-split --keep out/role_permissions.csv --json").exits(0).json();
    for role in roles(policy) {
        let is_same = |kept: &Value| ["name", "permissions"].iter().all(|key| kept[key] == role[key]);
        assert!(roles(&mined).iter().any(is_same), "{role} is not in {mined}");
    }
}

#[test]
fn the_tables_give_exactly_the_input() {
    for format in ["csv", "xlsx", "rmplib"] {
        let folder = mined(COMPANY, "");
        export(&folder, format).exits(0).notes("Exported 15 roles and 0 direct grants");
        assert_eq!(joined(read(&folder, format)), csv_pairs(COMPANY, &["permission"]));
    }
}

#[test]
fn csv_refuses_formulas_and_every_other_name_reads_back_with_keep() {
    let formulas =
        ["=1+1", "-x", "+A1", "@SUM(1)", "＝1", "a;=1", "a\n=1"].map(|name| (name, "as a formula"));
    let others = [(" padded", "white space"), ("bell\u{7}", "control character"), ("", "is empty")];
    for kind in KINDS {
        let policy = sift("csv", kind, &[&formulas[..], &others].concat());
        assert_intact(&policy, "csv");
        assert_kept(&policy);
    }
}

#[test]
fn a_workbook_keeps_every_name_as_text() {
    let too_long = "😀".repeat(16_384);
    for kind in KINDS {
        assert_intact(&sift("xlsx", kind, &[(&too_long, "32,767"), ("\u{ffff}", "XML forbids")]), "xlsx");
    }
}

#[test]
fn a_workbook_gives_the_parts_of_a_permission_columns_of_their_own() {
    let columns = "--permission system --permission permission";
    let folder = mined("user,system,permission\nann,a|b,read\n", columns);
    export(&folder, "xlsx").exits(0);
    let expected = [
        ["role", "permission", "system (part 1)", "permission (part 2)"],
        ["role-1", "a\\|b|read", "a|b", "read"],
    ];
    assert_eq!(sheet_rows(&folder, "role_permissions"), expected);
    folder.run(&format!("mine in.csv {columns} --keep out")).exits(0).prints("Kept 1 role, and added 0");
}

#[test]
fn rmplib_refuses_what_would_break_a_line_and_keeps_every_other_name() {
    let controls = ["tab\there", "two\nlines", "bell\u{7}"].map(|name| (name, "control character"));
    for kind in KINDS {
        let mut refused = [&controls[..], &[(" padded", "white space"), ("\"quoted\"", "a quote")]].concat();
        if kind != Kind::Permission {
            refused.extend([("#ops", "comment"), ("#admin", "comment"), ("# remark", "comment")]);
        }
        assert_intact(&sift("rmplib", kind, &refused), "rmplib");
    }
}

#[test]
fn rmplib_has_a_line_for_each_user_and_never_drops_direct_grants() {
    let mut policy = ring(Kind::User, &[]);
    export(&with_policy(&policy), "rmplib").fails_with("no place for the policy's 3 direct grants");
    policy["direct_grants"] = json!([]);
    let folder = with_policy(&policy);
    export(&folder, "rmplib").exits(0);
    let lines = "# Number of roles: 3\n\nUser0\tRole0\tRole2\nUser1\tRole0\tRole1\nUser2\tRole1\tRole2\n";
    assert!(folder.read("out/UA").ends_with(lines));
}
