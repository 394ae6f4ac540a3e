//! Gathers assignments by name, and numbers them so that the order of their arrival leaves no trace.

use anyhow::{Result, ensure};
use foldhash::HashSet;
use rolemin_solver::Matrix;

use super::attributes::Descriptions;
use super::named::Assignments;
use super::numberer::{Numbered, Numberer};
use crate::input::names::{Interner, first_alike, order, symptoms};
use crate::input::options::Options;

/// The assignments read so far.
#[derive(Default)]
pub(crate) struct Collector {
    users: Interner,
    last_user: Option<u32>,
    numberer: Numberer,
    count: usize,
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
        let last = self.last_user.filter(|&last| self.users.get(last) == user);
        let user = *self.last_user.insert(last.unwrap_or_else(|| self.users.number(user)));
        for permission in permissions {
            self.numberer.push(user, permission);
            self.count += 1;
        }
        ensure!(self.count <= Matrix::LIMIT, "there are more than {} assignments, the limit", Matrix::LIMIT);
        Ok(())
    }

    /// The number of assignments so far, repeats included.
    pub(crate) fn len(&self) -> usize {
        self.count
    }

    pub(crate) fn finish(self, options: &Options, warnings: &mut Vec<String>) -> Assignments {
        let (mut users, Numbered { mut permissions, mut pairs }) = (self.users, self.numberer.finish());
        if options.transpose {
            std::mem::swap(&mut users, &mut permissions);
            pairs.transpose();
        }
        let (ignore_case, mut later_warnings) = (options.ignore_case, Vec::new());
        let ((users, user_index), (permissions, permission_index)) = rayon::join(
            || arrange(&users, "user", ignore_case, warnings),
            || arrange(&permissions, "permission", ignore_case, &mut later_warnings),
        );
        warnings.extend(later_warnings);
        pairs.renumber(&user_index, &permission_index);
        Assignments { users, permissions, pairs }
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
    let (suspects, mut first_alike) =
        rayon::join(|| symptoms::suspects(&sorted, kind), || first_alike(&sorted));
    warnings.extend(suspects);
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
