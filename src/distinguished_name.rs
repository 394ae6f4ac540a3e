//! Distinguished names (RFC 4514), compared as a directory compares them.
//!
//! Letter case, Unicode form, spaces around the separators, runs of spaces, the way that a character is escaped
//! and the order within a step of several values make no difference.

use unicode_normalization::UnicodeNormalization;

/// What must be escaped wherever it stands in a value.
const SPECIAL: [char; 8] = ['"', '+', ',', ';', '<', '=', '>', '\\'];
/// Other names of the types that entries are usually named by.
const ALIASES: [(&str, [&str; 2]); 5] = [
    ("cn", ["commonname", "2.5.4.3"]),
    ("o", ["organizationname", "2.5.4.10"]),
    ("ou", ["organizationalunitname", "2.5.4.11"]),
    ("uid", ["userid", "0.9.2342.19200300.100.1.1"]),
    ("dc", ["domaincomponent", "0.9.2342.19200300.100.1.25"]),
];

/// A parsed name: its steps, from the entry up to the root. There is at least one.
pub(crate) struct DistinguishedName<'a> {
    text: &'a str,
    steps: Vec<Step>,
}

/// One relative name, such as `ou=Staff`.
struct Step {
    /// Where it starts in the text.
    start: usize,
    /// The form that all its spellings share.
    key: String,
}

impl<'a> DistinguishedName<'a> {
    /// `None` if the text is no distinguished name.
    pub(crate) fn parse(text: &'a str) -> Option<Self> {
        let (mut steps, mut assertions) = (Vec::new(), Vec::new());
        let (mut start, mut rest) = (0, text);
        loop {
            let (kind, after) = rest.split_once('=')?;
            let (value, after) = take_value(after)?;
            assertions.push(format!("{}={}", type_key(kind)?, escaped(&folded(&value))));
            if !after.starts_with('+') {
                assertions.sort_unstable();
                steps.push(Step { start, key: assertions.join("+") });
                assertions.clear();
                start = text.len() - after.len() + 1;
            }
            if after.is_empty() {
                return Some(Self { text, steps });
            }
            rest = after.strip_prefix(['+', ',', ';'])?;
        }
    }

    /// The form that all spellings of the name share. It is itself a spelling.
    pub(crate) fn key(&self) -> String {
        self.step_keys().collect::<Vec<_>>().join(",")
    }

    /// The same for each step.
    pub(crate) fn step_keys(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator {
        self.steps.iter().map(|step| step.key.as_str())
    }

    /// The last steps as written, or all if there are no more than that.
    pub(crate) fn suffix(&self, steps: usize) -> &'a str {
        let first = self.steps.get(self.steps.len().saturating_sub(steps));
        first.map_or("", |step| self.text[step.start..].trim_start())
    }
}

/// A value as it stands in a distinguished name.
pub(crate) fn escaped(value: &str) -> String {
    let mut text = String::with_capacity(value.len());
    for (at, character) in value.char_indices() {
        let is_padding = character == ' ' && (at == 0 || at + 1 == value.len());
        if character.is_ascii_control() || character == '=' {
            // Not every server takes `\=`.
            text += &format!("\\{:02X}", u32::from(character));
        } else if SPECIAL.contains(&character) || is_padding || (at == 0 && character == '#') {
            text.extend(['\\', character]);
        } else {
            text.push(character);
        }
    }
    text
}

/// What values that a directory takes for equal have in common.
pub(crate) fn folded(value: &str) -> String {
    let lower = if value.is_ascii() {
        value.to_ascii_lowercase()
    } else {
        value.nfkc().flat_map(char::to_lowercase).nfkc().collect()
    };
    lower.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

fn type_key(kind: &str) -> Option<String> {
    let kind = kind.trim_matches(' ').to_ascii_lowercase();
    let is_valid = kind.starts_with(|c: char| c.is_ascii_alphanumeric())
        && kind.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'.'));
    match ALIASES.iter().find(|(_, aliases)| aliases.contains(&kind.as_str())) {
        Some((short, _)) => Some((*short).to_owned()),
        None => is_valid.then_some(kind),
    }
}

/// The value at the start of a text, without its escapes or its quotes (RFC 1779), and the text after it.
fn take_value(text: &str) -> Option<(String, &str)> {
    let text = text.trim_start_matches(' ');
    let is_quoted = text.starts_with('"');
    let (bytes, mut at, mut value) = (text.as_bytes(), usize::from(is_quoted), Vec::new());
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'"' if is_quoted => break,
            b'+' | b',' | b';' if !is_quoted => break,
            b'\\' => {
                let (meant, length) = unescape(&bytes[at + 1..])?;
                value.push(meant);
                at += length;
            }
            _ => value.push(byte),
        }
        at += 1;
    }
    let rest = if is_quoted { text[at..].strip_prefix('"')?.trim_start_matches(' ') } else { &text[at..] };
    Some((String::from_utf8(value).ok()?, rest))
}

/// The byte that the text after a backslash stands for, and how much of the text says so.
fn unescape(after: &[u8]) -> Option<(u8, usize)> {
    let digit = |at: usize| char::from(*after.get(at)?).to_digit(16);
    match (digit(0), digit(1), *after.first()?) {
        (Some(high), Some(low), _) => Some(((high * 16 + low) as u8, 2)),
        (_, _, byte) => (byte == b' ' || byte.is_ascii_punctuation()).then_some((byte, 1)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key(text: &str) -> Option<String> {
        DistinguishedName::parse(text).map(|name| name.key())
    }

    #[test]
    fn all_spellings_of_a_name_have_one_key() {
        for text in [
            r"cn=Ek\, Zoë+uid=z,dc=test",
            r"UID = Z + CN = ek\2c  ZO\C3\8B , DC=Test",
            "commonName=\"Ek, Zoe\u{308}\" +userid=z;0.9.2342.19200300.100.1.25=test",
        ] {
            assert_eq!(key(text).unwrap(), r"cn=ek\, zoë+uid=z,dc=test", "{text}");
        }
    }

    #[test]
    fn an_escaped_separator_separates_nothing() {
        assert_ne!(key(r"cn=a\,ou=b,dc=c"), key("cn=a,ou=b,dc=c"));
        assert_ne!(key(r"cn=a\+sn=b"), key("cn=a+sn=b"));
        assert_eq!(DistinguishedName::parse(r"cn=a\,b, OU=c\\,dc=d").unwrap().suffix(2), r"OU=c\\,dc=d");
    }

    #[test]
    fn other_text_is_no_name() {
        for text in ["", "ann", "=a", "cn=a,", "cn=a,b", r"cn=a\", r"cn=\ff", "cn=\"a", "cn=\"a\"b", "a b=c"]
        {
            assert_eq!(key(text), None, "{text}");
        }
    }

    #[test]
    fn escaping_follows_the_standard() {
        assert_eq!(escaped("# a,b+c\"d\\e<f>;g=\n "), r#"\# a\,b\+c\"d\\e\<f\>\;g\3D\0A\ "#);
    }
}
