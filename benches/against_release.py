#!/usr/bin/env python3
"""Times `mine` beside another build, in turns, and fails if a result is worse or a proof is lost."""

import argparse
import shlex
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import harness


def inputs(arguments: argparse.Namespace) -> Iterator[Path]:
    for path in harness.instances(arguments):
        if not arguments.noise:
            yield path
            continue
        with tempfile.TemporaryDirectory() as folder:
            noisy = Path(folder) / path.stem
            harness.write_noisy(arguments, noisy, str(path.resolve()), *arguments.noise.split())
            yield noisy


def main() -> None:
    parser = harness.parser(__doc__, suite="paper")
    parser.add_argument("release", type=Path, help="the build to compare with")
    parser.add_argument("--options", default="", help="further options of `mine`, such as '--threads 1'")
    parser.add_argument("--noise", metavar="'STRAY MISSING SEED'", help="add so many percent of faults first")
    arguments = parser.parse_args()
    programs = [harness.Program(binary.resolve(), 1) for binary in (arguments.release, arguments.binary)]
    options, times, worse = shlex.split(arguments.options), [], []
    harness.header("instance", "release's roles", "roles", "release", "this build", "release / this")
    for path in inputs(arguments):
        rivals = [partial(program.mine, path, *options) for program in programs]
        old, new = harness.fastest_in_turns(rivals, arguments.repeats, lambda mined: mined.run.seconds)
        seconds = old.run.seconds, new.run.seconds
        harness.row(harness.name_of(path), old.result(), new.result(), *seconds, harness.ratio(*seconds))
        times.append(seconds)
        if new.roles > old.roles or old.is_proven and not new.is_proven:
            worse.append(harness.name_of(path))
    old_total, new_total = harness.totals(times)
    harness.row("all", "", "", old_total, new_total, harness.ratio(old_total, new_total))
    if worse:
        sys.exit(f"worse than the release: {', '.join(worse)}")


if __name__ == "__main__":
    main()
