//! The options that shape the roles.

use std::path::{Path, PathBuf};

use rolemin_solver::{Constraints, Objective};

use crate::policy::{ConflictSet, Rules};

/// The decimal places of a percentage that count. A billion assignments need seven.
const PLACES: usize = 9;
/// 100% in units of the last place.
const WHOLE: u64 = 100 * 10u64.pow(PLACES as u32);

#[derive(clap::Args)]
#[group(skip)]
pub(crate) struct Options {
    /// What to make small
    #[arg(long, value_enum, value_name = "WHAT", default_value_t, help_heading = "Roles")]
    objective: ObjectiveName,
    /// Use at most K roles, and leave as few direct grants as possible
    #[arg(long, value_name = "K", value_parser = positive, allow_negative_numbers = true, help_heading = "Roles")]
    max_roles: Option<usize>,
    /// Grant at most this share of the assignments directly, and use as few roles as possible
    #[arg(long, value_name = "PERCENT", value_parser = percent, allow_negative_numbers = true, help_heading = "Roles")]
    max_direct: Option<u64>,
    /// Make no role for fewer than N people; what is left becomes direct grants
    #[arg(long, value_name = "N", value_parser = positive, allow_negative_numbers = true, help_heading = "Roles")]
    min_users: Option<usize>,
    /// Keep these roles, from a role,permission table or an earlier policy, and mine the rest
    #[arg(long, value_name = "FILE", help_heading = "Roles")]
    pub(crate) keep: Option<PathBuf>,
    /// Make one role of what everybody holds
    #[arg(long, help_heading = "Roles")]
    birthright: bool,
    /// Name the roles after this column, such as department or title; repeatable
    #[arg(long = "attribute", value_name = "COLUMN", help_heading = "Roles")]
    pub(crate) attributes: Vec<String>,
    /// Let roles inherit from other roles, where that saves links
    #[arg(long, help_heading = "Roles")]
    hierarchy: bool,
    /// Allow at most N roles in a chain of inheritance
    #[arg(long, value_name = "N", value_parser = positive, allow_negative_numbers = true, help_heading = "Rules")]
    #[arg(requires = "hierarchy")]
    max_depth: Option<usize>,
    /// Give no role more than N permissions
    #[arg(long, value_name = "N", value_parser = positive, allow_negative_numbers = true, help_heading = "Rules")]
    max_permissions: Option<usize>,
    /// Give no role fewer than N permissions; what no role may hold becomes direct grants
    #[arg(long, value_name = "N", value_parser = positive, allow_negative_numbers = true, help_heading = "Rules")]
    min_permissions: Option<usize>,
    /// Give nobody more than N roles
    #[arg(long, value_name = "N", value_parser = positive, allow_negative_numbers = true, help_heading = "Rules")]
    max_roles_per_user: Option<usize>,
    /// Give no role a whole set of these permissions, from a conflict,permission table or a .cmpl file
    #[arg(long, value_name = "FILE", help_heading = "Rules")]
    pub(super) conflicts: Option<PathBuf>,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum ObjectiveName {
    /// The number of roles
    #[default]
    Roles,
    /// Roles, links and direct grants together: the least work to maintain
    Size,
}

impl Options {
    /// The files that are read beside the inputs.
    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        self.keep.iter().chain(&self.conflicts).map(PathBuf::as_path)
    }

    /// Those of them that a new policy must not replace: all but an earlier policy.
    pub(crate) fn tables(&self) -> impl Iterator<Item = &Path> {
        self.files().filter(|path| !super::kept::is_policy_file(path))
    }

    /// All constraints but the roles to keep and the conflicts, for an input of so many assignments.
    pub(super) fn constraints(&self, assignments: usize) -> Constraints {
        let mut constraints = Constraints::default();
        constraints.objective = match self.objective {
            ObjectiveName::Roles => Objective::Roles,
            ObjectiveName::Size => Objective::Size,
        };
        constraints.birthright = self.birthright;
        constraints.max_roles = self.max_roles;
        constraints.max_direct = self.max_direct.map(|share| part(share, assignments));
        constraints.min_users = self.min_users.unwrap_or(1);
        constraints.hierarchy = self.hierarchy;
        constraints.max_depth = self.max_depth;
        constraints.max_permissions = self.max_permissions;
        constraints.min_permissions = self.min_permissions.unwrap_or(1);
        constraints.max_roles_per_user = self.max_roles_per_user;
        constraints
    }

    /// The rules for the policy to record, without their lower bound.
    pub(super) fn rules(&self, conflicts: Vec<ConflictSet>) -> Rules {
        let Self { max_permissions, min_permissions, max_roles_per_user, max_depth, .. } = *self;
        Rules { max_permissions, min_permissions, max_roles_per_user, max_depth, lower_bound: 0, conflicts }
    }
}

fn positive(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&number| number > 0).ok_or("give a whole number from 1 up")
}

/// A percentage as a share of [`WHOLE`]. It is read as a decimal, so that no rounding moves the limit.
fn percent(text: &str) -> Result<u64, &'static str> {
    let text = text.strip_suffix('%').unwrap_or(text);
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let digits = format!("{whole}{fraction}");
    let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    let share = format!("{whole}{fraction:0<PLACES$.PLACES$}").parse().ok();
    share
        .filter(|&share| is_number && share <= WHOLE)
        .ok_or("give a percentage from 0 to 100, such as 1 or 0.5")
}

/// A share of a number, rounded down.
fn part(share: u64, number: usize) -> usize {
    (u128::from(share) * number as u128 / u128::from(WHOLE)) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_percentage_is_exact_and_rounds_down() {
        let cases = [("29", 100, 29), ("0.57%", 10_000, 57), (".5", 399, 1), ("100", 7, 7), ("0", 7, 0)];
        for (text, assignments, direct) in cases {
            assert_eq!(percent(text).map(|share| part(share, assignments)), Ok(direct), "{text}");
        }
        for text in ["", ".", "%", "-1", "+1", "100.1", "1e1", "1,5", "nan", "1.2.3", "99999999999999999999"]
        {
            assert!(percent(text).is_err(), "{text}");
        }
    }
}
