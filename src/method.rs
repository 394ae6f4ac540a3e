//! The options that choose how `mine` searches, and what its summary says of the method's steps.

use std::num::NonZeroUsize;

use anyhow::{Result, ensure};
use rolemin_solver::{Milestone, Settings};

use crate::wording::{count, number};

#[derive(clap::Args)]
#[group(id = "method_options")]
pub(crate) struct Options {
    /// How to search
    #[arg(long, value_name = "NAME", value_enum, default_value_t)]
    method: Method,
    /// Split the users into N pieces, solve each, and merge
    #[arg(long, value_name = "N", default_value = "1", value_parser = positive)]
    pieces: NonZeroUsize,
    /// large-bicliques adopts roles while there are more maximal bicliques than this [default: 3000000]
    #[arg(long, value_name = "N")]
    max_bicliques: Option<u64>,
    /// large-bicliques adopts only roles that grant at least so many new assignments [default: 200]
    #[arg(long, value_name = "N", value_parser = positive)]
    large_size: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Method {
    /// Cheap bounds and covers first, then local search and the exact engine in turns
    #[default]
    Auto,
    /// List the kernel's maximal bicliques, and solve that set cover
    Enumerate,
    /// Column generation with branching, which never lists all bicliques
    BranchAndPrice,
    /// Binary search on the number of roles, colouring the kernel's assignments with each
    Decision,
    /// Heuristic: roles by smallest and by largest degree, then the lattice
    Greedy,
    /// Heuristic: adopt large bicliques until enumerate can finish
    LargeBicliques,
}

fn positive(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "give a whole number of at least 1")
}

impl Options {
    /// Refuses an option that the method would ignore.
    pub(crate) fn check(&self) -> Result<()> {
        ensure!(
            self.method == Method::LargeBicliques
                || self.max_bicliques.is_none() && self.large_size.is_none(),
            "--max-bicliques and --large-size belong to one method; add --method large-bicliques"
        );
        Ok(())
    }

    pub(crate) fn apply(&self, settings: &mut Settings) {
        settings.method = match self.method {
            Method::Auto => rolemin_solver::Method::Auto,
            Method::Enumerate => rolemin_solver::Method::Enumerate,
            Method::BranchAndPrice => rolemin_solver::Method::BranchAndPrice,
            Method::Decision => rolemin_solver::Method::Decision,
            Method::Greedy => rolemin_solver::Method::Greedy,
            Method::LargeBicliques => rolemin_solver::Method::LargeBicliques,
        };
        settings.pieces = self.pieces;
        settings.max_bicliques = self.max_bicliques.unwrap_or(settings.max_bicliques);
        settings.large_size = self.large_size.map_or(settings.large_size, NonZeroUsize::get);
    }
}

/// A line for the summary.
pub(crate) fn remark(milestone: &Milestone) -> Option<String> {
    let lattice =
        |before, after| format!("{}, and {} after the lattice.", count(before, "role"), number(after));
    Some(match *milestone {
        Milestone::SmallestDegree { before, after } => {
            format!("Smallest degree first: {}", lattice(before, after))
        }
        Milestone::LargestDegree { before, after } => {
            format!("Largest degree first: {}", lattice(before, after))
        }
        Milestone::Adopted { roles } => format!("Large bicliques adopted as roles: {}.", number(roles)),
        Milestone::Merged { pieces, before, after } => {
            format!("Merged {}: {}", count(pieces, "piece"), lattice(before, after))
        }
        _ => return None,
    })
}
