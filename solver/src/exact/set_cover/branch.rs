//! Branching: either the cover has one of some columns, or it has none of them.
//!
//! The columns are those that two rows share, which splits far more evenly than a single column among
//! many near-equal ones. Both children are again plain set covers, with fewer entries than their parent.

use super::node::{Fate, Node};
use crate::control::Budget;
use crate::exact::master::Duals;
use crate::exact::pairs::fractional_pairs;
use crate::lists::Lists;

/// The children of a reduced node with a row left, the one likelier to hold a cover first.
pub(super) fn children(node: &Node, target: usize, budget: &mut Budget) -> Vec<Node> {
    let rows = node.master.columns.transposed(node.master.demands.len());
    let room = (target - node.chosen.len()) as f64 - node.master.estimate();
    let trials = if room > 0.0 { 6.0 as usize } else { 1 };
    let mut splits: Vec<(usize, Vec<u32>)> = Vec::new();
    for (left, right, _) in fractional_pairs(&node.master, trials, budget) {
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
        let value = |column: &&u32| node.master.primal[**column as usize].value;
        splits.push((
            row,
            rows[row]
                .iter()
                .max_by(|left, right| value(left).total_cmp(&value(right)))
                .into_iter()
                .copied()
                .collect(),
        ));
    }

    let before = node.master.estimate();
    let mut best: Option<(f64, Vec<(f64, Node)>)> = None;
    for (row, columns) in &splits {
        let mut pair = Vec::new();
        for mut child in [with_one_of(node, *row, columns, budget), without(node, columns, budget)] {
            child.depth += 1;
            if splits.len() > 1 {
                let duals = Duals::of(&child.master, budget);
                child.master.round(&duals, 64.0 as usize, budget);
                if child.chosen.len() + Duals::of(&child.master, budget).bound() > target {
                    continue;
                }
            }
            pair.push((child.master.estimate() - before, child));
        }
        let merit = pair.iter().map(|(gain, _)| gain.clamp(1e-3, room.max(0.01))).product();
        if pair.len() < 2 {
            best = Some((merit, pair));
            break;
        } else if best.as_ref().is_none_or(|best| merit > best.0) {
            best = Some((merit, pair));
        }
    }
    let mut pair = best.map(|best| best.1).unwrap_or_default();
    if pair.len() == 2 && pair[1].0 + 0.01 < pair[0].0 {
        pair.reverse();
    }
    pair.into_iter().map(|(_, child)| child).collect()
}

/// Replaces a row by some of its columns.
fn with_one_of(node: &Node, row: usize, columns: &[u32], budget: &mut Budget) -> Node {
    let mut child = node.after(&vec![Fate::Kept; node.column_count()], |other| other != row, budget);
    child.master.add_rows(&Lists::from_iter([columns.iter().copied()]), &[1]);
    child.master.dual.last_mut().into_iter().for_each(|added| added.absorb(node.master.dual[row]));
    child
}

fn without(node: &Node, columns: &[u32], budget: &mut Budget) -> Node {
    let mut fates = vec![Fate::Kept; node.column_count()];
    columns.iter().for_each(|&column| fates[column as usize] = Fate::Dropped);
    node.after(&fates, |_| true, budget)
}
