//! The paths that a sample has, with their values and with the lists that repeat them.

use std::collections::BTreeMap;
use std::iter::successors;

use foldhash::{HashMap, HashSet};

use super::maps::{Members, are_maps};
use super::paths::{EACH_KEY, EACH_VALUE, UNION, joined};
use super::sample::{Sampled, is_flag};

/// The most paths that are learnt, and the longest. They keep a document without any pattern from costing much.
const MOST_PATHS: usize = 1000;
const LONGEST_PATH: usize = 300;
/// How many rows are looked at to compare fields. Every likely pair of fields costs that many.
const JUDGED_ROWS: usize = 1000;

/// One of the lists and maps, each with all its occurrences. The first is the input as a whole.
pub(super) type ListId = usize;
/// One item of one of those.
pub(super) type ItemId = usize;

/// A path that leads to scalars.
pub(super) struct Field<'a> {
    pub(super) path: String,
    /// Among the outline's fields.
    pub(super) position: usize,
    /// The innermost list on the way. The path has at most one value for each of its items.
    pub(super) list: ListId,
    pub(super) values: BTreeMap<ItemId, &'a str>,
    pub(super) distinct: usize,
}

impl Field<'_> {
    /// Whether some value comes more than once.
    pub(super) fn recurs(&self) -> bool {
        self.distinct < self.values.len()
    }

    pub(super) fn is_constant(&self) -> bool {
        self.distinct == 1 && self.recurs()
    }

    pub(super) fn holds_flags(&self) -> bool {
        self.values.values().copied().all(is_flag)
    }

    /// For the keys of a map the path of its values, and the other way round.
    pub(super) fn counterpart(&self) -> Option<String> {
        let swapped = |own, other| Some(self.path.strip_suffix(own)?.to_owned() + other);
        swapped(EACH_KEY, EACH_VALUE).or_else(|| swapped(EACH_VALUE, EACH_KEY))
    }
}

/// The fields of a sample, in the order in which it has them.
pub(super) struct Outline<'a> {
    pub(super) fields: Vec<Field<'a>>,
    /// What each list, and each item, lies in.
    outer_lists: Vec<Option<ListId>>,
    outer_items: Vec<Option<ItemId>>,
}

impl<'a> Outline<'a> {
    pub(super) const WHOLE: ListId = 0;

    pub(super) fn new(sample: &'a Sampled) -> Self {
        let mut outline = Self { fields: Vec::new(), outer_lists: vec![None], outer_items: vec![None] };
        outline.add("", Self::WHOLE, vec![(0, sample)]);
        outline
    }

    pub(super) fn field(&self, path: &str) -> Option<&Field<'a>> {
        self.fields.iter().find(|field| field.path == path)
    }

    /// A list, and those that it lies in, from the inside out.
    pub(super) fn around(&self, list: ListId) -> impl Iterator<Item = ListId> {
        successors(Some(list), |&list| self.outer_lists[list])
    }

    /// Whether one field has a single value beside each value of another.
    pub(super) fn describes(&self, field: &Field<'_>, other: &Field<'_>) -> bool {
        self.around(other.list).any(|list| list == field.list)
    }

    /// How many different rows some fields give, beside the first values of a field that they all describe.
    pub(super) fn distinct_rows(&self, inner: &Field<'a>, fields: &[&Field<'a>]) -> usize {
        let row = |&item| fields.iter().map(|field| self.value(field, item)).collect::<Vec<_>>();
        inner.values.keys().take(JUDGED_ROWS).map(row).collect::<HashSet<_>>().len()
    }

    /// Whether one of those rows comes twice.
    pub(super) fn repeats_rows(&self, inner: &Field<'a>, fields: &[&Field<'a>]) -> bool {
        self.distinct_rows(inner, fields) < inner.values.len().min(JUDGED_ROWS)
    }

    /// A field's value in an item, or in one that it lies in.
    fn value(&self, field: &Field<'a>, item: ItemId) -> Option<&'a str> {
        successors(Some(item), |&item| self.outer_items[item])
            .find_map(|item| field.values.get(&item).copied())
    }

    /// Learns from all the values that a path leads to, each with the item of `list` that it lies in.
    fn add(&mut self, path: &str, mut list: ListId, mut values: Vec<(ItemId, &'a Sampled)>) {
        if self.fields.len() >= MOST_PATHS || path.len() > LONGEST_PATH || path.contains(UNION) {
            return;
        }
        if values.iter().any(|(_, value)| matches!(value, Sampled::Array(_))) {
            list = self.new_list(list);
            for (outer, value) in std::mem::take(&mut values) {
                self.unroll(outer, value, &mut values);
            }
        }
        let (mut scalars, mut objects) = (BTreeMap::new(), Vec::new());
        for (item, value) in values {
            match value {
                Sampled::Scalar(text) if !text.is_empty() => scalars.extend([(item, text.as_str())]),
                Sampled::Object(members) => objects.push((item, &members[..])),
                _ => {}
            }
        }
        self.add_field(path.to_owned(), list, scalars);
        if are_maps(&objects.iter().map(|object| object.1).collect::<Vec<_>>()) {
            self.add_maps(path, list, &objects);
        } else {
            self.add_records(path, list, &objects);
        }
    }

    fn add_field(&mut self, path: String, list: ListId, values: BTreeMap<ItemId, &'a str>) {
        if !values.is_empty() && !path.is_empty() {
            let distinct = values.values().collect::<HashSet<_>>().len();
            self.fields.push(Field { path, position: self.fields.len(), list, values, distinct });
        }
    }

    fn add_maps(&mut self, path: &str, outer: ListId, objects: &[(ItemId, &'a Members)]) {
        let (list, mut keys, mut values) = (self.new_list(outer), BTreeMap::new(), Vec::new());
        for &(outer, members) in objects {
            for (key, value) in members {
                let item = self.new_item(outer);
                keys.insert(item, key.as_str());
                values.push((item, value));
            }
        }
        self.add_field(joined(path, EACH_KEY), list, keys);
        self.add(&joined(path, EACH_VALUE), list, values);
    }

    fn add_records(&mut self, path: &str, list: ListId, objects: &[(ItemId, &'a Members)]) {
        let (mut keys, mut values) = (Vec::new(), HashMap::<&str, Vec<_>>::default());
        for &(item, members) in objects {
            for (key, value) in members {
                if !values.contains_key(key.as_str()) {
                    keys.push(key.as_str());
                }
                values.entry(key).or_default().push((item, value));
            }
        }
        for key in keys {
            self.add(&joined(path, key), list, values.remove(key).unwrap_or_default());
        }
    }

    /// Makes an item of each value inside arrays, however deep they nest.
    fn unroll(&mut self, outer: ItemId, value: &'a Sampled, items: &mut Vec<(ItemId, &'a Sampled)>) {
        match value {
            Sampled::Array(values) => values.iter().for_each(|value| self.unroll(outer, value, items)),
            _ => items.push((self.new_item(outer), value)),
        }
    }

    fn new_list(&mut self, outer: ListId) -> ListId {
        self.outer_lists.push(Some(outer));
        self.outer_lists.len() - 1
    }

    fn new_item(&mut self, outer: ItemId) -> ItemId {
        self.outer_items.push(Some(outer));
        self.outer_items.len() - 1
    }
}
