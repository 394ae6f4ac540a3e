//! A subtree of the enumeration in terms of users and permissions, and its dense view.
//!
//! A branch can go to any thread. Its view has rows only as wide as its own permissions need, which is
//! usually one word.

use super::rules::{NodeColumns, Path, UserChoice, UserRow};
use crate::base::bits::{self, Mask};
use crate::model::{Permission, Problem, User};
use crate::run::Budget;

/// Asking about a user costs about as much as so many steps of a walk down the columns.
const STEPS_PER_USER: usize = 8;

/// A node that is about to choose a user.
pub(crate) struct Branch {
    pick: User,
    /// What `pick` and the chosen users share.
    pub(super) columns: Vec<Permission>,
    /// Those of them that no biclique here may have.
    unusable: Vec<Permission>,
    /// Each member, and whether it was chosen.
    members: Vec<(User, bool)>,
    /// The excluded users and the candidates. A root has those of lower and of higher rank.
    others: Option<[Vec<User>; 2]>,
}

/// A branch as bit rows over its columns.
pub(super) struct View<M> {
    pub(super) node: NodeColumns<M>,
    pub(super) path: Path<M>,
    pub(super) excluded: Vec<UserRow<M>>,
    pub(super) pick: UserRow<M>,
    pub(super) candidates: Vec<UserRow<M>>,
}

impl Branch {
    /// The bicliques whose first user by rank is `pick`.
    pub(super) fn root(problem: &Problem, pick: User) -> Self {
        let columns = problem.allowed().permissions_of(pick).to_vec();
        Self { pick, columns, unusable: Vec::new(), members: Vec::new(), others: None }
    }

    /// The branch for a choice within a view over `columns`.
    pub(super) fn of<M: Mask>(
        columns: &[Permission],
        path: &Path<M>,
        node: &NodeColumns<M>,
        choice: UserChoice<M>,
    ) -> Self {
        let permissions = |mask: &M| bits::ones(mask.as_ref()).map(|bit| columns[bit]).collect();
        let mut unusable = choice.pick.allowed.clone();
        unusable.remove(&node.usable);
        let is_chosen = |user| path.chosen.iter().any(|row| row.user == user);
        Self {
            pick: choice.pick.user,
            columns: permissions(&choice.pick.allowed),
            unusable: permissions(&unusable),
            members: path.users.iter().map(|&user| (user, is_chosen(user))).collect(),
            others: Some(
                [choice.excluded, choice.candidates].map(|rows| rows.iter().map(|row| row.user).collect()),
            ),
        }
    }
}

/// One thread's builder of views.
pub(super) struct Viewer<'a> {
    problem: &'a Problem,
    ranks: &'a [u32],
    /// Each user's place among the rows being built; `None` between builds.
    slots: Vec<Option<u32>>,
}

impl<'a> Viewer<'a> {
    pub(super) fn new(problem: &'a Problem, ranks: &'a [u32]) -> Self {
        Self { problem, ranks, slots: vec![None; ranks.len()] }
    }

    pub(super) fn view<M: Mask>(&mut self, branch: &Branch, budget: &mut Budget) -> View<M> {
        let (rows, width) = (self.rows::<M>(branch, budget), branch.columns.len());
        let row = |&user: &User| match self.slots[user.index()] {
            Some(slot) => rows[slot as usize].clone(),
            None => UserRow::blank(user, width),
        };
        let pick = row(&branch.pick);
        let (excluded, mut candidates): (Vec<_>, Vec<_>) = match &branch.others {
            Some([excluded, candidates]) => {
                (excluded.iter().map(row).collect(), candidates.iter().map(row).collect())
            }
            None => {
                let others =
                    rows.iter().filter(|row| row.user != pick.user && row.allowed.count() > 1).cloned();
                others.partition(|row| self.ranks[row.user.index()] < self.ranks[pick.user.index()])
            }
        };
        // A narrow row is seldom inside an excluded one if it comes before the wide rows.
        candidates.sort_by_cached_key(|row| row.allowed.count());

        let mut node = NodeColumns {
            shared: pick.allowed.clone(),
            usable: pick.allowed.clone(),
            needed: M::empty(width),
        };
        for held in &branch.unusable {
            bits::remove(node.usable.as_mut(), branch.columns.partition_point(|other| other < held));
        }
        let mut path = Path { users: Vec::new(), members: Vec::new(), chosen: Vec::new() };
        for (user, is_chosen) in &branch.members {
            let member = row(user);
            node.shared = node.shared.and(&member.allowed);
            node.needed.add(&member.required);
            path.chosen.extend(is_chosen.then(|| member.clone()));
            path.users.push(*user);
            path.members.push(member);
        }
        rows.iter().for_each(|row| self.slots[row.user.index()] = None);
        View { node, path, excluded, pick, candidates }
    }

    /// A row for each user who can matter, with `slots` set. Where those are few, it asks about each of them.
    fn rows<M: Mask>(&mut self, branch: &Branch, budget: &mut Budget) -> Vec<UserRow<M>> {
        let (allowed, width) = (self.problem.allowed(), branch.columns.len());
        let holders =
            |columns: &[Permission]| columns.iter().map(|&held| allowed.users_of(held).len()).sum::<usize>();
        let (walk, wanted) = (holders(&branch.columns), self.problem.required_of(branch.pick));
        let asking = |users: &[User]| -> usize {
            users.iter().map(|&user| width + self.problem.required_of(user).len()).sum()
        };
        match &branch.others {
            Some([excluded, candidates]) if asking(excluded) + asking(candidates) < walk => {
                self.rows_of(excluded.iter().chain(candidates), branch, budget)
            }
            // Nobody can join who holds nothing that the pick requires.
            None if STEPS_PER_USER * holders(wanted) < walk => {
                self.rows_of(wanted.iter().flat_map(|&held| allowed.users_of(held)), branch, budget)
            }
            _ => {
                budget.spend(2 * walk);
                self.rows_of_holders(&branch.columns)
            }
        }
    }

    /// The rows of the members, and of those among some users who require one of the columns. Users may repeat.
    fn rows_of<'u, M: Mask>(
        &mut self,
        users: impl Iterator<Item = &'u User>,
        branch: &Branch,
        budget: &mut Budget,
    ) -> Vec<UserRow<M>> {
        let (problem, lookup, columns, mut rows) =
            (self.problem, self.problem.lookup(), &branch.columns, Vec::new());
        let members = branch.members.iter().map(|member| member.0).chain([branch.pick]);
        for (user, is_member) in members.map(|user| (user, true)).chain(users.map(|&user| (user, false))) {
            let shared = problem.required_of(user).iter().filter(|&&held| lookup.allows(branch.pick, held));
            let mut required = shared.filter_map(|held| columns.binary_search(held).ok()).peekable();
            budget.spend(4 + problem.required_of(user).len());
            if self.slots[user.index()].is_none() && (is_member || required.peek().is_some()) {
                let mut row = UserRow::<M>::blank(user, columns.len());
                required.for_each(|bit| bits::insert(row.required.as_mut(), bit));
                bits::fill_with(row.allowed.as_mut(), columns, |&held| lookup.allows(user, held));
                budget.spend(columns.len());
                self.slots[user.index()] = Some(rows.len() as u32);
                rows.push(row);
            }
        }
        rows
    }

    fn rows_of_holders<M: Mask>(&mut self, columns: &[Permission]) -> Vec<UserRow<M>> {
        let (problem, mut rows) = (self.problem, Vec::<UserRow<M>>::new());
        for (bit, &permission) in columns.iter().enumerate() {
            for &user in problem.allowed().users_of(permission) {
                let slot = *self.slots[user.index()].get_or_insert_with(|| {
                    rows.push(UserRow::blank(user, columns.len()));
                    rows.len() as u32 - 1
                });
                bits::insert(rows[slot as usize].allowed.as_mut(), bit);
            }
            for slot in problem.requirers_of(permission).iter().filter_map(|user| self.slots[user.index()]) {
                bits::insert(rows[slot as usize].required.as_mut(), bit);
            }
        }
        rows
    }
}
