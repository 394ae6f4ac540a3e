//! Outputs are replaced whole or not at all, whatever they are and whatever goes wrong.

use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

use crate::support::{FIGURE_1, Folder, PROGRAM, Run, VERSION_1, crown, granted, pairs};

/// Runs a shell script, in which `$0` is the program.
fn shell(folder: &Folder, script: &str) -> Run {
    Run::of(folder.command("sh").args(["-c", script, PROGRAM]))
}

#[track_caller]
fn assert_is_figure_1_policy(text: &str) {
    assert_eq!(granted(&serde_json::from_str(text).unwrap()), pairs(FIGURE_1));
}

#[test]
fn a_bad_output_is_refused_before_the_input_is_read() {
    let folder = Folder::with_input("");
    fs::create_dir(folder.path("folder")).unwrap();
    symlink("loop", folder.path("loop")).unwrap();
    for (output, reason) in [
        ("folder", "it is a folder"),
        ("new/", "it is a folder"),
        ("nowhere/policy.json", "the folder nowhere does not exist"),
        ("in.rmp/policy.json", "Not a directory"),
        ("loop", "symbolic links"),
        ("/proc/policy.json", "no file can be created"),
    ] {
        let run = folder.run(&format!("mine missing.rmp -o {output}"));
        run.fails_with(&format!("cannot write {output}")).notes(reason);
    }
    assert_eq!(folder.names(), ["folder", "in.rmp", "loop"]);
}

#[test]
fn an_input_is_never_overwritten_under_any_name() {
    let folder = Folder::with_input(FIGURE_1);
    symlink("in.rmp", folder.path("soft")).unwrap();
    fs::hard_link(folder.path("in.rmp"), folder.path("hard")).unwrap();
    for arguments in ["in.rmp -o ./in.rmp", "in.rmp -o soft", "soft -o hard", "- -o in.rmp < in.rmp"] {
        shell(&folder, &format!("\"$0\" mine {arguments}")).fails_with("also an input");
    }
    assert_eq!(folder.read("in.rmp"), FIGURE_1);
}

#[test]
fn a_replaced_file_keeps_its_permissions_and_a_new_one_follows_the_umask() {
    let folder = Folder::with_input(FIGURE_1);
    folder.write("old.json", "old");
    fs::set_permissions(folder.path("old.json"), Permissions::from_mode(0o604)).unwrap();
    shell(&folder, r#"umask 027; "$0" mine in.rmp -o old.json && "$0" mine in.rmp -o new.json"#).exits(0);
    for (name, mode) in [("old.json", 0o604), ("new.json", 0o640)] {
        assert_eq!(fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o777, mode);
        assert_is_figure_1_policy(&folder.read(name));
    }
    assert_eq!(folder.names(), ["in.rmp", "new.json", "old.json"]);
}

/// A POSIX access control list, as Linux stores it, in which user 4242 may read and the owning group may not.
#[cfg(target_os = "linux")]
fn list_with_one_reader() -> Vec<u8> {
    const NOBODY: u32 = u32::MAX;
    let (owner, user, group, mask, others) = (1u16, 2, 4, 0x10, 0x20);
    let entries =
        [(owner, 6u16, NOBODY), (user, 4, 4242), (group, 0, NOBODY), (mask, 4, NOBODY), (others, 0, NOBODY)];
    let bytes = |(tag, rights, id): (u16, u16, u32)| {
        [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
    };
    2u32.to_le_bytes().into_iter().chain(entries.into_iter().flat_map(bytes)).collect()
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs a temporary folder with POSIX access control lists"]
fn a_replaced_file_or_folder_keeps_its_access_control_list_and_gains_none() {
    use rustix::fs::{XattrFlags, getxattr, setxattr};
    const ACCESS: &str = "system.posix_acl_access";
    let folder = Folder::with_input(FIGURE_1);
    let set =
        |name, kind| setxattr(folder.path(name), kind, &list_with_one_reader(), XattrFlags::empty()).unwrap();
    let list = |name| {
        let mut list = [0; 100];
        getxattr(folder.path(name), ACCESS, &mut list[..]).ok().map(|length| list[..length].to_vec())
    };
    let write_all = || {
        for arguments in ["mine in.rmp -o listed", "mine in.rmp -o plain", "export plain --to csv -o tables"]
        {
            folder.run(arguments).exits(0);
        }
    };
    write_all();
    let listed = ["listed", "tables", "tables/user_roles.csv"];
    listed.into_iter().for_each(|name| set(name, ACCESS));
    // New files in the folder now get the list too.
    set("", "system.posix_acl_default");
    write_all();
    assert_eq!(listed.map(list), [(); 3].map(|()| Some(list_with_one_reader())));
    assert_eq!(["plain", "tables/role_permissions.csv"].map(list), [None, None]);
}

#[test]
fn symbolic_links_are_followed_and_kept() {
    let folder = Folder::with_input(FIGURE_1);
    fs::create_dir(folder.path("store")).unwrap();
    symlink("store/latest", folder.path("link")).unwrap();
    symlink("policy.json", folder.path("store/latest")).unwrap();
    for _dangling_then_not in 0..2 {
        folder.run("mine in.rmp -o link").exits(0);
        assert!(folder.path("link").is_symlink() && folder.path("store/latest").is_symlink());
        assert_is_figure_1_policy(&folder.read("store/policy.json"));
        folder.write("store/policy.json", "old");
    }
}

#[test]
fn devices_and_descriptors_are_written_in_place() {
    let folder = Folder::with_input(FIGURE_1);
    shell(&folder, r#"ln -s /dev/null null; "$0" mine in.rmp -o null"#).exits(0).prints("exactly their");
    assert!(fs::metadata(folder.path("null")).unwrap().file_type().is_char_device());
    assert_is_figure_1_policy(&folder.run("mine in.rmp -o /dev/stdout").exits(0).stdout);
    for redirection in ["/dev/stdout >> log", "/dev/fd/3 3>> log"] {
        folder.write("log", "earlier\n");
        shell(&folder, &format!("\"$0\" mine in.rmp -o {redirection}")).exits(0);
        assert_is_figure_1_policy(folder.read("log").strip_prefix("earlier\n").unwrap());
    }
}

#[test]
fn a_named_pipe_gets_the_policy_and_stays_a_pipe() {
    let folder = Folder::with_input(FIGURE_1);
    shell(&folder, r#"mkfifo pipe; cat pipe > copy & "$0" mine in.rmp -o pipe && wait"#).exits(0);
    assert_is_figure_1_policy(&folder.read("copy"));
    assert!(fs::metadata(folder.path("pipe")).unwrap().file_type().is_fifo());
}

#[test]
fn a_full_disk_is_a_clear_error() {
    let folder = Folder::with_input(FIGURE_1);
    let full = || File::options().write(true).open("/dev/full").unwrap();
    folder.run("mine in.rmp -o /dev/full").fails_with("cannot write /dev/full: No space left");
    for arguments in ["mine in.rmp", "mine in.rmp --json", "inspect in.rmp", "generate"] {
        Run::of(folder.rolemin(arguments).stdout(full())).fails_with("standard output: No space left");
    }
    Run::of(folder.rolemin("mine in.rmp").stderr(full())).exits(0).prints("exactly their access");
}

#[test]
fn a_write_that_fails_halfway_leaves_the_old_file() {
    let folder = Folder::with_input(&crown(40));
    folder.write("out", "old");
    for arguments in ["mine in.rmp --time-limit 0", "generate"] {
        shell(&folder, &format!("ulimit -f 1; \"$0\" {arguments} -o out")).fails_with("left as it was");
        assert_eq!((folder.read("out"), folder.names().len()), ("old".into(), 2));
    }
}

#[test]
fn a_closed_pipe_changes_no_exit_status() {
    let folder = Folder::with_input(FIGURE_1);
    folder.write("other.json", VERSION_1);
    let closed = || io::pipe().unwrap().1;
    for (arguments, status) in [
        ("mine in.rmp -o policy.json", 0),
        ("mine in.rmp --json", 0),
        ("inspect in.rmp", 0),
        ("generate --users 4000000000", 0),
        ("--help", 0),
        ("verify in.rmp --policy policy.json", 0),
        ("verify in.rmp --policy other.json", 1),
        ("mine missing.rmp", 2),
    ] {
        Run::of(folder.rolemin(arguments).stdout(closed()).stderr(closed())).exits(status);
    }
}
