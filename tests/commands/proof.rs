//! `mine --proof`, and the commands that take a proof.

use std::fs;
use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::json;

use crate::support::{FIGURE_1, Folder, benchmarks, crown, roles, unprovable};

/// A crown of 7 needs 5 roles, of which weights prove 4. Without counting, only branching proves the last.
fn branched() -> Folder {
    let folder = Folder::with_input(&crown(7));
    let run = folder.run("mine in.rmp --method enumerate -o p.json --proof proof.gz").exits(0);
    run.prints("certifies 4 of the lower bound of 5").prints("covers the whole lower bound of 5");
    assert_eq!(folder.names(), ["in.rmp", "p.json", "proof.gz"]);
    folder
}

#[test]
fn a_proof_carries_what_the_certificate_does_not() {
    let folder = branched();
    let verdict =
        |more: &str| folder.run(&format!("verify in.rmp --policy p.json --json {more}")).exits(0).json();
    assert_eq!(verdict("")["certified_bound"], 4);
    let expected = json!({"valid": true, "access_is_exact": true, "roles": 5, "lower_bound": 5, "certified_bound": 5, "faults": []});
    assert_eq!(verdict("--proof proof.gz"), expected);
    let run = folder.run("verify in.rmp --policy p.json --proof proof.gz").exits(0);
    run.prints("proven optimal").prints("The proof was checked, and proves a lower bound of 5.");
}

#[test]
fn a_report_vouches_for_the_minimum_only_with_the_proof() {
    let folder = branched();
    folder.run("report p.json in.rmp -o -").exits(0).prints("is reported as the minimum");
    folder.run("report p.json in.rmp -o - --proof proof.gz").exits(0).prints("is the proven minimum");
    folder.run("report p.json in.rmp -o proof.gz --proof proof.gz").fails_with("also an input");
}

#[test]
fn a_run_goes_on_from_a_proven_bound_and_keeps_the_better_proof() {
    let folder = branched();
    let before = fs::read(folder.path("proof.gz")).unwrap();
    let resumed = "mine in.rmp --time-limit 0 --start-from p.json";
    folder.run(resumed).exits(0).prints("between 4 and 5");
    let run = folder.run(&format!("{resumed} --start-proof proof.gz --proof proof.gz")).exits(0);
    run.prints("a proven bound of 5").prints("proven optimal").prints("covers the whole lower bound of 5");
    assert_eq!(fs::read(folder.path("proof.gz")).unwrap(), before);
    folder.run("mine in.rmp --start-proof proof.gz -o proof.gz").fails_with("also an input");
}

#[test]
fn a_proof_that_is_damaged_or_for_another_input_is_a_fault() {
    let folder = branched();
    let whole = fs::read(folder.path("proof.gz")).unwrap();
    for damaged in [
        &whole[..whole.len() / 2],
        &whole[..whole.len() - 1],
        b"",
        b"\xff\xfe\n",
        folder.read("p.json").as_bytes(),
    ] {
        folder.write("bad", damaged);
        let verdict = folder.run("verify in.rmp --policy p.json --proof bad --json").exits(1).json();
        assert_eq!((&verdict["valid"], &verdict["certified_bound"]), (&json!(false), &json!(4)));
        folder.run("mine in.rmp --start-proof bad").fails_with("The proof bad does not hold: line");
    }
    folder.run("verify in.rmp --policy p.json --proof none").fails_with("cannot read the proof none");
    folder.write("more.rmp", crown(7) + "u0\tp0\n");
    folder.run("mine more.rmp -o q.json").exits(0);
    folder.run("verify more.rmp --policy q.json --proof proof.gz").exits(1).prints("does not hold");
}

#[test]
fn a_small_file_that_unpacks_to_a_vast_line_is_refused() {
    let (folder, mut packed) = (branched(), GzEncoder::new(Vec::new(), Compression::fast()));
    packed.write_all(&[b'1'; 1 << 20]).unwrap();
    folder.write("bomb", packed.finish().unwrap().repeat(10_000));
    folder
        .run("verify in.rmp --policy p.json --proof bomb --memory-limit 64M")
        .fails_with("within the memory limit");
}

#[test]
fn kept_roles_and_a_stopped_run_are_covered() {
    let folder = Folder::with_input(&(crown(7) + "a\tx\ty\nb\tx\ty\tz\n"));
    folder.write("keep.csv", "role,permission\nbase,x\nbase,y\n");
    folder
        .run("mine in.rmp --method enumerate --keep keep.csv -o p.json --proof proof")
        .exits(0)
        .prints("whole lower bound of 7");
    assert_eq!(
        folder.run("verify in.rmp --policy p.json --proof proof --json").exits(0).json()["certified_bound"],
        7
    );

    folder.write("in.rmp", unprovable());
    for limit in ["0", "0.3"] {
        folder
            .run(&format!("mine in.rmp --time-limit {limit} -o p.json --proof proof"))
            .exits(0)
            .prints("covers the whole");
        let verdict = folder.run("verify in.rmp --policy p.json --proof proof --json").exits(0).json();
        assert_eq!(verdict["certified_bound"], verdict["lower_bound"]);
    }
}

#[test]
fn a_claim_without_a_proof_is_named() {
    let folder = Folder::with_input(&crown(7));
    folder
        .run("mine in.rmp --method decision --proof proof")
        .exits(0)
        .prints("covers 3 of the lower bound of 5");
    folder.run("mine in.rmp --max-roles 3 --proof proof").exits(0).prints("no claim under limits or rules");
}

#[test]
fn a_proof_replaces_no_input_and_shares_no_place() {
    let folder = Folder::with_input(FIGURE_1);
    folder.run("mine in.rmp --proof in.rmp").fails_with("also an input");
    for clash in ["-o out --proof out", "--report out --proof out", "--proof -"] {
        folder.run(&format!("mine in.rmp {clash}")).fails_with("a file of its own");
    }
}

#[test]
#[ignore = "needs the benchmarks in ../shared"]
fn every_benchmark_that_is_called_optimal_has_a_proof() {
    let folder = Folder::with_input("");
    for (path, row) in benchmarks().into_iter().filter(|(_, row)| row["lower"] == row["upper"]) {
        fs::copy(path, folder.path("in")).unwrap();
        folder.run("mine in -o p.json --proof proof --time-limit 600").exits(0).prints("proven optimal");
        let verdict = folder.run("verify in --policy p.json --proof proof --json").exits(0).json();
        assert_eq!(verdict["certified_bound"], roles(&folder.json("p.json")).len(), "{}", row["file"]);
    }
}
