//! Branching: either the cover has one of some columns, or it has none of them.
//!
//! The columns are those that two rows share, which splits far more evenly than a single column among
//! many near-equal ones. Both children are again plain set covers, with fewer entries than their parent.

use super::instance::{Fate, SetCover};
use crate::base::Lists;
use crate::exact::master::Duals;
use crate::exact::pairs::fractional_pairs;
use crate::exact::proof_log::ProofLog;
use crate::run::Budget;

/// How many splits are tried out, and for how many iterations. More give smaller trees of dearer nodes.
const TRIALS: usize = 4;
const TRIAL_ITERATIONS: usize = 32;

/// The children of a reduced node with a row left, the one likelier to hold a cover first.
pub(super) fn children(node: &SetCover, target: usize, budget: &mut Budget) -> Vec<SetCover> {
    let (left, before) = (target - node.chosen.len(), node.master.estimate());
    let mut best: Option<Trial> = None;
    for (row, columns) in splits(node, budget) {
        let mut children = [with_one_of(node, row, &columns, budget), without(node, &columns, budget)];
        let gains = children.each_mut().map(|child| {
            child.depth += 1;
            child.master.round(&Duals::of(&child.master, budget), TRIAL_ITERATIONS, budget);
            let duals = Duals::of(&child.master, budget);
            if duals.bound() > left {
                child.note_bound(usize::MAX, duals.entries());
            }
            (duals.bound() <= left).then(|| child.master.estimate() - before)
        });
        // The product favours a split that raises both sides. A side that is refuted is best of all.
        let clamped = |gain: &Option<f64>| {
            gain.map_or(f64::INFINITY, |gain| gain.clamp(1e-3, (left as f64 - before).max(0.01)))
        };
        let merit = gains.iter().map(clamped).product();
        if best.as_ref().is_none_or(|best| merit > best.merit) {
            best = Some(Trial { merit, columns, children, gains });
        }
        if gains.contains(&None) {
            break;
        }
    }
    best.expect("there is a split").into_children(node)
}

/// A split that has been tried out.
struct Trial {
    merit: f64,
    columns: Vec<u32>,
    /// The child with one of the columns and that without, and how far the fractional cover of each rose. One that was
    /// refuted has no gain.
    children: [SetCover; 2],
    gains: [Option<f64>; 2],
}

impl Trial {
    fn into_children(self, node: &SetCover) -> Vec<SetCover> {
        if let (Some(log), [Some(with), Some(without)]) =
            (&node.log, self.children.each_ref().map(|child| child.log.as_ref()))
        {
            log.split(
                "branch",
                [with, without],
                self.columns.iter().map(|&column| node.names[column as usize].into()),
            );
        }
        let mut open = Vec::new();
        for (child, gain) in self.children.into_iter().zip(self.gains) {
            match gain {
                Some(_) => open.push(child),
                None => child.log.iter().for_each(ProofLog::refute),
            }
        }
        if matches!(self.gains, [Some(first), Some(second)] if second + 0.01 < first) {
            open.reverse();
        }
        open
    }
}

/// At least one row, each with some of its columns.
fn splits(node: &SetCover, budget: &mut Budget) -> Vec<(usize, Vec<u32>)> {
    let rows = node.master.columns.transposed(node.master.demands.len());
    let mut splits = Vec::new();
    for (left, right, _) in fractional_pairs(&node.master, TRIALS, budget) {
        let (left, right) = (left as usize, right as usize);
        let shared: Vec<_> =
            rows[left].iter().copied().filter(|column| rows[right].binary_search(column).is_ok()).collect();
        splits.extend(
            [left, right].into_iter().find(|&row| shared.len() < rows[row].len()).map(|row| (row, shared)),
        );
    }
    if splits.is_empty() {
        // The fractional cover is no guide, so take the best column of the shortest row.
        let row = (0..rows.len())
            .filter(|&row| node.master.demands[row] == 1)
            .min_by_key(|&row| rows[row].len())
            .unwrap_or(0);
        let value = |column: &u32| node.master.primal[*column as usize].value;
        splits.push((
            row,
            Vec::from_iter(
                rows[row].iter().copied().max_by(|left, right| value(left).total_cmp(&value(right))),
            ),
        ));
    }
    splits
}

/// Replaces a row by some of its columns.
fn with_one_of(node: &SetCover, row: usize, columns: &[u32], budget: &mut Budget) -> SetCover {
    let mut child = node.after(&vec![Fate::Kept; node.column_count()], |other| other != row, budget);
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
    let child = node.after(&fates, |_| true, budget);
    SetCover { log: child.log.as_ref().map(ProofLog::child), ..child }
}
