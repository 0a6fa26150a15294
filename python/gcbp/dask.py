"""Packing sizes that are spread over a Dask array or series, with no shuffle."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import gcbp
from gcbp._numbers import Number

try:
    import dask
    import dask.array
    import numpy
except ImportError as error:
    raise ImportError("gcbp.dask needs Dask: pip install 'dask[array,dataframe]'") from error

from gcbp import _histogram
from gcbp._histogram import Histogram, Places

__all__ = ["Result", "pack"]

# By default, the histograms of all partitions together hold at most this many cells.
CELL_BUDGET = 2**24


@dataclass(frozen=True)
class Result:
    status: str
    cost: Number
    lower_bound: Number
    gap: float
    bin_count: int
    item_count: int
    grouped: bool
    """Whether nearby sizes were packed as one. The packing and the bound hold for the true sizes either way."""
    item_bins: Any
    """Each row's bin, as a lazy array or series that is partitioned like the sizes."""


def pack(
    sizes: Any,
    capacity: Number | str = 1,
    *,
    max_sizes: int | None = None,
    time_limit: float | None = 10,
    **options: Any,
) -> Result:
    """Counts the sizes in each partition, solves once for their sum, and labels the rows lazily.

    Args:
        sizes: A one-dimensional Dask array or a Dask series, of integers or floats.
        max_sizes: Past this many distinct sizes, nearby ones are grouped. By default 131,072, or fewer when
            there are more than 128 partitions.
        time_limit: For solving; reading the partitions comes on top.
        options: As for `gcbp.pack`, but for `counts` and `certificate`.
    """
    if not dask.is_dask_collection(sizes) or getattr(sizes, "ndim", None) != 1:
        raise TypeError("sizes must be a one-dimensional Dask array or a Dask series")
    if options.keys() & {"counts", "certificate"}:
        raise TypeError("gcbp.dask.pack takes neither counts nor certificate")
    if max_sizes is None:
        max_sizes = min(2**17, max(2**10, CELL_BUDGET // sizes.npartitions))
    if max_sizes < 1:
        raise ValueError("max_sizes must be at least 1")
    gcbp.pack([], capacity, time_limit=time_limit, **options)  # refuses bad options before any data is read

    count = dask.delayed(count_partition, pure=True)
    parts = dask.compute(
        *(count(part, number, capacity, max_sizes) for number, part in enumerate(partitions_of(sizes)))
    )
    whole = _histogram.merge(parts, max_sizes)
    grouped = not numpy.array_equal(whole.least, whole.greatest)
    if grouped and time_limit is not None:
        time_limit /= 2
    options |= {"counts": whole.counts, "time_limit": time_limit}
    packed = gcbp.pack(whole.greatest, capacity, **options)
    bounded = gcbp.pack(whole.least, capacity, **options) if grouped else packed

    cost, bound = Fraction(packed._text("cost")), Fraction(bounded._text("lower_bound"))
    return Result(
        status="optimal" if cost == bound else "feasible",
        cost=packed.cost,
        lower_bound=bounded.lower_bound,
        gap=float((cost - bound) / cost) if cost else 0.0,
        bin_count=packed.bin_count,
        item_count=packed.item_count,
        grouped=grouped,
        item_bins=label_lazily(sizes, _histogram.lay_out(whole, parts, packed.patterns)),
    )


def partitions_of(sizes: Any) -> Any:
    if isinstance(sizes, dask.array.Array):
        return sizes.to_delayed()
    # Simplifying drops the columns that are not needed; optimising would also join partitions.
    return sizes.simplify().to_delayed(optimize_graph=False)


def count_partition(partition: Any, number: int, capacity: Number | str, max_sizes: int) -> Histogram:
    sizes = numpy.asarray(partition)
    if len(sizes) == 0:
        return _histogram.count(numpy.zeros(0, sizes.dtype if sizes.dtype.kind in "iuf" else "uint8"), max_sizes)
    if sizes.dtype.kind not in "iuf":
        raise ValueError(f"partition {number}: the sizes must be integers or floats, not {sizes.dtype}")
    if isinstance(partition, numpy.ma.MaskedArray) and partition.mask.any():
        raise ValueError(f"partition {number}, item {partition.mask.argmax()}: the size is masked")
    # The library judges the two extremes; either is NaN if any size is.
    extremes = {int(row): sizes[row] for row in (sizes.argmin(), sizes.argmax())}
    try:
        gcbp.classify(extremes, capacity)
    except ValueError as error:
        raise ValueError(f"partition {number}, {error}") from None
    return _histogram.count(sizes, max_sizes)


def label_lazily(sizes: Any, places: Places) -> Any:
    if isinstance(sizes, dask.array.Array):
        shared = dask.delayed(places, traverse=False)
        return dask.array.map_blocks(label_block, sizes, shared, meta=numpy.empty(0, "int64"))
    from gcbp._dask_labels import series_of_labels  # arrays do without pandas

    return series_of_labels(sizes, places)


def label_block(block: Any, places: Places, block_id: tuple[int]) -> Any:
    return _histogram.label(numpy.asarray(block), block_id[0], places)
