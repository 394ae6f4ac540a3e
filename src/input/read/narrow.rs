//! The conditions that wait for the finished assignments: those on the table of users, and those on the names
//! themselves, which go by `user` and `permission` where an input has no such column.

use anyhow::{Context, Result};

use crate::input::assignments::Assignments;
use crate::input::options::{Condition, Options};
use crate::input::report::Report;
use crate::input::side::People;
use crate::input::table::CellTest;
use crate::wording::{count, escaped, quoted};

const USER: &str = "user";
const PERMISSION: &str = "permission";

fn is_on(condition: &Condition, name: &str) -> bool {
    condition.column.eq_ignore_ascii_case(name)
}

pub(super) fn cannot_read_people(report: &Report) -> String {
    format!("cannot read the attributes from {}", escaped(&report.name))
}

/// The options, with a note on each condition whose column an input need not have.
pub(super) fn with_waiting_conditions(options: &Options, people: Option<&People>) -> Options {
    options.with(|options| {
        for condition in options.values.iter_mut().chain(&mut options.patterns) {
            let is_on_names = is_on(condition, USER) || is_on(condition, PERMISSION);
            condition.can_wait = is_on_names || people.is_some_and(|people| people.has(condition));
        }
    })
}

/// The conditions that some input could not test.
pub(super) struct Narrowing<'a> {
    options: &'a Options,
    waiting: Vec<&'a Condition>,
    /// The table of users, with the columns that name them.
    pub(super) people: Option<(&'a People, Vec<usize>)>,
}

impl<'a> Narrowing<'a> {
    pub(super) fn new(
        options: &'a Options,
        reports: &[Report],
        people: Option<&'a People>,
        assignments: &Assignments,
    ) -> Result<Self> {
        let is_waiting = |condition: &&Condition| {
            reports.iter().any(|report| !report.tested_columns.contains(&condition.column))
        };
        let with_users = |people: &'a People| {
            let user = people.user_columns(&options.lookup(&assignments.users), &reports[0].user_columns);
            user.map(|user| (people, user)).with_context(|| cannot_read_people(&people.report))
        };
        Ok(Self {
            options,
            waiting: options.conditions().filter(is_waiting).collect(),
            people: people.map(with_users).transpose()?,
        })
    }

    pub(super) fn apply(&self, assignments: &mut Assignments, warnings: &mut Vec<String>) -> Result<()> {
        if self.waiting.is_empty() {
            return Ok(());
        }
        let users = self.test_names(USER, &assignments.users)?;
        let permissions = self.test_names(PERMISSION, &assignments.permissions)?;
        let people = self.test_people(&assignments.users, warnings)?;
        assignments.retain(|user, permission| {
            users[user.index()] && people[user.index()] && permissions[permission.index()]
        });
        Ok(())
    }

    fn test_names(&self, kind: &str, names: &[String]) -> Result<Vec<bool>> {
        let conditions: Vec<_> =
            self.waiting.iter().copied().filter(|condition| is_on(condition, kind)).collect();
        let test = CellTest::new(&conditions, names.iter().map(String::as_str));
        names.iter().map(|name| test.accepts(name)).collect()
    }

    /// Whether each user meets the conditions on the table of users. One who has no row there has empty cells.
    fn test_people(&self, users: &[String], warnings: &mut Vec<String>) -> Result<Vec<bool>> {
        let mut conditions = self.waiting.clone();
        conditions.retain(|condition| !is_on(condition, USER) && !is_on(condition, PERMISSION));
        let Some((people, user)) = self.people.as_ref().filter(|_| !conditions.is_empty()) else {
            return Ok(vec![true; users.len()]);
        };
        let (verdicts, keeps_strangers) = people
            .test(&conditions, user, &self.options.lookup(users), users.len())
            .with_context(|| cannot_read_people(&people.report))?;
        if let Some(first) = verdicts.iter().position(Option::is_none) {
            warnings.push(format!(
                "{} has no row for {}, such as {}; the conditions {}",
                people.report.place(),
                count(verdicts.iter().filter(|verdict| verdict.is_none()).count(), "user"),
                quoted(&users[first]),
                if keeps_strangers { "keep them" } else { "leave them out" }
            ));
        }
        Ok(verdicts.into_iter().map(|verdict| verdict.unwrap_or(keeps_strangers)).collect())
    }
}
