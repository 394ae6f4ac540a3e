//! Trying out splits: how far the fractional cover would rise on either side of each.
//!
//! All sides have one matrix, the working set with a further row for each split, and differ only in costs and demands. So each
//! is a lane of the same iteration, and none is a copy of the master.

use std::convert::identity;

use super::pdhg::{self, ByLength, Entry, Half, LANES, Lanes, step_for, sums_of};
use super::program::Master;
use crate::base::Lists;
use crate::run::Budget;

/// More iterations judge better, but hardly choose better.
const ITERATIONS: usize = 32;
/// The cost of a column that one side must do without.
const BANNED: f32 = 1e6;

/// Either the cover has one of some columns of a working row, or it has none of them.
pub(crate) struct Split {
    pub(crate) row: usize,
    pub(crate) columns: Vec<u32>,
}

/// The position of a line on the other side, which is the same in each lane.
impl Entry for u32 {
    const STEPS: [usize; 2] = [1, 6];

    #[inline(always)]
    fn add_to(&self, sums: &mut Lanes, other: &[Lanes]) {
        let values = &other[*self as usize];
        (0..LANES).for_each(|lane| sums[lane] += values[lane]);
    }
}

/// The columns or the rows, in order of length.
struct SortedLines {
    /// The position of each line in that order.
    positions: Vec<u32>,
    entries: Lists<u32>,
    steps: Vec<Lanes>,
}

impl SortedLines {
    fn new(lines: &Lists<u32>, own: &ByLength, across: &ByLength) -> Self {
        let line = |&line: &u32| lines[line as usize].iter().map(|&other| across.positions[other as usize]);
        let entries: Lists<u32> = own.order.iter().map(line).collect();
        let steps = entries.iter().map(|line| [step_for(line.len()); LANES]).collect();
        Self { positions: own.positions.clone(), entries, steps }
    }

    /// Gives the first lines one value each in all lanes, and any others 0.
    fn alike(&self, values: impl Iterator<Item = f32>) -> Vec<Lanes> {
        let mut lanes = vec![[0.0; LANES]; self.positions.len()];
        self.positions
            .iter()
            .zip(values)
            .for_each(|(&position, value)| lanes[position as usize] = [value; LANES]);
        lanes
    }
}

impl Master {
    /// For each split, about the value of the fractional cover with one of its columns, and without them.
    pub(crate) fn try_out(&self, splits: &[Split], budget: &mut Budget) -> Vec<[f64; 2]> {
        let (columns, rows, matrix) = self.working_set(budget);
        let (mut by_row, first_added) = (matrix.transposed(rows.kept().len()), rows.kept().len());
        by_row.append(columns.cut(splits.iter().map(|split| &split.columns[..]), identity, identity));
        let by_column = by_row.transposed(matrix.len());
        let (column_order, row_order) = (ByLength::new(&by_column), ByLength::new(&by_row));
        let sorted_columns = SortedLines::new(&by_column, &column_order, &row_order);
        let sorted_rows = SortedLines::new(&by_row, &row_order, &column_order);
        budget.spend(20 * matrix.items().len());

        let demands = sorted_rows.alike(rows.kept().map(|row| self.demands[row] as f32));
        let primal = sorted_columns.alike(columns.kept().map(|column| self.primal[column].value));
        let dual = sorted_rows.alike(rows.kept().map(|row| self.dual[row].value));
        let mut estimates = Vec::new();
        for (splits, first) in splits.chunks(LANES / 2).zip((first_added..).step_by(LANES / 2)) {
            let mut costs = vec![[1.0; LANES]; matrix.len()];
            let (mut demands, mut primal, mut dual) = (demands.clone(), primal.clone(), dual.clone());
            for (number, split) in splits.iter().enumerate() {
                let (with, without) = (2 * number, 2 * number + 1);
                let [old, added] = [rows.number(split.row as u32) as usize, first + number]
                    .map(|row| sorted_rows.positions[row] as usize);
                (demands[added][with], dual[added][with], dual[old][with]) = (1.0, dual[old][with], 0.0);
                for column in sorted_rows.entries[added].iter().map(|&column| column as usize) {
                    (costs[column][without], primal[column][without]) = (BANNED, 0.0);
                }
            }
            let mut primal = Half::new(&sorted_columns.entries, &sorted_columns.steps, costs, primal);
            let mut dual = Half::new(&sorted_rows.entries, &sorted_rows.steps, demands, dual);
            pdhg::iterate(&mut primal, &mut dual, &mut self.balance.clone(), ITERATIONS, budget);
            estimates
                .extend(&lagrangians(&sorted_rows.entries, &primal, &dual).as_chunks().0[..splits.len()]);
        }
        estimates
    }
}

/// As [`Master::estimate`], for each lane.
fn lagrangians(rows: &Lists<u32>, primal: &Half<u32>, dual: &Half<u32>) -> [f64; LANES] {
    let mut totals = [0.0; LANES];
    for values in &primal.projected {
        (0..LANES).for_each(|lane| totals[lane] += f64::from(values[lane]));
    }
    for ((row, demands), weights) in rows.iter().zip(&dual.targets).zip(&dual.projected) {
        let activities = sums_of(row, &primal.projected);
        (0..LANES)
            .for_each(|lane| totals[lane] += f64::from(weights[lane] * (demands[lane] - activities[lane])));
    }
    totals
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::master::Duals;
    use crate::run::Control;
    use crate::testing::rings;

    /// With an edge, or without it, an odd ring needs half an edge more than its halves. An even one needs no more.
    #[test]
    fn each_side_of_each_split_gets_the_value_of_its_own_fractional_cover() {
        let lengths = [3, 4, 5, 6, 3, 3, 4];
        let (control, (columns, rows)) = (Control::endless(), rings(&lengths));
        let (mut master, budget) = (Master::new(columns, rows), &mut control.unlimited());
        (0..20).for_each(|_| _ = master.round(&Duals::of(&master, budget), 100, budget));
        let firsts = (0..lengths.len()).map(|ring| lengths[..ring].iter().sum::<u32>());
        let splits = Vec::from_iter(firsts.map(|first| Split { row: first as usize, columns: vec![first] }));
        let values = master.try_out(&splits, budget);
        assert_eq!(values.len(), lengths.len());
        for (sides, length) in values.into_iter().zip(lengths) {
            let expected = (rows as f64 + f64::from(length % 2)) / 2.0;
            assert!(
                sides.iter().all(|side| (side - expected).abs() < 0.05),
                "{sides:?} for a ring of {length}"
            );
        }
    }
}
