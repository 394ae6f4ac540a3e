//! Works out the bound that counting proves from some assignments.
//!
//! No role reaches into two groups that are connected by compatibility, so each group needs roles of its own. Within a
//! group, a user *exceeds* another who lacks the permission of one of their assignments there: they have a role that the
//! other has not. So users of whom one of every two exceeds the other have different sets of roles, none of them empty,
//! and k roles make only 2ᵏ − 1 such sets. If each exceeds each other, no set lies in another, and by Sperner's theorem k
//! roles make only C(k, ⌊k/2⌋) of those. The same goes for permissions.

use std::collections::BTreeMap;

use rolemin_solver::{Matrix, Permission, User};

use super::compatibility::for_each_neighbourhood;
use super::sets::Sets;

/// A group's users, or its permissions, are counted only if they are at most so many, since every two are compared.
const MOST_LINES: usize = 1024;

/// The assignments must be the matrix's. `None` if the check was given up.
pub(crate) fn bound(
    matrix: &Matrix,
    counted: &[(User, Permission)],
    give_up: &dyn Fn() -> bool,
) -> Option<usize> {
    groups(matrix, counted, give_up)?.iter().map(|group| roles_for_group(matrix, group, give_up)).sum()
}

/// The roles that some assignments need, whether or not they are connected.
pub(super) fn roles_for_group(
    matrix: &Matrix,
    group: &[(User, Permission)],
    give_up: &dyn Fn() -> bool,
) -> Option<usize> {
    if group.len() <= 1 {
        return Some(group.len());
    }
    let (mut users, mut permissions) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
    for &(user, permission) in group {
        users.entry(user).or_default().push(permission);
        permissions.entry(permission).or_default().push(user);
    }
    let by_users = roles_for(users, |user, held| matrix.holds(user, held), give_up)?;
    Some(by_users.max(roles_for(permissions, |held, user| matrix.holds(user, held), give_up)?))
}

fn groups(
    matrix: &Matrix,
    counted: &[(User, Permission)],
    give_up: &dyn Fn() -> bool,
) -> Option<Vec<Vec<(User, Permission)>>> {
    if counted.is_empty() {
        return Some(Vec::new());
    }
    let mut sets = Sets::new(counted.len());
    let join = |entry: usize, others: &[u32]| {
        others.iter().for_each(|&other| sets.unite(entry, other as usize));
        if give_up() { Err(()) } else { Ok(()) }
    };
    for_each_neighbourhood(matrix, counted, join).ok()?;

    let mut groups = vec![Vec::new(); counted.len()];
    counted.iter().enumerate().for_each(|(entry, &pair)| groups[sets.root(entry)].push(pair));
    groups.retain(|group| !group.is_empty());
    Some(groups)
}

/// The roles that some lines need, each of which is given with the other ends of its assignments.
fn roles_for<Line: Copy, End: Copy>(
    lines: BTreeMap<Line, Vec<End>>,
    holds: impl Fn(Line, End) -> bool,
    give_up: &dyn Fn() -> bool,
) -> Option<usize> {
    let lines: Vec<_> = lines.into_iter().collect();
    if lines.len() <= 1 || lines.len() > MOST_LINES {
        return Some(lines.len().min(1));
    }
    let mut is_antichain = true;
    for (place, (line, ends)) in lines.iter().enumerate() {
        if give_up() {
            return None;
        }
        for (other, other_ends) in &lines[..place] {
            let exceeds = ends.iter().any(|&end| !holds(*other, end));
            let is_exceeded = other_ends.iter().any(|&end| !holds(*line, end));
            if !exceeds && !is_exceeded {
                return Some(1);
            }
            is_antichain &= exceeds && is_exceeded;
        }
    }
    let most_sets = |roles: usize| if is_antichain { choose(roles, roles / 2) } else { (1 << roles) - 1 };
    (1..).find(|&roles| most_sets(roles) >= lines.len())
}

/// The number of ways to choose so many of `all`.
fn choose(all: usize, chosen: usize) -> usize {
    (0..chosen).fold(1, |ways, taken| ways * (all - taken) / (taken + 1))
}
