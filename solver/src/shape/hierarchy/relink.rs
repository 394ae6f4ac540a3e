//! Gives each role and each user few links for what it gives or holds. That is a small set cover for each.

use std::collections::BinaryHeap;

use super::graph::{Graph, Node};
use crate::base::{Lists, Random};
use crate::model::Permission;
use crate::run::Control;

/// Of the roles that have one rarest permission, only so many of the largest are tried, against quadratic time.
const MOST_TRIED: usize = 48;

impl Graph<'_> {
    /// Afterwards, no link gives only what the other links of its node give too. Once the control stops, that is all that
    /// it sees to.
    pub(super) fn relink(&mut self, control: &Control, random: &mut Random) {
        let mut order = self.refresh();
        // A role links only to those before it, so there can be no cycle.
        order.sort_by_key(|role| self.permissions_in(self.reach(role)).len());
        let rarest = |role: &Node| {
            let holders = |held: &&Node| self.limits.matrix.users_of(Permission(**held)).len();
            *self.permissions_in(self.reach(role)).iter().min_by_key(holders).expect("no role is empty")
                as usize
        };
        let entries: Vec<_> = order.iter().map(rarest).zip(0..).collect();
        let by_rarest = Lists::grouped(self.limits.matrix.permission_count(), entries.into_iter());
        let mut budget = control.unlimited();
        let mut counts = Counts(vec![0; self.links.len()]);
        for (node, rank) in order.iter().copied().chain(self.users()).zip(0u32..) {
            let mut links = self.links_of(node).to_vec();
            if links.len() > 1 && budget.is_stopped() {
                counts.drop_spare(self, &mut links);
            } else if links.len() > 1 {
                let needed = self.gathered(&links);
                let held = self.permissions_in(&needed);
                let earlier = held.iter().flat_map(|&held| {
                    let ranks = &by_rarest[held as usize];
                    ranks[..ranks.partition_point(|&other| other < rank)].iter().rev().take(MOST_TRIED)
                });
                counts.add(held);
                let fits = |role: &Node| {
                    self.permissions_in(self.reach(role)).iter().all(|&held| counts.has(held))
                        && !self.has_link(node, *role)
                        && self.levels.allow(&[node], 0, &[*role])
                };
                let mut candidates = self.roles_in(&links).to_vec();
                candidates.extend(earlier.map(|&other| order[other as usize]).filter(fits));
                budget.spend(20 * (needed.len() + candidates.len()));
                counts.remove(held);
                let cover = NodeCover { graph: self, node, needed: &needed, candidates: &candidates };
                links = cover.best(&mut counts, random);
            }
            self.set_links(node, links);
        }
    }
}

/// How often each node is given. It is all 0 between uses.
pub(super) struct Counts(pub(super) Vec<u32>);

impl Counts {
    pub(super) fn add(&mut self, nodes: &[Node]) {
        nodes.iter().for_each(|&node| self.0[node as usize] += 1);
    }

    pub(super) fn remove(&mut self, nodes: &[Node]) {
        nodes.iter().for_each(|&node| self.0[node as usize] -= 1);
    }

    fn has(&self, node: Node) -> bool {
        self.0[node as usize] > 0
    }

    pub(super) fn has_twice(&self, node: Node) -> bool {
        self.0[node as usize] > 1
    }

    /// Takes out each link that gives only what others give too, the smallest first, and sorts the rest.
    fn drop_spare(&mut self, graph: &Graph, links: &mut Vec<Node>) {
        links.iter().for_each(|link| self.add(graph.reach(link)));
        links.sort_by_key(|link| graph.reach(link).len());
        links.retain(|link| {
            let is_spare = graph.reach(link).iter().all(|&given| self.has_twice(given));
            if is_spare {
                self.remove(graph.reach(link));
            }
            !is_spare
        });
        links.iter().for_each(|link| self.remove(graph.reach(link)));
        links.sort_unstable();
    }
}

struct NodeCover<'a> {
    graph: &'a Graph<'a>,
    node: Node,
    needed: &'a [Node],
    /// The roles that it may link to.
    candidates: &'a [Node],
}

impl NodeCover<'_> {
    /// The fewest links from three starts: nothing, the node's roles, and all its links. Of equals, the first wins,
    /// which lets the links drift.
    fn best(&self, counts: &mut Counts, random: &mut Random) -> Vec<Node> {
        let links = self.graph.links_of(self.node);
        let covers =
            [&[], self.graph.roles_in(links), links].map(|start| self.completed(start, counts, random));
        let allowed = covers.into_iter().filter(|links| self.graph.has_room(self.node, links));
        allowed.min_by_key(Vec::len).expect("a node has room for its own links")
    }

    fn may_link_to(&self, target: Node) -> bool {
        let Self { graph, node, .. } = *self;
        graph.is_permission(target)
            && (graph.is_role(node) || graph.limits.allows_direct || graph.has_link(node, target))
    }

    /// Adds the role that saves most, while one does; then permissions; and takes out what is spare.
    fn completed(&self, start: &[Node], counts: &mut Counts, random: &mut Random) -> Vec<Node> {
        let (graph, mut links) = (self.graph, start.to_vec());
        links.iter().for_each(|link| counts.add(graph.reach(link)));
        // What only a role can give counts double, so that a role is taken for it alone.
        let gain = |role: &Node, counts: &Counts| {
            let new = graph.reach(role).iter().filter(|&&given| !counts.has(given));
            let new =
                new.filter(|&&given| graph.is_permission(given) || self.needed.binary_search(&given).is_ok());
            new.map(|&given| if self.may_link_to(given) { 1 } else { 2 }).sum::<usize>()
        };
        let mut queue: BinaryHeap<_> =
            self.candidates.iter().map(|role| (gain(role, counts), random.next(), *role)).collect();
        while let Some((_, lot, role)) = queue.pop().filter(|&(most, ..)| most > 1) {
            let gain = gain(&role, counts);
            if gain < 2 || queue.peek().is_some_and(|&(rival, ..)| rival > gain) {
                queue.push((gain, lot, role));
            } else {
                counts.add(graph.reach(&role));
                links.push(role);
            }
        }
        let rest: Vec<_> = self.needed.iter().copied().filter(|&given| !counts.has(given)).collect();
        links.iter().for_each(|link| counts.remove(graph.reach(link)));
        links.extend(rest);
        counts.drop_spare(graph, &mut links);
        links
    }
}
