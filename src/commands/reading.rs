//! How the commands read the access, and a policy beside it.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::input::{self, Reading};
use crate::policy::Policy;
use crate::terminal;

/// Reads the inputs, and shows their warnings.
pub(super) fn read_input(options: &input::Options) -> Result<Reading> {
    let reading = input::read(options)?;
    reading.warnings().iter().for_each(terminal::warn);
    Ok(reading)
}

/// Reads a policy that is to be checked against the inputs.
pub(super) fn read_policy(path: &Path, input: &input::Options) -> Result<Policy<'static>> {
    ensure!(
        path != Path::new("-") || input.paths().iter().all(|input| input != path),
        "standard input cannot be both the input and the policy; give one of them as a file"
    );
    Policy::read(path)
}
