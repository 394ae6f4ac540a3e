//! The iteration on one program. Its lines are summed several at a time, in lockstep, so that their lengths cause no branches.

use super::pdhg::{self, ByLength, Entry, Half, LANES, Lanes, step_for};
use crate::base::Lists;
use crate::run::Budget;

/// Packing takes as long as so many iterations.
const PACKING_ITERATIONS: usize = 30;

/// A position on the other side for each line. A line that has ended names a zero.
impl Entry for [u32; LANES] {
    const STEPS: [usize; 2] = [LANES / 2, LANES];

    #[inline(always)]
    fn add_to(&self, sums: &mut Lanes, other: &[Lanes]) {
        // The bounds checks pay: without them the compiler makes this a gather, which is three times as slow.
        (0..LANES).for_each(|lane| sums[lane] += other.as_flattened()[self[lane] as usize]);
    }
}

/// The columns or the rows, in order of length.
struct PackedLines {
    /// The caller's number for each line.
    order: Vec<u32>,
    entries: Lists<[u32; LANES]>,
    steps: Vec<Lanes>,
}

impl PackedLines {
    fn new(lines: &Lists<u32>, order: Vec<u32>, across: &[u32]) -> Self {
        let zero = across.len().next_multiple_of(LANES) as u32;
        let (mut entries, mut block_entries) = (Lists::default(), Vec::new());
        for block in order.chunks(LANES) {
            block_entries.resize(lines[block[block.len() - 1] as usize].len(), [zero; LANES]);
            for (lane, &line) in block.iter().enumerate() {
                block_entries
                    .iter_mut()
                    .zip(&lines[line as usize])
                    .for_each(|(entry, &other)| entry[lane] = across[other as usize]);
            }
            entries.push(block_entries.drain(..));
        }
        let steps = in_lanes(&order, |line| step_for(lines[line].len()), step_for(0));
        Self { order, entries, steps }
    }

    fn half(&self, lines: &Values) -> Half<'_, [u32; LANES]> {
        let [targets, values] =
            [lines.targets, lines.values].map(|of| in_lanes(&self.order, |line| of[line], 0.0));
        Half::new(&self.entries, &self.steps, targets, values)
    }

    fn unpack(&self, half: &Half<[u32; LANES]>, values: &mut [f32]) {
        let results = self.order.iter().zip(half.projected.as_flattened());
        results.for_each(|(&line, &value)| values[line as usize] = value);
    }
}

fn in_lanes(order: &[u32], value: impl Fn(usize) -> f32, padding: f32) -> Vec<Lanes> {
    let lanes = |block: &[u32]| {
        std::array::from_fn(|lane| block.get(lane).map_or(padding, |&line| value(line as usize)))
    };
    order.chunks(LANES).map(lanes).collect()
}

/// The cost or the demand of each line of one side, and its value.
pub(super) struct Values<'a> {
    pub(super) targets: &'a [f32],
    pub(super) values: &'a mut [f32],
}

/// Moves the values towards an optimum. A row may appear in a column more than once.
pub(super) fn iterate(
    columns: &Lists<u32>,
    primal: Values,
    dual: Values,
    balance: &mut f32,
    iterations: usize,
    budget: &mut Budget,
) {
    let rows = columns.transposed(dual.targets.len());
    let (column_order, row_order) = (ByLength::new(columns), ByLength::new(&rows));
    let columns = PackedLines::new(columns, column_order.order, &row_order.positions);
    let rows = PackedLines::new(&rows, row_order.order, &column_order.positions);
    let (mut primal_half, mut dual_half) = (columns.half(&primal), rows.half(&dual));
    budget.spend(PACKING_ITERATIONS * (primal_half.work() + dual_half.work()));
    pdhg::iterate(&mut primal_half, &mut dual_half, balance, iterations, budget);
    columns.unpack(&primal_half, primal.values);
    rows.unpack(&dual_half, dual.values);
}
