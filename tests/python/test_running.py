"""A solve in progress: other threads, the callback and Ctrl-C."""

import random
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import gcbp

# Too hard to prove: thousands of distinct sizes that fill their bins exactly, three to a bin.
CAPACITY = 10**9
generator = random.Random(3)
PAIRS = [[generator.randint(CAPACITY // 4, CAPACITY // 3) for _ in range(2)] for _ in range(1000)]
HARD = [size for pair in PAIRS for size in (*pair, CAPACITY - sum(pair))]


def test_progress_can_stop_the_solve():
    seen = []
    result = gcbp.pack(HARD, CAPACITY, time_limit=None, progress=lambda state: seen.append(state) or True)
    assert result.stopped == "interrupt" and len(seen) == 1
    assert seen[0].lower_bound <= result.lower_bound <= 1000 <= result.cost <= seen[0].cost


def test_an_error_in_the_callback_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        gcbp.pack(HARD, CAPACITY, time_limit=None, progress=lambda _: 1 / 0)


def test_ctrl_c_leaves_the_best_packing():
    """The timer's thread can only run, and send the signal, if the solve has released the GIL."""
    timer = threading.Timer(0.5, signal.raise_signal, [signal.SIGINT])
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            timer.start()
            gcbp.pack(HARD, CAPACITY, time_limit=60)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)
    assert caught.value.result.stopped == "interrupt"
    assert gcbp.verify(HARD, caught.value.result, CAPACITY)


EXIT_WHILE_SOLVING = """
import random, sys, threading, time, gcbp

class SlowToGo:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)

draw = random.Random(1)
pairs = [[draw.randint(25_000, 33_333) for _ in range(2)] for _ in range(300)]
sizes = [size for pair in pairs for size in (*pair, 100_000 - sum(pair))]
options = {"threads": int(sys.argv[1]), "time_limit": None, "progress": lambda _: None}
for _ in range(3):
    threading.Thread(target=gcbp.pack, args=(sizes, 100_000), kwargs=options, daemon=True).start()
time.sleep(0.4)
assert threading.active_count() == 4
sys.modules["slow"] = SlowToGo()
"""


@pytest.mark.parametrize("threads", ["1", "2"])
def test_python_exits_cleanly_while_daemon_threads_solve(threads):
    """The exit is slow, as it is with pandas loaded, so the threads ask for the GIL after it has begun."""
    done = subprocess.run([sys.executable, "-c", EXIT_WHILE_SOLVING, threads], capture_output=True, timeout=60)
    assert (done.returncode, done.stderr) == (0, b"")


def test_threads_get_the_answers_of_a_serial_run():
    def solve(seed):
        sizes = random.Random(seed).choices(range(20, 70), k=40)
        return gcbp.pack(sizes, 150, cost=[10, 13, 19, 19, 33], threads=1, time_limit=None).bins

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(solve, range(16))) == [solve(seed) for seed in range(16)]
