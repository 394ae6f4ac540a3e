//! Where results go. A file is replaced whole or not at all, and a closed pipe is no error.

mod access_rights;
mod replacement;

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{self, Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use crate::wording::escaped_lines;
#[cfg(unix)]
pub(crate) use access_rights::inherit;
use replacement::{Replacement, folder_of};

/// The bytes gathered for one system call.
const BUFFER: usize = 1 << 16;
/// The longest chain of symbolic links that is followed, as in Linux.
const MOST_LINKS: usize = 40;

/// A buffered writer to an [`Output`].
pub(crate) type Writer<'a> = BufWriter<&'a mut dyn Write>;

/// A destination that has been checked, and not yet touched.
pub(crate) enum Output {
    /// Standard output.
    Standard,
    /// A device, a pipe or an open descriptor, which cannot be replaced.
    Stream(PathBuf),
    /// A regular file as the user named it, and where it is once links are followed.
    File { name: PathBuf, target: PathBuf },
}

impl Output {
    /// Checks that `path` can be written and is none of the `inputs`. `-` is standard output.
    ///
    /// Call it before the work starts, so that a slip of the keyboard costs no time.
    pub(crate) fn check(path: &Path, inputs: &[impl AsRef<Path>]) -> Result<Self> {
        Self::classify(path, inputs).with_context(|| format!("cannot write {}", path.display()))
    }

    fn classify(path: &Path, inputs: &[impl AsRef<Path>]) -> Result<Self> {
        if path == Path::new("-") {
            return Ok(Self::Standard);
        }
        let existing = match fs::metadata(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            found => Some(found?.file_type()),
        };
        let names_folder = path.to_string_lossy().ends_with(path::is_separator);
        ensure!(
            !names_folder && !existing.is_some_and(|kind| kind.is_dir()),
            "it is a folder; add a file name"
        );
        if existing.is_some_and(|kind| kind.is_file()) {
            let is_output = |input: &Path| {
                is_same_file(path, if input == Path::new("-") { Path::new("/dev/stdin") } else { input })
            };
            ensure!(
                !inputs.iter().map(AsRef::as_ref).any(is_output),
                "it is also an input, which would be lost; choose another name"
            );
        }
        if path != Path::new("/dev/null") && is_same_file(path, Path::new("/dev/stdout")) {
            return Ok(Self::Standard);
        }
        let target = follow_links(path)?;
        if is_descriptor(&target) || existing.is_some_and(|kind| !kind.is_file()) {
            return Ok(Self::Stream(path.to_owned()));
        }
        if existing.is_some() {
            // Renaming would get round a file's write protection.
            File::options().append(true).open(&target)?;
        }
        let folder = folder_of(&target);
        ensure!(folder.exists(), "the folder {} does not exist; create it first", folder.display());
        Replacement::begin(&target)
            .with_context(|| format!("no file can be created in the folder {}", folder.display()))?;
        Ok(Self::File { name: path.to_owned(), target })
    }

    /// Whether writing both would mix them, or leave only one.
    pub(crate) fn collides_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Standard, Self::Standard) => true,
            (Self::File { target: a, .. }, Self::File { target: b, .. }) => {
                is_same_file(a, b)
                    || (a.file_name() == b.file_name() && is_same_file(folder_of(a), folder_of(b)))
            }
            _ => false,
        }
    }

    /// The folder of a regular file.
    pub(crate) fn folder(&self) -> Option<&Path> {
        if let Self::File { target, .. } = self { Some(folder_of(target)) } else { None }
    }

    /// Whether writing would replace this file.
    pub(crate) fn replaces(&self, path: &Path) -> bool {
        matches!(self, Self::File { target, .. } if is_same_file(target, path))
    }

    /// Writes what `fill` produces. If that fails, a regular file stays as it was.
    pub(crate) fn write(&self, fill: impl FnOnce(&mut Writer<'_>) -> io::Result<()>) -> Result<()> {
        survive_file_size_limit()?;
        match self {
            Self::Standard => {
                stream(&mut io::stdout().lock(), fill).context("cannot write to standard output")
            }
            Self::Stream(path) => (File::options().append(true).open(path))
                .and_then(|mut file| stream(&mut file, fill))
                .with_context(|| format!("cannot write {}", path.display())),
            Self::File { name, target } => Replacement::begin(target)
                .and_then(|mut file| buffered(file.as_file(), fill).and_then(|()| file.commit()))
                .with_context(|| format!("cannot write {}, which is left as it was", name.display())),
        }
    }
}

/// Prints text and a line break on standard output, with control characters escaped.
pub(crate) fn print(text: impl Display) -> Result<()> {
    Output::Standard.write(|out| writeln!(out, "{}", escaped_lines(&text.to_string())))
}

fn buffered(sink: &mut dyn Write, fill: impl FnOnce(&mut Writer<'_>) -> io::Result<()>) -> io::Result<()> {
    let mut writer = BufWriter::with_capacity(BUFFER, sink);
    fill(&mut writer)?;
    writer.flush()
}

fn stream(sink: &mut dyn Write, fill: impl FnOnce(&mut Writer<'_>) -> io::Result<()>) -> io::Result<()> {
    match buffered(sink, fill) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

/// Where a chain of symbolic links ends, whether or not a file is there.
fn follow_links(path: &Path) -> Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(next) if !is_descriptor(&path) => path = folder_of(&path).join(next),
            _ => return Ok(path),
        }
    }
    bail!("it leads through too many symbolic links")
}

/// Whether the path stands for a file that is already open, as `/dev/fd/3` does.
fn is_descriptor(path: &Path) -> bool {
    (path.starts_with("/dev/fd") || path.starts_with("/proc")) && path.exists()
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path| {
        use std::os::unix::fs::MetadataExt;
        fs::metadata(path).map(|file| (file.dev(), file.ino()))
    };
    #[cfg(not(unix))]
    let identity = fs::canonicalize;
    matches!((identity(a), identity(b)), (Ok(a), Ok(b)) if a == b)
}

/// Makes a write past `ulimit -f` fail like one to a full disk, instead of killing the process.
fn survive_file_size_limit() -> io::Result<()> {
    #[cfg(unix)]
    signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default())?;
    Ok(())
}
