//! The tiers of x86-64. This is the solver's only `unsafe` code.
//!
//! A value of a tier's type is the proof that the CPU has that tier.

#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::mem::transmute;

use super::block::Block;
use super::vectors::Vectors;

/// Defines a tier from one list of features, so that its test and its instructions cannot differ.
macro_rules! tier {
    (
        $name:ident: $held:ty, with $($feature:tt),*;
        $(fn $method:ident($($operand:ident),*) -> $result:ty $body:block)*
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) struct $name(());

        impl $name {
            pub(crate) fn detect() -> Option<Self> {
                ($(is_x86_feature_detected!($feature))&&*).then_some(Self(()))
            }

            $(#[target_feature(enable = $feature)])*
            fn enter<R>(sweep: impl FnOnce() -> R) -> R {
                sweep()
            }
        }

        impl Vectors for $name {
            type Held = $held;

            #[inline(always)]
            fn run<R>(self, sweep: impl FnOnce() -> R) -> R {
                // SAFETY: `detect` made this value after it saw each feature of `enter`.
                unsafe { Self::enter(sweep) }
            }

            #[inline(always)]
            fn load(self, block: &Block) -> $held {
                // SAFETY: both are 512 bits, of which any are valid.
                unsafe { transmute::<Block, $held>(*block) }
            }

            #[inline(always)]
            fn store(self, held: $held) -> Block {
                // SAFETY: as in `load`.
                unsafe { transmute::<$held, Block>(held) }
            }

            $(
                #[inline(always)]
                fn $method(self, $($operand: $held),*) -> $result {
                    // SAFETY: the body needs nothing but the features that `detect` saw. It touches no memory.
                    unsafe { $body }
                }
            )*
        }
    };
}

tier! {
    Avx2: [__m256i; 2], with "avx2", "bmi1", "bmi2", "lzcnt", "popcnt";

    fn and(left, right) -> Self::Held {
        [_mm256_and_si256(left[0], right[0]), _mm256_and_si256(left[1], right[1])]
    }

    fn or(left, right) -> Self::Held {
        [_mm256_or_si256(left[0], right[0]), _mm256_or_si256(left[1], right[1])]
    }

    fn without(left, right) -> Self::Held {
        [_mm256_andnot_si256(right[0], left[0]), _mm256_andnot_si256(right[1], left[1])]
    }

    fn occupied(held) -> u8 {
        let low = _mm256_castsi256_pd(_mm256_cmpeq_epi64(held[0], _mm256_setzero_si256()));
        let high = _mm256_castsi256_pd(_mm256_cmpeq_epi64(held[1], _mm256_setzero_si256()));
        !(_mm256_movemask_pd(low) | _mm256_movemask_pd(high) << 4) as u8
    }
}

tier! {
    Avx512: __m512i, with "avx512f", "avx512bw", "avx512dq", "avx512vl", "avx512vpopcntdq",
        "avx2", "bmi1", "bmi2", "lzcnt", "popcnt";

    fn and(left, right) -> Self::Held {
        _mm512_and_si512(left, right)
    }

    fn or(left, right) -> Self::Held {
        _mm512_or_si512(left, right)
    }

    fn without(left, right) -> Self::Held {
        _mm512_andnot_si512(right, left)
    }

    fn occupied(held) -> u8 {
        _mm512_test_epi64_mask(held, held)
    }
}
