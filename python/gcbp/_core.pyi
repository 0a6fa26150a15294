from collections.abc import Callable, Sequence, Set
from typing import Any, TypeAlias, TypedDict

Integers: TypeAlias = tuple[int, ...]

# first_bin, copies, cost, load, sizes, counts, rows, kind, group, uses, entry_uses: as in gcbp_pattern
RawPattern: TypeAlias = tuple[
    int, int, int, int, Integers, Integers, Integers | None, int, str | None, Integers | None, Integers | None
]

class RawKind(TypedDict):
    """As in gcbp_kind."""

    id: str
    group: str | None
    capacity: int
    trim: int
    stock: int
    max_items: int
    limits: Integers | None
    most_items: int
    used: int
    used_cost: str | None
    k: int
    complexity: str | None
    reason: str | None

version: str
default_time_limit: int
default_verify_time_limit: int

class Problem:
    """Bad input raises ValueError(message, row, kind), with -1 for what the message does not speak of."""

    def set(self, name: str, value: str, /) -> None: ...
    def add_resource(self, name: str, limit: str | None, /) -> None: ...
    def add_kind(self, capacity: str, /) -> None: ...
    def set_kind(self, kind: int, name: str, value: str, /) -> None: ...
    def set_kind_limit(self, kind: int, resource: int, limit: str, /) -> None: ...
    def add_sizes(self, sizes: Any, counts: Any, /) -> Set[type]:
        """Returns the types of the sizes that it read as text."""
    def set_uses(self, resource: int, uses: Any, /) -> Set[type]:
        """Takes and returns the same as add_sizes."""
    def add_group(self, name: str, /) -> int: ...
    def set_groups(self, groups: Any, /) -> None: ...
    def solve(self, progress: Callable[[float, float, float], object] | None, /) -> None: ...
    def classify(self) -> None: ...
    def verify(self, answer: str | bytes, certificate: str | bytes | None, /) -> None: ...
    def field(self, name: str, /) -> str | None: ...
    def kinds(self) -> list[RawKind]: ...
    def resources(self) -> list[tuple[str, str]]:
        """Each one's name and denominator."""
    def patterns(self, by_row: bool, /) -> list[RawPattern]: ...
    def unpacked(self, by_row: bool, /) -> list[RawPattern]: ...
    def store_item_bins(self, target: Any, /) -> None: ...

def group_by_bin(item_bins: Any, bin_count: int, labels: Sequence[Any] | None, /) -> list[list[Any]]:
    """A list for each bin, and a last one for the items whose bin is -1."""
