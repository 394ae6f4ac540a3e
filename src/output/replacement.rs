//! A new file that takes the place of its target in one step, or vanishes.
//!
//! On Linux it has no name while it is written, so even SIGKILL leaves nothing behind. Elsewhere,
//! and on file systems that cannot do that, it is a hidden file beside the target.

use std::fs::File;
use std::io;
use std::path::Path;

use tempfile::{Builder, NamedTempFile};

use super::access_rights::inherit;

/// The permission bits that a draft is created with.
const OWNER_ONLY: u32 = 0o600;
const AS_THE_UMASK_ALLOWS: u32 = 0o666;

/// The next content of a file.
pub(super) struct Replacement<'a> {
    target: &'a Path,
    draft: Draft,
}

enum Draft {
    #[cfg(target_os = "linux")]
    Unnamed(File),
    Named(NamedTempFile),
}

impl<'a> Replacement<'a> {
    /// Opens an empty draft, which is no more readable than the target.
    pub(super) fn begin(target: &'a Path) -> io::Result<Self> {
        // Whoever opens a draft before it has the target's rights could read all that is written later.
        let mode = if target.exists() { OWNER_ONLY } else { AS_THE_UMASK_ALLOWS };
        let mut replacement = Self { target, draft: Draft::open(folder_of(target), mode)? };
        inherit(replacement.as_file(), target)?;
        Ok(replacement)
    }

    pub(super) fn as_file(&mut self) -> &mut File {
        match &mut self.draft {
            #[cfg(target_os = "linux")]
            Draft::Unnamed(file) => file,
            Draft::Named(file) => file.as_file_mut(),
        }
    }

    /// Puts the draft in the target's place, once it is safely on the disk.
    pub(super) fn commit(mut self) -> io::Result<()> {
        self.as_file().sync_all()?;
        let path = match self.draft {
            #[cfg(target_os = "linux")]
            Draft::Unnamed(file) => {
                hidden().make_in(folder_of(self.target), |name| unnamed::link(&file, name))?.into_temp_path()
            }
            Draft::Named(file) => file.into_temp_path(),
        };
        Ok(path.persist(self.target)?)
    }
}

impl Draft {
    fn open(folder: &Path, mode: u32) -> io::Result<Self> {
        #[cfg(target_os = "linux")]
        if let Some(file) = unnamed::create(folder, mode) {
            return Ok(Self::Unnamed(file));
        }
        Self::named(folder, mode)
    }

    fn named(folder: &Path, _mode: u32) -> io::Result<Self> {
        let mut options = File::options();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, _mode);
        options.write(true).create_new(true);
        hidden().make_in(folder, |name| options.open(name)).map(Self::Named)
    }
}

fn hidden() -> Builder<'static, 'static> {
    let mut builder = Builder::new();
    builder.prefix(".rolemin-");
    builder
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    /// A file without a name, if it can be given one later, which takes a mounted `/proc`.
    pub(super) fn create(folder: &Path, mode: u32) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(open(folder, flags, Mode::from_raw_mode(mode)).ok()?);
        descriptor(&file).exists().then_some(file)
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(linkat(CWD, descriptor(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn descriptor(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::io::Write;

    use super::*;

    #[test]
    fn a_named_draft_replaces_its_target_or_vanishes() {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("target");
        fs::write(&target, "old").unwrap();
        for (commits, expected) in [(false, "old"), (true, "new")] {
            let mut replacement =
                Replacement { target: &target, draft: Draft::named(folder.path(), OWNER_ONLY).unwrap() };
            replacement.as_file().write_all(b"new").unwrap();
            if commits {
                replacement.commit().unwrap()
            } else {
                drop(replacement)
            }
            assert_eq!(fs::read_to_string(&target).unwrap(), expected);
            assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        }
    }
}
