//! New roles in between. Where some nodes all link to the same others, a role between them saves links.
//!
//! Finding such places is the search for the smallest policy again, on the matrix of the policy's own links. Each source
//! reached each target before, so no access changes, and no cycle comes about.

use std::cmp::Reverse;

use super::graph::{Graph, Node};
use super::trim::Members;
use crate::base::Random;
use crate::model::{NO_RULES, Problem, Side};
use crate::run::Control;
use crate::search::{Purpose, SizeSearch, Tariff};

impl Graph<'_> {
    pub(super) fn factor(&mut self, control: &Control, random: &mut Random) {
        let mut room = self.limits.most_roles.saturating_sub(self.refresh().len());
        if room == 0 {
            return;
        }
        let problem = &Problem::whole(&self.to_matrix());
        let search = SizeSearch { problem, rules: &NO_RULES, purpose: Purpose::Links, control };
        let mut found = search.run(&[(Tariff::FREE, &[])], random, |_| ());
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
