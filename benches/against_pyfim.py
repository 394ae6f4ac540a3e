#!/usr/bin/env python3
"""Times `rolemin bicliques --count` on one and two threads, beside pyfim's count of closed sets.

Only pyfim's search is timed. rolemin's time is that of the whole command, reading included.
"""

import sys
from pathlib import Path

import fim
import harness

FILES = ["rmplib/PLAIN_small_08.rmp.gz", "rmplib/PLAIN_medium_03.rmp.gz", "rmplib/PLAIN_large_02.rmp.gz"]


def closed_sets(transactions: list[list[str]]) -> int:
    """The non-empty closed sets that some user holds: one for each maximal biclique."""
    spectrum = fim.eclat(transactions, target="c", supp=-1, zmin=1, report="#")
    return round(sum(spectrum.values()))


def compare(program: harness.Program, path: Path) -> None:
    transactions = [sorted(held) for held in harness.read_access(path).values()]
    theirs, count = min(harness.timed(lambda: closed_sets(transactions)) for _ in range(program.repeats))
    one, two = (program.run("bicliques", path, "--count", "--threads", threads) for threads in "12")
    if {int(one.output), int(two.output)} != {count}:
        sys.exit(f"{path}: pyfim counts {count}, and rolemin {int(one.output)} and {int(two.output)}")
    ratios = harness.ratio(theirs, one.seconds), harness.ratio(one.seconds, two.seconds)
    harness.row(harness.name_of(path), count, theirs, one.seconds, two.seconds, *ratios)


def main() -> None:
    arguments = harness.parser(__doc__).parse_args()
    harness.header("instance", "bicliques", "pyfim", "one thread", "two threads", "pyfim / one", "one / two")
    for file in harness.chosen(FILES, arguments):
        compare(harness.program(arguments), arguments.benchmarks / file)


if __name__ == "__main__":
    main()
