//! One step down the enumeration tree: what choosing a user implies, and whether a biclique is maximal.
//!
//! A node stands for the bicliques that have all its chosen users and none of its excluded ones. Every
//! row is a mask over the permissions that the chosen users share. Bicliques with a single permission are
//! found apart, so a user who shares fewer than two permissions is of no account here.

use crate::base::bits::{Mask, one_by_one};
use crate::model::User;

/// A user's row within the node.
#[derive(Clone)]
pub(super) struct UserRow<M> {
    pub(super) user: User,
    pub(super) allowed: M,
    pub(super) required: M,
}

impl<M: Mask> UserRow<M> {
    pub(super) fn blank(user: User, columns: usize) -> Self {
        Self { user, allowed: M::empty(columns), required: M::empty(columns) }
    }
}

/// A user to choose, with those that may not follow and those that may.
pub(super) struct UserChoice<'a, M> {
    pub(super) excluded: &'a [UserRow<M>],
    pub(super) pick: &'a UserRow<M>,
    pub(super) candidates: &'a [UserRow<M>],
}

/// The permissions of a node.
#[derive(Clone)]
pub(super) struct NodeColumns<M> {
    /// What every member holds.
    pub(super) shared: M,
    /// What a biclique below may have. Any other permission of the chosen users would let an excluded
    /// user extend it, unless one of its own users lacks that permission.
    pub(super) usable: M,
    /// The part of `usable` that some member requires: the permissions of the node's own biclique.
    pub(super) needed: M,
}

/// The users of the path from the root.
pub(super) struct Path<M> {
    /// The members: the chosen users, and those who could join at no cost to any biclique below.
    pub(super) users: Vec<User>,
    /// Their rows.
    pub(super) members: Vec<UserRow<M>>,
    /// Something that each of these requires must stay usable, or the user is not in the biclique.
    pub(super) chosen: Vec<UserRow<M>>,
}

/// The rows of a node: the excluded users, then the candidates.
pub(super) struct NodeRows<M> {
    /// Only the first `len` count. The rest is room for branch-free writes.
    pub(super) rows: Vec<UserRow<M>>,
    pub(super) excluded: usize,
    pub(super) len: usize,
}

impl<M> NodeRows<M> {
    pub(super) fn new() -> Self {
        Self { rows: Vec::new(), excluded: 0, len: 0 }
    }
}

/// Fills `child` with the rows that matter once `pick` is chosen, and extends the path.
///
/// Returns the child's columns and whether its own biclique is maximal, or `None` if none below is.
#[inline(always)]
pub(super) fn choose<M: Mask>(
    columns: &NodeColumns<M>,
    UserChoice { excluded, pick, candidates }: UserChoice<M>,
    path: &mut Path<M>,
    child: &mut NodeRows<M>,
) -> Option<(NodeColumns<M>, bool)> {
    if child.rows.len() <= excluded.len() + candidates.len() {
        child.rows.resize(excluded.len() + candidates.len() + 1, pick.clone());
    }
    path.users.push(pick.user);
    let open = pick.allowed.clone();
    let (mut shared, mut usable) = (columns.shared.and(&open), columns.usable.and(&open));
    path.chosen.push(pick.clone());
    path.members.push(pick.clone());
    let is_supported = |usable: &M| path.chosen.iter().all(|row| row.required.meets(usable));
    if usable.count() < 2 || !is_supported(&usable) {
        return None;
    }
    child.excluded = keep_relevant(excluded, pick, &usable, &mut child.rows);
    let (excluded, rest) = child.rows.split_at_mut(child.excluded);
    let count = keep_relevant(candidates, pick, &usable, rest);

    // No biclique below has a permission outside `live`. An excluded user who holds all of it would extend
    // any that had a permission which that user requires.
    let mut needed = columns.needed.clone();
    needed.add(&pick.required);
    let mut live = needed.and(&usable);
    one_by_one(&rest[..count]).for_each(|row| live.add(&row.required));
    loop {
        let before = live.clone();
        for row in excluded.iter() {
            if row.allowed.holds(&live) {
                usable.remove(&row.required);
                live.remove(&row.required);
            }
        }
        if live == before {
            break;
        } else if live.count() < 2 || !is_supported(&usable) {
            return None;
        }
    }

    // A candidate who holds all of `live` joins for free.
    let (mut kept, mut certain) = (0, open.clone());
    for index in 0..count {
        let row = rest[index].clone();
        if !row.required.meets(&usable) {
            continue;
        } else if row.allowed.holds(&live) {
            needed.add(&row.required);
            shared = shared.and(&row.allowed);
            path.users.push(row.user);
            path.members.push(row);
        } else {
            certain = certain.and(&row.allowed);
            rest[kept] = row;
            kept += 1;
        }
    }
    child.len = child.excluded + kept;
    if !usable.holds(&certain.and(&shared)) {
        return None;
    }

    let needed = needed.and(&usable);
    let is_maximal = needed.count() > 1 && !rest[..kept].iter().any(|row| row.allowed.holds(&needed)) && {
        let members = one_by_one(&path.members).filter(|row| row.required.meets(&usable));
        let held = members.fold(open.clone(), |held, row| held.and(&row.allowed));
        usable.holds(&held)
            && !excluded.iter().any(|row| row.allowed.holds(&needed) && row.required.meets(&held))
    };
    Some((NodeColumns { shared, usable, needed }, is_maximal))
}

/// Copies the rows that can share a biclique with `pick`, cut down to its permissions. Returns their number.
#[inline(always)]
fn keep_relevant<M: Mask>(
    rows: &[UserRow<M>],
    pick: &UserRow<M>,
    usable: &M,
    kept: &mut [UserRow<M>],
) -> usize {
    let (mut len, picked) = (0, pick.required.and(usable));
    for row in rows {
        let (allowed, required) = (row.allowed.and(&pick.allowed), row.required.and(usable));
        let matters = (allowed.and(usable).count() > 1) & required.meets(usable) & allowed.meets(&picked);
        kept[len] = UserRow { user: row.user, allowed, required };
        len += usize::from(matters);
    }
    len
}
