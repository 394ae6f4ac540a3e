//! Turns bytes into text without ever replacing a character.
//!
//! A byte-order mark or `--encoding` settles the encoding. Without either, text is UTF-8 if it is valid as
//! such and Windows-1252 if none of its lines is; a file that has lines of both kinds is refused.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use anyhow::{Result, ensure};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::input::source::{Bytes, Source};

/// Reads the value of `--encoding`.
pub(in crate::input) fn parse_encoding(label: &str) -> Result<&'static Encoding, String> {
    let label = label.to_lowercase().replace('_', "-");
    let label = match label.as_str() {
        "ansi" | "latin-1" => "windows-1252",
        "utf-8-sig" => "utf-8",
        "utf16" | "utf16le" | "utf-16-le" => "utf-16le",
        "utf16be" | "utf-16-be" => "utf-16be",
        "cp932" => "shift_jis",
        other => other,
    };
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        "try utf-8, utf-16, utf-16be, windows-1250 to windows-1258, shift_jis or gbk".to_owned()
    })
}

/// What is known about the encoding of one input.
#[derive(Clone, Copy)]
pub(super) enum Decoding {
    /// The input was in this encoding, and arrives as UTF-8.
    Settled(&'static Encoding),
    /// Only ASCII so far.
    Open,
    /// Some line was UTF-8 beyond ASCII.
    SeenUtf8,
    /// Some line was not UTF-8.
    SeenLegacy,
}

/// A place in a block where the bytes are not text, and the complaint.
pub(super) struct Undecodable {
    pub(super) offset: usize,
    pub(super) complaint: String,
}

impl Decoding {
    /// Settles what the start of the input can settle.
    pub(super) fn start<'a>(
        source: Source<'a>,
        given: Option<&'static Encoding>,
    ) -> Result<(Self, Bytes<'a>)> {
        let Source { head, bytes, .. } = source;
        let utf32 = head.starts_with(b"\xff\xfe\0\0") || head.starts_with(b"\0\0\xfe\xff");
        ensure!(!utf32, "it is encoded as UTF-32; save it as UTF-8");
        let marked = Encoding::for_bom(&head).map(|(encoding, _)| encoding);
        Ok(match marked.or(given).or_else(|| unmarked_utf16(&head)) {
            None => (Self::Open, bytes),
            Some(encoding) if encoding == UTF_8 => (Self::Settled(UTF_8), bytes),
            Some(encoding) => (Self::Settled(encoding), Box::new(Transcoder::new(bytes, encoding))),
        })
    }

    pub(super) fn encoding(self) -> &'static Encoding {
        match self {
            Self::Settled(encoding) => encoding,
            Self::Open | Self::SeenUtf8 => UTF_8,
            Self::SeenLegacy => WINDOWS_1252,
        }
    }

    /// Appends a block of whole lines to `text`.
    pub(super) fn decode(&mut self, block: &[u8], text: &mut String) -> Result<(), Undecodable> {
        if let Some(offset) = binary_at(block) {
            let complaint =
                "holds binary data, not text; the input must be text, gzipped text or .xlsx".into();
            return Err(Undecodable { offset, complaint });
        }
        match (str::from_utf8(block), *self) {
            (Ok(valid), Self::Settled(_) | Self::SeenUtf8) => text.push_str(valid),
            (Ok(valid), _) if valid.is_ascii() => text.push_str(valid),
            (Err(error), Self::Settled(encoding)) => {
                let name = encoding.name();
                let complaint =
                    format!("is not valid {name}: the file is cut short, or needs another --encoding");
                return Err(Undecodable { offset: error.valid_up_to(), complaint });
            }
            _ => {
                let mut offset = 0;
                for line in block.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')) {
                    self.guess(line, text)
                        .map_err(|complaint| Undecodable { offset, complaint: complaint.into() })?;
                    offset += line.len();
                }
            }
        }
        Ok(())
    }

    fn guess(&mut self, line: &[u8], text: &mut String) -> Result<(), &'static str> {
        match (str::from_utf8(line), *self) {
            (Ok(valid), _) if valid.is_ascii() => text.push_str(valid),
            (Ok(valid), Self::Open | Self::SeenUtf8) => {
                *self = Self::SeenUtf8;
                text.push_str(valid);
            }
            (Err(_), Self::Open | Self::SeenLegacy) => {
                if line.iter().any(|byte| matches!(byte, 0x81 | 0x8d | 0x8f | 0x90 | 0x9d)) {
                    return Err(
                        "is neither UTF-8 nor Windows-1252; pass --encoding, or save the file as UTF-8",
                    );
                }
                *self = Self::SeenLegacy;
                text.push_str(&WINDOWS_1252.decode_without_bom_handling(line).0);
            }
            _ => {
                return Err("is in another encoding than the lines before it, or cut short; \
                            save the whole file as UTF-8, or pass --encoding");
            }
        }
        Ok(())
    }
}

/// Where a block stops being text: at a NUL, or at its start if control characters fill a sixteenth of that.
fn binary_at(block: &[u8]) -> Option<usize> {
    let start = &block[..block.len().min(1024)];
    let controls = start.iter().filter(|byte| matches!(byte, 1..=6 | 0x0e..=0x19)).count();
    if controls > 2 && controls * 16 > start.len() { Some(0) } else { memchr::memchr(0, block) }
}

/// UTF-16 of mostly Latin text has a zero in every other byte, and hardly any between.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let zeros = |parity| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    [(UTF_16LE, zeros(1), zeros(0)), (UTF_16BE, zeros(0), zeros(1))]
        .into_iter()
        .find(|&(_, high, low)| high * 4 > head.len() && low * 8 < high)
        .map(|(encoding, ..)| encoding)
}

/// Converts a stream to UTF-8. It ends with a byte that UTF-8 never has where the stream is malformed,
/// so that the fault is found by the reader that knows the line number.
struct Transcoder<'a> {
    input: BufReader<Bytes<'a>>,
    decoder: Option<encoding_rs::Decoder>,
    output: Cursor<Vec<u8>>,
}

impl<'a> Transcoder<'a> {
    fn new(bytes: Bytes<'a>, encoding: &'static Encoding) -> Self {
        let decoder = Some(encoding.new_decoder_without_bom_handling());
        Self { input: BufReader::new(bytes), decoder, output: Cursor::default() }
    }
}

impl Read for Transcoder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let (true, Some(decoder)) = (self.output.fill_buf()?.is_empty(), &mut self.decoder) {
            let input = self.input.fill_buf()?;
            let last = input.is_empty();
            self.output.set_position(0);
            let output = self.output.get_mut();
            output.resize(3 * input.len() + 16, 0);
            let (result, read, written) = decoder.decode_to_utf8_without_replacement(input, output, last);
            output.truncate(written);
            self.input.consume(read);
            let malformed = matches!(result, DecoderResult::Malformed(..));
            output.extend(malformed.then_some(0xff));
            if last || malformed {
                self.decoder = None;
            }
        }
        self.output.read(buffer)
    }
}
