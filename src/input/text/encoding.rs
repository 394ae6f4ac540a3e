//! Turns bytes into text without ever replacing a character.
//!
//! A byte-order mark or `--encoding` settles the encoding. Without either, text is UTF-8 if it is valid as
//! such and Windows-1252 if none of its lines is; a file that has lines of both kinds is refused.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

/// What is known about the encoding of one input.
#[derive(Clone, Copy)]
pub(crate) enum Decoding {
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
pub(crate) struct Undecodable {
    pub(crate) offset: usize,
    pub(crate) complaint: String,
}

impl Decoding {
    pub(crate) fn encoding(self) -> &'static Encoding {
        match self {
            Self::Settled(encoding) => encoding,
            Self::Open | Self::SeenUtf8 => UTF_8,
            Self::SeenLegacy => WINDOWS_1252,
        }
    }

    /// Appends a block of whole lines to `text`.
    pub(crate) fn decode(&mut self, block: &[u8], text: &mut String) -> Result<(), Undecodable> {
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
