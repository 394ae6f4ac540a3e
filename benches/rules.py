#!/usr/bin/env python3
"""Mines the company of 100,000 once under each of several rules, with the default time limit.

The conflicts are 2,000 pairs of permissions, each drawn from those of one random user.
"""

import json
import random
import tempfile
from functools import partial
from pathlib import Path

import harness

CONFLICTS = 2000
RULES = [
    "--hierarchy",
    "--hierarchy --objective size",
    "--max-permissions 10",
    "--min-permissions 8",
    "--max-roles-per-user 4",
    "--conflicts FILE",
    "--conflicts FILE --min-permissions 8",
    "--conflicts FILE --max-permissions 15 --max-roles-per-user 12 --hierarchy",
]


def write_conflicts(path: Path, access: Path) -> None:
    lines = access.read_text(encoding="utf-8").splitlines()
    rows, draws = [line.split()[1:] for line in lines if not line.startswith("#")], random.Random(1)
    with open(path, "w", encoding="utf-8") as file:
        print("conflict,permission1,permission2", file=file)
        for number in range(CONFLICTS):
            print(f"c{number}", *draws.sample(draws.choice(rows), 2), sep=",", file=file)


def main() -> None:
    arguments = harness.parser(__doc__).parse_args()
    program = harness.Program(arguments.binary.resolve(), 1)
    harness.header("options", "roles", "direct grants", "time", "peak MiB")
    with tempfile.TemporaryDirectory() as folder:
        path, conflicts, saved = (Path(folder) / name for name in ["access.rmp", "conflicts.csv", "policy.json"])
        harness.write_noisy(arguments, path, "100000", "0", "0")
        write_conflicts(conflicts, path)
        for rules in harness.chosen(RULES, arguments):
            options = [str(conflicts) if word == "FILE" else word for word in rules.split()]
            seconds, peak = harness.timed(partial(program.peak_mib_of, "mine", path, "-o", saved, *options))
            policy = json.loads(saved.read_text(encoding="utf-8"))
            harness.row(f"`{rules}`", len(policy["roles"]), len(policy.get("direct_grants", [])), seconds, peak)


if __name__ == "__main__":
    main()
