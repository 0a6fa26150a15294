"""Fails if the C modules, or their folders, include each other in a circle.

A module is a source file and the header of the same name.
"""

import graphlib
import re
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path

ROOTS = (Path("src"), Path("cli"))


def includes() -> Iterator[tuple[Path, Path]]:
    for root in ROOTS:
        for path in sorted(root.rglob("*.[ch]*")):
            for name in re.findall(r'^#include "(.+)"', path.read_text(), re.MULTILINE):
                for header in (path.parent / name, root / name):
                    if header.exists():
                        yield path, header
                        break


def find_circle(part_of: Callable[[Path], Path]) -> list[Path]:
    needs: defaultdict[Path, set[Path]] = defaultdict(set)
    for path, header in includes():
        needs[part_of(path)] |= {part_of(header)} - {part_of(path)}
    try:
        graphlib.TopologicalSorter(needs).prepare()
    except graphlib.CycleError as error:
        return list(reversed(error.args[1]))
    return []


def module_of(path: Path) -> Path:
    return path.with_suffix("")


def folder_of(path: Path) -> Path:
    return path.parent


def top_folder_of(path: Path) -> Path:
    return Path(*path.parent.parts[:2])


if __name__ == "__main__":
    circles = [circle for part_of in (module_of, folder_of, top_folder_of) if (circle := find_circle(part_of))]
    for circle in circles:
        print("A circle of includes:", " -> ".join(map(str, circle)), file=sys.stderr)
    sys.exit(bool(circles))
