//! New roles within the limits on roles, direct grants and users, and within the rules.
//!
//! A permission with too few holders is always granted directly, and so is all of a user who holds too little. The
//! searches and the claims are about the rest.

use std::cmp::Reverse;
use std::sync::Mutex;

use super::call::Call;
use super::claims::{TradeOff, counting_bound};
use super::constraints::{Conflict, Objective};
use super::solution::Solution;
use super::task::Task;
use crate::model::{Problem, Role, User, left_by};
use crate::run::{Phase, Proof, Stop, lock};
use crate::search::{Goal, RoleLimits};
use crate::shape::{PartialCover, Ruled, partial_cover};

/// A search for roles that need not obey the rules yet gets one part in so many of the time.
const TIME_SHARES: u32 = 3;

/// `keep` gets each checkpoint that improves on those before.
pub(super) fn cover(task: Task, call: &Call, keep: &(dyn Fn(Solution) + Sync)) -> Result<Solution, Conflict> {
    let Task { problem, given, constraints, rules } = task;
    let common = grantable(task);
    let question = Question::new(task, common.as_ref().unwrap_or(problem))?;
    let best = Mutex::new(None);
    let keep = |answer: Solution| {
        let rank = Reverse(question.limits.goal.rank(answer.roles.len(), answer.direct_grants.len()));
        let (mut best, merit) =
            (lock(&best), Some((rank, answer.lower_bound, answer.certificate.best_bound())));
        if merit > *best {
            *best = merit;
            keep(answer);
        }
    };
    let checkpoint =
        |exact, start| question.answer(exact, start, &call.out_of_time(), &|_| ()).into_iter().for_each(keep);
    let useful = if question.is_exact_wanted && constraints.objective == Objective::Roles && !rules.bind() {
        task.most_roles()
    } else {
        0
    };
    let exact = call.exact_cover(problem, given, useful, &|cover| {
        // It covers what roles can grant, but bounds that only where they can grant all.
        let lower_bound = if common.is_some() { 0 } else { cover.lower_bound };
        let certificate = cover.certificate.clone().capped(lower_bound);
        checkpoint(cover.clone(), Solution { lower_bound, certificate, ..cover });
    });
    let start = match &common {
        Some(common) => call.exact_cover(common, given, 0, &|cover| checkpoint(exact.clone(), cover)),
        None => exact.clone(),
    };
    question.answer(exact, start, call, &keep)
}

fn holds_too_little(Task { problem, rules, .. }: Task, user: User) -> bool {
    problem.allowed().permissions_of(user).len() < rules.fewest_permissions
}

/// The problem without what no role may grant; `None` if it requires nothing like that.
fn grantable(task: Task) -> Option<Problem> {
    let Task { problem, constraints, .. } = task;
    if constraints.min_users < 2 && constraints.min_permissions < 2 {
        return None;
    }
    let is_grantable = |at| {
        let (user, held) = problem.pair(at);
        problem.allowed().users_of(held).len() >= constraints.min_users && !holds_too_little(task, user)
    };
    (!problem.assignments().all(is_grantable)).then(|| problem.filtered(is_grantable))
}

/// The limits, as they bear on the new roles.
struct Question<'a> {
    task: Task<'a>,
    /// The problem without what no role may grant, and the number of those assignments.
    grantable: &'a Problem,
    rare: usize,
    limits: RoleLimits,
    /// What the rules alone show an exact cover of the grantable problem to need.
    counting_bound: usize,
    /// Whether an exact cover within the limit on roles is the best answer.
    is_exact_wanted: bool,
}

impl<'a> Question<'a> {
    fn new(task: Task<'a>, grantable: &'a Problem) -> Result<Self, Conflict> {
        let Task { problem, given, constraints, rules } = task;
        let (fewest_users, rare) = (constraints.min_users.max(1), problem.len() - grantable.len());
        // Rules can leave a grant to no role. For size, they can also leave it to no role that a user has room for.
        let may_be_left =
            rules.fewest_permissions > 1 || rules.limit_users() && constraints.allows_direct_grants();
        let goal = match constraints.max_direct {
            Some(most) if most < rare => {
                let is_small = |&user: &User| holds_too_little(task, user) && problem.row(user).len() > 0;
                return Err(match problem.allowed().users().find(is_small) {
                    Some(user) => Conflict::SmallUsers { user, direct_grants: rare },
                    None => Conflict::RarePermissions { direct_grants: rare },
                });
            }
            Some(most) => Goal::FewestRoles { most_direct: most - rare },
            None if constraints.max_roles.is_some() || may_be_left && fewest_users == 1 => {
                Goal::FewestDirect { most_roles: task.most_roles() }
            }
            None if fewest_users == 1 => Goal::FewestRoles { most_direct: 0 },
            None => Goal::Balanced,
        };
        let is_exact_wanted = fewest_users == 1 && constraints.max_direct.is_none_or(|most| most == rare);
        let (limits, counting_bound) =
            (RoleLimits { goal, fewest_users }, counting_bound(grantable, rules, given));
        Ok(Self { task, grantable, rare, limits, counting_bound, is_exact_wanted })
    }

    /// The best roles within the limits, given an `exact` cover of the problem and a `start` of what is grantable.
    fn answer(
        &self,
        mut exact: Solution,
        start: Solution,
        call: &Call,
        keep: &(dyn Fn(Solution) + Sync),
    ) -> Result<Solution, Conflict> {
        let Self { task: Task { problem, given, rules, .. }, rare, limits: RoleLimits { goal, .. }, .. } =
            *self;
        let (most_roles, exact_bound) = (self.task.most_roles(), start.lower_bound.max(self.counting_bound));
        let known = TradeOff { assignments: self.grantable.len(), exact_bound };
        // Where given roles go to only some who fit them, other members might leave less to do.
        let is_impossible =
            |most_direct| rules.taken.is_empty() && known.fewest_roles(most_direct) > most_roles;
        let (least, objective_bound) = match goal {
            Goal::FewestRoles { most_direct } if is_impossible(most_direct) => {
                return Err(Conflict::TooFewRoles { roles: given + known.fewest_roles(most_direct) });
            }
            Goal::FewestRoles { most_direct } => {
                (known.fewest_roles(most_direct), given + known.fewest_roles(most_direct))
            }
            Goal::FewestDirect { most_roles } => (exact_bound, rare + known.fewest_direct(most_roles)),
            Goal::Balanced => (0, given + rare + exact_bound),
        };
        let start = call.lean(self.grantable, start);
        let is_cover_enough = self.is_exact_wanted && start.roles.len() <= most_roles;
        if is_cover_enough && !rules.bind() {
            return Ok(Solution { objective_bound, bound_under_rules: given + exact_bound, ..start });
        }

        // What bounds a part of the assignments bounds them all.
        exact.lower_bound = exact.lower_bound.max(start.lower_bound);
        if start.certificate.best_bound() > exact.certificate.best_bound() {
            exact.certificate = start.certificate;
        }
        if start.proof.as_ref().map(Proof::bound) > exact.proof.as_ref().map(Proof::bound) {
            exact.proof = start.proof;
        }
        let judged = |roles: Vec<Role>| {
            let direct_grants: Vec<_> = left_by(problem, &roles).pairs().collect();
            let direct = direct_grants.len() - rare;
            if roles.len() > most_roles || goal.rank(roles.len(), direct).0 > 0 {
                return Err(Conflict::NotFound { roles: given + roles.len(), direct_grants: rare + direct });
            }
            let is_proven = known.proves_best(goal, roles.len(), direct);
            let stop = if is_proven { Stop::Proven } else { call.control.why_unproven() };
            let bound_under_rules = given + exact_bound;
            Ok(Solution { roles, direct_grants, bound_under_rules, objective_bound, stop, ..exact.clone() })
        };
        let roles = match (is_cover_enough, rules.bind()) {
            (true, _) => start.roles,
            (false, true) => self.best_partial(start.roles, &call.share(TIME_SHARES)).roles,
            (false, false) => return judged(self.best_partial(start.roles, call).roles),
        };
        if rules.allow(&roles, problem.allowed().user_count())
            && let Ok(best @ Solution { stop: Stop::Proven, .. }) = judged(roles.clone())
        {
            return Ok(best);
        }
        let ruled =
            Ruled { problem: self.grantable, rules, limits: self.limits, least, control: &call.control };
        let starts: Vec<_> = [roles].into_iter().chain(self.earlier(call)).collect();
        let keep = |roles| judged(roles).into_iter().for_each(keep);
        judged(call.watch(Phase::Rules, given, &keep, |tell| ruled.search(&starts, call.settings.seed, tell)))
    }

    /// The roles of each of the caller's starts, as far as they are needed.
    fn earlier(&self, call: &Call) -> impl Iterator<Item = Vec<Role>> {
        let is_needed = |role: &&Role| role.assignments(self.grantable).next().is_some();
        call.starts.iter().map(move |start| start.roles.iter().filter(is_needed).cloned().collect())
    }

    /// Searches from the roles of each of the caller's starts, and then from an exact cover.
    fn best_partial(&self, exact: Vec<Role>, call: &Call) -> PartialCover {
        let Self { grantable, limits, .. } = *self;
        call.control.announce(Phase::DirectGrants);
        let search = |roles| {
            partial_cover(grantable, roles, limits, call.settings.seed, [&call.control, &call.finish])
        };
        let rank = |partial: &PartialCover| limits.goal.rank(partial.roles.len(), partial.direct);
        self.earlier(call)
            .chain([exact])
            .map(search)
            .min_by_key(rank)
            .expect("the exact cover is always there")
    }
}
