//! Ranks the pairs of fields that could be the users and their permissions.
//!
//! The keys' words count most. Without any, access still shows in the data: one side names the items of a list,
//! and the values of the other come again from item to item.

use std::cmp::Reverse;

use super::outline::{Field, Outline};
use super::words::{is_identifier, is_name, subject};
use crate::input::table::vocabulary::Meaning;

/// How many fields are tried on each side.
const FEWEST_FIELDS: usize = 2;
const MOST_FIELDS: usize = 30;
/// What a key that says "user" or "permission" is worth, against the signs in the data.
const WORD: i32 = 8;
const SIGN: i32 = 2;

/// A field for the users and one for their permissions.
#[derive(Clone, Copy)]
pub(super) struct PathPair<'a> {
    pub(super) user: &'a Field<'a>,
    pub(super) permission: &'a Field<'a>,
}

impl<'a> PathPair<'a> {
    /// Whether the keys say that the fields are what they are taken for, and the values do not speak against it.
    pub(super) fn is_worded(self) -> bool {
        is_worded(self.user, Meaning::User) && is_worded(self.permission, Meaning::Permission)
    }

    /// Whether both take the same lists, and so at most name the same things differently.
    pub(super) fn has_lists_of(self, other: Self) -> bool {
        (self.user.list, self.permission.list) == (other.user.list, other.permission.list)
    }

    /// Whether two fields of one list are two names of the same things.
    fn is_one_to_one(self, outline: &Outline<'a>) -> bool {
        let Self { user, permission } = self;
        user.distinct == permission.distinct
            && outline.distinct_rows(user, &[user, permission]) == outline.distinct_rows(user, &[user])
    }

    /// How well the values fit, or `None` if they cannot be a user and a permission.
    fn fit(self, outline: &Outline<'a>) -> Option<i32> {
        let Self { user, permission } = self;
        let shared =
            outline.around(user.list).find(|&list| outline.around(permission.list).any(|l| l == list))?;
        let is_one_record = self.is_worded() && [user.list, permission.list].contains(&Outline::WHOLE);
        let are_unrelated = shared == Outline::WHOLE && !is_one_record;
        // In a user's `{"shop": ["admin"]}`, the key says only where the permissions apply.
        let values = permission.counterpart().and_then(|path| outline.field(&path));
        let heads_list =
            values.is_some_and(|values| values.list > permission.list && values.list != user.list);
        if user.position == permission.position || are_unrelated || heads_list {
            return None;
        }
        let [user_recurs, permission_recurs] = [user, permission].map(|field| i32::from(field.recurs()));
        Some(match (user.list == shared, permission.list == shared) {
            (true, true) if !self.is_worded() && self.is_one_to_one(outline) => return None,
            (true, true) => {
                let repeats = i32::from(outline.repeats_rows(user, &[user, permission]));
                SIGN * (user_recurs + permission_recurs - repeats - 1)
                    + i32::from(user.position < permission.position)
            }
            // A list under each user is a little more usual than a list under each permission.
            (true, false) => SIGN * (2 - user_recurs + permission_recurs) + 1,
            (false, true) => SIGN * (2 + user_recurs) - permission_recurs,
            (false, false) => 0,
        })
    }
}

/// Whether a field's keys say that it is one side, and it has more than one value to be that with.
pub(super) fn is_worded(field: &Field<'_>, side: Meaning) -> bool {
    subject(&field.path) == Some(side) && !field.is_constant()
}

/// All likely pairings, the likeliest first. A side that the options have settled is given.
pub(super) fn ranked<'a>(
    outline: &'a Outline<'a>,
    user: Option<&'a Field<'a>>,
    permission: Option<&'a Field<'a>>,
) -> Vec<PathPair<'a>> {
    let permissions = likeliest(outline, permission, Meaning::Permission);
    let mut scored = Vec::new();
    for (user_score, user) in likeliest(outline, user, Meaning::User) {
        for &(permission_score, permission) in &permissions {
            let pairing = PathPair { user, permission };
            scored.extend(pairing.fit(outline).map(|fit| (user_score + permission_score + fit, pairing)));
        }
    }
    scored.sort_by_key(|&(score, _)| Reverse(score));
    scored.into_iter().map(|(_, pairing)| pairing).collect()
}

fn likeliest<'a>(
    outline: &'a Outline<'a>,
    given: Option<&'a Field<'a>>,
    side: Meaning,
) -> Vec<(i32, &'a Field<'a>)> {
    if let Some(given) = given {
        return vec![(0, given)];
    }
    let mut scored: Vec<_> = outline
        .fields
        .iter()
        .filter(|field| !field.holds_flags())
        .map(|field| (score(field, side), field))
        .collect();
    scored.sort_by_key(|&(score, _)| Reverse(score));
    // Fields that something speaks against are a last resort.
    let plausible = scored.iter().take_while(|&&(score, _)| score > -SIGN).count();
    scored.truncate(plausible.clamp(FEWEST_FIELDS, MOST_FIELDS));
    scored
}

/// How likely a field is one side, by itself.
fn score(field: &Field<'_>, side: Meaning) -> i32 {
    let by_subject = match subject(&field.path) {
        Some(subject) if subject == side => WORD,
        Some(Meaning::User | Meaning::Permission | Meaning::Status) => -WORD,
        _ => 0,
    };
    by_subject + i32::from(is_name(&field.path))
        - i32::from(is_identifier(&field.path))
        - WORD * i32::from(field.is_constant())
}
