//! Numbers and names as they stand in a sentence.

/// The most characters of a name, and the most names of a list, that a message shows.
const SHOWN_CHARACTERS: usize = 100;
const SHOWN_NAMES: usize = 40;

/// A number with commas between its thousands.
pub(crate) fn number(value: usize) -> String {
    indicatif::HumanCount(value as u64).to_string()
}

/// A number with its noun, which takes an `s` for the plural: "1 role", "1,024 roles".
pub(crate) fn count(value: usize, noun: &str) -> String {
    format!("{} {noun}{}", number(value), if value == 1 { "" } else { "s" })
}

/// A name from a user's file: in quotes, cut short if it is long, and on one line whatever it holds.
pub(crate) fn quoted(name: &str) -> String {
    match name.char_indices().nth(SHOWN_CHARACTERS) {
        Some((end, _)) => format!("\"{}…\"", escaped(&name[..end])),
        None => format!("\"{}\"", escaped(name)),
    }
}

/// A list for a message, cut short if it is long.
pub(crate) fn listed(items: impl IntoIterator<Item = String>) -> String {
    let mut items = items.into_iter();
    let shown = items.by_ref().take(SHOWN_NAMES).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// A list of names for a message.
pub(crate) fn quoted_list(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    listed(names.into_iter().map(|name| quoted(name.as_ref())))
}

/// Whether the character could move the cursor or reorder a line.
pub(crate) fn is_dangerous(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text with an escape in place of each dangerous character.
pub(crate) fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if is_dangerous(character) {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe
}

/// Like [`escaped`], but line breaks stay.
pub(crate) fn escaped_lines(text: &str) -> String {
    text.split('\n').map(escaped).collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_have_commas_and_plurals() {
        assert_eq!([0, 1, 1_234_567].map(|n| count(n, "role")), ["0 roles", "1 role", "1,234,567 roles"]);
    }

    #[test]
    fn only_dangerous_characters_are_escaped() {
        assert_eq!(quoted("CORP\\zoë\n\x1b[2J\u{202e}"), r#""CORP\zoë\n\u{1b}[2J\u{202e}""#);
    }
}
