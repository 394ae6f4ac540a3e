//! Moves around one role: it takes over the links that all its sources have, it leaves its own to them, or it is made
//! of what two nodes have in common.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::graph::{Graph, Node};
use crate::base::{Random, keep_common};

impl Graph<'_> {
    /// Moves into each role the links that all who link to it have too.
    pub(super) fn pull_down(&mut self) {
        let mut roles = self.refresh();
        roles.sort_by_cached_key(|&role| Reverse(self.possible_sources(role).count()));
        for role in roles.into_iter().filter(|&role| !self.is_given(role)).collect::<Vec<_>>() {
            let sources = self.sources_of(role);
            // With one source nothing is saved at once, but two roles of one user can then become one.
            let is_worthwhile = sources.len() > 1 || self.limits.is_by_size && !self.is_anchored(role);
            let Some(&first) = sources
                .first()
                .filter(|&&first| is_worthwhile && (sources.len() > 1 || !self.is_role(first)))
            else {
                continue;
            };
            let (mut links, mut pulled) = (self.links_of(role).to_vec(), Vec::new());
            for &target in self.links_of(first) {
                if sources.iter().all(|&source| self.has_link(source, target))
                    && self.levels.allow(&[role], 0, &[target])
                    && !self.leads_to(target, role)
                    && self.is_allowed(&[&links[..], &[target]].concat())
                {
                    links.push(target);
                    pulled.push(target);
                }
            }
            if !pulled.is_empty() {
                self.set_links(role, union(&links, &[]));
                sources.iter().for_each(|&source| self.replace_links(source, &pulled, &[]));
            }
        }
    }

    fn leads_to(&self, from: Node, role: Node) -> bool {
        let (mut waiting, mut seen) = (vec![from], HashSet::new());
        while let Some(node) = waiting.pop() {
            if node == role {
                return true;
            } else if self.reach(&node).len() >= self.reach(&role).len() {
                waiting
                    .extend(self.roles_in(self.links_of(node)).iter().filter(|&&junior| seen.insert(junior)));
            }
        }
        false
    }

    /// Puts below two nodes a role of the permissions that both reach, by whatever links. It may pay once all nodes
    /// have chosen their links anew.
    pub(super) fn add_common_role(&mut self, random: &mut Random) {
        let nodes = self.users().start..self.links.len() as Node;
        let nodes: Vec<_> = nodes.filter(|&node| !self.links_of(node).is_empty()).collect();
        if nodes.is_empty() || self.limits.fewest_users > 1 || self.role_count() >= self.limits.most_roles {
            return;
        }
        let sources = [random.pick(&nodes), random.pick(&nodes)];
        let [first, second] = sources.map(|source| self.gathered(self.links_of(source)));
        let mut common = self.permissions_in(&first).to_vec();
        keep_common(&mut common, &second);

        let role = self.links.len() as Node;
        let has_room = |&source: &Node| self.has_room(source, &self.links_after(source, &[], &[role]));
        if common.len() > 1
            && self.is_allowed(&common)
            && self.levels.allow(&sources, 1, &common)
            && sources.iter().all(has_room)
        {
            self.add_role(common);
            sources.iter().for_each(|&source| self.replace_links(source, &[], &[role]));
        }
    }

    /// Dissolves each role that saves nothing.
    pub(super) fn dissolve_needless(&mut self) {
        for role in self.refresh().into_iter().rev() {
            let (sources, links) = (self.sources_of(role).len(), self.links_of(role).len());
            if sources * links <= sources + links + 1 {
                self.dissolve(role);
            }
        }
    }

    /// Gives a role's links to those who link to it. Returns whether that is allowed.
    pub(super) fn dissolve(&mut self, role: Node) -> bool {
        let (sources, links) = (self.sources_of(role), self.links_of(role).to_vec());
        let can_take_over = |&source: &Node| {
            let is_direct = !self.is_role(source) && !self.permissions_in(&links).is_empty();
            (!is_direct || self.limits.allows_direct)
                && self.has_room(source, &self.links_after(source, &[role], &links))
        };
        let is_allowed = !self.is_anchored(role) && sources.iter().all(can_take_over);
        if is_allowed {
            sources.iter().for_each(|&source| self.replace_links(source, &[role], &links));
            self.set_links(role, Vec::new());
        }
        is_allowed
    }

    /// `old` must be in rising order.
    pub(super) fn replace_links(&mut self, node: Node, old: &[Node], new: &[Node]) {
        let links = self.links_after(node, old, new);
        self.set_links(node, links);
    }

    pub(super) fn links_after(&self, node: Node, old: &[Node], new: &[Node]) -> Vec<Node> {
        let kept: Vec<_> =
            self.links_of(node).iter().copied().filter(|link| old.binary_search(link).is_err()).collect();
        union(&kept, new)
    }
}

fn union(left: &[Node], right: &[Node]) -> Vec<Node> {
    let mut all = [left, right].concat();
    all.sort();
    all.dedup();
    all
}
