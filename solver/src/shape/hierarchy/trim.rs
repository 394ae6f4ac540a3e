//! Takes out a role's links that none of its members needs, since each has the same by another way.

use std::collections::HashSet;

use super::graph::{Graph, Node};
use super::relink::Counts;

/// The users at or above some nodes, each once.
pub(super) struct Members<'a> {
    graph: &'a Graph<'a>,
    waiting: Vec<Box<dyn Iterator<Item = Node> + 'a>>,
    seen: HashSet<Node>,
}

impl<'a> Members<'a> {
    pub(super) fn of(graph: &'a Graph<'a>, nodes: &'a [Node]) -> Self {
        Self { graph, waiting: vec![Box::new(nodes.iter().copied())], seen: HashSet::new() }
    }
}

impl Iterator for Members<'_> {
    type Item = Node;

    fn next(&mut self) -> Option<Node> {
        loop {
            match self.waiting.last_mut()?.next() {
                None => _ = self.waiting.pop(),
                Some(node) if !self.seen.insert(node) => {}
                Some(role) if self.graph.is_role(role) => {
                    self.waiting.push(Box::new(self.graph.possible_sources(role)))
                }
                user => return user,
            }
        }
    }
}

impl Graph<'_> {
    /// What a given role gives stays, and so does what a role needs to have enough permissions.
    pub(super) fn trim(&mut self) {
        let order = self.refresh();
        let mut is_fixed = vec![false; self.links.len()];
        for &role in order.iter().rev() {
            if self.is_given(role) || is_fixed[role as usize] {
                is_fixed[role as usize] = true;
                self.links_of(role).iter().for_each(|&link| is_fixed[link as usize] = true);
            }
        }
        let mut trimmer = Trimmer {
            counts: Counts(vec![0; self.links.len()]),
            needed_in: vec![Node::MAX; self.links.len()],
            visits: vec![0; self.links.len()],
            visit: 0,
        };
        for role in order.into_iter().filter(|&role| !is_fixed[role as usize]) {
            self.update_reach(role);
            let links = trimmer.needed_links(self, role);
            self.set_links(role, links);
        }
    }
}

/// Scratch space, by node.
struct Trimmer {
    counts: Counts,
    /// The latest role from which a member has needed it.
    needed_in: Vec<Node>,
    /// The latest visit that came to it.
    visits: Vec<u64>,
    visit: u64,
}

impl Trimmer {
    fn needed_links(&mut self, graph: &Graph, role: Node) -> Vec<Node> {
        let mut links = graph.links_of(role).to_vec();
        links.iter().for_each(|link| self.counts.add(graph.reach(link)));
        let mut doubted = links.clone();
        for user in Members::of(graph, &[role]) {
            self.visit_all_but(graph, user, role);
            let lacking =
                graph.reach(&role).iter().filter(|&&given| self.visits[given as usize] != self.visit);
            lacking.for_each(|&given| self.needed_in[given as usize] = role);
            doubted.retain(|link| self.is_spare(graph.reach(link), role));
            if doubted.is_empty() {
                break;
            }
        }
        let mut permissions = graph.permissions_in(graph.reach(&role)).len();
        for link in &doubted {
            let given = graph.reach(link);
            let lost =
                graph.permissions_in(given).iter().filter(|&&held| !self.counts.has_twice(held)).count();
            if self.is_spare(given, role) && permissions - lost >= graph.limits.rules.fewest_permissions {
                self.counts.remove(given);
                links.retain(|other| other != link);
                permissions -= lost;
            }
        }
        links.iter().for_each(|link| self.counts.remove(graph.reach(link)));
        links
    }

    /// Whether what a link of the role gives is given by its other links, as far as it is needed.
    fn is_spare(&self, given: &[Node], role: Node) -> bool {
        given.iter().all(|&node| self.counts.has_twice(node) || self.needed_in[node as usize] != role)
    }

    /// Visits all that a user reaches without a role.
    fn visit_all_but(&mut self, graph: &Graph, user: Node, role: Node) {
        self.visit += 1;
        let mut waiting = vec![user];
        while let Some(node) = waiting.pop() {
            for &link in graph.links_of(node).iter().filter(|&&link| link != role) {
                if std::mem::replace(&mut self.visits[link as usize], self.visit) != self.visit
                    && graph.is_role(link)
                {
                    waiting.push(link);
                }
            }
        }
    }
}
