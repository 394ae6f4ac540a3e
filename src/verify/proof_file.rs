//! Opens a proof file, and has it checked.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use flate2::bufread::MultiGzDecoder;

use super::settings::Settings;
use crate::access::Access;
use crate::progress::{Activity, Meter};
use crate::proof::{self, Input, Proven, Refusal};
use crate::size::Size;

const GZIP_START: [u8; 2] = [0x1f, 0x8b];

#[derive(clap::Args)]
#[group(skip)]
pub(crate) struct ProofOptions {
    /// Also check this proof of the lower bound, which `mine --proof` wrote
    #[arg(long, value_name = "FILE")]
    pub(crate) proof: Option<PathBuf>,
    /// Let the check of the proof take about this much, such as 512M or 4G
    #[arg(long, value_name = "SIZE", default_value = "2G", allow_hyphen_values = true, requires = "proof")]
    memory_limit: Size,
}

/// What a proof shows, or its fault as a sentence.
pub(crate) type ProofVerdict = Result<Proven, String>;

impl ProofOptions {
    /// `None` if no proof was given.
    pub(crate) fn check(&self, access: &Access, meter: &Meter) -> Result<Option<ProofVerdict>> {
        let settings = Settings { memory: self.memory_limit.bytes, ..Settings::default() };
        self.proof.as_ref().map_or(Ok(None), |path| check_proof_file(path, access, &settings, meter))
    }
}

/// `None` if the check was given up.
pub(crate) fn check_proof_file(
    path: &Path,
    access: &Access,
    settings: &Settings<'_>,
    meter: &Meter,
) -> Result<Option<ProofVerdict>> {
    let failure = || format!("cannot read the proof {}", path.display());
    let file = File::open(path).with_context(failure)?;
    let length = file.metadata().with_context(failure)?.len();
    let mut source = BufReader::new(Watched { file, length, read: 0, meter });
    let mut text: Box<dyn BufRead> = if source.fill_buf().with_context(failure)?.starts_with(&GZIP_START) {
        Box::new(BufReader::new(MultiGzDecoder::new(source)))
    } else {
        Box::new(source)
    };
    let input = Input { matrix: &access.matrix, users: &access.users, permissions: &access.permissions };
    Ok(match proof::check(&mut text, input, &settings.effort()) {
        Ok(proven) => Some(Ok(proven)),
        Err(Refusal::Fault(fault)) => {
            Some(Err(format!("The proof {} does not hold: {fault}.", path.display())))
        }
        Err(Refusal::GivenUp) => None,
        Err(Refusal::TooLarge) => {
            bail!(
                "cannot check the proof {} within the memory limit; if you trust its source, raise --memory-limit",
                path.display()
            )
        }
    })
}

/// Shows how much of a file has been read.
struct Watched<'a> {
    file: File,
    length: u64,
    read: u64,
    meter: &'a Meter,
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // The last of what was read before is still being checked.
        let percent = (100 * self.read / self.length.max(1)).min(99);
        self.meter.show(Activity::Share("checking the proof", percent));
        self.file.read(buffer).inspect(|&count| self.read += count as u64)
    }
}
