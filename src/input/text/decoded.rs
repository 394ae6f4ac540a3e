//! Settles what the start of a text says of its encoding, and converts the rest to UTF-8 as it streams.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use anyhow::{Result, ensure};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::encoding::Decoding;
use crate::input::bytes::{Bytes, Source};

/// A text whose bytes are UTF-8 if its encoding is settled, and otherwise as they were written.
pub(crate) struct Decoded {
    pub(crate) bytes: Bytes,
    /// A rough copy of the start, without a byte-order mark: enough to recognise a format by.
    pub(crate) head: String,
    pub(super) decoding: Decoding,
}

impl Decoded {
    pub(crate) fn new(source: Source, given: Option<&'static Encoding>) -> Result<Self> {
        let Source { head, bytes, .. } = source;
        let utf32 = head.starts_with(b"\xff\xfe\0\0") || head.starts_with(b"\0\0\xfe\xff");
        ensure!(!utf32, "it is encoded as UTF-32; save it as UTF-8");
        let marked = Encoding::for_bom(&head).map(|(encoding, _)| encoding);
        let settled = marked.or(given).or_else(|| unmarked_utf16(&head));
        let encoding = settled.unwrap_or(UTF_8);
        Ok(Self {
            bytes: if encoding == UTF_8 { bytes } else { Box::new(Transcoder::new(bytes, encoding)) },
            head: encoding.decode_with_bom_removal(&head).0.into_owned(),
            decoding: settled.map_or(Decoding::Open, Decoding::Settled),
        })
    }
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
struct Transcoder {
    input: BufReader<Bytes>,
    decoder: Option<encoding_rs::Decoder>,
    output: Cursor<Vec<u8>>,
}

impl Transcoder {
    fn new(bytes: Bytes, encoding: &'static Encoding) -> Self {
        let decoder = Some(encoding.new_decoder_without_bom_handling());
        Self { input: BufReader::new(bytes), decoder, output: Cursor::default() }
    }
}

impl Read for Transcoder {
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
