//! Roles whose permissions are given: those to keep, and the birthright role.
//!
//! New roles have to grant only what no given role can. The given ones then go to the users who still need
//! them, with a preference for the members that they had, so that a policy changes little over time.

use rayon::prelude::*;

use super::grant_counter::GrantCounter;
use super::turned::Row;
use crate::model::{Permission, Problem, Role, User, memberships};

#[derive(Clone)]
pub(crate) struct GivenRoles<'a> {
    /// The whole matrix.
    pub(super) problem: &'a Problem,
    /// The roles that enough users fit, each with all of those.
    pub(crate) roles: Vec<Role>,
    /// For each of those, its earlier members in rising order.
    pub(super) earlier: Vec<Vec<User>>,
    /// The place in `roles` of each role to keep.
    pub(crate) kept: Vec<Option<usize>>,
    pub(crate) birthright: Option<usize>,
    pub(super) fewest_users: usize,
}

impl<'a> GivenRoles<'a> {
    /// Finds who fits the roles to keep, and leaves out those that fewer than `fewest_users` do.
    pub(crate) fn new(problem: &'a Problem, keep: &[Role], fewest_users: usize) -> Self {
        let matrix = problem.allowed();
        let fit = |role: &Role| {
            let permissions = role.sorted().permissions;
            let is_known = permissions.last().is_some_and(|last| last.index() < matrix.permission_count());
            Role { users: if is_known { matrix.holders_of(&permissions) } else { Vec::new() }, permissions }
        };
        let (roles, earlier, kept) = (Vec::new(), Vec::new(), Vec::new());
        let mut given = Self { problem, roles, earlier, kept, birthright: None, fewest_users };
        for (fitted, role) in keep.par_iter().map(fit).collect::<Vec<_>>().into_iter().zip(keep) {
            let place = (fitted.users.len() >= fewest_users).then(|| given.add(fitted, role.sorted().users));
            given.kept.push(place);
        }
        given
    }

    fn add(&mut self, role: Role, earlier: Vec<User>) -> usize {
        self.roles.push(role);
        self.earlier.push(earlier);
        self.roles.len() - 1
    }

    /// Makes one role of what everybody holds, if there is any such thing. A kept role may be that role.
    pub(crate) fn add_birthright(&mut self) {
        let matrix = self.problem.allowed();
        let users: Vec<_> = matrix.users().filter(|&user| !matrix.permissions_of(user).is_empty()).collect();
        let is_universal = |&permission: &Permission| matrix.users_of(permission).len() == users.len();
        let role = Role { permissions: matrix.permissions().filter(is_universal).collect(), users };
        if !role.permissions.is_empty() {
            let kept = self.roles.iter().position(|kept| *kept == role);
            self.birthright = kept.or_else(|| Some(self.add(role, Vec::new())));
        }
    }

    /// The given roles and then the new ones. A user has a given role that is spare only where it is the
    /// birthright role, or would otherwise have too few users.
    pub(crate) fn assign(&self, new: Vec<Role>) -> Vec<Role> {
        if self.roles.is_empty() {
            return new;
        }
        let mut roles = [self.roles.clone(), new].concat();
        let matrix = self.problem.allowed();
        let mut sizes: Vec<_> = self.roles.iter().map(|role| role.users.len()).collect();
        let mut members = vec![Vec::new(); self.roles.len()];
        let (mut counter, mut held) =
            (GrantCounter::new(matrix.permission_count()), memberships(&roles, matrix.user_count()));
        // Links that would be new go first, for all users, so that a role's last members are earlier ones.
        for spares_earlier in [true, false] {
            members.iter_mut().for_each(Vec::clear);
            for user in matrix.users() {
                counter.open(&Row::of(self.problem, user));
                let mut own: Vec<_> = held[user.index()].iter().map(|&role| role as usize).collect();
                own.iter().for_each(|&role| counter.give(&roles[role].permissions));
                own.retain(|&role| role < self.roles.len());
                own.sort_by_key(|&role| roles[role].permissions.len());
                for role in own {
                    let stays = Some(role) == self.birthright
                        || sizes[role] <= self.fewest_users
                        || spares_earlier && self.earlier[role].binary_search(&user).is_ok();
                    if stays || !counter.take_if_spare(&roles[role].permissions) {
                        members[role].push(user);
                    } else {
                        sizes[role] -= 1;
                    }
                }
            }
            roles.iter_mut().zip(&members).for_each(|(role, members)| role.users.clone_from(members));
            held = memberships(&roles, matrix.user_count());
        }
        roles
    }
}
