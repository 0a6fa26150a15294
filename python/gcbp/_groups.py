"""From the caller's groups to the library's, which go by name."""

from array import array
from collections.abc import Callable, Sequence
from typing import Any

from gcbp._columns import MissingRowError, is_frame, is_missing
from gcbp._numbers import spell


def name_of(group: object) -> str:
    """1 and 1.0 are one group, since a table's column of whole numbers turns to floats when it has a gap."""
    return " / ".join(map(spell, group)) if isinstance(group, tuple) else spell(group)


def number_groups(groups: Sequence[Any], add_group: Callable[[str], int]) -> "array[int]":
    numbers: dict[Any, int] = dict.fromkeys(groups, 0)
    named: dict[str, Any] = {}
    for group in numbers:
        if is_missing(group) or (isinstance(group, tuple) and any(map(is_missing, group))):
            raise MissingRowError(next(row for row, other in enumerate(groups) if other is group))
        name = name_of(group)
        if name in named:
            raise ValueError(f"the groups {named[name]!r} and {group!r} differ, but would both be named {name!r}")
        named[name] = group
        numbers[group] = add_group(name)
    return array("i", map(numbers.__getitem__, groups))


def group_columns(groups: Any) -> list[Any]:
    """The names of the columns that the groups came from, if they came from a table."""
    if is_frame(groups):
        return list(groups.columns)
    return [name] if isinstance(name := getattr(groups, "name", None), str) and name else []
