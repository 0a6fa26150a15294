"""Files, pipes, signals and the terminal."""

import os
import pty
import random
import re
import resource
import signal
import subprocess
from pathlib import Path

import pytest
from running import GCBP, parse, refusal, run, solve, write

LONG_ANSWER = "size,count\n1,100000\n"
ENDLESS = [GCBP, "solve", "items.csv", "--capacity", "1000000000", "--time-limit", "inf", "--threads", "1"]


def hard_items():
    """Triples that fill their bins exactly, with sizes too fine for any search to find them soon."""
    draw = random.Random(1)
    pairs = [(draw.randrange(3 * 10**8, 35 * 10**7), draw.randrange(3 * 10**8, 35 * 10**7)) for _ in range(1000)]
    return "size\n" + "".join(f"{first}\n{second}\n{10**9 - first - second}\n" for first, second in pairs)


@pytest.mark.parametrize("target", ["items.csv", "./link.csv", "hard.csv", "costs.csv"])
def test_output_never_replaces_an_input(target):
    write("items.csv", "0.5\n")
    write("costs.csv", "2,10\n")
    os.symlink("items.csv", "link.csv")
    os.link("items.csv", "hard.csv")
    for option in ("-o", "--certificate"):
        assert "overwrite the input" in refusal(f"solve items.csv --cost-file costs.csv {option} {target}")
    assert Path("items.csv").read_text() == "0.5\n" and Path("costs.csv").read_text() == "2,10\n"


def test_answer_and_certificate_need_two_files():
    assert "same place" in refusal("solve items.csv -o a.json --certificate ./a.json", "1\n")


def test_bad_output_path_is_refused_before_the_search():
    assert "absent/plan.txt" in refusal(f"{' '.join(ENDLESS[1:])} -o absent/plan.txt", hard_items())


def test_output_keeps_its_link_and_its_mode():
    write("plan.txt", "old")
    os.chmod("plan.txt", 0o600)
    os.symlink("plan.txt", "link.txt")
    run("solve items.csv -o link.txt", "1\n")
    assert os.path.islink("link.txt") and Path("plan.txt").read_text().startswith("optimal")
    assert os.stat("plan.txt").st_mode & 0o777 == 0o600


@pytest.mark.parametrize("spelling", ["/dev/fd/{}", "/proc/self/fd/{}", "link", "/proc/{pid}/fd/{}"])
def test_an_open_file_is_appended_to(spelling):
    write("log", "earlier\n")
    with open("log", "ab") as log:
        os.symlink(f"/dev/fd/{log.fileno()}", "link")
        run(f"solve items.csv -o {spelling.format(log.fileno(), pid=os.getpid())}", "1\n", pass_fds=[log.fileno()])
    assert Path("log").read_text().startswith("earlier\noptimal")


def test_a_file_that_is_open_for_reading_is_left_alone():
    write("log", "earlier")
    with open("log", "rb") as log:
        assert "cannot write" in refusal(
            f"solve items.csv -o /dev/fd/{log.fileno()}", "1\n", 3, pass_fds=[log.fileno()]
        )
    assert Path("log").read_text() == "earlier"


@pytest.mark.skipif(os.getuid() != 0, reason="only root can give a file away")
def test_output_keeps_its_owner():
    write("plan.txt", "old")
    os.chown("plan.txt", 1234, 5678)
    run("solve items.csv -o plan.txt", "1\n")
    assert (os.stat("plan.txt").st_uid, os.stat("plan.txt").st_gid) == (1234, 5678)


def test_output_that_does_not_reach_the_disk_replaces_nothing():
    write("disk.c", "#include <errno.h>\nint fsync(int descriptor) { errno = EIO; return -1; }\n")
    subprocess.run(["cc", "-shared", "-fPIC", "-o", "disk.so", "disk.c"], check=True)
    failing_disk = os.environ | {"LD_PRELOAD": "./disk.so", "ASAN_OPTIONS": "verify_asan_link_order=0"}
    write("plan.txt", "old")
    assert "Input/output error" in refusal("solve items.csv -o plan.txt", "1\n", 3, env=failing_disk)
    assert Path("plan.txt").read_text() == "old"


def test_bad_input_leaves_the_old_output():
    write("plan.txt", "old")
    refusal("solve items.csv -o plan.txt", "2\n")
    assert Path("plan.txt").read_text() == "old" and sorted(os.listdir()) == ["items.csv", "plan.txt"]


def test_full_disk_leaves_no_partial_file():
    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    write("plan.csv", "old")
    message = refusal("solve items.csv -o plan.csv --certificate p.json", LONG_ANSWER, 3, preexec_fn=little_room)
    assert "plan.csv: cannot write" in message
    assert Path("plan.csv").read_text() == "old" and sorted(os.listdir()) == ["items.csv", "plan.csv"]
    with open("redirected.csv", "wb") as file:
        refusal("solve items.csv --format csv", status=3, preexec_fn=little_room, stdout=file)
    assert os.path.getsize("redirected.csv") == 0


def test_full_standard_output():
    with open("/dev/full", "wb") as full:
        assert "No space left" in refusal("solve items.csv", "1\n", status=3, stdout=full)


def test_closed_pipe_ends_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    assert run("solve items.csv --format csv", LONG_ANSWER, stdout=writing).stderr == ""
    os.close(writing)


def test_time_limit_gives_the_best_packing_and_no_progress_off_a_terminal():
    answer = solve(hard_items(), "--capacity 1000000000 --time-limit 0.1")
    assert (answer["status"], answer["stopped"], answer["items"], answer["said"]) == ("feasible", "time", 3000, "")


def test_progress_shows_on_a_terminal_and_ctrl_c_writes_the_best_packing():
    write("items.csv", hard_items())
    screen, terminal = pty.openpty()
    with subprocess.Popen([*ENDLESS, "-o", "plan.json"], stderr=terminal) as process:
        os.close(terminal)
        shown = os.read(screen, 1000).decode()
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 0
    os.close(screen)
    assert float(re.match(r"\rcost \d+  bound 1000  gap [\d.]+%  time ([\d.]+) s", shown)[1]) >= 0.5
    answer = parse(Path("plan.json").read_text())
    assert answer["stopped"] == "interrupt" and answer["items"] == 3000


def test_verbose_tells_how_the_file_was_read_and_quiet_drops_notes():
    content = "Part;Länge\nä;5\n".encode("cp1252")
    said = solve(content, "--capacity 10 --verbose")["said"]
    assert "delimiter semicolon" in said and "the size is column 2 Länge" in said
    assert solve(content, "--capacity 10 --quiet")["said"] == ""


def test_huge_counts_that_fill_their_bins_are_never_taken_one_by_one():
    counts = {25: 1, 28: 25816527879853, 38: 30602547581367, 16: 18372152169231, 22: 56034452509211, 0: 1}
    counts |= {31: 28280916960995, 45: 37268935286782, 43: 25882167041643, 54: 19147641488790}
    rows = "".join(f"{size},{count}\n" for size, count in counts.items())
    assert run("solve items.csv --capacity 99", f"size,count\n{rows}").stdout.startswith("optimal")
