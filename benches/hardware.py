#!/usr/bin/env python3
"""Times `mine` on a suite with each CPU tier beside the portable one, and on two threads beside one.

Tiers run on one thread, where they all take the same steps. Two threads use the best tier.
"""

from collections.abc import Sequence
from pathlib import Path

import harness

# A flag of /proc/cpuinfo for each tier, slowest first. rolemin ignores a tier that the CPU lacks.
TIERS = {"avx2": "avx2", "avx512": "avx512_vpopcntdq"}


def show(name: str, times: Sequence[float]) -> None:
    """Prints the times of the tiers and then of two threads, each with its speed-up."""
    portable, *tiers, two = times
    cells = [f"{seconds:.3f} s ({harness.ratio(portable, seconds)})" for seconds in tiers]
    harness.row(name, portable, *cells, f"{two:.3f} s ({harness.ratio(times[-2], two)})")


def main() -> None:
    arguments = harness.parser(__doc__, suite="paper").parse_args()
    flags = Path("/proc/cpuinfo").read_text(encoding="utf-8").split()
    tiers = ["portable", *(tier for tier, flag in TIERS.items() if flag in flags)]
    settings = [*((tier, "1") for tier in tiers), (tiers[-1], "2")]
    program, rows = harness.program(arguments), []
    harness.header(
        "instance", "portable", *(f"{tier} (portable / it)" for tier in tiers[1:]), "two threads (one / two)"
    )
    for path in harness.instances(arguments):
        runs = [program.mine(path, "--threads", threads, tier=tier) for tier, threads in settings]
        rows.append([mined.run.seconds for mined in runs])
        show(
            harness.name_of(path) + ("" if all(mined.is_proven for mined in runs) else " (not proven)"),
            rows[-1],
        )
    show("all", harness.totals(rows))


if __name__ == "__main__":
    main()
