//! Roles as their links, each of which knows what it alone covers. Every change can be taken back.

use smallvec::SmallVec;

use super::doubts::Doubts;
use super::linked_role::{Link, LinkedRole, weigh};
use super::open_cells::OpenCells;
use super::tariff::{Parts, Tariff};
use crate::model::{Assignment, BySide, Lookup, Problem, Role, Rules, Side};
use crate::search::coverage::{Coverage, Others, VACANT};

/// A link by its role's slot, its side and its line.
pub(super) type LinkName = (usize, Side, u32);

#[derive(Clone, Copy)]
enum Edit {
    Opened(usize),
    Closed,
    Linked(LinkName),
    Unlinked(LinkName),
}

pub(super) struct Linkage<'a> {
    pub(super) problem: &'a Problem,
    pub(super) lookup: Lookup<'a>,
    pub(super) rules: &'a Rules,
    pub(super) tariff: Tariff,
    pub(super) coverage: Coverage,
    pub(super) open: BySide<OpenCells>,
    /// By slot. A vacant one has no links.
    pub(super) roles: Vec<LinkedRole>,
    /// The slots of each line's roles.
    pub(super) roles_of: BySide<Vec<SmallVec<[u32; 4]>>>,
    links: usize,
    holes: usize,
    /// The weight of what is uncovered. It is the number, until [`Self::stress`] raises some.
    open_weight: usize,
    journal: Vec<Edit>,
    pub(super) doubts: Doubts,
    /// The steps taken since the caller last paid for them.
    pub(super) steps: usize,
}

impl<'a> Linkage<'a> {
    /// The look-up is that of what the problem allows.
    pub(super) fn new(
        problem: &'a Problem,
        lookup: Lookup<'a>,
        rules: &'a Rules,
        tariff: Tariff,
        roles: &[Role],
    ) -> Self {
        let mut coverage = Coverage::new(problem.len());
        let mut roles: Vec<_> = roles.iter().map(LinkedRole::unweighed).collect();
        let mut roles_of = BySide::from_fn(|side| vec![SmallVec::new(); side.line_count(problem.allowed())]);
        for role in &roles {
            let slot = coverage.open_slot() as u32;
            for side in Side::BOTH {
                role.lines(side).for_each(|line| roles_of[side][line as usize].push(slot));
            }
        }
        weigh(&mut roles, &roles_of[Side::Users], problem, &mut coverage);
        Self {
            problem,
            lookup,
            rules,
            tariff,
            open_weight: coverage.uncovered_count(),
            open: BySide::in_parallel(|side| OpenCells::new(problem, side, &coverage)),
            coverage,
            links: roles.iter().map(LinkedRole::link_count).sum(),
            holes: roles.iter().map(|role| role.holes).sum(),
            roles,
            roles_of,
            journal: Vec::new(),
            doubts: Doubts::new(problem.allowed()),
            steps: 0,
        }
    }

    pub(super) fn parts(&self) -> Parts {
        Parts {
            roles: self.coverage.len(),
            links: self.links,
            holes: self.holes,
            uncovered: self.coverage.uncovered_count(),
            open_lines: self.tariff.own_roles.map_or(0, |side| self.open[side].open_lines),
        }
    }

    pub(super) fn cost(&self) -> u64 {
        self.tariff.cost(Parts { uncovered: self.open_weight, ..self.parts() })
    }

    /// Makes what a user has uncovered cost more from now on.
    pub(super) fn stress(&mut self, user: u32) {
        let open: Vec<_> = self.open[Side::Users].of(user, &self.coverage).collect();
        open.iter().for_each(|&assignment| self.coverage.raise(assignment));
        self.open_weight += open.len();
        self.steps += 10 + 4 * open.len();
    }

    pub(super) fn is_vacant(&self, slot: usize) -> bool {
        self.coverage.losses()[slot] == VACANT
    }

    pub(super) fn to_roles(&self) -> Vec<Role> {
        let roles = self.roles.iter().filter(|role| role.area() > 0);
        let spell = |role: &LinkedRole| {
            Side::Users.role(role.lines(Side::Users).collect(), role.lines(Side::Permissions).collect())
        };
        roles.map(spell).collect()
    }

    /// Opens a role with these lines on one side and none on the other, and returns its slot.
    pub(super) fn open_role(&mut self, side: Side, lines: impl IntoIterator<Item = u32>) -> usize {
        let slot = self.coverage.open_slot();
        self.roles.resize_with(self.roles.len().max(slot + 1), LinkedRole::default);
        self.journal.push(Edit::Opened(slot));
        self.doubts.doubt_role(slot);
        lines.into_iter().for_each(|line| self.link((slot, side, line)));
        slot
    }

    /// Puts a role in doubt, and those of its links that may not pay.
    pub(super) fn doubt_weak_links(&mut self, slot: usize) {
        self.doubts.doubt_role(slot);
        for side in Side::BOTH {
            let weak = self.roles[slot].links[side].iter().filter(|link| link.worth <= 1);
            self.doubts.links.extend(weak.map(|link| (slot, side, link.line)));
        }
    }

    pub(super) fn remove_role(&mut self, slot: usize) {
        for side in Side::BOTH {
            while let Some(&Link { line, .. }) = self.roles[slot].links[side].last() {
                self.unlink((slot, side, line));
            }
        }
        self.coverage.close_slot(slot);
        self.journal.push(Edit::Closed);
    }

    /// Adds a link, unless the role has it.
    pub(super) fn link(&mut self, name @ (slot, side, line): LinkName) {
        let Err(place) = self.roles[slot].find(side, line) else { return };
        let worth = self.sweep::<true>(name);
        self.roles[slot].links[side].insert(place, Link { line, worth });
        self.roles_of[side][line as usize].push(slot as u32);
        self.links += 1;
        self.journal.push(Edit::Linked(name));
        if self.rules.bind() {
            self.doubts.doubt_rules(name);
        }
    }

    /// Removes a link, if the role has it.
    pub(super) fn unlink(&mut self, name @ (slot, side, line): LinkName) {
        let Ok(place) = self.roles[slot].find(side, line) else { return };
        self.roles[slot].links[side].remove(place);
        self.sweep::<false>(name);
        let roles = &mut self.roles_of[side][line as usize];
        if let Some(at) = roles.iter().rposition(|&other| other as usize == slot) {
            roles.swap_remove(at);
        }
        self.links -= 1;
        self.journal.push(Edit::Unlinked(name));
        self.doubts.doubt_role(slot);
    }

    /// Covers or uncovers the pairs of a link that is not in its role's list. Returns the link's worth.
    #[inline(always)]
    fn sweep<const COVERS: bool>(&mut self, (slot, side, line): LinkName) -> i32 {
        let (across, sign) = (side.other(), if COVERS { 1 } else { -1 });
        let (mut crossing, mut worth) = (std::mem::take(&mut self.roles[slot].links[across]), 0);
        self.steps += 40 + 16 * crossing.len();
        for link in &mut crossing {
            let (user, held) = side.pair(line, link.line);
            let change = match self.problem.find(user, held) {
                Some(assignment) => self.count::<COVERS>(assignment, slot, side, line, link.line),
                None if self.tariff.allows_holes && !self.lookup.allows(user, held) => {
                    self.roles[slot].holes = self.roles[slot].holes.wrapping_add_signed(sign as isize);
                    self.holes = self.holes.wrapping_add_signed(sign as isize);
                    -1
                }
                None => 0,
            };
            worth += change;
            link.worth += sign * change;
            if sign * change < 0 && link.worth <= 1 {
                self.doubts.links.push((slot, across, link.line));
            }
        }
        self.roles[slot].links[across] = crossing;
        worth
    }

    /// Covers or uncovers an assignment. Returns its weight if no other role has it, and otherwise 0.
    #[inline(always)]
    fn count<const COVERS: bool>(
        &mut self,
        at: Assignment,
        slot: usize,
        side: Side,
        line: u32,
        across: u32,
    ) -> i32 {
        let (lines, weight) = ([(side, line), (side.other(), across)], self.coverage.weight(at) as i32);
        match if COVERS { self.coverage.cover(at, slot) } else { self.coverage.uncover(at, slot) } {
            Others::None if COVERS => {
                self.open_weight -= weight as usize;
                lines.into_iter().for_each(|(side, line)| self.open[side].note_covered(line, &self.coverage));
            }
            Others::None => {
                self.open_weight += weight as usize;
                for (side, line) in lines {
                    self.open[side].note_uncovered(line, at);
                    self.doubts.doubt_line(side, line);
                }
            }
            Others::One(other) => {
                self.steps += 10;
                for (side, line) in lines {
                    let role = &mut self.roles[other];
                    let place = role.find(side, line).expect("a role has the lines of what it covers");
                    let link = &mut role.links[side][place];
                    link.worth += if COVERS { -weight } else { weight };
                    if COVERS && link.worth <= 1 {
                        self.doubts.links.push((other, side, line));
                    }
                }
                if COVERS {
                    self.doubts.doubt_role(other);
                }
                return 0;
            }
            Others::Several => return 0,
        }
        weight
    }

    /// Takes back all changes since the last commit, latest first. So each role gets its old slot again.
    pub(super) fn undo(&mut self) {
        for edit in std::mem::take(&mut self.journal).into_iter().rev() {
            match edit {
                Edit::Opened(slot) => self.coverage.close_slot(slot),
                Edit::Closed => _ = self.coverage.open_slot(),
                Edit::Linked(name) => self.unlink(name),
                Edit::Unlinked(name) => self.link(name),
            }
        }
    }

    /// Makes all changes final, and keeps what they have put in doubt.
    pub(super) fn forget_journal(&mut self) {
        self.journal.clear();
    }

    /// Makes all changes final.
    pub(super) fn commit(&mut self) {
        self.forget_journal();
        self.doubts.clear();
    }
}
