//! Branch-and-price, for problems with too many bicliques to list.
//!
//! A branch says of two compatible assignments that they share a role, or that they do not. Either way
//! the child is again a plain problem, on a matrix with a row and a column more, so pricing and the
//! enumerator serve it unchanged.

use std::sync::Arc;

use super::generation::Generation;
use super::master::Variable;
use super::pairs::fractional_pairs;
use super::set_cover::round;
use crate::boxes::Walker;
use crate::control::Budget;
use crate::cover::Cover;
use crate::incumbent::Incumbent;
use crate::index::{Assignment, Permission, User};
use crate::lists::Lists;
use crate::matrix::Matrix;
use crate::monitor::Phase;
use crate::problem::Problem;

/// A problem that branching has made of the one first posed.
pub(super) struct Variant {
    pub(super) problem: Problem,
    /// For each assignment of the first problem, the one that stands for it here.
    images: Vec<Assignment>,
}

impl Variant {
    pub(super) fn of(problem: &Problem) -> Self {
        Self { problem: problem.clone(), images: problem.assignments().collect() }
    }

    /// A cover of the first problem, from columns that cover this one.
    pub(super) fn lift<'a>(&self, columns: impl Iterator<Item = &'a [u32]>) -> Cover {
        let columns: Lists<_> = columns.map(|rows| rows.iter().map(|&row| Assignment(row))).collect();
        let cover = Cover::from_bicliques(self.problem.len(), columns.iter());
        Cover::from_labels(self.images.iter().map(|&image| cover.role_of(image)).collect())
    }
}

#[derive(Clone)]
pub(super) struct Node {
    pub(super) variant: Arc<Variant>,
    pub(super) generation: Generation,
}

impl Node {
    /// One round of column generation, and a cover rounded from it.
    pub(super) fn advance(&mut self, known: usize, incumbent: &Incumbent, budget: &mut Budget) {
        self.generation.round(&self.variant.problem, known, budget);
        let master = &self.generation.master;
        if master.estimate() < incumbent.roles() as f64 - 0.5
            && let Some(columns) = round(master, budget).filter(|columns| columns.len() < incumbent.roles())
        {
            let cover = self.variant.lift(columns.iter().map(|&column| &master.columns[column]));
            incumbent.offer_cover(cover, Phase::ColumnGeneration);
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
        let (joined, parted) = (self.joined(first, second), self.parted(first, second));
        Some(if together >= 0.4 { [joined, parted] } else { [parted, joined] })
    }

    /// Replaces both by one assignment, of a new user who holds what both users do, to a new permission
    /// that is held by all who hold both permissions. It is compatible with exactly what both were.
    fn joined(&self, first: Assignment, second: Assignment) -> Self {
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
        let keeps = |rows: &[u32]| [first, second].iter().all(|at| rows.contains(&at.0));
        let split = |rows: &[u32]| vec![if keeps(rows) { vec![second] } else { vec![first, second] }];
        self.child(row.chain(column).chain([new]).collect(), [(first, new), (second, new)], split)
    }

    /// Moves the first to a copy of its user, and the second to a copy of its permission, which that
    /// copy of the user lacks. Nothing else changes its compatibility.
    fn parted(&self, first: Assignment, second: Assignment) -> Self {
        let problem = &self.variant.problem;
        let ((u, p), (v, q), allowed) = (problem.pair(first), problem.pair(second), problem.allowed());
        let new = (User(allowed.user_count() as u32), Permission(allowed.permission_count() as u32));
        let row = allowed.permissions_of(u).iter().map(|&held| (new.0, held));
        let column = allowed.users_of(q).iter().map(|&user| (user, new.1));
        let has_both = |rows: &[u32]| [first, second].iter().all(|at| rows.contains(&at.0));
        let split =
            |rows: &[u32]| if has_both(rows) { vec![vec![first], vec![second]] } else { vec![vec![]] };
        self.child(row.chain(column).collect(), [(first, (new.0, p)), (second, (v, new.1))], split)
    }

    /// The node with more allowed pairs and two assignments moved. `split` says, for each heir of a
    /// column, which assignments it loses.
    fn child(
        &self,
        added: Vec<(User, Permission)>,
        moves: [(Assignment, (User, Permission)); 2],
        split: impl Fn(&[u32]) -> Vec<Vec<Assignment>>,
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
            let losses = split(rows);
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
        let images = self.variant.images.iter().map(|image| heirs[image.index()]).collect();
        Self { variant: Arc::new(Variant { problem, images }), generation: Generation::new(master, false) }
    }
}
