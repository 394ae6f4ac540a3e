//! Finds the given roles, and refuses constraints that cannot hold whatever the search does.

use super::constraints::{Conflict, Constraints};
use crate::model::{Misfit, Permission, Problem, Role, Rules};
use crate::shape::GivenRoles;

/// Each role goes to all who fit it.
pub(super) fn given_roles<'a>(
    whole: &'a Problem,
    constraints: &Constraints,
    rules: &Rules,
) -> Result<GivenRoles<'a>, Conflict> {
    if rules.fewest_permissions > rules.most_permissions
        || rules.most_roles == 0
        || constraints.max_depth == Some(0)
    {
        return Err(Conflict::NoRoleAllowed);
    }
    let mut given = GivenRoles::new(whole, &constraints.keep, constraints.min_users.max(1));
    if constraints.birthright {
        given.add_birthright();
    }
    let (roles, birthright) = (given.roles.len(), given.birthright.map(|place| &given.roles[place]));
    if let Some(Role { users, .. }) = birthright.filter(|role| role.users.len() < constraints.min_users) {
        return Err(Conflict::TooFewUsers { users: users.len() });
    } else if constraints.max_roles.is_some_and(|most| roles > most) {
        return Err(Conflict::TooManyGiven { roles });
    }
    for (place, role) in given.roles.iter().enumerate() {
        if let Some(breach) = rules.breach(&role.permissions) {
            return Err(Conflict::GivenRoleBreaksRule { kept: kept_at(&given, place), breach });
        }
    }
    if rules.limit_users() && !constraints.allows_direct_grants() {
        check_room(whole, birthright, rules)?;
    }
    Ok(given)
}

/// Under a cap on each user's roles, the given roles with fewer members. The rules then note what each user has.
pub(super) fn rationed<'a>(
    fitting: &GivenRoles<'a>,
    rules: &mut Rules,
) -> Result<Option<GivenRoles<'a>>, Conflict> {
    if !rules.limit_users() || fitting.roles.is_empty() {
        return Ok(None);
    }
    let mut given = fitting.clone();
    let no_room = |place| Conflict::NoRoomForKept {
        kept: kept_at(fitting, place).expect("all have the birthright role"),
    };
    rules.taken = given.ration(rules).map_err(no_room)?;
    Ok(Some(given))
}

fn kept_at(given: &GivenRoles, place: usize) -> Option<usize> {
    given.kept.iter().position(|&kept| kept == Some(place))
}

/// Whether each user's permissions fit into as many roles as the user may have.
fn check_room(whole: &Problem, birthright: Option<&Role>, rules: &Rules) -> Result<(), Conflict> {
    let room = rules.most_roles - usize::from(birthright.is_some());
    let is_left =
        |held: &Permission| birthright.is_none_or(|role| role.permissions.binary_search(held).is_err());
    for user in whole.allowed().users() {
        let held = whole.allowed().permissions_of(user);
        if held.len() >= rules.fewest_permissions
            && let Err(misfit) = rules.pack(&Vec::from_iter(held.iter().copied().filter(is_left)), room)
        {
            return Err(Conflict::NoRoomForUser { user, is_proven: misfit == Misfit::Proven });
        }
    }
    Ok(())
}
