//! `rolemin generate`: writes a seeded synthetic input.

use std::io::{self, Write};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::value_parser;

use crate::output::{Output, Writer};
use crate::synthetic::{Population, Shape};
use crate::wording::number;

/// The most permissions, roles, and role-permission links. These are held in memory; users are not.
const MOST_HELD: u32 = 100_000_000;
/// The most roles that a user gets, and permissions that a role gets, unless the options say so.
const USUAL_ROLES_PER_USER: u32 = 4;
const USUAL_PERMISSIONS_PER_ROLE: u32 = 20;
/// The steepest skew. At this one, the first item already takes all but a thousandth of the draws.
const STEEPEST_SKEW: f64 = 10.0;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub(super) struct Options {
    /// The number of users
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = value_parser!(u32).range(1..))]
    users: u32,
    /// The number of permissions to draw from
    #[arg(long, value_name = "N", default_value_t = 500, value_parser = held)]
    permissions: u32,
    /// The number of planted roles; without noise, the minimum is at most this
    #[arg(long, value_name = "N", default_value_t = 50, value_parser = held)]
    roles: u32,
    /// How many roles a user gets: a number or a range [default: 1-4]
    #[arg(long, value_name = "MIN-MAX", value_parser = range)]
    roles_per_user: Option<RangeInclusive<u32>>,
    /// How many permissions a role gets: a number or a range [default: 1-20]
    #[arg(long, value_name = "MIN-MAX", value_parser = range)]
    permissions_per_role: Option<RangeInclusive<u32>>,
    /// How much the first roles and permissions are favoured: 0 is even, 1 is Zipf's law
    #[arg(long, value_name = "EXPONENT", default_value_t = 0.0, value_parser = skew)]
    skew: f64,
    /// Add stray assignments, as a share of the planted ones
    #[arg(long, value_name = "PERCENT", default_value_t = 0.0, value_parser = percent)]
    noise: f64,
    /// Leave out this share of the planted assignments
    #[arg(long, value_name = "PERCENT", default_value_t = 0.0, value_parser = percent)]
    missing: f64,
    /// The same seed and options give the same bytes
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The layout [default: csv if the output's name ends in .csv, otherwise rmp]
    #[arg(long, value_name = "FORMAT", value_enum)]
    to: Option<Layout>,
    /// Write here; `-` is standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Layout {
    /// RMPlib text: a user and their permissions on each line
    Rmp,
    /// A header, then a user and a permission on each line
    Csv,
}

fn held(text: &str) -> Result<u32, String> {
    let count = text.parse().ok().filter(|count| (1..=MOST_HELD).contains(count));
    count.ok_or_else(|| format!("give a whole number from 1 to {}", number(MOST_HELD as usize)))
}

fn range(text: &str) -> Result<RangeInclusive<u32>, &'static str> {
    let (least, most) = text.split_once('-').unwrap_or((text, text));
    match (least.parse(), most.parse()) {
        (Ok(least), Ok(most)) if 1 <= least && least <= most => Ok(least..=most),
        _ => Err("give a number from 1 up, such as 3, or a rising range, such as 1-5"),
    }
}

fn skew(text: &str) -> Result<f64, String> {
    up_to(text, STEEPEST_SKEW)
}

fn percent(text: &str) -> Result<f64, String> {
    up_to(text.strip_suffix('%').unwrap_or(text), 100.0)
}

fn up_to(text: &str, most: f64) -> Result<f64, String> {
    let value = text.parse().ok().filter(|value| (0.0..=most).contains(value));
    value.ok_or_else(|| format!("give a number from 0 to {most}"))
}

impl Options {
    fn shape(&self) -> Result<Shape> {
        let Self { permissions, roles, skew, .. } = *self;
        let roles_per_user = self.roles_per_user.clone().unwrap_or(1..=USUAL_ROLES_PER_USER.min(roles));
        let permissions_per_role =
            self.permissions_per_role.clone().unwrap_or(1..=USUAL_PERMISSIONS_PER_ROLE.min(permissions));
        let (most_roles, most_permissions) = (*roles_per_user.end(), *permissions_per_role.end());
        ensure!(most_roles <= roles, "--roles-per-user reaches {most_roles}, but --roles is only {roles}");
        ensure!(
            most_permissions <= permissions,
            "--permissions-per-role reaches {most_permissions}, but --permissions is only {permissions}"
        );
        ensure!(
            roles.saturating_mul(most_permissions) <= MOST_HELD,
            "the roles could hold over {} permissions in all; lower --roles or --permissions-per-role",
            number(MOST_HELD as usize)
        );
        let (stray, missing) = (self.noise / 100.0, self.missing / 100.0);
        Ok(Shape { permissions, roles, roles_per_user, permissions_per_role, skew, stray, missing })
    }

    fn layout(&self) -> Layout {
        let is_csv = self.output.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("csv"));
        self.to.unwrap_or(if is_csv { Layout::Csv } else { Layout::Rmp })
    }

    /// A comment with the command that writes the same access again.
    fn recipe(&self, shape: &Shape) -> String {
        let Self { users, permissions, roles, skew, noise, missing, seed, .. } = self;
        let [per_user, per_role] = [&shape.roles_per_user, &shape.permissions_per_role]
            .map(|range| format!("{}-{}", range.start(), range.end()));
        format!(
            "# rolemin generate --users {users} --permissions {permissions} --roles {roles} \
             --roles-per-user {per_user} --permissions-per-role {per_role} \
             --skew {skew} --noise {noise} --missing {missing} --seed {seed}"
        )
    }
}

pub(super) fn run(options: &Options) -> Result<ExitCode> {
    let shape = options.shape()?;
    let output = Output::check(&options.output, &[] as &[&Path])?;
    let layout = options.layout();
    let heading = match layout {
        Layout::Rmp => options.recipe(&shape),
        Layout::Csv => "user,permission".into(),
    };
    let mut population = Population::new(shape, options.seed);
    output.write(|out| {
        writeln!(out, "{heading}")?;
        (0..options.users).try_for_each(|user| write_user(out, layout, user, &population.next_user()))
    })?;
    Ok(ExitCode::SUCCESS)
}

fn write_user(out: &mut Writer<'_>, layout: Layout, user: u32, permissions: &[u32]) -> io::Result<()> {
    match layout {
        Layout::Rmp => {
            write!(out, "u{user}")?;
            permissions.iter().try_for_each(|permission| write!(out, "\tp{permission}"))?;
            writeln!(out)
        }
        Layout::Csv => permissions.iter().try_for_each(|permission| writeln!(out, "u{user},p{permission}")),
    }
}
