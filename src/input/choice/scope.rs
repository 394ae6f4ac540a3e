//! Finds the unused column that says what a permission applies to: a repository, a site, a client.
//!
//! Leaving it out merges different grants, so rows with the same user and permission differ in it. They also
//! differ in dates and in their own IDs, but those do not recur across users.

use super::headers::PairColumns;
use super::profile::share;
use super::unused::UnusedColumns;
use crate::input::options::Doubt;
use crate::input::table::vocabulary::{Meaning, tells_origin};

/// Below this share of grants that a column tells apart, it gets only a warning: a few rows twice are common.
const TELLING: f64 = 0.01;

/// Columns that may be part of the permission, the likeliest first.
pub(super) struct Scopes {
    columns: Vec<usize>,
    /// What shows it, as the end of a sentence.
    sign: &'static str,
    /// Whether the sign is too weak for a refusal.
    pub(super) is_slight: bool,
}

impl Scopes {
    pub(super) fn find(unused: &UnusedColumns<'_>) -> Option<Self> {
        const DIFFER: &str = ": rows with the same user and permission differ in it";
        let UnusedColumns { view, pair: PairColumns { user, permission }, profile, .. } = *unused;
        let pair = [&user[..], permission].concat();
        let distinct_with = |chosen: &[usize], more: &[usize]| profile.distinct(&[chosen, more].concat());
        let recurs_across_users =
            |&column: &usize| distinct_with(user, &[column]) > profile.distinct(&[column]);
        let shared = unused
            .recurring()
            .filter(recurs_across_users)
            .filter(|&column| !tells_origin(view.columns.header.cell(column)));
        // A column of users may say who made the grant, or whose mailbox it is for.
        let (people, things): (Vec<_>, Vec<_>) =
            shared.partition(|&column| profile.draws_on(column, user[0]));

        let (mut telling, telling_people) = (profile.scopes(&pair, &things), profile.scopes(&pair, &people));
        let is_familiar = |&column: &usize| {
            view.columns.meaning(column) == Some(Meaning::Scope) && profile.distinct(&[column]) > 1
        };
        let familiar: Vec<_> = unused.columns.iter().copied().filter(is_familiar).collect();
        let scopes = if !familiar.is_empty() && !view.options.names_permissions() {
            let sign = if telling.is_empty() { "" } else { DIFFER };
            telling.retain(|column| !familiar.contains(column));
            Self { columns: [telling, familiar].concat(), sign, is_slight: false }
        } else if !telling.is_empty() {
            let told_apart = 1.0 - share(profile.distinct(&pair), distinct_with(&pair, &telling));
            Self { columns: telling, sign: DIFFER, is_slight: told_apart < TELLING }
        } else if !telling_people.is_empty() {
            let has_few_kinds = telling_people
                .iter()
                .all(|&column| profile.distinct(&[column]) > 2 * profile.distinct(permission));
            Self { columns: telling_people, sign: DIFFER, is_slight: !has_few_kinds }
        } else {
            // By chance, no user may have the same permission for two things.
            let is_free =
                |&column: &usize| !profile.follows(column, user) && !profile.follows(column, permission);
            let columns = Vec::from_iter(things.into_iter().find(is_free));
            Self { columns, sign: ": it follows from neither the user nor the permission", is_slight: true }
        };
        (!scopes.columns.is_empty()).then_some(scopes)
    }

    pub(super) fn doubt(&self, unused: &UnusedColumns<'_>) -> Doubt {
        let UnusedColumns { view, pair: PairColumns { user, permission }, profile, .. } = *unused;
        let reading = |parts: &[&[usize]], gist| {
            let mut key = parts.concat();
            key.sort_unstable();
            unused.reading(user, &key, gist)
        };
        let mut candidates = vec![reading(&[permission, &self.columns], "it is part of the permission")];
        // A name that follows from the user, such as a job title, may be no part of the permission at all.
        if permission.iter().all(|&chosen| profile.follows(chosen, user)) {
            let place = usize::from(profile.distinct(permission) == 1 || self.is_slight);
            candidates.insert(place, reading(&[&self.columns], "it takes the permission's place"));
        }
        if self.columns.len() > 1 {
            candidates.push(reading(&[permission, &self.columns[..1]], "only it is added"));
        }
        let column = view.columns.shown(self.columns[0]);
        unused.doubt(format!("the column {column} may be part of the permission{}", self.sign), candidates)
    }
}
