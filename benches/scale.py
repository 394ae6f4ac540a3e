#!/usr/bin/env python3
"""Times `mine` on large inputs: three companies, a wide shape and a tall one.

The companies come from tools/make_large.py, beside the benchmark folder, and the others from `rolemin generate`.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import harness

SMALL, LARGE, VAST = "company of 10,000", "company of 100,000", "company of 1,000,000"
WIDE = "--users 10000 --permissions 5000000 --roles 20000 --roles-per-user 1-6 --permissions-per-role 100-900"
TALL = "--users 1000000 --permissions 50 --roles 30 --roles-per-user 1-4 --permissions-per-role 2-10"


def main() -> None:
    arguments = harness.parser(__doc__).parse_args()
    program, times = harness.program(arguments), {}
    company = [sys.executable, arguments.benchmarks.resolve().parent / "tools" / "make_large.py"]
    makers: dict[str, list[str | Path]] = {
        SMALL: [*company, "10000"],
        LARGE: [*company, "100000"],
        VAST: [*company, "1000000"],
        "wide": [program.binary, "generate", *WIDE.split()],
        "tall": [program.binary, "generate", *TALL.split()],
    }
    sizes = ["users", "permissions", "assignments"]
    harness.header("shape", *sizes, "roles", "inspect", "mine", "mine / inspect", "one thread / all", "peak MiB")
    for name in harness.chosen(makers, arguments):
        with tempfile.NamedTemporaryFile(suffix=".rmp") as file:
            subprocess.run(makers[name], stdout=file, check=True)
            reading, mined = program.run("inspect", file.name, "--json"), program.mine(Path(file.name))
            alone, peak = program.mine(Path(file.name), "--threads", "1"), program.peak_mib(Path(file.name))
        counts, times[name] = [json.loads(reading.output)[size] for size in sizes], mined.run.seconds
        slowdown = harness.ratio(times[name], reading.seconds)
        gain = harness.ratio(alone.run.seconds, times[name])
        harness.row(name, *counts, mined.result(), reading.seconds, times[name], slowdown, gain, peak)
    for smaller, larger in [(SMALL, LARGE), (LARGE, VAST)]:
        if smaller in times and larger in times:
            slowdown = harness.ratio(times[larger], times[smaller])
            print(f"\nThe {larger} takes {slowdown} times as long as the {smaller}.")


if __name__ == "__main__":
    main()
