"""The two models that OR-Tools is given. They cover one kind of bin and one resource."""

from collections import defaultdict
from datetime import timedelta
from typing import Any, NamedTuple

from support.answers import Answer, CannotStateError, Pattern, begin
from support.cases import Instance, Kind

Node = tuple[int, int]  # (load, items)
Arc = tuple[Node, Node, int]  # (tail, head, index of the size)

# Past this many arcs, OR-Tools does better on the assignment model.
ARC_LIMIT = 60_000


class Plain(NamedTuple):
    kind: Kind
    capacity: int
    items: list[tuple[int, int]]  # (size, count), largest first
    count_matters: bool


def first_fit(instance: Plain) -> list[list[int]]:
    """First fit decreasing, as lists of size indices: the packing that OR-Tools starts from."""
    bins: list[list[int]] = []
    rooms: list[int] = []
    for index, (size, count) in enumerate(instance.items):
        place = 0
        for _ in range(count):
            while place < len(bins) and (rooms[place] < size or len(bins[place]) == instance.kind.levels[-1][0]):
                place += 1
            if place == len(bins):
                bins.append([])
                rooms.append(instance.capacity)
            bins[place].append(index)
            rooms[place] -= size
    return bins


def arc_flow_graph(instance: Plain, start: list[list[int]]) -> dict[Arc, int] | None:
    """Arcs, each with its flow in `start`, or None when there are too many.

    A path from (0, 0) is a bin, filled from the largest size down.
    """
    step = int(instance.count_matters)
    most_items = instance.kind.levels[-1][0]
    nodes = {(0, 0)}
    arcs: set[Arc] = set()
    for index, (size, count) in enumerate(instance.items):
        frontier = set(nodes)
        for _ in range(min(count, most_items)):
            tails = [tail for tail in frontier if tail[0] + size <= instance.capacity and tail[1] < most_items]
            heads = [(filled + size, items + step) for filled, items in tails]
            arcs.update((tail, head, index) for tail, head in zip(tails, heads, strict=True))
            frontier = set(heads) - nodes
            nodes |= frontier
        if len(arcs) > 10 * ARC_LIMIT:
            return None
    # Nodes with the same count and the same longest way onwards can merge.
    onwards: dict[Node, int] = defaultdict(int)
    for tail, head, index in sorted(arcs, reverse=True):
        onwards[tail] = max(onwards[tail], instance.items[index][0] + onwards[head])
    label = {node: (instance.capacity - onwards[node], node[1]) for node in nodes} | {(0, 0): (0, 0)}
    flows = {(label[tail], label[head], index): 0 for tail, head, index in sorted(arcs)}
    for contents in start:
        tail = (0, 0)
        for index in contents:
            head = (tail[0] + instance.items[index][0], tail[1] + step)
            flows[label[tail], label[head], index] += 1
            tail = head
    return flows if len(flows) <= ARC_LIMIT else None


def paths(flows: dict[Arc, int]) -> list[Pattern]:
    """Splits a flow into its bins."""
    onwards: dict[Node, list[Arc]] = defaultdict(list)
    for arc, flow in flows.items():
        onwards[arc[0]] += [arc] * flow
    patterns = []
    while onwards[0, 0]:
        node = (0, 0)
        items: list[tuple[int, int]] = []
        while onwards[node] and (not items or node != (0, 0)):
            _, node, index = onwards[node].pop()
            items.append((index, 1))
        patterns.append(Pattern(0, 1, items))
    return patterns


def solve_arc_flow(instance: Plain, flows: dict[Arc, int], seconds: float) -> Answer:
    from ortools.math_opt.python import mathopt

    model = mathopt.Model()
    hint: dict[Any, int] = {}
    balance: dict[Node, list[tuple[int, Any]]] = defaultdict(list)
    cover: dict[int, list[Any]] = defaultdict(list)
    arcs = {}
    for (tail, head, index), start in flows.items():
        flow = arcs[tail, head, index] = model.add_integer_variable(lb=0, ub=instance.items[index][1])
        hint[flow] = start
        balance[tail].append((-1, flow))
        balance[head].append((1, flow))
        cover[index].append(flow)
    del balance[0, 0]
    ends: dict[int, list[Any]] = defaultdict(list)
    for (_, items), terms in balance.items():
        end = model.add_variable(lb=0)
        hint[end] = sum(sign * hint[flow] for sign, flow in terms)
        model.add_linear_constraint(mathopt.fast_sum(sign * flow for sign, flow in terms) == end)
        ends[instance.kind.cost_of(items)].append(end)
    bins = {cost: model.add_integer_variable(lb=0) for cost in ends}
    for cost, variables in ends.items():
        hint[bins[cost]] = sum(hint[end] for end in variables)
        model.add_linear_constraint(mathopt.fast_sum(variables) == bins[cost])
    for index, variables in cover.items():
        model.add_linear_constraint(mathopt.fast_sum(variables) >= instance.items[index][1])
    model.minimize(mathopt.fast_sum(cost * number for cost, number in bins.items()))
    proven, values, elapsed = run_ortools(model, "HIGHS", hint, seconds)
    return Answer(proven, paths({arc: values[flow] for arc, flow in arcs.items()}) if values else None, elapsed)


def solve_assignment(instance: Plain, start: list[list[int]], seconds: float) -> Answer:
    from ortools.math_opt.python import mathopt

    start_cost, least_cost = (
        sum(instance.kind.cost_of(len(contents)) for contents in start),
        instance.kind.levels[0][1],
    )
    bin_limit = sum(count for _, count in instance.items)
    if least_cost > 0:
        bin_limit = min(bin_limit, start_cost // least_cost)
    model = mathopt.Model()
    hint: dict[Any, int] = {}
    held = [[model.add_integer_variable(lb=0, ub=count) for _, count in instance.items] for _ in range(bin_limit)]
    costs: list[Any] = []
    padded = sorted(start, key=len, reverse=True) + [[]] * (bin_limit - len(start))
    for row, contents in zip(held, padded, strict=True):
        paid = [(model.add_binary_variable(), most, cost) for most, cost in instance.kind.levels]
        hint.update((number, contents.count(index)) for index, number in enumerate(row))
        hint.update(
            (flag, bool(contents) and cost == instance.kind.cost_of(len(contents))) for flag, _, cost in paid
        )
        used = mathopt.fast_sum(flag for flag, _, _ in paid)
        filled = mathopt.fast_sum(size * number for (size, _), number in zip(instance.items, row, strict=True))
        model.add_linear_constraint(used <= 1)
        model.add_linear_constraint(filled <= instance.capacity * used)
        model.add_linear_constraint(mathopt.fast_sum(row) <= mathopt.fast_sum(f * most for f, most, _ in paid))
        costs.append(mathopt.fast_sum(flag * cost for flag, _, cost in paid))
        if len(costs) > 1:
            model.add_linear_constraint(costs[-1] <= costs[-2])
    for index, (_, count) in enumerate(instance.items):
        model.add_linear_constraint(mathopt.fast_sum(row[index] for row in held) == count)
    model.minimize(mathopt.fast_sum(costs))
    proven, values, elapsed = run_ortools(model, "CP_SAT", hint, seconds)
    if not values:
        return Answer(False, None, elapsed)
    contents_of = ([(index, values[number]) for index, number in enumerate(row) if values[number]] for row in held)
    return Answer(proven, [Pattern(0, 1, items) for items in contents_of if items], elapsed)


def run_ortools(
    model: Any, backend: str, hint: dict[Any, int], seconds: float
) -> tuple[bool, dict[Any, int], float]:
    from ortools.math_opt.python import mathopt

    parameters = mathopt.SolveParameters(time_limit=timedelta(seconds=seconds), relative_gap_tolerance=0)
    if backend == "CP_SAT":
        parameters.threads = 8  # its portfolio of strategies needs them, however many cores there are
    start = mathopt.ModelSolveParameters(solution_hints=[mathopt.SolutionHint(variable_values=hint)])
    begin()
    result = mathopt.solve(model, mathopt.SolverType[backend], params=parameters, model_params=start)
    proven = result.termination.reason == mathopt.TerminationReason.OPTIMAL
    values = result.variable_values() if result.has_primal_feasible_solution() else {}
    return (
        proven,
        {variable: round(value) for variable, value in values.items()},
        result.solve_time().total_seconds(),
    )


def solve_ortools(whole: Instance, seconds: float) -> Answer:
    """Arc flow on HiGHS, which beats SCIP and CP-SAT on that model. Where the graph is too large, or a classic
    case has crowded bins, an assignment of items to bins on CP-SAT."""
    kind, *others = whole.kinds
    if others or kind.stock is not None or len(kind.capacities) > 1:
        raise CannotStateError
    items = [(size, count) for (size,), count in whole.items]
    instance = Plain(kind, kind.capacities[0], items, whole.count_matters)
    start = first_fit(instance)
    is_crowded = not instance.count_matters and sum(map(len, start)) >= 6 * len(start)
    flows = None if is_crowded else arc_flow_graph(instance, start)
    return solve_assignment(instance, start, seconds) if flows is None else solve_arc_flow(instance, flows, seconds)
