//! The longest chains of roles above and below each node, where their length is limited.
//!
//! Between two refreshes the figures only rise, so they can refuse a link that would fit, but never the reverse.

use super::graph::{Graph, Levels, Node};

impl Levels {
    pub(super) fn new(most: usize) -> Self {
        Self { most, above: Vec::new(), below: Vec::new() }
    }

    pub(super) fn add_role(&mut self) {
        self.above.push(1);
        self.below.push(1);
    }

    /// Whether all of some nodes may link to all of others, with so many new roles between them.
    pub(super) fn allow(&self, sources: &[Node], between: usize, targets: &[Node]) -> bool {
        let longest =
            |chains: &[usize], nodes: &[Node]| nodes.iter().map(|&node| chains[node as usize]).max();
        longest(&self.above, sources).unwrap_or(0) + between + longest(&self.below, targets).unwrap_or(0)
            <= self.most
    }
}

impl Graph<'_> {
    /// `order` has each role after its juniors.
    pub(super) fn measure_levels(&mut self, order: &[Node]) {
        let alone: Vec<_> =
            (0..self.links.len() as Node).map(|node| usize::from(self.is_role(node))).collect();
        let (mut above, mut below) = (alone.clone(), alone);
        let juniors = |role: Node| self.roles_in(self.links_of(role)).iter().map(|&junior| junior as usize);
        for &role in order {
            below[role as usize] = 1 + juniors(role).map(|junior| below[junior]).max().unwrap_or(0);
        }
        for &role in order.iter().rev() {
            juniors(role).for_each(|junior| above[junior] = above[junior].max(above[role as usize] + 1));
        }
        (self.levels.above, self.levels.below) = (above, below);
    }

    /// Raises the figures for a new link.
    pub(super) fn note_levels(&mut self, source: Node, role: Node) {
        if self.levels.most == usize::MAX || !self.is_role(source) {
            return;
        }
        let mut downward = vec![(role, self.levels.above[source as usize] + 1)];
        while let Some((role, above)) = downward.pop() {
            if self.levels.above[role as usize] < above {
                self.levels.above[role as usize] = above;
                downward.extend(self.roles_in(self.links_of(role)).iter().map(|&junior| (junior, above + 1)));
            }
        }
        let mut upward = vec![(source, self.levels.below[role as usize] + 1)];
        while let Some((role, below)) = upward.pop() {
            if self.is_role(role) && self.levels.below[role as usize] < below {
                self.levels.below[role as usize] = below;
                upward.extend(self.possible_sources(role).map(|senior| (senior, below + 1)));
            }
        }
    }
}
