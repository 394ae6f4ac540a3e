//! Covers what is uncovered within the rules, at any price: each user gets roles of their own for it.

use super::descent::Walk;
use crate::model::{Permission, Side, User};
use crate::run::Budget;

impl Walk<'_> {
    /// Leaves at most so many direct grants, as far as the rules allow. Users who hold little come first, so that
    /// others can take up their roles, which they do while the budget lasts. After that, a walk that `may_give_up` does
    /// so, and returns false.
    pub(super) fn complete(&mut self, most_direct: usize, budget: &mut Budget, may_give_up: bool) -> bool {
        let allowed = self.linkage.problem.allowed();
        // A role for one user would not last.
        if self.linkage.tariff.fewest_users > 1 {
            return true;
        }
        let mut users: Vec<_> = allowed.users().collect();
        users.sort_by_key(|&user| allowed.permissions_of(user).len());
        for user in users {
            if self.linkage.coverage.uncovered_count() <= most_direct {
                break;
            } else if budget.remains() {
                self.join_roles(Side::Users, user.0);
            } else if may_give_up {
                return false;
            }
            self.give_own_roles(user);
            self.linkage.forget_journal();
            self.pay(budget);
        }
        self.settle();
        self.linkage.commit();
        true
    }

    fn give_own_roles(&mut self, user: User) {
        let (rules, held) = (self.linkage.rules, self.linkage.problem.allowed().permissions_of(user));
        let roles = loop {
            let linkage = &mut self.linkage;
            let open = linkage.open[Side::Users].of(user.0, &linkage.coverage);
            let mut open: Vec<Permission> = open.map(|at| linkage.problem.permission(at)).collect();
            open.sort_by_key(|&held| (linkage.problem.allowed().users_of(held).len(), held));
            let own: Vec<_> = linkage.links_of_user(user.0).collect();
            if own.is_empty() {
                let packed = rules.pack_quickly(&open, rules.room(user));
                let packed =
                    packed.or_else(|_| rules.pack(linkage.problem.required_of(user), rules.room(user)));
                break packed.or_else(|_| rules.pack(&open, usize::MAX)).unwrap_or_default();
            }
            match rules.pack_quickly(&open, rules.room(user) - own.len()) {
                Ok(roles) => break roles,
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
