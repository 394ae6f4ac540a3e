//! Tells a column of lists from a column of names that hold a comma or a space.
//!
//! The items of lists recur in different combinations, so they change their places. The parts of names keep
//! theirs: the surname of `Ames, Ilka` is always first.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};

use super::profile::{NEARLY_ALL, share};
use crate::input::options::Separator;
use crate::input::records::Record;
use crate::input::table::{ListSyntax, inside_brackets, starts_distinguished_name};

/// Separators that names seldom hold, and those that they often do. Earlier ones are tried first.
const STRONG: [&str; 9] = [";#", ";", "|", "\n", "\t", "；", "、", "，", ","];
const WEAK: [&str; 9] = [" / ", "/", "+", "&", "^", "~", "#", ":", " "];

/// The share of the recurring items that must change their places.
const MOBILE: f64 = 0.3;

/// More words than titles such as "Senior Sales Manager" have on average.
const LONGER_THAN_A_NAME: usize = 5;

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

/// How many different items a column has, how many are in several cells, and how many of those change places.
struct ItemCounts {
    distinct: usize,
    recurring: usize,
    mobile: usize,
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
        let ItemCounts { distinct, recurring, mobile } = self.count_items();
        let items_move = mobile > 0 && share(mobile, recurring) >= MOBILE;
        let sizes_vary = shortest < longest;
        match (is_strong, setting.is_one_each) {
            // "Ames, Ilka" is one user, even where each has a permission of their own.
            (true, true) if setting.holds_users && self.separator == "," => {
                longest > 2 || items_move || (sizes_vary && !self.is_prose())
            }
            (true, true) => {
                setting.has_plural_header || items_move || (sizes_vary && (recurring > 0 || longest > 2))
            }
            (true, false) => sizes_vary && items_move && longest > 2,
            // The words of "Senior Sales Manager" move too, so words need another sign.
            (false, true) => {
                let is_long = sizes().sum::<usize>() >= LONGER_THAN_A_NAME * sizes().count();
                let is_varied = setting.has_plural_header && self.lists.len() >= distinct;
                sizes_vary && items_move && (is_long || is_varied || !self.is_prose())
            }
            (false, false) => {
                self.separator == " "
                    && sizes_vary
                    && items_move
                    && longest > 2
                    && self.has_only_identifiers()
            }
        }
    }

    /// Whether some cell is several distinguished names.
    fn has_distinguished_names(&self) -> bool {
        let is_whole = |item: &String| starts_distinguished_name(item) && item.contains(',');
        self.lists.iter().any(|list| list.len() > 1 && list.iter().all(is_whole))
    }

    fn count_items(&self) -> ItemCounts {
        let mut places = HashMap::<&str, (usize, HashSet<usize>)>::default();
        for (place, item) in self.lists.iter().flat_map(|list| list.iter().enumerate()) {
            let (count, seen) = places.entry(item).or_default();
            *count += 1;
            seen.insert(place);
        }
        let recurring = places.values().filter(|(count, _)| *count > 1);
        let mobile = recurring.clone().filter(|(_, seen)| seen.len() > 1).count();
        ItemCounts { distinct: places.len(), recurring: recurring.count(), mobile }
    }

    /// Whether nearly all items are like `app-12`, rather than words.
    fn has_only_identifiers(&self) -> bool {
        let items = || self.lists.iter().flatten();
        let is_identifier =
            |item: &&String| item.contains(|c: char| c.is_ascii_digit() || "-_.@".contains(c));
        share(items().filter(is_identifier).count(), items().count()) >= NEARLY_ALL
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
