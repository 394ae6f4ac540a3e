//! The fewest vertices that touch every edge of a bipartite graph, from a maximum matching, by Kőnig's theorem.

use fixedbitset::FixedBitSet;

use super::lists::Lists;

pub(crate) struct VertexCover {
    pub(crate) left: FixedBitSet,
    pub(crate) right: FixedBitSet,
}

impl VertexCover {
    /// `neighbours` has those of each left vertex, among so many right ones. Of all least covers, it is the one with
    /// the most left vertices. Its stack grows with the number of right vertices.
    pub(crate) fn least(neighbours: &Lists<u32>, right_count: usize) -> Self {
        let is_reached = FixedBitSet::with_capacity(right_count);
        let mut matching = Matching { neighbours, partners: vec![None; right_count], is_reached };
        let mut unmatched = Vec::new();
        for vertex in 0..neighbours.len() {
            if matching.augment(vertex) {
                matching.is_reached.clear();
            } else {
                unmatched.push(vertex);
            }
        }
        // These fail again, and mark the right vertices that alternating paths reach.
        unmatched.into_iter().for_each(|vertex| _ = matching.augment(vertex));
        let mut left = FixedBitSet::with_capacity(neighbours.len());
        left.extend(matching.is_reached.zeroes().filter_map(|vertex| matching.partners[vertex]));
        Self { left, right: matching.is_reached }
    }
}

struct Matching<'a> {
    neighbours: &'a Lists<u32>,
    /// Both are by right vertex. No path to a free vertex leads through one that is reached.
    partners: Vec<Option<usize>>,
    is_reached: FixedBitSet,
}

impl Matching<'_> {
    /// Gives a left vertex a partner, if the others can make room.
    fn augment(&mut self, vertex: usize) -> bool {
        let mut options = self.neighbours[vertex].iter().map(|&option| option as usize);
        let free = options.clone().find(|&option| self.partners[option].is_none());
        let found = free.or_else(|| options.find(|&option| self.make_room(option)));
        found.inspect(|&found| self.partners[found] = Some(vertex)).is_some()
    }

    fn make_room(&mut self, vertex: usize) -> bool {
        !self.is_reached.put(vertex) && self.partners[vertex].is_none_or(|partner| self.augment(partner))
    }
}

#[cfg(test)]
mod tests {
    use std::cmp::Reverse;

    use super::*;
    use crate::base::Random;

    #[test]
    fn it_is_the_least_cover_with_the_most_left_vertices() {
        const SIDE: usize = 7;
        for seed in 0..500 {
            let mut random = Random::new(seed);
            let mut edges = |_| Vec::from_iter((0..SIDE as u32).filter(|_| random.below(5) == 0));
            let neighbours: Lists<u32> = (0..SIDE).map(&mut edges).collect();
            let cover = VertexCover::least(&neighbours, SIDE);
            assert!(
                neighbours.entries().all(|(left, right)| cover.left[left] || cover.right[right as usize])
            );

            let size_with = |chosen: u32| {
                let open = neighbours.entries().filter(|(left, _)| chosen >> left & 1 == 0);
                let needed = open.fold(0u32, |needed, (_, right)| needed | 1 << right);
                ((chosen.count_ones() + needed.count_ones()) as usize, Reverse(chosen.count_ones() as usize))
            };
            let (left, right) = (cover.left.count_ones(..), cover.right.count_ones(..));
            assert_eq!(
                Some((left + right, Reverse(left))),
                (0..1 << SIDE).map(size_with).min(),
                "seed {seed}"
            );
        }
    }
}
