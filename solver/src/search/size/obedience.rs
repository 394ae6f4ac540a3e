//! Keeps the roles within the rules. A kick may break any, and the links that are worth least then give way.

use smallvec::SmallVec;

use super::linkage::{LinkName, Linkage};
use crate::model::{Permission, Side, User};

impl Linkage<'_> {
    /// Puts every user and every role in doubt.
    pub(super) fn doubt_all_rules(&mut self) {
        (0..self.roles.len()).for_each(|slot| self.doubts.doubt_rules((slot, Side::Permissions, 0)));
        let users = self.problem.allowed().users();
        users.for_each(|user| self.doubts.doubt_rules((0, Side::Users, user.0)));
    }

    /// Drops links until no doubted user or role has too many. Returns whether it dropped any.
    pub(super) fn obey(&mut self) -> bool {
        let before = self.parts().links;
        while let Some(slot) = self.doubts.next_crowded_role() {
            self.resolve_conflicts(slot);
            let surplus =
                self.roles[slot].links[Side::Permissions].len().saturating_sub(self.rules.most_permissions);
            if surplus > 0 {
                self.drop_poorest(self.links_of_role(slot).collect(), surplus);
            }
        }
        while let Some(user) = self.doubts.next_crowded_user() {
            let surplus =
                self.roles_of[Side::Users][user as usize].len().saturating_sub(self.rules.room(User(user)));
            if surplus > 0 {
                self.drop_poorest(self.links_of_user(user).collect(), surplus);
            }
        }
        self.parts().links < before
    }

    fn resolve_conflicts(&mut self, slot: usize) {
        if !self.rules.has_conflicts() {
            return;
        }
        let lines: Vec<_> = self.roles[slot].lines(Side::Permissions).collect();
        self.steps += 4 * lines.len();
        for line in lines {
            while self.roles[slot].find(Side::Permissions, line).is_ok() {
                let Some(links) = self.conflicts_completed(slot, line).next() else { break };
                self.drop_poorest(links, 1);
            }
        }
    }

    pub(super) fn drop_poorest(&mut self, mut links: Vec<LinkName>, count: usize) {
        self.steps += 10 * links.len();
        links.sort_by_cached_key(|&name| self.worth(name));
        links.into_iter().take(count).for_each(|name| self.unlink(name));
    }

    /// What a new link would cover, less the worth of the links that must then give way.
    pub(super) fn gain_after_displacing(&self, (slot, side, line): LinkName) -> i64 {
        let least = |links: &mut dyn Iterator<Item = LinkName>| {
            links.filter_map(|name| self.worth(name)).min().map_or(i64::from(i32::MAX), i64::from)
        };
        let mut displaced = SmallVec::<[i64; 4]>::new();
        if side == Side::Users {
            let is_full = self.roles_of[side][line as usize].len() >= self.rules.room(User(line));
            displaced.extend(is_full.then(|| least(&mut self.links_of_user(line))));
        } else {
            let is_full = self.roles[slot].links[side].len() >= self.rules.most_permissions;
            displaced.extend(is_full.then(|| least(&mut self.links_of_role(slot))));
            displaced.extend(self.conflicts_completed(slot, line).map(|links| least(&mut links.into_iter())));
        }
        let pairs = self.roles[slot].lines(side.other()).map(|across| side.pair(line, across));
        let covered = pairs.filter_map(|(user, held)| self.problem.find(user, held));
        let gain: u64 =
            covered.filter(|&at| self.coverage.is_uncovered(at)).map(|at| self.coverage.weight(at)).sum();
        gain as i64 - displaced.into_iter().map(|worth| worth.max(0)).sum::<i64>()
    }

    /// Gives a role with too few permissions more: those that all its users hold, or else those of one user, at the price
    /// of the users who lack them. Returns whether it has enough.
    pub(super) fn pad(&mut self, slot: usize) -> bool {
        let (role, fewest) = (&self.roles[slot], self.rules.fewest_permissions);
        if role.links[Side::Permissions].len() >= fewest {
            return true;
        }
        let (users, lookup): (Vec<_>, _) = (role.lines(Side::Users).map(User).collect(), self.lookup);
        let padded = |users: &[User]| {
            let held = self.problem.allowed().permissions_of(users[0]).iter().copied();
            let mut permissions: Vec<_> = role.lines(Side::Permissions).map(Permission).collect();
            let shared = held.filter(|&held| users.iter().all(|&user| lookup.allows(user, held)));
            self.rules.fill(&mut permissions, shared, fewest);
            (permissions.len() == fewest).then_some(permissions)
        };
        let Some(permissions) = padded(&users).or_else(|| users.chunks(1).find_map(padded)) else {
            return false;
        };
        self.steps += 10 * users.len() * fewest;
        let lacking =
            users.iter().rev().filter(|&&user| !permissions.iter().all(|&held| lookup.allows(user, held)));
        lacking.for_each(|user| self.unlink((slot, Side::Users, user.0)));
        permissions.iter().for_each(|held| self.link((slot, Side::Permissions, held.0)));
        true
    }

    pub(super) fn links_of_user(&self, user: u32) -> impl Iterator<Item = LinkName> {
        self.roles_of[Side::Users][user as usize].iter().map(move |&slot| (slot as usize, Side::Users, user))
    }

    fn links_of_role(&self, slot: usize) -> impl Iterator<Item = LinkName> {
        self.roles[slot].lines(Side::Permissions).map(move |line| (slot, Side::Permissions, line))
    }

    /// The links of each conflict that a permission completes in a role.
    fn conflicts_completed(&self, slot: usize, line: u32) -> impl Iterator<Item = Vec<LinkName>> {
        let has = move |other: Permission| self.roles[slot].find(Side::Permissions, other.0).is_ok();
        let sets = self.rules.completed_by(Permission(line), has);
        sets.map(move |(_, set)| set.iter().map(|held| (slot, Side::Permissions, held.0)).collect())
    }

    /// `None` if there is no such link.
    fn worth(&self, (slot, side, line): LinkName) -> Option<i32> {
        let role = &self.roles[slot];
        role.find(side, line).ok().map(|place| role.links[side][place].worth)
    }
}
