//! One step down the enumeration tree: what choosing a user implies, and whether a biclique is maximal.
//!
//! A node stands for the bicliques that have all its chosen users and none of its excluded ones. Every
//! row is a mask over the permissions that the chosen users share. Bicliques with a single permission are
//! found apart, so a user who shares fewer than two permissions is of no account here.

use crate::bits::Mask;
use crate::index::User;

/// A user's row within the node.
#[derive(Clone)]
pub(super) struct Row<M> {
    pub(super) user: User,
    pub(super) allowed: M,
    pub(super) required: M,
}

/// The permissions of a node.
#[derive(Clone)]
pub(super) struct Columns<M> {
    /// What every chosen user holds.
    pub(super) open: M,
    /// The part of that which every member holds.
    pub(super) shared: M,
    /// The part of that which some member requires: the permissions of the node's own biclique.
    pub(super) needed: M,
}

/// The users of the path from the root.
pub(super) struct Path<M> {
    /// The members: the chosen users, and those who could join at no cost to any biclique below.
    pub(super) users: Vec<User>,
    pub(super) members: Vec<Row<M>>,
    /// What each chosen user requires. One of it must stay open, or the user is not in the biclique.
    pub(super) chosen: Vec<M>,
}

/// The rows of a node: the excluded users, then the candidates.
pub(super) struct Rows<M> {
    /// Only the first `len` count. The rest is room for branch-free writes.
    pub(super) rows: Vec<Row<M>>,
    pub(super) excluded: usize,
    pub(super) len: usize,
}

/// Fills `child` with the rows that matter once `pick` is chosen, and extends the path.
///
/// Returns the child's columns and whether its own biclique is maximal, or `None` if none below is.
/// With `PARTIAL` off, everything allowed must be required.
#[inline(always)]
pub(super) fn choose<M: Mask, const PARTIAL: bool>(
    columns: &Columns<M>,
    (excluded, pick, candidates): (&[Row<M>], &Row<M>, &[Row<M>]),
    path: &mut Path<M>,
    child: &mut Rows<M>,
) -> Option<(Columns<M>, bool)> {
    if child.rows.len() <= excluded.len() + candidates.len() {
        child.rows.resize(excluded.len() + candidates.len() + 1, pick.clone());
    }
    path.users.push(pick.user);
    if PARTIAL {
        choose_in_part(columns, (excluded, pick, candidates), path, child)
    } else {
        choose_in_whole(excluded, &pick.allowed, candidates, &mut path.users, child)
    }
}

#[inline(always)]
fn choose_in_whole<M: Mask>(
    excluded: &[Row<M>],
    open: &M,
    candidates: &[Row<M>],
    users: &mut Vec<User>,
    child: &mut Rows<M>,
) -> Option<(Columns<M>, bool)> {
    let (rows, mut len) = (&mut child.rows[..], 0);
    for row in excluded.iter().rev() {
        let allowed = row.allowed.and(open);
        if allowed == *open {
            return None;
        }
        let matters = allowed.count() > 1;
        (rows[len].user, rows[len].allowed) = (row.user, allowed);
        len += usize::from(matters);
    }
    child.excluded = len;
    for row in candidates {
        let allowed = row.allowed.and(open);
        if allowed == *open {
            users.push(row.user);
        } else {
            let matters = allowed.count() > 1;
            (rows[len].user, rows[len].allowed) = (row.user, allowed);
            len += usize::from(matters);
        }
    }
    child.len = len;
    Some((Columns { open: open.clone(), shared: open.clone(), needed: open.clone() }, true))
}

#[inline(always)]
fn choose_in_part<M: Mask>(
    columns: &Columns<M>,
    (excluded, pick, candidates): (&[Row<M>], &Row<M>, &[Row<M>]),
    path: &mut Path<M>,
    child: &mut Rows<M>,
) -> Option<(Columns<M>, bool)> {
    let open = pick.allowed.clone();
    if !path.chosen.iter().all(|required| required.meets(&open)) {
        return None;
    }
    path.chosen.push(pick.required.clone());
    path.members.push(pick.clone());
    let (mut shared, mut needed) = (columns.shared.and(&open), columns.needed.and(&open));
    needed.add(&pick.required);

    child.excluded = keep_relevant(excluded, pick, &mut child.rows);
    let (excluded, rest) = child.rows.split_at_mut(child.excluded);
    let count = keep_relevant(candidates, pick, rest);

    // No biclique below has a permission outside `live`, so a candidate who holds all of it joins for free.
    let mut live = needed.clone();
    rest[..count].iter().for_each(|row| live.add(&row.required));
    let (mut kept, mut certain) = (0, open.clone());
    for index in 0..count {
        let row = rest[index].clone();
        if row.allowed.holds(&live) {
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

    // An excluded user who holds `needed`, and requires what all users of the biclique hold, extends it.
    let certain = certain.and(&shared);
    let mut is_maximal = needed.count() > 1;
    for row in excluded.iter().filter(|row| row.allowed.holds(&needed)) {
        if row.allowed.holds(&live) && row.required.meets(&certain) {
            return None;
        }
        is_maximal =
            is_maximal && !row.required.meets(&shared) && !row.required.meets(&held_by_all(path, &open));
    }
    is_maximal = is_maximal && !rest[..kept].iter().any(|row| row.allowed.holds(&needed));
    Some((Columns { open, shared, needed }, is_maximal))
}

/// Copies the rows that can share a biclique with `pick`, cut down to its permissions. Returns their number.
#[inline(always)]
fn keep_relevant<M: Mask>(rows: &[Row<M>], pick: &Row<M>, kept: &mut [Row<M>]) -> usize {
    let mut len = 0;
    for row in rows {
        let (allowed, required) = (row.allowed.and(&pick.allowed), row.required.and(&pick.allowed));
        let matters = (allowed.count() > 1) & required.meets(&required) & allowed.meets(&pick.required);
        kept[len] = Row { user: row.user, allowed, required };
        len += usize::from(matters);
    }
    len
}

/// What is held by all members who require something that is open.
#[inline(always)]
fn held_by_all<M: Mask>(path: &Path<M>, open: &M) -> M {
    path.members
        .iter()
        .filter(|row| row.required.meets(open))
        .fold(open.clone(), |held, row| held.and(&row.allowed))
}
