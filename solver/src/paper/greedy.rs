//! The greedy heuristic of Ene et al., as in the paper's Section 5.
//!
//! Take the user or permission with the fewest assignments left, or with the most. Those assignments make one
//! side of a role, and whoever holds all of that side makes the other. The lattice then post-processes both
//! covers, and the smaller wins.

use std::collections::BinaryHeap;

use super::bound::isolate;
use super::lattice;
use crate::base::Random;
use crate::model::{Assignment, Cover, Permission, Problem, User};
use crate::run::{Budget, Control, Milestone, Phase};
use crate::schedule::{Job, Outcome, on_distinct};

pub(crate) fn by_greedy(whole: &Problem, job: &Job) -> Outcome {
    let Job { settings, control, .. } = job;
    on_distinct(whole, job, |problem, incumbent| {
        let counts = |prefers_largest| {
            let cover = by_degree(problem, prefers_largest, settings.seed, control)?;
            let before = cover.len();
            let cover = lattice::flatten(problem, &cover, control);
            let after = cover.len();
            incumbent.offer_cover(cover, Phase::Lattice);
            Some((before, after))
        };
        let (smallest, largest) = rayon::join(|| counts(false), || counts(true));
        isolate(problem, incumbent, settings.seed, control);
        let smallest = smallest.map(|(before, after)| Milestone::SmallestDegree { before, after });
        let largest = largest.map(|(before, after)| Milestone::LargestDegree { before, after });
        smallest.into_iter().chain(largest).collect()
    })
}

/// The cover before the lattice; `None` if the search stops first.
pub(super) fn by_degree(
    problem: &Problem,
    prefers_largest: bool,
    seed: u64,
    control: &Control,
) -> Option<Cover> {
    control.announce(Phase::Greedy);
    DegreeGreedy::new(problem, prefers_largest, seed).run(&mut control.unlimited())
}

/// A vertex is a user's index, or a permission's plus the number of users.
struct DegreeGreedy<'a> {
    problem: &'a Problem,
    prefers_largest: bool,
    random: Random,
    labels: Vec<Option<u32>>,
    /// The assignments that each vertex has left.
    degrees: Vec<u32>,
    /// Priority, tie-breaker and vertex. An entry is stale once its priority is not the vertex's.
    queue: BinaryHeap<(u32, u32, u32)>,
}

impl<'a> DegreeGreedy<'a> {
    fn new(problem: &'a Problem, prefers_largest: bool, seed: u64) -> Self {
        let rows = problem.allowed().users().map(|user| problem.row(user).len());
        let columns = problem.allowed().permissions().map(|permission| problem.column(permission).len());
        Self {
            problem,
            prefers_largest,
            random: Random::new(seed),
            labels: vec![None; problem.len()],
            degrees: rows.chain(columns).map(|degree| degree as u32).collect(),
            queue: BinaryHeap::new(),
        }
    }

    fn run(mut self, budget: &mut Budget) -> Option<Cover> {
        let (problem, users) = (self.problem, self.problem.allowed().user_count() as u32);
        let (mut touched, mut roles): (Vec<_>, _) = ((0..self.degrees.len() as u32).collect(), 0);
        while let Some(vertex) = self.choose(&mut touched) {
            if !budget.remains() {
                return None;
            }
            let role = match vertex.checked_sub(users) {
                None => self.role_of_user(User(vertex), budget),
                Some(permission) => self.role_of_permission(Permission(permission), budget),
            };
            for assignment in role {
                if self.labels[assignment.index()].is_none() {
                    self.labels[assignment.index()] = Some(roles);
                    let (User(user), Permission(permission)) = problem.pair(assignment);
                    touched.extend([user, users + permission]);
                }
            }
            touched.iter().for_each(|&vertex| self.degrees[vertex as usize] -= 1);
            roles += 1;
        }
        self.labels.into_iter().collect::<Option<_>>().map(Cover::from_labels)
    }

    fn priority(&self, vertex: u32) -> Option<u32> {
        let degree = self.degrees[vertex as usize];
        (degree > 0).then_some(if self.prefers_largest { degree } else { u32::MAX - degree })
    }

    /// Drains the vertices whose degree has changed, and picks the next.
    fn choose(&mut self, touched: &mut Vec<u32>) -> Option<u32> {
        touched.sort_unstable();
        touched.dedup();
        for vertex in touched.drain(..) {
            if let Some(priority) = self.priority(vertex) {
                self.queue.push((priority, self.random.next() as u32, vertex));
            }
        }
        loop {
            let (priority, _, vertex) = self.queue.pop()?;
            if self.priority(vertex) == Some(priority) {
                return Some(vertex);
            }
        }
    }

    fn left(&self, line: impl Iterator<Item = Assignment>) -> impl Iterator<Item = Assignment> {
        line.filter(|assignment| self.labels[assignment.index()].is_none())
    }

    fn role_of_user(&self, user: User, budget: &mut Budget) -> Vec<Assignment> {
        let (problem, allowed, lookup) = (self.problem, self.problem.allowed(), self.problem.lookup());
        let side: Vec<_> = self.left(problem.row(user)).map(|at| problem.permission(at)).collect();
        let others = side.iter().map(|&held| allowed.users_of(held)).min_by_key(|users| users.len());
        let others = others.unwrap_or_default();
        budget.spend(4 * (others.len() + side.len()));
        let others = others.iter().filter(|&&other| side.iter().all(|&held| lookup.allows(other, held)));
        others.flat_map(|&other| side.iter().filter_map(move |&held| problem.find(other, held))).collect()
    }

    fn role_of_permission(&self, permission: Permission, budget: &mut Budget) -> Vec<Assignment> {
        let (problem, allowed, lookup) = (self.problem, self.problem.allowed(), self.problem.lookup());
        let column = problem.column(permission).iter().copied();
        let side: Vec<_> = self.left(column).map(|at| problem.user(at)).collect();
        let rows = side.iter().map(|&user| allowed.permissions_of(user));
        let mut shared = rows.min_by_key(|row| row.len()).unwrap_or_default().to_vec();
        budget.spend(4 * (shared.len() + side.len()));
        side.iter().for_each(|&user| shared.retain(|&held| lookup.allows(user, held)));
        side.iter()
            .flat_map(|&user| shared.iter().filter_map(move |&held| problem.find(user, held)))
            .collect()
    }
}
