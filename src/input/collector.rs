//! Gathers assignments by name, and numbers them so that the order of their arrival leaves no trace.

use anyhow::{Result, ensure};
use rolemin_solver::{Matrix, Permission, User};

use super::attributes::Descriptions;
use super::names::Names;
use super::{order, spelling};
use crate::access::Access;

/// How many permissions are looked up together. Their slots must stay in the fastest cache meanwhile.
const BATCH: usize = 128;

/// The assignments read so far.
#[derive(Default)]
pub(super) struct Collector {
    users: Names,
    permissions: Names,
    /// Numbered in order of arrival, and with repeats.
    pairs: Vec<(User, Permission)>,
    /// How many of the pairs have their permission filled in.
    numbered: usize,
    pub(super) descriptions: Descriptions,
}

impl Collector {
    /// Gives a user some permissions. A user without any is not recorded.
    #[inline]
    pub(super) fn add_all<'a>(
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
    pub(super) fn len(&self) -> usize {
        self.pairs.len()
    }

    pub(super) fn finish(mut self, ignore_case: bool, warnings: &mut Vec<String>) -> Result<Access> {
        self.number_permissions()?;
        let (users, user_index) = arrange(&self.users, "user", ignore_case, warnings);
        let (permissions, permission_index) = arrange(&self.permissions, "permission", ignore_case, warnings);
        for (user, permission) in &mut self.pairs {
            (user.0, permission.0) = (user_index[user.index()], permission_index[permission.index()]);
        }
        Ok(Access { users, permissions, matrix: Matrix::from_pairs(&self.pairs)? })
    }
}

/// The names that remain, in order, and the index among those for each number of arrival.
fn arrange(
    names: &Names,
    kind: &str,
    ignore_case: bool,
    warnings: &mut Vec<String>,
) -> (Vec<String>, Vec<u32>) {
    let arrived: Vec<&str> = names.iter().collect();
    let order = order::sorted(&arrived);
    let sorted: Vec<&str> = order.iter().map(|&number| arrived[number as usize]).collect();
    warnings.extend(spelling::suspects(&sorted, kind));

    let mut first_alike = spelling::first_alike(&sorted);
    if !ignore_case {
        warnings.extend(spelling::lookalikes(&sorted, &first_alike, kind));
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
