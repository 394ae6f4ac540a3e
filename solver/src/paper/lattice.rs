//! The lattice post-processing of Ene et al., which they credit to Zhang et al.
//!
//! A role that has all permissions of some others hands those permissions over: its users join the others.
//! They hold what the others grant, so nobody's access changes, and a role with nothing left goes.

use std::cmp::Reverse;

use crate::bicliques::{Span, Walker};
use crate::model::{Assignment, Cover, Problem, Role};
use crate::run::{Control, Phase};
use crate::shape::RoleIndex;

/// Sweeps until no role has all permissions of another. A stopped search gets one sweep.
pub(super) fn flatten(problem: &Problem, cover: &Cover, control: &Control) -> Cover {
    control.announce(Phase::Lattice);
    let members: Vec<_> = cover.roles().iter().map(<[_]>::to_vec).collect();
    let (mut walker, mut span) = (Walker::new(problem), Span::default());
    let role = |members: &Vec<_>| {
        walker.span(members, &mut span);
        Role { users: Vec::new(), permissions: span.permissions.clone() }
    };
    let heirs = vec![None; problem.allowed().permission_count()];
    let mut lattice = Lattice { problem, roles: members.iter().map(role).collect(), members, heirs };
    while lattice.sweep() && !control.is_stopped() {}
    Cover::from_bicliques(problem.len(), lattice.members.iter().map(Vec::as_slice))
}

struct Lattice<'a> {
    problem: &'a Problem,
    /// The permissions of each role's assignments. The users are not listed.
    roles: Vec<Role>,
    members: Vec<Vec<Assignment>>,
    /// For each permission of the role in hand, the role that will grant it. `None` between roles.
    heirs: Vec<Option<u32>>,
}

impl Lattice<'_> {
    /// Takes the widest roles first, while those inside them are still whole. Returns whether any changed.
    fn sweep(&mut self) -> bool {
        let allowed = self.problem.allowed();
        let index =
            RoleIndex::new(&self.roles, allowed.permission_count(), |held| allowed.users_of(held).len());
        let mut order: Vec<_> = (0..self.roles.len() as u32).collect();
        order.sort_by_key(|&role| Reverse(self.roles[role as usize].permissions.len()));
        order.into_iter().filter(|&role| self.hand_over(role, &index)).count() > 0
    }

    fn hand_over(&mut self, outer: u32, index: &RoleIndex) -> bool {
        let Self { problem, roles, members, heirs } = self;
        let mut own = std::mem::take(&mut roles[outer as usize].permissions);
        own.iter().for_each(|held| heirs[held.index()] = Some(outer));
        let mut inner: Vec<_> = index.candidates(&own, |held| heirs[held.index()].is_some()).collect();
        inner.retain(|&role| {
            let permissions = &roles[role as usize].permissions;
            !permissions.is_empty() && permissions.iter().all(|held| heirs[held.index()].is_some())
        });
        for &role in &inner {
            roles[role as usize].permissions.iter().for_each(|held| heirs[held.index()] = Some(role));
        }
        if !inner.is_empty() {
            for assignment in std::mem::take(&mut members[outer as usize]) {
                let heir = heirs[problem.permission(assignment).index()].unwrap_or(outer);
                members[heir as usize].push(assignment);
            }
        }
        own.retain(|held| heirs[held.index()].take() == Some(outer));
        roles[outer as usize].permissions = own;
        !inner.is_empty()
    }
}
