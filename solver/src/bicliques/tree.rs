//! The walk of the enumeration tree, which branches on users.
//!
//! Each task builds a dense view of its own subtree, with rows only as wide as its permissions need:
//! usually one word. A subtree becomes a new task when a thread is idle, or when it fits narrower rows.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::rules::{self, Columns, Path, Row, Rows};
use super::{Found, Picked, Visitor};
use crate::bits::{self, Mask, Word, vectorised};
use crate::control::Budget;
use crate::index::{Permission, User};
use crate::problem::Problem;
use crate::stealing::Tasks;

/// A subtree with fewer candidates is not worth another thread's view of it.
const FEWEST_TO_SHARE: usize = 12;

pub(super) enum Task {
    /// The biclique that has only this permission, if it is maximal.
    Column(Permission),
    /// The bicliques whose first user is this one.
    Root(User),
    Branch(Box<Branch>),
}

/// A node that is about to choose a user, in terms that need no view.
pub(super) struct Branch {
    pick: User,
    /// What `pick` and the chosen users share.
    columns: Vec<Permission>,
    /// Those of them that no biclique here may have.
    unusable: Vec<Permission>,
    /// Each member, and whether it was chosen.
    members: Vec<(User, bool)>,
    /// The excluded users and the candidates; at a root, those of lower and of higher rank.
    others: Option<(Vec<User>, Vec<User>)>,
}

impl Branch {
    fn root(problem: &Problem, pick: User) -> Self {
        Self {
            pick,
            columns: problem.allowed().permissions_of(pick).to_vec(),
            unusable: Vec::new(),
            members: Vec::new(),
            others: None,
        }
    }
}

pub(super) struct Enumerator<'a> {
    problem: &'a Problem,
    ranks: &'a [u32],
    budget: Budget<'a>,
    halted: &'a AtomicBool,
    /// Each user's row in the view being built, plus one; 0 between builds.
    slots: Vec<u32>,
}

/// The state of one task.
struct Walk<'a, M> {
    columns: &'a [Permission],
    path: Path<M>,
    picks: Vec<User>,
    /// Spare row lists, one for each depth reached.
    spare: Vec<Rows<M>>,
    visitor: &'a mut dyn Visitor,
    tasks: &'a dyn Tasks<Task>,
}

impl<'a> Enumerator<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        ranks: &'a [u32],
        budget: Budget<'a>,
        halted: &'a AtomicBool,
    ) -> Self {
        Self { problem, ranks, budget, halted, slots: vec![0; ranks.len()] }
    }

    pub(super) fn spent(&self) -> usize {
        self.budget.spent() as usize
    }

    pub(super) fn perform(
        &mut self,
        task: Task,
        visitor: &mut dyn Visitor,
        tasks: &dyn Tasks<Task>,
    ) -> ControlFlow<()> {
        match task {
            Task::Column(permission) => self.visit_column(permission, visitor),
            Task::Root(user) => self.explore(Branch::root(self.problem, user), visitor, tasks),
            Task::Branch(branch) => self.explore(*branch, visitor, tasks),
        }
    }

    fn visit_column(&mut self, permission: Permission, visitor: &mut dyn Visitor) -> ControlFlow<()> {
        let (problem, lookup) = (self.problem, self.problem.lookup());
        let users: Vec<_> = problem.column(permission).iter().map(|&at| problem.user(at)).collect();
        let Some(&first) = users.first() else { return Continue(()) };
        let extends = |&other: &Permission| {
            other != permission
                && users.iter().all(|&user| lookup.allows(user, other))
                && problem.column(other).iter().any(|&at| lookup.allows(problem.user(at), permission))
        };
        self.proceed(users.len() + problem.allowed().permissions_of(first).len())?;
        if problem.allowed().permissions_of(first).iter().any(extends) {
            return Continue(());
        }
        visitor.visit(Found {
            problem,
            users: &users,
            permissions: Picked { columns: &[permission], bits: &[1] },
        })
    }

    #[inline(always)]
    fn proceed(&mut self, steps: usize) -> ControlFlow<()> {
        self.budget.spend(steps);
        if self.budget.remains() && !self.halted.load(Relaxed) { Continue(()) } else { Break(()) }
    }

    fn explore(
        &mut self,
        branch: Branch,
        visitor: &mut dyn Visitor,
        tasks: &dyn Tasks<Task>,
    ) -> ControlFlow<()> {
        if self.problem.len() == self.problem.allowed().assignment_count() {
            self.explore_by_width::<false>(branch, visitor, tasks)
        } else {
            self.explore_by_width::<true>(branch, visitor, tasks)
        }
    }

    fn explore_by_width<const PARTIAL: bool>(
        &mut self,
        branch: Branch,
        visitor: &mut dyn Visitor,
        tasks: &dyn Tasks<Task>,
    ) -> ControlFlow<()> {
        match branch.columns.len() {
            0..2 => Continue(()),
            2..=64 => self.explore_in::<[Word; 1], PARTIAL>(branch, visitor, tasks),
            65..=128 => self.explore_in::<[Word; 2], PARTIAL>(branch, visitor, tasks),
            129..=WIDEST => self.explore_in::<[Word; 4], PARTIAL>(branch, visitor, tasks),
            _ => self.explore_in::<Vec<Word>, PARTIAL>(branch, visitor, tasks),
        }
    }

    fn explore_in<M: Mask, const PARTIAL: bool>(
        &mut self,
        branch: Branch,
        visitor: &mut dyn Visitor,
        tasks: &dyn Tasks<Task>,
    ) -> ControlFlow<()> {
        let Branch { pick, columns, unusable, members, others } = branch;
        let view = self.view::<M>(&columns);
        let row =
            |user: &User| self.slots[user.index()].checked_sub(1).map(|slot| view[slot as usize].clone());
        let (excluded, mut candidates): (Vec<_>, Vec<_>) = match others {
            Some((excluded, candidates)) => {
                (excluded.iter().filter_map(row).collect(), candidates.iter().filter_map(row).collect())
            }
            None => {
                let others = view.iter().filter(|row| row.user != pick && row.allowed.count() > 1).cloned();
                others.partition(|row| self.ranks[row.user.index()] < self.ranks[pick.index()])
            }
        };
        candidates.sort_by_cached_key(|row| row.allowed.count());
        let blank = |user| Row { user, allowed: M::empty(columns.len()), required: M::empty(columns.len()) };
        let pick = row(&pick).unwrap_or_else(|| blank(pick));
        let mut path = Path { users: Vec::new(), members: Vec::new(), chosen: Vec::new() };
        let mut node = Columns {
            shared: pick.allowed.clone(),
            usable: pick.allowed.clone(),
            needed: M::empty(columns.len()),
        };
        unusable
            .iter()
            .filter_map(|held| columns.binary_search(held).ok())
            .for_each(|bit| bits::remove(node.usable.as_mut(), bit));
        let mut picks = Vec::new();
        for (user, is_chosen) in members {
            let member = row(&user).unwrap_or_else(|| blank(user));
            node.shared = node.shared.and(&member.allowed);
            node.needed.add(&member.required);
            if is_chosen {
                picks.push(user);
                path.chosen.push(member.required.clone());
            }
            path.users.push(user);
            path.members.push(member);
        }
        view.iter().for_each(|row| self.slots[row.user.index()] = 0);
        drop(view);

        let mut walk = Walk { columns: &columns, path, picks, spare: Vec::new(), visitor, tasks };
        let mut child = Rows { rows: Vec::new(), excluded: 0, len: 0 };
        self.step::<M, PARTIAL>(&mut walk, &node, (&excluded, &pick, &candidates), &mut child)
    }

    /// A row for each user who holds one of the columns, with `slots` set.
    fn view<M: Mask>(&mut self, columns: &[Permission]) -> Vec<Row<M>> {
        let (problem, mut rows) = (self.problem, Vec::<Row<M>>::new());
        for (bit, &permission) in columns.iter().enumerate() {
            let holders = problem.allowed().users_of(permission);
            self.budget.spend(2 * holders.len());
            for &user in holders {
                let slot = &mut self.slots[user.index()];
                if *slot == 0 {
                    rows.push(Row {
                        user,
                        allowed: M::empty(columns.len()),
                        required: M::empty(columns.len()),
                    });
                    *slot = rows.len() as u32;
                }
                bits::insert(rows[*slot as usize - 1].allowed.as_mut(), bit);
            }
            for &assignment in problem.column(permission) {
                bits::insert(
                    rows[self.slots[problem.user(assignment).index()] as usize - 1].required.as_mut(),
                    bit,
                );
            }
        }
        rows
    }

    /// Chooses a user, and visits every biclique from there down.
    #[inline(always)]
    fn step<M: Mask, const PARTIAL: bool>(
        &mut self,
        walk: &mut Walk<M>,
        node: &Columns<M>,
        rows: (&[Row<M>], &Row<M>, &[Row<M>]),
        child: &mut Rows<M>,
    ) -> ControlFlow<()> {
        let before = (walk.path.users.len(), walk.path.chosen.len());
        if let Some((columns, is_maximal)) = rules::choose::<M, PARTIAL>(node, rows, &mut walk.path, child) {
            if is_maximal {
                let (users, bits) = (&walk.path.users[..], columns.needed.as_ref());
                walk.visitor.visit(Found {
                    problem: self.problem,
                    users,
                    permissions: Picked { columns: walk.columns, bits },
                })?;
            }
            let mut users = walk
                .path
                .users
                .iter()
                .copied()
                .chain(child.rows[child.excluded..child.len].iter().map(|row| row.user));
            let permissions = Picked { columns: walk.columns, bits: columns.usable.as_ref() };
            if child.len > child.excluded && walk.visitor.wants(&mut users, permissions) {
                walk.picks.push(rows.1.user);
                self.descend::<M, PARTIAL>(walk, &columns, child)?;
                walk.picks.pop();
            }
        }
        walk.path.users.truncate(before.0);
        walk.path.members.truncate(before.0);
        walk.path.chosen.truncate(before.1);
        Continue(())
    }

    fn descend<M: Mask, const PARTIAL: bool>(
        &mut self,
        walk: &mut Walk<M>,
        node: &Columns<M>,
        rows: &mut Rows<M>,
    ) -> ControlFlow<()> {
        vectorised(
            #[inline(always)]
            || {
                let mut child = walk.spare.pop().unwrap_or(Rows { rows: Vec::new(), excluded: 0, len: 0 });
                for index in rows.excluded..rows.len {
                    let split = (&rows.rows[..index], &rows.rows[index], &rows.rows[index + 1..rows.len]);
                    self.proceed(30 + 2 * rows.len)?;
                    let is_shared = split.2.len() >= FEWEST_TO_SHARE
                        && split.1.allowed.count() >= FEWEST_TO_SHARE
                        && walk.tasks.is_wanted();
                    if is_shared {
                        walk.tasks.add(Task::Branch(Box::new(walk.branch(node, split))));
                    } else if M::IS_WIDE && split.1.allowed.count() <= WIDEST {
                        self.explore(walk.branch(node, split), walk.visitor, walk.tasks)?;
                    } else {
                        self.step::<M, PARTIAL>(walk, node, split, &mut child)?;
                    }
                }
                walk.spare.push(child);
                Continue(())
            },
        )
    }
}

/// The most permissions that a row of fixed width holds.
const WIDEST: usize = 256;

impl<M: Mask> Walk<'_, M> {
    fn branch(
        &self,
        node: &Columns<M>,
        (excluded, pick, candidates): (&[Row<M>], &Row<M>, &[Row<M>]),
    ) -> Branch {
        let permissions = |mask: &M| bits::ones(mask.as_ref()).map(|bit| self.columns[bit]).collect();
        let mut unusable = pick.allowed.clone();
        unusable.remove(&node.usable);
        let users = |rows: &[Row<M>]| rows.iter().map(|row| row.user).collect();
        Branch {
            pick: pick.user,
            columns: permissions(&pick.allowed),
            unusable: permissions(&unusable),
            members: self.path.users.iter().map(|&user| (user, self.picks.contains(&user))).collect(),
            others: Some((users(excluded), users(candidates))),
        }
    }
}
