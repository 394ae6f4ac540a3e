//! Streams the tokens of any number of JSON documents, such as the lines of JSON Lines, within the limits.

use std::io::Read;

use anyhow::{Result, anyhow, ensure};
use json_event_parser::{JsonEvent, JsonSyntaxError, LowLevelJsonParser};

use crate::input::limits::{self, MIB};
use crate::wording::escaped;

/// Bytes read at a time.
const BLOCK: usize = 256 << 10;
/// What may stand between documents: white space, byte-order marks, and RFC 7464's record separator.
const BETWEEN_DOCUMENTS: &[u8] = b" \t\r\n\xef\xbb\xbf\x1e";

/// A piece of a document. [`Tokens::text`] has the text of a key or a scalar.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Token {
    Object,
    Array,
    /// Of an object or an array.
    End,
    Key,
    /// A string, a number as it is written, `true` or `false`.
    Scalar,
    Null,
}

/// The tokens of one input.
pub(super) struct Tokens<R> {
    input: R,
    is_exhausted: bool,
    /// What has been read, of which the bytes before `at` are parsed.
    buffer: Vec<u8>,
    at: usize,
    parser: LowLevelJsonParser,
    /// How many objects and arrays are open.
    depth: usize,
    line: u64,
    /// The bytes of the line that are parsed.
    column: usize,
    text: String,
}

/// The input ends inside a document.
#[derive(Debug)]
pub(super) struct CutShort {
    line: u64,
}

impl std::fmt::Display for CutShort {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            out,
            "the JSON breaks off in line {}, before all its brackets close; export it again",
            self.line
        )
    }
}

impl<R: Read> Tokens<R> {
    pub(super) fn new(input: R) -> Self {
        let (buffer, parser, text) = (Vec::new(), LowLevelJsonParser::new(), String::new());
        Self { input, is_exhausted: false, buffer, at: 0, parser, depth: 0, line: 1, column: 0, text }
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    /// The line of the latest token.
    pub(super) fn line(&self) -> u64 {
        self.line
    }

    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    /// Moves on to the next document, once the last one has ended; false if there is none.
    pub(super) fn next_document(&mut self) -> Result<bool> {
        loop {
            self.advance(self.buffer[self.at..].iter().take_while(|b| BETWEEN_DOCUMENTS.contains(b)).count());
            match self.buffer.get(self.at) {
                Some(b'{' | b'[') => break,
                Some(_) => return Err(self.malformed("a document must start with { or [")),
                None if self.is_exhausted => return Ok(false),
                None => self.refill()?,
            }
        }
        self.parser = LowLevelJsonParser::new();
        Ok(true)
    }

    /// The next token of the document.
    pub(super) fn next(&mut self) -> Result<Token> {
        let token = loop {
            // The parser is never told of the end: a whole document ends in a bracket, which needs no look ahead.
            let parsed = self.parser.parse_next(&self.buffer[self.at..], false);
            let token = parsed.event.map(|event| event.map(|event| token_of(event, &mut self.text)));
            self.advance(parsed.consumed_bytes);
            match token {
                Some(token) => {
                    break token.map_err(|error: JsonSyntaxError| self.malformed(error.message()))?;
                }
                None if self.is_exhausted => return Err(anyhow!(CutShort { line: self.line })),
                None => self.refill()?,
            }
        };
        match token {
            Token::Object | Token::Array => self.depth += 1,
            Token::End => self.depth -= 1,
            _ => {}
        }
        ensure!(
            self.depth <= limits::JSON_DEPTH,
            "line {} nests deeper than the limit of {} levels; export only the users and their permissions",
            self.line,
            limits::JSON_DEPTH
        );
        Ok(token)
    }

    fn advance(&mut self, length: usize) {
        for &byte in &self.buffer[self.at..self.at + length] {
            (self.line, self.column) =
                if byte == b'\n' { (self.line + 1, 0) } else { (self.line, self.column + 1) };
        }
        self.at += length;
    }

    fn refill(&mut self) -> Result<()> {
        self.buffer.drain(..self.at);
        self.at = 0;
        ensure!(
            self.buffer.len() <= limits::CELL,
            "line {} has a value longer than the limit of {} MiB; leave it out of the export",
            self.line,
            limits::CELL / MIB
        );
        self.is_exhausted = self.input.by_ref().take(BLOCK as u64).read_to_end(&mut self.buffer)? == 0;
        Ok(())
    }

    fn malformed(&self, reason: &str) -> anyhow::Error {
        let cure = if reason.contains("UTF-8") { "pass --encoding" } else { "mend it, or export it again" };
        let (line, byte) = (self.line, self.column.max(1));
        anyhow!("line {line} is not valid JSON near its byte {byte} ({}); {cure}", escaped(reason))
    }
}

/// The token of an event. Its text, if it has any, replaces `text`.
fn token_of(event: JsonEvent<'_>, text: &mut String) -> Token {
    let (token, written) = match &event {
        JsonEvent::StartObject => return Token::Object,
        JsonEvent::StartArray => return Token::Array,
        JsonEvent::EndObject | JsonEvent::EndArray => return Token::End,
        JsonEvent::Null => return Token::Null,
        JsonEvent::ObjectKey(key) => (Token::Key, &**key),
        JsonEvent::String(scalar) | JsonEvent::Number(scalar) => (Token::Scalar, &**scalar),
        JsonEvent::Boolean(truth) => (Token::Scalar, if *truth { "true" } else { "false" }),
    };
    written.clone_into(text);
    token
}
