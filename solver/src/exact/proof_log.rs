//! What one node of a tree has done so far, as the lines of a proof. docs/proof.md defines them.
//!
//! A node's lines go to the transcript when it ends, which is before any of its children's.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::base::Lists;
use crate::model::Assignment;
use crate::run::{Control, ProofPart, Reason, Transcript, proof_line};

#[derive(Clone)]
pub(super) struct ProofLog {
    /// The assignments that the rows of the root stand for.
    assignments: Arc<[Assignment]>,
    transcript: Arc<Transcript>,
    next_node: Arc<AtomicU64>,
    node: u64,
    /// The proof's number for each row of the node, and that of the next new row.
    rows: Vec<u32>,
    next_row: u32,
    lines: Vec<Arc<str>>,
    /// The finished trees of the components that it has settled.
    lemmas: Vec<Arc<str>>,
    best: Option<Ending>,
}

/// A way to end a node that proves so many roles: after so many of its lines and lemmas, with this line.
#[derive(Clone)]
struct Ending {
    bound: usize,
    lines: usize,
    lemmas: usize,
    line: Arc<str>,
}

impl ProofLog {
    /// The log of a root, if a proof is wanted.
    pub(super) fn root(assignments: impl Iterator<Item = Assignment>, control: &Control) -> Option<Self> {
        if !control.wants_proof() {
            return None;
        }
        let assignments: Arc<[_]> = assignments.collect();
        let next_row = assignments.len() as u32;
        Some(Self {
            assignments,
            transcript: Transcript::in_memory().into(),
            next_node: AtomicU64::new(1).into(),
            node: 0,
            rows: (0..next_row).collect(),
            next_row,
            lines: Vec::new(),
            lemmas: Vec::new(),
            best: None,
        })
    }

    /// The log of a new node with the same rows.
    pub(super) fn child(&self) -> Self {
        Self {
            node: self.next_node.fetch_add(1, Relaxed),
            lines: Vec::new(),
            lemmas: Vec::new(),
            best: None,
            ..self.clone()
        }
    }

    /// The log of a new node with these rows, whose tree stays apart until it is [cited](Self::settle).
    pub(super) fn lemma(&self, rows: &[u32]) -> Self {
        let rows = rows.iter().map(|&row| self.rows[row as usize]).collect();
        Self { rows, transcript: Transcript::in_memory().into(), ..self.child() }
    }

    /// Has a root, and all nodes that come from it, write to a transcript of their own.
    pub(super) fn begin_tree(&mut self, control: &Control) {
        self.transcript = control.transcript().into();
    }

    /// The part that a root's tree proves, once all its nodes have ended.
    pub(super) fn into_part(self, bound: usize) -> ProofPart {
        ProofPart { assignments: self.assignments.to_vec(), bound, reason: Reason::Tree(self.transcript) }
    }

    pub(super) fn row(&self, row: usize) -> u64 {
        self.rows[row].into()
    }

    /// Keeps these rows, in this order.
    pub(super) fn keep_rows(&mut self, rows: impl Iterator<Item = usize>) {
        self.rows = rows.map(|row| self.rows[row]).collect();
    }

    /// Moves each row to its heir among so many. Of two with one heir, the lower number stays.
    pub(super) fn move_rows(&mut self, heirs: &[Assignment], count: usize) {
        let mut rows = vec![u32::MAX; count];
        heirs
            .iter()
            .zip(&self.rows)
            .for_each(|(heir, &row)| rows[heir.index()] = rows[heir.index()].min(row));
        self.rows = rows;
    }

    pub(super) fn add_rows(&mut self, count: usize) {
        self.rows.extend(self.next_row..self.next_row + count as u32);
        self.next_row += count as u32;
    }

    /// Adds a line, unless it has no numbers.
    pub(super) fn step(
        &mut self,
        word: &str,
        groups: impl IntoIterator<Item = impl IntoIterator<Item = u64>>,
    ) {
        let line = proof_line(word, groups);
        self.lines.extend((line.len() > word.len() + 1).then(|| line.into()));
    }

    /// Each row that has a weight, with that.
    fn weighted(&self, weights: impl IntoIterator<Item = (usize, u64)>) -> impl Iterator<Item = Vec<u64>> {
        weights.into_iter().filter(|&(_, weight)| weight > 0).map(|(row, weight)| vec![self.row(row), weight])
    }

    /// Adds a line that leaves only the columns of at least some load.
    pub(super) fn filter(&mut self, word: &str, least: u64, weights: &[u32]) {
        let weights = weights.iter().map(|&weight| if least > 0 { weight.into() } else { 0 }).enumerate();
        let line = proof_line(word, [vec![least]].into_iter().chain(self.weighted(weights)));
        self.lines.push(line.into());
    }

    pub(super) fn columns(&mut self, columns: &Lists<u32>) {
        let line = |rows: &[u32]| {
            let mut rows: Vec<_> = rows.iter().map(|&row| self.row(row as usize)).collect();
            rows.sort_unstable();
            proof_line("column", [rows])
        };
        let text: String = columns.iter().map(line).collect();
        self.lines.push(text.into());
    }

    /// Cites finished lemmas, each with the columns of its minimum cover.
    pub(super) fn settle(&mut self, lemmas: Vec<(Self, Vec<u32>)>) {
        let group = |(lemma, cover): &(Self, Vec<u32>)| {
            Vec::from_iter([lemma.node].into_iter().chain(cover.iter().map(|&name| name.into())))
        };
        self.step("settle", lemmas.iter().map(group));
        let mut text = Vec::new();
        lemmas
            .iter()
            .try_for_each(|(lemma, _)| lemma.transcript.copy_to(&mut text))
            .expect("memory takes any text");
        self.lemmas.push(String::from_utf8_lossy(&text).into());
    }

    /// Notes that these weights, and the lines so far, prove so many roles.
    pub(super) fn note_bound(&mut self, bound: usize, weights: impl IntoIterator<Item = (usize, u64)>) {
        if self.best.as_ref().is_none_or(|best| best.bound < bound) {
            let line = proof_line("refute", self.weighted(weights)).into();
            self.best = Some(Ending { bound, lines: self.lines.len(), lemmas: self.lemmas.len(), line });
        }
    }

    /// Ends the node with the best bound that was noted.
    pub(super) fn refute(&self) {
        self.end(self.best.as_ref().expect("a node that is refuted has a bound"));
    }

    /// Ends the node with a line that splits it in two.
    pub(super) fn split(&self, word: &str, children: [&Self; 2], by: impl IntoIterator<Item = u64>) {
        let line =
            proof_line(word, [children.map(|child| child.node).to_vec(), by.into_iter().collect()]).into();
        self.end(&Ending { bound: 0, lines: self.lines.len(), lemmas: self.lemmas.len(), line });
    }

    fn end(&self, Ending { lines, lemmas, line, .. }: &Ending) {
        let head = format!("node {}\n", self.node);
        let body = self.lines[..*lines].iter().chain([line]).chain(&self.lemmas[..*lemmas]);
        self.transcript.append([head.as_str()].into_iter().chain(body.map(|text| &**text)));
    }
}
