//! Chooses the delimiter of a table by trying each on the first lines.

use anyhow::{Result, bail};

use crate::input::options::{Delimiter, Doubt, Options};
use crate::input::records::{Cutting, Delimited, Record, Records, Ruler, SAMPLE_ROWS, first_rows};
use crate::input::table::header::has_known_header;
use crate::input::table::starts_distinguished_name;
use crate::input::text::{Lines, split_lines};

/// After this many rows with faulty quotes, a delimiter has shown that it does not fit.
const MOST_FAULTS: usize = 8;

/// How many lines are searched for a rule of dashes. It allows for a title and empty lines above the header.
const LINES_TO_A_RULER: usize = 20;

/// The first rows of a text, as one delimiter cuts them.
pub(crate) struct Sample {
    pub(crate) cutting: Cutting,
    pub(crate) rows: Vec<Record>,
    /// A fault in the first rows that is the likely cause if no table can be seen in them.
    pub(crate) fault: Option<anyhow::Error>,
}

impl Sample {
    /// Cuts the lines ahead, and passes over those with faulty quotes.
    pub(crate) fn take(lines: &Lines, delimiter: Delimiter) -> Self {
        let mut sample = Self { cutting: Cutting::Delimited(delimiter), rows: Vec::new(), fault: None };
        let mut resume_after = lines.number();
        for _ in 0..MOST_FAULTS {
            let (mut copy, mut record) = (Lines::of(lines.ahead(), lines.number()), Record::default());
            while copy.number() < resume_after && matches!(copy.next(), Ok(Some(_))) {}
            let mut records = Delimited::new(&mut copy, delimiter, delimiter == Delimiter::BLANKS);
            let fault = loop {
                match records.read(&mut record) {
                    Ok(true)
                        if delimiter == Delimiter::BLANKS
                            && record.len() == 1
                            && record.cell(0).starts_with('#') => {}
                    Ok(true) if sample.rows.len() < SAMPLE_ROWS => sample.rows.push(record.clone()),
                    Ok(_) => return sample,
                    Err(fault) => break fault,
                }
            };
            // A later fault may be no more than the end of the block, in the middle of a cell.
            if sample.rows.len() < MOST_FAULTS {
                sample.fault.get_or_insert(fault);
            }
            resume_after = record.line;
        }
        sample
    }

    /// The lines ahead as a table of fixed width, if one of the first draws a ruler and all keep to it.
    pub(super) fn aligned(lines: &Lines) -> Option<Self> {
        let ruler = split_lines(lines.ahead()).take(LINES_TO_A_RULER).find_map(Ruler::of)?;
        let (cutting, mut copy) = (Cutting::Aligned(ruler), Lines::of(lines.ahead(), lines.number()));
        let rows = first_rows(&mut *cutting.rows(&mut copy, false)).ok()?;
        Some(Self { cutting, rows, fault: None })
    }

    pub(crate) fn delimiter(&self) -> Delimiter {
        self.cutting.delimiter()
    }

    fn data(&self) -> impl Iterator<Item = &Record> + Clone {
        self.rows.iter().filter(|row| !row.is_remark())
    }

    /// How many rows the delimiter divides. The commas of a distinguished name divide nothing, and neither
    /// do tabs that pad the cells of another delimiter.
    fn divided(&self) -> usize {
        let divides = |row: &&Record| match self.delimiter() {
            Delimiter::COMMA if row.cell(0).contains('=') => row
                .cells()
                .skip(1)
                .zip(row.cells())
                .any(|(cell, before)| !starts_distinguished_name(cell) && !before.ends_with('\\')),
            Delimiter::TAB => {
                let other = [',', ';', '|'];
                row.filled().nth(1).is_some_and(|cell| !cell.starts_with(other))
                    && !row.cell(0).ends_with(other)
            }
            _ => row.len() > 1,
        };
        self.data().filter(divides).count()
    }

    /// How many rows have the most common number of cells.
    fn even(&self) -> usize {
        let mut lengths: Vec<_> = self.data().map(Record::len).filter(|&length| length > 1).collect();
        lengths.sort_unstable();
        lengths.chunk_by(|a, b| a == b).map(<[_]>::len).max().unwrap_or(0)
    }
}

/// The delimiter that shows a known header; or else tabs; or else the one that divides the most rows most evenly.
pub(crate) fn choose(lines: &Lines, options: &Options) -> Result<Sample> {
    let candidates = [Delimiter::TAB, Delimiter::COMMA, Delimiter::SEMICOLON, Delimiter::PIPE];
    let present = candidates.into_iter().filter(|delimiter| lines.ahead().contains(delimiter.as_char()));
    let samples: Vec<_> = present.map(|delimiter| Sample::take(lines, delimiter)).collect();
    let blanks = Sample::take(lines, Delimiter::BLANKS);
    let most = samples.iter().map(Sample::divided).max().unwrap_or(0);

    let mut ranked = Vec::new();
    for sample in samples {
        let (divided, header) = (sample.divided(), has_known_header(&sample.rows, options));
        let tabs = sample.delimiter() == Delimiter::TAB;
        // Users without permissions leave lines undivided, but so do blanks, which then are the delimiter.
        let spaced = sample.data().filter(|row| row.len() == 1 && row.cell(0).contains([' ', '\t'])).count();
        if divided > 0 && divided * 2 >= most && (header || divided >= spaced) {
            ranked.push(((header, tabs, divided, sample.even()), sample));
        }
    }
    ranked.sort_by_key(|(rank, _)| std::cmp::Reverse(*rank));
    let mut ranked = ranked.into_iter();
    let Some((rank @ (header, ..), best)) = ranked.next() else { return Ok(blanks) };
    if !header && blanks.even() == blanks.rows.len() && has_known_header(&blanks.rows, options) {
        return Ok(blanks);
    }
    match ranked.next() {
        // In "Doe, Jane;Mail" the comma belongs to the name.
        Some((tie, other))
            if tie == rank && best.delimiter() == Delimiter::COMMA && commas_are_prose(lines.ahead()) =>
        {
            Ok(other)
        }
        Some((tie, other)) if tie == rank => {
            let [first, second] = [best.delimiter(), other.delimiter()];
            let cut_at = |delimiter| options.with(|options| options.delimiter = Some(delimiter));
            let doubt = Doubt::new(format!("its cells may be separated by {first}s or by {second}s"));
            bail!(doubt.offer(cut_at(first), "").offer(cut_at(second), ""))
        }
        _ => Ok(best),
    }
}

fn commas_are_prose(text: &str) -> bool {
    text.split(',').skip(1).all(|after| after.starts_with(' '))
}
