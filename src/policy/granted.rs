//! The access that a policy gives, for when there is no input to take it from.

use anyhow::Result;
use rolemin_solver::{Matrix, User};

use super::model::Policy;
use super::sources::Sources;

impl Policy<'_> {
    /// What the roles and the direct grants give, by the policy's own indices.
    pub(crate) fn granted(&self) -> Result<Matrix> {
        let sources = Sources::of(self);
        // Roles can overlap many times over, so a user's repeats are dropped as they come.
        let mut last_holder = vec![None; self.permissions.len()];
        let mut pairs = self.direct_grants.clone();
        for user in (0..self.users.len() as u32).map(User) {
            let held = sources.roles(user).flat_map(|(_, gives)| gives);
            let new = held.filter(|permission| last_holder[permission.index()].replace(user) != Some(user));
            pairs.extend(new.map(|&permission| (user, permission)));
        }
        Ok(Matrix::from_pairs(&pairs)?)
    }
}
