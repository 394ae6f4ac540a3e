//! Branching: either the cover has one of some columns, or it has none of them.
//!
//! The columns are those that two rows share, which splits far more evenly than a single column among
//! many near-equal ones. Both children are again plain set covers, with fewer entries than their parent.

use std::convert::identity;

use fixedbitset::FixedBitSet;

use super::instance::{Fate, SetCover};
use crate::base::{Lists, Numbering, keep_common};
use crate::exact::master::{Master, Split};
use crate::exact::pairs::fractional_pairs;
use crate::exact::proof_log::ProofLog;
use crate::run::Budget;

/// How many splits are tried out. More give smaller trees of dearer nodes.
const TRIALS: usize = 32;
/// The node is on a plateau if even its best split has a side that gains less than this.
const FLAT: f64 = 0.02;
/// A side counts as gaining at least the first, so that the other still decides. No more counts than takes it past the
/// target by the second.
const LEAST_GAIN: f64 = 0.001;
const MARGIN: f64 = 0.1;

/// A split that has been tried out, with how far the fractional cover rose with one of its columns, and without.
struct Trial {
    split: Split,
    gains: [f64; 2],
}

/// The children of a reduced node with a row left, the one likelier to hold a cover first.
pub(super) fn children(mut node: SetCover, target: usize, budget: &mut Budget) -> Vec<SetCover> {
    let mut best = best_trial(&node, target, budget);
    if best.as_ref().is_none_or(|best| best.gains.iter().any(|&gain| gain < FLAT)) {
        node.master.sharpen(budget);
        best = best_trial(&node, target, budget);
    }
    let Trial { split: Split { row, columns }, gains } =
        best.unwrap_or_else(|| Trial { split: shortest_row(&node.master), gains: [0.0; 2] });
    let mut children = [with_one_of(&node, row, &columns, budget), without(&node, &columns, budget)];
    children.iter_mut().for_each(|child| child.depth += 1);
    if let (Some(log), [Some(with), Some(without)]) =
        (&node.log, children.each_ref().map(|child| child.log.as_ref()))
    {
        log.split(
            "branch",
            [with, without],
            columns.iter().map(|&column| node.names[column as usize].into()),
        );
    }
    if gains[1] + 0.01 < gains[0] {
        children.reverse();
    }
    children.into()
}

/// `None` if the fractional cover suggests no split.
fn best_trial(node: &SetCover, target: usize, budget: &mut Budget) -> Option<Trial> {
    let (splits, before) = (splits(&node.master, budget), node.master.estimate());
    let enough = ((target - node.chosen.len()) as f64 - before).max(0.0) + MARGIN;
    let gains =
        node.master.try_out(&splits, budget).into_iter().map(|after| after.map(|value| value - before));
    // The product favours a split that raises both sides.
    let merit =
        |trial: &Trial| trial.gains.iter().map(|gain| gain.clamp(LEAST_GAIN, enough)).product::<f64>();
    let trials = splits.into_iter().zip(gains).map(|(split, gains)| Trial { split, gains });
    trials.min_by(|left, right| merit(right).total_cmp(&merit(left)))
}

/// The columns that each of some fractional pairs of rows share, the most promising first.
fn splits(master: &Master, budget: &mut Budget) -> Vec<Split> {
    let pairs = fractional_pairs(master, TRIALS, budget);
    let mut is_paired = FixedBitSet::with_capacity(master.demands.len());
    is_paired.extend(pairs.iter().flat_map(|&(left, right, _)| [left as usize, right as usize]));
    let paired = Numbering::filtered(is_paired.len(), |row| is_paired[row]);
    let rows = paired.cut(master.columns.iter(), identity, identity).transposed(paired.kept().len());
    budget.spend(2 * master.columns.items().len() + 10 * master.columns.len());
    let columns_of = |row: u32| &rows[paired.number(row) as usize];
    let split = |(left, right, _)| {
        let mut columns = columns_of(left).to_vec();
        keep_common(&mut columns, columns_of(right));
        let row = [left, right].into_iter().find(|&row| columns.len() < columns_of(row).len())?;
        Some(Split { row: row as usize, columns })
    };
    pairs.into_iter().filter_map(split).collect()
}

/// The best column of the shortest row.
fn shortest_row(master: &Master) -> Split {
    let rows = master.columns.transposed(master.demands.len());
    let row = (0..rows.len())
        .filter(|&row| master.demands[row] == 1)
        .min_by_key(|&row| rows[row].len())
        .unwrap_or(0);
    let value = |column: &u32| master.primal[*column as usize].value;
    let best = rows[row].iter().copied().max_by(|left, right| value(left).total_cmp(&value(right)));
    Split { row, columns: Vec::from_iter(best) }
}

/// Replaces a row by some of its columns.
fn with_one_of(node: &SetCover, row: usize, columns: &[u32], budget: &mut Budget) -> SetCover {
    let (mut child, _) =
        node.restricted(&vec![Fate::Kept; node.column_count()], |other| other != row, budget);
    child.master.add_rows(&Lists::from_iter([columns.iter().copied()]), &[1]);
    child.master.dual.last_mut().into_iter().for_each(|added| added.absorb(node.master.dual[row]));
    if let (Some(parent), Some(log)) = (&node.log, &mut child.log) {
        *log = log.child();
        log.add_rows(1);
        log.step("imply", [[parent.row(row), log.row(child.master.demands.len() - 1)]]);
    }
    child
}

fn without(node: &SetCover, columns: &[u32], budget: &mut Budget) -> SetCover {
    let mut fates = vec![Fate::Kept; node.column_count()];
    columns.iter().for_each(|&column| fates[column as usize] = Fate::Dropped);
    let (child, _) = node.restricted(&fates, |_| true, budget);
    SetCover { log: child.log.as_ref().map(ProofLog::child), ..child }
}
