//! Unpacks gzip within the limits, and explains its failures.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use flate2::bufread::GzDecoder;

use crate::input::limits;

/// Packed bytes read at a time.
const BUFFER: usize = 32 << 10;

/// The content of all members of a gzip file. The zeros with which tapes and `tar` pad it are passed over.
pub(super) struct Gunzip<R> {
    /// The current member, until the last has ended.
    member: Option<GzDecoder<BufReader<Counted<R>>>>,
    unpacked: u64,
}

struct Counted<R> {
    bytes: R,
    count: u64,
}

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.bytes.read(buffer).inspect(|&length| self.count += length as u64)
    }
}

impl<R: Read> Gunzip<R> {
    pub(super) fn new(bytes: R) -> Self {
        let packed = BufReader::with_capacity(BUFFER, Counted { bytes, count: 0 });
        Self { member: Some(GzDecoder::new(packed)), unpacked: 0 }
    }

    fn start_next_member(&mut self) -> io::Result<()> {
        let Some(mut packed) = self.member.take().map(GzDecoder::into_inner) else { return Ok(()) };
        while let Some(&next) = packed.fill_buf()?.first() {
            if next != 0 {
                self.member = Some(GzDecoder::new(packed));
                break;
            }
            packed.consume(1);
        }
        Ok(())
    }
}

impl<R: Read> Read for Gunzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let length = member.read(buffer).map_err(explained)?;
            if length > 0 || buffer.is_empty() {
                self.unpacked += length as u64;
                limits::check_unpacked(member.get_ref().get_ref().count, self.unpacked).map_err(|error| {
                    io::Error::other(format!("{error}; if that is right, unpack it first"))
                })?;
                return Ok(length);
            }
            self.start_next_member()?;
        }
        Ok(0)
    }
}

fn explained(error: io::Error) -> io::Error {
    match error.kind() {
        ErrorKind::UnexpectedEof => io::Error::other("the gzip data is truncated; copy the file again"),
        ErrorKind::InvalidInput | ErrorKind::InvalidData => {
            io::Error::other(format!("the gzip data is damaged ({error}); copy the file again"))
        }
        _ => error,
    }
}
