//! A round of the master: the choice of the rows and columns to work on, and the iteration on them.

use std::convert::identity;

use super::duals::Duals;
use super::packed::{self, Values};
use super::program::{LIFE, Master, Variable};
use crate::base::{Lists, Numbering, scramble};
use crate::run::Budget;

/// A line in the working set is not idle while its slack is below the first. One outside enters below the second.
const TIGHT: f32 = 0.02;
const VIOLATED: f32 = -1e-4;

/// Slacks are sorted in so many levels a unit, and at random within one, so that ties do not cycle.
const SLACK_LEVELS: f32 = 4096.0;

/// How many columns a round admits through one row. Near-equal columns would only shorten the steps.
const CROWD: u8 = 2;
/// A round admits a few rows, and one for so many that carry weight. More rows take fewer rounds, and spread the weight.
const FEW_ROWS: usize = 100;
const ROWS_PER_NEW_ROW: usize = 2;
/// Where few rows carry weight and thousands lack cover, rows would leave as fast as they come. So a round admits at
/// least so many for each full round just before it, up to a limit.
const ROWS_PER_FULL_ROUND: usize = 25;
const MOST_FOR_FULL_ROUNDS: usize = 400;

impl Master {
    /// Renews the working set by the duals of the present point, and iterates on it. Returns whether there was room
    /// for every row that lacked cover.
    pub(crate) fn round(&mut self, duals: &Duals, iterations: usize, budget: &mut Budget) -> bool {
        self.round_at(|_, _| 1.0, duals, iterations, budget)
    }

    /// As [`Self::round`], with a cost for each column, by its number and its value.
    pub(super) fn round_at(
        &mut self,
        cost: impl Fn(usize, f32) -> f32,
        duals: &Duals,
        iterations: usize,
        budget: &mut Budget,
    ) -> bool {
        self.rounds += 1;
        self.renew_columns(duals);
        let has_all_rows = self.renew_rows();
        let (columns, rows, matrix) = self.working_set(budget);
        let costs = Vec::from_iter(columns.kept().map(|column| cost(column, self.primal[column].value)));
        let demands = Vec::from_iter(rows.kept().map(|row| self.discounted(row)));
        let mut primal = Vec::from_iter(columns.kept().map(|column| self.primal[column].value));
        let mut dual = Vec::from_iter(rows.kept().map(|row| self.dual[row].value));
        packed::iterate(
            &matrix,
            Values { targets: &costs, values: &mut primal },
            Values { targets: &demands, values: &mut dual },
            &mut self.balance,
            iterations,
            budget,
        );
        columns.kept().zip(primal).for_each(|(column, value)| self.primal[column].value = value);
        rows.kept().zip(dual).for_each(|(row, value)| self.dual[row].value = value);
        has_all_rows
    }

    /// The working columns, the working rows, and the entries that they have in common, by column.
    pub(super) fn working_set(&self, budget: &mut Budget) -> (Numbering, Numbering, Lists<u32>) {
        let [columns, rows] = [&self.primal, &self.dual]
            .map(|lines| Numbering::filtered(lines.len(), |line| lines[line].is_working()));
        let entries = columns.kept().map(|column| &self.columns[column]);
        let read: usize = entries.clone().map(<[_]>::len).sum();
        budget.spend(10 * (self.primal.len() + self.dual.len()) + 6 * read);
        let matrix = rows.cut(entries, identity, identity);
        (columns, rows, matrix)
    }

    /// Admits the columns that outweigh their cost, but only a few through any one row.
    fn renew_columns(&mut self, duals: &Duals) {
        let slacks = (0..self.primal.len()).map(|column| duals.slack(column));
        let mut crowding = vec![0u8; self.dual.len()];
        let mut violated = age(&mut self.primal, slacks, self.rounds);
        violated.sort_unstable();
        for column in violated.into_iter().map(|violation| violation.line as usize) {
            let weighted =
                || self.columns[column].iter().map(|&row| row as usize).filter(|&row| duals.weights[row] > 0);
            if weighted().any(|row| crowding[row] < CROWD) {
                weighted().for_each(|row| crowding[row] = crowding[row].saturating_add(1));
                self.primal[column].life = LIFE;
            }
        }
    }

    /// Admits the rows that lack the most, a few for those that are in use. Returns whether that was all.
    fn renew_rows(&mut self) -> bool {
        let mut slacks = self.activities();
        slacks.iter_mut().enumerate().for_each(|(row, slack)| *slack -= self.discounted(row));
        let weighted = self.dual.iter().filter(|dual| dual.value > 0.0).count();
        let room = (FEW_ROWS + weighted / ROWS_PER_NEW_ROW)
            .max((ROWS_PER_FULL_ROUND * self.full_rounds).min(MOST_FOR_FULL_ROUNDS));
        let mut lacking = age(&mut self.dual, slacks.into_iter(), self.rounds);
        self.full_rounds = if lacking.len() > room { self.full_rounds + 1 } else { 0 };
        if lacking.len() > room {
            lacking.select_nth_unstable(room);
        }
        lacking.iter().take(room).for_each(|violation| self.dual[violation.line as usize].life = LIFE);
        lacking.len() <= room
    }
}

/// A line outside the working set that is violated. The worst is the least.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Violation {
    level: i32,
    luck: u32,
    line: u32,
}

/// Ages the working set, and returns the violations outside it.
fn age(variables: &mut [Variable], slacks: impl Iterator<Item = f32>, round: u64) -> Vec<Violation> {
    let mut outside = Vec::new();
    for (line, (variable, slack)) in variables.iter_mut().zip(slacks).enumerate() {
        if variable.value > 0.0 || (variable.life > 0 && slack < TIGHT) {
            variable.life = LIFE;
        } else if variable.life > 0 {
            variable.life -= 1;
        } else if slack < VIOLATED {
            let luck = scramble(round << 32 | line as u64) as u32;
            outside.push(Violation { level: (slack * SLACK_LEVELS) as i32, luck, line: line as u32 });
        }
    }
    outside
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Lists;

    #[test]
    fn more_rows_are_admitted_while_some_are_turned_away_up_to_a_limit() {
        let mut master = Master::new(Lists::default(), 50_000);
        let admitted = |_| {
            master.dual.fill(Variable::default());
            assert!(!master.renew_rows());
            master.dual.iter().filter(|row| row.is_working()).count()
        };
        let counts: Vec<_> = (0..40).map(admitted).collect();
        assert!(counts.is_sorted());
        assert_eq!((counts[0], counts[39]), (FEW_ROWS, MOST_FOR_FULL_ROUNDS));
    }
}
