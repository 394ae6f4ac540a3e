"""What the benchmark scripts share: their arguments, the instances, timed runs and Markdown tables."""

import argparse
import csv
import gzip
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

Result = TypeVar("Result")
Access = dict[str, set[str]]


@dataclass(frozen=True)
class Run:
    """A finished run of the program. Its time is wall time, from start to exit."""

    seconds: float
    output: str


@dataclass(frozen=True)
class Mined:
    """A run of `mine`, and what its policy claims."""

    run: Run
    roles: int
    lower_bound: int
    is_proven: bool

    def result(self) -> str:
        return f"{self.roles:,}" + ("" if self.is_proven else " (not proven)")


@dataclass(frozen=True)
class Program:
    """The binary under test. Of `repeats` runs the fastest counts, since noise only ever adds time."""

    binary: Path
    repeats: int

    def run(self, *arguments: str | Path, tier: str = "") -> Run:
        command = [self.binary, *arguments]
        return min((run_once(command, tier) for _ in range(self.repeats)), key=lambda run: run.seconds)

    def mine(self, path: Path, *options: str, tier: str = "") -> Mined:
        with tempfile.TemporaryDirectory() as folder:
            saved = Path(folder) / "policy.json"
            run = self.run("mine", path, "-o", saved, *options, tier=tier)
            policy = json.loads(saved.read_text(encoding="utf-8"))
        return Mined(run, len(policy["roles"]), policy["lower_bound"], policy["status"] == "optimal")

    def peak_mib(self, path: Path) -> int:
        """The peak memory of one more run of `mine`."""
        return self.peak_mib_of("mine", path, "-o", os.devnull)

    def peak_mib_of(self, *arguments: str | Path) -> int:
        """The peak memory of one run.

        A child's peak starts at its parent's, so the parent is GNU time, which is small.
        """
        with tempfile.NamedTemporaryFile("r") as peak:
            run_once(["time", "--format=%M", f"--output={peak.name}", self.binary, *arguments])
            return round(int(peak.read()) / 1024)


def fastest_in_turns(
    rivals: Sequence[Callable[[], Result]], repeats: int, seconds: Callable[[Result], float]
) -> list[Result]:
    """The fastest result of each rival. They take turns, so that a slow spell of the machine falls on all."""
    turns = [[rival() for rival in rivals] for _ in range(repeats)]
    return [min(results, key=seconds) for results in zip(*turns, strict=True)]


def run_once(command: Sequence[str | Path], tier: str = "") -> Run:
    """Times a command, and stops the benchmark if it fails."""
    environment = {**os.environ, "ROLEMIN_CPU": tier}
    seconds, done = timed(lambda: subprocess.run(command, env=environment, capture_output=True, check=False))
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr.decode()}")
    return Run(seconds, done.stdout.decode())


def timed(work: Callable[[], Result]) -> tuple[float, Result]:
    started = time.perf_counter()
    result = work()
    return time.perf_counter() - started, result


def parser(description: str | None, suite: str | None = None) -> argparse.ArgumentParser:
    """The common arguments, with `--suite` if there is a default for it."""
    options = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("binary", type=Path, help="a release build of rolemin")
    options.add_argument("benchmarks", type=Path, help="the folder with expected.tsv and the instances")
    options.add_argument(
        "--repeats", type=int, default=3, help="runs of which the fastest counts (default: 3)"
    )
    options.add_argument(
        "--only", default="", metavar="PATTERN", help="take only instances whose name has this pattern"
    )
    if suite:
        options.add_argument("--suite", default=suite, help=f"a suite of expected.tsv (default: {suite})")
    return options


def program(arguments: argparse.Namespace) -> Program:
    return Program(arguments.binary.resolve(), arguments.repeats)


def chosen(names: Iterable[str], arguments: argparse.Namespace) -> list[str]:
    """The names that `--only` lets through."""
    return [name for name in names if re.search(arguments.only, name)] or sys.exit("no instance matches")


def instances(arguments: argparse.Namespace) -> list[Path]:
    with open(arguments.benchmarks / "expected.tsv", encoding="utf-8") as file:
        files = [
            row["file"] for row in csv.DictReader(file, delimiter="\t") if row["suite"] == arguments.suite
        ]
    return [arguments.benchmarks / name for name in chosen(files, arguments)]


def write_noisy(arguments: argparse.Namespace, path: Path, *recipe: str) -> None:
    """Writes a source with stray and missing grants, by tools/add_noise.py beside the benchmark folder."""
    tool = arguments.benchmarks.resolve().parent / "tools" / "add_noise.py"
    with open(path, "w", encoding="utf-8") as file:
        subprocess.run([sys.executable, tool, *recipe], stdout=file, check=True)


def name_of(path: Path) -> str:
    return Path(path.stem).stem


def read_access(path: Path) -> Access:
    """Each user's permissions, from gzipped lines of a user and some permissions."""
    access: Access = {}
    with gzip.open(path, "rt", encoding="utf-8-sig") as lines:
        for fields in (line.split() for line in lines if not line.startswith("#")):
            if len(fields) > 1:
                access.setdefault(fields[0], set()).update(fields[1:])
    return access


def header(*columns: str) -> None:
    row(*columns)
    print("|---|" + "--:|" * (len(columns) - 1))


def row(*cells: str | float) -> None:
    """Prints a row at once, so that a long benchmark shows its progress. A float is a number of seconds."""
    texts = (
        f"{cell:.3f} s" if isinstance(cell, float) else f"{cell:,}" if isinstance(cell, int) else cell
        for cell in cells
    )
    print("|", " | ".join(texts), "|", flush=True)


def ratio(numerator: float, denominator: float) -> str:
    return f"{numerator / denominator:.2f}"


def totals(rows: Iterable[Sequence[float]]) -> list[float]:
    return [sum(column) for column in zip(*rows, strict=True)]
