#!/usr/bin/env python3
"""Times `mine` beside `inspect`, which only reads the file, on each instance of a suite."""

import harness


def main() -> None:
    arguments = harness.parser(__doc__, suite="paper").parse_args()
    program, times, peak = harness.program(arguments), [], 0
    harness.header("instance", "roles", "inspect", "mine", "mine / inspect", "peak MiB")
    for path in harness.instances(arguments):
        reading, mined = program.run("inspect", path).seconds, program.mine(path)
        mining, memory = mined.run.seconds, program.peak_mib(path)
        harness.row(
            harness.name_of(path), mined.result(), reading, mining, harness.ratio(mining, reading), memory
        )
        times.append((reading, mining))
        peak = max(peak, memory)
    reading, mining = harness.totals(times)
    harness.row("all", "", reading, mining, harness.ratio(mining, reading), peak)


if __name__ == "__main__":
    main()
