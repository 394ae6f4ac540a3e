//! When two spellings are one name, and what is no part of a name.

use unicode_normalization::UnicodeNormalization;

use super::interner::Interner;

/// What a name has in common with its other letter cases and Unicode forms, and with what a word processor
/// makes of it: curly apostrophes and invisible breaks.
pub(crate) fn folded(name: &str) -> impl Iterator<Item = char> {
    name.nfkd().flat_map(char::to_lowercase).filter_map(|character| match character {
        'ς' => Some('σ'),
        '‘' | '’' => Some('\''),
        '\u{ad}' | '\u{200b}' | '\u{2060}' | '\u{feff}' => None,
        other => Some(other),
    })
}

/// Whether two texts differ at most by letter case and Unicode form.
#[inline]
pub(crate) fn alike(a: &str, b: &str) -> bool {
    if a.is_ascii() && b.is_ascii() { a.eq_ignore_ascii_case(b) } else { folded(a).eq(folded(b)) }
}

/// For each of some distinct names, the position of the first that is [`alike`]. Empty if none can be.
pub(crate) fn first_alike(names: &[&str]) -> Vec<usize> {
    if names.iter().all(|name| name.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase())) {
        return Vec::new();
    }
    let (mut classes, mut firsts, mut key) = (Interner::default(), Vec::new(), String::new());
    let first = |(position, name): (usize, &&str)| {
        key.clear();
        if name.is_ascii() {
            key.push_str(name);
            key.make_ascii_lowercase();
        } else {
            key.extend(folded(name));
        }
        let class = classes.number(&key) as usize;
        if class == firsts.len() {
            firsts.push(position);
        }
        firsts[class]
    };
    names.iter().enumerate().map(first).collect()
}

/// Removes padding, visible or not, from both ends.
#[inline]
pub(crate) fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [first, .., last] if first.is_ascii_graphic() && last.is_ascii_graphic() => text,
        _ => text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')),
    }
}
