//! Finds names that are probably not what was meant: two spellings of one name, and the debris of exports.

use rayon::prelude::*;

use crate::wording::quoted;

/// The warning about names that are alike, if any are.
pub(crate) fn lookalikes(names: &[&str], first_alike: &[usize], kind: &str) -> Option<String> {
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

const SYMPTOMS: [Symptom; 8] = [
    (
        |name| {
            ["Total", "Grand Total", "Summe", "Gesamt"].iter().any(|total| total.eq_ignore_ascii_case(name))
        },
        "may come from a row of totals; if so, leave that row out with --where",
    ),
    (is_error_value, "is a spreadsheet's error value; repair the formula, or drop the rows with --where"),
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
    (
        |name| name.as_bytes().contains(&0x1b),
        "has a terminal's colour codes; export it again without colours",
    ),
    (|name| name == "#" || name.starts_with("# "), "was read as a name; if it starts a comment, remove that"),
    (
        |name| !name.is_ascii() && (name.contains('\u{fffd}') || is_twice_encoded(name)),
        "seems to have been saved in the wrong encoding at some time; check --encoding, or export it again",
    ),
];

/// A warning for each kind of damage among the names.
pub(crate) fn suspects(names: &[&str], kind: &str) -> Vec<String> {
    let warning = |(shows, meaning): &Symptom| {
        let mut found = names.iter().filter(|name| shows(name));
        Some(format!("the {kind} {}{} {meaning}", quoted(found.next()?), and_more(found.count())))
    };
    SYMPTOMS.par_iter().filter_map(warning).collect()
}

/// Whether a name is like `#REF!`, `#SPILL!` or `#¿NOMBRE?`, in any of Excel's languages.
fn is_error_value(name: &str) -> bool {
    const WITHOUT_A_MARK: [&str; 7] = ["N/A", "NV", "N/D", "N/B", "Н/Д", "GETTING_DATA", "SAKNAS"];
    name.strip_prefix('#').is_some_and(|word| {
        let is_shouted = word.contains(char::is_uppercase) && !word.contains(char::is_lowercase);
        (is_shouted && word.ends_with(['!', '?'])) || WITHOUT_A_MARK.contains(&word)
    })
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
