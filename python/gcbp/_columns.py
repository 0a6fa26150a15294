"""The caller's collections as columns, with one entry for each row of the sizes."""

from array import array
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

# The formats of the buffers that the extension reads.
BUFFER_CODES = frozenset("hHiIlqfd")


def read_column(name: str, values: Any) -> Any:
    """A list or tuple of objects, or a buffer that the extension reads."""
    if type(values) in (list, tuple):
        return values
    if isinstance(values, Mapping):
        return tuple(values.values())
    if hasattr(values, "__array__"):
        return read_array(name, values)
    if isinstance(values, array | memoryview) and (code := memoryview(values).format) in BUFFER_CODES:
        return array(code, values)
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise TypeError(f"{name} must be a list, a dict or an array, not {type(values).__name__}")
    return tuple(values)


def read_array(name: str, values: Any) -> Any:
    import numpy

    column = numpy.asarray(values)
    if column.ndim != 1:
        raise ValueError(f"{name} must have one dimension, not the shape {column.shape}")
    if hasattr(values, "filled") and numpy.ma.is_masked(values):
        return values.tolist()
    code = column.dtype.char
    if code in "bB":
        code = "h"
    elif code in "LQ" and column.max(initial=0) < 2**63:
        code = "q"
    if code in BUFFER_CODES:
        return numpy.require(column, code, ["C_CONTIGUOUS", "ALIGNED"])
    if column.dtype.kind == "f":
        return list(column)  # as NumPy's scalars, which know their own precision
    return (column if code in "OT" else column.astype(str)).tolist()


def read_objects(name: str, values: Any) -> list[Any]:
    """The entries as objects whose str() is the number that they mean."""
    column = read_column(name, values)
    if isinstance(column, array) and column.typecode == "f":
        return [shortest_single(value) for value in column]
    return list(column)


def shortest_single(value: float) -> float:
    spellings = (float(f"{value:.{digits}g}") for digits in range(1, 10))
    return next((near for near in spellings if array("f", [near])[0] == value), value)


def is_series(values: object) -> bool:
    return hasattr(values, "iloc") and getattr(values, "ndim", None) == 1


def is_frame(values: object) -> bool:
    return hasattr(values, "columns") and getattr(values, "ndim", 2) == 2


def is_missing(value: Any) -> bool:
    """None, NaN, or one of pandas's own marks for a gap."""
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return True
    return isinstance(value, Real | Decimal) and value != value


def labels_of(values: Any) -> Any:
    """The index of a pandas Series, unless it is the default 0, 1, 2, ...; else None."""
    if not is_series(values):
        return None
    index = values.index
    is_default = len(index) == 0 or (index.dtype.kind in "iu" and index.equals(values.reset_index(drop=True).index))
    return None if is_default else index


class MissingRowError(Exception):
    def __init__(self, row: int) -> None:
        self.row = row


def line_up(name: str, values: Any, sizes: Any, length: int) -> Any:
    """`values` in the order of `sizes`: a dict goes by key, and a Series by label where the sizes have labels too.

    Raises MissingRowError for a size that has no entry. Entries that have no size come last.
    """
    if isinstance(values, set | frozenset):
        raise TypeError(f"{name} must have an order, which a set has not")
    if isinstance(values, Mapping):
        keys = sizes if isinstance(sizes, Mapping) else labels_of(sizes)
        if keys is None or (keys is not sizes and not any(key in values for key in keys)):
            keys = range(length)
        entries = list(values.values())
        return [entries[place] for place in places_of(keys, list(values))]
    labels = labels_of(values)
    if labels is None or not (isinstance(sizes, Mapping) or is_series(sizes)):
        return values
    if is_series(sizes) and sizes.index.equals(labels):
        return values
    keys = list(sizes.keys())
    if is_positional(sizes, keys, labels):
        return values
    if labels.has_duplicates:
        raise ValueError(
            f"the labels of {name} repeat and differ from those of the sizes, so they cannot be matched"
        )
    return values.iloc[places_of(keys, list(labels))]


def is_positional(sizes: Any, keys: Sequence[Any], labels: Any) -> bool:
    """Whether one side only has row numbers, which are evidently not what the other side's labels are."""
    if is_series(sizes) and labels_of(sizes) is None:
        return set(labels) != set(keys)
    return labels.dtype.kind in "iu" and not any(isinstance(key, Integral) for key in keys)


def places_of(keys: Iterable[Any], labels: Sequence[Any]) -> list[int]:
    place_of = {label: place for place, label in enumerate(labels)}
    places = [place_of.get(key, -1) for key in keys]
    if -1 in places:
        raise MissingRowError(places.index(-1))
    return places + sorted(set(range(len(labels))).difference(places))
