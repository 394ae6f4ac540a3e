//! The first-order method behind the master: primal-dual hybrid gradient for min cx, Ax ≥ b, x ≥ 0.
//!
//! It uses the diagonal step sizes of Pock and Chambolle, and the reflected Halpern iteration with
//! restarts of Lu and Yang. Every step is proximal, so the duals move only a little from where they
//! were: that is what stabilises column generation. Nothing here is trusted as a bound.
//!
//! It works on vectors, whose lanes are either several lines of one program, or one line of several programs.

use crate::base::Lists;
use crate::base::bits::vectorised;
use crate::run::Budget;

pub(super) const LANES: usize = 8;

/// Iterations between two looks at the error.
const STRIDE: usize = 8;

/// A restart comes when the squared error has fallen to the first share, or rises again below the second.
const SUFFICIENT_FALL: f32 = 0.04;
const NECESSARY_FALL: f32 = 0.64;

pub(super) type Lanes = [f32; LANES];

/// What names a value of the other side for each lane.
pub(super) trait Entry: Copy + Default + Send {
    /// The steps of an iteration for each entry, and for each vector of values.
    const STEPS: [usize; 2];

    fn add_to(&self, sums: &mut Lanes, other: &[Lanes]);
}

/// The columns or the rows.
pub(super) struct Half<'a, E> {
    /// Those of each vector.
    entries: &'a Lists<E>,
    /// A column's cost or a row's demand.
    pub(super) targets: Vec<Lanes>,
    steps: &'a [Lanes],
    /// The iterate, the point of the last restart, and the last projected point, which is the result.
    current: Vec<Lanes>,
    anchor: Vec<Lanes>,
    pub(super) projected: Vec<Lanes>,
    /// What the other side reads, and after that zeros.
    shown: Vec<Lanes>,
}

/// The step size of a line with so many entries.
pub(super) fn step_for(length: usize) -> f32 {
    1.0 / length.max(1) as f32
}

/// The columns or the rows from the shortest up, since loops of equal length can be predicted.
pub(super) struct ByLength {
    /// The line at each position, and the position of each line.
    pub(super) order: Vec<u32>,
    pub(super) positions: Vec<u32>,
}

impl ByLength {
    pub(super) fn new(lines: &Lists<u32>) -> Self {
        let lengths = lines.iter().map(<[_]>::len);
        let order = Lists::grouped(lengths.clone().max().unwrap_or(0) + 1, lengths.zip(0..)).into_items();
        let mut positions = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&line, position)| positions[line as usize] = position);
        Self { order, positions }
    }
}

impl<'a, E: Entry> Half<'a, E> {
    pub(super) fn new(
        entries: &'a Lists<E>,
        steps: &'a [Lanes],
        targets: Vec<Lanes>,
        values: Vec<Lanes>,
    ) -> Self {
        let shown = [&values[..], &[[0.0; LANES]]].concat();
        Self {
            entries,
            targets,
            steps,
            current: values.clone(),
            anchor: values.clone(),
            projected: values,
            shown,
        }
    }

    /// The steps of an iteration.
    pub(super) fn work(&self) -> usize {
        E::STEPS[0] * self.entries.items().len() + E::STEPS[1] * self.entries.len()
    }

    /// One half of an iteration. The primal side shows its reflected point, the dual side its iterate.
    /// Returns the squared distance moved, roughly in the norm of the step sizes.
    #[inline(always)]
    fn advance<const IS_DUAL: bool>(&mut self, other: &[Lanes], scale: f32, blend: f32) -> f32 {
        let mut moved = [0.0; LANES];
        for (block, entries) in self.entries.iter().enumerate() {
            let sums = sums_of(entries, other);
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
            self.shown[block] = if IS_DUAL { next } else { reflected };
        }
        moved.iter().sum::<f32>() * self.entries.items().len() as f32 / self.entries.len().max(1) as f32
    }

    /// Anchors at the projected point. Returns how far that is from the old anchor.
    #[inline(always)]
    fn restart(&mut self) -> f32 {
        let mut distances = [0.0; LANES];
        for ((new, old), steps) in self.projected.iter().zip(&self.anchor).zip(self.steps) {
            (0..LANES).for_each(|lane| distances[lane] += (new[lane] - old[lane]).powi(2) / steps[lane]);
        }
        self.anchor.copy_from_slice(&self.projected);
        self.current.copy_from_slice(&self.projected);
        self.shown[..self.projected.len()].copy_from_slice(&self.projected);
        distances.iter().sum::<f32>().sqrt()
    }
}

#[inline(always)]
pub(super) fn sums_of(entries: &[impl Entry], other: &[Lanes]) -> Lanes {
    let mut sums = [0.0; LANES];
    for entry in entries {
        entry.add_to(&mut sums, other);
    }
    sums
}

/// Moves the point towards an optimum. `balance` is the ratio of dual to primal step sizes, which the iteration learns.
pub(super) fn iterate<E: Entry>(
    primal: &mut Half<E>,
    dual: &mut Half<E>,
    balance: &mut f32,
    iterations: usize,
    budget: &mut Budget,
) {
    let (mut age, mut first_error, mut last_error) = (0, 0.0, f32::MAX);
    for done in (0..iterations).step_by(STRIDE) {
        let error = vectorised(
            #[inline(always)]
            || {
                let (mut error, balance) = (0.0, *balance);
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
        budget.spend(STRIDE * (primal.work() + dual.work()));
        let is_last = done + STRIDE >= iterations || budget.is_stopped();
        let has_turned = error < NECESSARY_FALL * first_error && error > last_error;
        if is_last || error < SUFFICIENT_FALL * first_error || has_turned {
            let (primal_distance, dual_distance) = (primal.restart(), dual.restart());
            // The balance moves a part of the way to the one under which both sides went equally far.
            if primal_distance > 1e-4 && dual_distance > 1e-4 {
                *balance *= (dual_distance / primal_distance / *balance).sqrt().sqrt();
                *balance = balance.clamp(0.02, 50.0);
            }
            age = 0;
        }
        last_error = error;
        if is_last {
            break;
        }
    }
}
