#!/usr/bin/env python3
"""Times `mine` on a suite with each CPU tier beside the portable one, and on two threads beside one.

Tiers run on one thread, where they all take the same steps. Two threads use the best tier.
The settings take turns, so that a slow spell of the machine falls on all.
With `--count`, it times `bicliques --count` on some dense files instead.
"""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import harness

# A flag of /proc/cpuinfo for each tier, slowest first. rolemin ignores a tier that the CPU lacks.
TIERS = {"avx2": "avx2", "avx512": "avx512_vpopcntdq"}
COUNTED = [
    "bmf/Mushroom.rmp.gz",
    "bmf/studentPerformance.rmp.gz",
    "rmplib/PLAIN_small_08.rmp.gz",
    "rmplib/PLAIN_medium_03.rmp.gz",
    "rmplib/PLAIN_large_02.rmp.gz",
]


class Timing(NamedTuple):
    seconds: float
    is_finished: bool


def show(name: str, times: Sequence[float]) -> None:
    """Prints the times of the tiers and then of two threads, each with its speed-up."""
    portable, *tiers, two = times
    cells = [f"{seconds:.3f} s ({harness.ratio(portable, seconds)})" for seconds in tiers]
    harness.row(name, portable, *cells, f"{two:.3f} s ({harness.ratio(times[-2], two)})")


def time_once(program: harness.Program, path: Path, is_count: bool, tier: str, threads: str) -> Timing:
    if is_count:
        return Timing(program.run("bicliques", path, "--count", "--threads", threads, tier=tier).seconds, True)
    mined = program.mine(path, "--threads", threads, tier=tier)
    return Timing(mined.run.seconds, mined.is_proven)


def main() -> None:
    parser = harness.parser(__doc__, suite="paper")
    parser.add_argument("--count", action="store_true", help="time the enumerator, not `mine`")
    arguments = parser.parse_args()
    flags = Path("/proc/cpuinfo").read_text(encoding="utf-8").split()
    tiers = ["portable", *(tier for tier, flag in TIERS.items() if flag in flags)]
    settings = [*((tier, "1") for tier in tiers), (tiers[-1], "2")]
    program, rows = harness.Program(arguments.binary.resolve(), 1), []
    harness.header(
        "instance", "portable", *(f"{tier} (portable / it)" for tier in tiers[1:]), "two threads (one / two)"
    )
    counted = [arguments.benchmarks / file for file in COUNTED]
    for path in counted if arguments.count else harness.instances(arguments):
        rivals = [partial(time_once, program, path, arguments.count, *setting) for setting in settings]
        timings = harness.fastest_in_turns(rivals, arguments.repeats, lambda timing: timing.seconds)
        rows.append([timing.seconds for timing in timings])
        mark = "" if all(timing.is_finished for timing in timings) else " (not proven)"
        show(harness.name_of(path) + mark, rows[-1])
    show("all", harness.totals(rows))


if __name__ == "__main__":
    main()
