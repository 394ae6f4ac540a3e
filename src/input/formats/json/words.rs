//! What the keys of a path say about its values.

use super::paths::{EACH_KEY, EACH_VALUE};
use crate::input::table::vocabulary::{Meaning, meaning};

/// Words that say only how a thing is named or held, and leave it to the word before them to say what it is.
const NAMES: [&str; 7] = ["name", "names", "display", "email", "mail", "path", "value"];
const IDENTIFIERS: [&str; 6] = ["id", "ids", "uuid", "guid", "arn", "dn"];
const WRAPPERS: [&str; 8] = ["list", "detail", "details", "ref", "definition", "items", "nodes", "data"];
/// Words for permissions that tables seldom have.
const MORE_PERMISSIONS: [&str; 4] = ["policy", "policies", "team", "teams"];

/// What a path's values are: `users.realmRoles` and `items.roleRef.name` are permissions, and `users.type` is
/// nothing that we know.
pub(super) fn subject(path: &str) -> Option<Meaning> {
    for key in path.rsplit('.').filter(|key| ![EACH_KEY, EACH_VALUE].contains(key)) {
        let words = words(key);
        let is_filler =
            |word: &str| NAMES.iter().chain(&IDENTIFIERS).chain(&WRAPPERS).any(|&filler| filler == word);
        let Some(word) = words.iter().rfind(|word| !is_filler(word)) else { continue };
        let is_permission = MORE_PERMISSIONS.contains(&word.as_str());
        return meaning(key).or_else(|| meaning(word)).or(is_permission.then_some(Meaning::Permission));
    }
    None
}

/// Whether a path ends in a word for what only machines read.
pub(super) fn is_identifier(path: &str) -> bool {
    words(path).last().is_some_and(|word| IDENTIFIERS.contains(&word.as_str()))
}

/// Whether a path ends in a word for a name that is its bearer's alone, which a display name is not.
pub(super) fn is_name(path: &str) -> bool {
    let path = path.to_lowercase();
    (path.ends_with("name") && !path.ends_with("displayname")) || path.ends_with("login")
}

/// The words of `camelCase` and `snake_case`, in lower case.
fn words(key: &str) -> Vec<String> {
    let (mut spaced, mut follows_small) = (String::new(), false);
    for character in key.chars() {
        if character.is_uppercase() && follows_small {
            spaced.push(' ');
        }
        spaced.extend(character.to_lowercase());
        follows_small = character.is_lowercase();
    }
    spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}
