//! Groups of assignments that no role can join, and that can therefore be solved apart.

use crate::base::{Lists, UnionFind};
use crate::bicliques::Walker;
use crate::model::{Assignment, Problem, Subproblem};
use crate::run::Budget;

/// The connected components of compatibility, each in rising order; `None` if the budget ends first.
pub(crate) fn components(problem: &Problem, budget: &mut Budget) -> Option<Lists<Assignment>> {
    // The assignments of one user are compatible, so it is enough to group users.
    let mut groups = UnionFind::new(problem.allowed().user_count());
    for permission in problem.allowed().permissions() {
        for pair in problem.column(permission).windows(2) {
            groups.unite(problem.user(pair[0]).index(), problem.user(pair[1]).index());
        }
    }
    // Any other link has an end outside the largest group, whose boxes therefore need no walk.
    let largest = problem.allowed().users().max_by_key(|user| groups.size(user.index()));
    let mut outside: Vec<_> = problem.assignments().collect();
    outside.retain(|&at| {
        Some(groups.find(problem.user(at).index())) != largest.map(|user| groups.find(user.index()))
    });
    let mut walker = Walker::new(problem);
    for assignment in outside {
        if !budget.remains() {
            return None;
        }
        for &neighbour in walker.neighbours(assignment, budget) {
            groups.unite(problem.user(assignment).index(), problem.user(neighbour).index());
        }
    }
    Some(
        groups
            .collect(problem.assignments().map(|assignment| (problem.user(assignment).index(), assignment))),
    )
}

/// The components among some assignments, which may come in any order and may repeat.
pub(crate) fn groups_of(
    problem: &Problem,
    mut assignments: Vec<Assignment>,
    budget: &mut Budget,
) -> Option<Lists<Assignment>> {
    assignments.sort_unstable();
    assignments.dedup();
    let some = Subproblem::new(problem, assignments);
    Some(components(&some.problem, budget)?.map(|at| some.origin(at)))
}
