"""From the caller's cost to the text that the library reads."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias, cast

from gcbp._columns import labels_of, read_objects
from gcbp._numbers import Value, spell

Cost: TypeAlias = Value | Iterable[Value] | Mapping[Any, Value] | Callable[[int], Value]

# A cost function is called once for each count that fits in a bin, up to this many.
TABLE_LIMIT = 1_000_000


def spell_cost(cost: Cost, most_items: int) -> tuple[str, Sequence[Any]]:
    """The text, and the values in it. Only a function needs to know how many items fit in a bin."""
    if type(cost) in (list, tuple):
        return spell_table(list(cast(Iterable[Value], cost)))
    if type(cost) in (int, float, str):
        return str(cost), [cost]
    if callable(cost):
        values = tabulate(cost, most_items)
        return table_spec(values), values
    if isinstance(cost, Mapping):
        return tiers_spec(cost.items()), list(cost.values())
    if isinstance(cost, bytes | bytearray | set | frozenset):
        raise TypeError(f"cost must be a number, text, a list, a dict or a function, not {type(cost).__name__}")
    if not isinstance(cost, Iterable):
        return str(cost), [cost]
    values = read_objects("cost", cost)
    if (labels := labels_of(cost)) is not None:
        return tiers_spec(zip(labels, values, strict=True)), values
    return spell_table(values)


def spell_table(values: list[Value]) -> tuple[str, Sequence[Any]]:
    while len(values) > 1 and values[-1] == math.inf:
        values.pop()
    return table_spec(values), values


def tiers_spec(tiers: Iterable[tuple[Any, Value]]) -> str:
    try:
        ordered = sorted(tiers, key=lambda tier: float(tier[0]))
    except (TypeError, ValueError):
        raise ValueError("cost: the keys of a dict, or the labels of a Series, must be numbers of items") from None
    return ",".join(f"{spell(most)}:{value}" for most, value in ordered)


def table_spec(values: Sequence[Value]) -> str:
    # Written as a table, one value would mean the same cost for every count.
    return f"1:{values[0]}" if len(values) == 1 else ",".join(map(str, values))


def tabulate(function: Callable[[int], Value], most: int) -> list[Value]:
    """f(1), f(2), ... up to f(most) or the first infinite value.

    Floats are rounded to six decimals like a formula's values, or to as many more as keep six digits of each.
    """
    if most > TABLE_LIMIT:
        raise ValueError(
            f"a bin can hold {most} items, too many to call the cost function for each count; "
            f"give the cost as tiers, or set max_items to at most {TABLE_LIMIT}"
        )
    values: list[Value] = []
    for count in range(1, max(most, 1) + 1):
        value = function(count)
        if value == math.inf and values:
            break
        values.append(value)
    least = min((value for value in values if isinstance(value, float) and 0 < value < 1), default=1)
    places = max(6, 5 - math.floor(math.log10(least)))
    return [round(value, places) if isinstance(value, float) else value for value in values]
