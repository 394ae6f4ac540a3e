//! Text that a search writes as it goes, for a proof that it may or may not finish.

use std::io::{self, Cursor, Read, Seek, Write};
use std::sync::Mutex;

use super::threads::lock;

/// An empty place to write to and read back from, such as a temporary file.
pub trait Spool: Read + Write + Seek + Send {}

impl<T: Read + Write + Seek + Send> Spool for T {}

/// Any thread may add to it. A failure to write is kept until somebody asks for the text.
pub(crate) struct Transcript(Mutex<io::Result<Box<dyn Spool>>>);

impl Transcript {
    pub(crate) fn new(spool: io::Result<Box<dyn Spool>>) -> Self {
        Self(Mutex::new(spool))
    }

    pub(crate) fn in_memory() -> Self {
        Self::new(Ok(Box::new(Cursor::new(Vec::new()))))
    }

    /// Adds texts, with no other thread's between them.
    pub(crate) fn append<'a>(&self, mut texts: impl Iterator<Item = &'a str>) {
        let mut state = lock(&self.0);
        if let Ok(spool) = &mut *state
            && let Err(error) = texts.try_for_each(|text| spool.write_all(text.as_bytes()))
        {
            *state = Err(error);
        }
    }

    pub(crate) fn copy_to(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut state = lock(&self.0);
        let spool = state.as_mut().map_err(|error| io::Error::new(error.kind(), error.to_string()))?;
        spool.rewind()?;
        io::copy(spool, out).map(drop)
    }
}
