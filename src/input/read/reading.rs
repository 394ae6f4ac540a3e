//! The result of reading, and how it is told.

use crate::access::Access;
use crate::input::assignments::Attribute;
use crate::input::report::Report;
use crate::wording::count;

/// The access that the inputs hold, and how they were read.
pub(crate) struct Reading {
    pub(crate) access: Access,
    /// The columns that were asked for to describe the users.
    pub(crate) attributes: Vec<Attribute>,
    /// One for each file or sheet, and at least one.
    pub(crate) reports: Vec<Report>,
    /// How many times an assignment came again.
    pub(crate) repeats: usize,
    pub(super) warnings: Vec<String>,
}

impl Reading {
    /// The columns that gave the users' names, if any did. Two or more mean that each name is a key.
    pub(crate) fn user_columns(&self) -> &[String] {
        &self.reports[0].user_columns
    }

    /// The columns that gave the permissions' names, if any did. Two or more mean that each name is a key.
    pub(crate) fn permission_columns(&self) -> &[String] {
        &self.reports[0].permission_columns
    }

    /// The numbers of users, permissions and assignments, in words.
    pub(crate) fn size(&self) -> String {
        let Access { users, permissions, matrix, .. } = &self.access;
        let (users, permissions) = (count(users.len(), "user"), count(permissions.len(), "permission"));
        format!("{users}, {permissions} and {}", count(matrix.assignment_count(), "assignment"))
    }

    /// One line on what was read, and how.
    pub(crate) fn summary(&self) -> String {
        let mut how: Vec<_> = self.reports.iter().map(Report::layout).collect();
        how.sort();
        how.dedup();
        for (kind, columns) in [("users", self.user_columns()), ("permissions", self.permission_columns())] {
            if !columns.is_empty() {
                how.push(format!("{kind} from {}", self.reports[0].columns(columns)));
            }
        }
        let skipped: usize =
            self.reports.iter().flat_map(|report| report.skipped.values()).map(|skipped| skipped.rows).sum();
        if skipped > 0 {
            how.push(format!("{} skipped", count(skipped, "row")));
        }
        let from = match &self.reports[..] {
            [report] => report.place(),
            reports => count(reports.len(), "input"),
        };
        let changes = &self.access.changes;
        let after =
            if changes.is_empty() { String::new() } else { format!(", after {}", changes.in_words()) };
        format!("Read {} from {from} ({}){after}", self.size(), how.join("; "))
    }

    /// Adds to the warnings.
    pub(crate) fn warn(&mut self, warning: String) {
        self.warnings.push(warning);
    }

    /// What the user should know about the input, a sentence each.
    pub(crate) fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
