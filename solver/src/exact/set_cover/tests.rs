//! Each rule of the set cover, and the whole search, against brute force on instances that are no biclique covers.

use std::collections::BTreeSet;

use super::branch;
use super::instance::SetCover;
use super::rounding::rounded_cover;
use crate::base::{Lists, Random};
use crate::exact::master::{Duals, Master};
use crate::run::Control;

const ROWS: usize = 24;

/// Columns of two to four rows, so that odd cycles are common. Every row has one.
fn instance(seed: u64) -> Lists<u32> {
    let mut random = Random::new(seed);
    let column = |first: usize| {
        let others = (0..=random.below(3)).map(|_| random.below(ROWS) as u32);
        others.chain([(first % ROWS) as u32]).collect::<BTreeSet<_>>()
    };
    (0..ROWS + seed as usize % 40).map(column).collect()
}

fn mask(rows: &[u32]) -> u32 {
    rows.iter().fold(0, |mask, row| mask | 1 << row)
}

/// The fewest of the columns that cover all of `left`, by trying each column of its first row.
fn fewest(columns: &[u32], left: u32) -> Option<usize> {
    fn covers(columns: &[u32], left: u32, count: usize) -> bool {
        let widest = columns.iter().map(|column| (column & left).count_ones()).max().unwrap_or(0);
        let through_first = |&&column: &&u32| column >> left.trailing_zeros() & 1 == 1;
        left == 0
            || left.count_ones() as usize <= count * widest as usize
                && columns
                    .iter()
                    .filter(through_first)
                    .any(|column| covers(columns, left & !column, count - 1))
    }
    (0..=ROWS).find(|&count| covers(columns, left, count))
}

/// The size of the smallest cover that is left to a node, with what it has chosen. Cuts are ignored.
fn true_minimum(node: &SetCover) -> Option<usize> {
    let columns = node.covering_columns();
    let plain = (0..node.master.demands.len() as u32).filter(|&row| node.master.demands[row as usize] == 1);
    let masks: Vec<_> = columns.iter().map(mask).collect();
    Some(node.chosen.len() + fewest(&masks, mask(&plain.collect::<Vec<_>>()))?)
}

fn root(columns: &Lists<u32>) -> SetCover {
    SetCover::new(Master::new(columns.clone(), ROWS))
}

fn assert_covers(columns: &Lists<u32>, names: &[u32]) {
    assert_eq!(names.iter().fold(0, |all, &name| all | mask(&columns[name as usize])), (1 << ROWS) - 1);
}

#[test]
fn the_tree_finds_a_cover_at_the_minimum_and_none_below() {
    let (control, mut branched) = (Control::endless(), 0);
    for seed in 0..600 {
        let columns = instance(seed);
        let minimum = true_minimum(&root(&columns)).unwrap();
        for target in [minimum - 1, minimum] {
            // This deep a node gets no cuts, which would leave little to branch on.
            let depth = if seed % 3 == 0 { 0 } else { 10 };
            let (mut open, mut smallest, mut nodes) =
                (vec![SetCover { depth, ..root(&columns) }], usize::MAX, 0);
            while let Some(node) = open.pop() {
                let mut sink = |names: &[u32]| {
                    assert_covers(&columns, names);
                    smallest = smallest.min(names.len());
                };
                open.extend(node.expand(target, &mut sink, &mut control.unlimited()));
                nodes += 1;
            }
            assert_eq!(smallest <= target, target == minimum, "seed {seed}");
            branched += usize::from(nodes > 1);
        }
    }
    assert!(branched >= 50, "only {branched} searches branched");
}

#[test]
fn the_reductions_keep_the_minimum() {
    let (control, mut removed) = (Control::endless(), 0);
    for seed in 0..600 {
        let mut node = root(&instance(seed));
        let (minimum, columns) = (true_minimum(&node), node.column_count());
        assert!(node.reduce(&mut control.unlimited()));
        assert_eq!(true_minimum(&node), minimum, "seed {seed}");
        removed += columns - node.column_count();
    }
    assert!(removed > 3000, "only {removed} columns went");
}

#[test]
fn a_row_without_a_column_has_no_cover() {
    let mut node = SetCover::new(Master::new(Lists::from_iter([[0, 1], [1, 3]]), 4));
    assert!(!node.reduce(&mut Control::endless().unlimited()));
}

#[test]
fn any_weights_bound_the_minimum_and_fix_no_column_that_it_needs() {
    let (control, mut fixed) = (Control::endless(), 0);
    let budget = &mut control.unlimited();
    for seed in 0..600 {
        let mut node = root(&instance(seed));
        let minimum = true_minimum(&node).unwrap();
        for _ in 0..seed % 8 {
            node.master.round(&Duals::of(&node.master, budget), 40, budget);
        }
        let duals = Duals::of(&node.master, budget);
        assert!(duals.bound() <= minimum, "seed {seed}");
        fixed += usize::from(node.fix(&duals, minimum, 1, budget));
        assert_eq!(true_minimum(&node), Some(minimum), "seed {seed}");
    }
    assert!(fixed > 100, "only {fixed} instances lost a column");
}

#[test]
fn one_child_of_a_branch_keeps_the_minimum_and_neither_beats_it() {
    let (control, mut branched) = (Control::endless(), 0);
    let budget = &mut control.unlimited();
    for seed in 0..600 {
        let mut node = root(&instance(seed));
        let minimum = true_minimum(&node).unwrap();
        if node.reduce(budget) && node.master.demands.contains(&1) {
            node.master.round(&Duals::of(&node.master, budget), 200, budget);
            let children = branch::children(node.clone(), minimum, budget);
            assert_eq!(children.iter().filter_map(true_minimum).min(), Some(minimum), "seed {seed}");
            branched += 1;
        }
    }
    assert!(branched > 300, "only {branched} instances were left to branch on");
}

#[test]
fn rounding_gives_a_cover_without_a_spare_column() {
    let control = Control::endless();
    for seed in 0..600 {
        let columns = instance(seed);
        let cover = rounded_cover(&root(&columns).master, &mut control.unlimited()).unwrap();
        assert_covers(&columns, &cover.iter().map(|&column| column as u32).collect::<Vec<_>>());
        for &column in &cover {
            let others = cover.iter().filter(|&&other| other != column);
            assert_ne!(
                mask(&columns[column]) & !others.fold(0, |all, &other| all | mask(&columns[other])),
                0
            );
        }
    }
}

#[test]
fn a_component_solved_apart_gets_its_minimum() {
    let control = Control::endless();
    for seed in 0..300 {
        let columns = instance(seed);
        let cover = root(&columns).minimum(&mut control.unlimited()).unwrap();
        assert_covers(&columns, &cover);
        assert_eq!(Some(cover.len()), true_minimum(&root(&columns)), "seed {seed}");
    }
}
