//! A folder is replaced whole or not at all, and nobody else's files are lost.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use super::export;
use crate::samples::{Kind, ring, with_policy};
use crate::support::{Folder, PROGRAM, Run};

/// A folder with a CSV export in `out`, and a policy that has gained the user `name` since.
fn outdated(name: &str) -> Folder {
    let folder = with_policy(&ring(Kind::User, &[]));
    export(&folder, "csv").exits(0);
    folder.write("policy.json", ring(Kind::User, &[name.into()]).to_string());
    folder
}

fn assert_untouched(folder: &Folder) {
    assert!(folder.read("out/user_roles.csv").contains("User0"));
    assert_eq!(folder.names(), ["in.rmp", "out", "policy.json"]);
}

#[test]
fn an_earlier_export_is_replaced_and_keeps_its_permissions() {
    let folder = outdated("newcomer");
    let modes = [("out", 0o750), ("out/user_roles.csv", 0o600)];
    for (name, mode) in modes {
        fs::set_permissions(folder.path(name), Permissions::from_mode(mode)).unwrap();
    }
    folder.run("export policy.json --to csv -o out/").exits(0);
    assert!(folder.read("out/user_roles.csv").contains("newcomer"));
    assert_eq!(folder.names(), ["in.rmp", "out", "policy.json"]);
    for (name, mode) in modes {
        assert_eq!(fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o777, mode);
    }
}

#[test]
fn a_link_to_an_empty_folder_stays_a_link() {
    let folder = with_policy(&ring(Kind::User, &[]));
    fs::create_dir(folder.path("real")).unwrap();
    symlink("real", folder.path("out")).unwrap();
    export(&folder, "csv").exits(0);
    assert!(folder.path("out").is_symlink() && folder.path("real/user_roles.csv").is_file());
}

#[test]
fn a_folder_with_other_files_is_left_alone() {
    for name in ["notes.txt", ".hidden", "direct_grants.csv"] {
        let folder = outdated("newcomer");
        folder.write(&format!("out/{name}"), "mine\n");
        export(&folder, "csv").fails_with(&format!("it holds \"{name}\""));
        assert_eq!(folder.read(&format!("out/{name}")), "mine\n");
        assert_untouched(&folder);
    }
    let folder = outdated("newcomer");
    export(&folder, "casbin").fails_with("not from an earlier export to this format");
    assert_untouched(&folder);
}

#[test]
fn a_failed_write_leaves_the_earlier_export() {
    let folder = outdated(&"long".repeat(1000));
    let script = "ulimit -f 1; exec \"$0\" export policy.json --to csv -o out";
    Run::of(folder.command("sh").args(["-c", script, PROGRAM])).fails_with("left as it was");
    assert_untouched(&folder);
}

#[test]
fn places_that_cannot_become_the_folder_are_refused() {
    let folder = outdated("newcomer");
    for (path, reason) in [("-", "several files"), (".", "current folder"), ("no/out", "does not exist")] {
        folder.run(&format!("export policy.json --to csv -o {path}")).fails_with(reason);
    }
    assert_untouched(&folder);
}
