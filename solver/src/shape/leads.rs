//! From roles with exceptions to the grants that are worth a question, each with its evidence.
//!
//! A confidence is a product of shares. Each share is counted with one more case against it, so that a small role
//! proves little. It ranks the leads, and is no probability.

use rayon::prelude::*;

use crate::base::Lists;
use crate::model::{Matrix, Permission, Problem, Role, User, left_by, memberships};

/// A grant needs at least so many members of the role who hold the permission, and so many thirds of them.
const FEWEST_HOLDERS: usize = 3;
const LEAST_THIRDS: usize = 2;

/// What a [`Lead`] proposes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Action {
    /// The user holds the permission, and no role explains that.
    Revoke,
    /// One of the user's roles has the permission, and the user lacks it.
    Grant,
}

/// A change for a person to approve. Rare access can be legitimate, and so can its absence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lead {
    /// What to do.
    pub action: Action,
    /// To whom.
    pub user: User,
    /// With what.
    pub permission: Permission,
    /// From 0 to 1. It ranks the leads by their evidence, and is no probability.
    pub confidence: f64,
    /// The people whom the user was compared with; `None` for a user who has no role.
    pub peers: Option<Peers>,
}

/// The members of one of a user's roles, and how many of them hold a lead's permission.
///
/// For a grant it is the role that has the permission. For a revocation it is the role that speaks most in the
/// user's favour: the one in which the permission is most common.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Peers {
    /// The role's place among the roles.
    pub role: usize,
    /// Its members who hold the permission today. The user counts too.
    pub holders: usize,
    /// How many of the role's permissions the user holds today.
    pub held: usize,
}

/// The leads that some roles give, the strongest first.
pub(crate) fn find_leads(whole: &Problem, roles: &[Role]) -> Vec<Lead> {
    let matrix = whole.allowed();
    let evidence = Evidence {
        whole,
        roles,
        memberships: memberships(roles, matrix.user_count()),
        strays: left_by(whole, roles),
    };
    let permissions: Vec<_> = matrix.permissions().collect();
    let scratch = || vec![0u32; roles.len()];
    let revocations =
        permissions.par_iter().map_init(scratch, |counts, &held| evidence.revocations(held, counts));
    let mut grants: Vec<_> =
        (0..roles.len()).into_par_iter().flat_map_iter(|role| evidence.grants(role)).collect();
    // Several roles may miss the same grant. The best evidence stays.
    grants.sort_by(|a, b| {
        (a.user, a.permission).cmp(&(b.user, b.permission)).then(b.confidence.total_cmp(&a.confidence))
    });
    grants.dedup_by_key(|lead| (lead.user, lead.permission));
    let mut leads: Vec<_> = revocations.flatten_iter().collect();
    leads.extend(grants);
    leads.sort_by(|a, b| {
        b.confidence.total_cmp(&a.confidence).then((a.user, a.permission).cmp(&(b.user, b.permission)))
    });
    leads
}

struct Evidence<'a> {
    whole: &'a Problem,
    roles: &'a [Role],
    memberships: Lists<u32>,
    /// The assignments that no role explains.
    strays: Matrix,
}

impl Evidence<'_> {
    /// A stray grant stands out if the user's peers lack it, and if roles explain the rest of what the user holds
    /// and the rest of who holds the permission. `counts` is scratch space, which is 0 between calls.
    fn revocations(&self, permission: Permission, counts: &mut [u32]) -> Vec<Lead> {
        let (matrix, users) = (self.whole.allowed(), self.strays.users_of(permission));
        if users.is_empty() {
            return Vec::new();
        }
        let holders = matrix.users_of(permission);
        let roles_of_holders = holders.iter().flat_map(|holder| &self.memberships[holder.index()]);
        roles_of_holders.clone().for_each(|&role| counts[role as usize] += 1);
        let lead = |&user: &User| {
            let lacking = |role: usize| {
                share(self.roles[role].users.len() - counts[role] as usize, self.roles[role].users.len())
            };
            let others_holding =
                |role: usize| (counts[role] - 1) as f64 / self.roles[role].users.len() as f64;
            let by_favour = |&a: &usize, &b: &usize| {
                let narrower = self.roles[b].users.len().cmp(&self.roles[a].users.len());
                others_holding(a).total_cmp(&others_holding(b)).then(narrower)
            };
            let role = self.memberships[user.index()].iter().map(|&role| role as usize).max_by(by_favour);
            let (held, unexplained) =
                (matrix.permissions_of(user).len(), self.strays.permissions_of(user).len());
            let confidence = role.map_or(0.0, lacking)
                * share(held - unexplained + 1, held)
                * share(holders.len() - users.len() + 1, holders.len());
            let peers =
                role.map(|role| Peers { role, holders: counts[role] as usize, held: self.held(user, role) });
            Lead { action: Action::Revoke, user, permission, confidence, peers }
        };
        let leads = users.iter().map(lead).collect();
        roles_of_holders.for_each(|&role| counts[role as usize] = 0);
        leads
    }

    /// A hole stands out if the other members hold the permission, and if the user holds the role's other ones.
    fn grants(&self, role: usize) -> Vec<Lead> {
        let (Role { users, permissions }, matrix) = (&self.roles[role], self.whole.allowed());
        let (mut holes, mut holders) = (Vec::new(), vec![users.len(); permissions.len()]);
        for &user in users {
            let lacking = (0..permissions.len()).filter(|&column| !matrix.holds(user, permissions[column]));
            let lacking: Vec<_> = lacking.collect();
            for &column in &lacking {
                holders[column] -= 1;
                holes.push((user, column, permissions.len() - lacking.len()));
            }
        }
        let lead = |(user, column, held): (User, usize, usize)| {
            let is_usual =
                holders[column] >= FEWEST_HOLDERS && 3 * holders[column] >= LEAST_THIRDS * users.len();
            let is_member = 3 * held >= LEAST_THIRDS * permissions.len();
            (is_usual && is_member).then(|| Lead {
                action: Action::Grant,
                user,
                permission: permissions[column],
                confidence: share(holders[column], users.len()) * share(held, permissions.len()),
                peers: Some(Peers { role, holders: holders[column], held }),
            })
        };
        holes.into_iter().filter_map(lead).collect()
    }

    fn held(&self, user: User, role: usize) -> usize {
        self.roles[role].permissions.iter().filter(|&&held| self.whole.allowed().holds(user, held)).count()
    }
}

/// A part of a whole, with one more case against it.
fn share(part: usize, whole: usize) -> f64 {
    part as f64 / (whole + 1) as f64
}
