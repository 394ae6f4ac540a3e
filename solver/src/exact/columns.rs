//! Lists of maximal bicliques, as columns for the master.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fixedbitset::FixedBitSet;

use crate::base::Lists;
use crate::bicliques::{MaximalBiclique, SomePermissions, SomeUsers, Visitor, enumerate};
use crate::model::{Permission, Problem};
use crate::run::{Budget, Claim, Pool};

/// The maximal bicliques that weigh at least so much.
#[derive(Clone, Copy)]
pub(super) struct Filter<'a> {
    pub(super) weights: &'a [u32],
    pub(super) least: u64,
}

/// Why there is no list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TooMany {
    /// It would pass the limit on entries, or that on memory.
    Entries,
    Steps,
}

/// A list grows by doubling, and is copied before it is cut down, so it takes about twice its size.
pub(super) const OVERHEAD: usize = 2;
/// A thread counts its entries against the limits after so many: less contention, against a later stop.
const BATCH: usize = 1 << 12;

/// Lists the maximal bicliques that pass the filter.
pub(super) fn list(
    problem: &Problem,
    filter: Option<Filter>,
    most_entries: usize,
    most_steps: u64,
    budget: &mut Budget,
) -> Result<Lists<u32>, TooMany> {
    let filter = filter.filter(|filter| filter.least > 0);
    let weighted = |user| {
        let row = problem
            .row(user)
            .map(|at| (problem.permission(at), filter.map_or(0, |filter| filter.weights[at.index()])));
        row.filter(|&(_, weight)| weight > 0)
    };
    let weights: Lists<_> = problem.allowed().users().map(weighted).collect();
    let pool = &budget.control().memory().lists;
    let room = Room { entries: 0.into(), most_entries, pool, claim: pool.claim(0) };
    let start = || Collector {
        columns: Lists::default(),
        weights: &weights,
        least: filter.map_or(0, |filter| filter.least),
        room: &room,
        uncounted: 0,
        marks: FixedBitSet::with_capacity(problem.allowed().permission_count()),
    };
    let mut allowance = budget.control().budget(most_steps);
    let enumeration = enumerate(problem, &mut allowance, start);
    let fits = room.admits(enumeration.visitors.iter().map(|collector| collector.uncounted).sum());
    budget.spend(allowance.spent() as usize + 20 * room.entries.load(Relaxed));
    if !fits {
        return Err(TooMany::Entries);
    } else if !enumeration.is_complete {
        return Err(TooMany::Steps);
    }
    let mut parts = enumeration.visitors.into_iter().map(|collector| collector.columns);
    let mut columns = parts.next().unwrap_or_default();
    parts.for_each(|part| columns.append(part));
    Ok(columns)
}

/// The room for one list, which its collectors share.
struct Room<'a> {
    entries: AtomicUsize,
    most_entries: usize,
    pool: &'a Pool,
    claim: Claim,
}

impl Room<'_> {
    /// Counts further entries, and returns whether the list still fits.
    fn admits(&self, entries: usize) -> bool {
        self.claim.grow(OVERHEAD * size_of::<u32>() * entries);
        self.entries.fetch_add(entries, Relaxed) + entries <= self.most_entries && !self.pool.is_overdrawn()
    }
}

struct Collector<'a> {
    columns: Lists<u32>,
    /// Each user's weighted assignments.
    weights: &'a Lists<(Permission, u32)>,
    least: u64,
    room: &'a Room<'a>,
    uncounted: usize,
    marks: FixedBitSet,
}

impl Visitor for Collector<'_> {
    fn visit(&mut self, found: MaximalBiclique) -> ControlFlow<()> {
        if !self.wants(&|| found.users().collect(), found.permissions) {
            return Continue(());
        }
        self.columns.push(found.assignments().map(|assignment| assignment.0));
        self.uncounted += self.columns[self.columns.len() - 1].len();
        let fits = self.uncounted < BATCH || self.room.admits(std::mem::take(&mut self.uncounted));
        if fits { Continue(()) } else { Break(()) }
    }

    fn wants(&mut self, users: SomeUsers, permissions: SomePermissions) -> bool {
        if self.least == 0 {
            return true;
        }
        permissions.iter().for_each(|permission| self.marks.insert(permission.index()));
        let inside = users()
            .into_iter()
            .flat_map(|user| &self.weights[user.index()])
            .filter(|(permission, _)| self.marks[permission.index()]);
        let weight: u64 = inside.map(|&(_, weight)| u64::from(weight)).sum();
        permissions.iter().for_each(|permission| self.marks.remove(permission.index()));
        weight >= self.least
    }
}
