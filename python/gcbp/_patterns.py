"""The parts of a result."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from gcbp._numbers import Number


class PatternFields(NamedTuple):
    first_bin: int
    copies: int
    cost: Number
    load: Number
    sizes: tuple[Number, ...]
    counts: tuple[int, ...]
    keys: tuple[Any, ...] | None
    """When `pack` was given counts: the index or key of the row that each entry draws on."""


class Pattern(PatternFields):
    """Bins with the same contents: `counts[i]` items of size `sizes[i]` in each, largest first.

    It unpacks into seven values. The attributes below go by name only.
    """

    kind: int = 0
    group: str | None = None
    uses: Mapping[str, Number] | None = None
    """What one bin uses of each resource."""

    def __repr__(self) -> str:
        return super().__repr__()[:-1] + "".join(f", {name}={value!r}" for name, value in vars(self).items()) + ")"


class KindUse(NamedTuple):
    """A kind of bin, and what the packing takes of it."""

    id: str
    capacity: Number
    stock: int | None
    used: int
    cost: Number
    """Of the used bins together."""
    group: str | None
    limits: Mapping[str, Number]
