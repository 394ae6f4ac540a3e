//! Puts a lead's evidence in words. Each figure is a count of people or permissions in the input.
//!
//! A reason has no semicolon of its own, at which some spreadsheets would split it.

use rolemin_solver::{Action, Lead, Peers, Permission};

use crate::access::Access;
use crate::policy::Role;
use crate::wording::{count, number, quoted};

/// The reasons for the leads of some roles.
pub(super) struct Reasons<'a> {
    access: &'a Access,
    roles: &'a [Role],
    mentions: Vec<Mention>,
}

/// How a reason refers to a role.
enum Mention {
    Name(String),
    /// A name such as `role-7` tells a manager nothing, so the role goes by its rarest permission, or by its
    /// second rarest where the reason is about the first.
    Permission {
        rarest: Permission,
        by_rarest: String,
        by_second: String,
    },
}

impl Mention {
    fn of(role: &Role, access: &Access) -> Self {
        let mut permissions = role.permissions.clone();
        permissions.sort_by_key(|&permission| access.matrix.users_of(permission).len());
        let including = |held: Permission| {
            format!("the role that includes {}", quoted(&access.permissions[held.index()]))
        };
        match permissions.first() {
            Some(&rarest) if !role.is_given && role.fit.is_none() => Self::Permission {
                rarest,
                by_rarest: including(rarest),
                by_second: including(permissions.get(1).copied().unwrap_or(rarest)),
            },
            _ => Self::Name(format!("the role {}", quoted(&role.name))),
        }
    }

    fn words(&self, subject: Permission) -> &str {
        match self {
            Self::Name(words) => words,
            Self::Permission { rarest, by_second, .. } if *rarest == subject => by_second,
            Self::Permission { by_rarest, .. } => by_rarest,
        }
    }
}

impl<'a> Reasons<'a> {
    pub(super) fn new(access: &'a Access, roles: &'a [Role]) -> Self {
        Self { access, roles, mentions: roles.iter().map(|role| Mention::of(role, access)).collect() }
    }

    /// Two sentences: what the user's peers hold, and what else speaks for the lead.
    pub(super) fn of(&self, lead: &Lead) -> String {
        let Some(Peers { role, holders, held, .. }) = lead.peers else {
            return format!("This user fits no role. {}", self.rarity(lead.permission));
        };
        let (mention, role) = (self.mentions[role].words(lead.permission), &self.roles[role]);
        let members = number(role.users.len());
        let share = || format!("{} of the {members} people in {mention} hold it.", number(holders));
        if lead.action == Action::Grant {
            let permissions = count(role.permissions.len(), "permission");
            return format!("{} This user holds {} of its {permissions}.", share(), number(held));
        }
        let peers = match (holders, role.users.len()) {
            (_, 1) => format!("This user is alone in {mention}, and it is no part of that role."),
            (1, _) => format!("Nobody else among the {members} people in {mention} holds it."),
            _ => share(),
        };
        format!("{peers} {}", self.rarity(lead.permission))
    }

    fn rarity(&self, permission: Permission) -> String {
        match self.access.matrix.users_of(permission).len() {
            1 => "Nobody else holds it at all.".into(),
            holders => {
                format!("In all, {} of {} people hold it.", number(holders), number(self.access.users.len()))
            }
        }
    }
}
