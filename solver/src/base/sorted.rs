//! Sets as lists in rising order. Each operation takes about the time of the shorter list, however long the other is.

/// Drops the items before `item`, and returns whether that one comes next.
#[inline(always)]
fn skip_to<T: Copy + Ord>(list: &mut &[T], item: T) -> bool {
    let mut reach = 1;
    while reach <= list.len() && list[reach - 1] < item {
        *list = &list[reach..];
        reach *= 2;
    }
    *list = &list[list[..list.len().min(reach - 1)].partition_point(|&other| other < item)..];
    list.first() == Some(&item)
}

/// How many of the first items of `part` the whole has. It is a subset if that is all of them.
#[inline]
pub(crate) fn leading_within<T: Copy + Ord>(part: &[T], mut whole: &[T]) -> usize {
    let mut has = |item| {
        let is_there = skip_to(&mut whole, item);
        whole = &whole[usize::from(is_there)..];
        is_there
    };
    part.iter().take_while(|&&item| has(item)).count()
}

/// Keeps the items that the other list has too.
#[inline]
pub(crate) fn keep_common<T: Copy + Ord>(items: &mut Vec<T>, mut other: &[T]) {
    items.retain(|&item| skip_to(&mut other, item));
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
                let sparseness = 1 << random.below(8);
                Vec::from_iter((0..200).filter(|_| random.below(sparseness) == 0))
            });
            let leading = part.iter().take_while(|item| whole.contains(item)).count();
            assert_eq!(leading_within(&part, &whole), leading);
            let common: Vec<_> = part.iter().copied().filter(|item| whole.contains(item)).collect();
            keep_common(&mut part, &whole);
            assert_eq!(part, common);
        }
    }
}
