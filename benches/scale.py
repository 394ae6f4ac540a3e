#!/usr/bin/env python3
"""Times `mine` on large inputs: three companies, a wide shape and a tall one.

The companies come from tools/make_large.py, beside the benchmark folder, and the others from `rolemin generate`.
All runs of `mine` take turns, so that a slow spell of the machine falls on each side of a ratio.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import harness

SMALL, LARGE, VAST = "company of 10,000", "company of 100,000", "company of 1,000,000"
WIDE = "--users 10000 --permissions 5000000 --roles 20000 --roles-per-user 1-6 --permissions-per-role 100-900"
TALL = "--users 1000000 --permissions 50 --roles 30 --roles-per-user 1-4 --permissions-per-role 2-10"


def write_inputs(arguments: argparse.Namespace, folder: Path) -> dict[str, Path]:
    company = [sys.executable, arguments.benchmarks.resolve().parent / "tools" / "make_large.py"]
    generate = [arguments.binary.resolve(), "generate"]
    makers: dict[str, list[str | Path]] = {
        SMALL: [*company, "10000"],
        LARGE: [*company, "100000"],
        VAST: [*company, "1000000"],
        "wide": [*generate, *WIDE.split()],
        "tall": [*generate, *TALL.split()],
    }
    paths = {name: folder / f"{name}.rmp" for name in harness.chosen(makers, arguments)}
    for name, path in paths.items():
        with open(path, "wb") as file:
            subprocess.run(makers[name], stdout=file, check=True)
    return paths


def compare(program: harness.Program, paths: dict[str, Path]) -> None:
    # On a virtual machine, a run after a pause waits for fresh memory, and the next does not. So a turn has two.
    twice = harness.Program(program.binary, 2)
    settings = [[], ["--threads", "1"]]
    rivals = [partial(twice.mine, path, *options) for path in paths.values() for options in settings]
    fastest = harness.fastest_in_turns(rivals, program.repeats, lambda mined: mined.run.seconds)

    sizes, times = ["users", "permissions", "assignments"], {}
    harness.header("shape", *sizes, "roles", "inspect", "mine", "mine / inspect", "one thread / all", "peak MiB")
    for (name, path), mined, alone in zip(paths.items(), fastest[::2], fastest[1::2], strict=True):
        reading, peak = program.run("inspect", path, "--json"), program.peak_mib(path)
        counts, times[name] = [json.loads(reading.output)[size] for size in sizes], mined.run.seconds
        slowdown = harness.ratio(times[name], reading.seconds)
        gain = harness.ratio(alone.run.seconds, times[name])
        harness.row(name, *counts, mined.result(), reading.seconds, times[name], slowdown, gain, peak)
    for smaller, larger in [(SMALL, LARGE), (LARGE, VAST)]:
        if smaller in times and larger in times:
            slowdown = harness.ratio(times[larger], times[smaller])
            print(f"\nThe {larger} takes {slowdown} times as long as the {smaller}.")


def main() -> None:
    arguments = harness.parser(__doc__).parse_args()
    with tempfile.TemporaryDirectory() as folder:
        compare(harness.program(arguments), write_inputs(arguments, Path(folder)))


if __name__ == "__main__":
    main()
