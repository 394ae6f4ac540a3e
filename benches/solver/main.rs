//! Times the bit kernels on each CPU tier, and each phase of the solver on generated access.
//!
//! Phases use every core; `RAYON_NUM_THREADS=1` gives their time on one.

#[path = "../../src/synthetic.rs"]
mod synthetic;

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use rolemin_solver::internals::{self, Rows};
use rolemin_solver::{Bicliques, Matrix, Method, Permission, Settings, User, solve};

use synthetic::{Population, Shape};

/// The rows of a sweep. Those of 4,096 bits then fill 32 KiB, about a first-level cache.
const ROWS: usize = 64;
/// The counted steps that each local search is timed for.
const SEARCH_STEPS: u64 = 20_000_000;

/// Access with skewed planted roles, and that share of stray and of missing assignments.
fn company(users: u32, permissions: u32, roles: u32, noise: f64) -> Matrix {
    let shape = Shape {
        permissions,
        roles,
        roles_per_user: 1..=6,
        permissions_per_role: 3..=20,
        skew: 0.5,
        stray: noise,
        missing: noise,
    };
    let mut population = Population::new(shape, 0);
    let row = |user| population.next_user().into_iter().map(move |held| (User(user), Permission(held)));
    Matrix::from_pairs(&(0..users).flat_map(row).collect::<Vec<_>>()).expect("the matrix is small")
}

fn kernels(criterion: &mut Criterion) {
    let kernels = [
        ("count", Rows::count as fn(&mut Rows) -> usize),
        ("count_common", Rows::count_common),
        ("is_subset", Rows::is_subset),
        ("intersect", Rows::intersect),
    ];
    for (name, sweep) in kernels {
        let mut group = criterion.benchmark_group(format!("kernel/{name}"));
        group.warm_up_time(Duration::from_millis(100)).measurement_time(Duration::from_millis(400));
        group.throughput(Throughput::Elements(ROWS as u64));
        for bits in [256, 4096] {
            for (tier, mut rows) in Rows::by_tier(ROWS, bits) {
                group.bench_function(BenchmarkId::new(tier, bits), |bencher| {
                    bencher.iter(|| sweep(&mut rows))
                });
            }
        }
    }
}

fn phases(criterion: &mut Criterion) {
    let inputs = [("clean", company(3000, 2000, 300, 0.0)), ("noisy", company(1000, 800, 100, 0.01))];
    let phases = [
        ("twins", internals::twins as fn(&Matrix) -> Duration),
        ("inclusions", internals::inclusions),
        ("dominance", internals::dominance),
        ("isolated_set", internals::isolated_set),
        ("growing", internals::growing),
        ("bound_search", |matrix| internals::bound_search(matrix, SEARCH_STEPS)),
        ("cover_search", |matrix| internals::cover_search(matrix, SEARCH_STEPS)),
    ];
    let mut group = criterion.benchmark_group("phase");
    group.sampling_mode(SamplingMode::Flat);
    let mut time = |name, (input, matrix): &(&str, Matrix), phase: fn(&Matrix) -> Duration| {
        group.bench_function(BenchmarkId::new(name, input), |bencher| {
            bencher.iter_custom(|runs| (0..runs).map(|_| phase(matrix)).sum());
        });
    };
    for (name, phase) in phases {
        inputs.iter().for_each(|input| time(name, input, phase));
    }
    time("lean_roles", &inputs[0], internals::lean_roles);

    let bicliques = Bicliques::of(&company(500, 500, 60, 0.01));
    group.bench_function("enumeration", |bencher| bencher.iter(|| bicliques.count(u64::MAX, &())));

    // These methods use no isolated set and no local search, so on a small noisy input the engine is all.
    let small = company(50, 50, 15, 0.01);
    for (name, method) in [("enumerate", Method::Enumerate), ("branch_and_price", Method::BranchAndPrice)] {
        let mut settings = Settings::default();
        settings.method = method;
        group.bench_function(BenchmarkId::new("exact_engine", name), |bencher| {
            bencher.iter(|| assert!(solve(&small, &settings, &()).is_optimal()));
        });
    }
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2))
        .nresamples(10_000)
        .configure_from_args();
    kernels(&mut criterion);
    phases(&mut criterion);
    criterion.final_summary();
}
