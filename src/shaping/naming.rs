//! Names for the roles that have none yet.
//!
//! No name is, in any letter case, that of another role, of a kept role that was left out, or of a user or a
//! permission: many systems keep them all in one namespace. Every export takes the names as they are.

use anyhow::Result;
use foldhash::HashSet;

use super::fit;
use super::kept::Kept;
use crate::access::Access;
use crate::input::Reading;
use crate::policy::{Fit, Role, gather_inherited};

/// What the number of a role without a description follows.
const PLAIN: &str = "role";
const BIRTHRIGHT: &str = "birthright";
/// For a role that every user has.
const EVERYONE: &str = "everyone";
/// Names that databases reserve.
const RESERVED: [&str; 2] = ["public", "none"];
/// The most bytes of a description and of a permission in a name. With a number, they stay within the 63 of
/// an SQL identifier.
const DESCRIPTION_BYTES: usize = 36;
const PERMISSION_BYTES: usize = 18;
/// The least [`closeness`] at which a description alone makes a name: a short name against a misleading one.
const CLOSE: u64 = 500_000;

/// The solver's roles in their order, described and named. `kept_places` says where each of the `kept` roles is.
pub(crate) fn named(
    roles: Vec<rolemin_solver::Role>,
    juniors: Vec<Vec<usize>>,
    reading: &Reading,
    kept: &Kept,
    kept_places: &[Option<usize>],
    birthright: Option<usize>,
) -> Result<Vec<Role>> {
    let unnamed = |(place, role): (usize, rolemin_solver::Role)| Role {
        users: role.users,
        permissions: role.permissions,
        is_given: birthright == Some(place),
        ..Role::default()
    };
    let mut roles: Vec<_> = roles.into_iter().enumerate().map(unnamed).collect();
    for (name, &place) in kept.names.iter().zip(kept_places) {
        if let Some(place) = place {
            (roles[place].name, roles[place].is_given) = (name.clone(), true);
        }
    }
    roles.iter_mut().zip(juniors).for_each(|(role, juniors)| role.juniors = juniors);
    gather_inherited(&mut roles, reading.access.permissions.len())?;
    fit::describe(&mut roles, &reading.attributes);
    name(&mut roles, &reading.access, &kept.names);
    Ok(roles)
}

/// Names each role after its description, if it has one, and otherwise by number. Of several roles with one
/// description, the best fit gets the plain name if it is close, and each other adds its rarest permission.
fn name(roles: &mut [Role], access: &Access, kept: &[String]) {
    let names = access.users.iter().chain(&access.permissions).chain(kept).map(String::as_str);
    // Without descriptions few names can clash, and a large input is spared a set of them all.
    let is_described = roles.iter().any(|role| role.fit.is_some());
    let may_clash = |name: &&str| is_described || name.starts_with(['r', 'R', 'b', 'B']);
    let mut taken = Taken(names.filter(may_clash).chain(RESERVED).map(str::to_lowercase).collect());

    let mut unnamed: Vec<_> = roles.iter_mut().filter(|role| role.name.is_empty()).collect();
    unnamed.sort_by(|a, b| closeness(b).cmp(&closeness(a)).then_with(|| Role::largest_first(a, b)));
    let mut number = 0;
    for role in unnamed {
        let stem =
            if role.is_given { BIRTHRIGHT.into() } else { role.fit.as_ref().map_or(String::new(), stem) };
        role.name = if stem.is_empty() {
            taken.numbered(PLAIN, &mut number)
        } else if (role.is_given || closeness(role) >= CLOSE) && taken.claim(&stem) {
            stem
        } else {
            let rarest = role.permissions.iter().min_by_key(|&&held| access.matrix.users_of(held).len());
            let rarest = rarest.map_or(String::new(), |held| slug(&access.permissions[held.index()]));
            let longer = format!("{stem}-{}", cut(&rarest, PERMISSION_BYTES));
            let longer = longer.trim_end_matches('-');
            if taken.claim(longer) { longer.into() } else { taken.numbered(longer, &mut 1) }
        };
    }
}

/// Names in lower case.
struct Taken(HashSet<String>);

impl Taken {
    /// Takes a name, if it is free.
    fn claim(&mut self, name: &str) -> bool {
        self.0.insert(name.to_lowercase())
    }

    /// Takes the first free name with a number past `last`.
    fn numbered(&mut self, stem: &str, last: &mut usize) -> String {
        loop {
            *last += 1;
            let name = format!("{stem}-{last}");
            if self.claim(&name) {
                return name;
            }
        }
    }
}

/// The Jaccard index of a role's description, in millionths.
fn closeness(role: &Role) -> u64 {
    role.fit.as_ref().map_or(0, |fit| 1_000_000 * fit.members as u64 / (fit.holders + fit.others) as u64)
}

/// Empty if the values have no letter or digit.
fn stem(fit: &Fit) -> String {
    if fit.values.is_empty() {
        return EVERYONE.into();
    }
    let joined = |parts: &mut dyn Iterator<Item = String>, by| {
        parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(by)
    };
    let mut attributes =
        fit.values.iter().map(|(_, values)| joined(&mut values.iter().map(|value| slug(value)), "+"));
    cut(&joined(&mut attributes, "-"), DESCRIPTION_BYTES).into()
}

/// The words of a text, with hyphens between them.
fn slug(text: &str) -> String {
    let is_mark = unicode_normalization::char::is_combining_mark;
    let words = text.split(|character: char| !character.is_alphanumeric() && !is_mark(character));
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-")
}

/// At most so many bytes of a slug: whole words, unless the first alone is too long.
fn cut(slug: &str, bytes: usize) -> &str {
    if slug.len() <= bytes {
        return slug;
    }
    let between_words = slug.bytes().take(bytes + 1).rposition(|byte| byte == b'-' || byte == b'+');
    &slug[..between_words.or((0..=bytes).rfind(|&end| slug.is_char_boundary(end))).unwrap_or(0)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slug_has_only_words_and_is_cut_between_them() {
        assert_eq!(slug("=R&D / Zürich\n<b>"), "R-D-Zürich-b");
        assert_eq!([9, 8, 7].map(|bytes| cut("Site-Ops-Lead", bytes)), ["Site-Ops", "Site-Ops", "Site"]);
        assert_eq!(cut("ééé", 5), "éé");
    }
}
