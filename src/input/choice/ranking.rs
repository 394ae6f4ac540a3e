//! Ranks the pairs of columns that could hold the users and the permissions.
//!
//! In the right pair each row is another assignment, and both names recur: a user has several permissions,
//! and a permission several users. Which of the two is the user, the data can only hint at.

use foldhash::{HashMap, HashSet};

use super::headers::PairColumns;
use super::lists::{Setting, likely_separator};
use super::profile::{Profile, is_number, share};
use super::view::TableView;
use crate::input::options::{Candidate, Separator};
use crate::input::table::vocabulary::{Meaning, tells_origin};

/// How many pairs become candidates. Each costs a reading of the whole input.
const PAIRS: usize = 4;

/// What each sign adds to a pair's score. The share of rows that are distinct pairs adds up to 1, and so does
/// the recurrence of both names.
const LIST: f64 = 2.5;
const FAMILIAR_HEADER: f64 = 0.4;
const ADDRESSES: f64 = 0.15;
const NO_REPEATED_PAIR: f64 = 0.1;
const DESCRIBED: f64 = 0.04;
const NUMEROUS: f64 = 0.015;
const TIE_BREAK: f64 = 0.01;

/// A pair whose score is so much lower than the best is no candidate.
const FAR_BEHIND: f64 = 0.9;

/// A column of users and a column of permissions, of which one may hold lists.
struct ScoredPair {
    user: usize,
    permission: usize,
    split_users: Option<Separator>,
    split: Option<Separator>,
    score: f64,
}

/// Judges the columns of one table.
pub(super) struct Ranking<'a> {
    view: TableView<'a>,
    profile: &'a Profile<'a>,
    /// The columns that may hold names.
    names: Vec<usize>,
    /// Each column and one that follows from it.
    follows: HashSet<(usize, usize)>,
    /// The columns that would hold lists if each of their cells had an owner of its own.
    listed: HashMap<usize, ColumnOfLists>,
}

/// The separator of a column's lists, and the number of different items.
struct ColumnOfLists {
    separator: Separator,
    items: usize,
}

impl<'a> Ranking<'a> {
    /// A ranking of some of the profile's columns.
    pub(super) fn new(view: TableView<'a>, profile: &'a Profile<'a>, columns: &[usize]) -> Self {
        let mut names = columns.to_vec();
        names.retain(|&column| profile.may_name(column) && !tells_origin(view.columns.header.cell(column)));
        if names.len() < 2 {
            names = columns.to_vec();
        }
        let pairs = names.iter().flat_map(|&cause| names.iter().map(move |&column| (cause, column)));
        let follows = pairs.filter(|&(cause, column)| profile.follows(column, &[cause])).collect();
        let lists = |&column: &usize| {
            let setting = Setting { is_one_each: true, has_plural_header: false, holds_users: true };
            let separator = likely_separator(&profile.values(column).collect::<Vec<_>>(), setting)?;
            Some((column, ColumnOfLists { items: profile.items(column, Some(&separator)).len(), separator }))
        };
        let listed = names.iter().filter_map(lists).collect();
        Self { view, profile, names, follows, listed }
    }

    /// The likeliest readings that keep the given columns.
    pub(super) fn candidates(&self, given: &PairColumns) -> Vec<Candidate> {
        let choices = |given: &[usize]| given.first().map_or(self.names.clone(), |&column| vec![column]);
        let mut pairings = Vec::new();
        for user in choices(&given.user) {
            let permissions = choices(&given.permission).into_iter().filter(|&permission| permission != user);
            pairings.extend(permissions.map(|permission| self.pairing(user, permission)));
        }
        pairings.sort_by(|a, b| b.score.total_cmp(&a.score));
        // An ID and the name that goes with it give the same reading.
        let mut seen = HashSet::default();
        pairings.retain(|pairing| {
            let lists = (pairing.split_users.is_some(), pairing.split.is_some());
            seen.insert((self.first_twin(pairing.user), self.first_twin(pairing.permission), lists))
        });
        let best = pairings.first().map_or(0.0, |best| best.score);
        pairings.retain(|pairing| pairing.score > best - FAR_BEHIND);
        pairings.iter().take(PAIRS).flat_map(|pairing| self.readings(pairing, given)).collect()
    }

    fn first_twin(&self, column: usize) -> usize {
        let is_twin = |&other: &usize| {
            self.follows.contains(&(column, other)) && self.follows.contains(&(other, column))
        };
        self.names.iter().copied().find(is_twin).unwrap_or(column)
    }

    fn pairing(&self, user: usize, permission: usize) -> ScoredPair {
        let profile = self.profile;
        let list = |column, owner| {
            let lists = self.listed.get(&column).filter(|_| !self.listed.contains_key(&owner))?;
            Some(lists.separator.clone())
        };
        let (split_users, split) = (list(user, permission), list(permission, user));
        let (pairs, rows) = (profile.distinct(&[user, permission]), profile.rows.len());
        let fit = if split_users.is_some() || split.is_some() {
            let owner = if split.is_some() { user } else { permission };
            LIST * share(profile.distinct(&[owner]), rows)
                .max(share(pairs, rows) * self.recurrence(owner, pairs))
        } else {
            let recurrence = self.recurrence(user, pairs).min(self.recurrence(permission, pairs));
            (share(pairs, rows) + recurrence + weight(NO_REPEATED_PAIR, pairs == rows))
                * profile.filled(user).min(profile.filled(permission)).sqrt()
        };
        let hints = self.likeness_to_users(user) - self.likeness_to_users(permission)
            + self.worth(user)
            + self.worth(permission)
            + weight(TIE_BREAK, user < permission);
        ScoredPair { user, permission, split_users, split, score: fit + hints }
    }

    /// From 0, if each name is in one pair, to 1, if it is in one and a half on average.
    fn recurrence(&self, column: usize, pairs: usize) -> f64 {
        (3.0 * (1.0 - share(self.profile.distinct(&[column]), pairs))).min(1.0)
    }

    /// Above 0 for users, who are many, have addresses and are described by other columns, and below it for permissions.
    fn likeness_to_users(&self, column: usize) -> f64 {
        let meaning = self.view.columns.meaning(column);
        let described =
            self.follows.iter().filter(|(cause, other)| *cause == column && *other != column).count();
        let is_described = described > 0 && !self.profile.is_unique(&[column]);
        weight(FAMILIAR_HEADER, meaning == Some(Meaning::User))
            - weight(FAMILIAR_HEADER, meaning == Some(Meaning::Permission))
            + weight(ADDRESSES, self.profile.mostly(column, |value| value.contains('@')))
            + weight(DESCRIBED, is_described)
            + NUMEROUS * (self.count_names(column) as f64).ln()
    }

    /// The number of different names in a column, or in its lists.
    fn count_names(&self, column: usize) -> usize {
        self.listed.get(&column).map_or(self.profile.distinct(&[column]), |lists| lists.items)
    }

    /// Words make better names than numbers do.
    fn worth(&self, column: usize) -> f64 {
        weight(2.0 * TIE_BREAK, !self.profile.mostly(column, is_number))
    }

    /// The pairing as it is, and with other columns that may be part of the permission.
    fn readings(&self, pairing: &ScoredPair, given: &PairColumns) -> Vec<Candidate> {
        let user = if given.user.is_empty() { vec![pairing.user] } else { given.user.clone() };
        let plain =
            if given.permission.is_empty() { vec![pairing.permission] } else { given.permission.clone() };
        let mut keys = vec![plain.clone()];
        if given.permission.is_empty() {
            let free = self.free_columns(pairing);
            let scopes = self.profile.scopes(&[pairing.user, pairing.permission], &free);
            let key_with = |more: &[usize]| {
                let mut key = [&plain[..], more].concat();
                key.sort_unstable();
                key
            };
            if !scopes.is_empty() {
                keys.insert(0, key_with(&scopes));
            } else {
                keys.extend(free.first().map(|&column| key_with(&[column])));
            }
        }
        let candidate = |key: Vec<usize>| {
            let mut options = self.view.columns.naming(self.view.options, &user, &key);
            options.split = options.split.or(pairing.split.clone().filter(|_| !options.no_split));
            options.split_users =
                options.split_users.or(pairing.split_users.clone().filter(|_| !options.no_split_users));
            Candidate::new(options, "")
        };
        keys.into_iter().map(candidate).collect()
    }

    /// The columns that follow from neither name and are no row's own, those with the fewest values first.
    fn free_columns(&self, pairing: &ScoredPair) -> Vec<usize> {
        let is_free = |&column: &usize| {
            ![pairing.user, pairing.permission]
                .iter()
                .any(|&cause| cause == column || self.follows.contains(&(cause, column)))
                && !self.profile.is_unique(&[column])
                && !self.profile.draws_on(column, pairing.user)
                && self.view.columns.meaning(column) != Some(Meaning::Status)
        };
        let mut free: Vec<_> = self.names.iter().copied().filter(is_free).collect();
        free.sort_by_key(|&column| self.profile.distinct(&[column]));
        free
    }
}

fn weight(weight: f64, applies: bool) -> f64 {
    if applies { weight } else { 0.0 }
}
