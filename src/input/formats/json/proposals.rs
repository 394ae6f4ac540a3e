//! Settles the paths of users and permissions where the sample leaves no doubt, and else offers the likeliest.

use anyhow::Result;

use super::outline::{Field, Outline};
use super::pairings::{PathPair, is_worded, ranked};
use super::paths::UNION;
use super::words::{is_identifier, subject};
use crate::input::options::{Candidate, Condition, Doubt, Options};
use crate::input::table::vocabulary::Meaning;
use crate::wording::{quoted, quoted_list};

/// The most readings that are proposed. Each costs a pass over the input.
const MOST_PROPOSALS: usize = 6;

/// The options, with paths for both the users and the permissions.
pub(super) fn settle(outline: &Outline<'_>, options: &Options) -> Result<Options> {
    if !options.user.is_empty() && !options.permission.is_empty() {
        return Ok(options.clone());
    }
    let given = |columns: &[String]| columns.first()?.split(UNION).find_map(|path| outline.field(path));
    let pairings = ranked(outline, given(&options.user), given(&options.permission));
    let doubt = Doubt::new(format!(
        "it is not clear which paths of the JSON are the --user and the --permission; {}",
        paths_in_words(outline)
    ));
    let Some((&best, rest)) = pairings.split_first() else { return Err(doubt.into()) };

    let proposer = Proposer { outline, options };
    let (plain, rivals) = (proposer.plain(best), rivals(best, rest));
    let (qualified, identified) = (proposer.qualified(best), proposer.identified(best));
    let is_worded = (!options.user.is_empty() || is_worded(best.user, Meaning::User))
        && (!options.permission.is_empty() || is_worded(best.permission, Meaning::Permission));
    let is_alone =
        qualified.is_none() && identified.is_none() && !rivals.iter().any(|rival| rival.is_worded());
    if is_worded && is_alone && proposer.flags_beside(best.permission).is_none() {
        return Ok(plain.options);
    }
    let variants = rest.iter().filter(|pairing| pairing.has_lists_of(best));
    let others = rivals.iter().chain(variants).map(|&pairing| proposer.plain(pairing));
    let firsts = [qualified, Some(plain), identified, proposer.united(best, &rivals)];
    Err(doubt.offer_all(firsts.into_iter().flatten().chain(others).take(MOST_PROPOSALS)).into())
}

/// The outline's paths, for a message.
pub(super) fn paths_in_words(outline: &Outline<'_>) -> String {
    match &outline.fields[..] {
        [] => "it has no keys with values".to_owned(),
        [field] => format!("its only path is {}", quoted(&field.path)),
        fields => format!("its paths include {}", quoted_list(fields.iter().map(|field| &field.path))),
    }
}

/// The best pairing of each other two lists. Against one whose keys say what it is, only such others count.
fn rivals<'a>(best: PathPair<'a>, rest: &[PathPair<'a>]) -> Vec<PathPair<'a>> {
    let mut rivals = Vec::new();
    for &pairing in rest.iter().filter(|pairing| pairing.is_worded() || !best.is_worded()) {
        if !rivals.iter().chain([&best]).any(|&known| pairing.has_lists_of(known)) {
            rivals.push(pairing);
        }
    }
    rivals
}

/// Makes candidates from pairings. What the options have settled stays.
struct Proposer<'a> {
    outline: &'a Outline<'a>,
    options: &'a Options,
}

impl<'a> Proposer<'a> {
    fn candidate(&self, user: &[&Field<'_>], permission: &[&Field<'_>], gist: &str) -> Candidate {
        let paths = |fields: &[&Field<'_>]| fields.iter().map(|field| field.path.clone()).collect();
        let flags = user.iter().chain(permission).filter_map(|field| self.flags_beside(field));
        let options = self.options.with(|options| {
            if options.user.is_empty() {
                options.user = paths(user);
            }
            if options.permission.is_empty() {
                options.permission = paths(permission);
            }
            options.values.extend(flags.map(|flags| Condition::equal(&flags.path, "true")));
        });
        Candidate::new(options, gist)
    }

    /// In `{"mail": true, "vpn": false}`, the values that say which keys count.
    fn flags_beside(&self, keys: &Field<'_>) -> Option<&'a Field<'a>> {
        let values = self.outline.field(&keys.counterpart()?)?;
        let is_tested = self.options.columns().any(|column| column == values.path);
        (values.holds_flags() && !is_tested).then_some(values)
    }

    fn plain(&self, pairing: PathPair<'_>) -> Candidate {
        self.candidate(&[pairing.user], &[pairing.permission], "")
    }

    /// The best pairing with the other lists of permissions that its users have.
    fn united(&self, best: PathPair<'_>, rivals: &[PathPair<'_>]) -> Option<Candidate> {
        let is_beside = |pairing: &&PathPair<'_>| {
            let is_own_list =
                pairing.permission.list != best.user.list && pairing.permission.counterpart().is_none();
            pairing.is_worded() && pairing.user.list == best.user.list && is_own_list
        };
        let paths: Vec<_> = [&best]
            .into_iter()
            .chain(rivals)
            .filter(is_beside)
            .map(|pairing| &*pairing.permission.path)
            .collect();
        let mut candidate = self.candidate(&[best.user], &[], "these lists together");
        candidate.options.permission = vec![paths.join(UNION)];
        (paths.len() > 1).then_some(candidate)
    }

    /// The pairing with a field that says what a permission applies to: one whose key or place says so, or that
    /// tells apart the repeats of a pair.
    fn qualified(&self, pairing: PathPair<'a>) -> Option<Candidate> {
        let (outline, PathPair { user, permission }) = (self.outline, pairing);
        let inner = if outline.describes(user, permission) { permission } else { user };
        let rows = |fields: &[&Field<'a>]| outline.distinct_rows(inner, fields);
        let (users, pairs) = (rows(&[user]), rows(&[user, permission]));
        let is_scope = |field: &Field<'_>| {
            subject(&field.path) == Some(Meaning::Scope)
                || permission.counterpart().as_ref() == Some(&field.path)
        };
        let scope = (outline.fields.iter())
            .filter(|field| field.position != permission.position && outline.describes(field, inner))
            .filter(|field| !field.holds_flags() && rows(&[user, field]) > users)
            .filter(|field| is_scope(field) || rows(&[user, permission, field]) > pairs)
            .min_by_key(|field| (!is_scope(field), field.distinct))?;
        let mut key = [scope, permission];
        key.sort_by_key(|field| field.position);
        Some(self.candidate(&[user], &key, "a permission with what it applies to"))
    }

    /// The pairing with an ID beside each name that several things share.
    fn identified(&self, pairing: PathPair<'a>) -> Option<Candidate> {
        let key = |name: &'a Field<'a>| {
            let is_finer = |id: &&Field<'_>| {
                let is_of_same_thing = id.list == name.list && subject(&id.path) == subject(&name.path);
                is_of_same_thing && is_identifier(&id.path) && id.distinct > name.distinct
            };
            [name].into_iter().chain(self.outline.fields.iter().find(is_finer)).collect::<Vec<_>>()
        };
        let (user, permission) = (key(pairing.user), key(pairing.permission));
        (user.len() + permission.len() > 2)
            .then(|| self.candidate(&user, &permission, "IDs tell namesakes apart"))
    }
}
