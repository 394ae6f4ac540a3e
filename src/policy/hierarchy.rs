//! What follows from the juniors of roles. A chain may be of any length, and a damaged policy may have cycles.

use anyhow::{Result, ensure};
use rolemin_solver::{Permission, User};

use super::model::{Policy, Role};
use crate::wording::number;

/// The most roles and permissions that gathering may pass. Each user at the top of a long chain passes all of it.
const MOST_STEPS: usize = 1 << 28;

/// The roles in an order, and what is wrong with it.
pub(crate) struct Descent {
    /// Each role after its juniors, as far as cycles allow.
    pub(crate) order: Vec<usize>,
    /// The roles of one cycle, each a senior of the next. It is empty if there is none.
    pub(crate) cycle: Vec<usize>,
}

impl Descent {
    pub(crate) fn of(roles: &[Role]) -> Self {
        let (mut descent, mut visits) =
            (Self { order: Vec::new(), cycle: Vec::new() }, vec![Visit::Due; roles.len()]);
        for top in 0..roles.len() {
            let mut path =
                Vec::from_iter((visits[top] == Visit::Due).then(|| (top, roles[top].juniors.iter())));
            while let Some((role, juniors)) = path.last_mut() {
                visits[*role] = Visit::Open;
                match juniors.next().map(|&junior| (junior, visits[junior])) {
                    Some((junior, Visit::Due)) => path.push((junior, roles[junior].juniors.iter())),
                    Some((junior, Visit::Open)) if descent.cycle.is_empty() => {
                        descent.cycle =
                            path.iter().map(|step| step.0).skip_while(|&role| role != junior).collect();
                    }
                    Some(_) => {}
                    None => {
                        visits[*role] = Visit::Done;
                        descent.order.push(*role);
                        path.pop();
                    }
                }
            }
        }
        descent
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Due,
    Open,
    Done,
}

/// Notes all that each role with juniors gives, if it has members or is given. For all roles, a long chain would
/// take quadratic memory.
pub(crate) fn gather_inherited(roles: &mut [Role], permissions: usize) -> Result<()> {
    if roles.iter().all(|role| role.juniors.is_empty()) {
        return Ok(());
    }
    let (mut role_seen, mut permission_seen) = (vec![usize::MAX; roles.len()], vec![usize::MAX; permissions]);
    let mut steps = 0;
    for top in Descent::of(roles).order {
        let Role { juniors, users, is_given, .. } = &roles[top];
        if juniors.is_empty() || users.is_empty() && !is_given {
            continue;
        }
        let (mut all, mut waiting) = (Vec::<Permission>::new(), vec![top]);
        while let Some(place) = waiting.pop() {
            let role = &roles[place];
            if std::mem::replace(&mut role_seen[place], top) != top {
                let is_new =
                    |held: &&Permission| std::mem::replace(&mut permission_seen[held.index()], top) != top;
                all.extend(role.gives().iter().filter(is_new));
                let juniors = if role.with_inherited.is_none() { &role.juniors[..] } else { &[] };
                waiting.extend(juniors);
                steps += role.gives().len() + juniors.len();
            }
        }
        ensure!(
            steps <= MOST_STEPS,
            "its roles inherit more than the limit of {} links in all; mine it with a lower --max-depth",
            number(MOST_STEPS)
        );
        all.sort_unstable();
        roles[top].with_inherited = Some(all);
    }
    Ok(())
}

/// For each role, the users who have it, by inheritance too, in rising order. There must be no cycle.
pub(crate) fn holders_of_roles(roles: &[Role]) -> Vec<Vec<User>> {
    let mut holders: Vec<_> = roles.iter().map(|role| role.users.clone()).collect();
    for senior in Descent::of(roles).order.into_iter().rev() {
        let mut own = std::mem::take(&mut holders[senior]);
        own.sort_unstable();
        own.dedup();
        roles[senior].juniors.iter().for_each(|&junior| holders[junior].extend(&own));
        holders[senior] = own;
    }
    holders
}

/// Puts the roles that cover the most assignments first.
pub(crate) fn sort_largest_first(roles: &mut Vec<Role>) {
    let mut numbered: Vec<_> = roles.drain(..).enumerate().collect();
    numbered.sort_by(|a, b| Role::largest_first(&a.1, &b.1));
    let mut places = vec![0; numbered.len()];
    numbered.iter().enumerate().for_each(|(place, (earlier, _))| places[*earlier] = place);
    for (_, mut role) in numbered {
        role.juniors.iter_mut().for_each(|junior| *junior = places[*junior]);
        role.juniors.sort_unstable();
        roles.push(role);
    }
}

impl Policy<'_> {
    /// The number of links from a role to a junior.
    pub(crate) fn junior_links(&self) -> usize {
        self.roles.iter().map(|role| role.juniors.len()).sum()
    }

    /// For each role, the number of roles in the longest chain that starts with it.
    pub(crate) fn heights(&self) -> Vec<usize> {
        let mut heights = vec![0; self.roles.len()];
        for role in Descent::of(&self.roles).order {
            heights[role] =
                1 + self.roles[role].juniors.iter().map(|&junior| heights[junior]).max().unwrap_or(0);
        }
        heights
    }

    /// The number of roles in the longest chain.
    pub(crate) fn depth(&self) -> usize {
        self.heights().into_iter().max().unwrap_or(0)
    }

    /// Gives each role as its own all that it inherits, and drops the roles that were only inherited from.
    pub(crate) fn flatten(&mut self) {
        if self.junior_links() > 0 {
            self.roles.retain(|role| !role.users.is_empty() || role.is_given);
        }
        for role in &mut self.roles {
            role.permissions =
                role.with_inherited.take().unwrap_or_else(|| std::mem::take(&mut role.permissions));
            role.juniors.clear();
        }
    }
}
