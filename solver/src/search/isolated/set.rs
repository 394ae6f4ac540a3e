//! An isolated set that knows, for every assignment, which members stand in its way.
//!
//! A member may also be a whole crown, which stands in the way of all that is near it, and needs several roles.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;
use smallvec::{SmallVec, smallvec};

use crate::base::Lists;
use crate::bicliques::Walker;
use crate::bicliques::{Crown, ISOLATED_IN_CROWN};
use crate::model::{Assignment, BySide, Counted, Problem, Side};
use crate::run::Budget;

/// The most neighbours of all members together: so many, and so many more for each assignment.
const FREE_ENTRIES: usize = 1 << 24;
const ENTRIES_PER_ASSIGNMENT: usize = 16;

/// A batch of new members ends at so many, or once their boxes have so many cells. Larger batches share
/// better among threads, but each candidate is compared with the whole batch.
const BATCH_MEMBERS: usize = 64;
const BATCH_CELLS: u64 = 1 << 22;

pub(crate) struct IsolatedSet<'a> {
    pub(super) problem: &'a Problem,
    pub(super) walker: Walker<'a>,
    /// A member keeps its slot for as long as it stays.
    slots: Vec<Option<Member>>,
    vacant: Vec<u32>,
    conflicts: Vec<Conflicts>,
    /// Assignments that lost their last conflict. They may have gained one since.
    freed: Vec<Assignment>,
    /// The length of all members' neighbour lists.
    entries: usize,
    /// The slot of the member in each line, or [`NO_MEMBER`]. Two in one line would be compatible.
    member_in: BySide<Vec<u32>>,
    /// The roles that all members need together.
    value: usize,
    crown_gain: usize,
    /// The changes since [`Self::begin`], if they may be taken back.
    journal: Option<Vec<Change>>,
}

const NO_MEMBER: u32 = u32::MAX;

pub(crate) struct Member {
    /// The member itself, or one assignment of its crown.
    pub(crate) assignment: Assignment,
    pub(crate) neighbours: Vec<Assignment>,
    pub(super) crown: Option<Box<Crown>>,
}

impl Member {
    fn value(&self) -> usize {
        self.crown.as_ref().map_or(1, |crown| crown.value())
    }
}

enum Change {
    Seated(u32),
    Removed(Member),
}

/// The members that are compatible with an assignment, itself included.
#[derive(Clone, Copy, Default)]
pub(crate) struct Conflicts {
    pub(crate) count: u32,
    /// The exclusive or of their slots, which names the member when there is one.
    pub(crate) slots: u32,
}

impl<'a> IsolatedSet<'a> {
    /// Starts from `members`, and completes them greedily. Assignments with small boxes come first,
    /// since those rule out the least.
    pub(crate) fn greedy(problem: &'a Problem, members: &[Assignment], budget: &mut Budget) -> Self {
        let mut set = Self {
            problem,
            walker: Walker::new(problem),
            slots: Vec::new(),
            vacant: Vec::new(),
            conflicts: vec![Conflicts::default(); problem.len()],
            freed: Vec::new(),
            entries: 0,
            member_in: BySide::from_fn(|side| vec![NO_MEMBER; side.line_count(problem.allowed())]),
            value: 0,
            crown_gain: 0,
            journal: None,
        };
        // The exponent and five more bits of the area sort finely enough, and in linear time.
        let class = |at| (((problem.box_area(at) as f32).to_bits() - 1f32.to_bits()) >> 18) as u16;
        let classes = problem.map_rows(
            || (),
            |_, user, classes| {
                classes.iter_mut().zip(problem.row(user)).for_each(|(own, at)| *own = class(at))
            },
        );
        let by_area =
            || Lists::grouped(1 << 11, classes.iter().map(|&class| class.into()).zip(problem.assignments()));
        let ((by_area, lookup), ()) =
            rayon::join(|| (by_area(), problem.lookup()), || problem.prepare_walks());
        budget.spend(4 * problem.len());
        let mut walkers: Vec<_> = (0..rayon::current_num_threads()).map(|_| Walker::new(problem)).collect();
        let (mut batch, mut cells) = (Vec::new(), 0);
        for &assignment in members.iter().chain(by_area.items()) {
            // The latest member is the likeliest to be in the way, since a class lists its assignments by user.
            let is_in_way = |&member: &Assignment| lookup.compatible(member, assignment);
            if set.admits(assignment) && !batch.iter().rev().any(is_in_way) {
                batch.push(assignment);
                cells += problem.box_area(assignment);
                if batch.len() == BATCH_MEMBERS || cells > BATCH_CELLS {
                    set.insert_all(&std::mem::take(&mut batch), &mut walkers, budget);
                    cells = 0;
                    if !budget.remains() {
                        break;
                    }
                }
            }
        }
        set.insert_all(&batch, &mut walkers, budget);
        set
    }

    /// Adds members, whose boxes are walked in parallel.
    fn insert_all(&mut self, members: &[Assignment], walkers: &mut [Walker], budget: &mut Budget) {
        let (control, next) = (budget.control(), AtomicUsize::new(0));
        let walk = |walker: &mut Walker| {
            let places = std::iter::repeat_with(|| next.fetch_add(1, Relaxed))
                .take_while(|&place| place < members.len());
            let walked = places.map(|place| {
                let mut budget = control.unlimited();
                (place, walker.neighbours(members[place], &mut budget).to_vec(), budget.spent())
            });
            Vec::from_iter(walked)
        };
        let mut walked: Vec<_> = walkers.par_iter_mut().flat_map_iter(walk).collect();
        walked.sort_unstable_by_key(|&(place, ..)| place);
        for (place, neighbours, spent) in walked {
            budget.spend(spent as usize);
            self.seat(Member { assignment: members[place], neighbours, crown: None }, budget);
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.slots.len() - self.vacant.len()
    }

    pub(crate) fn slots(&self) -> &[Option<Member>] {
        &self.slots
    }

    /// The roles that all members need together.
    pub(super) fn value(&self) -> usize {
        self.value
    }

    /// The roles that its crowns need beyond those of their isolated assignments.
    pub(super) fn crown_gain(&self) -> usize {
        self.crown_gain
    }

    pub(super) fn member(&self, slot: u32) -> Option<&Member> {
        self.slots[slot as usize].as_ref()
    }

    /// A group for each member.
    pub(super) fn counted(&self) -> Counted {
        let mut groups = Lists::default();
        for member in self.slots.iter().flatten() {
            match &member.crown {
                Some(crown) => groups.push(crown.assignments(self.problem)),
                None => groups.push([member.assignment]),
            }
        }
        Counted::apart(groups, self.value)
    }

    /// Pairwise incompatible assignments: the plain members, and three of each crown.
    pub(crate) fn members(&self) -> Vec<Assignment> {
        let mut isolated = Vec::with_capacity(self.value);
        for member in self.slots.iter().flatten() {
            match &member.crown {
                Some(crown) => isolated.extend(crown.isolated(self.problem)),
                None => isolated.push(member.assignment),
            }
        }
        isolated
    }

    /// The assignments that a member blocks with just one other, each with that one's slot.
    pub(super) fn sole_rivals(&self, slot: u32) -> Vec<(Assignment, u32)> {
        let neighbours = self.member(slot).into_iter().flat_map(|member| &member.neighbours);
        let shared = neighbours.filter(|&&at| self.conflicts(at).count == 2);
        shared.map(|&at| (at, self.conflicts(at).slots ^ slot)).collect()
    }

    /// The slots of the members that stand in an assignment's way.
    pub(super) fn blockers(&self, target: Assignment, budget: &mut Budget) -> SmallVec<[u32; 8]> {
        match self.conflicts(target) {
            Conflicts { count: 0, .. } => return SmallVec::new(),
            Conflicts { count: 1, slots } => return smallvec![slots],
            _ => {}
        }
        let (allowed, (user, permission)) = (self.problem.allowed(), self.problem.pair(target));
        let (users, permissions) = (allowed.users_of(permission), allowed.permissions_of(user));
        budget.spend(6 * users.len().min(permissions.len()));
        let is_blocking = |&slot: &u32| slot != NO_MEMBER && self.blocks(slot, target);
        let mut slots: SmallVec<_> = if users.len() < permissions.len() {
            users.iter().map(|user| self.member_in[Side::Users][user.index()]).filter(is_blocking).collect()
        } else {
            permissions
                .iter()
                .map(|held| self.member_in[Side::Permissions][held.index()])
                .filter(is_blocking)
                .collect()
        };
        slots.sort_unstable();
        slots.dedup();
        slots
    }

    pub(super) fn blocks(&self, slot: u32, target: Assignment) -> bool {
        let lookup = self.problem.lookup();
        self.member(slot).is_some_and(|member| match &member.crown {
            Some(crown) => crown.is_near(self.problem.pair(target), lookup),
            None => lookup.compatible(member.assignment, target),
        })
    }

    #[inline(always)]
    pub(crate) fn conflicts(&self, assignment: Assignment) -> Conflicts {
        self.conflicts[assignment.index()]
    }

    /// How many more neighbours may be kept in lists. Where boxes overlap deeply, as in a triangular
    /// matrix, this keeps memory linear, and leaves the work to the reduction.
    pub(crate) fn room(&self) -> usize {
        (FREE_ENTRIES + ENTRIES_PER_ASSIGNMENT * self.problem.len()).saturating_sub(self.entries)
    }

    #[inline]
    fn admits(&self, assignment: Assignment) -> bool {
        self.conflicts(assignment).count == 0 && self.room() > 0
    }

    /// Adds a member. The caller must remove the members that it conflicts with.
    pub(super) fn insert(&mut self, assignment: Assignment, budget: &mut Budget) {
        let neighbours = self.walker.neighbours(assignment, budget).to_vec();
        self.seat(Member { assignment, neighbours, crown: None }, budget);
    }

    /// Adds a crown, of which no assignment may have a conflict.
    pub(super) fn insert_crown(&mut self, crown: Crown, budget: &mut Budget) {
        let (assignment, neighbours) =
            (crown.isolated(self.problem)[0], self.walker.near(&crown.holes, budget));
        self.seat(Member { assignment, neighbours, crown: Some(crown.into()) }, budget);
    }

    fn mark_lines(&mut self, member: &Member, slot: u32) {
        let single = self.problem.pair(member.assignment);
        for (user, held) in member.crown.iter().flat_map(|crown| crown.holes()).chain([single]) {
            self.member_in[Side::Users][user.index()] = slot;
            self.member_in[Side::Permissions][held.index()] = slot;
        }
    }

    fn seat(&mut self, member: Member, budget: &mut Budget) {
        let slot = self.vacant.pop().unwrap_or_else(|| {
            self.slots.push(None);
            self.slots.len() as u32 - 1
        });
        for neighbour in &member.neighbours {
            let conflicts = &mut self.conflicts[neighbour.index()];
            conflicts.count += 1;
            conflicts.slots ^= slot;
        }
        budget.spend(4 * member.neighbours.len());
        self.entries += member.neighbours.len();
        self.value += member.value();
        self.crown_gain += member.value().saturating_sub(ISOLATED_IN_CROWN);
        self.mark_lines(&member, slot);
        self.slots[slot as usize] = Some(member);
        self.journal.iter_mut().for_each(|journal| journal.push(Change::Seated(slot)));
    }

    pub(super) fn remove(&mut self, slot: u32) {
        let Some(member) = self.slots[slot as usize].take() else { return };
        self.vacant.push(slot);
        self.entries -= member.neighbours.len();
        self.value -= member.value();
        self.crown_gain -= member.value().saturating_sub(ISOLATED_IN_CROWN);
        self.mark_lines(&member, NO_MEMBER);
        for &neighbour in &member.neighbours {
            let conflicts = &mut self.conflicts[neighbour.index()];
            conflicts.count -= 1;
            conflicts.slots ^= slot;
            if conflicts.count == 0 {
                self.freed.push(neighbour);
            }
        }
        if let Some(journal) = &mut self.journal {
            journal.push(Change::Removed(member));
        }
    }

    /// Begins changes that may be taken back.
    pub(super) fn begin(&mut self) {
        self.journal = Some(Vec::new());
    }

    pub(super) fn commit(&mut self) {
        self.journal = None;
    }

    /// Takes back all changes since [`Self::begin`], latest first. So each member gets its old slot again.
    pub(super) fn undo(&mut self, budget: &mut Budget) {
        for change in self.journal.take().into_iter().flatten().rev() {
            match change {
                Change::Seated(slot) => self.remove(slot),
                Change::Removed(member) => self.seat(member, budget),
            }
        }
        self.freed.clear();
    }

    /// What removals have freed, and no newcomer stands in the way of.
    pub(super) fn free(&mut self, budget: &mut Budget) -> &mut [Assignment] {
        budget.spend(2 * self.freed.len());
        self.freed.retain(|at| self.conflicts[at.index()].count == 0);
        &mut self.freed
    }

    /// Adds whatever removals have freed, smallest boxes first. Returns their slots.
    pub(super) fn complete(&mut self, budget: &mut Budget) -> SmallVec<[u32; 8]> {
        let mut slots = SmallVec::new();
        let mut freed = std::mem::take(&mut self.freed);
        loop {
            budget.spend(4 * freed.len());
            freed.retain(|&assignment| self.admits(assignment));
            match freed.iter().min_by_key(|&&assignment| self.problem.box_area(assignment)) {
                Some(&smallest) if !budget.is_stopped() => {
                    self.insert(smallest, budget);
                    slots.push(self.conflicts(smallest).slots)
                }
                _ => return slots,
            }
        }
    }
}
