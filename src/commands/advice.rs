//! Says when the fewest roles are of little use, and what to try instead.

use crate::policy::{Coverage, Policy};
use crate::wording::{count, number};
use crate::{input, shaping};

/// Fewer roles than this are easy to look through, whatever their shape: useful advice against noise.
const FEWEST_ROLES: usize = 20;
/// So many roles for a hundred users or permissions are about one each. Fewer would take in small, clean inputs.
const ONE_EACH_PERCENT: usize = 75;
/// The tail is the roles that are left once this share of the assignments is covered. A lower share would take in
/// the small teams of a clean company.
const HEAD_PERCENT: u64 = 97;
/// A tail is long if it has this share of the roles: catching light noise against advice that is not needed.
const LONG_TAIL_PERCENT: usize = 40;

/// The lines that end the summary of a policy without direct grants. There are none if its roles are of use.
pub(super) fn advice(
    policy: &Policy<'_>,
    coverage: &Coverage,
    input: &input::Options,
    shaping: &shaping::Options,
) -> Vec<String> {
    let Some(symptom) = symptom(policy, coverage) else { return Vec::new() };
    let arguments = input.arguments(&shaping.attributes, shaping.keep.as_deref());
    vec![
        format!("These roles may be of little use: {symptom}."),
        "Stray and missing grants have that effect. To see which grants to question:".into(),
        format!("  rolemin suggest {arguments} --report suggestions.html"),
        "Or, for the policy that is least work to maintain, with the access as it is:".into(),
        format!("  rolemin mine {arguments} --objective size"),
    ]
}

fn symptom(policy: &Policy<'_>, coverage: &Coverage) -> Option<String> {
    let roles = policy.roles.len();
    // Far from the bound, the number of roles shows where the search stopped, not what the access is like.
    let is_near_minimum = 2 * policy.lower_bound >= roles;
    if roles < FEWEST_ROLES || !is_near_minimum {
        return None;
    }
    for (noun, size) in [("user", policy.users.len()), ("permission", policy.permissions.len())] {
        if 100 * roles >= ONE_EACH_PERCENT * size {
            return Some(format!("{} for {} is about one for each {noun}", number(roles), count(size, noun)));
        }
    }
    let tail = roles - coverage.roles_for(HEAD_PERCENT)?;
    (100 * tail >= LONG_TAIL_PERCENT * roles).then(|| {
        let (tail, roles, rest) = (number(tail), number(roles), 100 - HEAD_PERCENT);
        format!("{tail} of the {roles} are there for the last {rest}% of the assignments")
    })
}
