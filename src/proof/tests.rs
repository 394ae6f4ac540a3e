//! The checker on the solver's proofs, on damaged ones, and on each rule's misuse.

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroUsize;
use std::slice;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use oorandom::Rand32;
use rolemin_solver::{
    Group, Matrix, Method, Monitor, Permission, Settings, Solution, Start, User, internals, resume, solve,
};

use super::{Effort, Input, Refusal, check};

const MANUAL: &str = include_str!("../../docs/proof.md");
const METHODS: [Method; 3] = [Method::Auto, Method::Enumerate, Method::BranchAndPrice];

fn matrix(rows: u32, columns: u32, mut holds: impl FnMut(u32, u32) -> bool) -> Matrix {
    let cells = (0..rows).flat_map(|user| (0..columns).map(move |held| (user, held)));
    let pairs = cells.filter(|&(user, held)| (user, held) == (0, 1) || holds(user, held));
    Matrix::from_pairs(&Vec::from_iter(pairs.map(|(user, held)| (User(user), Permission(held))))).unwrap()
}

/// A crown with a few cells flipped, where the fractional bound often falls short.
fn dented_crown(size: u32, random: &mut Rand32) -> Matrix {
    matrix(size, size, |user, held| (user != held) != (random.rand_float() < 0.05))
}

fn names() -> Vec<String> {
    (0..200).map(|number| format!("n\"\\\t{number}")).collect()
}

fn mined(matrix: &Matrix, method: Method, threads: usize, monitor: &dyn Monitor) -> Solution {
    let mut settings = Settings::default();
    (settings.method, settings.threads, settings.proof) = (method, NonZeroUsize::new(threads), true);
    solve(matrix, &settings, monitor)
}

fn text_of(solution: &Solution) -> String {
    let mut text = Vec::new();
    solution.proof.as_ref().unwrap().write(&mut text, &names(), &names()).unwrap();
    String::from_utf8(text).unwrap()
}

fn checked_with(text: &str, input: Input<'_>, memory: usize) -> Result<usize, Refusal> {
    check(&mut text.as_bytes(), input, &Effort { threads: 1, memory, give_up: &|| false })
        .map(|proven| proven.bound)
}

fn checked(text: &str, matrix: &Matrix) -> Result<usize, Refusal> {
    checked_with(text, Input { matrix, users: &names(), permissions: &names() }, 1 << 30)
}

/// Tries every biclique through the first cell that is left.
fn brute_force(matrix: &Matrix) -> usize {
    fn covers(left: u64, bicliques: &[u64], roles: usize) -> bool {
        let mut through = bicliques.iter().filter(|&&cells| cells & left & left.wrapping_neg() != 0);
        left == 0 || roles > 0 && through.any(|cells| covers(left & !cells, bicliques, roles - 1))
    }
    let row = |user| matrix.permissions_of(user).iter().map(|held| 1 << held.0).sum::<u64>();
    let rows: Vec<_> = matrix.users().map(row).collect();
    let biclique = |users: u32| {
        let shared = (0..rows.len())
            .filter(|user| users >> user & 1 == 1)
            .fold(!0, |shared, user| shared & rows[user]);
        (0..rows.len()).filter(|&user| rows[user] & shared == shared).map(|user| shared << (8 * user)).sum()
    };
    let mut bicliques: Vec<u64> = (1..1 << rows.len()).map(biclique).collect();
    bicliques.sort_unstable();
    bicliques.dedup();
    let all = rows.iter().enumerate().map(|(user, row)| row << (8 * user)).sum();
    (0..).find(|&roles| covers(all, &bicliques, roles)).unwrap()
}

/// Two crowns that share a single biclique, so that the set cover falls apart once that is decided.
fn bridged_crowns(random: &mut Rand32) -> Matrix {
    let crowns = [dented_crown(5, random), dented_crown(5, random)];
    matrix(10, 10, |user, held| match (user, held) {
        (0, 6) | (5, 1) => true,
        _ => user / 5 == held / 5 && crowns[user as usize / 5].holds(User(user % 5), Permission(held % 5)),
    })
}

#[test]
fn the_proofs_of_thousands_of_matrices_hold_and_use_every_rule() {
    let (mut random, mut uses) = (Rand32::new(0), BTreeMap::<String, usize>::new());
    for round in 0..2400 {
        let matrix = match round % 12 {
            0 => matrix(16, 16, |_, _| random.rand_float() < 0.3),
            1 => matrix(10, 10, |_, _| random.rand_float() < 0.65),
            2 => bridged_crowns(&mut random),
            _ => dented_crown(7, &mut random),
        };
        let solution = match round % 25 {
            0 if round % 12 > 2 => internals::by_pricing_alone(&matrix),
            kind => mined(&matrix, METHODS[kind % 3], 1 + kind % 2, &()),
        };
        let text = text_of(&solution);
        assert_eq!(checked(&text, &matrix).unwrap(), solution.roles.len(), "round {round}");
        let words: BTreeSet<_> = text.lines().filter_map(|line| line.split(' ').next()).collect();
        words.into_iter().for_each(|word| *uses.entry(word.into()).or_default() += 1);
    }
    let rules = [
        "count", "refute", "pair", "list", "fix", "cut", "forget", "imply", "swap", "choose", "settle",
        "branch",
    ];
    assert!(
        rules.iter().all(|rule| uses.contains_key(*rule)) && uses["cut"] > 500 && uses["branch"] > 200,
        "{uses:?}"
    );
}

#[test]
fn crowns_and_the_nine_gon_are_proven() {
    let crowns = [(4, 4), (10, 5), (11, 6), (36, 8)]
        .map(|(size, roles)| (matrix(size, size, |user, held| user != held), roles));
    let polygon = matrix(9, 9, |user, held| user != held && user != (held + 1) % 9);
    for (matrix, roles) in crowns.into_iter().chain([(polygon, 6)]) {
        assert_eq!(checked(&text_of(&mined(&matrix, Method::Auto, 2, &())), &matrix).unwrap(), roles);
    }
}

struct StopAfter(AtomicUsize);

impl Monitor for StopAfter {
    fn should_stop(&self) -> bool {
        self.0.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(1)).is_err()
    }
}

#[test]
fn a_search_stopped_at_any_poll_proves_the_bound_that_it_claims() {
    let (mut random, mut by_trees) = (Rand32::new(1), 0);
    for round in 0..30 {
        let blocks = [dented_crown(7, &mut random), dented_crown(8, &mut random)];
        let holds = |user: u32, held: u32| {
            user / 8 == held / 8 && blocks[user as usize / 8].holds(User(user % 8), Permission(held % 8))
        };
        let (matrix, mut polls) = (matrix(16, 16, holds), 0);
        loop {
            let solution = mined(&matrix, METHODS[round % 3], 1 + round % 2, &StopAfter(polls.into()));
            assert_eq!(
                checked(&text_of(&solution), &matrix).unwrap(),
                solution.lower_bound,
                "round {round}, {polls} polls"
            );
            if solution.is_optimal() {
                break;
            }
            by_trees += usize::from(solution.lower_bound > solution.certificate.bound);
            polls += 1 + polls / 2;
        }
    }
    assert!(by_trees >= 10, "only {by_trees} stopped searches had proved more than their weights");
}

/// Users with three of some large roles each, and enough grants missing for a wide gap. One role could touch the crowns of
/// several.
fn company(random: &mut Rand32) -> Matrix {
    let jobs: Vec<_> = (0..200).map(|_| [(); 3].map(|()| random.rand_range(0..16))).collect();
    matrix(200, 192, |user, held| jobs[user as usize].contains(&(held / 12)) && random.rand_float() > 0.03)
}

#[test]
fn crowns_that_share_roles_prove_a_bound_that_a_later_search_takes_over() {
    let matrix = company(&mut Rand32::new(0));
    let mut stopped = [4000, 8000, 16_000]
        .into_iter()
        .map(|polls| mined(&matrix, Method::Auto, 1, &StopAfter(polls.into())));
    let solution =
        stopped.find(|solution| solution.certificate.groups_bound == solution.lower_bound).unwrap();
    let (text, bound) = (text_of(&solution), solution.lower_bound);
    assert!(text.contains("\nweigh "));
    assert_eq!(checked(&text, &matrix).unwrap(), bound);

    let mut start = Start::from(solution);
    let mut settings = Settings::default();
    settings.time_limit = Some(Duration::ZERO);
    let resumed =
        |start: &Start| resume(&matrix, slice::from_ref(start), &Default::default(), &settings, &()).unwrap();
    assert_eq!(resumed(&start).certificate.groups_bound, bound);
    start.groups.iter_mut().for_each(|group| group.weight = Group::CAPACITY.min(2 * group.weight));
    assert!(resumed(&start).certificate.groups.is_empty());
}

#[test]
fn a_search_takes_the_same_steps_with_a_proof_as_without() {
    let mut random = Rand32::new(2);
    for _ in 0..20 {
        let (matrix, mut settings) = (dented_crown(7, &mut random), Settings::default());
        (settings.method, settings.threads) = (Method::Enumerate, NonZeroUsize::new(1));
        let (plain, proving) = (solve(&matrix, &settings, &()), mined(&matrix, Method::Enumerate, 1, &()));
        assert!(plain.proof.is_none());
        assert_eq!((plain.roles, plain.certificate), (proving.roles, proving.certificate));
    }
}

/// Drops, doubles or moves a line, or changes one of its numbers or groups.
fn damage(lines: &mut Vec<String>, random: &mut Rand32) {
    let mut below = |limit: usize| random.rand_range(0..limit as u32) as usize;
    let mut kinds: Vec<_> = lines.iter().map(|line| line.split(' ').next().unwrap().to_owned()).collect();
    kinds.sort();
    kinds.dedup();
    let kind = &kinds[below(kinds.len())];
    let places: Vec<_> = (0..lines.len()).filter(|&at| lines[at].starts_with(kind)).collect();
    let at = places[below(places.len())];
    let mut words: Vec<_> = lines[at].split(' ').map(str::to_owned).collect();
    let word = below(words.len());
    let number = words[word].trim_end_matches(';').parse::<u64>().ok();
    let semicolon = if words[word].ends_with(';') { ";" } else { "" };
    match (below(7), number) {
        (0, _) => return drop(lines.remove(at)),
        (1, _) => return lines.insert(at, lines[at].clone()),
        (2, _) => return lines.swap(at, at.saturating_sub(1)),
        (3, Some(number)) => words[word] = format!("{}{semicolon}", number.saturating_mul(2)),
        (4, Some(number)) => words[word] = format!("{}{semicolon}", number.saturating_add(1)),
        (5, Some(_)) => words[word] = format!("{}{semicolon}", below(60)),
        _ => drop(words.remove(word)),
    }
    lines[at] = words.join(" ");
}

#[test]
fn no_damage_and_no_other_input_gets_a_bound_above_the_minimum() {
    let (mut random, mut accepted, mut refused) = (Rand32::new(3), 0, 0);
    for round in 0..120 {
        let original = dented_crown(if round % 4 == 0 { 7 } else { 6 }, &mut random);
        let solution = if round % 5 == 0 {
            internals::by_pricing_alone(&original)
        } else {
            mined(&original, METHODS[round % 3], 1, &())
        };
        let (text, minimum) = (text_of(&solution), solution.roles.len());
        // A claim of one role more is false, whatever else is done to the proof.
        let greedy = |line: &str| match line.split_once(' ') {
            Some((word @ ("part" | "end"), bound)) => {
                format!("{word} {}", bound.parse::<usize>().unwrap() + 1)
            }
            _ => line.to_owned(),
        };
        for attempt in 0..40 {
            let is_greedy = attempt % 2 == 0 && text.matches("\npart ").count() == 1;
            let mut lines: Vec<_> =
                text.lines().map(|line| if is_greedy { greedy(line) } else { line.to_owned() }).collect();
            (0..attempt % 4).for_each(|_| damage(&mut lines, &mut random));
            match checked(&(lines.join("\n") + "\n"), &original) {
                Ok(bound) if bound <= minimum => accepted += 1,
                Ok(bound) => panic!(
                    "round {round}, attempt {attempt}: {bound} roles were proven, and {minimum} will do"
                ),
                Err(_) => refused += 1,
            }
        }
        for _ in 0..if original.user_count() < 7 { 6 } else { 0 } {
            let other = matrix(6, 6, |user, held| {
                original.holds(User(user), Permission(held)) || random.rand_float() < 0.3
            });
            match checked(&text, &other) {
                Ok(bound) => assert!(bound <= brute_force(&other), "round {round}"),
                Err(_) => refused += 1,
            }
        }
    }
    assert!(accepted > 100 && refused > 2500, "{accepted} accepted and {refused} refused");
}

fn example_text() -> &'static str {
    MANUAL.rsplit("```text\n").next().unwrap().split("```").next().unwrap()
}

/// The manual's example, with one text in the place of another.
fn example(old: &str, new: &str, memory: usize) -> Result<usize, Refusal> {
    let (users, permissions) =
        (["ann", "bob", "eve"].map(String::from), ["read", "write", "sign", "audit"].map(String::from));
    let matrix = matrix(3, 4, |user, held| held != [2, 0, 1][user as usize]);
    let text = example_text();
    assert!(text.contains(old), "{old}");
    checked_with(
        &text.replacen(old, new, 1),
        Input { matrix: &matrix, users: &users, permissions: &permissions },
        memory,
    )
}

#[test]
fn the_example_of_the_manual_holds_and_no_part_of_it_does() {
    assert_eq!(example("", "", 1 << 20).unwrap(), 3);
    let text = example_text();
    assert!((0..text.len()).all(|length| example(text, &text[..length], 1 << 20).is_err()));
}

#[test]
fn each_misuse_of_a_rule_is_refused_for_its_own_reason() {
    const HALVES: &str = "0 8388608; 1 8388608; 2 8388608; 3 8388608; 4 8388608";
    let misuses = [
        ("proof 1", "proof 2", "not 2"),
        ("rolemin-proof", "{", "no proof"),
        ("part 3", "part 0", "must claim"),
        ("part 3", "part 6", "fewer cells"),
        ("part 3", "part 4", "line 19: the weights are too light"),
        ("end 3", "end 4", "add up to 3"),
        ("end 3\n", "end 3\nend 3\n", "goes on"),
        ("end 3", "part 1\ncell \"eve\" \"sign\"\nnode 0\ncount\nend 4", "parts of lines 2 and 23"),
        ("\"ann\" \"read\"", "\"bob\" \"read\"", "does not give"),
        ("\"ann\" \"read\"", "\"ann\" read", "JSON strings"),
        ("node 2\ncut 0 1 2 3 4\nrefute 5 16777216\n", "", "node 2 has not been proven"),
        ("node 1", "node 3", "not open"),
        ("branch 1 2", "branch 1 1", "open already"),
        ("branch 1 2; 0", "branch 1 2; 0 0", "do not rise"),
        ("list 0", "count", "counting proves only"),
        ("list 0", "refute 0 16777216; 2 16777216; 3 1", "outweigh the capacity"),
        ("list 0", "refute 0 16777216; 2 16777216", "too light"),
        ("list 0", "refute 0 16777217", "not from 1 to the capacity"),
        ("list 0", "refute 0 16777216; 0 16777216; 0 1", "two weights"),
        ("list 0", "weigh 16777216 0 1; 16777216 3", "prove only 2"),
        ("list 0", "weigh 16777216 0 1; 1 2 3", "vertices 1 2, which outweigh"),
        ("list 0", "weigh 16777216 0; 1 0", "outweigh the capacity"),
        ("list 0", "weigh 0 0", "not from 1 to the capacity"),
        ("list 0", "weigh 1 5", "no vertex 5"),
        ("list 0", "weigh 1 1 1", "do not rise"),
        ("list 0", "pair 1 2; 3 3", "itself"),
        ("list 0", "pair 1 2; 3 5", "no vertex 5"),
        ("list 0", "list 1", "least load of only 0"),
        ("list 0", &format!("list 25165825; {HALVES}"), "least load of only 25165824"),
        ("list 0", "list 0; 0 16777216; 1 1", "outweigh the capacity"),
        ("column 0 4\n", "", "vertices 0 4, which are no column"),
        ("column 0 4", "column 4 0", "do not rise"),
        ("choose 0", "choose 1", "not forced"),
        ("choose 0", "choose 9", "no column 9"),
        ("choose 0", "choose -1", "whole numbers"),
        ("choose 0", "chose 0", "is due"),
        ("choose 0", "imply 2 5", "does not imply"),
        ("choose 0", "imply 5 5", "does not imply"),
        ("choose 0", "imply 0 5; 5 0", "no row 0"),
        ("choose 0", "forget 5", "is plain"),
        ("choose 0", "fix 1", "least load of only"),
        ("choose 0", "settle 7 0", "not apart"),
        ("swap 1 2", "swap 2 1", "cannot replace"),
        ("swap 1 2", "swap 1 1", "cannot replace"),
        ("swap 1 2", "swap 1 2; 1 2", "cannot replace"),
        ("swap 1 2", "settle 7 2 3 3", "twice"),
        ("swap 1 2", "settle 7 2 3; 8 2 3", "not apart"),
        ("swap 1 2\nrefute 2 16777216; 4 16777216", "settle 7 2 3\nrefute", "node 7 has not been proven"),
        ("refute 2 16777216; 4", "refute 2 16777216; 3", "too light"),
        ("refute 5 16777216", "refute 5 16777216; 5 1", "two weights"),
        ("cut 0 1 2 3 4", "cut 0 1 2 3", "too light"),
        ("cut 0 1 2 3 4", "cut 0 1; 5", "new in this line"),
        ("cut 0 1 2 3 4", "cut 0 1 2 3 4\nimply 5 0", "not plain"),
    ];
    for (old, new, reason) in misuses {
        let refusal = example(old, new, 1 << 20);
        assert!(
            matches!(&refusal, Err(Refusal::Fault(fault)) if fault.contains(reason)),
            "{new}: {refusal:?}"
        );
    }
}

#[test]
fn a_proof_that_would_fill_the_memory_is_refused() {
    let branches = String::from_iter((1..9999).map(|node| format!("branch 0 {node}; 0\nnode 0\n")));
    let cuts = "cut 0; 1; 2; 3; 4\n".repeat(9999);
    for flood in ["column 0 1\n".repeat(9999), branches, cuts, "cut 0".to_owned() + &"; 0".repeat(99_999)] {
        assert!(matches!(example("branch 1 2", &flood, 1 << 16), Err(Refusal::TooLarge)));
    }
}
