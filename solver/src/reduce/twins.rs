//! Equal rows and equal columns. Each assignment of a later twin follows its match in the first.

use rayon::prelude::*;
use smallvec::SmallVec;

use crate::base::scramble;
use crate::model::{Assignment, Permission, Problem, User};

/// For each assignment its leader, which is itself unless its user or permission has an earlier twin.
pub(super) fn leaders(problem: &Problem) -> Vec<Assignment> {
    let allowed = problem.allowed();
    let row_hash = |user| {
        let held = allowed.permissions_of(User(user)).iter().map(|held| held.0);
        hash(held, problem.row(User(user)).len())
    };
    let row = |user| (allowed.permissions_of(User(user)), problem.required_of(User(user)));
    let holders = |permission| allowed.users_of(Permission(permission));
    let column = |permission| problem.column(Permission(permission)).iter().map(|&at| problem.user(at));
    let column_hash =
        |permission| hash(holders(permission).iter().map(|user| user.0), column(permission).len());
    let equal_columns = |left, right| holders(left) == holders(right) && column(left).eq(column(right));
    let (user_twins, permission_twins) = rayon::join(
        || twins(allowed.user_count(), row_hash, |left, right| row(left) == row(right)),
        || twins(allowed.permission_count(), column_hash, equal_columns),
    );
    let mut leaders: Vec<_> = problem.assignments().collect();
    for (twin, first) in permission_twins {
        for (assignment, &leader) in
            problem.column(Permission(twin)).iter().zip(problem.column(Permission(first)))
        {
            leaders[assignment.index()] = leader;
        }
    }
    for (twin, first) in user_twins {
        for (assignment, leader) in problem.row(User(twin)).zip(problem.row(User(first))) {
            leaders[assignment.index()] = leader;
        }
    }
    leaders
}

fn hash(line: impl Iterator<Item = u32>, required: usize) -> u64 {
    line.fold(required as u64, |sum, item| sum.wrapping_add(scramble(u64::from(item) + (1 << 32))))
}

/// Each line that equals an earlier one, with the first such.
fn twins(
    count: usize,
    hash: impl Fn(u32) -> u64 + Sync,
    equal: impl Fn(u32, u32) -> bool,
) -> Vec<(u32, u32)> {
    let mut lines: Vec<_> = (0..count as u32).into_par_iter().map(|line| (hash(line), line)).collect();
    lines.par_sort_unstable();
    let (mut twins, mut firsts) = (Vec::new(), SmallVec::<[u32; 2]>::new());
    for alike in lines.chunk_by(|left, right| left.0 == right.0) {
        firsts.clear();
        for &(_, line) in alike {
            match firsts.iter().find(|&&first| equal(first, line)) {
                Some(&first) => twins.push((line, first)),
                None => firsts.push(line),
            }
        }
    }
    twins
}
