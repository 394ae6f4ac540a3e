//! Prints the paper's Tables 1 to 9 as measured with rolemin, in Markdown. See docs/paper.md.

mod program;
mod published;
mod tables;

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Parser;

use program::Program;
use tables::{TABLES, Table};

/// Measures the paper's tables, beside the published figures and the default method
#[derive(Parser)]
#[command(bin_name = "cargo bench --bench paper_tables --")]
struct Options {
    /// A folder that has the benchmark files, at any depth and under their usual names; or one such file
    #[arg(value_name = "FOLDER")]
    path: Option<PathBuf>,
    /// Only this table; may be repeated
    #[arg(long, value_name = "1-9", value_parser = clap::value_parser!(u8).range(1..=9))]
    table: Vec<u8>,
    /// The time limit of each search
    #[arg(long, value_name = "SECONDS", default_value = "600")]
    time_limit: String,
    /// The threads of each search [default: every core]
    #[arg(long, value_name = "N")]
    threads: Option<String>,
    /// The build of rolemin to measure [default: this checkout's]
    #[arg(long, value_name = "PATH", default_value = env!("CARGO_BIN_EXE_rolemin"), hide_default_value = true)]
    program: PathBuf,
    /// Cargo adds this
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<()> {
    let options = Options::parse();
    let Some(path) = &options.path else {
        println!("To measure the paper's tables, name a folder of benchmark files (see docs/paper.md):");
        println!("  cargo bench --bench paper_tables -- FOLDER [--table N]");
        return Ok(());
    };
    let mut files = Vec::new();
    find_files(path, &mut files).with_context(|| format!("cannot read {}", path.display()))?;
    files.sort();
    let wanted = |&(_, number): &(_, u8)| options.table.is_empty() || options.table.contains(&number);
    let has_file = |table: &Table| rows(table).any(|row| file_of(row[0], &files).is_some());
    let tables: Vec<_> = TABLES.iter().zip(1..).filter(wanted).filter(|(table, _)| has_file(table)).collect();
    ensure!(
        !tables.is_empty(),
        "{} has no instance of these tables; they have names like PLAIN_small_01.rmp or hc.txt.gz",
        path.display()
    );

    let threads = options.threads.iter().map(|threads| format!("--threads={threads}"));
    let limits = threads.chain([format!("--time-limit={}", options.time_limit)]);
    let mut program = Program::new(options.program.clone(), limits.collect());
    let clock = if program::cpu_seconds_of_children().is_some() { "CPU" } else { "elapsed" };
    let out = &mut io::stdout();
    writeln!(
        out,
        "Published figures are in brackets. A star marks a proven minimum. Times are {clock} time."
    )?;
    for (table, number) in tables {
        writeln!(out, "\n## Table {number}: {}\n", table.title)?;
        writeln!(out, "| instance | {} | default method |", table.columns.join(" | "))?;
        writeln!(out, "|---|{}", "--:|".repeat(table.columns.len() + 1))?;
        for row in rows(table) {
            let file = file_of(row[0], &files);
            if file.is_some() || path.is_dir() {
                writeln!(
                    out,
                    "| {} | {} |",
                    row[0],
                    cells(table, &row[1..], file, &mut program)?.join(" | ")
                )?;
            }
        }
    }
    Ok(())
}

fn rows(table: &Table) -> impl Iterator<Item = Vec<&'static str>> {
    table.published.lines().map(|line| line.split(" | ").collect())
}

fn cells(
    table: &Table,
    published: &[&str],
    file: Option<&Path>,
    program: &mut Program,
) -> Result<Vec<String>> {
    let (mut cells, default) = match file {
        Some(file) => ((table.measure)(program, file, published)?, tables::by_default(program, file)?),
        None => (vec!["-".into(); table.columns.len()], "no file".into()),
    };
    cells.iter_mut().zip(published).for_each(|(cell, published)| *cell += &format!(" ({published})"));
    cells.push(default);
    Ok(cells)
}

fn find_files(path: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    if !fs::metadata(path)?.is_dir() {
        files.push(path.to_owned());
        return Ok(());
    }
    fs::read_dir(path)?.try_for_each(|entry| find_files(&entry?.path(), files))
}

fn file_of<'a>(instance: &str, files: &'a [PathBuf]) -> Option<&'a Path> {
    let is_it = |file: &&Path| {
        let ending = file.file_name().and_then(|name| name.to_str()?.strip_prefix(instance));
        matches!(ending, Some(".rmp" | ".rmp.gz" | ".txt" | ".txt.gz"))
    };
    files.iter().map(PathBuf::as_path).find(is_it)
}
