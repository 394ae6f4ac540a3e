//! Tells a column of lists from a column of names that hold a comma or a space.
//!
//! The items of lists recur in different combinations, so they change their places. The parts of names keep
//! theirs: the surname of `Ames, Ilka` is always first.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};

use super::profile::share;
use crate::input::options::Separator;
use crate::input::records::Record;
use crate::input::table::{ListSyntax, inside_brackets, starts_distinguished_name};

/// Separators that names seldom hold, and those that they often do. Earlier ones are tried first.
const STRONG: [&str; 9] = [";#", ";", "|", "\n", "\t", "；", "、", "，", ","];
const WEAK: [&str; 9] = [" / ", "/", "+", "&", "^", "~", "#", ":", " "];

/// The share of the recurring items that must change their places.
const MOBILE: f64 = 0.3;

/// More words than a title such as "Senior Sales Manager EMEA" has.
const LONGER_THAN_A_NAME: usize = 6;

/// The most items that are looked at. It bounds the work on very long lists.
const JUDGED_ITEMS: usize = 50_000;

/// What is known of a column beside its cells.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    /// Whether no name on the other side has two different cells here. Lists are written to save those rows.
    pub(super) is_one_each: bool,
    pub(super) has_plural_header: bool,
    pub(super) holds_users: bool,
}

impl Setting {
    /// That of a column whose cells belong to the names in `owners`.
    pub(super) fn of(
        rows: &[&Record],
        header: &Record,
        column: usize,
        owners: &[usize],
        holds_users: bool,
    ) -> Self {
        let mut cell_of = HashMap::default();
        let is_one_each = rows.iter().filter(|row| !row.cell(column).is_empty()).all(|row| {
            let owner: Vec<_> = owners.iter().map(|&owner| row.cell(owner)).collect();
            *cell_of.entry(owner).or_insert(row.cell(column)) == row.cell(column)
        });
        let header = header.cell(column).to_lowercase();
        let has_plural_header = (header.ends_with('s') && !header.ends_with("ss")) || header == "memberof";
        Self { is_one_each, has_plural_header, holds_users }
    }
}

/// The separator, if a column with these distinct cells holds lists.
pub(super) fn likely_separator(cells: &[&str], setting: Setting) -> Option<Separator> {
    let is_present = |separator: &&str| cells.iter().any(|cell| cell.contains(separator));
    // Commas would cut distinguished names that spaces separate in the wrong places.
    if cells.iter().any(|cell| starts_distinguished_name(cell))
        && Division::new(cells, " ").has_distinguished_names()
    {
        return Some(Separator(" ".to_owned()));
    }
    let mut separators = STRONG.into_iter().chain(WEAK).filter(is_present);
    let found = separators.find(|separator| Division::new(cells, separator).shows_lists(setting));
    found.map(|separator| Separator(separator.to_owned()))
}

/// What one separator makes of a column's cells.
struct Division<'a> {
    separator: &'a str,
    is_bracketed: bool,
    /// The items of each cell.
    lists: Vec<Vec<String>>,
}

impl<'a> Division<'a> {
    fn new(cells: &[&str], separator: &'a str) -> Self {
        let syntax = ListSyntax::new(separator, cells.iter().copied());
        let bracketed = cells.iter().filter_map(|cell| inside_brackets(cell)).count();
        let (mut lists, mut items) = (Vec::new(), 0);
        for cell in cells {
            let list: Vec<_> = syntax.items(cell).take(JUDGED_ITEMS).map(Cow::into_owned).collect();
            items += list.len();
            lists.push(list);
            if items > JUDGED_ITEMS && lists.len() > 1 {
                break;
            }
        }
        Self { separator, is_bracketed: syntax.is_bracketed && 2 * bracketed > cells.len(), lists }
    }

    fn shows_lists(&self, setting: Setting) -> bool {
        let sizes = || self.lists.iter().map(Vec::len).filter(|&size| size > 0);
        let (shortest, longest) = (sizes().min().unwrap_or(0), sizes().max().unwrap_or(0));
        let is_strong = STRONG.contains(&self.separator);
        if longest < 2 {
            return false;
        }
        if self.has_distinguished_names() || (self.is_bracketed && (is_strong || self.separator == " ")) {
            return true;
        }
        let (recurring, mobile) = self.recurring_and_mobile();
        let items_move = mobile > 0 && share(mobile, recurring) >= MOBILE;
        let sizes_vary = shortest < longest;
        if !is_strong {
            let is_long = longest >= LONGER_THAN_A_NAME;
            let outweighs_prose = is_long || setting.has_plural_header || !self.is_prose();
            return (setting.is_one_each || is_long && !self.is_prose())
                && sizes_vary
                && items_move
                && outweighs_prose;
        }
        if !setting.is_one_each {
            return sizes_vary && longest > 2 && items_move;
        }
        if setting.holds_users && self.separator == "," {
            return longest > 2 || items_move || (sizes_vary && !self.is_prose());
        }
        setting.has_plural_header || items_move || (sizes_vary && (recurring > 0 || longest > 2))
    }

    /// Whether some cell is several distinguished names.
    fn has_distinguished_names(&self) -> bool {
        let is_whole = |item: &String| starts_distinguished_name(item) && item.contains(',');
        self.lists.iter().any(|list| list.len() > 1 && list.iter().all(is_whole))
    }

    /// How many items are in several cells, and how many of those at different places.
    fn recurring_and_mobile(&self) -> (usize, usize) {
        let mut places = HashMap::<&str, (usize, HashSet<usize>)>::default();
        for (place, item) in self.lists.iter().flat_map(|list| list.iter().enumerate()) {
            let (count, seen) = places.entry(item).or_default();
            *count += 1;
            seen.insert(place);
        }
        let recurring = places.values().filter(|(count, _)| *count > 1);
        (recurring.clone().count(), recurring.filter(|(_, seen)| seen.len() > 1).count())
    }

    /// Whether most divided cells start as a person's name or a title does, rather than as an identifier.
    fn is_prose(&self) -> bool {
        let is_word = |item: &String| {
            item.starts_with(char::is_uppercase)
                && item.contains(char::is_lowercase)
                && !item.contains(|c: char| c.is_ascii_digit() || "_@\\".contains(c))
        };
        let divided = self.lists.iter().filter(|list| list.len() > 1);
        2 * divided.clone().filter(|list| list[..2].iter().any(is_word)).count() > divided.count()
    }
}
