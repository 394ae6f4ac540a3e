//! Randomly damaged samples are read or refused, and never crash the program.

use std::fs;
use std::path::Path;

use oorandom::Rand32;
use serde_json::Value;

use crate::round_trip::seeds;
use crate::support::{Folder, Run, strings};

/// What the parsers give a meaning to.
const TOKENS: [&str; 16] =
    ["\"", ",", ";", "\t", "|", "\n", "\r", " ", "#", "\\", "'", ":[", "]", "é", "\u{feff}", "sep="];

fn damage(bytes: &mut Vec<u8>, random: &mut Rand32) {
    let mut below = |bound: usize| random.rand_range(0..bound as u32) as usize;
    // The first lines decide how the rest is read, so they get half of the damage.
    let reach = [bytes.len().min(60), bytes.len()][below(2)];
    let at = below(reach + 1);
    match below(4) {
        0 => bytes.truncate(at),
        1 => drop(bytes.drain(at..bytes.len().min(at + below(20)))),
        2 => bytes.insert(at, below(256) as u8),
        _ => drop(bytes.splice(at..at, TOKENS[below(TOKENS.len())].bytes())),
    }
}

#[test]
fn damaged_samples_never_crash_the_reader() {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
    let cases: Vec<Value> =
        serde_json::from_slice(&fs::read(fixtures.join("expected.json")).unwrap()).unwrap();
    let folder = Folder::with_input("");
    for seed in seeds(10) {
        let mut random = Rand32::new(seed);
        for case in &cases {
            let mut bytes = fs::read(fixtures.join(case["file"].as_str().unwrap())).unwrap();
            (0..=seed % 4).for_each(|_| damage(&mut bytes, &mut random));
            folder.write("in", bytes);
            let run = Run::of(folder.rolemin("inspect in").args(strings(&case["args"])));
            let refused = run.status == Some(2) && run.stderr.starts_with("error: ");
            assert!(run.status == Some(0) || refused, "seed {seed}, {case}: {run:#?}");
        }
    }
}

#[test]
fn damaged_json_and_ldif_never_crash_the_reader() {
    let systems = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/systems");
    let folder = Folder::with_input("");
    for path in fs::read_dir(systems).unwrap().map(|entry| entry.unwrap().path()) {
        for seed in seeds(12) {
            let (mut bytes, mut random) = (fs::read(&path).unwrap(), Rand32::new(seed));
            (0..=seed % 3).for_each(|_| damage(&mut bytes, &mut random));
            folder.write("in", bytes);
            let run = folder.run("inspect in --expand-groups");
            let refused = run.status == Some(2) && run.stderr.starts_with("error: ");
            assert!(run.status == Some(0) || refused, "seed {seed}, {path:?}: {run:#?}");
        }
    }
}
