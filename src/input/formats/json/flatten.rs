//! Turns documents into rows, with a cell for each column. Whatever no path leads to is passed over unstored.

use std::io::Read;

use anyhow::{Result, ensure};

use super::join::{BLANK, Joiner, PartialRows};
use super::paging::Paging;
use super::paths::{ColumnSet, EACH_KEY, EACH_VALUE, PathTree, joined, members};
use super::sightings::Sightings;
use super::tokens::{Token, Tokens};
use crate::input::names::Interner;
use crate::input::records::Record;
use crate::wording::quoted;

/// Walks the documents of one input along the paths.
pub(super) struct Flattener<'a, R> {
    tokens: Tokens<R>,
    tree: &'a PathTree,
    columns: usize,
    /// The columns of users and permissions.
    naming: ColumnSet,
    /// The columns that no option asked for. They never cause an error.
    optional: ColumnSet,
    texts: Interner,
    joiner: Joiner<'a>,
    paging: Paging,
    sightings: Sightings<'a>,
}

impl<'a, R: Read> Flattener<'a, R> {
    pub(super) fn new(input: R, tree: &'a PathTree, naming: ColumnSet, optional: ColumnSet) -> Self {
        let columns = tree.steps[PathTree::ROOT].reached.count_ones() as usize;
        let mut texts = Interner::default();
        assert_eq!(texts.number(""), BLANK);
        let (joiner, sightings) = (Joiner::new(columns + 1, naming, optional), Sightings::new(tree));
        let (tokens, paging) = (Tokens::new(input), Paging::default());
        Self { tokens, tree, columns, naming, optional, texts, joiner, paging, sightings }
    }

    /// Hands over every row. Returns what was seen along the paths.
    pub(super) fn read(
        mut self,
        take: &mut dyn FnMut(&Record) -> Result<()>,
        warnings: &mut Vec<String>,
    ) -> Result<Sightings<'a>> {
        let (mut cells, mut record) = (Vec::new(), Record::default());
        while self.tokens.next_document()? {
            let first = self.next()?;
            self.value(first, PathTree::ROOT, &mut cells)?;
            for row in cells.chunks(self.columns + 1) {
                record.start(row[self.columns].into());
                row[..self.columns].iter().for_each(|&text| record.push(self.texts.get(text)));
                take(&record)?;
            }
            cells.clear();
        }
        warnings.extend(self.paging.warnings());
        Ok(self.sightings)
    }

    fn next(&mut self) -> Result<Token> {
        let token = self.tokens.next()?;
        self.paging.see(token, self.tokens.text(), self.tokens.depth());
        Ok(token)
    }

    /// Appends the rows of the value that starts with the token, and to which the step `at` has led.
    fn value(&mut self, token: Token, at: usize, cells: &mut Vec<u32>) -> Result<()> {
        self.sightings.reach(at, token);
        match token {
            Token::Object => self.object(at, cells)?,
            Token::Array => loop {
                match self.next()? {
                    Token::End => break,
                    item => self.value(item, at, cells)?,
                }
            },
            Token::Scalar => self.push_text(at, cells),
            Token::Null | Token::Key | Token::End => {}
        }
        Ok(())
    }

    /// Appends a row with the latest token's text in each column whose path ends at the step.
    fn push_text(&mut self, at: usize, cells: &mut Vec<u32>) {
        let (text, ending) = (self.texts.number(self.tokens.text()), self.tree.steps[at].ending);
        cells.extend((0..self.columns).map(|column| if ending >> column & 1 == 1 { text } else { BLANK }));
        cells.push(self.tokens.line().try_into().unwrap_or(u32::MAX));
    }

    fn object(&mut self, at: usize, cells: &mut Vec<u32>) -> Result<()> {
        let line = self.tokens.line();
        let parts = self.parts(at)?;
        let rows = self.joiner.join(parts)?;
        let has_name = |row: &[u32]| members(self.naming).any(|column| row[column] != BLANK);
        if self.tree.steps[at].reached & self.naming != 0 && !rows.chunks(self.columns + 1).any(has_name) {
            self.sightings.nameless(at, line);
        }
        if let Some(lists) = self.joiner.latest_lists.take() {
            self.sightings.multiplied(at, lists);
        }
        // The largest list is moved up, not copied.
        if cells.is_empty() {
            *cells = rows;
        } else {
            cells.extend(rows);
        }
        Ok(())
    }

    /// The rows of each of an object's keys. Those that no path names are data, if a path asks for that.
    fn parts(&mut self, at: usize) -> Result<Vec<PartialRows<'a>>> {
        let (tree, mut parts) = (self.tree, Vec::new());
        let [each_key, each_value] = [EACH_KEY, EACH_VALUE].map(|each| tree.follow(at, each));
        let mut data = each_key.or(each_value).map(|each| {
            let reached = |at: Option<usize>| at.map_or(0, |at| tree.steps[at].reached);
            let columns = reached(each_key) | reached(each_value);
            PartialRows { path: &tree.steps[each].path, columns, cells: Vec::new() }
        });
        while self.next()? == Token::Key {
            self.check_leads_on(at)?;
            match (tree.follow(at, self.tokens.text()), &mut data) {
                (None, Some(data)) => data.cells.extend(self.entry(each_key, each_value)?),
                (named, _) => self.member(named, &mut parts)?,
            }
        }
        parts.extend(data);
        Ok(parts)
    }

    /// Refuses the object whose key was just read, if every path to it ends there.
    fn check_leads_on(&self, at: usize) -> Result<()> {
        let step = &self.tree.steps[at];
        ensure!(
            step.ending != step.reached || step.ending & !self.optional == 0,
            "in line {}, {} holds an object, not a name; go on to one of its keys, as in {}, or take the keys \
             themselves with {}",
            self.tokens.line(),
            quoted(&step.path),
            quoted(&joined(&step.path, self.tokens.text())),
            quoted(&joined(&step.path, EACH_KEY))
        );
        Ok(())
    }

    /// The rows of a key that is data, and of its value.
    fn entry(&mut self, each_key: Option<usize>, each_value: Option<usize>) -> Result<Vec<u32>> {
        let mut parts = Vec::new();
        if let Some(each_key) = each_key {
            self.sightings.reach(each_key, Token::Scalar);
            self.push_text(each_key, self.part(each_key, &mut parts));
        }
        self.member(each_value, &mut parts)?;
        self.joiner.join(parts)
    }

    /// Reads the value after a key into the part of its step, or passes over it if it has none.
    fn member(&mut self, at: Option<usize>, parts: &mut Vec<PartialRows<'a>>) -> Result<()> {
        let depth = self.tokens.depth();
        let first = self.next()?;
        if let Some(at) = at {
            return self.value(first, at, self.part(at, parts));
        }
        while self.tokens.depth() > depth {
            self.next()?;
        }
        Ok(())
    }

    /// The cells of the part that fills the same columns as a step.
    fn part<'p>(&self, at: usize, parts: &'p mut Vec<PartialRows<'a>>) -> &'p mut Vec<u32> {
        let step = &self.tree.steps[at];
        let position = parts.iter().position(|part| part.columns == step.reached).unwrap_or_else(|| {
            parts.push(PartialRows { path: &step.path, columns: step.reached, cells: Vec::new() });
            parts.len() - 1
        });
        &mut parts[position].cells
    }
}
