//! Compares what a policy grants with what each user holds.
//!
//! It takes one user at a time, so the grants are never all in memory.

use rolemin_solver::{Matrix, Permission, User};

use super::settings::list;
use crate::policy::{Policy, Sources};
use crate::wording::{count, quoted};

/// The outcome of [`compare`].
pub(super) struct Comparison {
    /// Who would gain or lose what, if anybody.
    pub(super) fault: Option<String>,
    /// The direct grants that give nothing new.
    pub(super) needless: usize,
}

/// Compares a policy that has the matrix's indices with the matrix.
pub(super) fn compare(matrix: &Matrix, policy: &Policy<'_>, listed: usize) -> Comparison {
    let sources = Sources::of(policy);
    let mut granted = Granted::new(policy.permissions.len());
    let (mut changes, mut needless) = (Changes::default(), 0);
    for user in (0..policy.users.len() as u32).map(User) {
        granted.clear();
        sources.roles(user).for_each(|(_, permissions)| granted.extend(permissions));
        for &permission in sources.direct_grants(user) {
            needless += usize::from(granted.contains(permission));
            granted.extend(&[permission]);
        }
        let held = if user.index() < matrix.user_count() { matrix.permissions_of(user) } else { &[] };
        let lost: Vec<_> = held.iter().copied().filter(|&permission| !granted.contains(permission)).collect();
        let gained = granted.list().len() + lost.len() - held.len();
        if gained + lost.len() == 0 {
            continue;
        }
        changes.users += 1;
        changes.gained += gained;
        changes.lost += lost.len();
        if changes.users <= listed {
            let mut gained = granted.list().to_vec();
            gained.retain(|permission| held.binary_search(permission).is_err());
            gained.sort_unstable();
            for (verb, permissions) in [("gain", gained), ("lose", lost)] {
                if !permissions.is_empty() {
                    let names = list(permissions.iter().map(|&p| quoted(policy.permission(p))), listed);
                    changes.details += &format!("\n  {} would {verb} {names}", quoted(policy.user(user)));
                }
            }
        }
    }
    Comparison { fault: changes.into_fault(listed), needless }
}

/// The permissions that one user is granted.
struct Granted {
    is_granted: Vec<bool>,
    /// The granted permissions come first. One spare place lets `extend` write without a branch.
    slots: Vec<Permission>,
    len: usize,
}

impl Granted {
    fn new(permissions: usize) -> Self {
        Self { is_granted: vec![false; permissions], slots: vec![Permission(0); permissions + 1], len: 0 }
    }

    fn extend(&mut self, permissions: &[Permission]) {
        for &permission in permissions {
            self.slots[self.len] = permission;
            self.len += usize::from(!std::mem::replace(&mut self.is_granted[permission.index()], true));
        }
    }

    fn contains(&self, permission: Permission) -> bool {
        self.is_granted[permission.index()]
    }

    fn list(&self) -> &[Permission] {
        &self.slots[..self.len]
    }

    fn clear(&mut self) {
        self.slots[..self.len].iter().for_each(|permission| self.is_granted[permission.index()] = false);
        self.len = 0;
    }
}

/// The differences so far.
#[derive(Default)]
struct Changes {
    users: usize,
    gained: usize,
    lost: usize,
    details: String,
}

impl Changes {
    fn into_fault(mut self, listed: usize) -> Option<String> {
        if self.users > listed {
            self.details += &format!("\n  and {}", count(self.users - listed, "more user"));
        }
        (self.users > 0).then(|| {
            format!(
                "The access of {} would change, with {} gained and {} lost:{}",
                count(self.users, "user"),
                count(self.gained, "assignment"),
                count(self.lost, "assignment"),
                self.details
            )
        })
    }
}
