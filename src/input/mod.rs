//! Reads access data.

mod names;
mod order;

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use flate2::read::MultiGzDecoder;
use rolemin_solver::{Matrix, Permission, User};

use crate::access::Access;
use names::Names;

/// What to read, and how.
#[derive(clap::Args, Debug)]
#[group(skip)]
pub(crate) struct Options {
    /// Files of users and their permissions, read as one; `-` is standard input
    #[arg(value_name = "INPUT", required = true)]
    paths: Vec<PathBuf>,
}

impl Options {
    /// The inputs as given; `-` is standard input.
    pub(crate) fn paths(&self) -> &[PathBuf] {
        &self.paths
    }
}

/// The access that the inputs hold, and how they were read.
pub(crate) struct Reading {
    pub(crate) access: Access,
    warnings: Vec<String>,
}

impl Reading {
    /// One line on what was read.
    pub(crate) fn summary(&self) -> String {
        let Access { users, permissions, matrix } = &self.access;
        let (users, permissions, assignments) = (users.len(), permissions.len(), matrix.assignment_count());
        format!("Read {users} users, {permissions} permissions and {assignments} assignments")
    }

    /// What the user should know about the input, a sentence each.
    pub(crate) fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// Reads all inputs as one.
pub(crate) fn read(options: &Options) -> Result<Reading> {
    let (mut users, mut permissions, mut pairs) = (Names::default(), Names::default(), Vec::new());
    for path in options.paths() {
        let text = load(path).with_context(|| format!("cannot read {}", path.display()))?;
        let before = pairs.len();
        let lines = text.trim_start_matches('\u{feff}').lines();
        for line in lines.filter(|line| !line.starts_with('#') && *line != "user,permission") {
            let mut words = line.split([' ', '\t', ',']).filter(|word| !word.is_empty()).peekable();
            if let (Some(user), Some(_)) = (words.next(), words.peek()) {
                let user = users.number(user);
                pairs.extend(words.map(|word| (user, permissions.number(word))));
            }
        }
        ensure!(pairs.len() > before, "{} holds no assignments", path.display());
    }
    let ((users, user), (permissions, permission)) = (ranked(&users), ranked(&permissions));
    let indexed = |(u, p): (u32, u32)| (User(user[u as usize]), Permission(permission[p as usize]));
    let matrix = Matrix::from_pairs(&pairs.into_iter().map(indexed).collect::<Vec<_>>())?;
    Ok(Reading { access: Access { users, permissions, matrix }, warnings: Vec::new() })
}

fn load(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    if path == Path::new("-") {
        io::stdin().read_to_end(&mut bytes)?;
    } else {
        bytes = fs::read(path)?;
    }
    if bytes.starts_with(b"\x1f\x8b") {
        return Ok(io::read_to_string(MultiGzDecoder::new(&bytes[..]))?);
    }
    Ok(String::from_utf8(bytes)?)
}

/// The names in order, and the place there of each number.
fn ranked(names: &Names) -> (Vec<String>, Vec<u32>) {
    let mut sorted: Vec<_> = names.iter().enumerate().collect();
    sorted.sort_by(|a, b| order::natural(a.1, b.1));
    let mut ranks = vec![0; sorted.len()];
    sorted.iter().zip(0..).for_each(|(&(number, _), rank)| ranks[number] = rank);
    (sorted.into_iter().map(|(_, name)| name.to_owned()).collect(), ranks)
}
