//! Tells objects whose keys are data, such as `{"ann": ["mail"], "bob": ["vpn"]}`, from those whose keys are headers.

use std::collections::HashSet;

use super::sample::{Sampled, is_flag};
use crate::input::table::vocabulary::{Meaning, meaning};

/// More keys than this, with values that are all of one shape, are taken for data whatever else they show.
const MOST_HEADERS: usize = 12;

/// The keys and values of one object.
pub(super) type Members = [(String, Sampled)];

#[derive(PartialEq, Eq, Hash)]
enum ValueShape {
    Scalar,
    Scalars,
    /// An object, or a list of them.
    Objects,
}

/// Whether the keys of the objects that one path leads to are data.
pub(super) fn are_maps(objects: &[&Members]) -> bool {
    let members = || objects.iter().copied().flatten();
    let keys: HashSet<_> = members().map(|(key, _)| key).collect();
    let shapes: HashSet<_> = members().filter_map(|(_, value)| shape(value)).collect();
    if keys.len() < 2 || shapes.len() != 1 {
        return false;
    }
    let is_header = |key: &&String| matches!(meaning(key), Some(Meaning::User | Meaning::Permission));
    if keys.iter().all(is_header) {
        return false;
    }
    // Headers come again in object after object.
    let is_usual = |key: &str| {
        let bearers = objects.iter().filter(|object| object.iter().any(|member| member.0 == key));
        4 * bearers.count() > 3 * objects.len()
    };
    let mut first_keys = members().take(MOST_HEADERS).map(|member| member.0.as_str());
    let keys_vary = members().count() < keys.len() * objects.len();
    if shapes.contains(&ValueShape::Scalar) {
        // Levels are few, and the values of a record are not.
        let values: HashSet<_> = members().filter_map(|(_, value)| text(value)).collect();
        let are_flags = values.iter().copied().all(is_flag);
        return are_flags || (keys_vary && (values.len() <= keys.len() || !first_keys.any(is_usual)));
    }
    match objects {
        _ if keys.len() > MOST_HEADERS => true,
        [only] => shapes.contains(&ValueShape::Scalars) || are_alike(only),
        _ => keys_vary && shapes.contains(&ValueShape::Scalars),
    }
}

fn text(value: &Sampled) -> Option<&str> {
    if let Sampled::Scalar(text) = value { Some(text) } else { None }
}

/// `None` for what shows no shape: null, and an empty list.
fn shape(value: &Sampled) -> Option<ValueShape> {
    match value {
        Sampled::Null => None,
        Sampled::Scalar(_) => Some(ValueShape::Scalar),
        Sampled::Object(_) => Some(ValueShape::Objects),
        Sampled::Array(items) => match items.iter().find_map(shape)? {
            ValueShape::Objects => Some(ValueShape::Objects),
            _ => Some(ValueShape::Scalars),
        },
    }
}

/// Whether the objects under some keys are things of one kind: they all have the same keys, or are maps.
fn are_alike(members: &Members) -> bool {
    let inner: Vec<_> = members.iter().filter_map(|(_, value)| first_object(value)).collect();
    let keys = |object: &Members| object.iter().map(|member| member.0.clone()).collect::<HashSet<_>>();
    let has_lists = members.iter().any(|member| matches!(member.1, Sampled::Array(_)));
    let have_same_keys = inner.windows(2).all(|pair| keys(pair[0]) == keys(pair[1]));
    inner.len() > 1 && (have_same_keys || (!has_lists && are_maps(&inner)))
}

fn first_object(value: &Sampled) -> Option<&Members> {
    match value {
        Sampled::Object(members) => Some(members),
        Sampled::Array(items) => items.iter().find_map(first_object),
        Sampled::Null | Sampled::Scalar(_) => None,
    }
}
