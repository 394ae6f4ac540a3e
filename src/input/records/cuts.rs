//! Finds the delimiters of a line, 64 bytes at a time. Cells are short, so a branch for each would often be mispredicted.

const STRETCH: usize = 64;
const EACH_BYTE: u64 = u64::MAX / 255;

/// Calls `cut` with the place of each byte that is one of the delimiters, in order.
#[inline(always)]
pub(super) fn for_each<const N: usize>(line: &[u8], delimiters: [u8; N], mut cut: impl FnMut(usize)) {
    for (stretch, start) in line.chunks(STRETCH).zip((0..).step_by(STRETCH)) {
        let (words, rest) = stretch.as_chunks();
        let mut found =
            rest.iter().rev().fold(0, |found, byte| found << 1 | u64::from(delimiters.contains(byte)));
        for word in words.iter().rev().map(|&word| u64::from_le_bytes(word)) {
            found =
                delimiters.iter().fold(found << 8, |found, &delimiter| found | places_of(delimiter, word));
        }
        while found != 0 {
            cut(start + found.trailing_zeros() as usize);
            found &= found - 1;
        }
    }
}

/// A bit for each of a word's bytes that is this one.
#[inline(always)]
fn places_of(byte: u8, word: u64) -> u64 {
    let (differences, low_bits) = (word ^ (EACH_BYTE * u64::from(byte)), EACH_BYTE * 0x7f);
    // Only a byte that is 0 gets no top bit from the sum, or from itself.
    let is_equal = !(((differences & low_bits) + low_bits) | differences | low_bits) >> 7;
    // The product lines up the lowest bits of all bytes in the highest byte.
    is_equal.wrapping_mul(0x0102_0408_1020_4080) >> 56
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_what_a_plain_loop_does_in_lines_of_every_length() {
        let mut random = oorandom::Rand32::new(0);
        let bytes = [b' ', b'\t', b'!', 0x08, 0, b'a', 0x89, 0xa0, 0xff];
        for length in (0..200).cycle().take(4000) {
            let line: Vec<_> = (0..length).map(|_| bytes[random.rand_range(0..9) as usize]).collect();
            let mut found = Vec::new();
            for_each(&line, *b" \t", |at| found.push(at));
            assert_eq!(found, Vec::from_iter((0..length).filter(|&at| matches!(line[at], b' ' | b'\t'))));
        }
    }
}
