//! What a description may be like, and what it costs.

use crate::model::{Role, Side};

/// The cost of each role or direct grant beyond a limit: more than any move can save.
const PENALTY: u64 = 1 << 30;
/// A role for one line costs itself and that line's link more than the direct grants that it stands for.
const OWN_ROLE: u64 = 2;

#[derive(Clone, Copy)]
pub(crate) struct Tariff {
    pub(crate) allows_holes: bool,
    /// Whether roles and links cost anything. If not, only what is uncovered does, and `most_direct` must be 0.
    pub(crate) counts_links: bool,
    /// The fewest users that must need a role.
    pub(crate) fewest_users: usize,
    pub(crate) most_roles: usize,
    pub(crate) most_direct: usize,
    /// If there may be no direct grants, the side whose lines will each get a role for what is uncovered in them.
    /// That costs a little more, and spares the search from ever being stuck with something that it must cover.
    pub(crate) own_roles: Option<Side>,
}

/// What a description is made of.
#[derive(Clone, Copy, Default)]
pub(crate) struct Parts {
    pub(crate) roles: usize,
    pub(crate) links: usize,
    /// A hole counts once for each role that covers it, so that roles can be judged apart.
    pub(crate) holes: usize,
    pub(crate) uncovered: usize,
    /// The lines that will need a role of their own.
    pub(crate) open_lines: usize,
}

impl Tariff {
    /// No holes, and no limits.
    pub(crate) const FREE: Self = Self {
        allows_holes: false,
        counts_links: true,
        fewest_users: 1,
        most_roles: usize::MAX,
        most_direct: usize::MAX,
        own_roles: None,
    };

    /// Covers as much as so many roles can.
    pub(crate) fn covering(most_roles: usize, fewest_users: usize) -> Self {
        Self { counts_links: false, fewest_users, most_roles, most_direct: 0, ..Self::FREE }
    }

    pub(crate) fn cost(&self, Parts { roles, links, holes, uncovered, open_lines }: Parts) -> u64 {
        if !self.counts_links {
            return uncovered as u64 + PENALTY * roles.saturating_sub(self.most_roles) as u64;
        }
        let excess =
            (roles + open_lines).saturating_sub(self.most_roles) + uncovered.saturating_sub(self.most_direct);
        (roles + links + holes + uncovered) as u64 + OWN_ROLE * open_lines as u64 + PENALTY * excess as u64
    }

    pub(super) fn has_limits(&self) -> bool {
        self.fewest_users > 1 || self.most_roles < usize::MAX || self.most_direct < usize::MAX
    }

    /// Whether a description is within the limits.
    pub(crate) fn allow(&self, parts: Parts) -> bool {
        parts.roles <= self.most_roles && parts.uncovered <= self.most_direct
    }

    /// Whether an uncovered assignment can cost more than a link.
    pub(super) fn shuns_direct_grants(&self) -> bool {
        self.own_roles.is_some() || self.most_direct != usize::MAX
    }

    /// The least worth for which a link can pay.
    pub(super) fn least_worth(&self) -> usize {
        if self.shuns_direct_grants() { 1 } else { 2 }
    }
}

/// Roles with what they are made of.
#[derive(Clone)]
pub(crate) struct Description {
    pub(crate) roles: Vec<Role>,
    pub(crate) parts: Parts,
}

impl Description {
    /// The roles of two shares together.
    pub(super) fn joined(mut self, other: Self) -> Self {
        self.roles.extend(other.roles);
        self.parts.roles += other.parts.roles;
        self.parts.links += other.parts.links;
        self.parts.holes += other.parts.holes;
        self.parts.uncovered += other.parts.uncovered;
        self.parts.open_lines += other.parts.open_lines;
        self
    }
}
