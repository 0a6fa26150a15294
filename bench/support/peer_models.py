"""How each peer is asked to solve a case.

As a program: `python -m support.peer_models PEER FILE OPTIONS SECONDS` prints `begun` and then one answer as JSON,
which is null if the peer cannot state the case. A peer's time leaves out starting Python, imports, reading the
file, any model building done here, and reading the packing out of the solution.
"""

import json
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from support.answers import Answer, CannotStateError, Pattern, begin
from support.cases import Case, Instance, Vector, load
from support.ortools_models import solve_ortools


class BinType(NamedTuple):
    kind: int
    capacities: Vector
    cost: int
    stock: int | None


def as_vector_packing(instance: Instance) -> tuple[list[BinType], list[Vector]]:
    """Each level of each kind is a type of bin, and the count is one more dimension where it matters."""
    if any(kind.stock is not None and len(kind.levels) > 1 for kind in instance.kinds):
        raise CannotStateError  # types of bin cannot share a stock
    extra = int(instance.count_matters)
    types = [
        BinType(index, kind.capacities + (most,) * extra, cost, kind.stock)
        for index, kind in enumerate(instance.kinds)
        for most, cost in kind.levels
        if most > 0 and kind.stock != 0
    ]
    return types, [weights + (1,) * extra for weights, _ in instance.items]


def solve_gcbp_pack(instance: Instance, seconds: float) -> Answer:
    """gcbp's own Python call, timed as the peers' are."""
    import gcbp

    kind, *others = instance.kinds
    if others or kind.stock is not None or len(kind.capacities) > 1:
        raise CannotStateError
    sizes, counts = [size for (size,), _ in instance.items], [count for _, count in instance.items]
    start = begin()
    result = gcbp.pack(
        sizes, kind.capacities[0], counts=counts, cost=dict(kind.levels), time_limit=seconds, threads=1
    )
    elapsed = time.perf_counter() - start
    patterns = [Pattern(0, 1, list(Counter(map(int, contents)).items())) for contents in result.bins]
    return Answer(result.status == "optimal", patterns, elapsed)


def solve_pyvpsolver(instance: Instance, seconds: float) -> Answer:
    """VPSolver's compressed arc-flow model, on HiGHS."""
    import highspy
    from pyvpsolver import MVP, VPSolver

    types, weights = as_vector_packing(instance)
    stocks = [-1 if bin_type.stock is None else bin_type.stock for bin_type in types]
    counts = [count for _, count in instance.items]
    problem = MVP([t.capacities for t in types], [t.cost for t in types], stocks, [[w] for w in weights], counts)
    highs = highspy.Highs()
    for option, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_abs_gap": 0.999}.items():
        highs.setOptionValue(option, value)
    graph, model = VPSolver.new_tmp_file(".afg"), VPSolver.new_tmp_file(".mps")
    start = begin()
    # Building the graph takes no time limit; the driver ends a run that passes it.
    subprocess.run(["vbp2afg", problem.filename, graph], stdout=subprocess.DEVNULL, check=True)
    subprocess.run(["afg2mps", graph, model], stdout=subprocess.DEVNULL, check=True)
    highs.readModel(model)
    highs.setOptionValue("time_limit", max(0.0, start + seconds - time.perf_counter()))
    highs.run()
    elapsed = time.perf_counter() - start
    if highs.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
        return Answer(False, None, elapsed)
    flows = zip(highs.getLp().col_names_, map(round, highs.getSolution().col_value), strict=True)
    solution = Path(VPSolver.new_tmp_file(".sol"))
    solution.write_text("".join(f"{name} {flow}\n" for name, flow in flows if flow))
    _, by_type = VPSolver.vbpsol(graph, str(solution), verbose=False)
    patterns = [
        Pattern(bin_type.kind, copies, list(Counter(item for item, _ in contents).items()))
        for bin_type, bins in zip(types, by_type, strict=True)
        for copies, contents in bins
        if contents
    ]
    return Answer(highs.getModelStatus() == highspy.HighsModelStatus.kOptimal, patterns, elapsed)


def solve_packingsolver(instance: Instance, seconds: float) -> Answer:
    """Its one-dimensional solver. A second dimension is its weight, and any further ones are its resources."""
    from packingsolver import onedimensional as solver

    types, weights = as_vector_packing(instance)
    # It takes no length of 0, so the first dimension without one serves as the length.
    first = next((place for place, column in enumerate(zip(*weights, strict=True)) if all(column)), None)
    if first is None:
        raise CannotStateError
    weights = [vector[first:] + vector[:first] for vector in weights]
    types = [t._replace(capacities=t.capacities[first:] + t.capacities[:first]) for t in types]
    builder = solver.InstanceBuilder()
    builder.set_objective(
        solver.Objective.BinPacking if len(types) == 1 else solver.Objective.VariableSizedBinPacking
    )
    total = sum(count for _, count in instance.items)
    for (size, *uses), (_, count) in zip(weights, instance.items, strict=True):
        builder.add_item_type(size, weight=uses[0] if uses else None, copies=count)
    for _, (capacity, *limits), cost, stock in types:
        weight = limits[0] if limits else None
        bin_type = builder.add_bin_type(capacity, cost=cost, maximum_weight=weight, copies=stock or total)
        for dimension, limit in enumerate(limits[1:], 2):
            resource = builder.add_bin_type_resource(bin_type, limit)
            for item, vector in enumerate(weights):
                builder.add_resource_consumption(bin_type, resource, item, [vector[dimension]])
    parameters = solver.OptimizeParameters()
    parameters.time_limit = seconds
    parameters.verbosity_level = 0
    model = builder.build()
    start = begin()
    output = solver.optimize(model, parameters)
    elapsed = time.perf_counter() - start
    if not output.solution.full():
        return Answer(False, None, elapsed)
    bins = (output.solution.bin(position) for position in range(output.solution.number_of_different_bins()))
    patterns = [
        Pattern(types[b.bin_type_id].kind, b.copies, list(Counter(item.item_type_id for item in b.items).items()))
        for b in bins
        if b.items
    ]
    return Answer(output.is_proven_optimal(), patterns, elapsed)


PEERS: dict[str, Callable[[Instance, float], Answer]] = {
    "pyvpsolver": solve_pyvpsolver,
    "packingsolver": solve_packingsolver,
    "ortools": solve_ortools,
}
MODELS = {"gcbp.pack": solve_gcbp_pack, **PEERS}


def main() -> None:
    peer, path, options, seconds = sys.argv[1:]
    instance = load(Case(Path(path), json.loads(options), name=path))
    try:
        answer = MODELS[peer](instance, float(seconds))
    except CannotStateError:
        answer = None
    print("\n" + json.dumps(answer))


if __name__ == "__main__":
    main()
