"""What a solver hands back, and the check that every answer passes, in exact arithmetic."""

import time
from fractions import Fraction
from typing import NamedTuple

from support.cases import Case, Instance


class CannotStateError(Exception):
    """The solver has no way to say what the case asks."""


class WrongAnswerError(Exception):
    """The packing breaks a rule, or a claim about it is false."""


class Pattern(NamedTuple):
    kind: int
    copies: int
    items: list[tuple[int, int]]  # (index of the item, count)


class Answer(NamedTuple):
    proven: bool
    patterns: list[Pattern] | None
    seconds: float


class Outcome(NamedTuple):
    """A checked answer. The last two figures, of the whole process, show whether it had a core to itself."""

    proven: bool
    cost: float | None
    seconds: float
    fault: str = ""
    process_seconds: float = 0
    cpu_seconds: float = 0


def begin() -> float:
    """Tells the driver that the solver's time runs from here, and returns the clock."""
    print("begun", flush=True)
    return time.perf_counter()


def require(holds: bool, complaint: str) -> None:
    if not holds:
        raise WrongAnswerError(complaint)


def checked_cost(instance: Instance, patterns: list[Pattern]) -> Fraction:
    packed, used, cost = [0] * len(instance.items), [0] * len(instance.kinds), 0
    for index, copies, items in patterns:
        kind, count = instance.kinds[index], sum(number for _, number in items)
        require(copies > 0 and all(number > 0 for _, number in items), "a count is not positive")
        require(1 <= count <= kind.levels[-1][0], f"a bin holds {count} items")
        for dimension, capacity in enumerate(kind.capacities):
            load = sum(instance.items[item][0][dimension] * number for item, number in items)
            require(load <= capacity, "a bin is overfull")
        for item, number in items:
            packed[item] += copies * number
        used[index] += copies
        cost += copies * kind.cost_of(count)
    require(packed == [count for _, count in instance.items], "the items are not the case's")
    for kind, number in zip(instance.kinds, used, strict=True):
        require(kind.stock is None or number <= kind.stock, "more bins are used than are in stock")
    return cost * instance.cost_unit


def judge(case: Case, instance: Instance, answer: Answer) -> Outcome:
    if answer.patterns is None:
        return Outcome(False, None, answer.seconds)
    cost = float(checked_cost(instance, answer.patterns))
    require(not answer.proven or cost <= case.known.get("upper", cost), f"{cost:g} is called optimal, and is not")
    return Outcome(answer.proven, cost, answer.seconds)
