//! Signs that a column which the reading leaves out belongs in it.

use super::headers::PairColumns;
use super::lists::{Setting, likely_separator};
use super::profile::{Profile, is_number};
use super::ranking::Ranking;
use super::view::TableView;
use crate::input::options::{Candidate, Doubt};
use crate::input::table::ListSyntax;
use crate::input::table::vocabulary::{Meaning, denies_access};

/// The fewest rows that show a column to number them, rather than to name someone who has one permission.
const ROWS_FOR_NUMBERING: usize = 12;

/// The unused columns of a table of pairs, all in the profile with the chosen ones.
pub(super) struct UnusedColumns<'a> {
    pub(super) view: TableView<'a>,
    pub(super) pair: &'a PairColumns,
    pub(super) profile: &'a Profile<'a>,
    pub(super) columns: &'a [usize],
}

impl UnusedColumns<'_> {
    /// Those that may hold names which recur. A date or a row's own ID does not.
    pub(super) fn recurring(&self) -> impl Iterator<Item = usize> {
        let profile = self.profile;
        self.columns.iter().copied().filter(move |&column| {
            profile.may_name(column)
                && !profile.is_unique(&[column])
                && self.view.columns.meaning(column) != Some(Meaning::Status)
                && !profile.values(column).take(ROWS_FOR_NUMBERING).any(denies_access)
        })
    }

    pub(super) fn reading(&self, user: &[usize], permission: &[usize], gist: &str) -> Candidate {
        Candidate::new(self.view.columns.naming(self.view.options, user, permission), gist)
    }

    /// A doubt with some candidates, then the present reading, then the best that the data suggests.
    pub(super) fn doubt(&self, reason: String, candidates: impl IntoIterator<Item = Candidate>) -> Doubt {
        let PairColumns { user, permission } = self.pair;
        let all = [&user[..], permission, self.columns].concat();
        let open = PairColumns { user: Vec::new(), permission: Vec::new() };
        let given = PairColumns::given(self.view).unwrap_or(open);
        Doubt::new(reason)
            .offer_all(candidates)
            .offer_all([self.reading(user, permission, "that column is left out")])
            .offer_all(Ranking::new(self.view, self.profile, &all).candidates(&given))
    }

    /// Whether a column stands in for one side better: that side has a new name on each row, as an ID of the
    /// grant has, while the column's names recur and still tell the rows apart.
    fn replaces(&self, column: usize, side: &[usize], other: &[usize]) -> bool {
        let (profile, rows) = (self.profile, self.profile.rows.len());
        rows >= ROWS_FOR_NUMBERING
            && profile.distinct(side) == rows
            && 2 * profile.distinct(&[column]).max(profile.distinct(other)) <= rows
            && profile.distinct(&[other, &[column]].concat()) == rows
    }

    /// The doubt if the users' column numbers the rows, or lumps together those whom another column tells apart.
    pub(super) fn likelier_user(&self) -> Option<Doubt> {
        let (PairColumns { user, permission }, profile) = (self.pair, self.profile);
        let is_finer = |column: usize| {
            user.iter().all(|&chosen| profile.follows(chosen, &[column]))
                && profile.distinct(&[column]) >= 2 * profile.distinct(user)
                && !profile.follows(column, permission)
                && !profile.follows(permission[0], &[column])
                && !profile.follows(column, &[&user[..], permission].concat())
                && profile.is_unique(&[&permission[..], &[column]].concat())
        };
        let column =
            self.recurring().find(|&column| self.replaces(column, user, permission) || is_finer(column))?;
        let reason = format!("the column {} may hold the users", self.view.columns.shown(column));
        Some(self.doubt(reason, [self.reading(&[column], permission, "")]))
    }

    /// The doubt if the permissions' column numbers the rows, or gives each user one name while another has lists.
    pub(super) fn likelier_permission(&self) -> Option<Doubt> {
        let (PairColumns { user, permission }, profile) = (self.pair, self.profile);
        let reason =
            |column| format!("the column {} may hold the permissions", self.view.columns.shown(column));
        if let Some(column) = self.recurring().find(|&column| self.replaces(column, permission, user)) {
            return Some(self.doubt(reason(column), [self.reading(user, &[column], "")]));
        }
        if self.view.options.split.is_some()
            || !permission.iter().all(|&chosen| profile.follows(chosen, user))
        {
            return None;
        }
        self.columns.iter().find_map(|&column| {
            let setting = Setting::of(profile.rows, &self.view.columns.header, column, user, true);
            let cells: Vec<_> = profile.values(column).collect();
            let separator = likely_separator(&cells, Setting { has_plural_header: false, ..setting })?;
            // A list of someone's own addresses is no access, and neither are the words of a remark.
            let syntax = ListSyntax::new(&separator.0, cells.iter().copied());
            let items = cells.iter().flat_map(|cell| syntax.items(cell)).count();
            let is_shared = profile.items(column, Some(&separator)).len() < items;
            let is_remark = self.view.columns.meaning(column) == Some(Meaning::Vague);
            let mut listed = self.reading(user, &[column], "");
            (listed.options.split, listed.options.no_split) = (Some(separator), false);
            (is_shared && !is_remark).then(|| self.doubt(reason(column), [listed]))
        })
    }

    /// The doubt if members are groups under the names that another column has for those, such as their IDs.
    pub(super) fn other_name_of_groups(&self) -> Option<Doubt> {
        let (PairColumns { user, permission }, profile, options) =
            (self.pair, self.profile, self.view.options);
        let &[member] = &user[..] else { return None };
        let members = profile.items(member, options.split_users.as_ref());
        let has_members =
            |column| profile.values(column).any(|name| members.contains(name) && !is_number(name));
        let is_twin = |&column: &usize| {
            profile.follows(column, permission) && profile.distinct(&[column]) == profile.distinct(permission)
        };
        let column = self.columns.iter().copied().filter(is_twin).find(|&column| has_members(column))?;
        // Where every group has one, it is the group's owner.
        let is_owner = profile.values(column).all(|name| members.contains(name));
        if is_owner || permission.iter().any(|&chosen| has_members(chosen)) {
            return None;
        }
        let mut expanded = self.reading(user, &[column], "");
        expanded.options.expand_groups = true;
        let reason = format!(
            "some members seem to be groups, as the column {} names them",
            self.view.columns.shown(column)
        );
        Some(Doubt::new(reason).offer_all([expanded]))
    }
}
