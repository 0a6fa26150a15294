"""Kinds of bin, from the forms in which the caller may have them."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, fields
from typing import Any, TypeAlias

from gcbp._columns import is_frame, is_missing, read_objects
from gcbp._costs import Cost
from gcbp._numbers import Value


@dataclass(frozen=True)
class Kind:
    """A kind of bin: a stock length, a box, a machine type, or an offcut on the rack."""

    capacity: Value
    cost: Cost | None = None
    """Anything that `pack` takes as a cost. By default that of `pack` if it has one, and else the capacity."""
    stock: int | float | None = None
    """How many there are; by default, as many as are needed."""
    _: KW_ONLY
    id: object = None
    """Its name in the plan; by default its capacity."""
    max_items: int | None = None
    trim: Value | None = None
    group: object = None
    """The one group that it serves. By default it serves all, from one stock."""
    limits: Mapping[str, Value] | None = None
    """Its own limits on resources."""

    def __repr__(self) -> str:
        given = (f", {name}={value!r}" for name in FIELDS[1:] if (value := getattr(self, name)) is not None)
        return f"Kind({self.capacity!r}{''.join(given)})"


Kinds: TypeAlias = Iterable[Kind | Mapping[str, Any] | Value]

UNIT = re.compile(r"_*[(\[](\w+)[)\]]$")  # as in "Length (mm)"
FIELDS = tuple(field.name for field in fields(Kind))
SYNONYMS = {
    **dict.fromkeys(("length", "size"), "capacity"),
    **dict.fromkeys(("count", "qty", "quantity"), "stock"),
    **dict.fromkeys(("material", "profile"), "group"),
    "name": "id",
    "price": "cost",
}


def read_kinds(kinds: Kinds, resources: Collection[str] = (), group_columns: Collection[Any] = ()) -> list[Kind]:
    """A table may also have a column for each resource, and the columns that the groups came from."""
    rows: Any = rows_of(kinds) if is_frame(kinds) else kinds
    if isinstance(rows, str | bytes | Mapping) or not isinstance(rows, Iterable):
        raise TypeError(f"kinds must be a list or a data frame, not {type(kinds).__name__}")
    found = []
    for number, row in enumerate(rows):
        try:
            if isinstance(row, Mapping):
                row = kind_of_row(row, resources, group_columns)
            found.append(row if isinstance(row, Kind) else Kind(row))
        except ValueError as error:
            raise ValueError(f"kind {number}: {error}") from None
    if not found:
        raise ValueError("kinds is empty; give at least one, with a stock of 0 if there is none")
    return found


def rows_of(frame: Any) -> list[dict[Any, Any]]:
    columns = {name: read_objects("kinds", frame[name]) for name in frame.columns}
    has_id = any(field_named(name) == "id" for name in columns)
    if hasattr(frame, "index") and field_named(frame.index.name) in FIELDS:
        columns = {frame.index.name: read_objects("kinds", frame.index), **columns}
    elif hasattr(frame, "index") and not has_id and all(isinstance(label, str) for label in frame.index):
        columns["id"] = list(frame.index)
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def field_named(column: object) -> str:
    name = str(column).strip().lower().replace(" ", "_")
    bare = UNIT.sub("", name)
    return "capacity" if SYNONYMS.get(bare, bare) == "capacity" else SYNONYMS.get(name, name)


def check_unit(kinds: Any, sizes: Any) -> None:
    """Numbers are never converted here, so columns that name their units must name the same one."""
    if is_frame(kinds):
        names = [getattr(sizes, "name", ""), *(name for name in kinds.columns if field_named(name) == "capacity")]
        if len({found[1] for name in names if (found := UNIT.search(str(name).strip()))}) > 1:
            raise ValueError(f"the sizes are {names[0]!r} but the capacities are {names[1]!r}; convert one of them")


def kind_of_row(row: Mapping[Any, Any], resources: Collection[str], group_columns: Collection[Any]) -> Kind:
    given: dict[str, Any] = {}
    limits = {}
    for column, value in row.items():
        name = field_named(column)
        if column in resources and column not in FIELDS:
            limits[column] = value
        elif column in group_columns:
            continue
        elif name not in FIELDS:
            known = ", ".join([*FIELDS, *resources, *map(str, group_columns)])
            raise ValueError(f"the column {column!r} is none of {known}; rename it or leave it out")
        elif name in given:
            raise ValueError(f"two columns give its {name}")
        elif not is_empty(value):
            given[name] = value
    parts = tuple(row[column] for column in group_columns if not is_empty(row.get(column)))
    if parts and (len(parts) < len(group_columns) or "group" in given):
        raise ValueError(f"its group must be given once, in all of the columns {list(group_columns)} or in none")
    if parts:
        given["group"] = parts
    if "capacity" not in given:
        raise ValueError("it has no capacity")
    if limits := {name: limit for name, limit in limits.items() if not is_empty(limit)}:
        given["limits"] = {**given.get("limits", {}), **limits}
    return Kind(**given)


def is_empty(cell: object) -> bool:
    return is_missing(cell) or (isinstance(cell, str) and not cell.strip())
