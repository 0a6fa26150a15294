"""Runs one solver on one case, in a process of its own, and checks its answer."""

import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

import psutil

from support.answers import Answer, CannotStateError, Outcome, Pattern, WrongAnswerError, judge, require
from support.cases import Case, Instance, load

BUILD = Path(os.environ.get("GCBP_BUILD", "build"))
GCBP = os.environ.get("GCBP", str(BUILD / "gcbp"))

# How long past the limit a peer may take to return before it is ended.
GRACE_SECONDS = 0.5

CANNOT_STATE = "cannot state it"


def run_gcbp(case: Case, instance: Instance, seconds: float) -> Outcome:
    """Unlike a peer's, this time includes starting the process, reading the file and writing the answer."""
    command = [GCBP, "solve", str(case.path), "--format", "json", "--time-limit", str(seconds), "--threads", "1"]
    for name, value in case.options.items():
        if name == "limits":
            command += [word for limit in value.split() for word in ("--limit", limit)]
        else:
            command += ["--" + name.replace("_", "-"), value]
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True)
    elapsed = time.perf_counter() - start
    require(done.returncode in (0, 4), f"exit status {done.returncode}: {done.stderr.strip()}")
    answer = json.loads(done.stdout, parse_float=Fraction)
    if answer["status"] == "unknown":
        return Outcome(False, None, elapsed)
    index_of = {given: index for index, given in enumerate(instance.given)}
    patterns = []
    for pattern in answer["patterns"]:
        keys = [(item["size"], *(item["uses"][name] for name in case.resources)) for item in pattern["items"]]
        require(all(key in index_of for key in keys), "an item is not one of the case's")
        items = [(index_of[key], item["count"]) for key, item in zip(keys, pattern["items"], strict=True)]
        patterns.append(Pattern(pattern.get("kind", 0), pattern["copies"], items))
    outcome = judge(case, instance, Answer(answer["status"] == "optimal", patterns, elapsed))
    cost, bound = float(answer["cost"]), float(answer["lower_bound"])
    require(cost == outcome.cost, f"the cost is {outcome.cost}, not {cost:g}")
    require(bound <= min(cost, case.known.get("upper", cost)), f"the bound {bound:g} is above a packing's cost")
    require(outcome.proven == (bound == cost), "the status does not match the gap")
    return outcome


def end_with_descendants(process_id: int) -> float:
    """VPSolver builds its graph in a child process; left running, that would slow the next solver.

    Returns the descendants' processor time, which no process will wait for.
    """
    parent, seconds = psutil.Process(process_id), 0.0
    for process in [parent, *parent.children(recursive=True)]:
        with suppress(psutil.NoSuchProcess):
            seconds += 0 if process is parent else sum(process.cpu_times()[:2])
            process.kill()
    return seconds


def run_peer(peer: str, case: Case, instance: Instance, seconds: float) -> Outcome:
    arguments = [peer, str(case.path.resolve()), json.dumps(case.options), str(seconds)]
    output, orphans_seconds = None, 0.0
    with (
        tempfile.TemporaryDirectory() as scratch,
        subprocess.Popen(
            [sys.executable, "-m", "support.peer_models", *arguments],
            cwd=Path(__file__).parent.parent,
            env=os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}", "TMPDIR": scratch},
            stdout=subprocess.PIPE,
            bufsize=0,
        ) as process,
    ):
        try:
            assert process.stdout is not None
            while (line := process.stdout.readline()) not in (b"begun\n", b"null\n", b""):
                continue
            if line == b"null\n":
                raise CannotStateError
            with suppress(subprocess.TimeoutExpired):
                output, _ = process.communicate(timeout=seconds + GRACE_SECONDS)
        finally:
            if process.poll() is None:
                orphans_seconds = end_with_descendants(process.pid)
    if output is None:
        return Outcome(False, None, seconds, cpu_seconds=orphans_seconds)
    require(process.returncode == 0, f"exit status {process.returncode}")
    return judge(case, instance, Answer(*json.loads(output.splitlines()[-1])))


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(solver: str, case: Case, seconds: float) -> Outcome:
    """A case that the solver cannot state, fails on or answers wrongly counts as not proven, at the time limit."""
    instance = load(case)
    start, cpu_start = time.perf_counter(), children_seconds()
    try:
        outcome = (
            run_gcbp(case, instance, seconds) if solver == "gcbp" else run_peer(solver, case, instance, seconds)
        )
    except CannotStateError:
        outcome = Outcome(False, None, seconds, CANNOT_STATE)
    except WrongAnswerError as error:
        outcome = Outcome(False, None, seconds, str(error))
    cpu_seconds = outcome.cpu_seconds + children_seconds() - cpu_start
    return outcome._replace(process_seconds=time.perf_counter() - start, cpu_seconds=cpu_seconds)
