//! What the solver returns.

use crate::model::{
    Assignment, CAPACITY, Counted, Group, Permission, Problem, Role, User, Weights, link_count,
};
use crate::run::{Milestone, Proof, Stop};
use crate::schedule::Outcome;

/// Weights on assignments such that no biclique weighs more than the capacity.
///
/// Join two weighted assignments when one role could grant both. Each connected group then needs at
/// least its weight divided by the capacity, rounded up, in roles of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Certificate {
    /// The most that a biclique can weigh.
    pub capacity: u64,
    /// Positive weights, sorted by user and then by permission.
    pub weights: Vec<(User, Permission, u64)>,
    /// The number of roles that the groups need together.
    pub bound: usize,
    /// A second proof, which is empty unless it proves more: assignments, sorted, that fall into groups in the same way.
    ///
    /// Say that a user exceeds another if the other lacks the permission of one of the user's assignments in the group. A
    /// group of n users needs k roles, with C(k, ⌊k/2⌋) ≥ n if each exceeds each other, and with 2ᵏ > n if one of every
    /// two does. The same goes for its permissions.
    pub counted: Vec<(User, Permission)>,
    /// The number of roles that those groups need together.
    pub counted_bound: usize,
    /// The second proof, sorted, if its groups are not apart; `counted` is then empty. Each needs roles as above.
    ///
    /// A role pays the weight of each group that it touches, and none pays more than [`Group::CAPACITY`]. Join two groups
    /// when one role could touch both. Each connected cluster then needs at least the sum of its groups' roles times their
    /// weights, divided by that capacity and rounded up, in roles of its own.
    pub groups: Vec<Group>,
    /// The number of roles that those clusters need together.
    pub groups_bound: usize,
}

impl Certificate {
    /// What the best of its proofs shows.
    pub(crate) fn best_bound(&self) -> usize {
        self.bound.max(self.counted_bound).max(self.groups_bound)
    }

    /// The same, claiming no more than so many roles.
    pub(super) fn capped(mut self, most: usize) -> Self {
        for bound in [&mut self.bound, &mut self.counted_bound, &mut self.groups_bound] {
            *bound = most.min(*bound);
        }
        self
    }

    fn of(problem: &Problem, Weights { mut entries, bound }: Weights, counted: Counted) -> Self {
        entries.sort_unstable();
        let pairs = |assignments: &[Assignment]| {
            let mut pairs: Vec<_> = assignments.iter().map(|&at| problem.seek_pair(at)).collect();
            pairs.sort_unstable();
            pairs
        };
        let (apart, weighted) =
            if counted.is_apart() { (counted, Counted::default()) } else { (Counted::default(), counted) };
        let groups = weighted.groups.iter().zip(weighted.weights);
        let mut groups: Vec<_> =
            groups.map(|(group, weight)| Group { assignments: pairs(group), weight }).collect();
        groups.sort_unstable();
        // Small numbers are easier to check by hand: an isolated set has capacity 1.
        let shift = entries.iter().fold(CAPACITY, |any, &(_, weight)| any | weight).trailing_zeros();
        let spell = |(at, weight): (Assignment, u64)| {
            let (user, permission) = problem.seek_pair(at);
            (user, permission, weight >> shift)
        };
        Self {
            capacity: CAPACITY >> shift,
            weights: entries.into_iter().map(spell).collect(),
            bound,
            counted: pairs(apart.groups.items()),
            counted_bound: apart.bound,
            groups,
            groups_bound: weighted.bound,
        }
    }
}

/// The best cover found, and how far from the minimum it can be.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// Roles that, with the direct grants, give exactly the matrix.
    pub roles: Vec<Role>,
    /// For each role, the places of those that it inherits from; empty if no role inherits, as without
    /// [`hierarchy`](crate::Constraints::hierarchy). A role's users also get the permissions of every role below it, so a
    /// role may have no users or no permissions of its own.
    pub juniors: Vec<Vec<usize>>,
    /// The assignments that no role gives, in rising order. Only [`Constraints`](crate::Constraints) leave any.
    pub direct_grants: Vec<(User, Permission)>,
    /// For each role to [keep](crate::Constraints::keep), its place in `roles`; `None` if too few users fit it.
    pub kept: Vec<Option<usize>>,
    /// The place in `roles` of the [birthright](crate::Constraints::birthright) role, if there is one.
    pub birthright: Option<usize>,
    /// No cover that includes the kept and birthright roles, and leaves no direct grant, has fewer roles.
    /// It exceeds the number of those roles plus the certificate's bound where counting or branching proved more.
    pub lower_bound: usize,
    /// As `lower_bound`, for roles that obey the rules, and grant all that such roles can.
    pub bound_under_rules: usize,
    /// Nothing within the constraints has less of what the search makes small first: the [size](Self::size) if that
    /// is the objective, direct grants under
    /// [`max_roles`](crate::Constraints::max_roles) alone, roles and direct grants together under
    /// [`min_users`](crate::Constraints::min_users) alone, direct grants under
    /// [`min_permissions`](crate::Constraints::min_permissions) alone, and otherwise roles.
    pub objective_bound: usize,
    /// The part of the lower bound that can be checked without a search for covers. It weighs nothing that
    /// a kept or birthright role could grant, so its bound counts further roles.
    pub certificate: Certificate,
    /// A proof of the lower bound, if the [settings](crate::Settings::proof) ask for one. Checkpoints have none. It proves
    /// less than `lower_bound` only by the given roles, and by what [`Method::Decision`](crate::Method::Decision), pieces
    /// or a start's [proven bound](crate::Start::proven_bound) added.
    pub proof: Option<Proof>,
    /// Why the search ended.
    pub stop: Stop,
    /// The steps that a heuristic method completed on the way.
    pub milestones: Vec<Milestone>,
}

impl Solution {
    /// Spells out a search's outcome, for a question without constraints.
    pub(crate) fn of(problem: &Problem, outcome: Outcome) -> Self {
        let Outcome { cover, lower_bound, weights, counted, proof, stop, milestones } = outcome;
        Self {
            roles: cover.spelled_out(problem),
            juniors: Vec::new(),
            direct_grants: Vec::new(),
            kept: Vec::new(),
            birthright: None,
            lower_bound,
            bound_under_rules: lower_bound,
            objective_bound: lower_bound,
            certificate: Certificate::of(problem, weights, counted),
            proof,
            stop,
            milestones,
        }
    }

    /// Its roles, their links to users, permissions and juniors, and its direct grants together.
    pub fn size(&self) -> usize {
        let inheritance: usize = self.juniors.iter().map(Vec::len).sum();
        self.roles.len() + link_count(&self.roles) + inheritance + self.direct_grants.len()
    }

    /// Whether it is proven best for the question asked. Without constraints: whether no cover has fewer roles.
    pub fn is_optimal(&self) -> bool {
        self.stop == Stop::Proven
    }
}
