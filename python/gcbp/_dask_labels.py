"""The lazy labels of a Dask series, as an expression that Dask's planner may slice and regroup.

The planner pushes `tail` and `partitions[...]` down to the source, and reads several Parquet files as one
partition when few columns are wanted. So the number that `map_partitions` gives a partition says nothing about
its rows. What no plan changes is their order. This expression therefore remembers which of the counted partitions
it stands for and, if they have been joined, finds its place among them from the lengths of those before it.
"""

from functools import cached_property
from typing import Any

import numpy
import pandas
from dask.dataframe.dask_expr._collection import new_collection
from dask.dataframe.dask_expr._cumulative import CumulativeAggregations
from dask.dataframe.dask_expr._expr import Partitions
from dask.task_spec import DataNode, Task, TaskRef

from gcbp._histogram import Places, label


def series_of_labels(sizes: Any, places: Places) -> Any:
    return new_collection(Labels(sizes.expr, places, tuple(range(sizes.npartitions))))


class Labels(CumulativeAggregations):  # type: ignore[misc]
    """Like a running sum, it lines up with its source, and the planner pushes nothing through it."""

    _parameters = ("frame", "places", "numbers")

    @cached_property
    def _meta(self) -> Any:
        return pandas.Series(index=self.frame._meta.index, dtype="int64", name="bin")

    def _divisions(self) -> Any:
        return self.frame.divisions

    def _lower(self) -> None:
        return None

    @property
    def is_regrouped(self) -> bool:
        return bool(self.frame.npartitions != len(self.numbers))

    def _simplify_up(self, parent: Any, dependents: Any) -> Any:
        if not isinstance(parent, Partitions) or self.is_regrouped:
            return None
        numbers = tuple(self.numbers[number] for number in parent.partitions)
        return Labels(Partitions(self.frame, parent.partitions), self.places, numbers)

    def _layer(self) -> dict[Any, Any]:
        places = DataNode(f"places-{self.places.token}", self.places)
        tasks = [places]
        start: Any = 0
        for index in range(self.frame.npartitions):
            key, sizes = (self._name, index), TaskRef((self.frame._name, index))
            if self.is_regrouped:
                tasks.append(Task(key, label_joined, sizes, places.ref(), self.numbers, start))
                tasks.append(Task((f"end-{self._name}", index), end_of, sizes, start))
                start = tasks[-1].ref()
            else:
                tasks.append(Task(key, label_series, sizes, places.ref(), self.numbers[index]))
        return {task.key: task for task in tasks}


def end_of(sizes: Any, start: int) -> int:
    return start + len(sizes)


def label_series(sizes: Any, places: Places, number: int) -> Any:
    return pandas.Series(label(numpy.asarray(sizes), number, places), index=sizes.index, name="bin")


def label_joined(sizes: Any, places: Places, numbers: tuple[int, ...], start: int) -> Any:
    """`sizes` are the rows from `start` on of the partitions `numbers`, laid end to end."""
    values, bins = numpy.asarray(sizes), [numpy.empty(0, "int64")]
    ends = places.lengths[list(numbers)].cumsum() - start
    for number, first, end in zip(numbers, [-start, *ends[:-1]], ends, strict=True):
        if end > 0 and first < len(values):
            bins.append(label(values[max(first, 0) : end], number, places))
    if sum(map(len, bins)) != len(values):
        raise ValueError("there are more sizes than were packed; persist them first")
    return pandas.Series(numpy.concatenate(bins), index=sizes.index, name="bin")
