//! Finds names that are probably not what was meant: two spellings of one name, and the debris of exports.

use unicode_normalization::UnicodeNormalization;

use super::names::Names;
use super::report::quoted;

/// What a name has in common with its other letter cases and Unicode forms, and with what a word processor
/// makes of it: curly apostrophes and invisible breaks.
pub(super) fn folded(name: &str) -> impl Iterator<Item = char> {
    name.nfkd().flat_map(char::to_lowercase).filter_map(|character| match character {
        'ς' => Some('σ'),
        '‘' | '’' => Some('\''),
        '\u{ad}' | '\u{200b}' | '\u{2060}' | '\u{feff}' => None,
        other => Some(other),
    })
}

/// Whether two texts differ at most by letter case and Unicode form.
#[inline]
pub(super) fn alike(a: &str, b: &str) -> bool {
    if a.is_ascii() && b.is_ascii() { a.eq_ignore_ascii_case(b) } else { folded(a).eq(folded(b)) }
}

/// For each of some distinct names, the position of the first that is [`alike`]. Empty if none can be.
pub(super) fn first_alike(names: &[&str]) -> Vec<usize> {
    if names.iter().all(|name| name.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase())) {
        return Vec::new();
    }
    let (mut classes, mut firsts, mut key) = (Names::default(), Vec::new(), String::new());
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

/// The warning about names that are alike, if any are.
pub(super) fn lookalikes(names: &[&str], first_alike: &[usize], kind: &str) -> Option<String> {
    let mut later = first_alike.iter().enumerate().filter(|&(position, &first)| position != first);
    let (position, &first) = later.next()?;
    Some(format!(
        "the {kind}s {} and {} differ only by letter case or Unicode form{}; \
         they are kept apart unless you pass --ignore-case",
        quoted(names[first]),
        quoted(names[position]),
        and_more(later.count())
    ))
}

/// A sign of damage in a name, and what it means.
type Symptom = (fn(&str) -> bool, &'static str);

const SYMPTOMS: [Symptom; 7] = [
    (
        |name| {
            ["Total", "Grand Total", "Summe", "Gesamt"].iter().any(|total| total.eq_ignore_ascii_case(name))
        },
        "may come from a row of totals; if so, leave that row out with --where",
    ),
    (
        |name| {
            matches!(name, "#N/A" | "#REF!" | "#VALUE!" | "#NAME?" | "#DIV/0!" | "#NULL!" | "#NUM!" | "#NV")
        },
        "is a spreadsheet's error value; repair the formula, or drop the rows with --where",
    ),
    (
        |name| {
            name.starts_with("System.") && name.ends_with(']') || name.ends_with(".ADPropertyValueCollection")
        },
        "is what PowerShell writes in place of a list; export the list with -join ';' and pass --split ';'",
    ),
    (is_rounded_number, "looks like a long number that a spreadsheet has rounded; export the column as text"),
    (
        |name| name.as_bytes().contains(&b'\n'),
        "has a line break; if its cell is a list pass --split '\\n', and otherwise check its quotes",
    ),
    (|name| name == "#" || name.starts_with("# "), "was read as a name; if it starts a comment, remove that"),
    (
        |name| !name.is_ascii() && (name.contains('\u{fffd}') || is_twice_encoded(name)),
        "seems to have been saved in the wrong encoding at some time; check --encoding, or export it again",
    ),
];

/// A warning for each kind of damage among the names.
pub(super) fn suspects(names: &[&str], kind: &str) -> Vec<String> {
    let warning = |(shows, meaning): &Symptom| {
        let mut found = names.iter().filter(|name| shows(name));
        Some(format!("the {kind} {}{} {meaning}", quoted(found.next()?), and_more(found.count())))
    };
    SYMPTOMS.iter().filter_map(warning).collect()
}

/// Whether a name is like `1.23457E+11`.
fn is_rounded_number(name: &str) -> bool {
    matches!(name.as_bytes(), [b'1'..=b'9', b'.' | b',', .., b'E', b'+', b'0'..=b'9', b'0'..=b'9'])
}

/// Whether a name has an accented letter whose UTF-8 was once read as Windows-1252, as in `jÃ¼rgen`.
fn is_twice_encoded(name: &str) -> bool {
    name.split('Ã').skip(1).any(|after| after.starts_with(|c| ('\u{a1}'..='\u{bf}').contains(&c)))
}

fn and_more(count: usize) -> String {
    if count == 0 { String::new() } else { format!(" (and {count} more)") }
}
