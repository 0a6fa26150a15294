"""Cases: reading lists and folders of them, and writing a list from seeded random instances.

A list is a tab-separated table with the columns `group` and `file`, and optionally `capacity`, `max_items`,
`cost` (a number, a table or tiers), `spacing`, `trim`, `bins` (a CSV table of kinds), `limits` (values of --limit,
between spaces), and `lower` and `upper`, between which the optimum is known to lie; `-` stands for no value. A
file, named relative to the list, is BPPLIB text or a CSV table with the columns `size`, optionally `count`, and one
for each resource. The stock must hold all the items, and there are no groups.
"""

import csv
import math
import random
from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

OPTIONS = ("capacity", "max_items", "cost", "spacing", "trim", "bins", "limits")
UNSUPPORTED = ("group_column", "unpacked", "prefer")

Vector = tuple[int, ...]  # a size or a capacity, and then one value for each resource


@dataclass(frozen=True)
class Case:
    path: Path
    options: dict[str, str]
    name: str
    known: dict[str, float] = field(default_factory=dict)  # `lower` and `upper`

    @property
    def resources(self) -> dict[str, str]:
        """Each resource's limit, which is empty where the kinds give it."""
        limits = (limit.partition("=") for limit in self.options.get("limits", "").split())
        return {name: value for name, _, value in limits}


class Kind(NamedTuple):
    capacities: Vector
    levels: list[tuple[int, int]]  # (most items, cost), both strictly increasing
    stock: int | None

    def cost_of(self, count: int) -> int:
        return next(cost for most, cost in self.levels if count <= most)


@dataclass(frozen=True)
class Instance:
    """A case in integers, with the spacing and the trim folded into the sizes and the capacities."""

    kinds: list[Kind]
    items: list[tuple[Vector, int]]  # (weights, count), largest first
    given: list[tuple[Fraction, ...]]  # each item's size and uses, as its file has them
    cost_unit: Fraction
    count_matters: bool  # false in classic bin packing


def read_list(path: Path) -> list[Case]:
    cases = []
    with path.open(newline="") as file:
        for cells in csv.DictReader(file, delimiter="\t"):
            row = {column: cell for column, cell in cells.items() if cell != "-"}
            if unsupported := [column for column in UNSUPPORTED if column in row]:
                print(f"Skipped {row['file']}: the benchmark does not cover `{unsupported[0]}`.")
                continue
            options = {name: row[name] for name in OPTIONS if name in row}
            name = " ".join([row["group"], row["file"], *(f"{k}={v}" for k, v in options.items() if k != "bins")])
            if "bins" in options:
                options["bins"] = str((path.parent / options["bins"]).resolve())
            known = {column: float(row[column]) for column in ("lower", "upper") if column in row}
            cases.append(Case(path.parent / row["file"], options, name, known))
    return cases


def is_bpplib(path: Path) -> bool:
    """Whether the file opens with a count and a capacity, each on its own line."""
    with path.open("rb") as file:
        return all(file.readline(80).strip().isdigit() for _ in range(2))


def read_folder(folder: Path) -> list[Case]:
    """The BPPLIB files at any depth below a folder. A file's group is the folder that holds it."""
    paths = sorted(path for path in folder.rglob("*") if path.is_file() and is_bpplib(path))
    return [
        Case(path, {}, f"{path.resolve().parent.name.replace(' ', '_')} {path.relative_to(folder)}")
        for path in paths
    ]


def read_tables(case: Case) -> tuple[list[dict[str, str]], Counter[tuple[Fraction, ...]]]:
    """The kinds, with what their rows leave empty filled in from the case, and the items."""
    items: Counter[tuple[Fraction, ...]] = Counter()
    kinds = [{"capacity": case.options.get("capacity", "1")}]
    with case.path.open(newline="") as file:
        if case.path.suffix == ".csv":
            for row in csv.DictReader(file):
                items[tuple(Fraction(row[name]) for name in ("size", *case.resources))] += int(row.get("count", 1))
        else:
            _, (capacity,), *lines = (line.split() for line in file if line.strip())
            kinds = [{"capacity": capacity}]
            for size, *count in lines:
                items[Fraction(size),] += int(count[0]) if count else 1
    if "bins" in case.options:
        with Path(case.options["bins"]).open(newline="") as file:
            kinds = [{column: cell for column, cell in row.items() if cell} for row in csv.DictReader(file)]
    defaults = [{"cost": kind["capacity"] if "bins" in case.options else "1"} for kind in kinds]
    return [d | case.options | case.resources | kind for d, kind in zip(defaults, kinds, strict=True)], +items


def most_that_fit(capacity: int, items: list[tuple[Vector, int]]) -> int:
    fitting = 0
    for (size, *_), count in reversed(items):
        taken = min(count, capacity // size) if size else count
        fitting += taken
        capacity -= taken * size
    return fitting


def read_levels(spec: str, most_items: int) -> dict[Fraction, int]:
    """For each cost, the most items that it pays for."""
    levels = {}
    entries = spec.split(",")
    for position, entry in enumerate(entries, 1):
        top, _, cost = entry.rpartition(":")
        most = float(top or (position if len(entries) > 1 else "inf"))
        levels[Fraction(cost)] = int(min(most, most_items))
        if most >= most_items:
            break
    return levels


def load(case: Case) -> Instance:
    rows, counts = read_tables(case)
    spacing = Fraction(case.options.get("spacing", 0))
    given = sorted(counts, reverse=True)
    weights = [(size + spacing, *uses) for size, *uses in given]
    rooms = [
        (
            Fraction(row["capacity"]) - Fraction(row.get("trim", 0)) + spacing,
            *(Fraction(row[r]) for r in case.resources),
        )
        for row in rows
    ]
    scales = [math.lcm(*(value.denominator for value in column)) for column in zip(*weights, *rooms, strict=True)]

    def whole(values: tuple[Fraction, ...]) -> Vector:
        return tuple(int(value * scale) for value, scale in zip(values, scales, strict=True))

    items = [(whole(values), counts[key]) for key, values in zip(given, weights, strict=True)]
    fitting = [most_that_fit(whole(room)[0], items) for room in rooms]
    levels = [
        read_levels(row["cost"], min(most, int(row.get("max_items", most))))
        for row, most in zip(rows, fitting, strict=True)
    ]
    unit = Fraction(1, math.lcm(*(cost.denominator for costs in levels for cost in costs)))
    kinds = [
        Kind(
            whole(room),
            [(most, int(cost / unit)) for cost, most in costs.items()],
            None if row.get("stock", "inf") == "inf" else int(row["stock"]),
        )
        for row, room, costs in zip(rows, rooms, levels, strict=True)
    ]
    is_limited = any(kind.levels[0][0] < most for kind, most in zip(kinds, fitting, strict=True))
    return Instance(kinds, items, given, unit, is_limited or not any(items[-1][0]))


def triplets(generator: random.Random, bins: int) -> list[int]:
    """Sizes that fill `bins` bins of 1000 exactly, three to a bin."""
    sizes = []
    for _ in range(bins):
        first = generator.randint(380, 490)
        second = generator.randint(250, (1000 - first) // 2)
        sizes += [first, second, 1000 - first - second]
    return sizes


def write_list(folder: Path) -> Path:
    """Writes four instances under each of four costs, and returns the list."""
    generator = random.Random(1)
    instances = {
        "uniform": (150, [generator.randint(20, 100) for _ in range(250)]),
        "wide": (1000, [generator.randint(100, 700) for _ in range(200)]),
        "narrow": (1000, [generator.randint(150, 200) for _ in range(100)]),
        "triplets": (1000, triplets(generator, 40)),
    }
    costs = {
        "flat": "-",
        "concave": "100,141,173,200,224,245",
        "convex": "16,19,24,31,40,51",
        "tiers": "1:10,2:13,4:19,inf:33",
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, (capacity, sizes) in instances.items():
        (folder / f"{name}.txt").write_text("".join(f"{value}\n" for value in [len(sizes), capacity, *sizes]))
    rows = [f"{group}\t{name}.txt\t{cost}\n" for group, cost in costs.items() for name in instances]
    path = folder / "generated.tsv"
    path.write_text("group\tfile\tcost\n" + "".join(rows))
    return path
