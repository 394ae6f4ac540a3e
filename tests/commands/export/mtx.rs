//! Multiplies the exported factors out again.

use std::collections::BTreeSet;

use super::export;
use crate::samples::{KINDS, Kind, access, awkward_names, ring, with_policy};
use crate::support::{Folder, Pairs, strings};

/// The cells of a matrix, counted from 0, once its header has been checked against its size.
fn cells(folder: &Folder, name: &str, rows: usize, columns: usize) -> BTreeSet<(usize, usize)> {
    let text = folder.read(&format!("out/{name}.mtx"));
    assert!(text.starts_with("%%MatrixMarket matrix coordinate pattern general\n"));
    let numbers = |line: &str| line.split(' ').map(|number| number.parse().unwrap()).collect::<Vec<usize>>();
    let lines: Vec<_> = text.lines().filter(|line| !line.starts_with('%')).map(numbers).collect();
    assert_eq!(lines[0], [rows, columns, lines.len() - 1]);
    lines[1..].iter().map(|cell| (cell[0] - 1, cell[1] - 1)).collect()
}

#[test]
fn the_product_of_the_factors_and_the_direct_grants_are_the_access() {
    for kind in KINDS {
        let policy = ring(kind, &awkward_names());
        let folder = with_policy(&policy);
        // The second export replaces the first.
        export(&folder, "mtx").exits(0);
        export(&folder, "mtx").exits(0);
        let names = folder.json("out/names.json");
        let [users, roles, permissions] = ["users", "roles", "permissions"].map(|key| strings(&names[key]));

        let mut granted = cells(&folder, "direct", users.len(), permissions.len());
        let role_permissions = cells(&folder, "PA", roles.len(), permissions.len());
        for (user, role) in cells(&folder, "UA", users.len(), roles.len()) {
            granted.extend(role_permissions.iter().filter(|cell| cell.0 == role).map(|cell| (user, cell.1)));
        }
        let granted: Pairs =
            granted.into_iter().map(|(u, p)| (users[u].clone(), permissions[p].clone())).collect();
        assert_eq!(granted, access(&policy));
    }
}

#[test]
fn numbered_users_keep_their_rows() {
    let numbers: Vec<_> = (1..=12).map(|number| number.to_string()).collect();
    let folder = with_policy(&ring(Kind::User, &numbers));
    export(&folder, "mtx").exits(0);
    assert_eq!(strings(&folder.json("out/names.json")["users"]), numbers);
}
