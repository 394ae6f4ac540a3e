#!/usr/bin/env python3
"""Mines small dense matrices once with this build and once with another: crowns, n-gons, and two undercovers."""

import json
import tempfile
from collections.abc import Collection
from itertools import groupby
from pathlib import Path

import harness

LARGEST_CROWN = 126
POLYGONS = range(13, 33)
COMPARED_POLYGONS = [16, 21, 24, 32]
# A file, and the most roles.
UNDERCOVERS = [("bmf/chess_krvskp.rmp.gz", 20), ("bmf/heart.rmp.gz", 204)]


def write_circulant(path: Path, size: int, holes: Collection[int]) -> None:
    """Each user lacks the permissions that come so many places after their own."""
    with open(path, "w", encoding="utf-8") as file:
        for user in range(size):
            held = (f"p{place}" for place in range(size) if (place - user) % size not in holes)
            print(f"u{user}", *held, sep="\t", file=file)


def direct_grants(program: harness.Program, path: Path, *options: str) -> str:
    run = program.run("mine", path, "--json", *options)
    return f"{len(json.loads(run.output)['direct_grants']):,} direct, {run.seconds:.1f} s"


def bounds(mined: harness.Mined) -> str:
    return f"{mined.lower_bound}..{mined.roles}, {mined.run.seconds:.2f} s"


def in_runs(roles_of: dict[int, int]) -> str:
    """Names each run of sizes that have the same number of roles."""
    runs = ((roles, list(sizes)) for roles, sizes in groupby(roles_of, key=roles_of.__getitem__))
    return ", ".join(f"{roles} roles for {sizes[0]} to {sizes[-1]}" for roles, sizes in runs)


def main() -> None:
    parser = harness.parser(__doc__)
    parser.add_argument("release", type=Path, help="the build to compare with")
    parser.add_argument("--time-limit", default="10", help="seconds for each run (default: 10)")
    arguments = parser.parse_args()
    release, program = (harness.Program(path.resolve(), 1) for path in (arguments.release, arguments.binary))
    limit = "--time-limit", arguments.time_limit
    harness.header("matrix", "release", "this build")
    with tempfile.TemporaryDirectory() as folder:
        path, crowns = Path(folder) / "access.rmp", []
        for size in range(2, LARGEST_CROWN + 1):
            write_circulant(path, size, {0})
            crowns.append(program.mine(path, *limit))
        harness.row(f"crown of {LARGEST_CROWN}", bounds(release.mine(path, *limit)), bounds(crowns[-1]))
        proven, slowest = sum(each.is_proven for each in crowns), max(each.run.seconds for each in crowns)
        harness.row(f"all {len(crowns)} crowns", "", f"{proven} proven, the slowest in {slowest:.2f} s")
        roles_of = {}
        for size in POLYGONS:
            write_circulant(path, size, {0, 1})
            mined = program.mine(path, *limit)
            roles_of[size] = mined.roles
            if size in COMPARED_POLYGONS:
                harness.row(f"{size}-gon", bounds(release.mine(path, *limit)), bounds(mined))
        harness.row(f"all {len(POLYGONS)} n-gons", "", in_runs(roles_of))
    for file, roles in UNDERCOVERS:
        path, options = arguments.benchmarks / file, ["--max-roles", str(roles), *limit]
        results = (direct_grants(each, path, *options) for each in (release, program))
        harness.row(f"{harness.name_of(path)}, {roles} roles", *results)


if __name__ == "__main__":
    main()
