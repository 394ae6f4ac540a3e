//! What an export says of a policy's approved changes.
//!
//! No export takes access away: a user may hold a permission in ways that the policy does not show, so no statement
//! could be sure to revoke it. Each therefore lists the revocations as work that is left to do.

use super::folder::{Entry, NOTICE_FILE, NOTICE_OPENING};
use crate::access::ApprovedChanges;
use crate::wording::escaped;

/// What a workbook notes beside each change.
pub(super) const REVOKE_BY_HAND: &str = "Loading the export does NOT revoke this. Remove it yourself.";
pub(super) const GRANT_IS_INCLUDED: &str = "This is new access, which the export gives.";

/// One line without any name, if there are changes.
pub(super) fn headline(changes: &ApprovedChanges) -> Option<String> {
    let mut line = format!("This policy CHANGES ACCESS: it records {} as approved.", changes.in_words());
    if !changes.revoked.is_empty() {
        line += " Loading it removes nothing that exists, so carry out each revocation yourself.";
    }
    (!changes.is_empty()).then_some(line)
}

/// The headline, and a line for each change. No name can break a line.
fn lines(changes: &ApprovedChanges) -> impl Iterator<Item = String> {
    let each = changes.iter().map(|(change, user, permission)| {
        let (user, permission) = (escaped(user), escaped(permission));
        format!("  {} \"{permission}\" {} \"{user}\"", change.word(), change.preposition())
    });
    headline(changes).into_iter().chain(each)
}

/// The notice as comments that start with `mark`, or nothing. It is in ASCII, so no encoding can misread it.
pub(super) fn comment(changes: &ApprovedChanges, mark: &str) -> String {
    let mut text = String::new();
    for character in lines(changes).map(|line| format!("{mark} {line}\n")).collect::<String>().chars() {
        if character.is_ascii() {
            text.push(character);
        } else {
            text.extend(character.escape_unicode());
        }
    }
    text
}

/// A comment for a file in a folder, which points to the notice beside it, or nothing.
pub(super) fn pointer(changes: &ApprovedChanges, mark: &str) -> String {
    headline(changes).map(|line| format!("{mark} {line} See {NOTICE_FILE}.\n")).unwrap_or_default()
}

/// The notice as a file, if there are changes.
pub(super) fn file(changes: &ApprovedChanges) -> Option<Entry> {
    let text = lines(changes).fold(format!("{NOTICE_OPENING}\n"), |text, line| text + &line + "\n");
    (!changes.is_empty()).then(|| Entry { name: NOTICE_FILE.into(), content: text.into_bytes() })
}
