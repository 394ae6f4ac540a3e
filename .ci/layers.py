#!/usr/bin/env python3
"""Fails if imports run in a circle, or against the order of the solver's layers.

Every `use` and every path from `crate` or `super` is followed, through re-exports, to the file that defines the item.
Tests may import anything.
"""

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# From the bottom. Folders on one line may not import each other.
SOLVER_LAYERS = [
    ["base"],
    ["model"],
    ["run"],
    ["bicliques"],
    ["reduce"],
    ["exact", "search"],
    ["shape"],
    ["schedule"],
    ["paper"],
    ["api"],
]

Module = tuple[str, ...]


def without_tests_and_text(source: str) -> str:
    code = re.split(r"#\[cfg\(test\)\]\nmod \w+ \{", source)[0]
    return re.sub(r"""//.*|'(?:[^'\\]|\\.)'|"(?:[^"\\]|\\.|\\\n)*\"""", "", code)


def expand(tree: str) -> Iterator[Module]:
    """The paths of a `use` tree such as `a::{b, c::{d as e, self}}`."""
    innermost = re.search(r"([\w:]*)\{([^{}]*)\}", tree)
    if innermost:
        flat = ",".join(innermost[1] + item.strip() for item in innermost[2].split(",") if item.strip())
        yield from expand(tree[: innermost.start()] + flat + tree[innermost.end() :])
        return
    for item in tree.split(","):
        yield tuple(part for part in item.split()[0].split("::") if part != "self")


class Crate:
    def __init__(self, root: Path) -> None:
        self.code: dict[Module, str] = {}
        for path in root.rglob("*.rs"):
            module = path.relative_to(root).with_suffix("").parts
            if not {"tests", "testing"} & set(module):
                is_parent = module[-1] in ("mod", "lib", "main")
                self.code[module[:-1] if is_parent else module] = without_tests_and_text(path.read_text("utf-8"))

    def absolute(self, module: Module, path: Module) -> Module | None:
        """None for a path into another crate."""
        if path[0] == "crate":
            return path[1:]
        if path[0] == "super":
            return self.absolute(module[:-1], path[1:]) if path[1:2] == ("super",) else module[:-1] + path[1:]
        return module + path if module + path[:1] in self.code else None

    def uses(self, module: Module) -> list[Module]:
        trees = re.findall(r"\buse ([^;]+);", self.code[module])
        paths = (self.absolute(module, path) for tree in trees for path in expand(tree))
        return [path for path in paths if path is not None]

    def home(self, path: Module) -> Module:
        """The module that defines an item."""
        length = max(length for length in range(len(path) + 1) if path[:length] in self.code)
        module, item = path[:length], path[length : length + 1]
        sources = [source for source in self.uses(module) if source[-1:] == item and source != path]
        return self.home(sources[0]) if sources else module

    def imports(self, module: Module) -> set[Module]:
        body = re.sub(r"\buse [^;]+;", "", self.code[module])
        named = {path[-1]: path for path in self.uses(module) if path}
        paths = self.uses(module)
        for text in re.findall(r"(?<![\w:])[a-z_]+(?:::\w+)+", body):
            path = tuple(text.split("::"))
            inline = named[path[0]] + path[1:] if path[0] in named else self.absolute(module, path)
            paths += [] if inline is None else [inline]
        return {self.home(path) for path in paths} - {module}


def name(module: Module) -> str:
    return "::".join(module) or "the crate root"


def circles(crate: Crate) -> Iterator[str]:
    """Among files, and among the folders and files that stand side by side."""
    graphs: dict[int, dict[Module, set[Module]]] = {}
    deepest = max(map(len, crate.code))
    for module in crate.code:
        for target in crate.imports(module):
            for depth in range(1, deepest + 1):
                is_inside = depth < deepest and min(len(module), len(target)) < depth
                if module[:depth] != target[:depth] and not is_inside:
                    graphs.setdefault(depth, {}).setdefault(module[:depth], set()).add(target[:depth])
    for graph in graphs.values():
        try:
            graphlib.TopologicalSorter(graph).prepare()
        except graphlib.CycleError as error:
            yield "a circle of imports: " + " -> ".join(map(name, reversed(error.args[1])))


def layer_faults(root: Path, crate: Crate) -> Iterator[str]:
    level = {folder: level for level, folders in enumerate(SOLVER_LAYERS) for folder in folders}
    for entry in root.iterdir():
        if entry.name not in (*level, "lib.rs", "testing"):
            yield f"{entry.name} is no layer; move it into one, or add it to .ci/layers.py and docs/architecture.md"
    for module in crate.code:
        for target in crate.imports(module) if module and module[0] in level else ():
            if not target or target[0] != module[0] and level.get(target[0], 0) >= level[module[0]]:
                yield f"{name(module)} imports {name(target)}, which is not below it"


def main() -> None:
    top = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parent.parent
    solver = Crate(top / "solver/src")
    faults = [*layer_faults(top / "solver/src", solver), *circles(solver), *circles(Crate(top / "src"))]
    if faults:
        sys.exit("\n".join(faults))
    print("Imports run one way.")


if __name__ == "__main__":
    main()
