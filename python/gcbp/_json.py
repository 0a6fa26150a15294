"""A result as the command's JSON answer. Numbers are written digit for digit, never through a float."""

import json
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING

from gcbp._numbers import to_text

if TYPE_CHECKING:
    from gcbp._core import RawKind, RawPattern

ANSWER_FIELDS = (
    *("status", "cost", "lower_bound", "gap", "bins", "items", "capacity", "spacing"),
    *("method", "stopped", "seconds", "certified_bound", "warning", "prefer", "prefer_value", "prefer_proven"),
)
SHORTAGE_FIELDS = ("unpacked_items", "unpacked_size", "unpacked_bound")
APTAS_FIELDS = (
    *("epsilon", "ratio", "additive", "guarantee", "guesses", "sparse_items", "sparse_cost"),
    *("dense_items", "dense_cost", "supplementary_bins", "leftover_bins"),
)
WRITTEN_FIELDS = (
    *ANSWER_FIELDS,
    *SHORTAGE_FIELDS,
    *("plain", "size_denominator", "cost_denominator"),
    *(f"aptas.{name}" for name in APTAS_FIELDS),
)


def answer_as_json(
    field: Callable[[str], str | None],
    patterns: "Sequence[RawPattern]",
    unpacked: "Sequence[RawPattern]",
    kinds: "Sequence[RawKind]",
    resources: Sequence[tuple[str, int]],
) -> str:
    is_plain = field("plain") != "false"
    units = int(field("size_denominator") or 1), int(field("cost_denominator") or 1)
    writer = Writer(*units, resources, is_plain)
    names = ANSWER_FIELDS if is_plain else ANSWER_FIELDS + SHORTAGE_FIELDS
    members: dict[str, str | None] = {name: value_of(text) for name in names if (text := field(name))}
    if field("method") == "aptas":
        members["aptas"] = object_of({name: value_of(field(f"aptas.{name}") or "") for name in APTAS_FIELDS})
    if not is_plain:
        members["kinds"] = lines_of(map(writer.kind, kinds))
    members["patterns"] = lines_of(map(writer.pattern, patterns))
    if not is_plain:
        members["unpacked"] = lines_of(entry for left in unpacked for entry in writer.entries(left))
    return object_of(members)


class Writer:
    def __init__(
        self, size_unit: int, cost_unit: int, resources: Sequence[tuple[str, int]], is_plain: bool
    ) -> None:
        self.size_unit, self.cost_unit, self.resources, self.is_plain = size_unit, cost_unit, resources, is_plain

    def size(self, size: int) -> str:
        return value_of(to_text(size, self.size_unit))

    def uses(self, uses: Sequence[int] | None) -> str | None:
        if not uses:
            return None
        pairs = zip(self.resources, uses, strict=True)
        return object_of({json.dumps(name)[1:-1]: value_of(to_text(use, unit)) for (name, unit), use in pairs})

    def kind(self, kind: "RawKind") -> str:
        return object_of(
            {
                "id": string_of(kind["id"]),
                "group": string_of(kind["group"]),
                "capacity": self.size(kind["capacity"]),
                "trim": self.size(kind["trim"]) if kind["trim"] else None,
                "max_items": str(kind["max_items"]) if kind["max_items"] >= 0 else None,
                "limits": self.uses(kind["limits"]),
                "stock": str(kind["stock"]) if kind["stock"] >= 0 else "null",
                "used": str(kind["used"]),
                "cost": value_of(kind["used_cost"] or "0"),
            }
        )

    def entries(self, pattern: "RawPattern") -> list[str]:
        first_bin, _, _, _, sizes, counts, _, _, group, _, uses = pattern
        width = len(self.resources)
        return [
            object_of(
                {
                    "size": self.size(size),
                    "count": str(count),
                    "group": string_of(group) if first_bin < 0 else None,
                    "uses": self.uses(uses[place * width : (place + 1) * width]) if uses else None,
                }
            )
            for place, (size, count) in enumerate(zip(sizes, counts, strict=True))
        ]

    def pattern(self, pattern: "RawPattern") -> str:
        _, copies, cost, load, _, _, _, kind, group, uses, _ = pattern
        return object_of(
            {
                "kind": None if self.is_plain else str(kind),
                "group": string_of(group),
                "copies": str(copies),
                "cost": value_of(to_text(cost, self.cost_unit)),
                "load": self.size(load),
                "uses": self.uses(uses),
                "items": f"[{', '.join(self.entries(pattern))}]",
            }
        )


def value_of(text: str) -> str:
    return text if text.replace(".", "").isdigit() or text in ("true", "false") else json.dumps(text)


def string_of(text: str | None) -> str | None:
    return None if text is None else json.dumps(text)


def object_of(members: dict[str, str | None]) -> str:
    """The names are escaped and the values are JSON already. A member whose value is None is left out."""
    return "{" + ", ".join([f'"{name}": {value}' for name, value in members.items() if value is not None]) + "}"


def lines_of(values: Iterable[str]) -> str:
    return "[" + ",".join(f"\n  {value}" for value in values) + "]"
