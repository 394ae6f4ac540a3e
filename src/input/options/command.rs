//! Writes options back as a command that can be pasted into a shell.

use std::fmt::Display;
use std::path::Path;

use super::arguments::Options;
use super::format::Format;

impl Options {
    /// The `rolemin inspect` command that reads as these options do.
    pub(crate) fn command(&self) -> String {
        format!("rolemin inspect {}", self.arguments(&[], None))
    }

    /// These options as a command's arguments, with the columns of `--attribute` and the file of `--keep`.
    pub(crate) fn arguments(&self, attributes: &[String], keep: Option<&Path>) -> String {
        let mut words: Vec<_> = self.paths.iter().map(|path| path_word(path)).collect();
        words.extend(given("--format", (self.format != Format::Auto).then(|| self.format.name())));
        words.extend(given("--sheet", &self.sheet));
        words.extend(given("--encoding", self.encoding.map(|encoding| encoding.name())));
        words.extend(given("--delimiter", self.delimiter));
        words.extend(given("--user", &self.user));
        words.extend(given("--user-columns", self.user_columns));
        words.extend(given("--permission", &self.permission));
        words.extend(given("--permission-columns", self.permission_columns));
        words.extend(given("--split", &self.split));
        words.extend(given("--split-users", &self.split_users));
        words.extend(given("--fill-down", &self.fill_down));
        words.extend(given("--mark", &self.marks));
        words.extend(given("--where", &self.values));
        words.extend(given("--match", &self.patterns));
        let needs_people = self.conditions().next().is_some() || !attributes.is_empty();
        let people = self.attributes_from.iter().filter(|_| needs_people);
        words.extend(given("--attributes-from", people.map(|path| path.display())));
        words.extend(given("--changes", self.changes.as_deref().map(Path::display)));
        let flags = [
            ("--header", self.header),
            ("--no-header", self.no_header),
            ("--two-headers", self.two_headers),
            ("--levels", self.levels),
            ("--no-split", self.no_split),
            ("--no-split-users", self.no_split_users),
            ("--transpose", self.transpose),
            ("--expand-groups", self.expand_groups),
            ("--ignore-case", self.ignore_case),
        ];
        words.extend(flags.iter().filter(|(_, is_set)| *is_set).map(|(flag, _)| flag.to_string()));
        words.extend(given("--attribute", attributes));
        words.extend(given("--keep", keep.map(Path::display)));
        words.join(" ")
    }
}

/// An option with each of its values. One that starts with a hyphen must not pass for another option.
fn given(option: &str, values: impl IntoIterator<Item = impl Display>) -> impl Iterator<Item = String> {
    values.into_iter().map(move |value| {
        let value = value.to_string();
        format!("{option}{}{}", if value.starts_with('-') { '=' } else { ' ' }, shell_word(&value))
    })
}

fn path_word(path: &Path) -> String {
    let path = path.display().to_string();
    shell_word(&if path.starts_with('-') && path != "-" { format!("./{path}") } else { path })
}

/// A text as one word of a shell's command.
pub(crate) fn shell_word(text: &str) -> String {
    let is_plain = |character: char| character.is_alphanumeric() || "-_./:@+=".contains(character);
    if !text.is_empty() && !text.starts_with('=') && text.chars().all(is_plain) {
        return text.to_owned();
    }
    format!("'{}'", text.replace('\'', r"'\''"))
}

#[cfg(test)]
mod tests {
    use clap::{Args, FromArgMatches};

    use super::*;

    #[test]
    fn every_option_is_written_back() {
        let definition = Options::augment_args(clap::Command::new("inspect"));
        for argument in definition.get_arguments().filter(|argument| !argument.is_positional()) {
            let option = format!("--{}", argument.get_long().unwrap());
            let values = ["a=b", "2-3", "rmp", "tab", "UTF-8"].map(|value| format!("{option} {value}"));
            let parsed = values.into_iter().chain([option.clone()]).rev().find_map(|typed| {
                let line = format!("inspect in --where c=d {typed}");
                Some((definition.clone().try_get_matches_from(line.split(' ')).ok()?, typed))
            });
            let (matches, typed) = parsed.unwrap();
            assert!(Options::from_arg_matches(&matches).unwrap().command().contains(&typed), "{typed}");
        }
    }
}
