//! Writes a folder whole or not at all, so that old and new files never stand side by side.
//!
//! The files go to a hidden folder beside the target, which then takes its place. Only a folder that is
//! empty or holds an earlier export is replaced, and only that export's files are ever deleted.

use std::fs::{self, DirEntry, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{self, Path};

use anyhow::{Context, Result, ensure};
use tempfile::{Builder, TempDir};

use crate::output::Output;
use crate::wording::quoted;

/// The file that an export has only if its policy changes access, and that file's first line.
pub(super) const NOTICE_FILE: &str = "APPROVED_CHANGES.txt";
pub(super) const NOTICE_OPENING: &str = "Written by rolemin.";

/// The name and the first line of the file that a CSV export has only if roles inherit.
const JUNIORS_FILE: (&str, &[u8]) = ("role_juniors.csv", b"role,junior");

/// A file of an export. Its first line is the same for every policy.
pub(crate) struct Entry {
    pub(crate) name: String,
    pub(super) content: Vec<u8>,
}

/// Makes `path` a folder with just these files.
pub(crate) fn write(path: &Path, entries: &[Entry]) -> Result<()> {
    ensure!(path != Path::new("-"), "this format is a folder of several files; give -o a folder's name");
    replace(path, entries).with_context(|| format!("cannot write the folder {}", path.display()))
}

fn replace(path: &Path, entries: &[Entry]) -> Result<()> {
    let (target, exists) = match fs::canonicalize(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => (path::absolute(path)?, false),
        found => (found?, true),
    };
    if exists {
        check_replaceable(&target, entries)?;
    }
    let parent = target.parent().context("choose a folder inside it")?;
    ensure!(parent.is_dir(), "the folder {} does not exist; create it first", parent.display());
    let draft = hidden_folder(parent)?;
    inherit(draft.path(), &target)?;
    for entry in entries {
        let file = draft.path().join(&entry.name);
        File::create_new(&file)?;
        inherit(&file, &target.join(&entry.name))?;
        let written = Output::check(&file, &[] as &[&Path])?.write(|out| out.write_all(&entry.content));
        written.map_err(|error| anyhow::anyhow!("{}; it is left as it was", error.root_cause()))?;
    }
    if !exists {
        fs::rename(draft.path(), &target)?;
        let _moved = draft.keep();
        return Ok(());
    }
    exchange(draft.path(), &target)?;
    // A file that arrived since the check stops the removal, and survives.
    let old = draft.keep();
    openings(entries).for_each(|(name, _)| drop(fs::remove_file(old.join(name))));
    let _ = fs::remove_dir(old);
    Ok(())
}

fn check_replaceable(target: &Path, entries: &[Entry]) -> Result<()> {
    ensure!(target.is_dir(), "a file has that name; choose another");
    ensure!(
        !fs::canonicalize(".").is_ok_and(|current| current == target),
        "it is the current folder, which cannot be replaced; name a new folder inside it"
    );
    for found in fs::read_dir(target)? {
        let found = found?;
        let name = quoted(&found.file_name().to_string_lossy());
        ensure!(
            is_from_export(&found, entries).with_context(|| format!("cannot replace {name}"))?,
            "it holds {name}, which is not from an earlier export to this format and would be lost; \
             choose a new or empty folder"
        );
    }
    Ok(())
}

/// The name and the first line of each file that an earlier export to the same format can have.
fn openings(entries: &[Entry]) -> impl Iterator<Item = (&str, &[u8])> {
    let own = entries.iter().map(|entry| {
        (entry.name.as_str(), entry.content.split(|&byte| byte == b'\n').next().unwrap_or_default())
    });
    let is_csv = entries.iter().any(|entry| entry.name == "role_permissions.csv");
    own.chain([(NOTICE_FILE, NOTICE_OPENING.as_bytes())]).chain(is_csv.then_some(JUNIORS_FILE))
}

/// Whether a file is one of the [`openings`]. Fails if it is write-protected.
fn is_from_export(found: &DirEntry, entries: &[Entry]) -> io::Result<bool> {
    let Some((_, opening)) = openings(entries).find(|&(name, _)| found.file_name() == name) else {
        return Ok(false);
    };
    if !found.file_type()?.is_file() {
        return Ok(false);
    }
    let mut start = Vec::new();
    File::options()
        .read(true)
        .append(true)
        .open(found.path())?
        .take(opening.len() as u64 + 1)
        .read_to_end(&mut start)?;
    Ok(matches!(start.strip_prefix(opening), Some(b"\n" | b"\r")))
}

fn hidden_folder(parent: &Path) -> io::Result<TempDir> {
    Builder::new().prefix(".rolemin-").tempdir_in(parent)
}

/// Gives `new` the rights of `old`, if that exists.
fn inherit(new: &Path, old: &Path) -> io::Result<()> {
    #[cfg(unix)]
    crate::output::inherit(&File::open(new)?, old)?;
    Ok(())
}

/// Makes two folders change places: in one step where the system can, and otherwise by way of a third name.
fn exchange(draft: &Path, target: &Path) -> io::Result<()> {
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{CWD, RenameFlags, renameat_with};
        if renameat_with(CWD, draft, CWD, target, RenameFlags::EXCHANGE).is_ok() {
            return Ok(());
        }
    }
    exchange_in_steps(draft, target)
}

fn exchange_in_steps(draft: &Path, target: &Path) -> io::Result<()> {
    let aside = draft.with_extension("old");
    fs::rename(target, &aside)?;
    if let Err(error) = fs::rename(draft, target) {
        fs::rename(&aside, target)?;
        return Err(error);
    }
    fs::rename(aside, draft)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_exchange_in_steps_happens_whole_or_not_at_all() {
        let parent = tempfile::tempdir().unwrap();
        let [draft, target] = [".draft", "target"].map(|name| parent.path().join(name));
        fs::create_dir_all(target.join("old")).unwrap();
        exchange_in_steps(&draft, &target).unwrap_err();
        assert!(target.join("old").exists());

        fs::create_dir_all(draft.join("new")).unwrap();
        exchange_in_steps(&draft, &target).unwrap();
        assert!(target.join("new").exists() && draft.join("old").exists());
        assert_eq!(fs::read_dir(parent.path()).unwrap().count(), 2);
    }
}
