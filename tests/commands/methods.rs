//! `rolemin mine --method` and `--pieces`, and `rolemin inspect --graphs`.

use serde_json::json;

use crate::support::{FIGURE_1, Folder, Run, benchmarks, crown, granted, pairs, roles, unprovable};

const METHODS: [&str; 6] = ["auto", "enumerate", "branch-and-price", "decision", "greedy", "large-bicliques"];

#[test]
fn every_method_gives_a_policy_that_verifies_whole_and_in_pieces() {
    let folder = Folder::with_input(&crown(6));
    for (method, pieces) in METHODS.into_iter().flat_map(|method| [1, 2, 100].map(|pieces| (method, pieces)))
    {
        folder.run(&format!("mine in.rmp -o out --method {method} --pieces {pieces}")).exits(0);
        folder.run("verify in.rmp --policy out").exits(0);
        let policy = folder.json("out");
        assert_eq!(granted(&policy), pairs(&crown(6)));
        assert!(policy["lower_bound"].as_u64().unwrap() <= 4);
        assert!(policy["status"] == "feasible" || roles(&policy).len() == 4);
    }
}

#[test]
fn every_method_has_a_policy_when_the_time_limit_ends_it() {
    let folder = Folder::with_input(&unprovable());
    for method in METHODS {
        for options in ["--time-limit 0", "--time-limit 0 --pieces 2", "--time-limit 0.2"] {
            let run = folder.run(&format!("mine in.rmp --json --method {method} {options}")).exits(0);
            assert_eq!(granted(&run.notes("not proven").json()), pairs(&unprovable()));
        }
    }
}

#[test]
fn greedy_shows_both_choices_before_and_after_the_lattice() {
    // The widest user's role comes first or not at all, and the other two make it up.
    let folder = Folder::with_input("a\tp\tq\tr\ts\nb\tp\tq\nc\tr\ts\n");
    let run = folder.run("mine in.rmp --method greedy").exits(0).prints("2 roles give");
    run.prints("Smallest degree first: 2 roles, and 2 after the lattice.")
        .prints("Largest degree first: 3 roles, and 2 after the lattice.");
}

#[test]
fn pieces_merge_the_role_that_both_found() {
    let folder = Folder::with_input("a\tp\nb\tq\nc\tp\tq\n");
    folder
        .run("mine in.rmp --pieces 3")
        .exits(0)
        .prints("Merged 3 pieces: 3 roles, and 2 after the lattice.");
}

#[test]
fn large_bicliques_obeys_both_thresholds() {
    // A crown of 7 has 126 maximal bicliques, of which the largest have 12 assignments.
    let folder = Folder::with_input(&crown(7));
    let run = |options| folder.run(&format!("mine in.rmp --method large-bicliques {options}")).exits(0);
    run("--large-size 12").prints("adopted as roles: 0.").prints("proven optimal");
    run("--large-size 13 --max-bicliques 100").prints("adopted as roles: 0.").prints("proven optimal");
    run("--large-size 12 --max-bicliques 100")
        .prints("adopted as roles: ")
        .never_prints("adopted as roles: 0.");
}

#[test]
fn options_that_mean_nothing_are_refused() {
    let folder = Folder::with_input(FIGURE_1);
    folder.run("mine in.rmp --large-size 5").fails_with("add --method large-bicliques");
    folder.run("mine in.rmp --method greedy --max-bicliques 5").fails_with("add --method large-bicliques");
    folder.run("mine in.rmp --pieces 0").fails_with("at least 1");
}

#[test]
fn the_kernel_of_figure_1_is_the_cycle_of_figure_6() {
    let folder = Folder::with_input(FIGURE_1);
    let facts = folder.run("inspect in.rmp --graphs --json").exits(0).json();
    assert_eq!(facts["bipartite_graph"], json!({"vertices": 10, "edges": 8, "size": 18}));
    assert_eq!(facts["clique_partition_graph"], json!({"vertices": 8, "edges": 8, "size": 16}));
    assert_eq!(facts["colouring_graph"], json!({"vertices": 8, "edges": 20, "size": 28}));
    folder.run("inspect in.rmp --graphs").prints("colouring graph has size 28 (vertices: 8, edges: 20)");
}

/// Runs the program on the benchmark file with this name.
fn on_benchmark(arguments: &str, name: &str) -> Run {
    let is_it = |file: &str| file.contains(&format!("/{name}.rmp")) || file.contains(&format!("/{name}.txt"));
    let (path, _) = benchmarks().into_iter().find(|(_, row)| is_it(&row["file"])).unwrap();
    Run::of(Folder::with_input("").rolemin(arguments).arg("--json").arg(path)).exits(0)
}

#[test]
#[ignore = "reads ../shared/benchmarks"]
fn the_graphs_have_the_sizes_of_table_4() {
    for (name, kernel, cliques) in [
        ("PLAIN_small_07", 2_895, 1_014_976),
        ("PLAIN_medium_05", 29_139, 10_708_568),
        ("PLAIN_large_02", 45_370, 8_448_482),
        ("COMP_01.3", 13_642, 1_053_419),
        ("COMP_04.3", 162_775, 64_055_501),
    ] {
        let facts = on_benchmark("inspect --graphs", name).json();
        assert_eq!(facts["bipartite_graph"]["size"], kernel, "{name}");
        assert_eq!(facts["clique_partition_graph"]["size"], cliques, "{name}");
    }
}

#[test]
#[ignore = "reads ../shared/benchmarks"]
fn the_methods_need_no_more_roles_than_in_the_paper() {
    for (method, name, published) in [
        ("decision", "americas_large", 398),
        ("decision", "americas_small", 178),
        ("decision", "mailer", 565),
        ("decision", "PLAIN_small_01", 24),
        ("greedy", "PLAIN_medium_02", 453),
        ("greedy", "COMP_02.1", 3_012),
        ("large-bicliques", "PLAIN_small_07", 30),
        ("large-bicliques", "PLAIN_medium_02", 150),
        ("large-bicliques", "COMP_02.4", 2_223),
    ] {
        let policy = on_benchmark(&format!("mine --time-limit 600 --method {method}"), name).json();
        assert!(roles(&policy).len() <= published, "{method} on {name}");
        assert!(method != "decision" || policy["status"] == "optimal", "{name}");
    }
}
