//! The master's rows and columns, and its present point.

use crate::base::{Lists, luck_of};
use crate::model::CAPACITY;

/// Rounds that an idle line stays in the working set. More resist cycling; fewer iterate faster.
pub(super) const LIFE: u8 = 3;

/// The weight at which a row gets half the discount.
const LIGHT: f32 = 0.2;

/// What the rows of a column weigh together.
#[inline]
pub(crate) fn load_of(rows: &[u32], weights: &[u32]) -> u64 {
    rows.iter().map(|&row| u64::from(weights[row as usize])).sum()
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Variable {
    pub(crate) value: f32,
    /// Rounds left in the working set.
    pub(super) life: u8,
}

impl Variable {
    pub(crate) fn new(value: f32) -> Self {
        Self { value, life: LIFE }
    }

    /// Takes over the value of a line that this one makes needless.
    pub(crate) fn absorb(&mut self, other: Self) {
        *self = Self { value: self.value + other.value, life: self.life.max(other.life) };
    }

    pub(crate) fn is_working(self) -> bool {
        self.life > 0
    }
}

#[derive(Clone)]
pub(crate) struct Master {
    /// The rows of each column, in rising order. A row appears as often as its coefficient says.
    pub(crate) columns: Lists<u32>,
    pub(crate) demands: Vec<u32>,
    pub(crate) primal: Vec<Variable>,
    pub(crate) dual: Vec<Variable>,
    /// What the iteration takes off each demand; empty for nothing. Bounds ignore it.
    discounts: Vec<f32>,
    /// The ratio of dual to primal step sizes.
    pub(super) balance: f32,
    pub(super) rounds: u64,
    /// How many of the latest rounds, one after the other, had no room for some rows.
    pub(super) full_rounds: usize,
}

impl Master {
    /// Each of so many rows must be covered once.
    pub(crate) fn new(columns: Lists<u32>, rows: usize) -> Self {
        let (primal, dual) = (vec![Variable::default(); columns.len()], vec![Variable::default(); rows]);
        Self {
            columns,
            demands: vec![1; rows],
            primal,
            dual,
            discounts: Vec::new(),
            balance: 1.0,
            rounds: 0,
            full_rounds: 0,
        }
    }

    /// A master with other lines, that keeps what this one has learnt about step sizes.
    pub(crate) fn successor(
        &self,
        columns: Lists<u32>,
        demands: Vec<u32>,
        primal: Vec<Variable>,
        dual: Vec<Variable>,
    ) -> Self {
        Self {
            columns,
            demands,
            primal,
            dual,
            discounts: Vec::new(),
            balance: self.balance,
            rounds: self.rounds,
            full_rounds: 0,
        }
    }

    /// A copy with only the columns that pass a test.
    pub(crate) fn with_columns(&self, keep: impl Fn(usize) -> bool) -> Self {
        let kept = || (0..self.columns.len()).filter(|&column| keep(column));
        let mut columns = Lists::with_room_for(self.columns.items().len());
        kept().for_each(|column| columns.push(self.columns[column].iter().copied()));
        self.successor(
            columns,
            self.demands.clone(),
            kept().map(|column| self.primal[column]).collect(),
            self.dual.clone(),
        )
    }

    pub(crate) fn add_column(&mut self, rows: impl IntoIterator<Item = u32>, value: f32) {
        self.columns.push(rows);
        self.primal.push(Variable::new(value));
    }

    /// Puts a row in the working set.
    pub(crate) fn admit_row(&mut self, row: usize) {
        self.dual[row].life = LIFE;
    }

    pub(crate) fn add_idle_columns(&mut self, columns: Lists<u32>) {
        self.columns.append(columns);
        self.primal.resize(self.columns.len(), Variable::default());
    }

    /// About the memory that the master takes.
    pub(crate) fn bytes(&self) -> usize {
        self.columns.bytes() + 2 * size_of::<Variable>() * (self.primal.len() + self.dual.len())
    }

    /// Adds rows, each given as its columns and its demand.
    pub(crate) fn add_rows(&mut self, rows: &Lists<u32>, demands: &[u32]) {
        let (added, first) = (rows.transposed(self.columns.len()), self.demands.len() as u32);
        let columns = self.columns.iter().zip(added.iter());
        self.columns = columns
            .map(|(old, new)| old.iter().copied().chain(new.iter().map(move |row| first + row)))
            .collect();
        self.demands.extend(demands);
        self.dual.resize(self.demands.len(), Variable::new(0.0));
    }

    /// What some weights on its rows add up to, each as often as its row demands.
    pub(crate) fn demanded(&self, weights: &[u32]) -> u64 {
        weights
            .iter()
            .zip(&self.demands)
            .map(|(&weight, &demand)| u64::from(weight) * u64::from(demand))
            .sum()
    }

    /// The same in units of the capacity, for steering only.
    pub(crate) fn value_of(&self, weights: &[u32]) -> f64 {
        self.demanded(weights) as f64 / CAPACITY as f64
    }

    /// The columns in use, with their values.
    pub(crate) fn support(&self) -> impl Iterator<Item = (usize, f32)> + Clone {
        self.primal.iter().map(|variable| variable.value).enumerate().filter(|&(_, value)| value > 0.0)
    }

    /// How much of each row the columns in use cover.
    pub(crate) fn activities(&self) -> Vec<f32> {
        let mut activities = vec![0.0; self.demands.len()];
        for (column, value) in self.support() {
            self.columns[column].iter().for_each(|&row| activities[row as usize] += value);
        }
        activities
    }

    /// About the value of a fractional cover near the point: no bound from this master will exceed it.
    pub(crate) fn ceiling_at(&self, mut activities: Vec<f32>) -> f64 {
        let mut total = 0.0;
        for (column, value) in self.support() {
            let lack = |&row: &u32| self.demands[row as usize] as f32 - activities[row as usize];
            let raise = self.columns[column].iter().map(lack).fold(0.0, f32::max).min(value);
            if raise > 0.0 {
                self.columns[column].iter().for_each(|&row| activities[row as usize] += raise);
            }
            total += f64::from(value + raise);
        }
        total
            + activities
                .iter()
                .zip(&self.demands)
                .map(|(activity, &demand)| f64::from((demand as f32 - activity).max(0.0)))
                .sum::<f64>()
    }

    /// The Lagrangian at the point. It is no bound, but nears the optimum sooner than either bound does.
    pub(crate) fn estimate(&self) -> f64 {
        self.estimate_at(&self.activities())
    }

    /// The same, for a caller that has the activities.
    pub(crate) fn estimate_at(&self, activities: &[f32]) -> f64 {
        let rows = activities.iter().zip(&self.demands).zip(&self.dual);
        let penalties =
            rows.map(|((activity, &demand), dual)| f64::from(dual.value * (demand as f32 - activity)));
        self.support().map(|(_, value)| f64::from(value)).chain(penalties).sum()
    }

    /// Has the iteration ask less of rows with little weight. Left alone, it spreads weight evenly over
    /// all rows that serve equally well; this drives the weight onto a few.
    pub(crate) fn discount_light_rows(&mut self, discount: f32) {
        self.discounts.clear();
        if discount > 0.0 {
            // A fixed preference among the rows breaks ties.
            let luck = |row: usize| 1.0 + luck_of(row) / 2.0;
            let weights = self.dual.iter().map(|dual| dual.value).enumerate();
            self.discounts
                .extend(weights.map(|(row, weight)| discount * luck(row) * LIGHT / (LIGHT + weight)));
        }
    }

    pub(super) fn discounted(&self, row: usize) -> f32 {
        self.demands[row] as f32 - self.discounts.get(row).unwrap_or(&0.0)
    }
}
