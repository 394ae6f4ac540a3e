#!/usr/bin/env python3
"""Plants stray and missing grants, and measures `suggest`: its time, what it finds, and the roles after all of it.

The faults come from tools/add_noise.py, beside the benchmark folder.
"""

import csv
import subprocess
import sys
import tempfile
from pathlib import Path

import harness

Pairs = set[tuple[str, str]]
# A number of users or a benchmark, and the percentage of stray grants, which is also that of missing ones.
CASES = [
    ("2000", 0),
    ("2000", 2),
    ("10000", 2),
    ("100000", 0),
    ("100000", 1),
    ("rmplib/COMP_02.1.rmp.gz", 1),
    ("hp/americas_small.txt.gz", 1),
    ("hp/americas_large.txt.gz", 1),
]
FIRST = 100


def write_input(tool: Path, source: str, noise: int, path: Path) -> Pairs:
    with open(path, "wb") as file:
        subprocess.run([sys.executable, tool, source, str(noise), str(noise)], stdout=file, check=True)
    lines = (line.split("\t") for line in path.read_text(encoding="utf-8").splitlines())
    return {(user, permission) for user, *held in lines for permission in held}


def main() -> None:
    arguments = harness.parser(__doc__).parse_args()
    program, tool = harness.program(arguments), arguments.benchmarks.resolve().parent / "tools" / "add_noise.py"
    findings = ["planted", "suggested", "both", f"planted in the first {FIRST}", "roles afterwards"]
    harness.header("input", "noise", *findings, "suggest", "suggest / inspect", "peak MiB")
    sources = harness.chosen((source for source, _ in CASES), arguments)
    for source, noise in (case for case in CASES if case[0] in sources):
        with tempfile.TemporaryDirectory() as folder:
            access, table = Path(folder) / "access.rmp", Path(folder) / "changes.csv"
            clean = write_input(tool, source, 0, access)
            planted = clean ^ write_input(tool, source, noise, access) if noise else set()
            reading, search = program.run("inspect", access), program.run("suggest", access, "-o", table)
            peak = program.peak_mib_of("suggest", access, "--json")
            with open(table, encoding="utf-8-sig") as file:
                hits = [(row["user"], row["permission"]) in planted for row in csv.DictReader(file)]
            mined = harness.Program(program.binary, 1).mine(access, "--changes", str(table), "--time-limit", "10")
        name = f"company of {int(source):,}" if source.isdigit() else harness.name_of(Path(source))
        counts = len(planted), len(hits), sum(hits), sum(hits[:FIRST])
        slowdown = harness.ratio(search.seconds, reading.seconds)
        harness.row(name, f"{noise}%", *counts, mined.result(), search.seconds, slowdown, peak)


if __name__ == "__main__":
    main()
