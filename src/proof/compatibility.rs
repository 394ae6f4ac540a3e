//! Finds which of some assignments, the entries, one role could grant together.
//!
//! (u, p) and (v, q) are compatible when v holds p and u holds q. So the partners of (u, p) can be
//! found among the entries of p's users, or among the entries of u's permissions. Each entry takes
//! the cheaper way, which keeps a permission that everyone holds from making the work quadratic.

use rolemin_solver::{Matrix, Permission, User};

/// Calls `visit` once for each entry, with its position and those of the others compatible with it.
pub(crate) fn for_each_neighbourhood<E>(
    matrix: &Matrix,
    entries: &[(User, Permission)],
    mut visit: impl FnMut(usize, &[u32]) -> Result<(), E>,
) -> Result<(), E> {
    let mut users = Side::new(matrix.user_count(), entries.iter().map(|entry| entry.0.0));
    let mut permissions = Side::new(matrix.permission_count(), entries.iter().map(|entry| entry.1.0));
    users.link(&permissions, |user| matrix.permissions_of(User(user)).iter().map(|held| held.index()));
    permissions.link(&users, |held| matrix.users_of(Permission(held)).iter().map(|user| user.index()));

    let mut found = Vec::new();
    for (near, far, takes_ties) in [(&users, &permissions, true), (&permissions, &users, false)] {
        // Read `near` as the users. For each, mark the permissions that they hold; then, for each of
        // their entries, go through the entries of the users of that entry's permission.
        let mut marked_by = vec![usize::MAX; far.lines.len()];
        for (number, line) in near.lines.iter().enumerate() {
            line.across.iter().for_each(|&other| marked_by[other as usize] = number);
            for &entry in &line.entries {
                let crossing = &far.lines[far.line_of_entry[entry as usize] as usize];
                if crossing.cost < line.cost || (takes_ties && crossing.cost == line.cost) {
                    let reached =
                        crossing.across.iter().flat_map(|&other| &near.lines[other as usize].entries);
                    found.clear();
                    found.extend(reached.filter(|&&other| {
                        marked_by[far.line_of_entry[other as usize] as usize] == number && other != entry
                    }));
                    visit(entry as usize, &found)?;
                }
            }
        }
    }
    Ok(())
}

/// The users that have entries, or the permissions that do.
struct Side {
    lines: Vec<Line>,
    /// For each user or permission of the matrix, its line, if it has one.
    line_of_index: Vec<Option<u32>>,
    line_of_entry: Vec<u32>,
}

/// A row or a column of the matrix.
#[derive(Default)]
struct Line {
    /// Its user or permission in the matrix.
    index: u32,
    entries: Vec<u32>,
    /// The lines of the other side that this one has an assignment with.
    across: Vec<u32>,
    /// The number of entries on those.
    cost: usize,
}

impl Side {
    fn new(size: usize, indices: impl Iterator<Item = u32>) -> Self {
        let mut side = Self { lines: Vec::new(), line_of_index: vec![None; size], line_of_entry: Vec::new() };
        for (index, entry) in indices.zip(0..) {
            let line = *side.line_of_index[index as usize].get_or_insert_with(|| {
                side.lines.push(Line { index, ..Line::default() });
                side.lines.len() as u32 - 1
            });
            side.lines[line as usize].entries.push(entry);
            side.line_of_entry.push(line);
        }
        side
    }

    /// Joins each line to the lines of the `far` side, given its assignments by index.
    fn link<I: Iterator<Item = usize>>(&mut self, far: &Self, assignments: impl Fn(u32) -> I) {
        for line in &mut self.lines {
            line.across = assignments(line.index).filter_map(|other| far.line_of_index[other]).collect();
            line.cost = line.across.iter().map(|&other| far.lines[other as usize].entries.len()).sum();
        }
    }
}
