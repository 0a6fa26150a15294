"""The work on one partition for `gcbp.dask`: counting its sizes, and later labelling its rows with their bins.

A size's cell is the bit pattern of its double with the last `shift` bits dropped. At shift 0 each size has a cell
of its own, and each step up joins neighbouring cells in pairs, so histograms on different grids still merge. A
cell keeps its least and its greatest size: whatever packs the greatest packs the true sizes, and whatever bounds
the least bounds them.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias
from uuid import uuid4

import numpy

from gcbp._patterns import Pattern

Array: TypeAlias = numpy.ndarray[Any, Any]


class Histogram(NamedTuple):
    shift: int
    least: Array  # by cell, in increasing order
    greatest: Array
    counts: Array


def cells_of(sizes: Array, shift: int) -> Array:
    # Adding zero turns -0.0, whose bit pattern is negative, into 0.0.
    return numpy.asarray(numpy.add(sizes, 0.0, dtype="float64").view("int64") >> shift)


def starts_of_runs(values: Array) -> Array:
    return numpy.flatnonzero(numpy.diff(values, prepend=-1))


def merge(histograms: Sequence[Histogram], max_sizes: int) -> Histogram:
    """Their sum, on the finest grid that has at most `max_sizes` cells."""
    shifts, *columns = zip(*histograms, strict=True)
    least, greatest, counts = (numpy.concatenate(column) for column in columns)
    order = numpy.argsort(least, kind="stable")
    cells, shift = cells_of(least[order], 0), max(shifts)
    while len(starts := starts_of_runs(cells >> shift)) > max_sizes:
        shift += 1
    greatest, counts = numpy.maximum.reduceat(greatest[order], starts), numpy.add.reduceat(counts[order], starts)
    return Histogram(shift, least[order][starts], greatest, counts)


def count(sizes: Array, max_sizes: int) -> Histogram:
    distinct, counts = numpy.unique(sizes, return_counts=True)
    return merge([Histogram(0, distinct, distinct, counts)], max_sizes)


@dataclass(frozen=True)
class Places:
    """Every place for an item in the packing, numbered by cell and then by bin, and who fills it.

    The places come in runs, one for each entry of each pattern, and one in bin -1 for a cell's items that are
    left out. The partitions take a cell's places in turn.
    """

    shift: int
    cells: Array
    first_place: Array  # by partition and cell, with one more row for the ends
    run_start: Array
    run_first_bin: Array
    run_per_bin: Array
    lengths: Array  # by partition
    token: str = field(default_factory=lambda: uuid4().hex)

    def __dask_tokenize__(self) -> str:
        """Spares Dask from hashing the arrays at each step of planning."""
        return self.token


def lay_out(whole: Histogram, parts: Sequence[Histogram], patterns: Sequence[Pattern]) -> Places:
    """`patterns` pack `whole`, and their keys are its rows."""
    cells = cells_of(whole.least, whole.shift)
    taken = numpy.zeros((len(parts) + 1, len(cells)), "int64")
    taken[0] = whole.counts.cumsum() - whole.counts
    for row, part in zip(taken[1:], parts, strict=True):
        numpy.add.at(row, cells.searchsorted(cells_of(part.least, whole.shift)), part.counts)
    runs = [
        (cell, pattern.first_bin, per_bin, per_bin * pattern.copies)
        for pattern in patterns
        for cell, per_bin in zip(pattern.keys or (), pattern.counts, strict=True)
    ]
    left = whole.counts.copy()
    for cell, _, _, packed in runs:
        left[cell] -= packed
    runs += [(cell, -1, left[cell], left[cell]) for cell in numpy.flatnonzero(left)]
    runs.sort(key=lambda run: (run[0], run[1] < 0, run[1]))
    _, first_bin, per_bin, length = numpy.array(runs, "int64").reshape(-1, 4).T.copy()
    starts, lengths = length.cumsum() - length, taken[1:].sum(axis=1)
    return Places(whole.shift, cells, taken.cumsum(axis=0), starts, first_bin, per_bin, lengths)


def label(sizes: Array, partition: int, places: Places) -> Array:
    """The bin of each row of one partition."""
    cells = cells_of(sizes, places.shift)
    # NumPy sorts 16-bit keys, such as token counts, in linear time.
    is_short = sizes.dtype.kind in "iu" and sizes.max(initial=0) < 2**16
    order = numpy.argsort(sizes.astype("uint16") if is_short else cells, kind="stable")
    first = places.first_place[partition]
    counts = places.first_place[partition + 1] - first
    if not numpy.array_equal(cells[order], places.cells.repeat(counts)):
        raise ValueError(f"partition {partition} no longer holds the sizes that were packed; persist them first")
    place = (first - (counts.cumsum() - counts)).repeat(counts) + numpy.arange(len(sizes))
    run = places.run_start.searchsorted(place, side="right") - 1
    bins = numpy.empty(len(sizes), "int64")
    bins[order] = places.run_first_bin[run] + (place - places.run_start[run]) // places.run_per_bin[run]
    return bins
