//! Numbers the distinct names of one kind in the order in which they are first seen.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::{HashMap, HashTable};

/// A set of names, stored end to end, each with a number.
#[derive(Default)]
pub(super) struct Names {
    text: String,
    ends: Vec<usize>,
    /// Names that fit in a word are their own keys, which saves a visit to `text`.
    short: HashMap<u64, u32, RandomState>,
    long: HashTable<u32>,
    hasher: RandomState,
}

impl Names {
    /// The number of a name, which is added if it is new.
    #[inline]
    pub(super) fn number(&mut self, name: &str) -> u32 {
        let next = self.ends.len() as u32;
        let number = match packed(name.as_bytes()) {
            Some(word) => *self.short.entry(word).or_insert(next),
            None => {
                let known = |&number: &u32| slice(&self.text, &self.ends, number);
                let rehash = |number: &u32| self.hasher.hash_one(known(number));
                let hash = self.hasher.hash_one(name);
                *self.long.entry(hash, |number| known(number) == name, rehash).or_insert(next).get()
            }
        };
        if number == next {
            self.text.push_str(name);
            self.ends.push(self.text.len());
        }
        number
    }

    /// The names, by number.
    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.ends.len() as u32).map(|number| slice(&self.text, &self.ends, number))
    }
}

fn slice<'a>(text: &'a str, ends: &[usize], number: u32) -> &'a str {
    let number = number as usize;
    &text[number.checked_sub(1).map_or(0, |before| ends[before])..ends[number]]
}

/// A name of one to seven bytes as a word: its bytes, and its length in the top byte.
#[inline]
fn packed(name: &[u8]) -> Option<u64> {
    let length = name.len();
    let bytes = match length {
        1..=3 => {
            [0, length / 2, length - 1].iter().fold(0, |word, &at| word | u64::from(name[at]) << (8 * at))
        }
        4..=7 => {
            let (head, tail) = (name.first_chunk()?, name.last_chunk()?);
            u64::from(u32::from_le_bytes(*head)) | u64::from(u32::from_le_bytes(*tail)) << (8 * (length - 4))
        }
        _ => return None,
    };
    Some(bytes | (length as u64) << 56)
}
