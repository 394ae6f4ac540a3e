//! Bounds by counting, for a whole problem and for any assignments.

use super::components::groups_of;
use crate::base::{Lists, UnionFind};
use crate::model::{
    Assignment, Counted, Lookup, Problem, Side, roles_for_antichain, roles_for_distinct, roles_to_carry,
    widest_antichain,
};
use crate::run::Budget;

/// The most lines that are counted. Every two are compared.
const MOST_LINES: usize = 1024;

/// Some assignments of one side's lines.
struct Lines<'a> {
    problem: &'a Problem,
    lookup: Lookup<'a>,
    side: Side,
    lines: Lists<Assignment>,
}

impl<'a> Lines<'a> {
    fn new(problem: &'a Problem, side: Side, assignments: &[Assignment]) -> Self {
        let mut sorted = assignments.to_vec();
        sorted.sort_by_key(|&at| side.line_of(problem, at));
        let lines =
            sorted.chunk_by(|&left, &right| side.line_of(problem, left) == side.line_of(problem, right));
        Self {
            problem,
            lookup: problem.lookup(),
            side,
            lines: lines.map(|line| line.iter().copied()).collect(),
        }
    }

    /// Whether a line lacks what another has in an assignment. The other then has a role that it has not.
    fn lacks(&self, line: usize, assignment: Assignment) -> bool {
        let (side, problem) = (self.side, self.problem);
        let (user, held) =
            side.pair(side.line_of(problem, self.lines[line][0]), side.other().line_of(problem, assignment));
        !self.lookup.allows(user, held)
    }

    /// For how many of two lines it is known that they have a role which the other has not.
    fn exceeding(&self, first: usize, second: usize) -> usize {
        let exceeds =
            |line: usize, other| usize::from(self.lines[line].iter().any(|&at| self.lacks(other, at)));
        exceeds(first, second) + exceeds(second, first)
    }

    /// The roles that all lines need.
    fn bound(&self) -> usize {
        let count = self.lines.len();
        let pairs = (0..count).flat_map(|first| (0..first).map(move |second| (first, second)));
        let least = if count > MOST_LINES {
            Some(0)
        } else {
            pairs.map(|(first, second)| self.exceeding(first, second)).min()
        };
        match least {
            Some(2) => roles_for_antichain(count),
            Some(1) => roles_for_distinct(count),
            _ => 1,
        }
    }

    /// Lines of which every two are at least so far [exceeding](Self::exceeding), taken greedily in some order.
    fn choose(&self, order: &[usize], least: usize, budget: &mut Budget) -> Vec<usize> {
        let mut chosen = Vec::new();
        for &line in order.iter().take(2 * MOST_LINES) {
            budget.spend(20 * chosen.len());
            if chosen.len() < MOST_LINES
                && !budget.is_stopped()
                && chosen.iter().all(|&other| self.exceeding(line, other) >= least)
            {
                chosen.push(line);
            }
        }
        chosen
    }

    /// Assignments that tell some lines apart, of which there must be two or more.
    fn witnesses(&self, chosen: &[usize]) -> Vec<Assignment> {
        let mut witnesses = Vec::new();
        for own in chosen.iter().map(|&line| &self.lines[line]) {
            let before = witnesses.len();
            witnesses.extend(own.iter().filter(|&&at| chosen.iter().any(|&other| self.lacks(other, at))));
            // A line that exceeds no other still needs a role.
            witnesses.extend((witnesses.len() == before).then_some(own[0]));
        }
        witnesses
    }
}

/// The best that counting the users, or the permissions, of a problem proves, if that is more than `known`.
pub(crate) fn count_lines(problem: &Problem, mut known: usize, budget: &mut Budget) -> Option<Counted> {
    let mut best = None;
    for side in Side::BOTH {
        if roles_for_antichain(side.line_count(problem.allowed()).min(MOST_LINES)) <= known {
            continue;
        }
        let lines = Lines::new(problem, side, &Vec::from_iter(problem.assignments()));
        // Lines of one length lie in no other, so those of about the median length go first.
        let mut order: Vec<_> = (0..lines.lines.len()).collect();
        order.sort_by_key(|&line| lines.lines[line].len());
        let median = lines.lines[order[order.len() / 2]].len();
        order.sort_by_key(|&line| lines.lines[line].len().abs_diff(median));

        let (mut antichain, mut distinct) =
            (lines.choose(&order, 2, budget), lines.choose(&order, 1, budget));
        antichain.truncate(widest_antichain(roles_for_antichain(antichain.len()).saturating_sub(1)) + 1);
        distinct.truncate(1 << roles_for_distinct(distinct.len()).saturating_sub(1));
        for (chosen, roles) in [
            (&antichain, roles_for_antichain(antichain.len())),
            (&distinct, roles_for_distinct(distinct.len())),
        ] {
            if roles > known.max(1) {
                let counted = count_groups(problem, lines.witnesses(chosen), budget)?;
                (known, best) = (counted.bound, Some(counted));
            }
        }
    }
    best
}

/// What counting proves of any assignments. `None` if the search stops first.
pub(crate) fn count_groups(
    problem: &Problem,
    assignments: Vec<Assignment>,
    budget: &mut Budget,
) -> Option<Counted> {
    let groups = groups_of(problem, assignments, budget)?;
    let bound = groups.iter().map(|group| roles_by_counting(problem, group)).sum();
    Some(Counted::apart(groups, bound))
}

/// Divides weighted groups into the clusters that no role joins, each with its bound. `None` if the search stops first.
pub(crate) fn clusters(problem: &Problem, counted: &Counted, budget: &mut Budget) -> Option<Vec<Counted>> {
    let Counted { groups, weights, .. } = counted;
    let mut owners: Vec<_> = groups.entries().map(|(group, at)| (at, group)).collect();
    owners.sort_unstable();
    let owners_of = |at: &Assignment| {
        let later = &owners[owners.partition_point(|entry| entry.0 < *at)..];
        later[..later.partition_point(|entry| entry.0 == *at)].iter().map(|entry| entry.1)
    };
    let mut joined = UnionFind::new(groups.len());
    for connected in groups_of(problem, groups.items().to_vec(), budget)?.iter() {
        let mut met = connected.iter().flat_map(owners_of);
        let first = met.next()?;
        met.for_each(|group| joined.unite(first, group));
    }
    let cluster = |members: &[usize]| Counted {
        groups: members.iter().map(|&group| groups[group].iter().copied()).collect(),
        weights: members.iter().map(|&group| weights[group]).collect(),
        bound: roles_to_carry(
            members.iter().map(|&group| weights[group] * roles_by_counting(problem, &groups[group]) as u64),
        ),
    };
    Some(joined.collect((0..groups.len()).map(|group| (group, group))).iter().map(cluster).collect())
}

/// The same groups, with the bound of their clusters. `None` if the search stops first.
pub(crate) fn recounted(problem: &Problem, counted: Counted, budget: &mut Budget) -> Option<Counted> {
    let bound = clusters(problem, &counted, budget)?.iter().map(|cluster| cluster.bound).sum();
    Some(Counted { bound, ..counted })
}

/// The roles that some assignments need, of which there must be at least one.
pub(crate) fn roles_by_counting(problem: &Problem, group: &[Assignment]) -> usize {
    let by_side = |side| Lines::new(problem, side, group).bound();
    if group.len() == 1 { 1 } else { by_side(Side::Users).max(by_side(Side::Permissions)) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Random;
    use crate::run::Control;
    use crate::testing::{cells, dented_crown, matrix_where, oracle, random_matrix};

    #[test]
    fn counting_never_proves_more_than_brute_force_and_often_as_much() {
        let (control, mut tight) = (Control::endless(), 0);
        for seed in 0..1000 {
            let matrix = if seed % 4 == 0 { dented_crown(seed) } else { random_matrix(seed, 8) };
            let (problem, all, mut random) =
                (Problem::whole(&matrix), cells(matrix.pairs()), Random::new(seed));
            let some = problem.assignments().filter(|_| random.below(3) == 0).collect();
            let of_some = count_groups(&problem, some, &mut control.unlimited()).unwrap().bound;
            let of_lines = count_lines(&problem, 1, &mut control.unlimited()).unwrap_or_default().bound;
            let minimum = oracle::minimum(&all, &all);
            assert!(of_some.max(of_lines) <= minimum, "seed {seed}");
            tight += usize::from(of_lines == minimum);
        }
        assert!(tight >= 200, "only {tight} bounds were tight");
    }

    #[test]
    fn all_sets_of_four_permissions_need_four_roles() {
        let problem = Problem::whole(&matrix_where(15, 4, |user, held| (user + 1) >> held & 1 == 1));
        let counted =
            count_groups(&problem, problem.assignments().collect(), &mut Control::endless().unlimited());
        assert_eq!(counted.unwrap().bound, 4);
    }
}
