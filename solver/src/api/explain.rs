//! The roles behind messy access, and the grants that they put in question.

use std::cmp::Reverse;

use super::monitor::{Monitor, watched_by};
use crate::base::{Lists, Random};
use crate::model::{Gathered, Matrix, NO_RULES, Permission, Problem, Role, left_by};
use crate::run::{Phase, Settings, Stop, with_threads};
use crate::search::{Purpose, SizeSearch, Tariff};
use crate::shape::{Lead, find_leads};

/// Roles that describe a matrix briefly but not exactly, and where the two differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// They are no policy: a member may lack some of a role's permissions, and hold some that no role has.
    pub roles: Vec<Role>,
    /// For each role to keep, its place in `roles`; `None` if nobody is near to having it.
    pub kept: Vec<Option<usize>>,
    /// Every assignment that no role explains, and those of the roles' holes that have enough evidence. The
    /// strongest come first.
    pub leads: Vec<Lead>,
    /// [`Stop::Finished`] if the search ended because it no longer gained.
    pub stop: Stop,
}

/// Looks for the smallest description of a matrix: the fewest roles, links, stray grants and missing grants together.
///
/// Each role to `keep` stays as it is, and goes to those who hold most of it. Of the settings, only the time limit,
/// the threads and the seed count. With one thread, a search that finishes depends on the matrix and the seed alone.
///
/// ```
/// use rolemin_solver::{Action, Matrix, Permission, Settings, User, explain};
///
/// // Ten users share six permissions, but one lacks the first, and another has a seventh.
/// let team = (0..60).map(|cell| (cell / 6, cell % 6)).filter(|&pair| pair != (3, 0));
/// let pairs: Vec<_> = team.chain([(8, 6)]).map(|(u, p)| (User(u), Permission(p))).collect();
/// let leads = explain(&Matrix::from_pairs(&pairs)?, &[], &Settings::default(), &()).leads;
/// let changes: Vec<_> = leads.iter().map(|lead| (lead.action, lead.user.0, lead.permission.0)).collect();
/// assert_eq!(changes, [(Action::Grant, 3, 0), (Action::Revoke, 8, 6)]);
/// # Ok::<(), rolemin_solver::TooLarge>(())
/// ```
pub fn explain(matrix: &Matrix, keep: &[Role], settings: &Settings, monitor: &dyn Monitor) -> Explanation {
    let control = watched_by(monitor).within(settings.time_limit);
    with_threads(settings.threads, || {
        let whole = Problem::whole(matrix);
        let (mut roles, kept) = nearly_fitting(matrix, keep);
        let rest = (!roles.is_empty()).then(|| whole.requiring(&left_by(&whole, &roles)));
        let gathered = Gathered::new(rest.as_ref().unwrap_or(&whole));
        let search = SizeSearch {
            problem: &gathered.problem,
            rules: &NO_RULES,
            purpose: Purpose::Exceptions,
            control: &control,
        };
        let tariff = Tariff { allows_holes: true, ..Tariff::FREE };
        let report = |found: &[Role]| {
            control.report(Phase::Size, |progress| progress.roles = roles.len() + found.len())
        };
        control.announce(Phase::Size);
        let found = search.run(&[(tariff, &[])], &mut Random::new(settings.seed), report);
        roles.extend(found.into_iter().map(|role| gathered.restore(role)));
        Explanation { leads: find_leads(&whole, &roles), roles, kept, stop: control.why_unproven() }
    })
}

/// The roles to keep with their members, and the place of each among those that have any.
///
/// A user is a member if that explains more assignments than it leaves holes. Roles with the fewest holes go
/// first, so that a user is not put in a variant of their role for what the two have in common.
fn nearly_fitting(matrix: &Matrix, keep: &[Role]) -> (Vec<Role>, Vec<Option<usize>>) {
    let mut keep: Vec<_> = keep.iter().map(Role::sorted).collect();
    let links = keep
        .iter()
        .zip(0u32..)
        .flat_map(|(role, at)| role.permissions.iter().map(move |held| (held.index(), at)));
    let roles_with =
        Lists::grouped(matrix.permission_count(), links.filter(|link| link.0 < matrix.permission_count()));
    keep.iter_mut().for_each(|role| role.users.clear());
    for user in matrix.users() {
        let mut hits: Vec<_> =
            matrix.permissions_of(user).iter().flat_map(|held| &roles_with[held.index()]).copied().collect();
        hits.sort_unstable();
        let near = hits.chunk_by(|a, b| a == b).map(|hits| (hits[0] as usize, hits.len()));
        let mut near: Vec<_> =
            near.map(|(role, held)| (keep[role].permissions.len() - held, Reverse(held), role)).collect();
        near.retain(|&(holes, Reverse(held), _)| held > holes);
        near.sort_unstable();
        let mut unexplained = matrix.permissions_of(user).to_vec();
        for (holes, _, role) in near {
            let is_in_role = |held: &Permission| keep[role].permissions.binary_search(held).is_ok();
            if unexplained.iter().filter(|held| is_in_role(held)).count() > holes {
                unexplained.retain(|held| !is_in_role(held));
                keep[role].users.push(user);
            }
        }
    }
    let (mut roles, mut places) = (Vec::new(), Vec::new());
    for role in keep {
        places.push((!role.users.is_empty()).then_some(roles.len()));
        roles.extend((!role.users.is_empty()).then_some(role));
    }
    (roles, places)
}
