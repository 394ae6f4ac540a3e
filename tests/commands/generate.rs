//! `rolemin generate`.

use crate::support::{Folder, Pairs, granted, pairs, roles};

fn generate(arguments: &str) -> String {
    Folder::with_input("").run(&format!("generate {arguments}")).exits(0).stdout
}

#[test]
fn the_seed_decides_the_access() {
    assert_eq!(generate("--seed 1 --skew 1 --noise 5"), generate("--seed 1 --skew 1 --noise 5"));
    assert_ne!(pairs(&generate("--seed 1")), pairs(&generate("--seed 2")));
}

#[test]
fn the_first_line_is_the_command_that_writes_the_file() {
    let text = generate("--users 40 --roles 3 --skew 0.5 --noise 2% --missing 1 --seed 7");
    assert_eq!(generate(text.lines().next().unwrap().strip_prefix("# rolemin generate").unwrap()), text);
}

#[test]
fn sizes_are_as_asked() {
    let text = generate("--users 200 --permissions 30 --roles 9 --roles-per-user 1 --permissions-per-role 7");
    let rows: Vec<Vec<_>> = text.lines().skip(1).map(|line| line.split('\t').skip(1).collect()).collect();
    assert_eq!(rows.len(), 200);
    assert!(rows.iter().all(|row| row.len() == 7 && row.iter().all(|p| p[1..].parse::<u32>().unwrap() < 30)));
    assert_eq!(rows.iter().collect::<std::collections::BTreeSet<_>>().len(), 9);
}

#[test]
fn the_planted_roles_are_enough() {
    let text = generate("--users 300 --permissions 200 --roles 12");
    let policy = Folder::with_input(&text).run("mine in.rmp --json").exits(0).json();
    assert!(roles(&policy).len() <= 12);
    assert_eq!(granted(&policy), pairs(&text));
}

#[test]
fn noise_changes_the_asked_share_of_the_clean_input() {
    let [clean, added, thinned] = ["", "--noise 10", "--missing 10"].map(|noise| pairs(&generate(noise)));
    assert!(clean.is_subset(&added) && thinned.is_subset(&clean));
    for changed in [added.len() - clean.len(), clean.len() - thinned.len()] {
        assert!((0.09..0.11).contains(&(changed as f64 / clean.len() as f64)));
    }
}

#[test]
fn skew_follows_zipfs_law() {
    let first_share = |skew: u32| {
        let shape = "--users 4000 --permissions 4 --roles 4000 --roles-per-user 1 --permissions-per-role 1";
        let access = pairs(&generate(&format!("{shape} --skew {skew}")));
        access.iter().filter(|(_, permission)| permission == "p0").count() as f64 / 4000.0
    };
    assert!((0.2..0.3).contains(&first_share(0)));
    // 1 / (1 + 1/2 + 1/3 + 1/4) is 0.48.
    assert!((0.43..0.53).contains(&first_share(1)));
    assert!(first_share(10) > 0.99);
}

#[test]
fn extreme_shapes_end() {
    let full = "--users 3 --permissions 40 --roles 40 --roles-per-user 40 --permissions-per-role 40";
    assert_eq!(pairs(&generate(&format!("{full} --skew 10 --noise 100"))).len(), 120);
    assert_eq!(pairs(&generate("--users 5 --permissions 1 --roles 1 --missing 100")).len(), 5);
}

#[test]
fn csv_holds_the_same_pairs() {
    let folder = Folder::with_input("");
    folder.run("generate --users 20 -o out.csv").exits(0);
    let csv = folder.read("out.csv");
    assert_eq!(csv, generate("--users 20 --to csv"));
    let rows: Pairs = pairs(&csv.strip_prefix("user,permission\n").unwrap().replace(',', "\t"));
    assert_eq!(rows, pairs(&generate("--users 20")));
}

#[test]
fn impossible_shapes_are_refused() {
    let folder = Folder::with_input("");
    for (arguments, message) in [
        ("--users 0", "--users"),
        ("--roles 0", "from 1 to"),
        ("--permissions 4000000000", "from 1 to"),
        ("--roles-per-user 5-2", "rising range"),
        ("--roles 3 --roles-per-user 4", "--roles is only 3"),
        ("--permissions 3 --permissions-per-role 1-4", "--permissions is only 3"),
        ("--roles 100000000", "lower --roles"),
        ("--noise 101", "from 0 to 100"),
        ("--missing -1", "from 0 to 100"),
        ("--skew nan", "from 0 to 10"),
    ] {
        folder.run(&format!("generate {arguments}")).fails_with(message);
    }
}
