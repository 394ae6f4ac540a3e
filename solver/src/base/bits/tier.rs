//! The choice of CPU instructions at run time. This is the solver's only `unsafe` code.

#![allow(unsafe_code)]

use std::sync::LazyLock;

/// A set of instructions that this CPU has. The only way to get one is to detect it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tier(Instructions);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Instructions {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

/// The fastest tier, unless the environment names another that this CPU has.
static CHOSEN: LazyLock<Tier> = LazyLock::new(|| {
    let named = std::env::var("ROLEMIN_CPU").unwrap_or_default();
    let chosen = Tier::supported().find(|tier| tier.name() == named).or(Tier::supported().last());
    chosen.unwrap_or(Tier(Instructions::Portable))
});

/// Runs a sweep with the chosen tier. Mark the closure, and all that it calls in its hot loops,
/// `#[inline(always)]`: only inlined code is compiled for the tier.
#[inline(always)]
pub(crate) fn vectorised<R>(sweep: impl FnOnce() -> R) -> R {
    CHOSEN.run(sweep)
}

/// Defines a tier's test and its entry point from one list of features, so that they cannot differ.
#[cfg(target_arch = "x86_64")]
macro_rules! x86_tier {
    ($detected:ident, $run:ident, $($feature:tt),*) => {
        fn $detected() -> bool {
            $(is_x86_feature_detected!($feature))&&*
        }

        $(#[target_feature(enable = $feature)])*
        fn $run<R>(sweep: impl FnOnce() -> R) -> R {
            sweep()
        }
    };
}

#[cfg(target_arch = "x86_64")]
x86_tier!(has_avx2, with_avx2, "avx2", "bmi1", "bmi2", "lzcnt", "popcnt");
#[cfg(target_arch = "x86_64")]
x86_tier!(
    has_avx512,
    with_avx512,
    "avx512f",
    "avx512bw",
    "avx512dq",
    "avx512vl",
    "avx512vpopcntdq",
    "avx2",
    "bmi1",
    "bmi2",
    "lzcnt",
    "popcnt"
);

impl Tier {
    /// The tiers of this CPU, slowest first.
    pub(crate) fn supported() -> impl Iterator<Item = Self> {
        let tiers = [
            Some(Instructions::Portable),
            #[cfg(target_arch = "x86_64")]
            has_avx2().then_some(Instructions::Avx2),
            #[cfg(target_arch = "x86_64")]
            has_avx512().then_some(Instructions::Avx512),
        ];
        tiers.into_iter().flatten().map(Self)
    }

    pub(crate) fn name(self) -> &'static str {
        match self.0 {
            Instructions::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => "avx2",
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512 => "avx512",
        }
    }

    #[inline(always)]
    pub(crate) fn run<R>(self, sweep: impl FnOnce() -> R) -> R {
        match self.0 {
            Instructions::Portable => portably(sweep),
            // SAFETY: `supported` makes this tier only after `has_avx2` saw each feature of `with_avx2`.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => unsafe { with_avx2(sweep) },
            // SAFETY: `supported` makes this tier only after `has_avx512` saw each feature of `with_avx512`.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512 => unsafe { with_avx512(sweep) },
        }
    }
}

/// Kept out of line, like the other tiers, so that a caller does not pay for its stack frame.
#[inline(never)]
fn portably<R>(sweep: impl FnOnce() -> R) -> R {
    sweep()
}
