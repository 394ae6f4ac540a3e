//! Roles as their links, each of which knows what it alone covers. Every change can be taken back.

use smallvec::SmallVec;

use super::doubts::Doubts;
use super::open_cells::OpenCells;
use super::rules::{Parts, SizeRules};
use crate::model::{Assignment, BySide, Lookup, Problem, Role, Side};
use crate::search::coverage::{Coverage, Others, VACANT};

/// A user or a permission of a role.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) line: u32,
    /// The assignments of the line that the role alone covers, less its holes there.
    pub(super) worth: i32,
}

#[derive(Clone, Default)]
pub(super) struct LinkedRole {
    /// By rising line.
    pub(super) links: BySide<Vec<Link>>,
    pub(super) holes: usize,
}

impl LinkedRole {
    #[inline]
    pub(super) fn find(&self, side: Side, line: u32) -> Result<usize, usize> {
        self.links[side].binary_search_by_key(&line, |link| link.line)
    }

    pub(super) fn lines(
        &self,
        side: Side,
    ) -> impl ExactSizeIterator<Item = u32> + DoubleEndedIterator + Clone {
        self.links[side].iter().map(|link| link.line)
    }

    pub(super) fn area(&self) -> usize {
        self.links[Side::Users].len() * self.links[Side::Permissions].len()
    }

    /// What the role adds to the cost by being there.
    pub(super) fn price(&self) -> usize {
        1 + self.links[Side::Users].len() + self.links[Side::Permissions].len() + self.holes
    }
}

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
    pub(super) rules: SizeRules,
    pub(super) coverage: Coverage,
    pub(super) open: BySide<OpenCells>,
    /// By slot. A vacant one has no links.
    pub(super) roles: Vec<LinkedRole>,
    /// The slots of each line's roles.
    pub(super) roles_of: BySide<Vec<SmallVec<[u32; 4]>>>,
    links_and_holes: usize,
    journal: Vec<Edit>,
    pub(super) doubts: Doubts,
    /// The steps taken since the caller last paid for them.
    pub(super) steps: usize,
}

impl<'a> Linkage<'a> {
    /// No roles. The look-up is that of what the problem allows.
    pub(super) fn new(problem: &'a Problem, lookup: Lookup<'a>, rules: SizeRules) -> Self {
        Self {
            problem,
            lookup,
            rules,
            coverage: Coverage::new(problem),
            open: BySide::from_fn(|side| OpenCells::new(problem, side)),
            roles: Vec::new(),
            roles_of: BySide::from_fn(|side| vec![SmallVec::new(); side.line_count(problem.allowed())]),
            links_and_holes: 0,
            journal: Vec::new(),
            doubts: Doubts::new(problem.allowed()),
            steps: 0,
        }
    }

    pub(super) fn parts(&self) -> Parts {
        Parts {
            roles: self.coverage.len(),
            links_and_holes: self.links_and_holes,
            uncovered: self.coverage.uncovered().len(),
            open_lines: self.rules.own_roles.map_or(0, |side| self.open[side].open_lines),
        }
    }

    pub(super) fn cost(&self) -> u64 {
        self.rules.cost(self.parts())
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

    pub(super) fn add_role(&mut self, role: &Role) {
        let slot = self.open_role(Side::Permissions, role.permissions.iter().map(|held| held.0));
        role.users.iter().for_each(|user| self.link((slot, Side::Users, user.0)));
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
        self.links_and_holes += 1;
        self.journal.push(Edit::Linked(name));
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
        self.links_and_holes -= 1;
        self.journal.push(Edit::Unlinked(name));
        self.doubts.doubt_role(slot);
    }

    /// Covers or uncovers the pairs of a link that is not in its role's list. Returns the link's worth.
    #[inline(always)]
    fn sweep<const COVERS: bool>(&mut self, (slot, side, line): LinkName) -> i32 {
        let (across, sign) = (side.other(), if COVERS { 1 } else { -1 });
        let (mut crossing, mut worth) = (std::mem::take(&mut self.roles[slot].links[across]), 0);
        self.steps += 20 + 8 * crossing.len();
        for link in &mut crossing {
            let (user, held) = side.pair(line, link.line);
            let change = match self.problem.find(user, held) {
                Some(assignment) => self.count::<COVERS>(assignment, slot, side, line, link.line),
                None if self.rules.allows_holes && !self.lookup.allows(user, held) => {
                    self.roles[slot].holes = self.roles[slot].holes.wrapping_add_signed(sign as isize);
                    self.links_and_holes = self.links_and_holes.wrapping_add_signed(sign as isize);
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

    /// Covers or uncovers an assignment. Returns 1 if no other role has it, and otherwise 0.
    #[inline(always)]
    fn count<const COVERS: bool>(
        &mut self,
        at: Assignment,
        slot: usize,
        side: Side,
        line: u32,
        across: u32,
    ) -> i32 {
        let lines = [(side, line), (side.other(), across)];
        match if COVERS { self.coverage.cover(at, slot) } else { self.coverage.uncover(at, slot) } {
            Others::None if COVERS => {
                lines.into_iter().for_each(|(side, line)| self.open[side].note_covered(line))
            }
            Others::None => {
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
                    link.worth += if COVERS { -1 } else { 1 };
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
        1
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

    /// Makes all changes final.
    pub(super) fn commit(&mut self) {
        self.journal.clear();
        self.doubts.clear();
    }
}
