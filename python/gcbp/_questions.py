"""pack, classify and verify."""

import json
import os
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from gcbp._core import default_time_limit, default_verify_time_limit
from gcbp._costs import Cost
from gcbp._kinds import Kinds
from gcbp._numbers import Number, Value, from_text
from gcbp._problem import Groups, Problem, Values
from gcbp._result import Result


@dataclass(frozen=True)
class Progress:
    seconds: float
    cost: float
    """Of the best packing so far; infinite before the first."""
    lower_bound: float


@dataclass(frozen=True)
class Classification:
    k: int
    """The least count with the lowest cost for each item."""
    complexity: str
    """Either "polynomial" or "strongly-np-hard"."""
    reason: str
    kinds: tuple["Classification", ...] = field(default=(), repr=False)
    """With kinds of bin, the answer for each. The fields above are those of the first."""


@dataclass(frozen=True)
class Verdict:
    """True when the answer is valid."""

    valid: bool
    cost: Number | None
    certified_bound: Number | None
    """What could be checked, never a number taken from the answer."""
    reason: str | None
    unpacked_size: Number = field(default=0, repr=False)
    """What a valid answer leaves out."""
    certified_unpacked_bound: Number = field(default=0, repr=False)
    """What every packing was shown to leave out."""

    def __bool__(self) -> bool:
        return self.valid


def pack(
    sizes: Values,
    capacity: Value | None = None,
    *,
    cost: Cost | None = None,
    counts: Values | None = None,
    max_items: int | None = None,
    spacing: Value = 0,
    trim: Value | None = None,
    kinds: Kinds | None = None,
    groups: Groups | None = None,
    uses: Mapping[str, Values] | None = None,
    limits: Mapping[str, Value] | None = None,
    prefer: Literal["offcut", "patterns", "balance"] | None = None,
    time_limit: float | None = default_time_limit,
    gap: Value = 0,
    threads: int = 0,
    seed: int = 0,
    method: Literal["auto", "greedy", "aptas"] = "auto",
    epsilon: Value = "1/4",
    exhaustive: bool = False,
    certificate: bool = False,
    progress: Callable[[Progress], object] | None = None,
) -> Result:
    """Packs items into bins at the least total cost, and proves a lower bound.

    >>> pack([6, 6, 4, 4, 7], capacity=10, cost=[10, 14])
    <gcbp.Result optimal: cost 38, lower bound 38, 5 items in 3 bins>

    Args:
        sizes: A list, a dict, an array or a column. A float means its shortest decimal spelling.
        capacity: The size of a bin, 1 by default. Not together with `kinds`.
        cost: What a bin of n items costs: a number, a list [f(1), f(2), ...], a dict of tiers
            {2: 10, 5: 14, math.inf: 30}, a function of n, or text such as "10+3*sqrt(n)".
            By default 1, or with `kinds` each kind's capacity.
        counts: How many items there are of each size.
        max_items: The most items in a bin.
        spacing: Lost between neighbours: n items take trim + sum + (n-1)*spacing.
        trim: Lost once in each bin.
        kinds: The bins to choose from: a list of `Kind`s or of dicts, or a data frame. If their stock cannot
            hold every item, the result's status is "short", and `unpacked` lists the rest.
        groups: Each item's group. Items of different groups never share a bin.
        uses: For each further resource, how much each item uses: {"cpu": cores}.
        limits: For each of those resources, how much a bin has, unless its kind says otherwise: {"cpu": 16}.
        prefer: Among the cheapest packings, the one with the longest "offcut", the fewest "patterns", or the
            best "balance".
        time_limit: Wall seconds, or None for no limit.
        gap: Stop once (cost - lower_bound) / cost is at most this: 0.01 or "1%".
        threads: 0 stands for the usable cores.
        seed: With one thread, fixes the answer unless the time limit is reached.
        method: "greedy" answers at once; "aptas" is the approximation scheme.
        epsilon: For "aptas"; its inverse must be whole.
        exhaustive: For "aptas": try every guess.
        certificate: Keep the proof of the lower bound in the result.
        progress: Called after improvements and several times a second; return True to stop.

    Raises:
        ValueError: For bad input, naming the item or the kind.
        KeyboardInterrupt: On Ctrl-C. Its attribute `result` is the best packing so far, if there is one.
    """
    options = {
        "capacity": capacity,
        "spacing": spacing,
        "trim": trim,
        "max_items": max_items,
        "prefer": prefer,
        "time_limit": "inf" if time_limit is None else time_limit,
        "gap": str(gap),
        "threads": str(threads),
        "seed": str(seed),
        "method": str(method),
        "epsilon": str(spell_epsilon(epsilon)),
        "exhaustive": "true" if exhaustive else None,
        "certificate": "true" if certificate else None,
    }
    problem = Problem(sizes, options, counts, kinds, groups, uses, limits)
    problem.set_cost(cost)
    result = Result(problem)
    try:
        problem.call(problem.core.solve, progress and (lambda *figures: progress(Progress(*figures))))
    except KeyboardInterrupt as interrupt:
        vars(interrupt)["result"] = result if result.status else None
        raise
    if result.warning:
        warnings.warn(result.warning, stacklevel=2)
    return result


def spell_epsilon(epsilon: Value) -> Value:
    """Lets the float 1/3 stand for a third."""
    if isinstance(epsilon, float) and 1e-9 < epsilon <= 1 and 1 / round(1 / epsilon) == epsilon:
        return f"1/{round(1 / epsilon)}"
    return epsilon


def classify(
    sizes: Values = (),
    capacity: Value | None = None,
    *,
    cost: Cost | None = None,
    counts: Values | None = None,
    max_items: int | None = None,
    spacing: Value = 0,
    trim: Value | None = None,
    kinds: Kinds | None = None,
    groups: Groups | None = None,
    uses: Mapping[str, Values] | None = None,
    limits: Mapping[str, Value] | None = None,
) -> Classification:
    """Finds the cost's complexity class, over the counts that fit in a bin or, without sizes, up to a million.

    >>> classify(cost=[10, 14, 25]).complexity
    'polynomial'
    """
    options = {"capacity": capacity, "spacing": spacing, "trim": trim, "max_items": max_items}
    problem = Problem(sizes, options, counts, kinds, groups, uses, limits)
    problem.set_cost(cost, without_items=True)
    problem.call(problem.core.classify)
    found = [
        Classification(kind["k"], kind["complexity"] or "", kind["reason"] or "") for kind in problem.core.kinds()
    ]
    return found[0] if kinds is None else replace(found[0], kinds=tuple(found))


def verify(
    sizes: Values,
    answer: Result | Mapping[str, Any] | str | bytes | os.PathLike[str],
    capacity: Value | None = None,
    *,
    cost: Cost | None = None,
    counts: Values | None = None,
    max_items: int | None = None,
    spacing: Value = 0,
    trim: Value | None = None,
    kinds: Kinds | None = None,
    groups: Groups | None = None,
    uses: Mapping[str, Values] | None = None,
    limits: Mapping[str, Value] | None = None,
    certificate: str | bytes | os.PathLike[str] | None = None,
    time_limit: float | None = default_verify_time_limit,
) -> Verdict:
    """Checks a packing, and a certificate of its lower bound, in exact arithmetic.

    `answer` is a result, or a JSON answer as text, as a dict or at a `Path`. `certificate` is text or a `Path`;
    by default it is the result's own. If `time_limit` ends its check, the certificate goes unused, with a warning.
    The other arguments describe the problem as they do for `pack`.
    """
    options = {"capacity": capacity, "spacing": spacing, "trim": trim, "max_items": max_items}
    options["time_limit"] = "inf" if time_limit is None else time_limit
    problem = Problem(sizes, options, counts, kinds, groups, uses, limits)
    problem.set_cost(cost)
    if isinstance(answer, Result):
        certificate = answer.certificate if certificate is None else certificate
        answer = answer.to_json()
    elif isinstance(answer, Mapping):
        answer = json.dumps(dict(answer), default=str)
    elif not isinstance(answer, str | bytes | os.PathLike):
        raise TypeError(f"answer must be a gcbp.Result or a JSON answer, not {type(answer).__name__}")
    problem.call(problem.core.verify, contents(answer), None if certificate is None else contents(certificate))
    if warning := problem.core.field("warning"):
        warnings.warn(warning, stacklevel=2)
    texts = (problem.core.field(name) for name in ("cost", "certified_bound"))
    total, bound = (None if text is None else from_text(text, problem.cost_style) for text in texts)
    texts = (problem.core.field(name) for name in ("unpacked_size", "certified_unpacked_bound"))
    left, least_left = (from_text(text or "0", problem.size_style) for text in texts)
    return Verdict(
        problem.core.field("valid") == "true", total, bound, problem.core.field("reason"), left, least_left
    )


def contents(source: str | bytes | os.PathLike[str]) -> str | bytes:
    if not isinstance(source, os.PathLike):
        return source
    with open(source, "rb") as file:
        return file.read()
