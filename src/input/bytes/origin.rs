//! Where an input's bytes come from. It can be opened again, so that other readings can be tried in full.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, Cursor, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};

use super::source::{Bytes, Source};
use crate::input::limits::{self, MIB};

/// An input that has not been opened yet.
pub(crate) enum Origin {
    File(PathBuf),
    /// All that came through a pipe.
    Held(Arc<[u8]>),
    /// A pipe that is too long to hold, until it is opened.
    Stream(Cell<Option<Bytes>>),
}

/// Whether a path stands for standard input.
pub(crate) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

impl Origin {
    pub(crate) fn new(path: &Path) -> Result<Self> {
        if is_standard_input(path) {
            return Self::of_pipe(Box::new(io::stdin()));
        }
        ensure!(!path.is_dir(), "it is a folder; name the files in it");
        if path.is_file() {
            return Ok(Self::File(path.to_owned()));
        }
        match File::open(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => bail!("there is no such file"),
            pipe => Self::of_pipe(Box::new(pipe?)),
        }
    }

    fn of_pipe(mut pipe: Bytes) -> Result<Self> {
        let mut start = Vec::new();
        if pipe.by_ref().take(limits::HELD_PIPE as u64).read_to_end(&mut start)? < limits::HELD_PIPE {
            return Ok(Self::Held(start.into()));
        }
        Ok(Self::Stream(Cell::new(Some(Box::new(Cursor::new(start).chain(pipe))))))
    }

    pub(crate) fn can_reopen(&self) -> bool {
        !matches!(self, Self::Stream(_))
    }

    /// The content, from its first byte.
    pub(crate) fn open(&self) -> Result<Source> {
        Source::new(match self {
            Self::File(path) => Box::new(File::open(path)?),
            Self::Held(bytes) => Box::new(Cursor::new(bytes.clone())),
            Self::Stream(pipe) => pipe.take().with_context(|| {
                let limit = limits::HELD_PIPE / MIB;
                format!("a pipe of more than {limit} MiB can be read only once; save it as a file")
            })?,
        })
    }
}
