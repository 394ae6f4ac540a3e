//! Roles that may leave some assignments uncovered, and the weight that each role alone covers.

use crate::index::Assignment;

#[derive(Clone, Copy)]
struct State {
    /// The number of roles that hold the assignment.
    count: u32,
    /// The exclusive or of those roles; with none, the assignment's place among the uncovered.
    roles: u32,
    weight: u64,
}

pub(super) struct Tally {
    states: Vec<State>,
    uncovered: Vec<Assignment>,
    /// The assignments of each role. A vacant role has none.
    roles: Vec<Vec<Assignment>>,
    losses: Vec<u64>,
}

impl Tally {
    /// The loss of a vacant role: more than any real one.
    pub(super) const VACANT: u64 = u64::MAX / 2;

    /// So many assignments of weight 1, and no roles.
    pub(super) fn new(count: usize) -> Self {
        Self {
            states: (0..count as u32).map(|place| State { count: 0, roles: place, weight: 1 }).collect(),
            uncovered: (0..count as u32).map(Assignment).collect(),
            roles: Vec::new(),
            losses: Vec::new(),
        }
    }

    /// Leaves so many vacant roles.
    pub(super) fn clear(&mut self, roles: usize) {
        (0..self.roles.len()).for_each(|role| self.remove(role));
        (self.roles, self.losses) = (vec![Vec::new(); roles], vec![Self::VACANT; roles]);
    }

    /// What a removal uncovers comes last.
    pub(super) fn uncovered(&self) -> &[Assignment] {
        &self.uncovered
    }

    /// For each role, the weight that it alone covers.
    pub(super) fn losses(&self) -> &[u64] {
        &self.losses
    }

    pub(super) fn bicliques(&self) -> impl Iterator<Item = &[Assignment]> {
        self.roles.iter().map(Vec::as_slice).filter(|role| !role.is_empty())
    }

    #[inline(always)]
    pub(super) fn weight(&self, assignment: Assignment) -> u64 {
        self.states[assignment.index()].weight
    }

    #[inline(always)]
    pub(super) fn is_uncovered(&self, assignment: Assignment) -> bool {
        self.states[assignment.index()].count == 0
    }

    /// The role that covers an assignment, if exactly one does.
    #[inline(always)]
    pub(super) fn sole_role(&self, assignment: Assignment) -> Option<usize> {
        let State { count, roles, .. } = self.states[assignment.index()];
        (count == 1).then_some(roles as usize)
    }

    pub(super) fn raise_uncovered(&mut self) {
        self.uncovered.iter().for_each(|assignment| self.states[assignment.index()].weight += 1);
    }

    /// Fills a vacant role.
    pub(super) fn add(&mut self, role: usize, biclique: Vec<Assignment>) {
        self.losses[role] = 0;
        for assignment in &biclique {
            let State { count, roles, weight } = self.states[assignment.index()];
            if count == 0 {
                self.uncovered.swap_remove(roles as usize);
                if let Some(moved) = self.uncovered.get(roles as usize) {
                    self.states[moved.index()].roles = roles;
                }
                self.losses[role] += weight;
            } else if count == 1 {
                self.losses[roles as usize] -= weight;
            }
            let others = if count == 0 { 0 } else { roles };
            self.states[assignment.index()] = State { count: count + 1, roles: others ^ role as u32, weight };
        }
        self.roles[role] = biclique;
    }

    pub(super) fn remove(&mut self, role: usize) {
        for assignment in std::mem::take(&mut self.roles[role]) {
            let state = &mut self.states[assignment.index()];
            (state.count, state.roles) = (state.count - 1, state.roles ^ role as u32);
            if state.count == 0 {
                state.roles = self.uncovered.len() as u32;
                self.uncovered.push(assignment);
            } else if state.count == 1 {
                self.losses[state.roles as usize] += state.weight;
            }
        }
        self.losses[role] = Self::VACANT;
    }
}
