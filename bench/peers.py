"""gcbp beside VPSolver, PackingSolver and OR-Tools, on one core: which cases each proves optimal, and how fast.

Run it through `make bench ARGS='peers ...'`, which installs the peers. support/cases.py describes case lists, and
support/peer_models.py the model that each peer is given. Every packing is checked. A case that a solver does not
prove, or cannot state, counts as the time limit.
"""

import argparse
import importlib.metadata
import json
import os
import statistics
import sys
import time
from pathlib import Path

from support.answers import Outcome
from support.cases import Case, read_folder, read_list, write_list
from support.peer_models import PEERS
from support.running import BUILD, CANNOT_STATE, run

# The whole command, and the Python call alone.
OURS = ["gcbp", "gcbp.pack"]

Outcomes = dict[str, dict[str, Outcome]]  # by solver, then by case


def installed_peers(solvers: list[str]) -> dict[str, str]:
    versions = {}
    for peer in filter(PEERS.__contains__, solvers):
        try:
            versions[peer] = importlib.metadata.version(peer)
        except importlib.metadata.PackageNotFoundError:
            print(f"Skipped {peer}: it is not installed for Python {sys.version.split()[0]}.\n")
    return versions


def measure(cases: list[Case], solvers: list[str], options: argparse.Namespace) -> Outcomes | None:
    """Runs what the results file lacks. None when --pause-after cut that short."""
    stored = json.loads(options.results.read_text()) if options.results and options.results.exists() else {}
    known = stored.setdefault(f"{options.time_limit:g} s", {})
    for solver in options.redo:
        for case in cases:
            known.get(solver, {}).pop(case.name, None)
    start = time.monotonic()
    for case in cases:
        for solver in solvers:
            if case.name in known.setdefault(solver, {}):
                continue
            if time.monotonic() - start > options.pause_after:
                return None
            known[solver][case.name] = run(solver, case, options.time_limit)._asdict()
            if options.results:
                options.results.write_text(json.dumps(stored, indent=1))
    return {solver: {case.name: Outcome(**known[solver][case.name]) for case in cases} for solver in solvers}


def time_to_prove(outcome: Outcome, limit: float) -> float:
    return min(max(outcome.seconds, 1e-6), limit) if outcome.proven else limit


def print_table(outcomes: Outcomes, versions: dict[str, str], limit: float) -> None:
    times = {solver: [time_to_prove(o, limit) for o in runs.values()] for solver, runs in outcomes.items()}
    peer_times = [values for solver, values in times.items() if solver in PEERS]
    if len(peer_times) > 1:
        times["the fastest peer on each case"] = [min(column) for column in zip(*peer_times, strict=True)]
    means = {solver: statistics.geometric_mean(values) for solver, values in times.items()}
    ours = [solver for solver in OURS if solver in means]
    print(f"| Solver | Proven in {limit:g} s | Geometric mean |", *(f"Ratio to {solver} |" for solver in ours))
    print("|---|---:|---:|" + "---:|" * len(ours))
    for solver, values in times.items():
        name = f"{solver} {versions.get(solver, '')}".strip()
        print(
            f"| {name} | {sum(value < limit for value in values)} of {len(values)} | {means[solver]:.4f} s |",
            *(f"{means[solver] / means[base]:.1f} |" for base in ours),
        )


def print_losses(outcomes: Outcomes, limit: float) -> None:
    """The cases that a peer proves sooner than the command or the call does."""
    rows = []
    for name in next(iter(outcomes.values())):
        times = {solver: time_to_prove(by_case[name], limit) for solver, by_case in outcomes.items()}
        best_peer = min((times[solver] for solver in times if solver in PEERS), default=limit)
        if any(best_peer < times[solver] for solver in times if solver in OURS):
            cells = (f"{1e3 * seconds:,.1f}" if seconds < limit else "-" for seconds in times.values())
            rows.append(f"| {name} | {' | '.join(cells)} |")
    if rows:
        print("\n| Where gcbp loses: ms to a proof |", *(f"{solver} |" for solver in outcomes))
        print("|---|" + "---:|" * len(outcomes), *rows, sep="\n")


def print_groups(outcomes: Outcomes, limit: float) -> None:
    groups: dict[str, list[str]] = {}
    for name in next(iter(outcomes.values())):
        groups.setdefault(name.split()[0], []).append(name)
    if len(groups) > 1:
        print("\n| Proven, and seconds in all | Cases |", *(f"{solver} |" for solver in outcomes))
        print("|---|---:|" + "---:|" * len(outcomes))
        for group, names in groups.items():
            times = ([time_to_prove(runs[name], limit) for name in names] for runs in outcomes.values())
            print(
                f"| {group} | {len(names)} |", *(f"{sum(t < limit for t in ts)} in {sum(ts):.2f} |" for ts in times)
            )


def print_faults(outcomes: Outcomes) -> bool:
    """False if one of them is gcbp's."""
    sound = True
    for solver, runs in outcomes.items():
        if unstated := sum(outcome.fault == CANNOT_STATE for outcome in runs.values()):
            print(f"\n{solver} is given no model for {unstated} of the cases.")
        for name, outcome in runs.items():
            if outcome.fault not in ("", CANNOT_STATE):
                print(f"\n{solver} fails on {name}: {outcome.fault}.")
                sound = sound and solver not in OURS
    return sound


def costs_agree(outcomes: Outcomes) -> bool:
    """False if a solver's packing is cheaper than what another calls optimal."""
    agree = True
    for name in next(iter(outcomes.values())):
        runs = {solver: by_case[name] for solver, by_case in outcomes.items()}
        least = min((outcome.cost for outcome in runs.values() if outcome.cost is not None), default=0)
        for solver, outcome in runs.items():
            if outcome.proven and outcome.cost != least:
                print(
                    f"\nDisagreement on {name}: {solver} proves {outcome.cost}, yet another solver reaches {least}."
                )
                agree = False
    return agree


def plot(outcomes: Outcomes, limit: float, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for solver, runs in outcomes.items():
        times = sorted(o.seconds for o in runs.values() if time_to_prove(o, limit) < limit)
        axes.step([1e-5, *times, limit], [*range(len(times) + 1), len(times)], where="post", label=solver)
    total = len(next(iter(outcomes.values())))
    axes.set(xscale="log", xlim=(1e-4, limit), ylim=(0, 1.02 * total))
    axes.set(xlabel="Seconds for a case", ylabel=f"Cases proven optimal, of {total}")
    axes.grid(alpha=0.3)
    axes.legend(loc="upper left")
    figure.savefig(path, dpi=110)
    print(f"\nThe plot is in {path}.")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "lists", nargs="*", type=Path, help="case lists, or folders of BPPLIB files (default: 16 generated cases)"
    )
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth case of each list")
    parser.add_argument("--time-limit", type=float, default=10, metavar="S")
    parser.add_argument("--solvers", nargs="+", choices=[*OURS, *PEERS], default=[*OURS, *PEERS])
    parser.add_argument("--plot", type=Path, default=BUILD / "peers.png", metavar="FILE")
    parser.add_argument("--results", type=Path, metavar="FILE", help="keep outcomes here, and run only new ones")
    parser.add_argument("--redo", nargs="+", default=[], metavar="SOLVER", help="forget these kept outcomes")
    parser.add_argument("--pause-after", type=float, default=float("inf"), metavar="S", help="then exit with 75")
    options = parser.parse_args()

    lists = options.lists or [write_list(BUILD / "cases")]
    if missing := [path for path in lists if not path.exists()]:
        parser.error(f"{missing[0]} does not exist")
    cases = [
        case for path in lists for case in (read_folder if path.is_dir() else read_list)(path)[:: options.every]
    ]
    if not cases:
        parser.error("there are no cases")
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    versions = installed_peers(options.solvers)
    outcomes = measure(cases, [name for name in options.solvers if name in OURS or name in versions], options)
    if outcomes is None:
        return os.EX_TEMPFAIL
    for solver, runs in list(outcomes.items()):
        if all(outcome.fault == CANNOT_STATE for outcome in runs.values()):
            print(f"Left out {solver}: it is given no model for these cases.\n")
            del outcomes[solver]
    if not outcomes:
        return 1
    print_table(outcomes, versions, options.time_limit)
    print_groups(outcomes, options.time_limit)
    print_losses(outcomes, options.time_limit)
    sound, agree = print_faults(outcomes), costs_agree(outcomes)
    plot(outcomes, options.time_limit, options.plot)
    return int(not (sound and agree))


if __name__ == "__main__":
    sys.exit(main())
