//! The suggestions that reach the least confidence, and the roles that they rest on.

use anyhow::Result;
use rolemin_solver::{Action, Explanation, Lead, Permission, Stop, User};

use super::reasons::Reasons;
use super::toxic;
use crate::access::{Access, Change};
use crate::input::Reading;
use crate::policy::Role;
use crate::shaping::{self, Conflicts, Kept};

/// The columns of the table. `--changes` reads the first three.
pub(crate) const COLUMNS: [&str; 5] = ["action", "user", "permission", "confidence", "reason"];
/// A confidence is given in thousandths: enough to rank by, against a false air of precision.
const CONFIDENCE_STEPS: f64 = 1000.0;

/// A row of the table.
pub(crate) struct Suggestion {
    pub(crate) change: Change,
    pub(crate) user: User,
    pub(crate) permission: Permission,
    pub(crate) confidence: f64,
    pub(crate) reason: String,
}

/// All that `suggest` has found.
pub(crate) struct Suggestions<'a> {
    pub(crate) access: &'a Access,
    /// They are no policy: a member may lack some of a role's permissions.
    pub(crate) roles: Vec<Role>,
    /// Every assignment that no role explains, whether it is listed or not.
    pub(crate) strays: Vec<(User, Permission)>,
    /// The strongest first.
    pub(crate) listed: Vec<Suggestion>,
    /// The number of leads below the least confidence.
    pub(crate) unlisted: usize,
    /// The number of grants that were left out because they would complete a conflict.
    pub(crate) toxic: usize,
    pub(crate) stop: Stop,
}

impl<'a> Suggestions<'a> {
    /// Lists the leads whose confidence, as it is shown, is at least `min_confidence`.
    pub(crate) fn new(
        explanation: Explanation,
        reading: &'a Reading,
        kept: &Kept,
        conflicts: &Conflicts,
        min_confidence: f64,
    ) -> Result<Self> {
        let Explanation { roles, kept: kept_places, mut leads, stop, .. } = explanation;
        let (access, roles) =
            (&reading.access, shaping::named(roles, Vec::new(), reading, kept, &kept_places, None)?);
        let toxic = toxic::remove_completing(&mut leads, &access.matrix, &conflicts.sets);
        let reasons = Reasons::new(access, &roles);
        let confidence = |lead: &Lead| (lead.confidence * CONFIDENCE_STEPS).round() / CONFIDENCE_STEPS;
        let suggestion = |lead: &Lead| Suggestion {
            change: if lead.action == Action::Grant { Change::Grant } else { Change::Revoke },
            user: lead.user,
            permission: lead.permission,
            confidence: confidence(lead),
            reason: reasons.of(lead),
        };
        let strong = leads.iter().filter(|lead| confidence(lead) >= min_confidence);
        let listed: Vec<_> = strong.map(suggestion).collect();
        let revocations = leads.iter().filter(|lead| lead.action == Action::Revoke);
        let strays = revocations.map(|lead| (lead.user, lead.permission)).collect();
        Ok(Self { access, strays, unlisted: leads.len() - listed.len(), toxic, listed, roles, stop })
    }

    /// A suggestion's action, user and permission, as the table has them.
    pub(crate) fn cells(&self, suggestion: &Suggestion) -> [&'a str; 3] {
        let Access { users, permissions, .. } = self.access;
        [
            suggestion.change.word(),
            &users[suggestion.user.index()],
            &permissions[suggestion.permission.index()],
        ]
    }

    /// The number of listed suggestions of one kind.
    pub(crate) fn count_of(&self, change: Change) -> usize {
        self.listed.iter().filter(|suggestion| suggestion.change == change).count()
    }

    /// What a reader must know if the search did not end by itself.
    pub(crate) fn caveat(&self) -> Option<&'static str> {
        match self.stop {
            Stop::TimeLimit => Some(
                "The search stopped at the time limit, and may have missed roles; their grants then look stray. \
                 Run it again with a longer --time-limit.",
            ),
            Stop::Interrupted => Some(
                "The search was interrupted, and may have missed roles; their grants then look stray. \
                 Let it finish before you approve any.",
            ),
            _ => None,
        }
    }
}
