"""From the caller's sizes, counts and cost to a problem in the library."""

import math
from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias, TypeVar

from gcbp import _core
from gcbp._columns import MissingRowError, labels_of, line_up, read_column, read_objects
from gcbp._numbers import Kind, Number, kind_of

Value: TypeAlias = Number | str
Values: TypeAlias = Iterable[Value] | Mapping[Any, Value]
Cost: TypeAlias = Value | Iterable[Value] | Mapping[Any, Value] | Callable[[int], Value]
Reply = TypeVar("Reply")

# The options for which None means no limit.
LIMITS = ("max_items", "time_limit")

# A cost function is called once for each count that fits in a bin, up to this many.
TABLE_LIMIT = 1_000_000


class Problem:
    """A problem in the library, with what is needed to speak of it in the caller's terms."""

    def __init__(self, sizes: Values, counts: Values | None, options: Mapping[str, object]) -> None:
        self.core = _core.Problem()
        self.keys = list(sizes) if isinstance(sizes, Mapping) else None
        self.has_counts = counts is not None
        self.cost_kind: Kind = "float"
        column = read_column("sizes", sizes)
        self.is_empty = len(column) == 0
        for name, value in options.items():
            self.call(self.core.set, name, "inf" if value is None and name in LIMITS else str(value))
        count_column = None if counts is None else self.read_counts(counts, sizes, len(column))
        types = self.call(self.core.add_sizes, column, count_column)
        self.size_kind = kind_of({*types, type(options["capacity"]), type(options["spacing"])})

    def call(self, method: Callable[..., Reply], *arguments: object) -> Reply:
        """Calls the library, and names the item that it objects to."""
        try:
            return method(*arguments)
        except ValueError as error:
            match error.args:
                case (str(message), int(row)):
                    raise (self.blame(row, message) if row >= 0 else ValueError(message)) from None
            raise

    def blame(self, row: int, message: str) -> ValueError:
        return ValueError(f"item {row if self.keys is None else self.keys[row]!r}: {message}")

    def read_counts(self, counts: Values, sizes: Values, length: int) -> Any:
        try:
            column = read_column("counts", line_up("counts", counts, sizes, length))
        except MissingRowError as missing:
            raise self.blame(missing.row, "it has no count") from None
        if len(column) != length:
            raise ValueError(f"there are {length} sizes but {len(column)} counts")
        if hasattr(column, "dtype"):
            if column.dtype.kind != "f" or ((abs(column) < 2**53) & (column.round() == column)).all():
                return column.astype("int64", copy=False)
            column = column.tolist()
        try:
            return array("q", column)
        except (TypeError, OverflowError):
            return array("q", [self.read_count(row, count) for row, count in enumerate(column)])

    def read_count(self, row: int, count: object) -> int:
        try:
            # A count is exact: the shortest spelling of a narrow float may be another whole number.
            number = (
                Fraction(*count.as_integer_ratio()) if hasattr(count, "as_integer_ratio") else Fraction(str(count))
            )
        except (ValueError, OverflowError, ZeroDivisionError):
            number = None
        if number is None or number.denominator != 1:
            raise self.blame(row, f"the count {count!r} is not a whole number")
        if abs(number) >= 2**63:
            raise self.blame(row, f"the count {count} would overflow")
        return int(number)

    def set_cost(self, cost: Cost, *, without_items: bool = False) -> None:
        """`without_items` makes an empty problem speak of every count, as it does for `classify`."""
        values: Sequence[Any]
        if callable(cost):
            values = tabulate(cost, 1 if self.is_empty and not without_items else self.most_items())
            spec = table_spec(values)
        elif isinstance(cost, Mapping):
            values, spec = list(cost.values()), tiers_spec(cost.items())
        elif (labels := labels_of(cost)) is not None:
            values = read_objects("cost", cost)
            spec = tiers_spec(zip(labels, values, strict=True))
        elif isinstance(cost, bytes | bytearray | set | frozenset):
            raise TypeError(f"cost must be a number, text, a list, a dict or a function, not {type(cost).__name__}")
        elif isinstance(cost, Iterable) and not isinstance(cost, str):
            values = read_objects("cost", cost)
            while len(values) > 1 and values[-1] == math.inf:
                values.pop()
            spec = table_spec(values)
        else:
            values, spec = [cost], str(cost)
        self.cost_kind = kind_of(set(map(type, values)))
        self.call(self.core.set, "cost", spec)

    def most_items(self) -> int:
        self.call(self.core.classify)
        most = int(self.core.field("most_items") or 1)
        if most > TABLE_LIMIT:
            raise ValueError(
                f"a bin can hold {most} items, too many to call the cost function for each count; "
                f"give the cost as tiers, or set max_items to at most {TABLE_LIMIT}"
            )
        return most


def tiers_spec(tiers: Iterable[tuple[Any, Value]]) -> str:
    try:
        ordered = sorted(tiers, key=lambda tier: float(tier[0]))
    except (TypeError, ValueError):
        raise ValueError("cost: the keys of a dict, or the labels of a Series, must be numbers of items") from None
    return ",".join(f"{str(most).removesuffix('.0')}:{value}" for most, value in ordered)


def table_spec(values: Sequence[Value]) -> str:
    # Written as a table, one value would mean the same cost for every count.
    return f"1:{values[0]}" if len(values) == 1 else ",".join(map(str, values))


def tabulate(function: Callable[[int], Value], most: int) -> list[Value]:
    """f(1), f(2), ... up to f(most) or the first infinite value.

    Floats are rounded to six decimals like a formula's values, or to as many more as keep six digits of each.
    """
    values: list[Value] = []
    for count in range(1, max(most, 1) + 1):
        value = function(count)
        if value == math.inf and values:
            break
        values.append(value)
    least = min((value for value in values if isinstance(value, float) and 0 < value < 1), default=1)
    places = max(6, 5 - math.floor(math.log10(least)))
    return [round(value, places) if isinstance(value, float) else value for value in values]
