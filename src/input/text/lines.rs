//! Streams the lines of a text, whatever its encoding and line ends, a block at a time.

use std::io::{self, Read};

use anyhow::{Result, anyhow, ensure};
use encoding_rs::Encoding;
use memchr::{memchr2, memchr2_iter, memrchr2};

use super::decoded::Decoded;
use super::encoding::Decoding;
use crate::input::bytes::Bytes;
use crate::input::limits::{self, MIB};

/// Bytes read at a time. A block stays in the cache, and the first is all that detection sees.
const BLOCK: usize = 256 << 10;

/// The lines of one input.
pub(crate) struct Lines {
    /// What is still unread, until its end has been seen.
    input: Option<Bytes>,
    decoding: Decoding,
    /// The start of a line that the last read left unfinished.
    unfinished: Vec<u8>,
    /// Whole lines, of which those before `at` have been handed out.
    block: String,
    at: usize,
    number: u64,
    legacy_example: Option<String>,
}

impl Lines {
    pub(crate) fn new(text: Decoded) -> Result<Self> {
        let mut lines = Self { input: Some(text.bytes), decoding: text.decoding, ..Self::of("", 0) };
        lines.refill()?;
        Ok(lines)
    }

    /// The lines of a text in memory, which follows `before` other lines.
    pub(crate) fn of(text: &str, before: u64) -> Self {
        let (block, decoding) = (text.to_owned(), Decoding::Open);
        Self {
            input: None,
            decoding,
            unfinished: Vec::new(),
            block,
            at: 0,
            number: before,
            legacy_example: None,
        }
    }

    /// The next lines, as many as are at hand, without consuming them.
    pub(crate) fn ahead(&self) -> &str {
        &self.block[self.at..]
    }

    /// The number of the last line handed out, counted from 1.
    pub(crate) fn number(&self) -> u64 {
        self.number
    }

    /// Whether the input has ended, and did so without a line end.
    pub(crate) fn ended_in_a_line(&self) -> bool {
        self.ahead().is_empty() && !self.block.ends_with(['\n', '\r'])
    }

    pub(crate) fn encoding(&self) -> &'static Encoding {
        self.decoding.encoding()
    }

    /// If the encoding is only a guess at a code page, a word that depends on it.
    pub(crate) fn legacy_example(&self) -> Option<&str> {
        self.legacy_example.as_deref()
    }

    /// The next line, with its number and without its end.
    #[inline]
    pub(crate) fn next(&mut self) -> Result<Option<(u64, &str)>> {
        if self.at == self.block.len() && !self.refill()? {
            return Ok(None);
        }
        let rest = &self.block[self.at..];
        let length = memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
        let (line, end) = rest.split_at(length);
        self.at += length + if end.starts_with("\r\n") { 2 } else { end.len().min(1) };
        self.number += 1;
        // Files that were joined end to end have a byte-order mark wherever one began.
        Ok(Some((self.number, line.trim_start_matches('\u{feff}'))))
    }

    /// Replaces the block with the next one; false at the end of the input.
    fn refill(&mut self) -> Result<bool> {
        let whole = self.read_lines()?;
        if whole == 0 {
            return Ok(false);
        }
        self.block.clear();
        self.at = 0;
        if let Err(fault) = self.decoding.decode(&self.unfinished[..whole], &mut self.block) {
            return Err(anyhow!("line {} {}", self.number_at(fault.offset), fault.complaint));
        }
        self.unfinished.drain(..whole);
        if matches!(self.decoding, Decoding::SeenLegacy) && self.legacy_example.is_none() {
            let mut words = self.block.split(|c: char| c.is_ascii() && !c.is_ascii_alphanumeric());
            self.legacy_example = words.find(|word| !word.is_ascii()).map(str::to_owned);
        }
        Ok(true)
    }

    /// Reads until at least half of `unfinished` is whole lines, and returns their length.
    fn read_lines(&mut self) -> Result<usize> {
        let mut whole = 0;
        while let Some(input) = &mut self.input {
            let from = self.unfinished.len().saturating_sub(1);
            if read_block(input, &mut self.unfinished)? < BLOCK {
                self.input = None;
                // Some Windows tools still end a file with Ctrl-Z.
                self.unfinished.pop_if(|byte| *byte == 0x1a);
                break;
            }
            // The last byte waits for the next read, since it may be half of a CRLF.
            let fresh = &self.unfinished[from..self.unfinished.len() - 1];
            if let Some(end) = memrchr2(b'\n', b'\r', fresh).map(|end| from + end) {
                whole = end + 1 + usize::from(self.unfinished[end..].starts_with(b"\r\n"));
            }
            // A NUL is passed on at once, to be refused as binary data rather than as a long line.
            if memchr::memchr(0, fresh).is_some() {
                break;
            }
            ensure!(
                self.unfinished.len() - whole <= limits::LINE,
                "line {} is longer than the limit of {} MiB; put one assignment or one user on each line",
                self.number_at(whole),
                limits::LINE / MIB
            );
            if whole * 2 >= self.unfinished.len() {
                return Ok(whole);
            }
        }
        Ok(self.unfinished.len())
    }

    /// The number of the line that holds a byte of `unfinished`.
    fn number_at(&self, offset: usize) -> u64 {
        let before = &self.unfinished[..offset];
        let ends = memchr2_iter(b'\n', b'\r', before).filter(|&end| !before[end..].starts_with(b"\r\n"));
        self.number + 1 + ends.count() as u64
    }
}

/// The parts of a text between its line feeds and carriage returns.
pub(crate) fn split_lines(text: &str) -> impl Iterator<Item = &str> {
    let mut start = 0;
    let ends = memchr2_iter(b'\n', b'\r', text.as_bytes()).chain([text.len()]);
    ends.map(move |end| &text[std::mem::replace(&mut start, end + 1)..end])
}

fn read_block(input: &mut Bytes, buffer: &mut Vec<u8>) -> io::Result<usize> {
    buffer.reserve(BLOCK);
    input.take(BLOCK as u64).read_to_end(buffer)
}
