//! Writes the policy file: a role, a direct grant or a weight on each line, so that two policies
//! compare well with `diff`. The bytes depend on the policy alone.

use std::hint::black_box;
use std::io::{self, Write};

use rayon::prelude::*;
use rolemin_solver::Objective;

use super::model::{Certificate, FLAT_VERSION, FORMAT, Fit, Policy, VERSION};
use super::rules::Rules;

const SEPARATOR: &[u8] = b", ";
/// A thread spells out so many lines at a time, and so many of those pages wait to be written.
const LINES_PER_PAGE: usize = 128;
const WAITING_PAGES: usize = 64;

impl Policy<'_> {
    /// Writes the policy as JSON.
    pub(crate) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let version = if self.junior_links() == 0 { FLAT_VERSION } else { VERSION };
        write!(out, "{{\n  \"format\": \"{FORMAT}\",\n  \"version\": {version},\n  \"status\": ")?;
        serde_json::to_writer(&mut *out, &self.status)?;
        write!(out, ",\n  \"lower_bound\": {}", self.lower_bound)?;
        if self.objective == Objective::Size {
            out.write_all(b",\n  \"objective\": \"size\"")?;
        }
        if !self.rules.is_empty() {
            self.rules.write(out)?;
        }
        for (kind, columns) in self.key_columns.by_kind() {
            write!(out, ",\n  \"{kind}_columns\": [")?;
            strings(out, columns.iter().map(String::as_str))?;
            out.write_all(b"]")?;
        }
        if !self.changes.is_empty() {
            let change =
                |out: &mut Vec<u8>, (user, permission): &(String, String)| pair(out, user, permission);
            out.write_all(b",\n  \"approved_changes\": {\"revoked\": ")?;
            lines(out, &self.changes.revoked, change)?;
            out.write_all(b", \"granted\": ")?;
            lines(out, &self.changes.granted, change)?;
            out.write_all(b"}")?;
        }
        let (users, permissions) =
            rayon::join(|| QuotedNames::new(&self.users), || QuotedNames::new(&self.permissions));
        let (users, permissions) = (users?, permissions?);
        out.write_all(b",\n  \"roles\": ")?;
        lines(out, &self.roles, |out, role| {
            out.write_all(b"{\"name\": ")?;
            serde_json::to_writer(&mut *out, &role.name)?;
            out.write_all(b", \"users\": [")?;
            users.write(out, role.users.iter().map(|user| user.index()))?;
            out.write_all(b"], \"permissions\": [")?;
            permissions.write(out, role.permissions.iter().map(|permission| permission.index()))?;
            out.write_all(b"]")?;
            if !role.juniors.is_empty() {
                out.write_all(b", \"juniors\": [")?;
                strings(out, role.juniors.iter().map(|&junior| self.roles[junior].name.as_str()))?;
                out.write_all(b"]")?;
            }
            role.fit.iter().try_for_each(|fit| fit.write(out, role.users.len()))?;
            out.write_all(b"}")
        })?;
        let given: Vec<_> = self.roles.iter().filter(|role| role.is_given).collect();
        if !given.is_empty() {
            out.write_all(b",\n  \"given_roles\": ")?;
            lines(out, &given, |out, role| strings(out, [role.name.as_str()]))?;
        }
        out.write_all(b",\n  \"direct_grants\": ")?;
        lines(out, &self.direct_grants, |out, &(user, permission)| {
            pair(out, self.user(user), self.permission(permission))
        })?;
        self.certificate.iter().try_for_each(|certificate| self.write_certificate(certificate, out))?;
        out.write_all(b"\n}\n")
    }

    /// Writes a further key of the policy.
    fn write_certificate(&self, certificate: &Certificate, out: &mut impl Write) -> io::Result<()> {
        write!(out, ",\n  \"certificate\": {{\"capacity\": {}, \"weights\": ", certificate.capacity)?;
        lines(out, &certificate.weights, |out, &(user, permission, weight)| {
            out.write_all(b"[")?;
            strings(out, [self.user(user), self.permission(permission)])?;
            write!(out, ", {weight}]")
        })?;
        let assignment =
            |out: &mut Vec<u8>, &(user, held): &_| pair(out, self.user(user), self.permission(held));
        if !certificate.counted.is_empty() {
            out.write_all(b", \"counted\": ")?;
            lines(out, &certificate.counted, assignment)?;
        }
        if !certificate.groups.is_empty() {
            out.write_all(b", \"groups\": ")?;
            lines(out, &certificate.groups, |out, group| {
                write!(out, "{{\"weight\": {}, \"assignments\": [", group.weight)?;
                for (position, own) in group.assignments.iter().enumerate() {
                    out.write_all(if position == 0 { b"" } else { SEPARATOR })?;
                    assignment(out, own)?;
                }
                out.write_all(b"]}")
            })?;
        }
        out.write_all(b"}")
    }
}

impl Rules {
    /// Writes a further key of the policy.
    fn write(&self, out: &mut impl Write) -> io::Result<()> {
        out.write_all(b",\n  \"rules\": {")?;
        let caps = [
            ("min_permissions", self.min_permissions),
            ("max_permissions", self.max_permissions),
            ("max_roles_per_user", self.max_roles_per_user),
            ("max_depth", self.max_depth),
        ];
        for (key, cap) in caps {
            cap.iter().try_for_each(|cap| write!(out, "\"{key}\": {cap}, "))?;
        }
        write!(out, "\"lower_bound\": {}", self.lower_bound)?;
        if !self.conflicts.is_empty() {
            out.write_all(b", \"conflicts\": ")?;
            lines(out, &self.conflicts, |out, conflict| {
                out.write_all(b"{\"name\": ")?;
                serde_json::to_writer(&mut *out, &conflict.name)?;
                write!(out, ", \"weight\": {}, \"permissions\": [", conflict.weight)?;
                strings(out, conflict.permissions.iter().map(String::as_str))?;
                out.write_all(b"]}")
            })?;
        }
        out.write_all(b"}")
    }
}

impl Fit {
    /// Writes a further key of a role with so many users of its own.
    fn write(&self, out: &mut impl Write, users: usize) -> io::Result<()> {
        out.write_all(b", \"fit\": {\"values\": {")?;
        for (position, (attribute, values)) in self.values.iter().enumerate() {
            out.write_all(if position == 0 { b"" } else { b", " })?;
            strings(out, [attribute.as_str()])?;
            out.write_all(b": [")?;
            strings(out, values.iter().map(String::as_str))?;
            out.write_all(b"]")?;
        }
        write!(out, "}}, \"members\": {}, \"others\": {}", self.members, self.others)?;
        if self.holders != users {
            write!(out, ", \"holders\": {}", self.holders)?;
        }
        out.write_all(b"}")
    }
}

/// Writes an array with an item on each line. The lines are spelled out on all threads.
fn lines<T: Sync>(
    out: &mut impl Write,
    items: &[T],
    write_item: impl Fn(&mut Vec<u8>, &T) -> io::Result<()> + Sync,
) -> io::Result<()> {
    if items.is_empty() {
        return out.write_all(b"[]");
    }
    let page = |items: &[T]| {
        let mut text = Vec::new();
        for item in items {
            text.extend(b",\n    ");
            write_item(&mut text, item)?;
        }
        Ok(text)
    };
    out.write_all(b"[")?;
    // The first line needs no comma before it.
    let mut skipped = 1;
    for items in items.chunks(WAITING_PAGES * LINES_PER_PAGE) {
        for page in items.par_chunks(LINES_PER_PAGE).map(page).collect::<io::Result<Vec<_>>>()? {
            out.write_all(&page[skipped..])?;
            skipped = 0;
        }
    }
    out.write_all(b"\n  ]")
}

/// Writes an assignment.
fn pair(out: &mut impl Write, user: &str, permission: &str) -> io::Result<()> {
    out.write_all(b"[")?;
    strings(out, [user, permission])?;
    out.write_all(b"]")
}

/// Names as JSON strings, end to end, each after a separator. A policy repeats most names many times.
struct QuotedNames {
    text: Vec<u8>,
    starts: Vec<usize>,
}

impl QuotedNames {
    fn new(names: &[String]) -> io::Result<Self> {
        let (mut text, mut starts) = (Vec::new(), vec![0]);
        for name in names {
            text.extend(SEPARATOR);
            serde_json::to_writer(&mut text, name)?;
            starts.push(text.len());
        }
        Ok(Self { text, starts })
    }

    /// As [`strings`], for the names with these numbers.
    fn write(&self, out: &mut impl Write, numbers: impl Iterator<Item = usize> + Clone) -> io::Result<()> {
        // This asks memory for all side by side. Copying would wait for each in turn.
        black_box(numbers.clone().fold(0, |sum, number| sum ^ self.text[self.starts[number]]));
        let mut skipped = SEPARATOR.len();
        for number in numbers {
            out.write_all(&self.text[self.starts[number] + skipped..self.starts[number + 1]])?;
            skipped = 0;
        }
        Ok(())
    }
}

/// Writes JSON strings with commas between them.
fn strings<'a>(out: &mut impl Write, texts: impl IntoIterator<Item = &'a str>) -> io::Result<()> {
    for (position, text) in texts.into_iter().enumerate() {
        if position > 0 {
            out.write_all(SEPARATOR)?;
        }
        serde_json::to_writer(&mut *out, text)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_array_has_each_item_on_a_line_however_many_pages_it_fills() {
        for count in [0, 1, LINES_PER_PAGE, 2 * WAITING_PAGES * LINES_PER_PAGE + 1] {
            let (items, mut text) = (Vec::from_iter(0..count), Vec::new());
            lines(&mut text, &items, |out, item| write!(out, "{item}")).unwrap();
            assert_eq!(serde_json::from_slice::<Vec<usize>>(&text).unwrap(), items);
            assert_eq!(String::from_utf8(text).unwrap().matches("\n    ").count(), count);
        }
    }
}
