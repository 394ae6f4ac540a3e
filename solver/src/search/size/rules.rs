//! What a description may be like, and what it costs.

use crate::model::Side;

/// The cost of each role or direct grant beyond a limit: more than any move can save.
const PENALTY: u64 = 1 << 30;
/// A role for one line costs itself and that line's link more than the direct grants that it stands for.
const OWN_ROLE: u64 = 2;

#[derive(Clone, Copy)]
pub(crate) struct SizeRules {
    pub(crate) allows_holes: bool,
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
    /// A hole counts once for each role that covers it, so that roles can be judged apart.
    pub(crate) links_and_holes: usize,
    pub(crate) uncovered: usize,
    /// The lines that will need a role of their own.
    pub(crate) open_lines: usize,
}

impl SizeRules {
    /// No holes, and no limits.
    pub(crate) const FREE: Self = Self {
        allows_holes: false,
        fewest_users: 1,
        most_roles: usize::MAX,
        most_direct: usize::MAX,
        own_roles: None,
    };

    pub(crate) fn cost(&self, Parts { roles, links_and_holes, uncovered, open_lines }: Parts) -> u64 {
        let excess = roles.saturating_sub(self.most_roles) + uncovered.saturating_sub(self.most_direct);
        (roles + links_and_holes + uncovered) as u64 + OWN_ROLE * open_lines as u64 + PENALTY * excess as u64
    }

    /// Whether an uncovered assignment can cost more than a link.
    pub(super) fn shuns_direct_grants(&self) -> bool {
        self.own_roles.is_some() || self.most_direct != usize::MAX
    }
}
