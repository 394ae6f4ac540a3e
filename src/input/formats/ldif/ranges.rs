//! Active Directory hands out a long list in slices, such as `member;range=0-1499`. None may be missing.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result};

use super::directory::EntryId;

/// Where the last slice, such as `1500-*`, ends.
const END: u64 = u64::MAX;

/// For each entry and attribute, the slices seen: the first position of each, and the one after its last.
#[derive(Default)]
pub(super) struct Slices(BTreeMap<(EntryId, String), BTreeSet<(u64, u64)>>);

impl Slices {
    /// Notes the slice that an attribute's options name, if they name one.
    pub(super) fn note(&mut self, entry: EntryId, attribute: &str, options: &str) -> Result<()> {
        let Some(range) = options.split(';').find_map(|option| option.strip_prefix("range=")) else {
            return Ok(());
        };
        let slice = range.split_once('-').and_then(|(first, last)| {
            let end = if last == "*" { END } else { last.parse::<u64>().ok()?.checked_add(1)? };
            Some((first.parse().ok()?, end))
        });
        let slice = slice.context("its range is damaged; export it again")?;
        self.0.entry((entry, attribute.to_owned())).or_default().insert(slice);
        Ok(())
    }

    /// An entry and an attribute that lack values, and the position of the first of those.
    pub(super) fn first_gap(&self) -> Option<(EntryId, &str, u64)> {
        self.0.iter().find_map(|((entry, attribute), slices)| {
            let extend = |reached: u64, &(first, end): &(u64, u64)| {
                if first <= reached { reached.max(end) } else { reached }
            };
            let reached = slices.iter().fold(0, extend);
            (reached != END).then_some((*entry, attribute.as_str(), reached))
        })
    }
}
