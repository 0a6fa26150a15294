"""The web page in headless Chromium, beside the command on one thread. Takes a list of cases, or makes one.

Times are CPU seconds: of the command's process, and of the page's worker from its start to the written report.
Neither makes a certificate. The command's `verify` must accept each of the page's answers.
"""

import argparse
import json
import os
import resource
import shutil
import statistics
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import Page, sync_playwright

from support.cases import Case, read_list, write_list

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "dist" / "gcbp.html"
GCBP = os.environ.get("GCBP", str(ROOT / "build" / "gcbp"))
IDLE = "body[data-state=ready], body[data-state=refused], body[data-state=solved]"


class Run(NamedTuple):
    is_proven: bool
    seconds: float


def flags_of(case: Case) -> list[str]:
    plain = [f"--{name.replace('_', '-')}={value}" for name, value in case.options.items() if name != "limits"]
    return plain + [f"--limit={limit}" for limit in case.options.get("limits", "").split()]


def run_command(case: Case, time_limit: str) -> Run:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    command = [GCBP, "solve", str(case.path), "--threads=1", f"--time-limit={time_limit}", "--format=json"]
    answer = json.loads(subprocess.check_output([*command, *flags_of(case)]))
    return Run(answer["status"] == "optimal", sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)


def worker_seconds(processes: list[int]) -> dict[Path, float]:
    threads = [thread for process in processes for thread in Path(f"/proc/{process}/task").glob("*")]
    seconds = {}
    for thread in threads:
        try:
            if (thread / "comm").read_text().startswith("DedicatedWorker"):
                seconds[thread] = int((thread / "schedstat").read_text().split()[0]) / 1e9
        except OSError:
            continue  # The thread has ended.
    return seconds


def enter(page: Page, case: Case, time_limit: str) -> None:
    page.click("#start-empty")
    page.click("#more summary")
    page.select_option("#certificate", "no")
    fields = {"cost": "1"} if "bins" not in case.options else {}
    fields |= {name: value for name, value in case.options.items() if name not in ("bins", "capacity", "limits")}
    for name, value in {**fields, "time_limit": time_limit}.items():
        page.fill(f"#{name.replace('_', '-')}", value)
    if "capacity" in case.options:
        page.fill("#stock-1-1", case.options["capacity"])
    for table, path in [("stock", case.options.get("bins")), ("items", case.path)]:
        if path is not None:
            page.set_input_files(f"#{table} input[type=file]", path)
            page.wait_for_selector(f"#{table} .file")
    for name, value in case.resources.items():
        page.locator("#limit").get_by_label(name, exact=True).check()
        page.get_by_label(f"Limit on {name}", exact=True).fill(value)
    page.wait_for_selector(IDLE)


def run_page(page: Page, case: Case, processes: list[int]) -> Run:
    before = worker_seconds(processes)
    page.click("#solve")
    page.wait_for_selector("body[data-state=solved]", timeout=0)
    seconds = sum(used - before.get(thread, 0) for thread, used in worker_seconds(processes).items())
    with page.expect_download() as download:
        page.click("[data-format=json]")
    path = Path(download.value.path())
    subprocess.check_output([GCBP, "verify", str(case.path), str(path), *flags_of(case)])
    return Run(json.loads(path.read_text())["status"] == "optimal", seconds)


def compare(cases: list[Case], time_limit: str) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page()
        page.goto(PAGE.as_uri())
        page.wait_for_selector(IDLE)
        ready = page.evaluate("() => performance.getEntriesByName('ready')[0].startTime")
        described = browser.new_browser_cdp_session().send("SystemInfo.getProcessInfo")["processInfo"]
        processes = [process["id"] for process in described]
        print("| Case | Command | Page |\n|---|---|---|")
        pairs = []
        for case in cases:
            enter(page, case, time_limit)
            pairs.append((run_command(case, time_limit), run_page(page, case, processes)))
            cells = (f"{run.seconds:.3f}{'' if run.is_proven else ', open'}" for run in pairs[-1])
            print(f"| {case.name[:70]} | {' | '.join(cells)} |", flush=True)
    both = [(native.seconds, web.seconds) for native, web in pairs if native.is_proven and web.is_proven]
    totals = [sum(column) for column in zip(*both, strict=True)]
    print(f"\nThe page has {PAGE.stat().st_size / 1e6:.2f} MB, and was ready after {ready:.0f} ms.")
    print(f"It proved {sum(web.is_proven for _, web in pairs)} cases, and the command", end=" ")
    print(f"{sum(native.is_proven for native, _ in pairs)}. Those that both proved took {totals[1]:.2f} s against")
    print(f"{totals[0]:.2f} s, or {totals[1] / totals[0]:.2f} times as long.", end=" ")
    print(f"The page's median was {statistics.median(web for _, web in both):.3f} s.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("list", nargs="?", type=Path)
    parser.add_argument("--time-limit", default="10")
    arguments = parser.parse_args()
    subprocess.run(["make", "--silent", "-C", ROOT, "web"], check=True, stdout=subprocess.DEVNULL)
    with tempfile.TemporaryDirectory() as folder:
        compare(read_list(arguments.list or write_list(Path(folder))), arguments.time_limit)


if __name__ == "__main__":
    main()
