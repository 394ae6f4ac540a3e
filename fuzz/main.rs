//! Feeds bytes to every reader, and to the checker of proofs. `fuzz/run` links this with libFuzzer; by itself it replays files.
//!
//! The program has no library, so its modules are compiled in. An input's first byte picks the options, and the
//! rest is the file. Any result is right, as long as nothing panics, hangs or fills the memory, and no false bound is accepted.

#![cfg_attr(fuzzing, no_main)]
#![allow(dead_code, unused_imports, reason = "the program uses the rest of its modules")]

#[path = "../src/access.rs"]
mod access;
#[path = "../src/distinguished_name.rs"]
mod distinguished_name;
#[path = "../src/input/mod.rs"]
mod input;
#[path = "../src/proof/mod.rs"]
mod proof;
#[path = "../src/wording.rs"]
mod wording;

use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;

use clap::Parser;
use rolemin_solver::{Matrix, Permission, User};

use distinguished_name::DistinguishedName;

/// Between them, these reach every parser, whatever detection makes of a file.
const OPTIONS: &[&str] = &[
    "",
    "--expand-groups --ignore-case",
    "--format rmp",
    "--format lists",
    "--format transactions",
    "--format cxt",
    "--format mtx",
    "--format matrix",
    "--format members",
    "--format table --user 1 --permission 2 --split , --split-users ;",
    "--format table --user 2 --permission 1 --permission 3 --delimiter space",
    "--format json",
    "--format json --user users.username --permission users.realmRoles+users.groups --where users.enabled=true",
    "--format json --user users.username --permission users.clientRoles.@key --permission users.clientRoles.@value",
    "--format json --user @key --permission @value",
    "--format ldif --expand-groups",
    "--format ldif --user member.uid --permission group.cn --where enabled=true",
];

#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    options: input::Options,
}

/// The file that each input is written to, and each choice of options for reading it.
static SETUP: LazyLock<(PathBuf, Vec<input::Options>)> = LazyLock::new(|| {
    let path = std::env::current_exe().unwrap().with_extension("input");
    let parse = |options: &&str| {
        let start = ["fuzz", path.to_str().unwrap()];
        Arguments::parse_from(start.into_iter().chain(options.split_whitespace())).options
    };
    let choices = OPTIONS.iter().map(parse).collect();
    (path, choices)
});

fn try_input(bytes: &[u8]) {
    let ([choice, content @ ..], (path, choices)) = (bytes, &*SETUP) else { return };
    if content.starts_with(b"rolemin-proof") {
        return try_proof(content);
    }
    fs::write(path, content).unwrap();
    if let Ok(reading) = input::read(&choices[usize::from(*choice) % choices.len()]) {
        assert!(reading.access.matrix.assignment_count() > 0);
    }
    for line in String::from_utf8_lossy(content).lines() {
        try_name(line.split_once(": ").map_or(line, |(_, value)| value));
    }
}

/// The input is that of the manual's example, which needs three roles.
fn try_proof(mut text: &[u8]) {
    let (users, permissions) =
        (["ann", "bob", "eve"].map(String::from), ["read", "write", "sign", "audit"].map(String::from));
    let pairs = [(0, 0), (0, 1), (0, 3), (1, 1), (1, 2), (1, 3), (2, 0), (2, 2), (2, 3)];
    let matrix = Matrix::from_pairs(&pairs.map(|(user, held)| (User(user), Permission(held)))).unwrap();
    let input = proof::Input { matrix: &matrix, users: &users, permissions: &permissions };
    let effort = proof::Effort { threads: 0, memory: 1 << 24, give_up: &|| false };
    assert!(!proof::check(&mut text, input, &effort).is_ok_and(|proven| proven.bound > 3));
}

/// The key of a distinguished name is a spelling of that name.
fn try_name(text: &str) {
    if let Some(key) = DistinguishedName::parse(text).map(|name| name.key()) {
        assert_eq!(DistinguishedName::parse(&key).map(|name| name.key()).as_ref(), Some(&key), "{text:?}");
    }
}

/// # Safety
///
/// `bytes` must point to `length` readable bytes.
#[allow(unsafe_code, reason = "libFuzzer calls this from C")]
#[unsafe(export_name = "LLVMFuzzerTestOneInput")]
unsafe extern "C" fn try_from_c(bytes: *const u8, length: usize) -> i32 {
    // SAFETY: libFuzzer passes a buffer of this length, and leaves it alone during the call.
    try_input(unsafe { std::slice::from_raw_parts(bytes, length) });
    0
}

#[cfg(not(fuzzing))]
fn main() {
    std::env::args_os().skip(1).for_each(|path| try_input(&fs::read(path).unwrap()));
}
