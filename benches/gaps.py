#!/usr/bin/env python3
"""Mines each noisy input of gaps.tsv once with this build and once with another, and compares their gaps."""

import csv
import json
import re
import tempfile
from pathlib import Path

import harness


def main() -> None:
    parser = harness.parser(__doc__)
    parser.add_argument("release", type=Path, help="the build to compare with")
    arguments = parser.parse_args()
    release, program = (harness.Program(path.resolve(), 1) for path in (arguments.release, arguments.binary))
    with open(arguments.benchmarks / "gaps.tsv", encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if re.search(arguments.only, row["source"])]
    harness.header("input", "stray, missing", "release", "this build", "gaps", "certified", "verify", "peak MiB")
    for row in rows:
        with tempfile.TemporaryDirectory() as folder:
            path, saved = Path(folder) / "access.rmp", Path(folder) / "policy.json"
            harness.write_noisy(arguments, path, row["source"], row["stray"], row["missing"])
            old = release.mine(path)
            peak = program.peak_mib_of("mine", path, "-o", saved)
            checked = program.run("verify", path, "--policy", saved, "--json")
        new = json.loads(checked.output)
        harness.row(
            harness.name_of(Path(row["source"])),
            f"{row['stray']}%, {row['missing']}%",
            f"{old.lower_bound:,}..{old.roles:,}",
            f"{new['lower_bound']:,}..{new['roles']:,}",
            f"{old.roles - old.lower_bound:,} to {new['roles'] - new['lower_bound']:,}",
            new["certified_bound"],
            checked.seconds,
            peak,
        )


if __name__ == "__main__":
    main()
