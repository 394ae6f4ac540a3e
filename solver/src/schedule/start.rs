//! The part of a caller's start that holds, and its offer to the incumbents.

use crate::model::{CAPACITY, Counted, Cover, Group, Permission, Problem, Role, Subproblem, User, Weights};
use crate::reduce::{Leaders, count_groups, grouped, recounted};
use crate::run::{Control, Incumbent, Phase};

/// What may be relied on of a start.
pub(crate) struct SoundStart {
    /// Bicliques of the matrix.
    pub(crate) roles: Vec<Role>,
    /// Positive weights on distinct assignments, under which no biclique outweighs [`CAPACITY`].
    pub(crate) weights: Vec<(User, Permission, u64)>,
    /// Assignments of the matrix.
    pub(crate) counted: Vec<(User, Permission)>,
    /// Groups of those, for which no biclique pays more than [`CAPACITY`].
    pub(crate) groups: Vec<Group>,
    /// The roles that some pairs are known to need.
    pub(crate) proven: (usize, Vec<(User, Permission)>),
}

impl SoundStart {
    /// The proven bound, if the problem requires all that it rests on.
    pub(crate) fn proven_for(&self, problem: &Problem) -> usize {
        let (bound, pairs) = &self.proven;
        let is_required = |&(user, held): &(User, Permission)| {
            problem.allowed().holds(user, held) && problem.find(user, held).is_some()
        };
        if *bound <= pairs.len() && pairs.iter().all(is_required) { *bound } else { 0 }
    }
}

/// A start, in the assignments of a problem that has been reduced.
pub(super) struct StartOffer {
    /// The role of each assignment. What the start leaves uncovered has a role for each user.
    labels: Vec<u32>,
    /// The weight that each required assignment represents.
    weights: Vec<u32>,
    /// The start's own weights, as far as they are on the problem's assignments.
    pub(super) own: Weights,
    pub(super) counted: Counted,
}

impl StartOffer {
    /// A weight passes to its assignment's representative. That overloads no biclique, since the assignments
    /// that compatible representatives stand for are compatible too.
    pub(super) fn new(start: &SoundStart, whole: &Problem, leaders: &Leaders, control: &Control) -> Self {
        let spare = start.roles.len() as u32;
        let mut labels: Vec<_> = whole.assignments().map(|at| spare + whole.user(at).0).collect();
        for (role, label) in start.roles.iter().zip(0..) {
            role.assignments(whole).for_each(|assignment| labels[assignment.index()] = label);
        }
        let find = |&(user, held, weight): &(User, Permission, u64)| Some((whole.find(user, held)?, weight));
        let own =
            grouped(whole, start.weights.iter().filter_map(find).collect(), control).unwrap_or_default();
        let mut weights = vec![0; whole.len()];
        for &(assignment, weight) in &own.entries {
            weights[leaders.representative(assignment).index()] += weight as u32;
        }
        let counted = start.counted.iter().filter_map(|&(user, held)| whole.find(user, held)).collect();
        let counted = count_groups(whole, counted, &mut control.unlimited()).unwrap_or_default();
        let weighted = recounted(whole, required_of(&start.groups, whole), &mut control.unlimited());
        let counted = weighted.filter(|weighted| weighted.bound > counted.bound).unwrap_or(counted);
        Self { labels, weights, own, counted }
    }

    /// Offers a subproblem of the reduced problem its share of the cover and of the weights.
    pub(super) fn make(&self, Subproblem { problem, origins }: &Subproblem, incumbent: &Incumbent) {
        let labels = origins.iter().map(|origin| self.labels[origin.index()]);
        incumbent.offer_cover(Cover::from_labels(labels.collect()), Phase::Resuming);
        let weights = origins.iter().map(|origin| u64::from(self.weights[origin.index()]));
        let weights: Vec<_> = problem.assignments().zip(weights).filter(|&(_, weight)| weight > 0).collect();
        let full = weights.iter().filter(|&&(_, weight)| weight == CAPACITY);
        incumbent.offer_isolated(full.map(|&(assignment, _)| assignment).collect(), Phase::Resuming);
        incumbent.offer_weights(Weights::new(weights), Phase::Resuming);
    }
}

/// The groups, as far as they are of the problem's assignments. Their bound is yet to be counted.
pub(crate) fn required_of(groups: &[Group], problem: &Problem) -> Counted {
    let mut counted = Counted::default();
    for Group { assignments, weight } in groups {
        let mut required: Vec<_> =
            assignments.iter().filter_map(|&(user, held)| problem.find(user, held)).collect();
        required.sort_unstable();
        required.dedup();
        if !required.is_empty() {
            counted.groups.push(required);
            counted.weights.push(*weight);
        }
    }
    counted
}
