//! The choice of CPU instructions at run time.

use std::sync::LazyLock;

use super::vectors::{Portable, Vectors};
#[cfg(target_arch = "x86_64")]
use super::x86::{Avx2, Avx512};

/// A set of instructions that this CPU has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tier {
    Portable(Portable),
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
}

/// Evaluates `$body` with `$vectors` as a tier's [`Vectors`]. It is compiled once for each tier.
macro_rules! with_vectors {
    ($tier:expr, $vectors:ident => $body:expr) => {
        match $tier {
            Tier::Portable($vectors) => $body,
            #[cfg(target_arch = "x86_64")]
            Tier::Avx2($vectors) => $body,
            #[cfg(target_arch = "x86_64")]
            Tier::Avx512($vectors) => $body,
        }
    };
}
pub(crate) use with_vectors;

/// Runs a sweep with the chosen tier. Mark the closure, and all that it calls in its hot loops,
/// `#[inline(always)]`: only inlined code is compiled for the tier.
#[inline(always)]
pub(crate) fn vectorised<R>(sweep: impl FnOnce() -> R) -> R {
    Tier::chosen().run(sweep)
}

impl Tier {
    /// The fastest tier, unless the environment names another that this CPU has.
    #[inline(always)]
    pub(crate) fn chosen() -> Self {
        static CHOSEN: LazyLock<Tier> = LazyLock::new(|| {
            let named = std::env::var("ROLEMIN_CPU").unwrap_or_default();
            let chosen = Tier::supported().find(|tier| tier.name() == named).or(Tier::supported().last());
            chosen.unwrap_or(Tier::Portable(Portable))
        });
        *CHOSEN
    }

    /// The tiers of this CPU, slowest first.
    pub(crate) fn supported() -> impl Iterator<Item = Self> {
        let tiers = [
            Some(Self::Portable(Portable)),
            #[cfg(target_arch = "x86_64")]
            Avx2::detect().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            Avx512::detect().map(Self::Avx512),
        ];
        tiers.into_iter().flatten()
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Portable(_) => "portable",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "avx512",
        }
    }

    #[inline(always)]
    pub(crate) fn run<R>(self, sweep: impl FnOnce() -> R) -> R {
        with_vectors!(self, vectors => vectors.run(sweep))
    }
}

#[cfg(test)]
mod tests {
    use std::array::from_fn;

    use super::*;
    use crate::base::Random;
    use crate::base::bits::{Block, Word};

    fn check_against_plain_words(vectors: impl Vectors) {
        let mut random = Random::new(0);
        for occupied in 0..=u8::MAX {
            let left = Block(from_fn(|word| Word::from(occupied >> word & 1) << random.below(64)));
            let right = Block(from_fn(|_| random.next()));
            let plain =
                |rule: fn(Word, Word) -> Word| Block(from_fn(|word| rule(left.0[word], right.0[word])));
            let (left, right) = (vectors.load(&left), vectors.load(&right));
            assert_eq!(vectors.occupied(left), occupied);
            assert_eq!(vectors.store(vectors.and(left, right)), plain(|left, right| left & right));
            assert_eq!(vectors.store(vectors.or(left, right)), plain(|left, right| left | right));
            assert_eq!(vectors.store(vectors.without(left, right)), plain(|left, right| left & !right));
        }
    }

    #[test]
    fn the_vectors_of_every_tier_agree_with_plain_words() {
        Tier::supported().for_each(|tier| with_vectors!(tier, vectors => check_against_plain_words(vectors)));
    }
}
