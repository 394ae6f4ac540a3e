//! The first-order method behind the master: primal-dual hybrid gradient for min Σx, Ax ≥ b, x ≥ 0.
//!
//! It uses the diagonal step sizes of Pock and Chambolle, and the reflected Halpern iteration with
//! restarts of Lu and Yang. Every step is proximal, so the duals move only a little from where they
//! were: that is what stabilises column generation. Nothing here is trusted as a bound.

use crate::base::Lists;
use crate::base::bits::vectorised;
use crate::run::Budget;

/// Lines are summed this many at a time, in lockstep, so that their lengths cause no branches.
const LANES: usize = 8;

/// Iterations between two looks at the error.
const STRIDE: usize = 8;

/// A restart comes when the squared error has fallen to the first share, or rises again below the second.
const SUFFICIENT_FALL: f32 = 0.04;
const NECESSARY_FALL: f32 = 0.64;

type Lanes = [f32; LANES];

/// The columns or the rows, in order of length, with the value of each.
struct PackedLines {
    /// The caller's number for each line.
    order: Vec<u32>,
    /// For each block of lines, the positions of their entries on the other side, padded with a zero's.
    entries: Lists<[u32; LANES]>,
    /// A column's cost or a row's demand.
    targets: Vec<Lanes>,
    steps: Vec<Lanes>,
    /// The iterate, the point of the last restart, and the last projected point, which is the result.
    current: Vec<Lanes>,
    anchor: Vec<Lanes>,
    projected: Vec<Lanes>,
    /// What the other side reads, and after that a zero.
    shown: Vec<f32>,
}

fn by_length(lines: &Lists<u32>) -> (Vec<u32>, Vec<u32>) {
    let mut order: Vec<_> = (0..lines.len() as u32).collect();
    order.sort_by_key(|&line| lines[line as usize].len());
    let mut positions = vec![0; order.len()];
    order.iter().zip(0..).for_each(|(&line, position)| positions[line as usize] = position);
    (order, positions)
}

impl PackedLines {
    fn new(
        lines: &Lists<u32>,
        order: Vec<u32>,
        across: &[u32],
        values: &[f32],
        target: impl Fn(usize) -> f32,
    ) -> Self {
        let blocks = |value: &dyn Fn(usize) -> f32| -> Vec<Lanes> {
            let lanes = |block: &[u32]| {
                std::array::from_fn(|lane| block.get(lane).map_or(0.0, |&line| value(line as usize)))
            };
            order.chunks(LANES).map(lanes).collect()
        };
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
        let current = blocks(&|line| values[line]);
        let mut shown = current.as_flattened().to_vec();
        shown.push(0.0);
        Self {
            entries,
            targets: blocks(&target),
            steps: blocks(&|line| 1.0 / lines[line].len().max(1) as f32),
            anchor: current.clone(),
            projected: current.clone(),
            current,
            shown,
            order,
        }
    }

    /// One half of an iteration. The primal side shows its reflected point, the dual side its iterate.
    /// Returns the squared distance moved, roughly in the norm of the step sizes.
    #[inline(always)]
    fn advance<const IS_DUAL: bool>(&mut self, other: &[f32], scale: f32, blend: f32) -> f32 {
        let mut moved = [0.0; LANES];
        for (block, entries) in self.entries.iter().enumerate() {
            let mut sums = [0.0f32; LANES];
            // The bounds checks pay: without them the compiler makes this a gather, which is three times as slow.
            for entry in entries {
                (0..LANES).for_each(|lane| sums[lane] += other[entry[lane] as usize]);
            }
            let (current, anchor, steps, targets) =
                (self.current[block], self.anchor[block], self.steps[block], self.targets[block]);
            let (mut projected, mut reflected, mut next) = ([0.0; LANES], [0.0; LANES], [0.0; LANES]);
            for lane in 0..LANES {
                let push = if IS_DUAL { targets[lane] - sums[lane] } else { sums[lane] - targets[lane] };
                let stepped = current[lane] + scale * steps[lane] * push;
                let stepped = if stepped > 0.0 { stepped } else { 0.0 };
                // No row is worth more than a column. This keeps duals finite while a row has none.
                projected[lane] = if IS_DUAL && stepped > 1.0 { 1.0 } else { stepped };
                let change = projected[lane] - current[lane];
                moved[lane] += change * change;
                reflected[lane] = projected[lane] + change;
                next[lane] = anchor[lane] + blend * (reflected[lane] - anchor[lane]);
            }
            (self.projected[block], self.current[block]) = (projected, next);
            self.shown[block * LANES..][..LANES].copy_from_slice(if IS_DUAL { &next } else { &reflected });
        }
        moved.iter().sum::<f32>() * entries_per_line(&self.entries)
    }

    /// Anchors at the projected point. Returns how far that is from the old anchor.
    fn restart(&mut self) -> f32 {
        let values = self
            .projected
            .as_flattened()
            .iter()
            .zip(self.anchor.as_flattened())
            .zip(self.steps.as_flattened());
        let distance: f32 =
            values.take(self.order.len()).map(|((new, old), step)| (new - old).powi(2) / step).sum();
        self.anchor.copy_from_slice(&self.projected);
        self.current.copy_from_slice(&self.projected);
        self.shown[..self.projected.len() * LANES].copy_from_slice(self.projected.as_flattened());
        distance.sqrt()
    }

    fn store(&self, values: &mut [f32]) {
        self.order
            .iter()
            .zip(self.projected.as_flattened())
            .for_each(|(&line, &value)| values[line as usize] = value);
    }
}

#[inline(always)]
fn entries_per_line(entries: &Lists<[u32; LANES]>) -> f32 {
    entries.items().len() as f32 / entries.len().max(1) as f32
}

/// A point of the primal and the dual.
pub(super) struct Point<'a> {
    pub(super) primal: &'a mut [f32],
    pub(super) dual: &'a mut [f32],
    /// The ratio of dual to primal step sizes, which the iteration learns.
    pub(super) balance: &'a mut f32,
}

/// Moves the point towards an optimum. A row may appear in a column more than once.
pub(super) fn iterate(
    columns: &Lists<u32>,
    demands: &[f32],
    point: Point,
    iterations: usize,
    budget: &mut Budget,
) {
    let rows = columns.transposed(demands.len());
    let ((column_order, column_positions), (row_order, row_positions)) =
        (by_length(columns), by_length(&rows));
    let mut primal = PackedLines::new(columns, column_order, &row_positions, point.primal, |_| 1.0);
    let mut dual = PackedLines::new(&rows, row_order, &column_positions, point.dual, |row| demands[row]);
    let work = (primal.entries.items().len()
        + dual.entries.items().len()
        + 2 * (primal.steps.len() + dual.steps.len()))
        * LANES
        / 2;
    budget.spend(30 * work);
    let (mut age, mut first_error, mut last_error) = (0, 0.0, f32::MAX);
    for done in (0..iterations).step_by(STRIDE) {
        let balance = *point.balance;
        let error = vectorised(
            #[inline(always)]
            || {
                let mut error = 0.0;
                for _ in 0..STRIDE {
                    let blend = (age + 1) as f32 / (age + 2) as f32;
                    error = balance * primal.advance::<false>(&dual.shown, 1.0 / balance, blend);
                    error += dual.advance::<true>(&primal.shown, balance, blend) / balance;
                    first_error = if age == 0 { error } else { first_error };
                    age += 1;
                }
                error
            },
        );
        budget.spend(STRIDE * work);
        let is_last = done + STRIDE >= iterations || budget.is_stopped();
        let has_turned = error < NECESSARY_FALL * first_error && error > last_error;
        if is_last || error < SUFFICIENT_FALL * first_error || has_turned {
            let (primal_distance, dual_distance) = (primal.restart(), dual.restart());
            // The balance moves a part of the way to the one under which both sides went equally far.
            if primal_distance > 1e-4 && dual_distance > 1e-4 {
                *point.balance *= (dual_distance / primal_distance / balance).sqrt().sqrt();
                *point.balance = point.balance.clamp(0.02, 50.0);
            }
            age = 0;
        }
        last_error = error;
        if is_last {
            break;
        }
    }
    primal.store(point.primal);
    dual.store(point.dual);
}
