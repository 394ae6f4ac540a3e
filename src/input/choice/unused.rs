//! Signs that a column which the reading leaves out belongs in it.

use foldhash::HashSet;

use super::headers::PairColumns;
use super::lists::{Setting, likely_separator};
use super::profile::{Profile, share};
use super::ranking::Ranking;
use super::view::TableView;
use crate::input::options::{Candidate, Doubt};
use crate::input::table::ListSyntax;
use crate::input::table::vocabulary::{Meaning, denies_access, tells_origin};

/// Below this share of grants that a column tells apart, it gets only a warning: a few rows twice are common.
const TELLING: f64 = 0.01;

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
    fn recurring(&self) -> impl Iterator<Item = usize> {
        let profile = self.profile;
        self.columns.iter().copied().filter(move |&column| {
            profile.may_name(column)
                && !profile.is_unique(&[column])
                && self.view.columns.meaning(column) != Some(Meaning::Status)
                && !profile.values(column).take(ROWS_FOR_NUMBERING).any(denies_access)
        })
    }

    fn reading(&self, user: &[usize], permission: &[usize], gist: &str) -> Candidate {
        Candidate::new(self.view.columns.naming(self.view.options, user, permission), gist)
    }

    /// A doubt with some candidates, then the present reading, then the best that the data suggests.
    fn doubt(&self, reason: String, candidates: impl IntoIterator<Item = Candidate>) -> Doubt {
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
            let syntax = ListSyntax::new(&separator.0, cells.iter().copied());
            let mut seen = HashSet::default();
            // A list of someone's own addresses is no access, and neither are the words of a remark.
            let is_shared = cells.iter().flat_map(|cell| syntax.items(cell)).any(|item| !seen.insert(item));
            let is_remark = self.view.columns.meaning(column) == Some(Meaning::Vague);
            let mut listed = self.reading(user, &[column], "");
            (listed.options.split, listed.options.no_split) = (Some(separator), false);
            (is_shared && !is_remark).then(|| self.doubt(reason(column), [listed]))
        })
    }

    /// The doubt if a column may say what a permission applies to, and whether it is too slight for a refusal.
    pub(super) fn scope(&self) -> Option<(Doubt, bool)> {
        let (PairColumns { user, permission }, profile, columns) =
            (self.pair, self.profile, self.view.columns);
        let pair = [&user[..], permission].concat();
        let recurs_across_users = |&column: &usize| {
            profile.distinct(&[&user[..], &[column]].concat()) > profile.distinct(&[column])
        };
        let (origins, others): (Vec<_>, Vec<_>) =
            self.recurring().filter(recurs_across_users).partition(|&column| {
                tells_origin(columns.header.cell(column)) || profile.draws_on(column, user[0])
            });
        let mut scopes = profile.scopes(&pair, &others);
        let mut is_slight =
            share(profile.distinct(&pair), profile.distinct(&[&pair[..], &scopes].concat())) > 1.0 - TELLING;
        let mut sign = ": rows with the same user and permission differ in it";
        let is_familiar = |column: &usize| {
            columns.meaning(*column) == Some(Meaning::Scope) && profile.distinct(&[*column]) > 1
        };
        let familiar: Vec<_> = self.columns.iter().copied().filter(is_familiar).collect();
        if !familiar.is_empty() && !self.view.options.names_permissions() {
            sign = if scopes.is_empty() { "" } else { sign };
            scopes.extend(familiar.iter().filter(|column| !scopes.contains(column)).collect::<Vec<_>>());
            is_slight = false;
        } else if scopes.is_empty() {
            scopes = profile.scopes(&pair, &origins);
            scopes.retain(|&column| !tells_origin(columns.header.cell(column)));
            is_slight = true;
        }
        if scopes.is_empty() {
            // With few kinds of access to many things, the same kind may never come twice for one user.
            let is_free =
                |&column: &usize| !profile.follows(column, user) && !profile.follows(column, permission);
            let is_richer = |&column: &usize| profile.distinct(&[column]) > profile.distinct(permission);
            scopes.extend(others.iter().copied().filter(is_free).find(is_richer));
            sign = ": it follows from neither the user nor the permission";
        }
        let lead = *scopes.first()?;
        let key = |parts: &[&[usize]]| {
            let mut key = parts.concat();
            key.sort_unstable();
            key
        };
        let mut candidates =
            vec![self.reading(user, &key(&[permission, &scopes]), "it is part of the permission")];
        // A name that follows from the user, such as a job title, may be no part of the permission at all.
        if permission.iter().all(|&chosen| profile.follows(chosen, user)) {
            candidates.push(self.reading(user, &key(&[&scopes]), "it takes the permission's place"));
        }
        if scopes.len() > 1 {
            candidates.push(self.reading(user, &key(&[permission, &[lead]]), "only it is added"));
        }
        let reason = format!("the column {} may be part of the permission{sign}", columns.shown(lead));
        Some((self.doubt(reason, candidates), is_slight))
    }

    /// The doubt if members are groups under the names that another column has for those, such as their IDs.
    pub(super) fn other_name_of_groups(&self) -> Option<Doubt> {
        let (PairColumns { user, permission }, profile, options) =
            (self.pair, self.profile, self.view.options);
        let &[member] = &user[..] else { return None };
        let syntax = options
            .split_users
            .as_ref()
            .map(|separator| ListSyntax::new(&separator.0, profile.values(member)));
        let members: HashSet<_> = match &syntax {
            Some(syntax) => profile.values(member).flat_map(|cell| syntax.items(cell)).collect(),
            None => profile.values(member).map(Into::into).collect(),
        };
        let has_members = |column| {
            profile
                .values(column)
                .any(|name| members.contains(name) && !name.bytes().all(|byte| byte.is_ascii_digit()))
        };
        let is_twin = |&column: &usize| {
            profile.follows(column, permission) && profile.distinct(&[column]) == profile.distinct(permission)
        };
        let column = self.columns.iter().copied().filter(is_twin).find(|&column| has_members(column))?;
        let is_owner = profile.draws_on(column, member)
            && profile.values(column).count() > 1
            && profile.values(column).all(|name| members.contains(name));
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
