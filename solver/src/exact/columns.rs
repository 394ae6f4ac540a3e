//! Lists of maximal bicliques, as columns for the master.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::bicliques::{Found, Picked, Visitor, enumerate};
use crate::control::Budget;
use crate::index::{Permission, User};
use crate::lists::Lists;
use crate::problem::Problem;

/// The maximal bicliques that weigh at least so much.
#[derive(Clone, Copy)]
pub(super) struct Filter<'a> {
    pub(super) weights: &'a [u32],
    pub(super) least: u64,
}

/// Lists the maximal bicliques that pass the filter, unless they have too many entries in all, or take too many steps.
pub(super) fn list(
    problem: &Problem,
    filter: Option<Filter>,
    most_entries: usize,
    most_steps: u64,
    budget: &mut Budget,
) -> Option<Lists<u32>> {
    let filter = filter.filter(|filter| filter.least > 0);
    let weighted = |user| {
        let row = problem
            .row(user)
            .map(|at| (problem.permission(at), filter.map_or(0, |filter| filter.weights[at.index()])));
        row.filter(|&(_, weight)| weight > 0)
    };
    let weights: Lists<_> = problem.allowed().users().map(weighted).collect();
    let (entries, least) = (AtomicUsize::new(0), filter.map_or(0, |filter| filter.least));
    let start = || Collector {
        columns: Lists::default(),
        column: Vec::new(),
        weights: &weights,
        least,
        entries: &entries,
        most_entries,
        marks: vec![false; problem.allowed().permission_count()],
    };
    let mut allowance = budget.control().budget(most_steps);
    let enumeration = enumerate(problem, &mut allowance, start);
    budget.spend(allowance.spent() as usize + 20 * entries.load(Relaxed));
    enumeration.is_complete.then_some(())?;
    let mut parts = enumeration.visitors.into_iter().map(|collector| collector.columns);
    let mut columns = parts.next().unwrap_or_default();
    parts.for_each(|part| columns.append(part));
    Some(columns)
}

struct Collector<'a> {
    columns: Lists<u32>,
    column: Vec<u32>,
    /// Each user's weighted assignments.
    weights: &'a Lists<(Permission, u32)>,
    least: u64,
    entries: &'a AtomicUsize,
    most_entries: usize,
    marks: Vec<bool>,
}

impl Visitor for Collector<'_> {
    fn visit(&mut self, found: Found) -> ControlFlow<()> {
        if !self.wants(&mut found.users(), found.permissions) {
            return Continue(());
        }
        self.column.extend(found.assignments().map(|assignment| assignment.0));
        self.column.sort_unstable();
        let entries = self.entries.fetch_add(self.column.len(), Relaxed) + self.column.len();
        self.columns.push(self.column.drain(..));
        if entries > self.most_entries { Break(()) } else { Continue(()) }
    }

    fn wants(&mut self, users: &mut dyn Iterator<Item = User>, permissions: Picked) -> bool {
        if self.least == 0 {
            return true;
        }
        permissions.iter().for_each(|permission| self.marks[permission.index()] = true);
        let inside = users
            .flat_map(|user| &self.weights[user.index()])
            .filter(|(permission, _)| self.marks[permission.index()]);
        let weight: u64 = inside.map(|&(_, weight)| u64::from(weight)).sum();
        permissions.iter().for_each(|permission| self.marks[permission.index()] = false);
        weight >= self.least
    }
}
