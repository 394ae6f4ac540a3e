//! Says in plain words what was found, and that it is no more than leads.

use super::suggestions::{Suggestion, Suggestions};
use crate::access::Change;
use crate::wording::{count, number, quoted};

/// The suggestions that the summary spells out: a feel for them, against a screenful.
const SHOWN: usize = 5;

impl Suggestions<'_> {
    /// The summary's lines, if need be with the strongest suggestions.
    pub(crate) fn summary(&self, shows_strongest: bool) -> Vec<String> {
        let all = self.access.matrix.assignment_count();
        let mut lines = vec![format!(
            "Roles explain {} of the {}. That takes {}.",
            number(all - self.strays.len()),
            count(all, "assignment"),
            count(self.roles.len(), "role")
        )];
        lines.push(if self.listed.is_empty() {
            "There is nothing to suggest.".into()
        } else {
            let [revocations, grants] = [Change::Revoke, Change::Grant].map(|change| self.count_of(change));
            format!(
                "Suggested: revoke {} that no role explains, and add {} that a role calls for.",
                count(revocations, "grant"),
                count(grants, "grant")
            )
        });
        if self.unlisted > 0 {
            lines.push(format!("Left out {} below --min-confidence.", count(self.unlisted, "weaker lead")));
        }
        if self.toxic > 0 {
            lines.push(format!("Left out {} that would complete a conflict.", count(self.toxic, "grant")));
        }
        if shows_strongest && !self.listed.is_empty() {
            lines.push("The strongest, with their confidence:".into());
            lines.extend(self.listed.iter().take(SHOWN).map(|suggestion| self.spelled_out(suggestion)));
        }
        if !self.listed.is_empty() {
            lines.push(
                "These are leads, not findings: rare access can be legitimate. Nothing was changed.".into(),
            );
        }
        lines.extend(self.caveat().map(String::from));
        lines
    }

    fn spelled_out(&self, suggestion: &Suggestion) -> String {
        let [action, user, permission] = self.cells(suggestion);
        let Suggestion { change, confidence, reason, .. } = suggestion;
        let (user, permission, preposition) = (quoted(user), quoted(permission), change.preposition());
        format!("  {confidence:.3}  {action} {permission} {preposition} {user}\n         {reason}")
    }
}
