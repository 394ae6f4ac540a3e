//! Follows a proof from its first line to its last.
//!
//! Each part claims that some cells need so many roles, and is proven once every node of its tree has ended. No role reaches
//! into two parts, so their bounds add up. Whatever grants all assignments grants those cells, so the sum holds for it.

use std::collections::BTreeMap;
use std::io::BufRead;

use foldhash::HashMap;
use rolemin_solver::{Matrix, Permission, User};

use super::compatibility::for_each_neighbourhood;
use super::cover::CoverNode;
use super::effort::{Effort, Refusal, require};
use super::graph::GraphNode;
use super::text::{Lines, exactly};
use crate::wording::quoted;

const VERSION: u64 = 1;
/// About the memory of a list while it is checked.
const BYTES_PER_COLUMN: usize = 96;
const BYTES_PER_ENTRY: usize = 20;

/// The access that a proof is about.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub(crate) matrix: &'a Matrix,
    pub(crate) users: &'a [String],
    pub(crate) permissions: &'a [String],
}

/// What a proof shows: these assignments need so many roles.
#[derive(Debug, Default)]
pub(crate) struct Proven {
    pub(crate) bound: usize,
    pub(crate) cells: Vec<(User, Permission)>,
}

/// Checks the text of a proof. A fault names its line.
pub(crate) fn check(
    text: &mut dyn BufRead,
    input: Input<'_>,
    effort: &Effort<'_>,
) -> Result<Proven, Refusal> {
    let mut lines = Lines::new(text, effort.memory);
    let (proven, parts) = check_parts(&mut lines, input, effort).map_err(|refusal| match refusal {
        Refusal::Fault(fault) => Refusal::Fault(format!("line {}: {fault}", lines.number)),
        other => other,
    })?;
    for_each_neighbourhood(input.matrix, &proven.cells, |cell, others| {
        if let Some(&other) = others.iter().find(|&&other| parts[other as usize] != parts[cell]) {
            let (first, second) =
                (parts[cell].min(parts[other as usize]), parts[cell].max(parts[other as usize]));
            return Err(Refusal::Fault(format!(
                "one role could grant cells of the parts of lines {first} and {second}"
            )));
        }
        if (effort.give_up)() { Err(Refusal::GivenUp) } else { Ok(()) }
    })?;
    Ok(proven)
}

/// Also returns for each cell the line where its part begins.
fn check_parts(
    lines: &mut Lines<'_>,
    input: Input<'_>,
    effort: &Effort<'_>,
) -> Result<(Proven, Vec<usize>), Refusal> {
    lines.advance()?;
    require(lines.word() == "rolemin-proof", || {
        "this is no proof; give a file that `rolemin mine --proof` wrote".into()
    })?;
    let version = lines.number_after("rolemin-proof")?;
    require(version == VERSION, || {
        format!("this rolemin reads version {VERSION}, not {version}; use a later one")
    })?;
    lines.advance()?;

    let users: HashMap<_, _> = input.users.iter().zip((0..).map(User)).collect();
    let permissions: HashMap<_, _> = input.permissions.iter().zip((0..).map(Permission)).collect();
    let (mut proven, mut parts) = (Proven::default(), Vec::new());
    while lines.word() == "part" {
        let (bound, first_line, first_cell) = (lines.number_after("part")?, lines.number, proven.cells.len());
        require(bound > 0, || "a part must claim a role".into())?;
        lines.advance()?;
        while lines.word() == "cell" {
            let [user, permission] = lines.names()?;
            let cell = users.get(&user).copied().zip(permissions.get(&permission).copied());
            let Some(cell) = cell.filter(|&(user, held)| input.matrix.holds(user, held)) else {
                let (user, permission) = (quoted(&user), quoted(&permission));
                return Err(Refusal::Fault(format!(
                    "the input does not give {user} {permission}; give the input that was mined"
                )));
            };
            require(proven.cells.len() < input.matrix.assignment_count(), || {
                "there are more cells than assignments".into()
            })?;
            proven.cells.push(cell);
            parts.push(first_line);
            lines.advance()?;
        }
        let cells = &proven.cells[first_cell..];
        require(bound <= cells.len() as u64, || {
            format!("the part of line {first_line} has fewer cells than roles")
        })?;
        check_tree(lines, GraphNode::root(input.matrix, cells, bound - 1), effort)?;
        proven.bound += bound as usize;
    }
    require(lines.number_after("end")? == proven.bound as u64, || {
        format!("the parts add up to {}", proven.bound)
    })?;
    lines.advance()?;
    require(lines.word().is_empty(), || "the file goes on after its end".into())?;
    Ok((proven, parts))
}

enum Node<'a> {
    Graph(GraphNode<'a>),
    Cover(CoverNode),
}

/// The nodes that have been claimed and not yet proven, by number.
struct Open<'a> {
    nodes: BTreeMap<u64, (Node<'a>, usize)>,
    /// The memory that is left.
    room: usize,
}

impl<'a> Open<'a> {
    fn add(&mut self, number: u64, node: Node<'a>) -> Result<(), Refusal> {
        let bytes = match &node {
            Node::Graph(node) => node.bytes(),
            Node::Cover(node) => node.bytes(),
        };
        self.room = self.room.checked_sub(bytes).ok_or(Refusal::TooLarge)?;
        require(self.nodes.insert(number, (node, bytes)).is_none(), || {
            format!("node {number} is open already")
        })
    }

    fn take(&mut self, number: u64) -> Result<Node<'a>, Refusal> {
        let (node, bytes) =
            self.nodes.remove(&number).ok_or_else(|| Refusal::Fault(format!("node {number} is not open")))?;
        self.room += bytes;
        Ok(node)
    }
}

fn check_tree(lines: &mut Lines<'_>, root: GraphNode<'_>, effort: &Effort<'_>) -> Result<(), Refusal> {
    let mut open = Open { nodes: BTreeMap::new(), room: effort.memory };
    open.add(0, Node::Graph(root))?;
    while let Some((&waiting, _)) = open.nodes.first_key_value() {
        require(["node", ""].contains(&lines.word()), || format!("node {waiting} has not been proven"))?;
        let mut node = Some(open.take(lines.number_after("node")?)?);
        lines.advance()?;
        while let Some(present) = node {
            if (effort.give_up)() {
                return Err(Refusal::GivenUp);
            }
            node = match present {
                Node::Graph(graph) => follow_graph(lines, graph, &mut open, effort)?.map(Node::Cover),
                Node::Cover(cover) => follow_cover(lines, cover, &mut open)?.map(Node::Cover),
            };
        }
    }
    Ok(())
}

/// Follows the one rule of a graph node. Returns what the node becomes, unless it ends.
fn follow_graph<'a>(
    lines: &mut Lines<'_>,
    node: GraphNode<'a>,
    open: &mut Open<'a>,
    effort: &Effort<'_>,
) -> Result<Option<CoverNode>, Refusal> {
    match (lines.word(), &lines.groups()?[..]) {
        ("count", []) => node.count(effort)?,
        ("weigh", groups) => node.weigh(groups, effort)?,
        ("refute", weights) => node.refute(weights, effort)?,
        ("pair", [numbers, vertices]) => {
            let mut children = exactly::<2>(numbers)?.into_iter().zip(node.pair(exactly(vertices)?)?);
            children.try_for_each(|(number, child)| open.add(number, Node::Graph(child)))?;
        }
        ("list", [least, weights @ ..]) => {
            let ([least], mut columns, mut room) = (exactly(least)?, Vec::new(), open.room);
            lines.advance()?;
            while lines.word() == "column" {
                let rows = lines.groups()?.concat();
                room = room
                    .checked_sub(BYTES_PER_COLUMN + BYTES_PER_ENTRY * rows.len())
                    .ok_or(Refusal::TooLarge)?;
                columns.push(node.column(&rows)?);
                lines.advance()?;
            }
            return node.list(least, weights, columns, effort).map(Some);
        }
        (word, _) => return Err(unknown(word, "count, weigh, refute, pair or list")),
    }
    lines.advance().map(|()| None)
}

/// Follows one rule of a cover node. Returns the node, unless it ends.
fn follow_cover(
    lines: &mut Lines<'_>,
    mut node: CoverNode,
    open: &mut Open<'_>,
) -> Result<Option<CoverNode>, Refusal> {
    match (lines.word(), &lines.groups()?[..]) {
        ("choose", [columns]) => node.choose(columns)?,
        ("imply", pairs @ [_, ..]) => node.imply(pairs)?,
        ("swap", pairs @ [_, ..]) => node.swap(pairs)?,
        ("fix", [least, weights @ ..]) => node.fix(exactly::<1>(least)?[0], weights)?,
        ("cut", sums @ [_, ..]) => node.cut(sums, open.room)?,
        ("forget", [rows]) => node.forget(rows)?,
        ("settle", groups @ [_, ..]) => {
            let lemmas = node.settle(&Vec::from_iter(groups.iter().map(|group| &group[1..])), open.room)?;
            groups
                .iter()
                .zip(lemmas)
                .try_for_each(|(group, lemma)| open.add(group[0], Node::Cover(lemma)))?;
        }
        ("refute", weights) => return node.refute(weights).and_then(|()| lines.advance()).map(|()| None),
        ("branch", [numbers, columns]) => {
            let mut children = exactly::<2>(numbers)?.into_iter().zip(node.branch(columns)?);
            children.try_for_each(|(number, child)| open.add(number, Node::Cover(child)))?;
            return lines.advance().map(|()| None);
        }
        (word, _) => {
            return Err(unknown(word, "choose, imply, swap, fix, cut, forget, settle, refute or branch"));
        }
    }
    lines.advance().map(|()| Some(node))
}

fn unknown(word: &str, rules: &str) -> Refusal {
    Refusal::Fault(if word.is_empty() {
        "the file is cut short".into()
    } else {
        format!("one of {rules} is due, with its numbers")
    })
}
