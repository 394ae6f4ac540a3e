//! Branch-and-price, for problems with too many bicliques to list.
//!
//! A branch says of two compatible assignments that they share a role, or that they do not. Either way
//! the child is again a plain problem, on a matrix with a row and a column more, so pricing and the
//! enumerator serve it unchanged.

use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::generation::{Aim, Generation};
use super::master::Variable;
use super::pairs::fractional_pairs;
use super::proof_log::ProofLog;
use super::set_cover::rounded_cover;
use crate::base::Lists;
use crate::bicliques::Walker;
use crate::model::{Assignment, Cover, Matrix, Permission, Problem, User};
use crate::run::{Budget, Claim, Incumbent, Phase, Pool};

/// The child that joins two assignments goes first if the fractional cover grants so much of them together.
const LIKELY_TOGETHER: f32 = 0.4;

/// A best cover that is so far above the fractional one is seldom beaten by rounding, which is then tried ever more rarely.
const WIDE_ROOM: f64 = 10.0;

/// The assignments of a column that one of its heirs goes without.
type Losses = SmallVec<[Assignment; 2]>;

/// A problem that branching has made of the one first posed.
pub(super) struct Variant {
    pub(super) problem: Problem,
    /// For each assignment of the first problem, the one that stands for it here.
    images: Vec<Assignment>,
    /// The first problem is a working copy, and claims nothing.
    _claim: Option<Claim>,
}

impl Variant {
    /// A cover of the first problem, from columns that cover this one.
    pub(super) fn lift<'a>(&self, columns: impl Iterator<Item = &'a [u32]>) -> Cover {
        let columns: Lists<_> = columns.map(|rows| rows.iter().map(|&row| Assignment(row))).collect();
        let cover = Cover::from_bicliques(self.problem.len(), columns.iter());
        Cover::from_labels(self.images.iter().map(|&image| cover.role_of(image)).collect())
    }
}

#[derive(Clone)]
pub(super) struct PricedNode {
    pub(super) variant: Arc<Variant>,
    pub(super) generation: Generation,
    /// It is there if a proof is wanted.
    pub(super) log: Option<ProofLog>,
}

impl PricedNode {
    pub(super) fn root(problem: &Problem, generation: Generation) -> Self {
        let variant =
            Variant { problem: problem.clone(), images: problem.assignments().collect(), _claim: None };
        Self { variant: Arc::new(variant), generation, log: None }
    }

    /// One round of column generation, and a cover rounded from it.
    pub(super) fn advance(&mut self, aim: Aim, known: usize, incumbent: &Incumbent, budget: &mut Budget) {
        self.generation.round(&self.variant.problem, aim, known, budget);
        let master = &self.generation.master;
        let room = incumbent.roles() as f64 - self.generation.estimate;
        let is_promising = room > 0.5 && (room < WIDE_ROOM || self.generation.rounds.is_power_of_two());
        if is_promising
            && let Some(columns) =
                rounded_cover(master, budget).filter(|columns| columns.len() < incumbent.roles())
        {
            let cover = self.variant.lift(columns.iter().map(|&column| &master.columns[column]));
            incumbent.offer_cover(cover, Phase::ColumnGeneration);
        }
    }

    /// Ends the node with weights that no biclique outweighs, and that prove more than its target.
    pub(super) fn refute(&mut self, weights: Vec<(Assignment, u64)>) {
        if let Some(log) = &mut self.log {
            log.note_bound(usize::MAX, weights.into_iter().map(|(at, weight)| (at.index(), weight)));
            log.refute();
        }
    }

    /// The two children, the likelier first; `None` if no two assignments are compatible.
    pub(super) fn children(&self, budget: &mut Budget) -> Option<[Self; 2]> {
        let problem = &self.variant.problem;
        let fractional = fractional_pairs(&self.generation.master, 1, budget);
        let (first, second, together) = match fractional.first() {
            Some(&(first, second, together)) => (Assignment(first), Assignment(second), together),
            None => {
                let mut walker = Walker::new(problem);
                let mut partner =
                    |first| walker.neighbours(first, budget).iter().copied().find(|&other| other != first);
                problem.assignments().find_map(|first| Some((first, partner(first)?, 1.0)))?
            }
        };
        budget.spend(
            60 * problem.allowed().assignment_count() + 20 * self.generation.master.columns.items().len(),
        );
        let pool = &budget.control().memory().trees;
        let (joined, parted) = (self.joined(first, second, pool), self.parted(first, second, pool));
        if let (Some(log), Some(joined), Some(parted)) = (&self.log, &joined.log, &parted.log) {
            log.split("pair", [joined, parted], [first, second].map(|at| log.row(at.index())));
        }
        Some(if together >= LIKELY_TOGETHER { [joined, parted] } else { [parted, joined] })
    }

    /// Replaces both by one assignment, of a new user who holds what both users do, to a new permission
    /// that is held by all who hold both permissions. It is compatible with exactly what both were.
    fn joined(&self, first: Assignment, second: Assignment, pool: &Pool) -> Self {
        let (problem, lookup) = (&self.variant.problem, self.variant.problem.lookup());
        let ((u, p), (v, q), allowed) = (problem.pair(first), problem.pair(second), problem.allowed());
        let new = (User(allowed.user_count() as u32), Permission(allowed.permission_count() as u32));
        let row = allowed
            .permissions_of(u)
            .iter()
            .filter(|&&held| lookup.allows(v, held))
            .map(|&held| (new.0, held));
        let column =
            allowed.users_of(p).iter().filter(|&&user| lookup.allows(user, q)).map(|&user| (user, new.1));
        // A column that had both keeps the new assignment, once. Any other loses it.
        let split = |has_both| smallvec![if has_both { smallvec![second] } else { smallvec![first, second] }];
        self.child(row.chain(column).chain([new]).collect(), [(first, new), (second, new)], split, pool)
    }

    /// Moves the first to a copy of its user, and the second to a copy of its permission, which that
    /// copy of the user lacks. Nothing else changes its compatibility.
    fn parted(&self, first: Assignment, second: Assignment, pool: &Pool) -> Self {
        let problem = &self.variant.problem;
        let ((u, p), (v, q), allowed) = (problem.pair(first), problem.pair(second), problem.allowed());
        let new = (User(allowed.user_count() as u32), Permission(allowed.permission_count() as u32));
        let row = allowed.permissions_of(u).iter().map(|&held| (new.0, held));
        let column = allowed.users_of(q).iter().map(|&user| (user, new.1));
        // A column that had both becomes two.
        let split = |has_both| {
            if has_both { smallvec![smallvec![first], smallvec![second]] } else { smallvec![smallvec![]] }
        };
        self.child(row.chain(column).collect(), [(first, (new.0, p)), (second, (v, new.1))], split, pool)
    }

    /// The node with more allowed pairs and two assignments moved. `split` is told whether a column
    /// has both, and gives its heirs.
    fn child(
        &self,
        added: Vec<(User, Permission)>,
        moves: [(Assignment, (User, Permission)); 2],
        split: impl Fn(bool) -> SmallVec<[Losses; 2]>,
        pool: &Pool,
    ) -> Self {
        let (parent, master) = (&self.variant.problem, &self.generation.master);
        let (users, permissions) =
            (parent.allowed().user_count() + 1, parent.allowed().permission_count() + 1);
        let rows = |pairs: &[(User, Permission)]| {
            Lists::grouped(users, pairs.iter().map(|&(user, held)| (user.index(), held))).into_sets()
        };
        let allowed: Vec<_> = parent.allowed().pairs().chain(added).collect();
        let mut required: Vec<_> = parent.assignments().map(|assignment| parent.pair(assignment)).collect();
        moves.iter().for_each(|&(assignment, pair)| required[assignment.index()] = pair);
        let problem = Problem::new(Matrix::from_rows(rows(&allowed), permissions), rows(&required));
        let heirs: Vec<_> = required.iter().filter_map(|&(user, held)| problem.find(user, held)).collect();

        let mut dual = vec![Variable::default(); problem.len()];
        heirs.iter().zip(&master.dual).for_each(|(heir, &weight)| dual[heir.index()].absorb(weight));
        let (mut columns, mut primal) = (Lists::default(), Vec::new());
        for (rows, variable) in
            master.columns.iter().zip(&master.primal).filter(|(_, variable)| variable.is_working())
        {
            let losses = split(moves.iter().all(|(moved, _)| rows.contains(&moved.0)));
            for lost in &losses {
                columns.push(
                    rows.iter()
                        .filter(|&&row| !lost.contains(&Assignment(row)))
                        .map(|&row| heirs[row as usize].0),
                );
                primal.push(Variable::new(variable.value / losses.len() as f32));
            }
        }
        let master = master.successor(columns.into_sets(), vec![1; problem.len()], primal, dual);
        let images: Vec<_> = self.variant.images.iter().map(|image| heirs[image.index()]).collect();
        let _claim = Some(pool.claim(problem.bytes() + size_of_val(&images[..])));
        let mut log = self.log.as_ref().map(ProofLog::child);
        log.iter_mut().for_each(|log| log.move_rows(&heirs, problem.len()));
        Self {
            log,
            variant: Arc::new(Variant { problem, images, _claim }),
            generation: Generation::new(master, false),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::master::Master;
    use crate::run::Control;

    #[test]
    fn each_child_claims_the_table_of_its_problem() {
        // A path of 4,000 users has a table of 2 MB, and lists of a tenth of that.
        let pairs = (0..8000).map(|step| (User(step / 2), Permission(step.div_ceil(2))));
        let problem = Problem::whole(&Matrix::from_pairs(&pairs.collect::<Vec<_>>()).unwrap());
        let root =
            PricedNode::root(&problem, Generation::new(Master::new(Lists::default(), problem.len()), false));
        let control = Control::endless().with_memory(8_000_000);
        let children = root.children(&mut control.unlimited());
        assert!(control.memory().trees.is_overdrawn());
        drop(children);
        assert!(!control.memory().trees.is_overdrawn());
    }
}
