//! The natural order of names: `u2` comes before `u10`, and only equal names tie.

use rayon::prelude::*;

/// The positions of the names, in natural order. Spelling breaks a tie, so `007` comes before `7`.
pub(crate) fn sorted(names: &[&str]) -> Vec<u32> {
    let (mut keys, mut starts) = (Vec::new(), vec![0]);
    for name in names {
        append_key(name.as_bytes(), &mut keys);
        starts.push(keys.len());
    }
    let key = |position: u32| &keys[starts[position as usize]..starts[position as usize + 1]];
    let mut order: Vec<_> =
        (0..names.len() as u32).map(|position| (prefix(key(position)), position)).collect();
    order.par_sort_unstable_by_key(|&(prefix, _)| prefix);
    for tied in order.chunk_by_mut(|a, b| a.0 == b.0) {
        tied.sort_unstable_by_key(|&(_, position)| (key(position), names[position as usize]));
    }
    order.into_iter().map(|(_, position)| position).collect()
}

/// Appends bytes that compare as the name should: each number loses its leading zeros and gains its length.
fn append_key(name: &[u8], key: &mut Vec<u8>) {
    for run in name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        let mut run = run;
        if run[0].is_ascii_digit() {
            run = &run[run.iter().take_while(|&&digit| digit == b'0').count()..];
            key.extend([b'0', run.len().min(255) as u8]);
        }
        key.extend_from_slice(run);
    }
}

/// The start of a key as a number, which settles most comparisons.
fn prefix(key: &[u8]) -> u128 {
    let mut bytes = [0; 16];
    let length = key.len().min(bytes.len());
    bytes[..length].copy_from_slice(&key[..length]);
    u128::from_be_bytes(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_sort_by_value_and_spelling_breaks_ties() {
        let expected = [
            "0",
            "007",
            "7",
            "10",
            "a rather long name 9",
            "a rather long name 10",
            "u",
            "u2",
            "u2a",
            "u10",
            "é",
        ];
        let names: Vec<_> = expected.into_iter().rev().collect();
        assert_eq!(sorted(&names).iter().map(|&at| names[at as usize]).collect::<Vec<_>>(), expected);
    }
}
