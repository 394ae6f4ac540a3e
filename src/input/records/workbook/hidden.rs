//! Finds out whether a workbook has rows that a filter, or a person, has hidden.

use std::io::{Cursor, Read};

use anyhow::Result;
use memchr::{memmem, memrchr};

use super::rows::damaged;
use crate::input::bytes::Source;
use crate::input::limits;

/// Whether any sheet has one. Call it on a workbook that has opened, and so unpacks within the limits.
pub(crate) fn has_hidden_rows(source: Source) -> Result<bool> {
    let mut bytes = Vec::new();
    source.bytes.take(limits::UNPACKED).read_to_end(&mut bytes)?;
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    for index in 0..archive.len() {
        let mut xml = Vec::new();
        archive.by_index(index).map_err(damaged)?.read_to_end(&mut xml).map_err(damaged)?;
        let mut marks =
            [" hidden=\"1\"", " hidden=\"true\""].into_iter().flat_map(|mark| memmem::find_iter(&xml, mark));
        if marks.any(|at| ends_in_row_tag(&xml[..at])) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Columns and defined names can be hidden too, and a cell's text can have the same words.
fn ends_in_row_tag(xml: &[u8]) -> bool {
    let tag = &xml[memrchr(b'<', xml).map_or(0, |start| start + 1)..];
    let name = tag.split(u8::is_ascii_whitespace).next().unwrap_or_default();
    name == b"row" || name.ends_with(b":row")
}
