//! Reads some bytes with the program, and asserts on the outcome.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::support::{Folder, Pairs, Run, granted};

/// Gives a policy at once, which shows every pair that was read.
pub(crate) const MINE: &str = "mine --json --time-limit 0 --threads 1";

/// Reads the content from a file named `in`, with options that are split at spaces.
pub(crate) fn read(content: impl AsRef<[u8]>, options: &str) -> Run {
    let folder = Folder::with_input("");
    folder.write("in", content);
    folder.run(&format!("{MINE} in {options}"))
}

pub(crate) fn owned(pairs: &[(&str, &str)]) -> Pairs {
    pairs.iter().map(|&(user, permission)| (user.to_owned(), permission.to_owned())).collect()
}

pub(crate) fn gzip(content: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(content.as_ref()).unwrap();
    encoder.finish().unwrap()
}

pub(crate) fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// What most tests' files say in one way or another.
pub(crate) const USUAL: [(&str, &str); 3] = [("ann", "mail"), ("ann", "vpn"), ("bob", "mail")];

impl Run {
    /// Asserts that exactly these pairs were read.
    #[track_caller]
    pub(crate) fn gives(self, pairs: &[(&str, &str)]) -> Self {
        let run = self.exits(0);
        assert_eq!(granted(&run.json()), owned(pairs), "{}", run.stderr);
        run
    }

    #[track_caller]
    pub(crate) fn warns(self, text: &str) -> Self {
        let mut warnings = self.stderr.lines().filter(|line| line.starts_with("warning: "));
        assert!(warnings.any(|line| line.contains(text)), "no warning of {text:?} in {}", self.stderr);
        self
    }

    #[track_caller]
    pub(crate) fn without_warning(self) -> Self {
        assert!(!self.stderr.contains("warning: "), "{}", self.stderr);
        self
    }
}
