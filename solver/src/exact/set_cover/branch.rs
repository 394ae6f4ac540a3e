//! Branching: either the cover has one of some columns, or it has none of them.
//!
//! The columns are those that two rows share, which splits far more evenly than a single column among
//! many near-equal ones. Both children are again plain set covers, with fewer entries than their parent.

use super::instance::{Fate, SetCover};
use crate::base::Lists;
use crate::exact::master::Duals;
use crate::exact::pairs::fractional_pairs;
use crate::run::Budget;

/// How many splits are tried out, and for how many iterations. More give smaller trees of dearer nodes.
const TRIALS: usize = 4;
const TRIAL_ITERATIONS: usize = 32;

/// The children of a reduced node with a row left, the one likelier to hold a cover first.
pub(super) fn children(node: &SetCover, target: usize, budget: &mut Budget) -> Vec<SetCover> {
    let (left, before) = (target - node.chosen.len(), node.master.estimate());
    let mut best = (f64::MIN, Vec::new());
    for (row, columns) in splits(node, budget) {
        let mut tried = Vec::new();
        for mut child in [with_one_of(node, row, &columns, budget), without(node, &columns, budget)] {
            child.depth += 1;
            child.master.round(&Duals::of(&child.master, budget), TRIAL_ITERATIONS, budget);
            if Duals::of(&child.master, budget).bound() <= left {
                tried.push((child.master.estimate() - before, child));
            }
        }
        // The product favours a split that raises both sides. A side that is refuted is best of all.
        let merit =
            tried.iter().map(|(gain, _)| gain.clamp(1e-3, (left as f64 - before).max(0.01))).product();
        if tried.len() < 2 {
            best = (merit, tried);
            break;
        } else if best.1.is_empty() || merit > best.0 {
            best = (merit, tried);
        }
    }
    let mut children = best.1;
    if children.len() == 2 && children[1].0 + 0.01 < children[0].0 {
        children.reverse();
    }
    children.into_iter().map(|(_, child)| child).collect()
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
    child
}

fn without(node: &SetCover, columns: &[u32], budget: &mut Budget) -> SetCover {
    let mut fates = vec![Fate::Kept; node.column_count()];
    columns.iter().for_each(|&column| fates[column as usize] = Fate::Dropped);
    node.after(&fates, |_| true, budget)
}
