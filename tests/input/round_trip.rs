//! Random matrices, written in every layout, encoding and separator, must read back as the same pairs.

use oorandom::Rand32;
use rust_xlsxwriter::Worksheet;

use crate::reading::{gzip, read, utf16};
use crate::workbooks::workbook;

/// Beginnings of names, all of which Windows-1252 can write.
const STEMS: [&str; 14] = [
    "u",
    "00",
    "jürgen.",
    "Doe, Jo ",
    "a;b",
    "x|y",
    "o'neil",
    "say \"hi\" ",
    "#",
    "CORP\\é",
    "=1+",
    "€ ",
    "a:[",
    "x#EXT#@",
];

type Rows = Vec<Vec<String>>;

struct Matrix {
    users: Vec<String>,
    permissions: Vec<String>,
    held: Vec<Vec<bool>>,
    random: Rand32,
}

impl Matrix {
    /// Every user holds a permission, and one user has a name beyond ASCII.
    fn new(seed: u64) -> Self {
        let mut random = Rand32::new(seed);
        let mut names = || -> Vec<String> {
            let count = random.rand_range(3..9);
            (0..count)
                .map(|n| format!("{}{n}", STEMS[random.rand_range(0..STEMS.len() as u32) as usize]))
                .collect()
        };
        let (mut users, permissions) = (names(), names());
        users[0] = "zoë".to_owned();
        let row =
            |user| (0..permissions.len()).map(|p| p == user % 3 || random.rand_range(0..2) == 0).collect();
        let held = (0..users.len()).map(row).collect();
        Self { users, permissions, held, random }
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.rand_range(0..choices.len() as u32) as usize]
    }

    fn lists(&self) -> impl Iterator<Item = (&str, Vec<&str>)> {
        self.users.iter().zip(&self.held).map(|(user, row)| {
            (
                &**user,
                self.permissions
                    .iter()
                    .zip(row)
                    .filter(|(_, held)| **held)
                    .map(|(name, _)| &**name)
                    .collect(),
            )
        })
    }

    fn pairs(&self) -> Vec<(&str, &str)> {
        self.lists()
            .flat_map(|(user, held)| held.into_iter().map(move |permission| (user, permission)))
            .collect()
    }

    /// Each layout of a table, with the options that it needs.
    fn tables(&mut self) -> [(Rows, &'static str); 5] {
        let (yes, no) = self.pick(&[("X", ""), ("1", "0"), ("yes", "No"), ("True", "false")]);
        let corner = self.pick(&["", "Login"]);
        let row = |cells: &[&str]| cells.iter().map(|&cell| cell.to_owned()).collect::<Vec<_>>();
        let table = |header: &[&str], rows: Rows| [vec![row(header)], rows].concat();
        let pairs: Rows = self.pairs().iter().map(|&(user, permission)| row(&[user, permission])).collect();
        let reversed =
            self.pairs().iter().rev().map(|&(user, permission)| row(&[permission, "-", user])).collect();
        let lists = self.lists().map(|(user, held)| row(&[user, &held.join(" / ")])).collect();
        let marks = self.users.iter().zip(&self.held).map(|(user, held)| {
            [row(&[user]), held.iter().map(|&held| if held { yes } else { no }.to_owned()).collect()].concat()
        });
        let top: Vec<_> = [corner].into_iter().chain(self.permissions.iter().map(String::as_str)).collect();
        [
            (table(&["user", "permission"], pairs.clone()), ""),
            (pairs, "--no-header"),
            (table(&["Group", "Site", "UserName"], reversed), ""),
            (table(&["Wer", "Was"], lists), "--user wer --permission was --split /"),
            (table(&top, marks.collect()), ""),
        ]
    }

    /// The text in every encoding, with some line end, and now and then gzipped.
    fn assert_reads_back(&mut self, lines: &[String], options: &str) {
        let end = self.pick(&["\n", "\r\n", "\r"]);
        let text = lines.join(end) + self.pick(&[end, ""]);
        println!("{text:?} {options}");
        let marked = format!("\u{feff}{text}");
        for bytes in [
            text.clone().into_bytes(),
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
        ] {
            let bytes = if self.pick(&[true, false, false]) { gzip(bytes) } else { bytes };
            read(bytes, options).gives(&self.pairs());
        }
    }
}

fn quoted(cell: &str) -> String {
    format!("\"{}\"", cell.replace('"', "\"\""))
}

/// The seeds to try: a few, or as many as `ROLEMIN_TEST_SEEDS` asks for.
pub(crate) fn seeds(usually: u64) -> std::ops::Range<u64> {
    0..std::env::var("ROLEMIN_TEST_SEEDS").map_or(usually, |count| count.parse().unwrap())
}

#[test]
fn every_table_layout_reads_back_from_every_separator_and_encoding() {
    for mut matrix in seeds(4).map(Matrix::new) {
        for (rows, options) in matrix.tables() {
            for separator in [",", ";", "\t", "|"] {
                let always = matrix.pick(&[false, true]);
                let cell = |cell: &String| {
                    if always || cell.contains(separator) || cell.contains('"') {
                        quoted(cell)
                    } else {
                        cell.clone()
                    }
                };
                let line = |row: &Vec<String>| row.iter().map(cell).collect::<Vec<_>>().join(separator);
                matrix.assert_reads_back(&rows.iter().map(line).collect::<Vec<_>>(), options);
            }
        }
    }
}

#[test]
fn every_table_layout_reads_back_from_a_workbook() {
    for mut matrix in seeds(6).map(Matrix::new) {
        for (rows, options) in matrix.tables() {
            let mut sheet = Worksheet::new();
            sheet.write_row_matrix(matrix.pick(&[0, 3]), matrix.pick(&[0, 2]), &rows).unwrap();
            read(workbook([sheet]), options).gives(&matrix.pairs());
        }
    }
}

#[test]
fn every_format_without_columns_reads_back_from_every_encoding() {
    for mut matrix in seeds(6).map(Matrix::new) {
        let words = |separator| -> Vec<_> {
            let line = |(user, held)| {
                [vec![user], held].concat().into_iter().map(quoted).collect::<Vec<_>>().join(separator)
            };
            matrix.lists().map(line).collect()
        };
        let (tabbed, spaced) = (words("\t"), words(" "));
        let literal = |name: &&str| format!("'{}'", name.replace('\\', r"\\").replace('\'', r"\'"));
        let list = |(user, held): (_, Vec<_>)| {
            format!("{user}:[{}]", held.iter().map(literal).collect::<Vec<_>>().join(", "))
        };
        let lists: Vec<_> = matrix.lists().map(list).collect();
        let top = ["B", "", &matrix.users.len().to_string(), &matrix.permissions.len().to_string(), ""]
            .map(String::from);
        let marks =
            matrix.held.iter().map(|row| row.iter().map(|&held| if held { 'X' } else { '.' }).collect());
        let context =
            [top.to_vec(), matrix.users.clone(), matrix.permissions.clone(), marks.collect()].concat();
        for (lines, options) in
            [(tabbed, "--format rmp"), (spaced, "--format rmp"), (lists, ""), (context, "")]
        {
            matrix.assert_reads_back(&lines, options);
        }

        matrix.users = (1..=matrix.users.len()).map(|line| line.to_string()).collect();
        matrix.permissions = (0..matrix.permissions.len()).map(|item| item.to_string()).collect();
        let baskets: Vec<_> = matrix.lists().map(|(_, held)| held.join(" ")).collect();
        matrix.assert_reads_back(&baskets, "--format transactions");
    }
}
