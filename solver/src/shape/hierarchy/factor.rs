//! New roles in between. Where some nodes all link to the same others, a role between them saves links.
//!
//! Finding such places is the search for the smallest policy again, on the matrix of the policy's own links. Each source
//! reached each target before, so no access changes, and no cycle comes about.

use std::cmp::Reverse;

use super::graph::{Graph, Node};
use super::trim::Members;
use crate::base::Random;
use crate::model::{NO_RULES, Problem, Role, Side};
use crate::run::Control;
use crate::search::{Purpose, SizeSearch, Tariff};

/// One search gets one part in so many of the time that is left.
const TIME_SHARES: u32 = 3;
/// A role stays in place if dissolving it would make more links than this. Such a role clearly pays.
const LARGEST_LIFTED: usize = 2000;

impl Graph<'_> {
    /// Adds the roles that a search finds.
    pub(super) fn factor(&mut self, purpose: Purpose, control: &Control, random: &mut Random) {
        self.factor_from(&[], purpose, control, random);
    }

    /// Dissolves roles of which none links to another, and lets a search go on from those.
    pub(super) fn refactor(&mut self, purpose: Purpose, control: &Control, random: &mut Random) {
        let (mut roles, mut lifted) = (self.refresh(), Vec::new());
        let mut must_stay = vec![false; self.links.len()];
        random.shuffle(&mut roles);
        for role in roles {
            let (sources, links) = (self.sources_of(role), self.links_of(role).to_vec());
            if !must_stay[role as usize]
                && sources.len() * links.len() <= LARGEST_LIFTED
                && self.dissolve(role)
            {
                sources.iter().chain(&links).for_each(|&neighbour| must_stay[neighbour as usize] = true);
                lifted.push(Side::Users.role(sources, links));
            }
        }
        self.factor_from(&lifted, purpose, control, random);
    }

    fn factor_from(&mut self, start: &[Role], purpose: Purpose, control: &Control, random: &mut Random) {
        let mut room = self.limits.most_roles.saturating_sub(self.refresh().len());
        if room == 0 {
            return;
        }
        let problem = &Problem::whole(&self.to_matrix());
        let control = &control.share(1, TIME_SHARES);
        let search = SizeSearch { problem, rules: &NO_RULES, purpose, control };
        let mut found = search.run(&[(Tariff::FREE, start)], random, |_| ());
        found.sort_by_key(|role| Reverse(role.users.len() * role.permissions.len()));
        for role in found {
            let [sources, targets] = Side::BOTH.map(|side| side.lines_of(&role));
            if room > 0 && self.insert_role(sources, targets) {
                room -= 1;
            }
        }
    }

    /// Returns whether it paid, and was allowed.
    fn insert_role(&mut self, mut sources: Vec<Node>, targets: Vec<Node>) -> bool {
        let (role, fewest_users) = (self.links.len() as Node, self.limits.fewest_users);
        let replaced = |source: Node| targets.iter().filter(|&&target| self.has_link(source, target)).count();
        sources.retain(|&source| {
            replaced(source) > 1
                && self.levels.allow(&[source], 1, &targets)
                && self.has_room(source, &self.links_after(source, &targets, &[role]))
        });
        let saved: usize = sources.iter().map(|&source| replaced(source) - 1).sum();
        if saved <= targets.len() + 1
            || !self.is_allowed(&targets)
            || Members::of(self, &sources).nth(fewest_users - 1).is_none()
        {
            return false;
        }
        self.add_role(targets.clone());
        sources.iter().for_each(|&source| self.replace_links(source, &targets, &[role]));
        true
    }
}
