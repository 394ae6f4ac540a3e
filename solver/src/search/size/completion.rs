//! Covers what is uncovered within the rules, at any price: each user gets roles of their own for it.

use super::descent::Walk;
use crate::model::{Permission, Side, User};

impl Walk<'_> {
    /// Leaves at most so many direct grants, as far as the rules allow. Users who hold little come first, so that
    /// others can take up their roles.
    pub(super) fn complete(&mut self, most_direct: usize) {
        let allowed = self.linkage.problem.allowed();
        // A role for one user would not last.
        if self.linkage.tariff.fewest_users > 1 {
            return;
        }
        let mut users: Vec<_> = allowed.users().collect();
        users.sort_by_key(|&user| allowed.permissions_of(user).len());
        for user in users {
            if self.linkage.coverage.uncovered_count() > most_direct {
                self.join_roles(Side::Users, user.0);
                self.give_own_roles(user);
                self.linkage.forget_journal();
            }
        }
        self.settle();
        self.linkage.commit();
    }

    fn give_own_roles(&mut self, user: User) {
        let (rules, held) = (self.linkage.rules, self.linkage.problem.allowed().permissions_of(user));
        let roles = loop {
            let linkage = &mut self.linkage;
            let open = linkage.open[Side::Users].of(user.0, &linkage.coverage);
            let mut open: Vec<Permission> = open.map(|at| linkage.problem.permission(at)).collect();
            open.sort_by_key(|&held| (linkage.problem.allowed().users_of(held).len(), held));
            let own: Vec<_> = linkage.links_of_user(user.0).collect();
            match rules.pack(&open, rules.room(user) - own.len()) {
                Ok(roles) => break roles,
                Err(_) if own.is_empty() => break rules.pack(&open, usize::MAX).unwrap_or_default(),
                Err(_) => linkage.drop_poorest(own, 1),
            }
        };
        for mut role in roles.into_iter().take(rules.room(user)) {
            rules.fill(&mut role, held.iter().copied(), rules.fewest_permissions);
            if role.len() >= rules.fewest_permissions {
                let slot = self.linkage.open_role(Side::Permissions, role.into_iter().map(|held| held.0));
                self.linkage.link((slot, Side::Users, user.0));
            }
        }
    }
}
