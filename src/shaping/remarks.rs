//! Says what became of the kept roles and the names.

use rolemin_solver::{Matrix, Permission, Solution};

use super::kept::{Flaw, Kept};
use crate::input::Attribute;
use crate::policy::Policy;
use crate::wording::{count, number, quoted};

/// The most kept roles that are listed as left out.
const LISTED: usize = 20;

/// What became of `--birthright`.
pub(super) fn birthright(solution: &Solution, matrix: &Matrix) -> String {
    let has_it = |&held: &Permission| matrix.users_of(held).len() == matrix.user_count();
    match solution.birthright.map(|_| matrix.permissions().filter(has_it).count()) {
        Some(size) => {
            format!("The birthright role has the {} that everybody holds.", count(size, "permission"))
        }
        None => "There is no birthright role, since no permission is held by everybody.".into(),
    }
}

/// The kept roles that have `places` among so many `roles`, and those that were left out.
pub(crate) fn kept_roles(
    kept: &Kept,
    places: &[Option<usize>],
    roles: usize,
    min_users: usize,
) -> Vec<String> {
    let left_out: Vec<_> = (0..kept.names.len()).filter(|&role| places[role].is_none()).collect();
    let in_use = kept.names.len() - left_out.len();
    let mut lines = vec![format!("Kept {}, and added {}.", count(in_use, "role"), number(roles - in_use))];
    if !left_out.is_empty() {
        let who = match min_users {
            ..2 => "nobody fits".into(),
            fewest => format!("fewer than {} fit", count(fewest, "user")),
        };
        lines.push(format!("Left out {} that {who}:", count(left_out.len(), "role")));
    }
    for &role in left_out.iter().take(LISTED) {
        let why = match &kept.flaws[role] {
            Some(Flaw::Unheld(permission)) => format!(", since nobody holds {}", quoted(permission)),
            Some(Flaw::NoPermissions) => ", which has no permissions".into(),
            None => String::new(),
        };
        lines.push(format!("  {}{why}", quoted(&kept.names[role])));
    }
    lines
        .extend((left_out.len() > LISTED).then(|| format!("  and {} more", number(left_out.len() - LISTED))));
    lines
}

/// How well the attributes describe the roles.
pub(super) fn names(attributes: &[Attribute], policy: &Policy<'_>) -> Option<String> {
    let fits = policy.roles.iter().filter_map(|role| role.fit.as_ref());
    let exact = fits.clone().filter(|fit| fit.members == fit.holders && fit.others == 0).count();
    let (all, described) = (policy.roles.len(), fits.count());
    (!attributes.is_empty()).then(|| {
        let (partly, not) = (number(described - exact), number(all - described));
        format!(
            "The attributes describe {} exactly, {partly} in part and {not} not at all.",
            count(exact, "role")
        )
    })
}
