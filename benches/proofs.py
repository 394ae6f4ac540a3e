#!/usr/bin/env python3
"""Times `mine` without a proof and with one, and `verify` on that. It fails if a proof falls short."""

import json
import sys
import tempfile
from pathlib import Path

import harness


def main() -> None:
    arguments = harness.parser(__doc__, suite="open").parse_args()
    program, times = harness.program(arguments), []
    harness.header("instance", "roles", "certificate", "proof", "mine", "with --proof", "verify", "KiB")
    for path in harness.instances(arguments):
        with tempfile.TemporaryDirectory() as folder:
            saved, proof = Path(folder) / "policy.json", Path(folder) / "proof.gz"
            plain = program.mine(path)
            proving = program.run("mine", path, "-o", saved, "--proof", proof)
            verify: list[str | Path] = ["verify", path, "--policy", saved, "--json"]
            certified = json.loads(program.run(*verify).output)["certified_bound"]
            checked, size = program.run(*verify, "--proof", proof), proof.stat().st_size
        verdict, name = json.loads(checked.output), harness.name_of(path)
        if verdict["certified_bound"] < verdict["lower_bound"]:
            sys.exit(f"the proof of {name} falls short")
        times.append([plain.run.seconds, proving.seconds, checked.seconds])
        harness.row(name, verdict["roles"], certified, verdict["certified_bound"], *times[-1], round(size / 1024))
    harness.row("all", "", "", "", *harness.totals(times), "")


if __name__ == "__main__":
    main()
