//! Finds the input's users or permissions by the names that another file has for them.

use foldhash::HashMap;

use super::spelling::folded;

/// The index of each name.
pub(crate) struct Lookup<'a> {
    exact: HashMap<&'a str, u32>,
    /// Empty unless letter case is ignored.
    folded: HashMap<String, u32>,
}

impl<'a> Lookup<'a> {
    pub(crate) fn new(names: &'a [String], ignore_case: bool) -> Self {
        let indexed = names.iter().map(String::as_str).zip(0..);
        let folded =
            indexed.clone().filter(|_| ignore_case).map(|(name, index)| (folded(name).collect(), index));
        Self { folded: folded.collect(), exact: indexed.collect() }
    }

    pub(crate) fn find(&self, name: &str) -> Option<u32> {
        match self.exact.get(name) {
            None if !self.folded.is_empty() => self.folded.get(&folded(name).collect::<String>()).copied(),
            found => found.copied(),
        }
    }
}
