//! What a walk has met along the paths, and what that says about them.

use super::paths::{PathTree, is_within};
use super::tokens::Token;
use crate::wording::{count, quoted};

/// What one step has led to.
#[derive(Clone, Default)]
struct Sighting<'a> {
    is_reached: bool,
    is_list: bool,
    objects: usize,
    scalars: usize,
    /// How many of the objects named neither a user nor a permission, and the line of the first.
    nameless: Option<(usize, u64)>,
    /// Two lists that were multiplied in one of the objects.
    multiplied: Option<[&'a str; 2]>,
}

/// A sighting for each step of a tree.
pub(super) struct Sightings<'a> {
    tree: &'a PathTree,
    steps: Vec<Sighting<'a>>,
}

impl<'a> Sightings<'a> {
    pub(super) fn new(tree: &'a PathTree) -> Self {
        Self { tree, steps: vec![Sighting::default(); tree.steps.len()] }
    }

    /// Notes that a step has led to a value that starts with the token.
    pub(super) fn reach(&mut self, at: usize, token: Token) {
        let step = &mut self.steps[at];
        step.is_reached = true;
        step.is_list |= token == Token::Array;
        step.objects += usize::from(token == Token::Object);
        step.scalars += usize::from(token == Token::Scalar);
    }

    pub(super) fn nameless(&mut self, at: usize, line: u64) {
        self.steps[at].nameless.get_or_insert((0, line)).0 += 1;
    }

    pub(super) fn multiplied(&mut self, at: usize, lists: [&'a str; 2]) {
        self.steps[at].multiplied = Some(lists);
    }

    /// Whether the input lacks a path. One that leads into lists that are all empty may be right.
    pub(super) fn lacks(&self, path: &str) -> bool {
        let on_the_way = self.all().filter(|(passed, seen)| seen.is_reached && is_within(path, passed));
        let furthest = on_the_way.max_by_key(|(passed, _)| passed.len());
        furthest.is_some_and(|(passed, seen)| passed != path && seen.objects + seen.scalars > 0)
    }

    pub(super) fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        for (path, seen) in self.all() {
            if let Some(lists) = seen.multiplied.filter(|_| seen.objects == 1) {
                warnings.push(format!(
                    "nothing links the items of {}, so each was paired with all of the other; if that is not \
                     meant, take both paths from one list",
                    lists.map(quoted).join(" and ")
                ));
            }
            if let Some((items, line)) = seen.nameless.filter(|_| seen.is_list) {
                warnings.push(format!(
                    "skipped {} of {} without a name (from line {line}); if they count, use a key that they all \
                     have, such as an ID",
                    count(items, "item"),
                    if path.is_empty() { "the list".to_owned() } else { quoted(path) }
                ));
            }
        }
        warnings
    }

    fn all(&self) -> impl Iterator<Item = (&str, &Sighting<'a>)> {
        self.tree.steps.iter().map(|step| step.path.as_str()).zip(&self.steps)
    }
}
