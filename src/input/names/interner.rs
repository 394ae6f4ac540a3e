//! Numbers the distinct names of one kind in the order in which they are first seen.
//!
//! Reading spends most of its time here, waiting for memory. So a look-up touches a single slot, a short
//! name is its own tag, and names can queue up, which lets their slots be fetched side by side.

use std::hash::BuildHasher;
use std::hint::black_box;

use foldhash::fast::RandomState;

/// Twelve bytes that stand for a name: its own bytes and its length if it is short, and otherwise its hash.
type Tag = u128;
const TAG_BITS: u32 = 96;
/// The bit that tells a hash from packed bytes.
const LONG: Tag = 1 << (TAG_BITS - 1);
const LONGEST_PACKED: usize = 11;

/// How many names are looked up together. Their slots must stay in the fastest cache meanwhile.
const BATCH: usize = 128;
/// A queue is full at so many names, or so many bytes of long ones.
const QUEUED: usize = 256 * BATCH;
const QUEUED_BYTES: usize = 1 << 18;

/// Strings stored end to end.
#[derive(Default)]
struct Arena {
    text: String,
    ends: Vec<usize>,
}

impl Arena {
    #[inline]
    fn push(&mut self, string: &str) {
        self.text.push_str(string);
        self.ends.push(self.text.len());
    }

    #[inline]
    fn get(&self, index: usize) -> &str {
        &self.text[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
    }
}

/// A place in the hash table: a tag, and above it a number. No name has the tag 0, which marks a free one.
#[derive(Clone, Copy, Default)]
struct Slot(u128);

impl Slot {
    #[inline(always)]
    fn tag(self) -> Tag {
        self.0 & ((1 << TAG_BITS) - 1)
    }

    #[inline(always)]
    fn number(self) -> u32 {
        (self.0 >> TAG_BITS) as u32
    }
}

/// Names that wait for their numbers.
#[derive(Default)]
pub(crate) struct Queue {
    /// A long name has only [`LONG`] so far.
    tags: Vec<Tag>,
    long_names: Arena,
}

impl Queue {
    /// An empty one that will not have to grow before it is as long as this one.
    pub(crate) fn successor(&self) -> Self {
        Self { tags: Vec::with_capacity(self.tags.len()), long_names: Arena::default() }
    }

    #[inline]
    pub(crate) fn push(&mut self, name: &str) {
        let tag = packed(name.as_bytes()).unwrap_or_else(|| {
            self.long_names.push(name);
            LONG
        });
        self.tags.push(tag);
    }

    pub(crate) fn len(&self) -> usize {
        self.tags.len()
    }

    /// Whether it is time to number them. They are still in the cache then.
    #[inline]
    pub(crate) fn is_full(&self) -> bool {
        self.tags.len() >= QUEUED || self.long_names.text.len() >= QUEUED_BYTES
    }
}

/// A set of names, each with a number.
#[derive(Default)]
pub(crate) struct Interner {
    names: Arena,
    /// Probed linearly. The length is a power of two, and at least twice the number of names.
    slots: Vec<Slot>,
    hasher: RandomState,
}

impl Interner {
    /// The number of a name, which is added if it is new.
    #[inline]
    pub(crate) fn number(&mut self, name: &str) -> u32 {
        self.reserve(1);
        self.find_or_add(self.tag(name), name)
    }

    /// The number of a name, if it has one.
    pub(crate) fn find(&self, name: &str) -> Option<u32> {
        if self.slots.is_empty() {
            return None;
        }
        let tag = self.tag(name);
        let mut probed =
            self.slots[self.home(tag)..].iter().chain(&self.slots).take_while(|slot| slot.tag() != 0);
        probed.find(|slot| slot.tag() == tag && self.get(slot.number()) == name).map(|slot| slot.number())
    }

    /// Numbers the names of a queue, and hands the numbers over in order.
    pub(crate) fn number_all(&mut self, Queue { mut tags, long_names }: Queue, mut take: impl FnMut(u32)) {
        if !long_names.ends.is_empty() {
            let long_tags = tags.iter_mut().filter(|tag| **tag == LONG);
            long_tags.enumerate().for_each(|(long, tag)| *tag = self.tag(long_names.get(long)));
        }
        let mut long = 0;
        for batch in tags.chunks(BATCH) {
            self.reserve(batch.len());
            black_box(batch.iter().fold(0, |sum, &tag| sum ^ self.slots[self.home(tag)].number()));
            if !long_names.ends.is_empty() {
                self.fetch_texts(batch);
            }
            for &tag in batch {
                let is_long = tag & LONG != 0;
                take(self.find_or_add(tag, if is_long { long_names.get(long) } else { "" }));
                long += usize::from(is_long);
            }
        }
    }

    /// Fetches, side by side, the names that long ones with these tags will be compared with.
    fn fetch_texts(&self, tags: &[Tag]) {
        let slots = tags.iter().map(|&tag| self.slots[self.home(tag)]).filter(|slot| slot.tag() & LONG != 0);
        black_box(slots.fold(0, |sum, slot| sum ^ self.get(slot.number()).len()));
    }

    /// The name with a number.
    #[inline]
    pub(crate) fn get(&self, number: u32) -> &str {
        self.names.get(number as usize)
    }

    /// The names, by number.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.names.ends.len()).map(|number| self.names.get(number))
    }

    #[inline]
    fn tag(&self, name: &str) -> Tag {
        packed(name.as_bytes()).unwrap_or_else(|| Tag::from(self.hasher.hash_one(name)) | LONG)
    }

    #[inline]
    fn home(&self, tag: Tag) -> usize {
        self.hasher.hash_one(tag) as usize & (self.slots.len() - 1)
    }

    /// The number of the name with a tag. Its text matters only if it is long.
    #[inline(always)]
    fn find_or_add(&mut self, tag: Tag, long_name: &str) -> u32 {
        let mut at = self.home(tag);
        loop {
            let slot = self.slots[at];
            if slot.tag() == tag && (tag & LONG == 0 || self.get(slot.number()) == long_name) {
                return slot.number();
            }
            if slot.tag() == 0 {
                return self.add(at, tag, long_name);
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
    }

    #[cold]
    fn add(&mut self, at: usize, tag: Tag, long_name: &str) -> u32 {
        let number = self.names.ends.len() as u32;
        self.slots[at] = Slot(tag | u128::from(number) << TAG_BITS);
        if tag & LONG == 0 {
            let bytes = tag.to_le_bytes();
            self.names.push(&String::from_utf8_lossy(&bytes[..usize::from(bytes[LONGEST_PACKED])]));
        } else {
            self.names.push(long_name);
        }
        number
    }

    /// Makes room for some more names.
    #[inline]
    fn reserve(&mut self, more: usize) {
        let needed = 2 * (self.names.ends.len() + more);
        if needed > self.slots.len() {
            let old = std::mem::replace(&mut self.slots, vec![Slot::default(); needed.next_power_of_two()]);
            for slot in old.into_iter().filter(|slot| slot.tag() != 0) {
                let mut at = self.home(slot.tag());
                while self.slots[at].tag() != 0 {
                    at = (at + 1) & (self.slots.len() - 1);
                }
                self.slots[at] = slot;
            }
        }
    }
}

/// The tag of a short name: its bytes, and after them its length.
#[inline]
fn packed(name: &[u8]) -> Option<Tag> {
    let length = name.len();
    let four_from =
        |at: usize| name[at..].first_chunk().map_or(0, |&four| u64::from(u32::from_le_bytes(four)));
    let (head, tail) = match length {
        1..=3 => {
            let bytes = [0, length / 2, length - 1].map(|at| u64::from(name[at]) << (8 * at));
            (bytes[0] | bytes[1] | bytes[2], 0)
        }
        4..=LONGEST_PACKED => {
            // The three reads may overlap, so that no branch depends on the length.
            let middle = (length - 4).min(4);
            let tail = four_from(length - 4) >> (8 * (12 - length).min(4));
            (four_from(0) | four_from(middle) << (8 * middle), tail)
        }
        _ => return None,
    };
    Some(Tag::from(head) | Tag::from(tail | (length as u64) << 24) << 64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_of_every_length_keep_their_numbers_whether_queued_or_not() {
        let distinct: Vec<_> = (0..3000).map(|n| format!("{}{n}", "é".repeat(n % 7))).collect();
        let (mut names, mut numbers) = (Interner::default(), Vec::new());
        for batch in distinct.chunks(700) {
            let mut queue = Queue::default();
            batch.iter().for_each(|name| queue.push(name));
            names.number_all(queue, |number| numbers.push(number));
        }
        assert!(numbers.into_iter().eq(0..3000));
        assert!(distinct.iter().map(|name| names.number(name)).eq(0..3000));
        assert!(names.iter().eq(&distinct));
    }

    #[test]
    fn names_that_differ_in_any_one_byte_stay_apart() {
        let (mut names, mut count) = (Interner::default(), 0);
        for length in 1..=2 * LONGEST_PACKED {
            for odd in 0..=length {
                let name: String = (0..length).map(|at| if at == odd { 'b' } else { '\0' }).collect();
                assert_eq!((names.number(&name), names.get(count)), (count, &*name));
                count += 1;
            }
        }
    }
}
