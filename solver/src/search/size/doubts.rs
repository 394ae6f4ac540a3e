//! What the latest changes have put in doubt, and a descent must look at again.

use fixedbitset::FixedBitSet;

use crate::model::{BySide, Matrix, Side};

pub(super) struct Doubts {
    /// Links that may no longer pay, by slot, side and line. Some may be gone, or stand here twice.
    pub(super) links: Vec<(usize, Side, u32)>,
    /// Roles that may no longer pay.
    roles: Worklist,
    /// Lines in which something was uncovered, so that a new link may pay.
    lines: BySide<Worklist>,
    /// Users who may have too many roles, and roles that may have permissions against the rules.
    crowded: BySide<Worklist>,
}

/// Numbers that wait, each once.
struct Worklist {
    waiting: Vec<u32>,
    is_waiting: FixedBitSet,
}

impl Worklist {
    fn new(count: usize) -> Self {
        Self { waiting: Vec::new(), is_waiting: FixedBitSet::with_capacity(count) }
    }

    #[inline(always)]
    fn push(&mut self, number: u32) {
        if !self.is_waiting.put(number as usize) {
            self.waiting.push(number);
        }
    }

    fn pop(&mut self) -> Option<u32> {
        self.waiting.pop().inspect(|&number| self.is_waiting.remove(number as usize))
    }

    fn clear(&mut self) {
        while self.pop().is_some() {}
    }
}

impl Doubts {
    pub(super) fn new(matrix: &Matrix) -> Self {
        let lines = BySide::from_fn(|side| Worklist::new(side.line_count(matrix)));
        let crowded = BySide::from_fn(|_| Worklist::new(0));
        Self { links: Vec::new(), roles: Worklist::new(0), lines, crowded }
    }

    #[inline(always)]
    pub(super) fn doubt_role(&mut self, slot: usize) {
        self.roles.is_waiting.grow(slot + 1);
        self.roles.push(slot as u32);
    }

    #[inline(always)]
    pub(super) fn doubt_line(&mut self, side: Side, line: u32) {
        self.lines[side].push(line);
    }

    /// Notes that a link may break a rule.
    pub(super) fn doubt_rules(&mut self, (slot, side, line): (usize, Side, u32)) {
        let number = if side == Side::Users { line } else { slot as u32 };
        self.crowded[side].is_waiting.grow(number as usize + 1);
        self.crowded[side].push(number);
    }

    pub(super) fn next_crowded_user(&mut self) -> Option<u32> {
        self.crowded[Side::Users].pop()
    }

    pub(super) fn next_crowded_role(&mut self) -> Option<usize> {
        self.crowded[Side::Permissions].pop().map(|slot| slot as usize)
    }

    pub(super) fn next_role(&mut self) -> Option<usize> {
        self.roles.pop().map(|slot| slot as usize)
    }

    pub(super) fn next_line(&mut self, side: Side) -> Option<u32> {
        self.lines[side].pop()
    }

    pub(super) fn clear(&mut self) {
        self.links.clear();
        self.roles.clear();
        for side in Side::BOTH {
            self.lines[side].clear();
            self.crowded[side].clear();
        }
    }
}
