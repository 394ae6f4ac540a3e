#!/usr/bin/env python3
"""Times `inspect` on JSON, JSON Lines and LDIF of one size, and of ten times that size."""

import argparse
import json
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


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("binary", type=Path, help="a release build of rolemin")
    options.add_argument("--repeats", type=int, default=3, help="runs of which the fastest counts")
    options.add_argument("--users", type=int, default=25_000, help="the users of the smaller size")
    arguments = options.parse_args()
    program = harness.program(arguments)
    companies = [company(arguments.users), company(10 * arguments.users)]
    writers: dict[str, Callable[[Company], str]] = {
        "JSON": as_json,
        "JSON Lines": as_json_lines,
        "LDIF": as_ldif,
    }
    harness.header("format", "assignments", "file MiB", "time", "peak MiB")
    for name, write in writers.items():
        costs = []
        for access in companies:
            with tempfile.NamedTemporaryFile("w", encoding="utf-8") as file:
                size = file.write(write(access))
                file.flush()
                run, peak = (
                    program.run("inspect", file.name, "--json"),
                    program.peak_mib_of("inspect", file.name),
                )
            assignments = len(access) * GROUPS_PER_USER
            if json.loads(run.output)["assignments"] != assignments:
                sys.exit(f"{name} was misread")
            harness.row(name, assignments, size >> 20, run.seconds, peak)
            costs.append((run.seconds, peak))
        harness.row(
            "ratio", "10", "", *(harness.ratio(large, small) for small, large in zip(*costs, strict=True))
        )


if __name__ == "__main__":
    main()
