//! The access that a policy gives, for when there is no input to take it from.

use anyhow::Result;
use rolemin_solver::{Matrix, User};

use super::model::Policy;

impl Policy<'_> {
    /// What the roles and the direct grants give, by the policy's own indices.
    pub(crate) fn granted(&self) -> Result<Matrix> {
        let mut roles_of = vec![Vec::new(); self.users.len()];
        for role in &self.roles {
            role.users.iter().for_each(|user| roles_of[user.index()].push(role));
        }
        // Roles can overlap many times over, so a user's repeats are dropped as they come.
        let mut last_holder = vec![None; self.permissions.len()];
        let mut pairs = self.direct_grants.clone();
        for (user, roles) in (0..).map(User).zip(roles_of) {
            let held = roles.iter().flat_map(|role| role.gives());
            let new = held.filter(|permission| last_holder[permission.index()].replace(user) != Some(user));
            pairs.extend(new.map(|&permission| (user, permission)));
        }
        Ok(Matrix::from_pairs(&pairs)?)
    }
}
