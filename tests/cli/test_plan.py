"""Kinds, groups, resources and what is left out, in each format; and what a plan says about its input."""

import csv
import html
import io
import os
import pty
import re
from fractions import Fraction

import pytest
from running import parse, run, solve, write

ITEMS = "Part,Material,Length (mm),Qty\nleg,oak,700,4\nrail,pine,900,2\n"
KINDS = "Name,Material,Length (mm),Price,Stock\nplank,oak,1500,9.5,\nrest,oak,800,0,2\nboard,pine,2000,4,\n"
JOB = "solve items.csv --bins kinds.csv --spacing 3 --trim 10"
SHORT = "solve items.csv --bin 10x1@12"
WORKLOADS = "id,memory,cpu\nweb,4,3\ndb,8,0.5\n"
# Controls, separators of lines, and marks of direction.
UNSAFE = "\x1b\x07\x7f\x85\x9b\u061c\u200f\u2028\u202a\u202e\u2066\u2069"


def lines(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def words(page):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", page.partition("<body>")[2])).split())


def on_terminal(arguments):
    leader, follower = pty.openpty()
    run(arguments, stdout=follower)
    os.close(follower)
    shown = os.read(leader, 4096).decode()
    os.close(leader)
    return shown


@pytest.fixture(autouse=True)
def job(scratch_folder):
    write("items.csv", ITEMS)
    write("kinds.csv", KINDS)


def test_json_has_kinds_and_groups():
    answer = parse(run(f"{JOB} --format json").stdout)
    kinds = [(kind["id"], kind["capacity"], kind["stock"], kind["used"], kind["cost"]) for kind in answer["kinds"]]
    assert kinds == [("plank", 1500, None, 1, 9.5), ("rest", 800, 2, 2, 0), ("board", 2000, None, 1, 4)]
    rails = {"size": 900, "count": 2, "id": "rail"}
    assert {"kind": 2, "group": "pine", "copies": 1, "cost": 4, "load": 1813, "items": [rails]} in answer[
        "patterns"
    ]
    assert answer["unpacked"] == [] and answer["unpacked_size"] == 0


def test_plain_json_has_no_keys_of_kinds():
    answer = solve("6\n4\n", "--capacity 10")
    assert not {"kinds", "unpacked", "unpacked_size"} & set(answer) and "kind" not in answer["patterns"][0]


def test_text_leads_with_what_to_buy():
    text = lines(run(JOB).stdout)
    start = text.index("Use Material Kind Length (mm) Each Cost Waste Source")
    assert text[start + 1 : start + 6] == [
        "1 oak plank 1500 9.50 9.50 100 buy",
        "2 oak rest 800 0.00 0.00 200 rack, 2 of 2",
        "1 pine board 2000 4.00 4.00 200 buy",
        "4 in all 13.50 500",
        "Waste: 500 mm (9.9%) of 5100 mm.",
    ]
    assert text.index("pine:") > text.index("oak:") > start and "4 1 board 4.00 184 2 x 900 rail" in text


def test_page_leads_with_what_to_buy_and_marks_the_cuts():
    page = run(f"{JOB} --keep-offcuts 100 --format html").stdout
    said = words(page)
    assert said.index("What to buy or take from the rack") < said.index("4 in all 13.50") < said.index("How to cut")
    assert "offcut 184 mm: keep" in said and "offcut 84 mm: scrap" in said and "cut at 910, 1813" in said
    assert sorted(re.findall(r'class="bar" style="width:(\d+)%', page)) == ["100", "40", "75"]
    assert "<svg" not in page


def test_a_piece_that_ends_with_its_bar_needs_no_cut():
    page = run("solve items.csv --capacity 1003mm --spacing 3 --format html", "500\n500\n").stdout
    assert "cut at 500; the last needs no cut" in words(page)


def test_many_groups_are_added_up_by_kind():
    content = "order,size\n" + "".join(f"o{order},7\n" for order in range(60))
    text = lines(run("solve items.csv --bin 10@2 --bin 8@1 --group-column order", content).stdout)
    assert text[text.index("Use Capacity Each Cost Unused") + 1] == "60 8 1 60 60"


def test_a_large_rack_takes_one_line():
    write("kinds.csv", "length (mm),cost,stock\n" + "".join(f"{100 + n},0,1\n" for n in range(40)) + "150,2,\n")
    text = lines(run("solve items.csv --bins kinds.csv", "size,count\n100,41\n").stdout)
    assert "40 100 to 139 0 0 780 rack, 40 kinds" in text and "1 150 2 2 50 buy" in text


def test_what_is_left_out_is_in_every_format():
    write("items.csv", "id,size\na,5\nb,5\nc,7\n")
    answer = parse(run(f"{SHORT} --format json", status=4).stdout)
    assert answer.items() >= {"status": "short", "items": 2, "unpacked_size": 7, "unpacked_bound": 7}.items()
    assert answer["unpacked"] == [{"size": 7, "count": 1, "id": "c"}]
    assert run(f"{SHORT} --format csv", status=4).stdout == "bin,kind,id,size\n1,10,a,5\n1,10,b,5\n,,c,7\n"
    text = run(SHORT, status=4).stdout
    assert text.startswith("short: 1 bin, cost 12, lower bound 12, 1 left out\nIt is proven that the stock cannot")
    assert "Left out: 1 item of 7\n  1 x 7  c\n" in text
    assert "Left out: 1 item of 7 1 x 7 c" in words(run(f"{SHORT} --format html", status=4).stdout)


def test_a_plan_may_have_no_bins():
    for form in ["text", "html"]:
        assert (
            "Left out: 2 items, 11 in all" in run(f"solve items.csv --bin 10x0 --format {form}", "5\n6\n", 4).stdout
        )


def test_each_bin_shows_its_use_of_each_resource():
    job = "solve items.csv --capacity 16 --size-column memory --limit cpu=4"
    (pattern,) = parse(run(f"{job} --format json", WORKLOADS).stdout)["patterns"]
    assert pattern["uses"] == {"cpu": 3.5} and [entry["uses"]["cpu"] for entry in pattern["items"]] == [0.5, 3]
    assert "1 1 4 3.5/4 8 db" in lines(run(job).stdout)
    assert 'cpu <b>3.5/4</b> <div class="gauge"><i style="width:87.5%">' in run(f"{job} --format html").stdout
    assert run(f"{job} --format csv").stdout == "bin,kind,id,memory,cpu\n1,16,db,8,0.5\n1,16,web,4,3\n"


def test_sums_past_64_bits_are_exact():
    text = run("solve items.csv --bin 1000000007@3", "size,count\n1000000000,100000000000000\n").stdout
    assert "Unused: 700000000000000 (0.1%) of 100000000700000000000000." in text


def test_preference_tells_its_value_and_is_otherwise_mentioned_once():
    job = "solve items.csv --capacity 10"
    assert run(job, "4\n4\n3\n3\n").stdout.count("--prefer") == 1
    assert "--prefer" not in run(job, "size,count\n4,5000\n").stdout
    text = run(f"{job} --prefer balance", "4\n4\n3\n3\n").stdout
    assert "Largest load: 7, proven best at this cost." in text and "--prefer" not in text
    assert "Longest offcut: 6, proven best" in run(f"{job} --prefer offcut --format html").stdout
    answer = parse(run(f"{job} --prefer patterns --format json").stdout)
    assert (answer["prefer"], answer["prefer_value"], answer["prefer_proven"]) == ("patterns", 1, True)


def test_feet_and_inches_are_shown_so_to_people_only():
    write("items.csv", 'Part;Length\nstud;5\' 3 1/2"\nshim;11 1/8"\nblock;1\' 0 1/4"\n')
    job = "solve items.csv --capacity 96in --spacing 1/8"
    for said in [" ".join(run(job).stdout.split()), words(run(f"{job} --format html").stdout)]:
        assert all(
            length in said for length in ["capacity 8'", "5' 3 1/2\" stud", '11 1/8" shim', "1' 0 1/4\"", '8 3/4"']
        )
    assert parse(run(f"{job} --format json").stdout)["patterns"][0]["items"][0]["size"] == Fraction("63.5")
    assert run(f"{job} --format csv").stdout.startswith("bin,Part,Length (in)\n1,stud,63.5\n")


def test_inches_keep_their_fractions_or_decimals():
    job = "solve items.csv --capacity 96"
    assert run(job, "Length (in)\n63 1/2\n").stdout.endswith('32 1/2"  63 1/2"\n')
    assert run(job, "Length (in)\n63.2\n").stdout.endswith("32.8  63.2\n")


def test_converted_sizes_do_not_stand_under_their_old_unit():
    assert (
        run("solve items.csv --capacity 6000mm --format csv", "Length (m)\n1.2\n").stdout
        == "bin,Length (mm)\n1,1200\n"
    )


def test_csv_gains_a_count_for_a_list_with_counts():
    rows = list(
        csv.reader(io.StringIO(run("solve items.csv --capacity 6000 --format csv", "3x1200\n2x900\n").stdout))
    )
    assert rows[0][-1] == "count" and [(row[1], row[-1]) for row in rows[1:]] == [("1200", "3"), ("900", "2")]


def test_plan_says_what_was_read():
    write("items.csv", "Shed order\nPart,Length (mm),Qty\nleg,700,3\nrail,900,2\nTotal,3900,5\n")
    job = "solve items.csv --capacity 6000"
    for said in [run(job).stdout, words(run(f"{job} --format html").stdout)]:
        assert 'Read 2 rows of items.csv: size from "Length (mm)" in mm, count from "Qty", id from "Part".' in said
        assert "Skipped lines 1 (title), 5 (total)." in said
    read = parse(run(f"{job} --format json").stdout)["input"]
    assert read["size_column"] == {"number": 2, "name": "Length (mm)"} and read["unit"] == "mm"
    assert read["skipped_rows"] == [{"line": 1, "reason": "title"}, {"line": 5, "reason": "total"}]


@pytest.mark.parametrize("form", ["text", "html", "json"])
def test_doubts_stand_on_the_plan_itself(form):
    job = f"solve items.csv --capacity 6000 --quiet --format {form}"
    assert "--count-column" in run(job, "Length,Zork\n700,3\n900,2\n1200,4\n").stdout
    assert "--group-column" in run(job, ITEMS).stdout


@pytest.mark.parametrize("form", ["text", "html", "json", "csv"])
def test_users_text_cannot_steer_a_terminal(form):
    name = f"a{UNSAFE}z"
    write("items.csv", f"id,size,material,n{UNSAFE}e\n{name},6,{name},{name}\n")
    write("kinds.csv", f"id,capacity\n{name},10\nother,3\n")
    arguments = f"solve items.csv --bins kinds.csv --group-column material --format {form}"
    shown = on_terminal(arguments) if form == "csv" else run(arguments).stdout
    assert "z" in shown and not set(UNSAFE) & set(shown)
    if form == "json":
        assert parse(shown)["patterns"][0]["ids"] == [[name]]
    if form == "csv":
        assert name in run(arguments).stdout


def test_verbose_marks_each_improvement_and_sums_up_the_search():
    run("generate --bins 20 --k 3 -o items.csv")
    said = run("solve items.csv --verbose --threads 1").stderr
    costs = [int(cost) for cost in re.findall(r"^\* +[\d.]+ +(\d+) .* \w+$", said, re.MULTILINE)]
    assert costs[0] > 20 and costs == sorted(set(costs), reverse=True)
    assert re.search(r"^= +[\d.]+ +20 +20 +0% +proved$", said, re.MULTILINE)
    assert all(re.search(rf"^  {name} +\d", said, re.MULTILINE) for name in ["nodes", "columns", "cuts", "greedy"])
