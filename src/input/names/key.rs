//! Names made of several columns, such as `Payroll|write`.
//!
//! The parts are joined by `|`, and a `|` or `\` inside a part gets a `\` before it. So different parts
//! never give the same key, and a key alone is enough to recover them. A name from one column is no key:
//! it stays as written, and must not be split.

const SEPARATOR: char = '|';
const ESCAPE: char = '\\';

/// Overwrites `key` with the key of two or more parts.
pub(crate) fn join<'a>(parts: impl IntoIterator<Item = &'a str>, key: &mut String) {
    key.clear();
    for part in parts {
        let mut from = 0;
        for (at, _) in part.match_indices([SEPARATOR, ESCAPE]) {
            key.push_str(&part[from..at]);
            key.push(ESCAPE);
            from = at;
        }
        key.push_str(&part[from..]);
        key.push(SEPARATOR);
    }
    key.pop();
}

/// Overwrites `name` with the name that some parts give: a single one as it is, and several as a key.
pub(crate) fn compose<'a>(parts: impl Iterator<Item = &'a str> + Clone, name: &mut String) {
    if parts.clone().nth(1).is_some() {
        join(parts, name);
    } else {
        name.clear();
        name.extend(parts);
    }
}

/// The parts that [`join`] made a key from.
pub(crate) fn split(key: &str) -> Vec<String> {
    let (mut parts, mut part) = (Vec::new(), String::new());
    let mut characters = key.chars();
    while let Some(character) = characters.next() {
        match character {
            SEPARATOR => parts.push(std::mem::take(&mut part)),
            ESCAPE => part.push(characters.next().unwrap_or(ESCAPE)),
            _ => part.push(character),
        }
    }
    parts.push(part);
    parts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_key_splits_into_the_parts_that_made_it() {
        let atoms = ["", "a", "|", "\\", "é"];
        let parts: Vec<String> = atoms.iter().flat_map(|a| atoms.map(|b| format!("{a}{b}"))).collect();
        let mut key = String::new();
        for a in &parts {
            for b in &parts {
                for c in &parts {
                    let parts = [a.as_str(), b, c];
                    join(parts, &mut key);
                    assert_eq!(split(&key), parts);
                }
            }
        }
    }
}
