//! Gathers assignments by name, and numbers them so that the order of their arrival leaves no trace.

use anyhow::{Result, ensure};
use foldhash::HashSet;
use rolemin_solver::{Matrix, Permission, User};

use super::attributes::Descriptions;
use super::named::Assignments;
use crate::input::names::{Interner, first_alike, order, symptoms};
use crate::input::options::Options;

/// How many permissions are looked up together. Their slots must stay in the fastest cache meanwhile.
const BATCH: usize = 128;

/// The assignments read so far.
#[derive(Default)]
pub(crate) struct Collector {
    users: Interner,
    permissions: Interner,
    /// Numbered in order of arrival, and with repeats.
    pairs: Vec<(User, Permission)>,
    /// How many of the pairs have their permission filled in.
    numbered: usize,
    pub(crate) descriptions: Descriptions,
    /// If conditions may empty a group that is to be expanded, the names of all groups. An empty one is no user.
    pub(crate) groups: HashSet<String>,
}

impl Collector {
    /// Gives a user some permissions. A user without any is not recorded.
    #[inline]
    pub(crate) fn add_all<'a>(
        &mut self,
        user: &str,
        permissions: impl IntoIterator<Item = &'a str>,
    ) -> Result<()> {
        let mut permissions = permissions.into_iter().peekable();
        if permissions.peek().is_none() {
            return Ok(());
        }
        // Exports tend to keep a user's rows together.
        let last = self.pairs.last().map(|pair| pair.0).filter(|last| self.users.get(last.0) == user);
        let user = last.unwrap_or_else(|| User(self.users.number(user)));
        for permission in permissions {
            self.pairs.push((user, Permission::default()));
            if self.permissions.enqueue(permission) == BATCH {
                self.number_permissions()?;
            }
        }
        Ok(())
    }

    /// Fills in the permissions of the latest pairs.
    fn number_permissions(&mut self) -> Result<()> {
        ensure!(
            self.pairs.len() <= Matrix::LIMIT,
            "there are more than {} assignments, the limit",
            Matrix::LIMIT
        );
        self.permissions.drain(|number| {
            self.pairs[self.numbered].1 = Permission(number);
            self.numbered += 1;
        });
        Ok(())
    }

    /// The number of assignments so far, repeats included.
    pub(crate) fn len(&self) -> usize {
        self.pairs.len()
    }

    pub(crate) fn finish(mut self, options: &Options, warnings: &mut Vec<String>) -> Result<Assignments> {
        self.number_permissions()?;
        if options.transpose {
            std::mem::swap(&mut self.users, &mut self.permissions);
            self.pairs.iter_mut().for_each(|pair| *pair = (User(pair.1.0), Permission(pair.0.0)));
        }
        let ignore_case = options.ignore_case;
        let (users, user_index) = arrange(&self.users, "user", ignore_case, warnings);
        let (permissions, permission_index) = arrange(&self.permissions, "permission", ignore_case, warnings);
        for (user, permission) in &mut self.pairs {
            (user.0, permission.0) = (user_index[user.index()], permission_index[permission.index()]);
        }
        Ok(Assignments { users, permissions, pairs: self.pairs })
    }
}

/// The names that remain, in order, and the index among those for each number of arrival.
fn arrange(
    names: &Interner,
    kind: &str,
    ignore_case: bool,
    warnings: &mut Vec<String>,
) -> (Vec<String>, Vec<u32>) {
    let arrived: Vec<&str> = names.iter().collect();
    let order = order::sorted(&arrived);
    let sorted: Vec<&str> = order.iter().map(|&number| arrived[number as usize]).collect();
    warnings.extend(symptoms::suspects(&sorted, kind));

    let mut first_alike = first_alike(&sorted);
    if !ignore_case {
        warnings.extend(symptoms::lookalikes(&sorted, &first_alike, kind));
        first_alike.clear();
    }
    let (mut kept, mut indices) = (Vec::with_capacity(sorted.len()), vec![0; sorted.len()]);
    for (position, &number) in order.iter().enumerate() {
        indices[number as usize] = match first_alike.get(position) {
            Some(&first) if first != position => indices[order[first] as usize],
            _ => {
                kept.push(sorted[position].to_owned());
                kept.len() as u32 - 1
            }
        };
    }
    (kept, indices)
}
