//! Finds the attribute values that best describe a role's members, with those who inherit it.
//!
//! A description picks out some users. It is as good as the share, of all who are members or picked out, who
//! are both (the Jaccard index). It is one value each of a few attributes, all of which a user must have, or
//! a few values of one attribute, of which any will do.

use std::cmp::Reverse;

use foldhash::HashMap;
use rolemin_solver::User;

use crate::input::Attribute;
use crate::policy::{Fit, Role, holders_of_roles};

/// The most values in a description: a closer fit against a name that can be read.
const MOST_VALUES: usize = 3;

/// A value for each attribute of a group.
type Values = [u32; MOST_VALUES];

/// Some attributes, with the number of users who have each combination of their values.
struct Group<'a> {
    attributes: Vec<&'a Attribute>,
    population: HashMap<Values, usize>,
}

/// Some values of a group, with the members who have one of them, and the other users who do.
#[derive(Clone, Default)]
struct Description {
    values: Vec<Values>,
    members: usize,
    others: usize,
}

impl Description {
    fn is_better(&self, other: &Self, role_size: usize) -> bool {
        self.members as u64 * (role_size + other.others) as u64
            > other.members as u64 * (role_size + self.others) as u64
    }
}

/// Gives each role its best description, and the simplest of equals. A role that everybody has needs no
/// value, and one whose best description misses most members gets none.
pub(super) fn describe(roles: &mut [Role], attributes: &[Attribute]) {
    let Some(everybody) = attributes.first().map(|attribute| attribute.of_user.len()) else { return };
    let groups = groups(attributes, everybody);
    for (holders, role) in holders_of_roles(roles).into_iter().zip(roles) {
        let size = holders.len();
        let mut best: Option<(&Group<'_>, Description)> = None;
        for group in &groups {
            for found in group.descriptions(&holders).into_iter().filter(|found| 2 * found.members >= size) {
                let is_best = best.as_ref().is_none_or(|(rival_group, rival)| {
                    let is_simpler = found.values.len() * group.attributes.len()
                        < rival.values.len() * rival_group.attributes.len();
                    found.is_better(rival, size) || is_simpler && !rival.is_better(&found, size)
                });
                if is_best {
                    best = Some((group, found));
                }
            }
        }
        role.fit = match best {
            _ if size == everybody => {
                Some(Fit { values: Vec::new(), holders: size, members: size, others: 0 })
            }
            best => best.map(|(group, description)| group.fit(&description, size)),
        };
    }
}

/// Every set of up to [`MOST_VALUES`] attributes, the smaller first.
fn groups(attributes: &[Attribute], users: usize) -> Vec<Group<'_>> {
    let mut sets = vec![Vec::new()];
    let mut next = 0;
    while let Some(set) = sets.get(next).filter(|set| set.len() < MOST_VALUES).cloned() {
        sets.extend(
            (set.last().map_or(0, |last| last + 1)..attributes.len()).map(|at| [&set[..], &[at]].concat()),
        );
        next += 1;
    }
    let group = |set: &Vec<usize>| {
        let mut group = Group {
            attributes: set.iter().map(|&at| &attributes[at]).collect(),
            population: HashMap::default(),
        };
        group.population = group.tally((0..users as u32).map(User));
        group
    };
    sets[1..].iter().map(group).collect()
}

impl Group<'_> {
    fn tally(&self, users: impl Iterator<Item = User>) -> HashMap<Values, usize> {
        let values_of = |user: User| {
            let mut values = Values::default();
            for (value, attribute) in values.iter_mut().zip(&self.attributes) {
                *value = attribute.of_user[user.index()]?;
            }
            Some(values)
        };
        let mut counts = HashMap::default();
        users.filter_map(values_of).for_each(|values| *counts.entry(values).or_default() += 1);
        counts
    }

    /// Each combination of values that a member has. For a single attribute, also growing sets of the values
    /// whose users are mostly members.
    fn descriptions(&self, members: &[User]) -> Vec<Description> {
        let single = |(values, members)| Description {
            values: vec![values],
            members,
            others: self.population[&values] - members,
        };
        let mut found: Vec<_> = self.tally(members.iter().copied()).into_iter().map(single).collect();
        found.sort_unstable_by_key(|found| (Reverse(found.members), found.others, found.values[0]));
        if self.attributes.len() == 1 {
            let typical = found.iter().filter(|found| found.members > found.others).take(MOST_VALUES);
            let unions = typical.scan(Description::default(), |union, next| {
                union.values.extend(&next.values);
                (union.members, union.others) = (union.members + next.members, union.others + next.others);
                Some(union.clone())
            });
            let unions: Vec<_> = unions.skip(1).collect();
            found.extend(unions);
        }
        found
    }

    fn fit(&self, description: &Description, holders: usize) -> Fit {
        let mut values = description.values.clone();
        values.sort_unstable();
        let spelt = |(at, attribute): (usize, &&Attribute)| {
            (
                attribute.name.clone(),
                values.iter().map(|values| attribute.values[values[at] as usize].clone()).collect(),
            )
        };
        Fit {
            values: self.attributes.iter().enumerate().map(spelt).collect(),
            holders,
            members: description.members,
            others: description.others,
        }
    }
}
