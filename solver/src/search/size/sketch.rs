//! Finds the lines and the roles that would pay, and changes nothing. So many threads can look at one linkage.

use std::cmp::Reverse;

use smallvec::SmallVec;

use super::linkage::Linkage;
use crate::base::{Random, Tally};
use crate::model::{Assignment, BySide, Lookup, Matrix, Permission, Side};

/// The most times that a new role is fitted to each side in turn. It has nearly always settled by then.
const MOST_FITTINGS: usize = 4;
/// So many lines tell what a role of more has in common as well as all of them do, and far sooner.
const SAMPLED_LINES: usize = 512;
/// So many of a line's closest fellows are tried. They are sought only along lines with at most so much uncovered,
/// which keeps that from taking quadratic time.
const CLOSEST_FELLOWS: usize = 6;
const LONGEST_SOUGHT: usize = 256;
/// A line with so many times the uncovered assignments of most lines of its role, and so many more, is not read
/// through. The few candidates that the others give are looked up in it instead.
const LONG_LINE: usize = 4;
const SHORT_LINE: usize = 32;

/// A line that a role could take.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Offered {
    pub(super) line: u32,
    /// The uncovered assignments that its link would cover, less its holes.
    pub(super) worth: usize,
}

/// A role that is not linked yet.
pub(super) struct Sketch {
    /// In rising order.
    pub(super) lines: BySide<Vec<u32>>,
    /// What it alone would cover, less its price.
    pub(super) saving: i64,
}

/// One thread's scratch space.
pub(super) struct Sketcher {
    pub(super) tally: Tally,
    /// The steps taken since the caller last paid for them.
    pub(super) steps: usize,
}

impl Sketcher {
    pub(super) fn new(matrix: &Matrix) -> Self {
        Self { tally: Tally::new(matrix.user_count().max(matrix.permission_count())), steps: 0 }
    }

    /// A role around an uncovered assignment. It starts from what the assignment's line on one side has uncovered,
    /// as far as some fellow lines have that too.
    pub(super) fn around(
        &mut self,
        linkage: &Linkage,
        seed: Assignment,
        side: Side,
        fellows: usize,
        random: &mut Random,
    ) -> Option<Sketch> {
        let Linkage { problem, lookup, coverage, open, .. } = linkage;
        let (line, across) = (side.line_of(problem, seed), side.other().line_of(problem, seed));
        let mut core: Vec<_> =
            open[side].of(line, coverage).map(|at| side.other().line_of(problem, at)).collect();
        self.steps += 20 + 4 * core.len();
        for _ in 0..fellows {
            let fellow = side.line_of(problem, open[side.other()].pick(across, coverage, random));
            self.steps += 20 + 4 * core.len();
            core.retain(|&other| allows(*lookup, side, fellow, other));
        }
        core.sort_unstable();
        if side == Side::Users && linkage.rules.limit_permissions() {
            let (before, after) = core.split_at(core.partition_point(|&other| other < across));
            core = allowed_together(linkage, after.iter().chain(before.iter().rev()).copied());
        }
        if core.len() < 2 * SAMPLED_LINES {
            return self.fitted(linkage, side.other(), core, MOST_FITTINGS);
        }
        let sample = core.iter().copied().step_by(core.len() / SAMPLED_LINES).collect();
        self.fitted(linkage, side.other(), sample, 2)
    }

    /// The best role that pays, among those that start from what a line has in common with its closest fellows.
    pub(super) fn with_closest(&mut self, linkage: &Linkage, side: Side, line: u32) -> Option<Sketch> {
        let Linkage { problem, lookup, coverage, open, .. } = linkage;
        let mut across: Vec<_> =
            open[side].of(line, coverage).map(|at| side.other().line_of(problem, at)).collect();
        across.sort_unstable();
        for &other in across.iter().filter(|&&other| open[side.other()].count(other) <= LONGEST_SOUGHT) {
            open[side.other()].of(other, coverage).for_each(|at| self.tally.add(side.line_of(problem, at)));
        }
        let mut fellows = self.tally.take(2);
        fellows.retain(|(fellow, _)| *fellow != line);
        fellows.sort_by_key(|&(_, shared)| Reverse(shared));
        let sketches = fellows.into_iter().take(CLOSEST_FELLOWS).filter_map(|(fellow, _)| {
            let shared = across.iter().copied().filter(|&other| allows(*lookup, side, fellow, other));
            let core = if side == Side::Users { allowed_together(linkage, shared) } else { shared.collect() };
            self.fitted(linkage, side.other(), core, 2)
        });
        sketches.filter(|sketch| sketch.saving > 0).max_by_key(|sketch| sketch.saving)
    }

    /// Takes the best lines of one side for those of the other, and then the reverse, until the role has settled.
    fn fitted(
        &mut self,
        linkage: &Linkage,
        mut side: Side,
        core: Vec<u32>,
        most_fittings: usize,
    ) -> Option<Sketch> {
        let (least, mut sketch) =
            (linkage.tariff.least_worth(), Sketch { lines: BySide::default(), saving: 0 });
        sketch.lines[side] = core;
        for _ in 0..most_fittings {
            if sketch.lines[side].len() < least {
                return None;
            }
            let offers = self.offers(linkage, side.other(), &sketch.lines[side], least);
            let links = sketch.lines[side].len() + offers.len();
            sketch.saving = offers.iter().map(|offer| offer.worth).sum::<usize>() as i64 - links as i64 - 1;
            side = side.other();
            let lines: Vec<_> = offers.iter().map(|offer| offer.line).collect();
            if std::mem::replace(&mut sketch.lines[side], lines) == sketch.lines[side] {
                break;
            }
        }
        (sketch.lines[Side::Users].len() >= linkage.tariff.fewest_users && !sketch.lines[side].is_empty())
            .then_some(sketch)
    }

    /// The lines of a side that would be worth at least so much to a role with these lines across, in rising order.
    pub(super) fn offers(
        &mut self,
        linkage: &Linkage,
        side: Side,
        across: &[u32],
        least: usize,
    ) -> Vec<Offered> {
        let Linkage { problem, coverage, open, .. } = linkage;
        let open = &open[side.other()];
        let mut counts: SmallVec<[_; 64]> =
            across.iter().step_by(1 + across.len() / 64).map(|&line| open.count(line)).collect();
        counts.sort_unstable();
        let longest = SHORT_LINE + LONG_LINE * counts.get(counts.len() / 2).unwrap_or(&0);
        let mut long = SmallVec::<[u32; 16]>::new();
        for &line in across {
            if open.count(line) > longest {
                long.push(line);
            } else if open.count(line) > 0 {
                self.steps += 10 + 6 * open.count(line);
                open.of(line, coverage).for_each(|at| self.tally.add(side.line_of(problem, at)));
            }
        }
        self.steps += across.len();
        let mut offers = Vec::new();
        for (line, hits) in self.tally.take(least.saturating_sub(long.len())) {
            if linkage.tariff.allows_holes && hits + 1 == across.len() && hits > least {
                // Whatever its one other pair is, the line pays.
                offers.push(Offered { line, worth: hits - 1 });
                continue;
            }
            let Some(holes) =
                self.holes(linkage, side, line, across.iter().copied(), hits, hits + long.len() - least)
            else {
                continue;
            };
            let is_open = |&&other: &&u32| {
                let (user, held) = side.pair(line, other);
                problem.find(user, held).is_some_and(|at| coverage.uncovered_set().contains(at.index()))
            };
            self.steps += 8 * long.len();
            let hits = hits + long.iter().filter(is_open).count();
            if hits >= least + holes {
                offers.push(Offered { line, worth: hits - holes });
            }
        }
        if side == Side::Permissions && linkage.rules.limit_permissions() {
            offers.sort_by_key(|offer| Reverse(offer.worth));
            let chosen = allowed_together(linkage, offers.iter().map(|offer| offer.line));
            offers.retain(|offer| chosen.binary_search(&offer.line).is_ok());
        }
        offers.sort_unstable();
        offers
    }

    /// The holes of a line among some lines across, of which it is known to meet so many. `None` if they are more
    /// than `most`, or than the tariff allows.
    pub(super) fn holes(
        &mut self,
        Linkage { lookup, tariff, .. }: &Linkage,
        side: Side,
        line: u32,
        across: impl ExactSizeIterator<Item = u32>,
        known: usize,
        most: usize,
    ) -> Option<usize> {
        let (most, possible, mut holes) =
            (if tariff.allows_holes { most } else { 0 }, across.len() - known, 0);
        for other in across {
            if holes == possible {
                break;
            }
            self.steps += 3;
            holes += usize::from(!allows(*lookup, side, line, other));
            if holes > most {
                return None;
            }
        }
        Some(holes)
    }
}

/// As many of some permissions as one role may have, taking the first ones first. They are in rising order.
fn allowed_together(linkage: &Linkage, lines: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut role = Vec::new();
    linkage.rules.fill(&mut role, lines.map(Permission), usize::MAX);
    role.into_iter().map(|held| held.0).collect()
}

#[inline(always)]
pub(super) fn allows(lookup: Lookup, side: Side, line: u32, across: u32) -> bool {
    let (user, permission) = side.pair(line, across);
    lookup.allows(user, permission)
}
