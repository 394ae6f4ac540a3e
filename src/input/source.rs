//! Opens an input, unpacks gzip, and tells workbooks from text by their first bytes.

use std::fs::File;
use std::io::{self, Cursor, ErrorKind, Read};
use std::path::Path;

use anyhow::{Result, bail};
use flate2::read::MultiGzDecoder;

use super::limits;

/// A stream of bytes.
pub(super) type Bytes<'a> = Box<dyn Read + 'a>;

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
pub(super) struct Source<'a> {
    /// The content from its first byte, unpacked.
    pub(super) bytes: Bytes<'a>,
    /// A copy of the first few bytes of the content.
    pub(super) head: Vec<u8>,
    pub(super) gzip: bool,
}

/// Whether a path stands for standard input.
pub(super) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

impl<'a> Source<'a> {
    pub(super) fn open(path: &Path) -> Result<Self> {
        if is_standard_input(path) {
            return Self::new(Box::new(io::stdin().lock()));
        }
        if path.is_dir() {
            bail!("it is a folder; name the files in it");
        }
        match File::open(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => bail!("there is no such file"),
            file => Self::new(Box::new(file?)),
        }
    }

    pub(super) fn new(bytes: Bytes<'a>) -> Result<Self> {
        let mut source = Self::peek(bytes, false)?;
        if source.head.starts_with(b"\x1f\x8b") {
            let packed = Counted { bytes: source.bytes, count: 0 };
            source =
                Self::peek(Box::new(Gunzip { decoder: MultiGzDecoder::new(packed), unpacked: 0 }), true)?;
        }
        match FOREIGN.iter().find(|(magic, _)| source.head.starts_with(magic)) {
            Some((_, complaint)) => bail!("{complaint}"),
            None => Ok(source),
        }
    }

    fn peek(mut bytes: Bytes<'a>, gzip: bool) -> Result<Self> {
        let mut head = Vec::new();
        bytes.by_ref().take(HEAD).read_to_end(&mut head)?;
        Ok(Self { bytes: Box::new(Cursor::new(head.clone()).chain(bytes)), head, gzip })
    }

    /// Whether the content is a zip archive, as every .xlsx workbook is.
    pub(super) fn is_zip(&self) -> bool {
        self.head.starts_with(b"PK\x03\x04")
    }
}

struct Counted<'a> {
    bytes: Bytes<'a>,
    count: u64,
}

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.bytes.read(buffer).inspect(|&length| self.count += length as u64)
    }
}

/// Unpacks gzip within the limits, and explains its failures.
struct Gunzip<'a> {
    decoder: MultiGzDecoder<Counted<'a>>,
    unpacked: u64,
}

impl Read for Gunzip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.decoder.read(buffer).map_err(|error| match error.kind() {
            ErrorKind::UnexpectedEof => io::Error::other("the gzip data is truncated; copy the file again"),
            ErrorKind::InvalidInput | ErrorKind::InvalidData => {
                io::Error::other(format!("the gzip data is damaged ({error}); copy the file again"))
            }
            _ => error,
        })?;
        self.unpacked += length as u64;
        limits::check_unpacked(self.decoder.get_ref().count, self.unpacked)
            .map_err(|error| io::Error::other(format!("{error}; if that is right, unpack it first")))?;
        Ok(length)
    }
}
