#!/usr/bin/env python3
"""Times `rolemin mine` beside HiGHS, both on one thread and both to a proof.

HiGHS is given the set cover of the kernel by its maximal bicliques, and only its solve is timed.
That model comes from kernel_cover.rs, so the script needs cargo.
rolemin's time is that of the whole command: reading, reducing, searching, checking and writing.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

import harness
import highspy
import numpy as np


def kernel_cover(path: Path) -> tuple[int, int, list[list[int]]]:
    """The forced roles, the number of the kernel's maximal bicliques, and those that grant each assignment."""
    access = harness.read_access(path)
    numbers = {name: number for number, name in enumerate(sorted(set().union(*access.values())))}
    pairs = [(user, numbers[name]) for user, held in enumerate(access.values()) for name in held]
    printed = subprocess.check_output(
        ["cargo", "run", "--quiet", "--package", "rolemin", "--example", "kernel_cover"],
        input=json.dumps(pairs).encode(),
        cwd=Path(__file__).parent,
        env={**os.environ, "RAYON_NUM_THREADS": "1"},  # One thread gives the same model every time.
    )
    cover = json.loads(printed)
    return cover["forced_roles"], cover["bicliques"], cover["rows"]


def solve_cover(rows: list[list[int]], columns: int) -> tuple[float, int]:
    """The seconds that HiGHS takes to prove the minimum cover, and that minimum."""
    highs = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("mip_rel_gap", 0.0)
    every, ones = np.arange(columns, dtype=np.int32), np.ones(columns)
    highs.addVars(columns, np.zeros(columns), ones)
    highs.changeColsCost(columns, every, ones)
    highs.changeColsIntegrality(
        columns, every, np.full(columns, highspy.HighsVarType.kInteger.value, np.uint8)
    )
    for row in rows:
        highs.addRow(1, highspy.kHighsInf, len(row), np.array(row, np.int32), np.ones(len(row)))
    seconds, _ = harness.timed(highs.run)
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        sys.exit(f"HiGHS ended with {highs.getModelStatus()}")
    return seconds, round(highs.getObjectiveValue())


def compare(program: harness.Program, path: Path) -> tuple[float, float]:
    forced, bicliques, rows = kernel_cover(path)
    theirs, cover = min(solve_cover(rows, bicliques) for _ in range(program.repeats)) if rows else (0.0, 0)
    mined = program.mine(path, "--threads", "1", "--time-limit", "none")
    if not mined.is_proven or mined.roles != forced + cover:
        sys.exit(f"{path}: rolemin has {mined.result()} roles, and HiGHS {forced + cover}")
    ours = mined.run.seconds
    harness.row(
        harness.name_of(path), len(rows), bicliques, mined.roles, theirs, ours, harness.ratio(theirs, ours)
    )
    return theirs, ours


def main() -> None:
    arguments = harness.parser(__doc__, suite="exact").parse_args()
    harness.header("instance", "kernel", "bicliques", "roles", "HiGHS", "rolemin", "HiGHS / rolemin")
    theirs, ours = harness.totals(
        compare(harness.program(arguments), path) for path in harness.instances(arguments)
    )
    harness.row("all", "", "", "", theirs, ours, harness.ratio(theirs, ours))


if __name__ == "__main__":
    main()
