//! The memory limit against the bytes that are really allocated. The count is the process's, so this file stands
//! alone, and its tests take turns.

#[allow(dead_code, reason = "the other tests use the rest")]
#[path = "constraints/check.rs"]
mod check;

use std::sync::Mutex;

use check::{StopAfter, crowns, one_thread, polygons};
use peak_alloc::PeakAlloc;
use rolemin_solver::{Constraints, Matrix, Permission, Settings, Start, User, resume};

#[global_allocator]
static ALLOCATOR: PeakAlloc = PeakAlloc;

const MIB: usize = 1 << 20;

/// The most that a search has allocated at once, by the time that it is stopped.
fn peak(matrix: &Matrix, starts: &[Start], settings: &Settings, polls: usize) -> usize {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock();
    let before = ALLOCATOR.current_usage();
    ALLOCATOR.reset_peak_usage();
    resume(matrix, starts, &Constraints::default(), settings, &StopAfter::polls(polls)).unwrap();
    ALLOCATOR.peak_usage().saturating_sub(before)
}

fn within(memory_limit: usize) -> Settings {
    let mut settings = one_thread();
    settings.memory_limit = memory_limit;
    settings
}

#[test]
fn all_components_share_one_limit() {
    // Each has a list of about 15,000 bicliques, which takes 3 MiB.
    let peak = peak(&polygons(&[17; 30]), &[], &within(16 * MIB), 20_000);
    assert!(peak < 24 * MIB, "{} MiB", peak / MIB);
}

#[test]
fn pricing_builds_no_square_of_bits_beyond_the_limit() {
    // Nearly all 39,800 assignments are compatible with each, which makes a square of 190 MiB.
    let (crown, mut start) = (crowns(&[200]), Start::default());
    (start.capacity, start.weights) = (10_000, crown.pairs().map(|(user, held)| (user, held, 1)).collect());
    let peak = peak(&crown, &[start], &within(16 * MIB), 3);
    assert!(peak < 24 * MIB, "{} MiB", peak / MIB);
}

#[test]
fn permissions_with_one_holder_take_room_in_proportion_to_their_number() {
    // Each user has 200 permissions alone, and half of 2,047 others, no two of which have the same holders.
    let row = |user: u32| {
        let shared =
            (1..2048).filter(move |held: &u32| (held & (user + 1).wrapping_mul(37)).count_ones() % 2 == 1);
        let own = (0..200).map(move |place| 2048 + 200 * user + place);
        shared.chain(own).map(move |held| (User(user), Permission(held)))
    };
    let matrix = Matrix::from_pairs(&Vec::from_iter((0..60).flat_map(row))).unwrap();
    let peak = peak(&matrix, &[], &within(16 * MIB), 20_000);
    assert!(peak < 48 * MIB, "{} MiB", peak / MIB);
}
