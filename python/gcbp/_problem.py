"""From the caller's arguments to a problem in the library."""

from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias, TypeVar

from gcbp import _core
from gcbp._columns import MissingRowError, is_frame, line_up, read_column
from gcbp._costs import Cost, spell_cost
from gcbp._groups import group_columns, name_of, number_groups
from gcbp._kinds import Kind, Kinds, check_unit, read_kinds
from gcbp._numbers import Style, Value, spell, style_of

Values: TypeAlias = Iterable[Value] | Mapping[Any, Value]
Groups: TypeAlias = Iterable[object] | Mapping[Any, object]
Reply = TypeVar("Reply")


class Problem:
    """A problem in the library, with what is needed to speak of it in the caller's terms."""

    def __init__(
        self,
        sizes: Values,
        options: Mapping[str, object],
        counts: Values | None,
        kinds: Kinds | None,
        groups: Groups | None,
        uses: Mapping[str, Values] | None,
        limits: Mapping[str, Value] | None,
    ) -> None:
        """Options that are None keep the library's defaults. The cost follows, with `set_cost`."""
        self.core = _core.Problem()
        self.keys = list(sizes) if isinstance(sizes, Mapping) else None
        self.has_counts = counts is not None
        self.kinds: list[Kind] = []
        self.resources: list[str] = []
        self.cost_style: Style = "float"
        self.use_styles: list[Style] = []
        column = read_column("sizes", sizes)
        self.length = len(column)
        self.call(self.set_options, options)
        lengths = [options["capacity"], options["spacing"], options["trim"]]
        if uses is not None or limits:
            self.add_resources(uses, limits or {})
        if kinds is not None:
            if options["capacity"] is not None:
                raise ValueError("give either a capacity or kinds, not both")
            check_unit(kinds, sizes)
            self.kinds = read_kinds(kinds, self.resources, group_columns(groups))
            self.add_kinds(has_groups=groups is not None)
            lengths += [length for kind in self.kinds for length in (kind.capacity, kind.trim)]
        count_column = None if counts is None else self.read_counts(counts, sizes)
        types = self.call(self.core.add_sizes, column, count_column)
        self.size_style = style_of({*types, *map(type, lengths)})
        if groups is not None:
            self.set_groups(groups, sizes)
        if uses is not None:
            self.set_uses(uses, limits or {}, sizes)

    def call(self, method: Callable[..., Reply], *arguments: object) -> Reply:
        """Calls the library, and names the item or the kind that it objects to."""
        try:
            return method(*arguments)
        except ValueError as error:
            match error.args:
                case (str(message), int(row), int(kind)):
                    if row >= 0:
                        raise self.blame(row, message) from None
                    raise (
                        self.blame_kind(kind, message) if 0 <= kind < len(self.kinds) else ValueError(message)
                    ) from None
            raise

    def blame(self, row: int, message: str) -> ValueError:
        return ValueError(f"item {row if self.keys is None else self.keys[row]!r}: {message}")

    def blame_kind(self, number: int, message: str) -> ValueError:
        name = self.kinds[number].id
        return ValueError(f"kind {number if name is None else repr(spell(name))}: {message}")

    def set_options(self, options: Mapping[str, object]) -> None:
        for name, value in options.items():
            if value is not None:
                self.core.set(name, str(value))

    # ---- Bins ----

    def add_resources(self, uses: Mapping[str, Values] | None, limits: Mapping[str, Value]) -> None:
        if not (uses is None or isinstance(uses, Mapping) or is_frame(uses)):
            raise TypeError(f"uses must be a dict of columns or a data frame, not {type(uses).__name__}")
        self.resources = [] if uses is None else list(getattr(uses, "columns", uses))
        self.check_limits(limits)
        for name in self.resources:
            self.call(
                self.core.add_resource, str(name), None if (limit := limits.get(name)) is None else str(limit)
            )

    def check_limits(self, limits: Mapping[str, Value]) -> None:
        for name in dict(limits):
            if name not in self.resources:
                raise ValueError(f"there is a limit on {name!r}, but uses does not say how much each item takes")

    def add_kinds(self, *, has_groups: bool) -> None:
        for number, kind in enumerate(self.kinds):
            try:
                if kind.group is not None and not has_groups:
                    raise ValueError("it serves one group, but the items have no groups")
                self.add_kind(number, kind)
            except ValueError as error:
                raise self.blame_kind(number, error.args[0]) from None

    def add_kind(self, number: int, kind: Kind) -> None:
        self.core.add_kind(str(kind.capacity))
        for name in ("id", "stock", "max_items", "trim"):
            if (value := getattr(kind, name)) is not None:
                self.core.set_kind(number, name, spell(value))
        if kind.group is not None:
            self.core.set_kind(number, "group", name_of(kind.group))
        if kind.limits is not None:
            self.check_limits(kind.limits)
            for name, limit in kind.limits.items():
                self.core.set_kind_limit(number, self.resources.index(name), str(limit))

    def set_cost(self, cost: Cost | None, *, without_items: bool = False) -> None:
        """`without_items` makes an empty problem speak of every count, as it does for `classify`."""
        any_fit = self.length > 0 or without_items
        if self.kinds:
            self.set_costs_of_kinds(cost, any_fit)
        elif cost is not None:
            spec, values = spell_cost(cost, self.most_items()[0] if callable(cost) and any_fit else 1)
            self.call(self.core.set, "cost", spec)
            self.cost_style = style_of(set(map(type, values)))

    def set_costs_of_kinds(self, cost: Cost | None, any_fit: bool) -> None:
        has_function = callable(cost) or any(callable(kind.cost) for kind in self.kinds)
        most = self.most_items() if has_function and any_fit else [1] * len(self.kinds)
        types: set[type] = set()
        if cost is not None:
            heirs = [items for items, kind in zip(most, self.kinds, strict=True) if kind.cost is None]
            spec, values = spell_cost(cost, max(heirs, default=1))
            self.call(self.core.set, "cost", spec)
            types.update(map(type, values))
        for number, kind in enumerate(self.kinds):
            if kind.cost is not None:
                types.update(map(type, self.set_kind_cost(number, kind.cost, most[number])))
            elif cost is None:
                types.add(type(kind.capacity))
        self.cost_style = style_of(types)

    def set_kind_cost(self, number: int, cost: Cost, most_items: int) -> Sequence[Any]:
        try:
            spec, values = spell_cost(cost, most_items)
            self.core.set_kind(number, "cost", spec)
        except ValueError as error:
            raise self.blame_kind(number, error.args[0] if error.args else repr(error)) from None
        return values

    def most_items(self) -> list[int]:
        """For each kind. The library tells it for a flat cost."""
        for number, kind in enumerate(self.kinds):
            if kind.cost is not None:
                self.call(self.core.set_kind, number, "cost", "1")
        self.call(self.core.classify)
        return [kind["most_items"] for kind in self.core.kinds()]

    # ---- Items ----

    def beside(self, sizes: Values, name: str, values: Any, entry: str) -> Any:
        """`values` as a column with one entry for each size."""
        try:
            column = read_column(name, line_up(name, values, sizes, self.length))
        except MissingRowError as missing:
            raise self.blame(missing.row, f"it has no {entry}") from None
        if len(column) != self.length:
            raise ValueError(f"there are {self.length} sizes but {len(column)} {name}")
        return column

    def set_groups(self, groups: Any, sizes: Values) -> None:
        parts = [groups[name] for name in groups.columns] if is_frame(groups) else [groups]
        columns = [self.beside(sizes, "groups", part, "group") for part in parts]
        lists = [column.tolist() if hasattr(column, "tolist") else column for column in columns]
        rows = lists[0] if len(lists) == 1 else list(zip(*lists, strict=True))
        try:
            self.call(self.core.set_groups, self.call(number_groups, rows, self.core.add_group))
        except MissingRowError as missing:
            raise self.blame(missing.row, "it has no group") from None

    def set_uses(self, uses: Mapping[str, Values], limits: Mapping[str, Value], sizes: Values) -> None:
        for number, name in enumerate(self.resources):
            column = self.beside(sizes, f"uses of {name!r}", uses[name], f"use of {name!r}")
            bounds = [limits.get(name), *(kind.limits.get(name) for kind in self.kinds if kind.limits is not None)]
            self.use_styles.append(style_of({*self.call(self.core.set_uses, number, column), *map(type, bounds)}))

    def read_counts(self, counts: Values, sizes: Values) -> Any:
        column = self.beside(sizes, "counts", counts, "count")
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
