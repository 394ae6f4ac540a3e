//! `rolemin inspect --reduce`.

use crate::support::{FIGURE_1, Folder, Run, benchmarks};

#[test]
fn figure_1_has_eight_assignments_in_its_kernel() {
    let folder = Folder::with_input(FIGURE_1);
    folder.run("inspect in.rmp --reduce").exits(0).prints("a kernel of 8 assignments");
    assert_eq!(folder.run("inspect in.rmp --reduce --json").json()["kernel_assignments"], 8);
    folder.run("inspect in.rmp --json").exits(0).never_prints("kernel");
}

#[test]
fn separate_blocks_are_all_forced() {
    let facts =
        Folder::with_input("a\tp\tq\nb\tp\tq\nc\tr\ts\n").run("inspect in.rmp --reduce --json").json();
    assert_eq!((facts["forced_roles"].as_u64(), facts["kernel_assignments"].as_u64()), (Some(2), Some(0)));
}

#[test]
#[ignore = "reads ../shared/benchmarks"]
fn every_benchmark_has_its_known_size_and_kernel() {
    let (folder, mut wrong) = (Folder::with_input(""), Vec::new());
    for (path, row) in benchmarks() {
        let file = &row["file"];
        let facts = Run::of(folder.rolemin("inspect --reduce --json").arg(path)).exits(0).json();
        let sizes = ["users", "permissions", "assignments"].map(|name| (name, name));
        for (column, key) in
            [("kernel", "kernel_assignments"), ("forced", "forced_roles")].into_iter().chain(sizes)
        {
            if facts[key].as_u64() != Some(row[column].parse().unwrap()) {
                wrong.push(format!("{file}: {key} is {}, not {}", facts[key], row[column]));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}
