//! Lists in a cell: `a;b`, `{a,b}` or `['a', 'b']`. A distinguished name is one item, whatever commas and
//! escaped characters it has.

use std::borrow::Cow;

use crate::input::names::trim;

/// How the lists of one column are written.
#[derive(Clone)]
pub(crate) struct ListSyntax {
    separator: String,
    /// Whether brackets around a cell enclose its list. Otherwise they are part of a name.
    pub(crate) is_bracketed: bool,
}

impl ListSyntax {
    /// The syntax of a column that has these cells.
    pub(crate) fn new<'a>(separator: &str, cells: impl Iterator<Item = &'a str>) -> Self {
        let is_list = |inside: &str| inside.contains(separator) || inside.starts_with(QUOTES);
        Self { separator: separator.to_owned(), is_bracketed: cells.filter_map(inside_brackets).any(is_list) }
    }

    /// The non-empty items of a cell.
    pub(crate) fn items<'a>(&'a self, cell: &'a str) -> impl Iterator<Item = Cow<'a, str>> {
        let separator = self.separator.as_str();
        let mut rest = Some(inside_brackets(cell).filter(|_| self.is_bracketed).unwrap_or(cell));
        let items = std::iter::from_fn(move || {
            let text = rest?.trim_start_matches(|c: char| c == ' ' && !separator.starts_with(' '));
            if let Some((item, after)) = quoted_item(text, separator) {
                rest = Some(after);
                return Some(Cow::Owned(item));
            }
            let end = if starts_distinguished_name(text) {
                name_end(text, separator)
            } else {
                text.find(separator)
            };
            rest = end.map(|end| &text[end + separator.len()..]);
            Some(Cow::Borrowed(trim(&text[..end.unwrap_or(text.len())])))
        });
        items.filter(|item| !item.is_empty())
    }
}

const QUOTES: [char; 2] = ['"', '\''];

/// What one pair of brackets around a whole cell holds.
pub(crate) fn inside_brackets(cell: &str) -> Option<&str> {
    [('[', ']'), ('{', '}'), ('(', ')')].into_iter().find_map(|(open, close)| {
        let inside = trim(cell.strip_prefix(open)?.strip_suffix(close)?);
        let closes_early = inside.find(close).is_some_and(|at| !inside[..at].contains(open));
        (!closes_early || inside.starts_with(QUOTES)).then_some(inside)
    })
}

/// The item in quotes that starts a text, and what follows its separator.
fn quoted_item<'a>(text: &'a str, separator: &str) -> Option<(String, &'a str)> {
    let mut characters = text.char_indices().peekable();
    let (_, quote) = characters.next().filter(|(_, first)| QUOTES.contains(first))?;
    let mut item = String::new();
    while let Some((at, character)) = characters.next() {
        let escapes = |next| {
            (character == '\\' && (next == quote || next == '\\')) || (character == quote && next == quote)
        };
        if let Some((_, escaped)) = characters.next_if(|&(_, next)| escapes(next)) {
            item.push(escaped);
        } else if character == quote {
            let (written, after) = text.split_at(at + 1);
            let rest = after.strip_prefix(separator).or_else(|| after.trim_start().strip_prefix(separator));
            let rest = rest.or(after.is_empty().then_some(after))?;
            // JSON has more escapes than these two.
            return Some((
                serde_json::from_str(written).ok().filter(|_| item.contains("\\u")).unwrap_or(item),
                rest,
            ));
        } else {
            item.push(character);
        }
    }
    None
}

/// The attribute with which a part of a distinguished name starts, such as the `OU` of `OU=Groups`.
fn attribute(text: &str) -> Option<&str> {
    const KNOWN: [&str; 8] = ["cn", "ou", "dc", "o", "c", "l", "st", "uid"];
    let text = text.trim_start();
    let name = &text[..text.bytes().take(4).position(|byte| byte == b'=')?];
    KNOWN.into_iter().find(|known| known.eq_ignore_ascii_case(name))
}

/// Whether a text starts as a distinguished name, or any part of one, does.
pub(crate) fn starts_distinguished_name(text: &str) -> bool {
    attribute(text).is_some()
}

/// Where the separator first stands outside the distinguished name that starts the text.
fn name_end(text: &str, separator: &str) -> Option<usize> {
    let is_root = |attribute| matches!(attribute, Some("dc" | "o" | "c"));
    let (mut current, mut escaped) = (attribute(text), false);
    for (at, character) in text.char_indices() {
        if std::mem::take(&mut escaped) {
            continue;
        }
        let next = if character == ',' { attribute(&text[at + 1..]) } else { None };
        // A name runs from its leaf to its root, so a leaf after a root starts the next name.
        if next.is_some() && !(is_root(current) && matches!(next, Some("cn" | "uid" | "ou"))) {
            current = next;
        } else if let Some(rest) = text[at..].strip_prefix(separator) {
            // The parts of a name may have spaces, so a space ends it only before the next name.
            if separator != " "
                || (starts_distinguished_name(rest) && text[..at].ends_with(char::is_alphanumeric))
            {
                return Some(at);
            }
        }
        escaped = character == '\\';
    }
    None
}
