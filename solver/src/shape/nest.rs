//! Letting one role take over a part of another.
//!
//! If role A fits all users of role B, they can all have A, and B can give up the permissions that A has.
//! Nobody loses anything, and it pays when those permissions outnumber A's new users. Transposed, this is
//! the reverse: A takes on B's permissions, and B gives up the users that A has.

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;
use smallvec::SmallVec;

use super::assign::FittingRole;
use crate::base::Lists;
use crate::model::{Role, User};
use crate::run::Budget;

/// How many evenly spread users a role must fit before all are asked. Neighbours tend to be alike.
const PROBES: usize = 16;

/// Makes every such move that saves links, the largest role first. `fits` lists roles that fit each user, and
/// stays true throughout, since roles only lose permissions.
pub(super) fn nest(
    roles: &mut [Role],
    fits: &mut Lists<FittingRole>,
    permission_count: usize,
    budget: &mut Budget,
) {
    let mut order: Vec<_> = (0..roles.len()).filter(|&role| !roles[role].users.is_empty()).collect();
    order.sort_by_key(|&role| Reverse(roles[role].permissions.len()));
    let mut is_granted = vec![false; permission_count];
    let mut has_grown = FixedBitSet::with_capacity(roles.len());
    for outer in order {
        if !budget.remains() {
            break;
        }
        let mut giver = std::mem::take(&mut roles[outer]);
        giver.permissions.iter().for_each(|permission| is_granted[permission.index()] = true);
        let shared = |taker: &Role, is_granted: &[bool]| {
            taker.permissions.iter().filter(|permission| is_granted[permission.index()]).count()
        };
        let mut takers: Vec<_> = likely_takers(&giver.users, fits)
            .filter_map(|role| {
                budget.spend(roles[role as usize].permissions.len() + giver.users.len());
                let shared = shared(&roles[role as usize], &is_granted);
                let new_users = new_users(role, &giver.users, fits, shared)?;
                Some((Reverse(shared - new_users), role, new_users))
            })
            .collect();
        takers.sort_unstable();
        for (_, role, new_users) in takers {
            let taker = &mut roles[role as usize];
            if shared(taker, &is_granted) > new_users {
                taker.permissions.iter().for_each(|permission| is_granted[permission.index()] = false);
                taker.users.extend(giver.users.iter().filter(|user| join(&mut fits[user.index()], role)));
                has_grown.insert(role as usize);
            }
        }
        giver.permissions.retain(|permission| std::mem::take(&mut is_granted[permission.index()]));
        roles[outer] = giver;
    }
    has_grown.ones().for_each(|role| roles[role].users.sort());
}

/// The roles that fit a few of the users, of whom there must be some.
fn likely_takers(users: &[User], fits: &Lists<FittingRole>) -> impl Iterator<Item = u32> {
    let mut probes: SmallVec<[_; PROBES]> =
        users.iter().step_by(users.len().div_ceil(PROBES)).map(|user| &fits[user.index()]).collect();
    probes.sort_by_key(|fits| fits.len());
    let roles = probes[0].iter().map(|fit| fit.role);
    roles.filter(move |&role| probes[1..].iter().all(|fits| find(fits, role).is_some()))
}

/// How many of the users do not have a role, if it fits them all and those are fewer than `limit`.
fn new_users(role: u32, users: &[User], fits: &Lists<FittingRole>, limit: usize) -> Option<usize> {
    let mut count = 0;
    for fits in users.iter().map(|user| &fits[user.index()]) {
        count += usize::from(!fits[find(fits, role)?].is_member);
        if count >= limit {
            return None;
        }
    }
    Some(count)
}

/// Makes a user a member of a role that fits, and returns whether that is new.
fn join(fits: &mut [FittingRole], role: u32) -> bool {
    find(fits, role).is_some_and(|at| !std::mem::replace(&mut fits[at].is_member, true))
}

#[inline]
fn find(fits: &[FittingRole], role: u32) -> Option<usize> {
    fits.binary_search_by_key(&role, |fit| fit.role).ok()
}
