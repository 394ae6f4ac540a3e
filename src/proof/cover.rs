//! A node that claims: no set of `left` columns or fewer meets every row's demand.
//!
//! A row of demand 1 is *plain*. Every rule keeps this true: **a set of columns that meets all plain rows meets all other
//! rows too.** So the rules that exchange columns need only look at plain rows.

use std::collections::BTreeMap;

use super::effort::{Refusal, require};
use super::text::exactly;

/// The unit of weights.
pub(super) const CAPACITY: u64 = 1 << 24;
/// The highest demand. It keeps every sum far within 128 bits.
const MOST_DEMAND: u64 = 1 << 16;

#[derive(Clone)]
pub(super) struct CoverNode {
    left: i128,
    /// By the row's number. A row that is gone has 0.
    demands: Vec<u32>,
    /// By rising name.
    columns: Vec<Column>,
}

#[derive(Clone)]
struct Column {
    name: u64,
    /// Rows that are not gone, in rising order, each with a coefficient from 1 to its demand.
    entries: Vec<(u32, u32)>,
}

/// What a rule does with a column.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Kept,
    Chosen,
    Dropped,
}

impl CoverNode {
    /// The rows are some of the numbers below `count`.
    pub(super) fn new(target: u64, count: usize, rows: &[u32], columns: Vec<Vec<u32>>) -> Self {
        let mut demands = vec![0; count];
        rows.iter().for_each(|&row| demands[row as usize] = 1);
        let column = |(rows, name): (Vec<u32>, u64)| Column {
            name,
            entries: rows.into_iter().map(|row| (row, 1)).collect(),
        };
        Self { left: target.into(), demands, columns: columns.into_iter().zip(0..).map(column).collect() }
    }

    /// About the memory that it takes.
    pub(super) fn bytes(&self) -> usize {
        let of_column = |column: &Column| size_of::<Column>() + size_of_val(&column.entries[..]);
        size_of::<Self>() + size_of_val(&self.demands[..]) + self.columns.iter().map(of_column).sum::<usize>()
    }

    /// **refute**: the weights leave no [room](Self::weigh).
    pub(super) fn refute(&self, weights: &[Vec<u64>]) -> Result<(), Refusal> {
        require(self.weigh(weights)?.0 < 0, || "the weights are too light".into())
    }

    /// **fix**: drops the columns that weigh less than `least`. Taking one would waste more than the [room](Self::weigh).
    pub(super) fn fix(&mut self, least: u64, weights: &[Vec<u64>]) -> Result<(), Refusal> {
        let (room, loads) = self.weigh(weights)?;
        let (least, allowed) = (i128::from(least), i128::from(CAPACITY) - room);
        require(least <= allowed, || format!("the weights allow a least load of only {allowed}"))?;
        self.apply(&Vec::from_iter(
            loads.into_iter().map(|load| if load < least { Fate::Dropped } else { Fate::Kept }),
        ));
        Ok(())
    }

    /// The room, and each column's load: the sum of its coefficients times their rows' weights.
    ///
    /// The loads of a solution add up to at least each demand times its weight. Its columns carry at most the capacity
    /// each, and whatever any columns have above that. The room is the difference, so no solution wastes more.
    fn weigh(&self, groups: &[Vec<u64>]) -> Result<(i128, Vec<i128>), Refusal> {
        let (mut weights, mut room) = (vec![0; self.demands.len()], self.left * i128::from(CAPACITY));
        for group in groups {
            let [row, weight] = exactly(group)?;
            let row = self.row(row)? as usize;
            require(weight > 0 && weights[row] == 0, || {
                format!("row {row} has a weight of 0, or two weights")
            })?;
            weights[row] = weight;
            room -= i128::from(self.demands[row]) * i128::from(weight);
        }
        let load = |column: &Column| -> i128 {
            column
                .entries
                .iter()
                .map(|&(row, times)| i128::from(times) * i128::from(weights[row as usize]))
                .sum()
        };
        let loads: Vec<_> = self.columns.iter().map(load).collect();
        room += loads.iter().map(|load| (load - i128::from(CAPACITY)).max(0)).sum::<i128>();
        Ok((room, loads))
    }

    /// **cut**: adds for each group of rows their sum, halved and rounded up.
    ///
    /// Whatever meets the rows meets half of their sum. Raising coefficients keeps that, and then the left side is whole, so
    /// the demand can be rounded up too. A coefficient above the demand does no more than the demand itself.
    pub(super) fn cut(&mut self, groups: &[Vec<u64>], memory: usize) -> Result<(), Refusal> {
        let (rows, mut bytes) = (self.rows(), self.bytes());
        for group in groups {
            let (mut demand, mut sums) = (0, BTreeMap::<usize, u64>::new());
            require(group.is_sorted_by(|left, right| left < right), || "the numbers do not rise".into())?;
            for &row in group {
                let row = self.row(row)? as usize;
                let entries =
                    rows.get(row).ok_or_else(|| Refusal::Fault(format!("row {row} is new in this line")))?;
                demand += u64::from(self.demands[row]);
                entries.iter().for_each(|&(column, times)| {
                    *sums.entry(column as usize).or_default() += u64::from(times)
                });
            }
            let demand = demand.div_ceil(2);
            require(demand <= MOST_DEMAND, || format!("the demand is above {MOST_DEMAND}"))?;
            bytes += size_of::<(u32, u32)>() * (1 + sums.len());
            if bytes > memory {
                return Err(Refusal::TooLarge);
            }
            self.add_row(
                demand as u32,
                sums.into_iter().map(|(column, sum)| (column, sum.div_ceil(2).min(demand) as u32)),
            )?;
        }
        Ok(())
    }

    /// **forget**: drops rows that are not plain. That only makes the claim harder to prove.
    pub(super) fn forget(&mut self, rows: &[u64]) -> Result<(), Refusal> {
        for &row in rows {
            let row = self.row(row)? as usize;
            require(self.demands[row] > 1, || format!("row {row} is plain"))?;
            self.demands[row] = 0;
        }
        self.tidy();
        Ok(())
    }

    /// **imply**: drops a plain row that has all the columns of another. It is met whenever that one is.
    pub(super) fn imply(&mut self, groups: &[Vec<u64>]) -> Result<(), Refusal> {
        let rows = self.rows();
        for group in groups {
            let [row, witness] = exactly(group)?;
            let (row, witness) = (self.plain_row(row)? as usize, self.plain_row(witness)? as usize);
            let is_implied =
                row != witness && rows[witness].iter().all(|entry| rows[row].binary_search(entry).is_ok());
            require(is_implied, || format!("row {witness} does not imply row {row}"))?;
            self.demands[row] = 0;
        }
        self.tidy();
        Ok(())
    }

    /// **swap**: drops a column whose plain rows another has too. A solution can take that one instead, or do without a
    /// column that has none.
    pub(super) fn swap(&mut self, groups: &[Vec<u64>]) -> Result<(), Refusal> {
        let mut fates = vec![Fate::Kept; self.columns.len()];
        for group in groups {
            let [name, witness] = exactly(group)?;
            let (column, other) = (self.column(name)?, self.column(witness)?);
            let is_kept = fates[column] == Fate::Kept && fates[other] == Fate::Kept;
            let has =
                |row: u32| column != other && self.columns[other].entries.binary_search(&(row, 1)).is_ok();
            require(is_kept && self.plain_rows(column).all(has), || {
                format!("column {witness} cannot replace column {name}")
            })?;
            fates[column] = Fate::Dropped;
        }
        self.apply(&fates);
        Ok(())
    }

    /// **choose**: takes columns of which each is the only one of some plain row. Every solution has them.
    pub(super) fn choose(&mut self, names: &[u64]) -> Result<(), Refusal> {
        let (rows, mut fates) = (self.rows(), vec![Fate::Kept; self.columns.len()]);
        for &name in names {
            let column = self.column(name)?;
            let is_forced = self.plain_rows(column).any(|row| rows[row as usize].len() == 1);
            require(is_forced, || format!("column {name} is not forced"))?;
            fates[column] = Fate::Chosen;
        }
        self.apply(&fates);
        Ok(())
    }

    /// **settle**: takes some columns for all their plain rows, where no column has one of those and another plain row.
    /// Returns for each group a node that claims that no fewer columns would do for these rows.
    ///
    /// If so, a solution can take these in the place of all its columns that have such a row.
    pub(super) fn settle(&mut self, groups: &[&[u64]], memory: usize) -> Result<Vec<Self>, Refusal> {
        let (rows, mut fates) = (self.rows(), vec![Fate::Kept; self.columns.len()]);
        let (mut lemmas, mut bytes) = (Vec::new(), self.bytes());
        for names in groups {
            let chosen = names.iter().map(|&name| self.column(name)).collect::<Result<Vec<_>, _>>()?;
            let mut demands = vec![0; self.demands.len()];
            let mut touching = Vec::new();
            for row in chosen.iter().flat_map(|&column| self.plain_rows(column)) {
                if std::mem::replace(&mut demands[row as usize], 1) == 0 {
                    touching.extend(rows[row as usize].iter().map(|&(column, _)| column as usize));
                }
            }
            touching.sort_unstable();
            touching.dedup();
            let is_closed = |&column: &usize| {
                fates[column] == Fate::Kept && self.plain_rows(column).all(|row| demands[row as usize] == 1)
            };
            require(touching.iter().all(is_closed), || {
                "the rows of a group are not apart from all others".into()
            })?;
            let is_useful = chosen.iter().all(|column| touching.binary_search(column).is_ok());
            require(is_useful && !chosen.is_empty(), || {
                "a group is empty, or has a column without a plain row".into()
            })?;
            touching.iter().for_each(|&column| fates[column] = Fate::Dropped);
            for &column in &chosen {
                require(std::mem::replace(&mut fates[column], Fate::Chosen) != Fate::Chosen, || {
                    "a column stands twice".into()
                })?;
            }

            let own = |&column: &usize| Column {
                name: self.columns[column].name,
                entries: self.plain_rows(column).map(|row| (row, 1)).collect(),
            };
            lemmas.push(Self {
                left: chosen.len() as i128 - 1,
                demands,
                columns: touching.iter().map(own).collect(),
            });
            bytes += lemmas[lemmas.len() - 1].bytes();
            if bytes > memory {
                return Err(Refusal::TooLarge);
            }
        }
        self.apply(&fates);
        Ok(lemmas)
    }

    /// **branch**: a solution has one of some columns, which makes a new plain row, or it has none of them.
    pub(super) fn branch(self, names: &[u64]) -> Result<[Self; 2], Refusal> {
        require(names.is_sorted_by(|left, right| left < right), || "the numbers do not rise".into())?;
        let columns = names.iter().map(|&name| self.column(name)).collect::<Result<Vec<_>, _>>()?;
        let mut fates = vec![Fate::Kept; self.columns.len()];
        columns.iter().for_each(|&column| fates[column] = Fate::Dropped);
        let (mut with, mut without) = (self.clone(), self);
        with.add_row(1, columns.into_iter().map(|column| (column, 1)))?;
        without.apply(&fates);
        Ok([with, without])
    }

    fn add_row(&mut self, demand: u32, entries: impl Iterator<Item = (usize, u32)>) -> Result<(), Refusal> {
        let row = u32::try_from(self.demands.len()).map_err(|_| Refusal::TooLarge)?;
        self.demands.push(demand);
        entries.for_each(|(column, times)| self.columns[column].entries.push((row, times)));
        Ok(())
    }

    /// A chosen column counts against `left`, and takes its coefficients off the demands.
    fn apply(&mut self, fates: &[Fate]) {
        for (column, _) in self.columns.iter().zip(fates).filter(|(_, fate)| **fate == Fate::Chosen) {
            self.left -= 1;
            for &(row, times) in &column.entries {
                self.demands[row as usize] = self.demands[row as usize].saturating_sub(times);
            }
        }
        let mut fates = fates.iter();
        self.columns.retain(|_| fates.next() == Some(&Fate::Kept));
        self.tidy();
    }

    /// Lowers each coefficient to its row's demand, and takes out the rows that are gone.
    fn tidy(&mut self) {
        for column in &mut self.columns {
            column.entries.retain_mut(|(row, times)| {
                *times = self.demands[*row as usize].min(*times);
                *times > 0
            });
        }
    }

    /// For each row, the places of its columns in rising order, with their coefficients.
    fn rows(&self) -> Vec<Vec<(u32, u32)>> {
        let mut rows = vec![Vec::new(); self.demands.len()];
        for (column, place) in self.columns.iter().zip(0..) {
            column.entries.iter().for_each(|&(row, times)| rows[row as usize].push((place, times)));
        }
        rows
    }

    fn plain_rows(&self, column: usize) -> impl Iterator<Item = u32> {
        self.columns[column]
            .entries
            .iter()
            .map(|&(row, _)| row)
            .filter(|&row| self.demands[row as usize] == 1)
    }

    fn row(&self, number: u64) -> Result<u32, Refusal> {
        let is_there = number < self.demands.len() as u64 && self.demands[number as usize] > 0;
        require(is_there, || format!("there is no row {number}"))?;
        Ok(number as u32)
    }

    fn plain_row(&self, number: u64) -> Result<u32, Refusal> {
        let row = self.row(number)?;
        require(self.demands[row as usize] == 1, || format!("row {row} is not plain"))?;
        Ok(row)
    }

    /// The place of a column.
    fn column(&self, name: u64) -> Result<usize, Refusal> {
        let place = self.columns.binary_search_by_key(&name, |column| column.name);
        place.map_err(|_| Refusal::Fault(format!("there is no column {name}")))
    }
}
