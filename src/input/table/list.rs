//! Lists in a cell. A distinguished name is one item, whatever commas and escaped characters it has.

use std::collections::{HashMap, HashSet};

use crate::input::record::trim;

/// The non-empty items of a list.
pub(super) fn items<'a>(cell: &'a str, separator: &'a str) -> impl Iterator<Item = &'a str> {
    let mut rest = Some(cell);
    let items = std::iter::from_fn(move || {
        let text = rest?;
        let end =
            if starts_distinguished_name(text) { name_end(text, separator) } else { text.find(separator) };
        rest = end.map(|end| &text[end + separator.len()..]);
        Some(trim(&text[..end.unwrap_or(text.len())]))
    });
    items.filter(|item| !item.is_empty())
}

/// The attribute with which a part of a distinguished name starts, such as the `OU` of `OU=Groups`.
fn attribute(text: &str) -> Option<&str> {
    const KNOWN: [&str; 8] = ["cn", "ou", "dc", "o", "c", "l", "st", "uid"];
    let text = text.trim_start();
    let name = &text[..text.bytes().take(4).position(|byte| byte == b'=')?];
    KNOWN.into_iter().find(|known| known.eq_ignore_ascii_case(name))
}

/// Whether a text starts as a distinguished name, or any part of one, does.
pub(in crate::input) fn starts_distinguished_name(text: &str) -> bool {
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
        } else if text[at..].starts_with(separator) {
            return Some(at);
        }
        escaped = character == '\\';
    }
    None
}

/// The separator, if the cells of some users and permissions look like lists: each user has one cell,
/// and either a `plural` header says so, or the cells differ in their number of items and items recur.
pub(super) fn likely_separator(rows: &[(String, &str)], plural: bool) -> Option<&'static str> {
    let mut cell_of = HashMap::new();
    if rows.iter().any(|(user, cell)| cell_of.insert(user, *cell).is_some_and(|earlier| earlier != *cell)) {
        return None;
    }
    let cells: HashSet<&str> = cell_of.into_values().collect();
    [";", ",", "|", "\n"].into_iter().find(|separator| {
        let sizes: HashSet<usize> = cells.iter().map(|cell| items(cell, separator).count()).collect();
        let all = || cells.iter().flat_map(|cell| items(cell, separator));
        let recur = all().collect::<HashSet<_>>().len() < all().count();
        sizes.iter().any(|&size| size > 1) && (plural || (sizes.len() > 1 && recur))
    })
}
