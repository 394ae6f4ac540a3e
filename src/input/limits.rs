//! Limits on the input. Each lies far above real data, and keeps a damaged file from filling the memory.

use anyhow::{Result, ensure};

/// One mebibyte, the unit in which the limits are stated.
pub(crate) const MIB: usize = 1 << 20;

/// The longest line or row, in bytes. It holds some four million permissions of one user.
pub(crate) const LINE: usize = 32 * MIB;

/// The longest cell, in bytes. It holds some 40,000 distinguished names.
pub(crate) const CELL: usize = 4 * MIB;

/// The most columns of a table. The widest known matrix has some 120,000.
pub(crate) const COLUMNS: usize = 1 << 20;

/// The most columns of a worksheet, as in Excel.
pub(crate) const SHEET_COLUMNS: u32 = 1 << 14;

/// How deep JSON may nest. Real exports reach a dozen levels.
pub(crate) const JSON_DEPTH: usize = 64;

/// The most rows that one JSON file may give by pairing the items of lists that stand side by side.
pub(crate) const JSON_MULTIPLIED: usize = 50_000_000;

/// The most bytes of a pipe that are held, so that a doubtful input can be read again in other ways.
pub(crate) const HELD_PIPE: usize = 64 * MIB;

/// The most assignments that nested groups may expand to. They take some 2 GB.
pub(crate) const EXPANDED: usize = 100_000_000;

/// The most memberships that are followed to expand nested groups. They take a few seconds.
pub(crate) const EXPANSION_STEPS: usize = 1_000_000_000;

/// The most bytes that one gzip file or workbook may unpack to.
pub(crate) const UNPACKED: u64 = 2048 * MIB as u64;

/// Up to this many unpacked bytes, any ratio of compression is accepted.
const UNPACKED_AT_ANY_RATIO: u64 = 64 * MIB as u64;

/// Access data packs to a fifth or a fiftieth. Past this ratio a file is refused long before [`UNPACKED`].
const RATIO: u64 = 250;

/// Refuses compressed data that has grown past the limits.
pub(crate) fn check_unpacked(packed: u64, unpacked: u64) -> Result<()> {
    ensure!(unpacked <= UNPACKED, "it unpacks to more than the limit of {} MiB", UNPACKED / MIB as u64);
    ensure!(
        unpacked <= UNPACKED_AT_ANY_RATIO.max(packed.saturating_mul(RATIO)),
        "it unpacks to more than {} MiB and to more than {RATIO} times its size, which is the limit",
        UNPACKED_AT_ANY_RATIO / MIB as u64
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unpacking_is_limited_by_size_and_by_ratio() {
        assert!(check_unpacked(1, 64 << 20).is_ok());
        assert!(check_unpacked(1, (64 << 20) + 1).is_err());
        assert!(check_unpacked(1 << 30, 2 << 30).is_ok());
        assert!(check_unpacked(1 << 30, (2 << 30) + 1).is_err());
    }
}
