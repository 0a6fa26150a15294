"""What `pack` returns."""

from array import array
from contextlib import suppress
from functools import cached_property
from itertools import chain, repeat
from typing import TYPE_CHECKING, Any

from gcbp import _core
from gcbp._json import APTAS_FIELDS, WRITTEN_FIELDS, answer_as_json
from gcbp._numbers import Number, from_text, from_units
from gcbp._patterns import KindUse, Pattern
from gcbp._problem import Problem

if TYPE_CHECKING:
    from gcbp._core import RawKind, RawPattern

STORED_FIELDS = (*WRITTEN_FIELDS, "certificate")

# Past this many items, a list or an array with a place for each is refused.
LISTING_LIMIT = 2**32

# A pickle leaves these last parts off a pattern that has them: no other kind, no group and no resources.
PLAIN_ENDING = (0, None, None, None)


class Result:
    """A checked packing and a proven lower bound. The packing becomes Python objects only when asked for."""

    def __init__(self, problem: Problem) -> None:
        self._core: _core.Problem | None = problem.core
        self._fields: dict[str, str | None] = {}  # take the place of _core after unpickling
        self._keys = problem.keys
        self._has_counts = problem.has_counts
        self._size_style = problem.size_style
        self._cost_style = problem.cost_style
        self._use_styles = problem.use_styles

    def _field(self, name: str) -> str | None:
        return self._fields.get(name) if self._core is None else self._core.field(name)

    def _text(self, name: str) -> str:
        return self._field(name) or ""

    @property
    def status(self) -> str:
        """It is "optimal" when the lower bound equals the cost, and else "feasible", if every item is packed.

        Otherwise "short" when it is proven that the stock cannot hold them all, and else "unknown".
        """
        return self._text("status")

    @property
    def cost(self) -> Number:
        return from_text(self._text("cost"), self._cost_style)

    @property
    def lower_bound(self) -> Number:
        """No packing costs less, unless it leaves out more."""
        return from_text(self._text("lower_bound"), self._cost_style)

    @property
    def gap(self) -> float:
        """(cost - lower_bound) / cost"""
        return float(self._text("gap"))

    @property
    def bin_count(self) -> int:
        return int(self._text("bins"))

    @property
    def item_count(self) -> int:
        """How many are packed."""
        return int(self._text("items"))

    @property
    def unpacked_count(self) -> int:
        return int(self._field("unpacked_items") or 0)

    @property
    def unpacked_size(self) -> Number:
        return from_text(self._field("unpacked_size") or "0", self._size_style)

    @property
    def unpacked_bound(self) -> Number:
        """No packing leaves out less."""
        return from_text(self._field("unpacked_bound") or "0", self._size_style)

    @property
    def prefer_value(self) -> Number | None:
        """With `prefer`: the longest offcut, the number of patterns, or the largest load."""
        text = self._field("prefer_value")
        return None if text is None else from_text(text, self._size_style)

    @property
    def prefer_proven(self) -> bool:
        """Whether no packing of this cost does better by `prefer`."""
        return self._field("prefer_proven") == "true"

    @property
    def capacity(self) -> Number:
        """The largest, if there are several."""
        return from_text(self._text("capacity"), self._size_style)

    @property
    def method(self) -> str:
        """The route that the solver took."""
        return self._text("method")

    @property
    def stopped(self) -> str:
        """Why the search ended: "proved", "gap", "time", "interrupt", "memory" or "finished"."""
        return self._text("stopped")

    @property
    def seconds(self) -> float:
        return float(self._text("seconds"))

    @property
    def warning(self) -> str | None:
        """Set when sizes had more digits than are kept, and were rounded up."""
        return self._field("warning")

    @property
    def certificate(self) -> str | None:
        """The proof of the lower bound, if `pack` was asked for one."""
        return self._field("certificate")

    @property
    def certified_bound(self) -> Number | None:
        """The part of the lower bound that the certificate proves."""
        text = self._field("certified_bound")
        return None if text is None else from_text(text, self._cost_style)

    @property
    def aptas(self) -> dict[str, Number | str] | None:
        """The figures of the method "aptas"."""
        if self.method != "aptas":
            return None
        texts = {name: self._text(f"aptas.{name}") for name in APTAS_FIELDS}
        return {
            name: from_text(text, self._cost_style) if text[:1].isdigit() else text for name, text in texts.items()
        }

    @cached_property
    def _raw_patterns(self) -> "list[RawPattern]":
        assert self._core is not None  # a pickle holds this value
        return self._core.patterns(self._has_counts)

    @cached_property
    def _raw_unpacked(self) -> "list[RawPattern]":
        return [] if self._core is None else self._core.unpacked(self._has_counts)

    @cached_property
    def _raw_kinds(self) -> "list[RawKind]":
        return [] if self._core is None else self._core.kinds()

    @cached_property
    def _resources(self) -> list[tuple[str, int]]:
        """Each one's name and denominator."""
        return [] if self._core is None else [(name, int(unit)) for name, unit in self._core.resources()]

    @property
    def _is_plain(self) -> bool:
        return self._field("plain") != "false"

    def _by_resource(self, amounts: tuple[int, ...] | None) -> dict[str, Number]:
        triples = zip(self._resources, amounts or (), self._use_styles, strict=True)
        return {name: from_units(amount, unit, style) for (name, unit), amount, style in triples}

    @cached_property
    def kinds(self) -> list[KindUse]:
        """The kinds of bin in the given order, each with how many are used and what those cost."""
        if self._is_plain:
            return [KindUse(self._text("capacity"), self.capacity, None, self.bin_count, self.cost, None, {})]
        return [
            KindUse(
                kind["id"],
                from_units(kind["capacity"], int(self._text("size_denominator")), self._size_style),
                None if kind["stock"] < 0 else kind["stock"],
                kind["used"],
                from_text(kind["used_cost"] or "0", self._cost_style),
                kind["group"],
                self._by_resource(kind["limits"]),
            )
            for kind in self._raw_kinds
        ]

    @cached_property
    def patterns(self) -> list[Pattern]:
        """The bins in order, with equal ones listed once."""
        size_unit = int(self._text("size_denominator")), self._size_style
        cost_unit = int(self._text("cost_denominator")), self._cost_style
        patterns = [
            Pattern(
                first_bin,
                copies,
                from_units(cost, *cost_unit),
                from_units(load, *size_unit),
                sizes if size_unit[0] == 1 else tuple(from_units(size, *size_unit) for size in sizes),
                counts,
                rows if rows is None or self._keys is None else tuple(self._keys[row] for row in rows),
            )
            for first_bin, copies, cost, load, sizes, counts, rows, _, _, _, _ in self._raw_patterns
        ]
        if not self._is_plain:
            for pattern, (*_, kind, group, uses, _) in zip(patterns, self._raw_patterns, strict=True):
                pattern.kind = kind
                if group is not None:
                    pattern.group = group
                if uses is not None:
                    pattern.uses = self._by_resource(uses)
        return patterns

    @cached_property
    def bin_kinds(self) -> list[int]:
        """Each bin's index into `kinds`."""
        check_listable(self.bin_count, "bins")
        return list(chain.from_iterable(repeat(raw[7], raw[1]) for raw in self._raw_patterns))

    @cached_property
    def item_bins(self) -> Any:
        """Each item's bin, or -1, in the order of the input; a row takes as many places as its count.

        A read-only NumPy array of int64, or an `array.array` where NumPy is not installed.
        """
        try:
            import numpy
        except ImportError:
            return self._bins_of_items
        view = numpy.asarray(memoryview(self._bins_of_items))
        view.flags.writeable = False
        return view

    @cached_property
    def _bins_of_items(self) -> Any:
        length = self.item_count + self.unpacked_count
        check_listable(length, "items")
        if self._core is None:
            return array("q", chain.from_iterable(bins for _, bins in self._bins_by_row()))
        target = new_integers(length)
        self._core.store_item_bins(target)
        return target

    def _bins_by_row(self) -> list[tuple[int, list[int]]]:
        """For a problem with counts: the rows in order, each with the bins of its items."""
        found: dict[int, list[int]] = {}
        for first_bin, copies, _, _, _, counts, rows, _, _, _, _ in chain(self._raw_patterns, self._raw_unpacked):
            for row, count in zip(rows or (), counts, strict=True):
                found.setdefault(row, []).extend(sorted([*range(first_bin, first_bin + copies)] * count))
        return sorted(found.items())

    def _labels_of_items(self) -> list[Any] | None:
        """Each item's key or row, or None if those are its position."""
        if not self._has_counts:
            return self._keys
        rows = chain.from_iterable(repeat(row, len(bins)) for row, bins in self._bins_by_row())
        return list(rows if self._keys is None else map(self._keys.__getitem__, rows))

    @cached_property
    def _listing(self) -> tuple[list[list[Any]], list[Any]]:
        bins = _core.group_by_bin(self._bins_of_items, self.bin_count, self._labels_of_items())
        return bins, bins.pop()

    @cached_property
    def bins(self) -> list[list[Any]]:
        """For each bin, its items' indices, or their keys when the sizes were a dict."""
        return self._listing[0]

    @cached_property
    def unpacked(self) -> list[Any]:
        """The items that are left out, named as in `bins`."""
        if self.unpacked_count == 0 or not self._has_counts:
            return self._listing[1] if self.unpacked_count else []
        check_listable(self.unpacked_count, "items")
        left = sorted(pair for raw in self._raw_unpacked for pair in zip(raw[6] or (), raw[5], strict=True))
        return [row if self._keys is None else self._keys[row] for row, count in left for _ in range(count)]

    def to_frame(self) -> Any:
        """A pandas frame with a row for each item, in the order of the input: `item`, `bin` and the `kind`'s id.

        An item that is left out has neither of the last two.
        """
        import pandas

        bins, labels = self.item_bins, self._labels_of_items()
        ids = [kind.id for kind in self.kinds]
        id_of_bin = pandas.array([*map(ids.__getitem__, self.bin_kinds), None], dtype="string")
        return pandas.DataFrame(
            {
                "item": range(len(bins)) if labels is None else labels,
                "bin": pandas.arrays.IntegerArray(bins.copy(), bins < 0),
                "kind": id_of_bin.take(bins),
            }
        )

    def to_json(self) -> str:
        """The answer as `gcbp solve --format json` writes it and `gcbp verify` reads it, without ids."""
        return answer_as_json(self._field, self._raw_patterns, self._raw_unpacked, self._raw_kinds, self._resources)

    def __repr__(self) -> str:
        left_out = f", {self.unpacked_count} left out" if self.unpacked_count else ""
        return (
            f"<gcbp.Result {self.status}: cost {self._text('cost')}, lower bound {self._text('lower_bound')}, "
            f"{self.item_count} items in {self.bin_count} bins{left_out}>"
        )

    def _repr_html_(self) -> str:
        from gcbp._drawing import draw

        gap = f", gap {100 * self.gap:.2g}%" if self.gap else ""
        summary = f"cost {self.cost}, lower bound {self.lower_bound}{gap}. Items: {self.item_count:,}. "
        summary += f"Bins: {self.bin_count:,}" + (f", of capacity {self.capacity}." if self._is_plain else ".")
        if self.unpacked_count:
            summary += f" Items left out: {self.unpacked_count:,}, of total size {self.unpacked_size}."
        spacing = float(from_text(self._text("spacing"), "float"))
        trims = [kind["trim"] / int(self._text("size_denominator")) for kind in self._raw_kinds]
        return draw(self.status, summary, self.patterns, self.kinds, spacing, None if self._is_plain else trims)

    def __getstate__(self) -> dict[str, Any]:
        """Plain data, which later releases must go on reading."""
        state: dict[str, Any] = {
            "fields": {name: self._field(name) for name in STORED_FIELDS},
            "keys": self._keys,
            "size_kind": self._size_style,
            "cost_kind": self._cost_style,
            "patterns": [raw[:7] if raw[7:] == PLAIN_ENDING else raw for raw in self._raw_patterns],
        }
        if not self._is_plain:
            state |= {"kinds": self._raw_kinds, "unpacked": self._raw_unpacked}
            state |= {"resources": self._resources, "use_styles": self._use_styles}
        if not self._has_counts:
            state["item_bins"] = item_bins = array("q")
            item_bins.frombytes(memoryview(self._bins_of_items).tobytes())
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._core, self._fields, self._keys = None, state["fields"], state["keys"]
        self._size_style, self._cost_style = state["size_kind"], state["cost_kind"]
        self._raw_patterns = [raw + PLAIN_ENDING if len(raw) == 7 else raw for raw in state["patterns"]]
        self._raw_kinds, self._raw_unpacked = state.get("kinds", []), state.get("unpacked", [])
        self._resources, self._use_styles = state.get("resources", []), state.get("use_styles", [])
        self._has_counts = "item_bins" not in state
        if not self._has_counts:
            self._bins_of_items = state["item_bins"]


def check_listable(count: int, things: str) -> None:
    if count > LISTING_LIMIT:
        raise ValueError(f"{count} {things} are too many to list; use .patterns")


def new_integers(length: int) -> Any:
    """Room for 64-bit integers. NumPy leaves it unwritten and asks for large pages, which pays when it is long."""
    if length > 100_000:
        with suppress(ImportError):
            import numpy

            return numpy.empty(length, "int64")
    return array("q", [0]) * length
