//! Sets as lists in rising order. Each operation takes about the time of the shorter list, however long the other is.

use super::bits::vectorised;

/// So many items are compared at once. A search that moves on by whole blocks seldom has to guess a branch.
const BLOCK: usize = 16;

/// Whether the list has an item. It may drop items before that one.
#[inline(always)]
fn seek<T: Copy + Ord>(list: &mut &[T], item: T) -> bool {
    let mut reach = BLOCK;
    while reach <= list.len() && list[reach - 1] < item {
        *list = &list[reach..];
        reach *= 2;
    }
    while reach > BLOCK {
        reach /= 2;
        if reach <= list.len() && list[reach - 1] < item {
            *list = &list[reach..];
        }
    }
    let has = |block: &[T]| block.iter().fold(false, |found, &other| found | (other == item));
    match list.first_chunk::<BLOCK>() {
        Some(block) => has(block),
        None => has(list),
    }
}

/// How many of the first items of `part` the whole has. It is a subset if that is all of them.
#[inline]
pub(crate) fn leading_within<T: Copy + Ord>(part: &[T], mut whole: &[T]) -> usize {
    vectorised(
        #[inline(always)]
        || {
            let mut count = 0;
            while count < part.len() && seek(&mut whole, part[count]) {
                count += 1;
            }
            count
        },
    )
}

/// Keeps the items that the other list has too.
#[inline]
pub(crate) fn keep_common<T: Copy + Ord>(items: &mut Vec<T>, mut other: &[T]) {
    vectorised(
        #[inline(always)]
        || {
            let mut kept = 0;
            for place in 0..items.len() {
                items[kept] = items[place];
                kept += usize::from(seek(&mut other, items[place]));
            }
            items.truncate(kept);
        },
    );
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Random;

    #[test]
    fn lists_of_any_density_give_what_plain_searches_do() {
        let mut random = Random::new(0);
        for _ in 0..3000 {
            let [mut part, whole] = [(); 2].map(|()| {
                let sparseness = 1 << random.below(10);
                Vec::from_iter((0..1000).filter(|_| random.below(sparseness) == 0))
            });
            let leading = part.iter().take_while(|item| whole.contains(item)).count();
            assert_eq!(leading_within(&part, &whole), leading);
            let common: Vec<_> = part.iter().copied().filter(|item| whole.contains(item)).collect();
            keep_common(&mut part, &whole);
            assert_eq!(part, common);
        }
    }
}
