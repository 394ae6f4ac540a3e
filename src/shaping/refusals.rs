//! Says which options cannot hold together, who or what shows that, and the cure.

use rolemin_solver::{Breach, Conflict, Constraints, User};

use super::kept::Kept;
use crate::access::Access;
use crate::policy::Rules;
use crate::wording::{count, quoted};

/// What a refusal can name.
pub(super) struct Refusals<'a> {
    pub(super) constraints: &'a Constraints,
    pub(super) access: &'a Access,
    pub(super) kept: &'a Kept,
    pub(super) rules: &'a Rules,
}

impl Refusals<'_> {
    pub(super) fn of(&self, conflict: Conflict) -> String {
        let Self { constraints, kept, rules, .. } = *self;
        let per_user = format!("--max-roles-per-user {}", rules.max_roles_per_user.unwrap_or(0));
        match conflict {
            Conflict::NoRoleAllowed => "--min-permissions is above --max-permissions; change either".into(),
            Conflict::GivenRoleBreaksRule { kept, breach, .. } => self.of_given_role(kept, breach),
            Conflict::NoRoomForKept { kept: role, .. } => format!(
                "{per_user} and --keep were not made to hold together: too few users were found with room for the role \
                 {} beside the rest of their access; raise --max-roles-per-user, or keep fewer",
                quoted(&kept.names[role])
            ),
            Conflict::NoRoomForUser { user, is_proven, .. } => {
                let verdict =
                    if is_proven { "cannot hold: there is no way" } else { "was not met: no way was found" };
                let birthright = if constraints.birthright { ", counting --birthright" } else { "" };
                format!(
                    "{per_user} {verdict} to give {} in so few roles that obey the other rules{birthright}; raise it, \
                     loosen the others, or allow direct grants with --max-direct",
                    self.holdings(user)
                )
            }
            Conflict::SmallUsers { user, direct_grants, .. } => format!(
                "--min-permissions {} and --max-direct cannot both hold: no role may give {}, and what no role may give \
                 makes {}; raise --max-direct, or lower --min-permissions",
                constraints.min_permissions,
                self.holdings(user),
                count(direct_grants, "direct grant")
            ),
            _ if rules.is_empty() => of_limits(conflict, constraints),
            _ => format!("{}. The rules count too: {}", of_limits(conflict, constraints), rules.in_words()),
        }
    }

    /// Such as `"ann" their 7 permissions`.
    fn holdings(&self, user: User) -> String {
        let held = count(self.access.matrix.permissions_of(user).len(), "permission");
        format!("{} their {held}", quoted(&self.access.users[user.index()]))
    }

    fn of_given_role(&self, kept: Option<usize>, breach: Breach) -> String {
        let (option, role, cure) = match kept {
            Some(role) => {
                ("--keep", format!("the role {}", quoted(&self.kept.names[role])), "do not keep that role")
            }
            None => ("--birthright", "the birthright role".into(), "drop --birthright"),
        };
        let (rule, flaw) = match breach {
            Breach::TooManyPermissions => ("--max-permissions", "too many permissions".into()),
            Breach::Conflict(place) => {
                ("--conflicts", format!("all of {}", quoted(&self.rules.conflicts[place].name)))
            }
            _ => ("--min-permissions", "too few permissions".into()),
        };
        format!("{rule} and {option} cannot both hold: {role} has {flaw}; loosen the rule, or {cure}")
    }
}

fn of_limits(conflict: Conflict, constraints: &Constraints) -> String {
    let max_roles = constraints.max_roles.map(|most| format!("--max-roles {most}")).unwrap_or_default();
    let min_users = format!("--min-users {}", constraints.min_users);
    let allowed = count(constraints.max_direct.unwrap_or(0), "direct grant");
    match conflict {
        Conflict::TooManyGiven { roles, .. } => format!(
            "{max_roles} and --keep cannot both hold: {} would stay{}; raise --max-roles, or keep fewer",
            count(roles, "role"),
            if constraints.birthright { ", counting --birthright" } else { "" }
        ),
        Conflict::TooFewUsers { users, .. } => format!(
            "{min_users} and --birthright cannot both hold: the input has {}; lower --min-users",
            count(users, "user")
        ),
        Conflict::RarePermissions { direct_grants, .. } => format!(
            "{min_users} and --max-direct cannot both hold: permissions with fewer holders make {}, and the limit \
             is {allowed}; raise --max-direct, or lower --min-users",
            count(direct_grants, "direct grant")
        ),
        Conflict::TooFewRoles { roles, .. } => format!(
            "{max_roles} and --max-direct cannot both hold: with at most {allowed} it takes at least {}; raise \
             either, or drop one",
            count(roles, "role")
        ),
        Conflict::NotFound { roles, direct_grants, .. } => format!(
            "found no policy within all the limits: --max-direct allows {allowed}, and the nearest has {} and {}; \
             loosen --max-direct or {}",
            count(roles, "role"),
            count(direct_grants, "direct grant"),
            if !max_roles.is_empty() {
                max_roles
            } else if constraints.min_users > 1 {
                min_users
            } else {
                "a rule".into()
            }
        ),
        other => other.to_string(),
    }
}
