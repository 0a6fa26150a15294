"""Packing sizes that are spread over a Dask array or series, with no shuffle."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

import gcbp
from gcbp._core import default_time_limit
from gcbp._kinds import check_unit, read_kinds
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
    """Each row's bin, or -1 if it is left out, as a lazy array or series that is partitioned like the sizes."""
    unpacked_count: int = 0
    kinds: tuple[gcbp.KindUse, ...] = ()
    _kind_runs: tuple[tuple[int, int], ...] = field(default=(), repr=False)

    @property
    def bin_kinds(self) -> Any:
        """Each bin's index into `kinds`, as a NumPy array."""
        kinds, copies = numpy.array(self._kind_runs or [(0, self.bin_count)], "int64").T
        return kinds.repeat(copies)


def pack(
    sizes: Any,
    capacity: Number | str | None = None,
    *,
    max_sizes: int | None = None,
    time_limit: float | None = default_time_limit,
    **options: Any,
) -> Result:
    """Counts the sizes in each partition, solves once for their sum, and labels the rows lazily.

    Args:
        sizes: A one-dimensional Dask array or a Dask series, of integers or floats.
        max_sizes: Past this many distinct sizes, nearby ones are grouped. By default 131,072, or fewer when
            there are more than 128 partitions.
        time_limit: For solving; reading the partitions comes on top.
        options: As for `gcbp.pack`, but for `counts`, `groups`, `uses` and `certificate`. A kind's stock
            serves all partitions together.
    """
    if not dask.is_dask_collection(sizes) or getattr(sizes, "ndim", None) != 1:
        raise TypeError("sizes must be a one-dimensional Dask array or a Dask series")
    if refused := sorted(options.keys() & {"counts", "groups", "uses", "limits", "certificate"}):
        raise TypeError(f"gcbp.dask.pack does not take {' or '.join(refused)}")
    if max_sizes is None:
        max_sizes = min(2**17, max(2**10, CELL_BUDGET // sizes.npartitions))
    if max_sizes < 1:
        raise ValueError("max_sizes must be at least 1")
    bins = {"capacity": capacity, "trim": options.get("trim")}
    if options.get("kinds") is not None:
        check_unit(options["kinds"], sizes)
        options["kinds"] = read_kinds(options["kinds"])
        bins["kinds"] = [replace(kind, cost=1) for kind in options["kinds"]]
    gcbp.pack([], capacity, time_limit=time_limit, **options)  # refuses bad options before any data is read

    count = dask.delayed(count_partition, pure=True)
    shared = dask.delayed(bins, traverse=False)
    parts = dask.compute(
        *(count(part, number, shared, max_sizes) for number, part in enumerate(partitions_of(sizes)))
    )
    whole = _histogram.merge(parts, max_sizes)
    grouped = not numpy.array_equal(whole.least, whole.greatest)
    if grouped and time_limit is not None:
        time_limit /= 2
    options |= {"counts": whole.counts, "time_limit": time_limit}
    packed = gcbp.pack(whole.greatest, capacity, **options)
    options.pop("prefer", None)
    bounded = gcbp.pack(whole.least, capacity, **options) if grouped else packed

    cost, bound = Fraction(packed._text("cost")), Fraction(bounded._text("lower_bound"))
    status, lower_bound = "optimal" if cost == bound else "feasible", bounded.lower_bound
    if packed.unpacked_count:
        # Only a shortage for the least sizes is one for the true sizes. Their bound on the cost speaks of packings
        # that leave out less than this one may.
        status = "short" if bounded.status == "short" else "unknown"
        if grouped:
            bound, lower_bound = Fraction(0), 0
    return Result(
        status=status,
        cost=packed.cost,
        lower_bound=lower_bound,
        gap=float((cost - bound) / cost) if cost else 0.0,
        bin_count=packed.bin_count,
        item_count=packed.item_count,
        grouped=grouped,
        item_bins=label_lazily(sizes, _histogram.lay_out(whole, parts, packed.patterns)),
        unpacked_count=packed.unpacked_count,
        kinds=tuple(packed.kinds),
        _kind_runs=tuple((pattern.kind, pattern.copies) for pattern in packed.patterns),
    )


def partitions_of(sizes: Any) -> Any:
    if isinstance(sizes, dask.array.Array):
        return sizes.to_delayed()
    # Simplifying drops the columns that are not needed; optimising would also join partitions.
    return sizes.simplify().to_delayed(optimize_graph=False)


def count_partition(partition: Any, number: int, bins: dict[str, Any], max_sizes: int) -> Histogram:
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
        gcbp.classify(extremes, **bins)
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
