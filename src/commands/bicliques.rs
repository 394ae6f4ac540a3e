//! `rolemin bicliques`: streams or counts the maximal bicliques.
//!
//! Each thread gathers whole lines in a chunk of its own, and one thread writes the chunks. The queue between
//! them is short, so a slow reader slows the search, and memory stays flat.

use std::io::Write;
use std::num::NonZeroUsize;
use std::ops::ControlFlow::{self, Break, Continue};
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, SyncSender};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;
use std::{io, mem, thread};

use anyhow::Result;
use rolemin_solver::{Bicliques, Role, reduce};

use super::reading::read_input;
use crate::access::Access;
use crate::output::{self, Output};
use crate::progress::Meter;
use crate::signals::Signals;
use crate::{input, terminal, wording};

/// The bytes that a thread gathers before it hands them over: few system calls, against a prompt first line.
const CHUNK: usize = 1 << 16;
/// The chunks that may wait for the writer.
const QUEUE: usize = 16;
/// The chunks being filled. Threads beyond this number take turns.
const SHARDS: usize = 64;

#[derive(clap::Args)]
pub(super) struct Options {
    /// List those of the kernel, which is what the dominance reduction leaves
    #[arg(long)]
    kernel: bool,
    /// Print just their number
    #[arg(long)]
    count: bool,
    /// The number of threads [default: every core]
    #[arg(long, value_name = "N", value_parser = super::search::threads)]
    threads: Option<NonZeroUsize>,
    #[command(flatten)]
    input: input::Options,
}

pub(super) fn run(options: &Options) -> Result<ExitCode> {
    let (started, signals) = (Instant::now(), Signals::catch_without_saving()?);
    let access = read_input(&options.input)?.access;
    let bicliques = if options.kernel {
        Bicliques::of_kernel(&access.matrix, &reduce_on(&access, options.threads)?)
    } else {
        Bicliques::of(&access.matrix)
    };
    let bicliques = bicliques.threads(options.threads);
    if options.count {
        let meter = Meter::start("counting maximal bicliques", started)?;
        let count = bicliques.count(u64::MAX, &signals);
        drop(meter);
        count.map(output::print).transpose()?;
    } else {
        Output::Standard.write(|out| stream(&bicliques, &access, &signals, out))?;
    }
    let Some(status) = signals.exit_status() else { return Ok(ExitCode::SUCCESS) };
    terminal::note("Interrupted before the last biclique.");
    Ok(ExitCode::from(status))
}

fn reduce_on(access: &Access, threads: Option<NonZeroUsize>) -> Result<rolemin_solver::Kernel> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.map_or(0, NonZeroUsize::get)).build()?;
    Ok(pool.install(|| reduce(&access.matrix)))
}

fn stream(bicliques: &Bicliques, access: &Access, signals: &Signals, out: &mut impl Write) -> io::Result<()> {
    let (full, chunks) = mpsc::sync_channel(QUEUE);
    thread::scope(|scope| {
        thread::Builder::new().spawn_scoped(scope, || {
            let lines = JsonLines::new(access, full);
            bicliques.for_each(signals, |biclique| lines.add(biclique));
            lines.finish();
        })?;
        // A failed write drops the receiver, which ends the search.
        chunks.into_iter().try_for_each(|chunk| out.write_all(&chunk))
    })
}

/// Spells bicliques as lines of JSON.
struct JsonLines {
    users: Vec<String>,
    permissions: Vec<String>,
    shards: Vec<Mutex<Vec<u8>>>,
    full: SyncSender<Vec<u8>>,
}

impl JsonLines {
    fn new(access: &Access, full: SyncSender<Vec<u8>>) -> Self {
        let [users, permissions] =
            [&access.users, &access.permissions].map(|names| names.iter().map(|name| item(name)).collect());
        Self { users, permissions, shards: (0..SHARDS).map(|_| Mutex::default()).collect(), full }
    }

    fn add(&self, Role { users, permissions }: &Role) -> ControlFlow<()> {
        static THREADS: AtomicUsize = AtomicUsize::new(0);
        thread_local!(static SHARD: usize = THREADS.fetch_add(1, Relaxed) % SHARDS);
        let mut shard = SHARD.with(|&at| self.shards[at].lock().unwrap_or_else(PoisonError::into_inner));
        // The shards share cache lines, so the chunk is filled away from its own.
        let mut chunk = mem::take(&mut *shard);
        append(&mut chunk, b"{\"users\":[", users.iter().map(|user| &self.users[user.index()]));
        append(&mut chunk, b"],\"permissions\":[", permissions.iter().map(|p| &self.permissions[p.index()]));
        chunk.extend_from_slice(b"]}\n");
        if chunk.len() < CHUNK {
            *shard = chunk;
            return Continue(());
        }
        *shard = Vec::with_capacity(2 * CHUNK);
        self.full.send(chunk).map_or(Break(()), Continue)
    }

    fn finish(self) {
        let rest =
            self.shards.into_iter().map(|shard| shard.into_inner().unwrap_or_else(PoisonError::into_inner));
        let _reader_may_be_gone = self.full.send(rest.collect::<Vec<_>>().concat());
    }
}

/// Appends the opening and at least one [`item`].
fn append<'a>(chunk: &mut Vec<u8>, opening: &[u8], items: impl Iterator<Item = &'a String>) {
    chunk.extend_from_slice(opening);
    items.for_each(|item| chunk.extend_from_slice(item.as_bytes()));
    chunk.pop();
}

/// A name as a JSON string that is safe on a terminal, and a comma.
fn item(name: &str) -> String {
    let mut item = String::with_capacity(name.len() + 3);
    for character in serde_json::Value::from(name).to_string().chars() {
        if wording::is_dangerous(character) {
            item += &format!("\\u{:04x}", u32::from(character));
        } else {
            item.push(character);
        }
    }
    item + ","
}
