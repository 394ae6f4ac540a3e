//! The value of `--delimiter`.

use std::fmt;
use std::str::FromStr;

/// What separates cells: an ASCII character. A space stands for any run of spaces and tabs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Delimiter(u8);

impl Delimiter {
    pub(crate) const TAB: Self = Self(b'\t');
    pub(crate) const COMMA: Self = Self(b',');
    pub(crate) const SEMICOLON: Self = Self(b';');
    pub(crate) const PIPE: Self = Self(b'|');
    pub(crate) const COLON: Self = Self(b':');
    pub(crate) const BLANKS: Self = Self(b' ');

    const NAMED: [(&str, Self); 6] = [
        ("tab", Self::TAB),
        ("comma", Self::COMMA),
        ("semicolon", Self::SEMICOLON),
        ("pipe", Self::PIPE),
        ("colon", Self::COLON),
        ("space", Self::BLANKS),
    ];

    pub(crate) fn as_byte(self) -> u8 {
        self.0
    }

    pub(crate) fn as_char(self) -> char {
        char::from(self.0)
    }

    #[inline]
    pub(crate) fn matches(self, byte: u8) -> bool {
        byte == self.0 || (byte == b'\t' && self == Self::BLANKS)
    }
}

impl FromStr for Delimiter {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match (Self::NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)), text.as_bytes()) {
            (Some(&(_, delimiter)), _) => Ok(delimiter),
            (_, br"\t") => Ok(Self::TAB),
            (_, &[byte]) if !matches!(byte, b'"' | b'\n' | b'\r') => Ok(Self(byte)),
            _ => Err(
                "give one ASCII character other than a quote, or tab, space, comma, semicolon, colon or pipe",
            ),
        }
    }
}

impl fmt::Display for Delimiter {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match Self::NAMED.iter().find(|(_, delimiter)| delimiter == self) {
            Some((name, _)) => formatter.write_str(name),
            None => write!(formatter, "{}", self.as_char()),
        }
    }
}
