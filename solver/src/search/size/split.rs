//! Splits a description into shares that threads can improve apart, with no word between them.
//!
//! Each share has some of the roles, and answers for some of the assignments: it must cover those or pay for them,
//! and may cover the others for nothing. Every assignment has one share that answers for it. So whatever each does,
//! their roles together cost no more than the sum of what they report.

use rayon::prelude::*;

use crate::base::{Random, scramble};
use crate::model::{Problem, Role, Side, User, memberships};

/// A role counts as so many assignments more than it has, when shares are made equal. Kicks go by the role, and
/// setting up by the assignment.
const ROLE_WEIGHT: usize = 1000;

pub(super) struct Share {
    pub(super) roles: Vec<Role>,
    pub(super) problem: Problem,
}

/// Makes so many shares. What is uncovered in a line of `side` stays together.
pub(super) fn split_into(
    count: usize,
    problem: &Problem,
    roles: &[Role],
    side: Side,
    random: &mut Random,
) -> Vec<Share> {
    let salt = random.next();
    let share_of_role = deal(count, roles, side, salt);
    let mut share_of_line: Vec<_> =
        (0..side.line_count(problem.allowed())).map(|_| random.below(count) as u16).collect();
    for (role, &share) in roles.iter().zip(&share_of_role) {
        side.lines_of(role).into_iter().for_each(|line| share_of_line[line as usize] = share);
    }
    let (allowed, held) = (problem.allowed(), memberships(roles, problem.allowed().user_count()));
    let first = random.below(count) as u16;
    let row_shares = |granted: &mut Vec<Option<u16>>, user: User| {
        let grants = held[user.index()].iter().flat_map(|&role| {
            roles[role as usize].permissions.iter().map(move |held| (held.index(), role as usize))
        });
        for (permission, role) in grants.clone() {
            // One share is preferred throughout, so that it sees all that it could trim.
            if granted[permission] != Some(first) {
                granted[permission] = Some(share_of_role[role]);
            }
        }
        let answering = |at| {
            granted[problem.permission(at).index()]
                .unwrap_or(share_of_line[side.line_of(problem, at) as usize])
        };
        let shares: Vec<_> = problem.row(user).map(answering).collect();
        grants.for_each(|(permission, _)| granted[permission] = None);
        shares
    };
    let users: Vec<_> = allowed.users().collect();
    let scratch = || vec![None; allowed.permission_count()];
    let answering: Vec<_> =
        users.par_iter().with_min_len(1024).copied().map_init(scratch, row_shares).flatten_iter().collect();
    let share = |share: u16| Share {
        roles: roles
            .iter()
            .zip(&share_of_role)
            .filter(|(_, own)| **own == share)
            .map(|(role, _)| role.clone())
            .collect(),
        problem: problem.filtered(|at| answering[at.index()] == share),
    };
    (0..count as u16).into_par_iter().map(share).collect()
}

/// The share of each role. Roles are put in the order of their least hashed line, which brings together those that
/// overlap much.
fn deal(count: usize, roles: &[Role], side: Side, salt: u64) -> Vec<u16> {
    let least_hash = |role: usize| {
        side.lines_of(&roles[role]).into_iter().map(|line| scramble(salt ^ u64::from(line))).min()
    };
    let mut order: Vec<_> = (0..roles.len()).collect();
    order.sort_by_cached_key(|&role| least_hash(role));
    let weight = |role: &Role| ROLE_WEIGHT + role.users.len() * role.permissions.len();
    let (total, mut dealt, mut shares) = (roles.iter().map(weight).sum::<usize>(), 0, vec![0; roles.len()]);
    for role in order {
        shares[role] = (dealt / total.div_ceil(count)) as u16;
        dealt += weight(&roles[role]);
    }
    shares
}
