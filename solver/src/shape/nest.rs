//! Letting one role take over a part of another.
//!
//! If role A fits all users of role B, they can all have A, and B can give up the permissions that A has.
//! Nobody loses anything, and it pays when those permissions outnumber A's new users. Transposed, this is
//! the reverse: A takes on B's permissions, and B gives up the users that A has.

use std::cmp::Reverse;

use super::assign::Fit;
use crate::solution::Role;

/// Makes every such move that saves links. `fits` lists roles that fit each user, and stays true throughout,
/// since roles only lose permissions.
pub(super) fn nest(roles: &mut [Role], fits: &mut [Vec<Fit>], permission_count: usize) {
    let mut order: Vec<_> = (0..roles.len()).collect();
    order.sort_by_key(|&role| Reverse(roles[role].permissions.len()));
    let mut is_granted = vec![false; permission_count];
    for outer in order {
        let mut inners = fitting_all(&roles[outer], outer, fits);
        if inners.is_empty() {
            continue;
        }
        roles[outer].permissions.iter().for_each(|permission| is_granted[permission.index()] = true);
        let saving = |inner: &Inner, roles: &[Role], is_granted: &[bool]| {
            let shared =
                roles[inner.role as usize].permissions.iter().filter(|held| is_granted[held.index()]);
            shared.count() as isize - inner.new_users as isize
        };
        inners.sort_by_cached_key(|inner| Reverse(saving(inner, roles, &is_granted)));
        for inner in inners {
            if saving(&inner, roles, &is_granted) > 0 {
                let Ok([outer, taker]) = roles.get_disjoint_mut([outer, inner.role as usize]) else {
                    continue;
                };
                taker.permissions.iter().for_each(|permission| is_granted[permission.index()] = false);
                for &user in &outer.users {
                    let fit = find(&fits[user.index()], inner.role).map(|at| &mut fits[user.index()][at]);
                    if fit.is_some_and(|fit| !std::mem::replace(&mut fit.is_member, true)) {
                        taker.users.push(user);
                    }
                }
            }
        }
        let role = &mut roles[outer];
        role.permissions.retain(|permission| std::mem::take(&mut is_granted[permission.index()]));
    }
    roles.iter_mut().for_each(|role| role.users.sort());
}

/// A role that fits all users of another.
struct Inner {
    role: u32,
    /// How many of those users do not have it.
    new_users: usize,
}

fn fitting_all(outer: &Role, except: usize, fits: &[Vec<Fit>]) -> Vec<Inner> {
    let lists = outer.users.iter().map(|user| &fits[user.index()]);
    let shortest = lists.clone().min_by_key(|list| list.len()).into_iter().flatten();
    let inner = |fit: &Fit| {
        let mut new_users = 0;
        for list in lists.clone() {
            new_users += usize::from(!list[find(list, fit.role)?].is_member);
            if new_users >= outer.permissions.len() {
                return None;
            }
        }
        Some(Inner { role: fit.role, new_users })
    };
    shortest.filter(|fit| fit.role as usize != except).filter_map(inner).collect()
}

fn find(fits: &[Fit], role: u32) -> Option<usize> {
    fits.binary_search_by_key(&role, |fit| fit.role).ok()
}
