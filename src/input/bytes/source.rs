//! Tells gzip, workbooks and text apart by their first bytes.

use std::io::{Cursor, Read};

use anyhow::{Result, bail};

use super::ahead::ReadAhead;
use super::gzip::Gunzip;

/// A stream of bytes.
pub(crate) type Bytes = Box<dyn Read + Send>;

/// How much of the start is looked at. It is enough to recognise UTF-16 without a byte-order mark.
const HEAD: u64 = 512;

/// Files that are mistaken for input: how each starts, and what to do about it.
const FOREIGN: [(&[u8], &str); 7] = [
    (
        b"\xd0\xcf\x11\xe0",
        "it is an old .xls workbook, or one with a password; save it as .xlsx without a password, or as CSV",
    ),
    (b"\xfd7zXZ\0", "it is compressed with xz; unpack it first (only gzip is read directly)"),
    (b"\x28\xb5\x2f\xfd", "it is compressed with zstd; unpack it first (only gzip is read directly)"),
    (b"BZh91AY", "it is compressed with bzip2; unpack it first (only gzip is read directly)"),
    (b"7z\xbc\xaf", "it is a 7-Zip archive; unpack it first (only gzip is read directly)"),
    (b"%PDF-", "it is a PDF document; export the data as CSV or .xlsx"),
    (b"SQLite format 3\0", "it is an SQLite database; export the table as CSV"),
];

/// An opened input.
pub(crate) struct Source {
    /// The content from its first byte, unpacked.
    pub(crate) bytes: Bytes,
    /// A copy of the first few bytes of the content.
    pub(crate) head: Vec<u8>,
    pub(crate) gzip: bool,
}

impl Source {
    pub(crate) fn new(bytes: Bytes) -> Result<Self> {
        let mut source = Self::peek(bytes, false)?;
        if source.head.starts_with(b"\x1f\x8b") {
            source = Self::peek(Box::new(ReadAhead::new(Gunzip::new(source.bytes))), true)?;
        }
        match FOREIGN.iter().find(|(magic, _)| source.head.starts_with(magic)) {
            Some((_, complaint)) => bail!("{complaint}"),
            None => Ok(source),
        }
    }

    fn peek(mut bytes: Bytes, gzip: bool) -> Result<Self> {
        let mut head = Vec::new();
        bytes.by_ref().take(HEAD).read_to_end(&mut head)?;
        Ok(Self { bytes: Box::new(Cursor::new(head.clone()).chain(bytes)), head, gzip })
    }

    /// Whether the content is a zip archive, as every .xlsx workbook is.
    pub(crate) fn is_zip(&self) -> bool {
        self.head.starts_with(b"PK\x03\x04")
    }
}
