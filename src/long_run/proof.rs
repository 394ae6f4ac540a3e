//! The proof that `mine --proof` saves: that of the search, or an earlier one that still proves more.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use rolemin_solver::Proof;

use crate::access::Access;
use crate::policy::Policy;
use crate::wording::number;

pub(crate) enum BestProof<'a> {
    Found(Proof),
    /// A file that has been checked, and the roles that it proves beside any given ones.
    Earlier(&'a Path, usize),
}

impl<'a> BestProof<'a> {
    pub(crate) fn of(found: Proof, earlier: Option<(&'a Path, usize)>) -> Self {
        match earlier {
            Some((path, bound)) if bound > found.bound() => Self::Earlier(path, bound),
            _ => Self::Found(found),
        }
    }

    pub(crate) fn write(&self, out: &mut impl Write, access: &Access) -> io::Result<()> {
        match self {
            Self::Earlier(path, _) => io::copy(&mut File::open(path)?, out).map(drop),
            Self::Found(proof) => {
                let mut text = BufWriter::with_capacity(1 << 16, GzEncoder::new(out, Compression::new(2)));
                proof.write(&mut text, &access.users, &access.permissions)?;
                text.into_inner()?.finish().map(drop)
            }
        }
    }

    /// How much of the policy's claims it covers.
    pub(crate) fn remark(&self, policy: &Policy<'_>, is_plain: bool) -> String {
        let bound = match self {
            Self::Found(proof) => proof.bound(),
            Self::Earlier(_, bound) => *bound,
        };
        let claimed = policy.lower_bound;
        let bound = claimed.min(bound + policy.given_roles());
        let covered = if bound == claimed {
            format!("It covers the whole lower bound of {}", number(claimed))
        } else {
            format!(
                "It covers {} of the lower bound of {}, whose rest came by a way that leaves no proof",
                number(bound),
                number(claimed)
            )
        };
        let limits = if is_plain { "" } else { ", and no claim under limits or rules" };
        format!("{covered}{limits}. `rolemin verify --proof` checks it.")
    }
}
