"""The answer as an HTML page."""

import html
import json
import re
import subprocess
from pathlib import Path

import pytest
from running import IS_SANITIZED, run, write

HOSTILE = "<img src=x onerror=alert(1)></p>&amp;'"

MEASURE = """<pre id="found"></pre><script>
const widthOf = element => element.getBoundingClientRect().width;
const bars = [...document.querySelectorAll(".bar")];
found.textContent = JSON.stringify({
  heading: document.querySelector("h1").textContent,
  bars: bars.length,
  shares: [...bars[0].children].map(piece => widthOf(piece) / bars[0].clientWidth),
  words: bars[0].nextSibling.textContent,
  loading: document.querySelectorAll("[src], [href]").length,
  chart_widths: [...document.querySelectorAll("svg .cost")].map(line => line.getBBox().width),
  overflow: document.documentElement.scrollWidth - innerWidth,
});
</script>"""


def page_of(content, options):
    return run(f"solve items.csv --format html {options}", content).stdout


@pytest.mark.skipif(IS_SANITIZED, reason="the browser's view of the page does not depend on the build")
def test_page_in_chromium():
    rows = "".join(f"p{row},{6000 + row}\n" for row in range(3000))
    page = page_of(f"id,size\n{HOSTILE},9000\n{rows}mate,3999\n", "--capacity 10000 --cost 2,3")
    # The page forbids scripts, so the copy that is measured must do without that rule.
    write("page.html", re.sub(r'<meta http-equiv="Content-Security-Policy".*', "", page) + MEASURE)
    flags = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--dump-dom"]
    browser = [
        "chromium",
        *flags,
        f"--user-data-dir={Path('profile').resolve()}",
        "--host-resolver-rules=MAP * ~NOTFOUND",
    ]
    shown = subprocess.run([*browser, Path("page.html").resolve().as_uri()], capture_output=True, timeout=120)
    found = json.loads(html.unescape(re.search(r'<pre id="found">(.*?)</pre>', shown.stdout.decode())[1]))
    assert found["heading"] == "optimal: 3001 bins, cost 6003" and found["bars"] == 3001
    assert found["shares"] == pytest.approx([0.9, 0.1], abs=0.002) and found["words"] == f"9000 {HOSTILE}"
    assert found["loading"] == 0 and found["overflow"] <= 0
    assert len(found["chart_widths"]) == 1 and found["chart_widths"][0] > 300


def test_users_text_is_escaped_everywhere():
    write("<u>.csv", f"id,size,count,note\n{HOSTILE},6,2,<script>\n")
    page = run("solve '<u>.csv' --capacity 10 --format html").stdout
    assert not re.search("<img|<script|<u>", page) and HOSTILE in html.unescape(page)


def test_chart_counts_the_bins_by_their_items():
    page = page_of("size,count\n6,2\n4,2\n7,1\n", "--capacity 10 --cost 10,14")
    assert re.findall(r"bins with (\d+) items: (\d+)", page) == [("1", "1"), ("2", "2")]


@pytest.mark.parametrize("cost", ["0", "1/3", "5:1,inf:2"])
def test_page_stays_small_for_huge_counts(cost):
    page = page_of(
        "size,count\n0,1000000000000\n1,1000000000000\n", f"--capacity 1e9 --cost {cost} --method greedy"
    )
    assert len(page) < 20_000 and not re.search(r"\b(nan|inf)\b", page)


def test_full_page_says_what_it_leaves_out():
    done = run("solve items.csv --capacity 50000 --format html", "".join(f"{25001 + n}\n" for n in range(20005)))
    assert "first 20000 of 20005 bins" in done.stdout and "first 20000 of 20005 bins" in done.stderr
