//! What is known of the users beside their access, such as a department or a title.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use foldhash::HashMap;

use crate::input::names::{Lookup, folded};
use crate::input::records::Record;
use crate::input::table::{Columns, name_in};
use crate::wording::{count, quoted};

/// One column that describes users. Values that differ only by letter case or Unicode form are one.
pub(crate) struct Attribute {
    pub(crate) name: String,
    /// In an order that does not depend on that of the rows.
    pub(crate) values: Vec<String>,
    /// Each user's place in `values`.
    pub(crate) of_user: Vec<Option<u32>>,
}

/// The values read so far, by the names of their users.
#[derive(Default)]
pub(crate) struct Descriptions {
    wanted: Vec<String>,
    /// The headers of the wanted columns, once a table has had them.
    names: Vec<String>,
    /// Each user's distinct values, with the place of their attribute.
    values: HashMap<String, Vec<(usize, String)>>,
}

impl Descriptions {
    pub(crate) fn new(wanted: &[String]) -> Self {
        Self { wanted: wanted.to_vec(), ..Self::default() }
    }

    /// The columns as the options give them.
    pub(crate) fn wanted(&self) -> &[String] {
        &self.wanted
    }

    /// Finds the wanted columns in a table whose users are named by the columns `user`.
    pub(crate) fn bind(&mut self, columns: &Columns, user: &[usize]) -> Result<Describer> {
        let attributes = columns.find_all(&self.wanted, "--attribute")?;
        self.names = columns.names(&attributes);
        Ok(Describer { user: user.to_vec(), attributes, key: String::new() })
    }

    /// Notes a user's values, in the order of the wanted columns.
    fn add<'a>(&mut self, user: &str, values: impl Iterator<Item = &'a str>) {
        let known = match self.values.get_mut(user) {
            Some(known) => known,
            None => self.values.entry(user.to_owned()).or_default(),
        };
        for (place, value) in values.enumerate().filter(|(_, value)| !value.is_empty()) {
            if !known.iter().any(|known| known.0 == place && known.1 == value) {
                known.push((place, value.to_owned()));
            }
        }
    }

    /// The attributes of the input's users, each once. Empty if no table had them.
    pub(crate) fn finish(
        &self,
        users: &[String],
        ignore_case: bool,
        warnings: &mut Vec<String>,
    ) -> Vec<Attribute> {
        if self.names.is_empty() {
            return Vec::new();
        }
        let lookup = Lookup::new(users, ignore_case);
        let described: Vec<_> =
            self.values.iter().filter_map(|(user, values)| Some((lookup.find(user)?, values))).collect();
        let places = (0..self.names.len()).filter(|&place| !self.names[..place].contains(&self.names[place]));
        let attribute = |place: usize| {
            let values =
                described.iter().flat_map(|&(user, values)| values.iter().map(move |value| (user, value)));
            let values =
                values.filter(|(_, value)| value.0 == place).map(|(user, value)| (user, value.1.as_str()));
            Attribute::new(&self.names[place], values, users, warnings)
        };
        places.map(attribute).collect()
    }
}

/// Hands the attributes in the rows of one table to the descriptions.
pub(crate) struct Describer {
    user: Vec<usize>,
    attributes: Vec<usize>,
    key: String,
}

impl Describer {
    #[inline]
    pub(crate) fn read(&mut self, row: &Record, descriptions: &mut Descriptions) {
        let values = self.attributes.iter().map(|&column| row.cell(column));
        descriptions.add(name_in(row, &self.user, &mut self.key), values);
    }
}

impl Attribute {
    fn new<'a>(
        name: &str,
        values: impl Iterator<Item = (u32, &'a str)>,
        users: &[String],
        warnings: &mut Vec<String>,
    ) -> Self {
        let mut classes = BTreeMap::<String, (&str, Vec<u32>)>::new();
        for (user, value) in values {
            let (spelling, holders) = classes.entry(folded(value).collect()).or_insert((value, Vec::new()));
            *spelling = value.min(spelling);
            holders.push(user);
        }
        let (mut of_user, mut torn) = (vec![None; users.len()], BTreeSet::new());
        for ((_, holders), value) in classes.values().zip(0..) {
            torn.extend(
                holders.iter().filter(|&&user| *of_user[user as usize].get_or_insert(value) != value),
            );
        }
        let mut warn = |users_meant: usize, first: Option<usize>, what: &str| {
            if let Some(first) = first {
                let (users_meant, first) = (count(users_meant, "user"), quoted(&users[first]));
                warnings.push(format!(
                    "for {users_meant}, such as {first}, the attribute {} {what}",
                    quoted(name)
                ));
            }
        };
        warn(
            torn.len(),
            torn.first().map(|&user: &u32| user as usize),
            "has several values; the first in the alphabet counts",
        );
        warn(
            of_user.iter().filter(|value| value.is_none()).count(),
            of_user.iter().position(Option::is_none),
            "has no value",
        );
        Self {
            name: name.to_owned(),
            values: classes.values().map(|class| class.0.to_owned()).collect(),
            of_user,
        }
    }
}
