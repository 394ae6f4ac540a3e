//! How a search is run: its settings and limits, its threads, and the best that it has so far.

mod budget;
mod checkpoints;
mod control;
mod incumbent;
mod memory;
mod pace;
mod patchwork;
mod progress;
mod proof;
mod settings;
mod stall;
pub(crate) mod stealing;
mod threads;
mod transcript;
mod turns;

pub use control::Stop;
pub use progress::{Milestone, Phase, Progress};
pub use proof::Proof;
pub use settings::{Method, Settings};
pub use transcript::Spool;

pub(crate) use budget::Budget;
pub(crate) use checkpoints::Checkpoints;
pub(crate) use control::Control;
pub(crate) use incumbent::{Best, Incumbent};
pub(crate) use memory::{Claim, Memory, Pool};
pub(crate) use pace::Pace;
pub(crate) use proof::{ProofPart, Reason, proof_line};
pub(crate) use stall::Stall;
pub(crate) use stealing::Tasks;
pub use threads::with_threads;
pub(crate) use threads::{lock, on_lone_thread};
pub(crate) use transcript::Transcript;
pub(crate) use turns::{TakesTurns, take_turns};
