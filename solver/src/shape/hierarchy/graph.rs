//! The graph of a policy. Permissions, users and roles are numbered together, in that order.
//!
//! Some roles must keep their members: the given ones, and under a limit on users, all. Such a role is *anchored*: it
//! counts among what it gives, like a permission of its own. So whoever reaches it goes on reaching it.

use std::ops::Range;
use std::slice;

use crate::base::Lists;
use crate::model::{Matrix, Permission, Role, Rules, User};

pub(super) type Node = u32;

/// Roles with their own users and their own permissions.
#[derive(Clone)]
pub(crate) struct Hierarchy {
    pub(crate) roles: Vec<Role>,
    /// For each role, those that it inherits from, in rising order. It is empty if no role inherits.
    pub(crate) juniors: Vec<Vec<usize>>,
    pub(crate) direct_grants: Vec<(User, Permission)>,
}

#[derive(Clone, Copy)]
pub(crate) struct HierarchyLimits<'a> {
    pub(crate) matrix: &'a Matrix,
    pub(crate) rules: &'a Rules,
    /// So many first roles stay, and give what they gave.
    pub(crate) given: usize,
    pub(crate) fewest_users: usize,
    pub(crate) most_roles: usize,
    pub(crate) most_levels: usize,
    /// Whether roles may be added and dissolved, to make the size small.
    pub(crate) is_by_size: bool,
    /// Whether a user may get further direct grants.
    pub(crate) allows_direct: bool,
}

#[derive(Clone)]
pub(super) struct Graph<'a> {
    pub(super) limits: HierarchyLimits<'a>,
    first_user: Node,
    first_role: Node,
    /// Each node's links, in rising order.
    pub(super) links: Vec<Vec<Node>>,
    /// The nodes that link to each role, and some that no longer do.
    sources: Vec<Vec<Node>>,
    /// The permissions and the anchored roles that each role gives, in rising order.
    reach: Vec<Vec<Node>>,
    pub(super) levels: Levels,
}

/// The longest chains of roles above and below each node.
#[derive(Clone)]
pub(super) struct Levels {
    pub(super) most: usize,
    /// By node. A role counts itself in both, and other nodes have 0.
    pub(super) above: Vec<usize>,
    pub(super) below: Vec<usize>,
}

impl<'a> Graph<'a> {
    /// The graph of roles that do not inherit yet.
    pub(super) fn new(limits: HierarchyLimits<'a>, flat: &Hierarchy) -> Self {
        let first_user = limits.matrix.permission_count() as Node;
        let first_role = first_user + limits.matrix.user_count() as Node;
        let mut links = vec![Vec::new(); first_role as usize];
        for &(user, held) in &flat.direct_grants {
            links[(first_user + user.0) as usize].push(held.0);
        }
        for (role, node) in flat.roles.iter().zip(first_role..) {
            role.users.iter().for_each(|user| links[(first_user + user.0) as usize].push(node));
            links.push(role.permissions.iter().map(|held| held.0).collect());
        }
        let (sources, reach, levels) = (Vec::new(), Vec::new(), Levels::new(limits.most_levels));
        Self { limits, first_user, first_role, links, sources, reach, levels }
    }

    pub(super) fn users(&self) -> Range<Node> {
        self.first_user..self.first_role
    }

    pub(super) fn is_permission(&self, node: Node) -> bool {
        node < self.first_user
    }

    pub(super) fn is_role(&self, node: Node) -> bool {
        node >= self.first_role
    }

    pub(super) fn is_given(&self, node: Node) -> bool {
        self.is_role(node) && self.place(node) < self.limits.given
    }

    pub(super) fn is_anchored(&self, role: Node) -> bool {
        self.is_given(role) || self.limits.fewest_users > 1
    }

    fn place(&self, role: Node) -> usize {
        (role - self.first_role) as usize
    }

    pub(super) fn links_of(&self, node: Node) -> &[Node] {
        &self.links[node as usize]
    }

    /// The roles among some nodes in rising order.
    pub(super) fn roles_in<'n>(&self, nodes: &'n [Node]) -> &'n [Node] {
        &nodes[nodes.partition_point(|&node| !self.is_role(node))..]
    }

    /// The permissions among some nodes in rising order.
    pub(super) fn permissions_in<'n>(&self, nodes: &'n [Node]) -> &'n [Node] {
        &nodes[..nodes.partition_point(|&node| self.is_permission(node))]
    }

    pub(super) fn has_link(&self, from: Node, to: Node) -> bool {
        self.links_of(from).binary_search(&to).is_ok()
    }

    /// The nodes that link to a role, in rising order.
    pub(super) fn sources_of(&self, role: Node) -> Vec<Node> {
        let mut sources: Vec<_> = self.possible_sources(role).collect();
        sources.sort_unstable();
        sources.dedup();
        sources
    }

    /// As [`Self::sources_of`], in any order and with repeats.
    pub(super) fn possible_sources(&self, role: Node) -> impl Iterator<Item = Node> {
        self.sources[self.place(role)].iter().copied().filter(move |&source| self.has_link(source, role))
    }

    /// What a link to a node gives.
    pub(super) fn reach<'n>(&'n self, node: &'n Node) -> &'n [Node] {
        if self.is_role(*node) { &self.reach[self.place(*node)] } else { slice::from_ref(node) }
    }

    /// What some links give together, in rising order.
    pub(super) fn gathered(&self, links: &[Node]) -> Vec<Node> {
        let mut all: Vec<_> = links.iter().flat_map(|link| self.reach(link)).copied().collect();
        all.sort();
        all.dedup();
        all
    }

    /// Whether a role with these links would obey the rules.
    pub(super) fn is_allowed(&self, links: &[Node]) -> bool {
        let rules = self.limits.rules;
        !rules.bind() || {
            let all = self.gathered(links);
            rules.breach(&Vec::from_iter(self.permissions_in(&all).iter().copied().map(Permission))).is_none()
        }
    }

    /// Whether a node may have these links, as far as their number goes.
    pub(super) fn has_room(&self, node: Node, links: &[Node]) -> bool {
        self.is_role(node) || self.roles_in(links).len() <= self.limits.rules.most_roles
    }

    /// Replaces a node's links. What the roles above it give is not brought up to date.
    pub(super) fn set_links(&mut self, node: Node, links: Vec<Node>) {
        let new: Vec<_> =
            self.roles_in(&links).iter().copied().filter(|&role| !self.has_link(node, role)).collect();
        self.links[node as usize] = links;
        if self.is_role(node) {
            self.update_reach(node);
        }
        for role in new {
            let place = self.place(role);
            self.sources[place].push(node);
            self.note_levels(node, role);
        }
    }

    pub(super) fn update_reach(&mut self, role: Node) {
        let (mut reach, place) = (self.gathered(self.links_of(role)), self.place(role));
        if self.is_anchored(role) {
            reach.insert(reach.partition_point(|&node| node < role), role);
        }
        self.reach[place] = reach;
    }

    pub(super) fn add_role(&mut self, links: Vec<Node>) -> Node {
        let role = self.links.len() as Node;
        self.links.push(Vec::new());
        self.sources.push(Vec::new());
        self.reach.push(Vec::new());
        self.levels.add_role();
        self.set_links(role, links);
        role
    }

    /// Forgets the roles that nobody has, and brings all that is known of the others up to date. Returns those, each
    /// after its juniors.
    pub(super) fn refresh(&mut self) -> Vec<Node> {
        let (order, roles) = (self.roles_in_use(), self.links.len() - self.first_role as usize);
        let mut is_used = vec![false; roles];
        order.iter().for_each(|&role| is_used[self.place(role)] = true);
        let unused =
            self.links[self.first_role as usize..].iter_mut().zip(is_used).filter(|(_, is_used)| !is_used);
        unused.for_each(|(links, _)| *links = Vec::new());

        let mut sources = vec![Vec::new(); roles];
        for (links, node) in self.links.iter().zip(0..) {
            self.roles_in(links).iter().for_each(|&role| sources[self.place(role)].push(node));
        }
        (self.sources, self.reach) = (sources, vec![Vec::new(); roles]);
        order.iter().for_each(|&role| self.update_reach(role));
        self.measure_levels(&order);
        order
    }

    fn roles_in_use(&self) -> Vec<Node> {
        let (mut order, mut is_seen) = (Vec::new(), vec![false; self.links.len()]);
        let mut path: Vec<_> = self.users().map(|user| (user, self.roles_in(self.links_of(user)))).collect();
        while let Some((node, rest)) = path.last_mut() {
            if let Some(&junior) = rest.split_off_first() {
                if !std::mem::replace(&mut is_seen[junior as usize], true) {
                    path.push((junior, self.roles_in(self.links_of(junior))));
                }
            } else {
                order.extend(self.is_role(*node).then_some(*node));
                path.pop();
            }
        }
        order
    }

    /// The roles that have links.
    pub(super) fn role_count(&self) -> usize {
        self.links[self.first_role as usize..].iter().filter(|links| !links.is_empty()).count()
    }

    pub(super) fn size(&self) -> usize {
        self.role_count() + self.links.iter().map(Vec::len).sum::<usize>()
    }

    /// The links as a matrix, with a row and a column for each node.
    pub(super) fn to_matrix(&self) -> Matrix {
        let rows: Lists<_> = self.links.iter().map(|links| links.iter().copied().map(Permission)).collect();
        Matrix::from_rows(rows, self.links.len())
    }

    /// The roles in use keep their order.
    pub(super) fn into_hierarchy(mut self) -> Hierarchy {
        let mut used = self.refresh();
        used.sort_unstable();
        let place = |role: &Node| used.binary_search(role).expect("a junior is in use");
        let own = |node| self.permissions_in(self.links_of(node)).iter().copied().map(Permission);
        let user = |node| User(node - self.first_user);
        let role = |&role: &Node| Role {
            users: self.sources_of(role).into_iter().filter(|&node| !self.is_role(node)).map(user).collect(),
            permissions: own(role).collect(),
        };
        let mut juniors: Vec<Vec<_>> =
            used.iter().map(|&role| self.roles_in(self.links_of(role)).iter().map(place).collect()).collect();
        if juniors.iter().all(Vec::is_empty) {
            juniors.clear();
        }
        let direct_grants =
            self.users().flat_map(|node| own(node).map(move |held| (user(node), held))).collect();
        Hierarchy { roles: used.iter().map(role).collect(), juniors, direct_grants }
    }
}
