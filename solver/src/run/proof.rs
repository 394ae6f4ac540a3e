//! A proof of a lower bound, in parts that no role can join. docs/proof.md defines its text.

use std::fmt;
use std::io::{self, Write};
use std::iter::once;
use std::sync::Arc;

use super::transcript::Transcript;
use crate::base::Lists;
use crate::model::{Assignment, Permission, User};

/// The version of the text.
const VERSION: u32 = 1;

/// Why some assignments need so many roles.
#[derive(Clone)]
pub(crate) enum Reason {
    /// The weight of each.
    Weights(Vec<u64>),
    Counting,
    /// The places of each group's assignments, and the weight of each group.
    Groups(Lists<u32>, Vec<u64>),
    /// The nodes of a tree, which name the assignments by their places.
    Tree(Arc<Transcript>),
}

/// Some assignments, as a problem numbers them or as pairs, and the roles that they need.
#[derive(Clone)]
pub(crate) struct ProofPart<Name = Assignment> {
    pub(crate) assignments: Vec<Name>,
    pub(crate) bound: usize,
    pub(crate) reason: Reason,
}

impl ProofPart {
    pub(crate) fn renamed<Name>(&self, name: impl Fn(Assignment) -> Name) -> ProofPart<Name> {
        let assignments = self.assignments.iter().copied().map(name).collect();
        ProofPart { assignments, bound: self.bound, reason: self.reason.clone() }
    }
}

/// A proof that a checker can follow with nothing but the matrix. The manual's page on proofs defines its text.
#[derive(Clone)]
pub struct Proof(pub(crate) Arc<[ProofPart<(User, Permission)>]>);

impl Proof {
    /// The number of roles that it proves. Like a certificate's, that counts no kept or birthright role.
    pub fn bound(&self) -> usize {
        self.0.iter().map(|part| part.bound).sum()
    }

    /// Writes its text, with the names of the users and the permissions by index. It fails also if a
    /// [spool](crate::Monitor::spool) did, and panics if a name is missing.
    pub fn write(
        &self,
        out: &mut dyn Write,
        users: &[impl AsRef<str>],
        permissions: &[impl AsRef<str>],
    ) -> io::Result<()> {
        writeln!(out, "rolemin-proof {VERSION}")?;
        for ProofPart { assignments, bound, reason } in self.0.iter() {
            writeln!(out, "part {bound}")?;
            for (user, held) in assignments {
                writeln!(
                    out,
                    "cell {} {}",
                    Quoted(users[user.index()].as_ref()),
                    Quoted(permissions[held.index()].as_ref())
                )?;
            }
            match reason {
                Reason::Weights(weights) => {
                    let groups = weights.iter().zip(0..).map(|(&weight, cell)| [cell, weight]);
                    write!(out, "node 0\n{}", proof_line("refute", groups))?;
                }
                Reason::Counting => out.write_all(b"node 0\ncount\n")?,
                Reason::Groups(groups, weights) => {
                    let groups = weights.iter().zip(groups.iter());
                    let groups = groups
                        .map(|(&weight, cells)| once(weight).chain(cells.iter().map(|&cell| cell.into())));
                    write!(out, "node 0\n{}", proof_line("weigh", groups))?;
                }
                Reason::Tree(transcript) => transcript.copy_to(out)?,
            }
        }
        writeln!(out, "end {}", self.bound())
    }
}

impl fmt::Debug for Proof {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Proof").field("bound", &self.bound()).field("parts", &self.0.len()).finish()
    }
}

/// A word, and groups of numbers with semicolons between them.
pub(crate) fn proof_line(
    word: &str,
    groups: impl IntoIterator<Item = impl IntoIterator<Item = u64>>,
) -> String {
    let mut line = String::from(word);
    for (place, group) in groups.into_iter().enumerate() {
        line += if place > 0 { ";" } else { "" };
        for number in group {
            fmt::write(&mut line, format_args!(" {number}")).expect("a string takes any text");
        }
    }
    line + "\n"
}

/// A name as a JSON string.
struct Quoted<'a>(&'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("\"")?;
        for character in self.0.chars() {
            match character {
                '"' | '\\' => write!(out, "\\{character}")?,
                _ if character.is_control() => write!(out, "\\u{:04x}", u32::from(character))?,
                _ => fmt::Write::write_char(out, character)?,
            }
        }
        out.write_str("\"")
    }
}
