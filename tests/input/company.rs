//! An invented company, large enough that its first rows do not show everything.

use std::collections::BTreeSet;

use oorandom::Rand32;

use crate::support::Pairs;

const FIRST_NAMES: [&str; 12] =
    ["anna", "bert", "cora", "dirk", "elke", "finn", "hana", "ivo", "jule", "kai", "lena", "milo"];
const SURNAMES: [&str; 8] = ["berg", "dorn", "falk", "horn", "kern", "lind", "roth", "wald"];
const SYSTEMS: [&str; 14] =
    ["bi", "crm", "erp", "git", "hr", "lab", "ledger", "mail", "pay", "shop", "stock", "tax", "vpn", "wiki"];
const DEPARTMENTS: [&str; 3] = ["Zakupy", "Dział IT", "Magazyn"];
const TITLES: [&str; 5] =
    ["Sales Manager", "Senior Sales Manager", "Engineer", "Senior Engineer", "Head of Sales"];

pub(crate) struct Person {
    pub(crate) login: String,
    pub(crate) department: &'static str,
    pub(crate) title: &'static str,
    pub(crate) systems: Vec<&'static str>,
}

pub(crate) struct Company(pub(crate) Vec<Person>);

impl Company {
    /// Each person has the systems of one or two of a few jobs.
    pub(crate) fn new() -> Self {
        let mut random = Rand32::new(12);
        let mut below = |bound: usize| random.rand_range(0..bound as u32) as usize;
        let jobs: Vec<Vec<_>> =
            (0..7).map(|job| (0..=job % 4).map(|_| SYSTEMS[below(SYSTEMS.len())]).collect()).collect();
        let logins =
            FIRST_NAMES.iter().flat_map(|first| SURNAMES.map(|surname| format!("{first}.{surname}")));
        let person = |login| {
            let systems: BTreeSet<_> = (0..2).flat_map(|_| jobs[below(jobs.len())].clone()).collect();
            let (department, title) = (DEPARTMENTS[below(DEPARTMENTS.len())], TITLES[below(TITLES.len())]);
            Person { login, department, title, systems: systems.into_iter().collect() }
        };
        Self(logins.map(person).collect())
    }

    /// Each grant, after its number.
    pub(crate) fn grants(&self) -> impl Iterator<Item = (usize, &Person, &'static str)> {
        let grants =
            self.0.iter().flat_map(|person| person.systems.iter().map(move |&system| (person, system)));
        grants.enumerate().map(|(number, (person, system))| (number, person, system))
    }

    pub(crate) fn systems(&self) -> Vec<&'static str> {
        SYSTEMS.into_iter().filter(|system| !self.members(system).is_empty()).collect()
    }

    pub(crate) fn members(&self, system: &str) -> Vec<&str> {
        self.0.iter().filter(|person| person.systems.contains(&system)).map(|person| &*person.login).collect()
    }

    pub(crate) fn pairs(&self) -> Pairs {
        self.pairs_as(|_, system| system.to_owned())
    }

    /// The pairs, with another name for the permission of each grant.
    pub(crate) fn pairs_as(&self, permission: impl Fn(usize, &str) -> String) -> Pairs {
        self.grants()
            .map(|(number, person, system)| (person.login.clone(), permission(number, system)))
            .collect()
    }

    /// A table with a line for each grant.
    pub(crate) fn by_grant(&self, header: &str, line: impl Fn(usize, &Person, &str) -> String) -> String {
        table(header, self.grants().map(|(number, person, system)| line(number, person, system)))
    }

    /// A table with a line for each person.
    pub(crate) fn by_person(&self, header: &str, line: impl Fn(&Person) -> String) -> String {
        table(header, self.0.iter().map(line))
    }
}

pub(crate) fn table(header: &str, lines: impl Iterator<Item = String>) -> String {
    lines.fold(format!("{header}\n"), |text, line| text + &line + "\n")
}

/// Some day in the past, which varies with the number.
pub(crate) fn date(number: usize) -> String {
    format!("20{:02}-{:02}-{:02}", 10 + number % 11, 1 + number % 12, 1 + number % 5)
}

/// A level of access, which follows from neither the user nor the system.
pub(crate) fn level(number: usize) -> &'static str {
    ["read", "write", "read", "admin", "read", "write", "admin"][number % 7]
}
