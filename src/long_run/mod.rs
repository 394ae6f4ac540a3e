//! What `mine` offers a long run: a limit on its memory, checkpoints, and a start from earlier policies and proofs.

mod checker;
mod observer;
mod proof;
mod start;

use std::path::PathBuf;

use crate::size::Size;

pub(crate) use checker::TimedChecker;
pub(crate) use observer::Observer;
pub(crate) use proof::BestProof;
pub(crate) use start::Starts;

#[derive(clap::Args)]
#[group(skip)]
pub(crate) struct Options {
    /// Let the search's own lists and trees take about this much, such as 512M or 4G
    #[arg(long, value_name = "SIZE", default_value = "4G", allow_hyphen_values = true)]
    pub(crate) memory_limit: Size,
    /// Go on from the roles and the certificate of an earlier policy for this input; repeatable
    #[arg(long, value_name = "POLICY.json")]
    pub(crate) start_from: Vec<PathBuf>,
    /// Go on from the lower bound of an earlier proof for this input, once it is checked
    #[arg(long, value_name = "FILE")]
    pub(crate) start_proof: Option<PathBuf>,
}
