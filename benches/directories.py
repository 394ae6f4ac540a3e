#!/usr/bin/env python3
"""Times `inspect` on JSON, JSON Lines and LDIF of one size, and of ten times that size."""

import argparse
import json
import os
import random
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path

import harness

GROUPS_PER_USER, USERS_PER_GROUP = 20, 200
Company = list[list[int]]


def company(users: int) -> Company:
    """Each user's groups."""
    chance = random.Random(1)
    groups = range(users * GROUPS_PER_USER // USERS_PER_GROUP)
    return [chance.sample(groups, GROUPS_PER_USER) for _ in range(users)]


def records(access: Company) -> Iterator[str]:
    for user, held in enumerate(access):
        groups = [{"id": group, "name": f"group-{group}"} for group in held]
        yield json.dumps({"groups": groups, "enabled": True, "username": f"user-{user}"})


def as_json(access: Company) -> str:
    """One document, on one line."""
    return '{"users": [' + ", ".join(records(access)) + "]}"


def as_json_lines(access: Company) -> str:
    return "".join(record + "\n" for record in records(access))


def as_ldif(access: Company) -> str:
    members = defaultdict(list)
    for user, held in enumerate(access):
        for group in held:
            members[group].append(f"member: uid=user-{user},ou=people,dc=example,dc=com\n")
    heading = "dn: cn=group-{},ou=groups,dc=example,dc=com\nobjectClass: groupOfNames\n"
    return "\n".join(heading.format(group) + "".join(lines) for group, lines in members.items())


FORMATS: list[tuple[str, Callable[[Company], str], str]] = [
    ("JSON", as_json, "--user users.username --permission users.groups.name"),
    ("JSON Lines", as_json_lines, "--user username --permission groups.name"),
    ("LDIF", as_ldif, ""),
]


def cpu_seconds(command: list[str | Path], assignments: int) -> float:
    """The user and system time of one run of `inspect`, which must find all the assignments."""
    before, run, after = os.times(), harness.run_once(command), os.times()
    if json.loads(run.output)["assignments"] != assignments:
        sys.exit(f"{command} misread its input")
    return after.children_user + after.children_system - before.children_user - before.children_system


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="a release build of rolemin")
    parser.add_argument("--repeats", type=int, default=3, help="runs of which the fastest counts")
    parser.add_argument("--users", type=int, default=10_000, help="the users of the smaller size")
    arguments = parser.parse_args()
    program = harness.program(arguments)
    companies = [company(arguments.users), company(10 * arguments.users)]
    harness.header("format", "assignments", "file MiB", "CPU time", "peak MiB")
    for name, write, options in FORMATS:
        costs = []
        for access in companies:
            assignments = len(access) * GROUPS_PER_USER
            with tempfile.NamedTemporaryFile("w", encoding="utf-8") as file:
                size = file.write(write(access))
                file.flush()
                inspect = ["inspect", file.name, "--json", *options.split()]
                runs = [cpu_seconds([program.binary, *inspect], assignments) for _ in range(program.repeats)]
                costs.append((min(runs), program.peak_mib_of(*inspect)))
            harness.row(name, assignments, size >> 20, *costs[-1])
        ratios = [harness.ratio(large, small) for small, large in zip(*costs, strict=True)]
        harness.row("ratio", "10", "", *ratios)


if __name__ == "__main__":
    main()
