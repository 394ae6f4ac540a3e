//! The memory limit, which all components and threads of a search draw on together.
//!
//! It is split into pools, so that a list, which the search can do without, never crowds out a tree, which it
//! cannot. Whatever is large holds a [`Claim`] for as long as it lives.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

pub(crate) struct Memory {
    /// Lists of bicliques. One that does not fit gives way to pricing.
    pub(crate) lists: Pool,
    /// Open nodes, and the problems that branching makes. A tree that does not fit is given up.
    pub(crate) trees: Pool,
    /// The squares of bits in which exact pricing looks for cliques. One that does not fit asks for fewer weights.
    pub(crate) pricing: Pool,
    has_run_out: AtomicBool,
}

impl Memory {
    pub(crate) fn new(bytes: usize) -> Self {
        let eighths = |eighths: usize| Pool { limit: bytes / 8 * eighths, used: Arc::default() };
        Self { lists: eighths(4), trees: eighths(3), pricing: eighths(1), has_run_out: false.into() }
    }

    /// Notes that a proof was given up for lack of memory.
    pub(crate) fn run_out(&self) {
        self.has_run_out.store(true, Relaxed);
    }

    pub(crate) fn has_run_out(&self) -> bool {
        self.has_run_out.load(Relaxed)
    }
}

#[derive(Clone)]
pub(crate) struct Pool {
    limit: usize,
    used: Arc<AtomicUsize>,
}

impl Pool {
    /// Claims bytes, whether or not they fit.
    pub(crate) fn claim(&self, bytes: usize) -> Claim {
        let claim = Claim { pool: self.clone(), bytes: 0.into() };
        claim.grow(bytes);
        claim
    }

    /// Claims bytes if they fit.
    pub(crate) fn try_claim(&self, bytes: usize) -> Option<Claim> {
        let fitting = |used: usize| used.checked_add(bytes).filter(|&used| used <= self.limit);
        self.used.fetch_update(Relaxed, Relaxed, fitting).ok()?;
        Some(Claim { pool: self.clone(), bytes: bytes.into() })
    }

    pub(crate) fn is_overdrawn(&self) -> bool {
        self.used.load(Relaxed) > self.limit
    }
}

/// Bytes of a pool, which go back to it when this is dropped. Threads can share one.
pub(crate) struct Claim {
    pool: Pool,
    bytes: AtomicUsize,
}

impl Claim {
    pub(crate) fn grow(&self, bytes: usize) {
        self.bytes.fetch_add(bytes, Relaxed);
        self.pool.used.fetch_add(bytes, Relaxed);
    }

    pub(crate) fn shrink(&self, bytes: usize) {
        self.bytes.fetch_sub(bytes, Relaxed);
        self.pool.used.fetch_sub(bytes, Relaxed);
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.shrink(self.bytes.load(Relaxed));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn claims_share_a_pool_and_give_their_bytes_back() {
        let pool = Memory::new(200).lists;
        let first = pool.try_claim(60).unwrap();
        assert!(pool.try_claim(41).is_none());
        let second = pool.claim(41);
        assert!(pool.is_overdrawn());
        second.shrink(1);
        assert!(!pool.is_overdrawn());
        drop((first, second));
        assert!(pool.try_claim(100).is_some());
    }
}
