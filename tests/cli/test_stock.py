"""--keep-offcuts and --stock-out: one job's leftovers are the next job's stock."""

import os
from pathlib import Path

import pytest
from running import parse, refusal, run, write

RACK = "Name,Material,Length (mm),Price,Stock,Shelf\n"
RACK += "plank,oak,3000,9.50,5,A\nrest,oak,800,0,1,B\nboard,pine,2000,4,,C\n"
ITEMS = "Part,Material,Length (mm),Qty\nleg,oak,790,1\ntop,oak,2400,2\nrail,pine,1900,1\n"
JOB = "solve items.csv --bins rack.csv --spacing 3 --keep-offcuts 500"


@pytest.fixture(autouse=True)
def job(scratch_folder):
    write("items.csv", ITEMS)
    write("rack.csv", RACK)


def stock_in(path, options=""):
    write("none.csv", "Material,Length (mm),Qty\n")
    kinds = parse(run(f"solve none.csv --bins {path} --format json {options}").stdout)["kinds"]
    return [(kind["id"], kind.get("group"), kind["capacity"], kind["stock"]) for kind in kinds]


def test_the_rack_is_replaced_and_serves_the_next_job():
    answer = parse(run(f"{JOB} --stock-out rack.csv --format json").stdout)
    assert answer["offcuts"] == {"kept": 2, "kept_size": 1194, "waste": 116}
    assert sorted((pattern["offcut"], pattern["keep"]) for pattern in answer["patterns"]) == [
        (7, False),
        (97, False),
        (597, True),
    ]
    assert Path("rack.csv").read_text().splitlines() == [
        "id,capacity (mm),cost,stock,Material,Shelf",
        "plank,3000,9.50,3,oak,A",
        "board,2000,4,,pine,C",
        "offcut,597,0,2,oak,A",
    ]
    assert run(JOB, "Material,Length (mm),Qty\noak,597,2\n").stdout.startswith("optimal: 2 bins, cost 0")


@pytest.mark.parametrize(("least", "kept"), [("597", 2), ("597.001", 0), ("59.7cm", 2), ("0", 4), ("1e18", 0)])
def test_an_offcut_is_kept_from_exactly_the_length_given(least, kept):
    assert parse(run(f"{JOB} --keep-offcuts {least} --format json").stdout)["offcuts"]["kept"] == kept


@pytest.mark.parametrize("name", ["next.csv", "next.tsv", "next.json", "next.jsonl", "next.xlsx"])
def test_each_format_reads_back(name):
    write("rack.csv", RACK.replace("plank", "=plank").replace("2000", "2000.125"))
    run(f"{JOB} --stock-out {name}")
    assert stock_in(name) == [
        ("=plank", "oak", 3000, 3),
        ("board", "pine", 2000.125, None),
        ("offcut", "oak", 597, 2),
    ]


def test_a_table_keeps_its_decimal_commas():
    write("rack.csv", "Länge;Preis;Bestand\n6,5;41,50;2\n")
    run("solve items.csv --bins rack.csv --keep-offcuts 1 --stock-out rack.csv", "3.375\n")
    assert (
        Path("rack.csv").read_bytes().decode()
        == "\ufeffid;capacity;cost;stock\r\n;6,5;41,50;1\r\noffcut;3,1250;0;1\r\n"
    )
    assert run("solve items.csv --bins rack.csv", "3.125\n6.5\n").stdout.startswith("optimal: 2 bins, cost 41.5,")


@pytest.mark.parametrize(
    ("capacity", "spacing", "kept"), [("8ft", "1/96", "263/96"), ("96in", "1/8", '"2\' 8 7/8"""')]
)
def test_feet_and_inches_keep_their_unit(capacity, spacing, kept):
    options = f"--spacing {spacing} --keep-offcuts 1"
    run(f"solve items.csv --bin {capacity} {options} --stock-out new.csv", "Length\n5' 3\"\n")
    assert f"offcut,{kept},0,1" in Path("new.csv").read_text()
    text = run(f"solve items.csv --bins new.csv {options}", "Length\n2' 8 7/8\"\n").stdout
    assert "cost 0," in text and 'spacing 1/8"' in text


def test_an_offcut_keeps_the_material_that_cut_it():
    job = "solve items.csv --capacity 3000 --cost 10,14 --group-column Material"
    run(f"{job} --keep-offcuts 1000 --stock-out new.csv")
    assert stock_in("new.csv") == [
        ("3000", None, 3000, None),
        ("offcut", "oak", 2210, 1),
        ("offcut", "pine", 1100, 1),
    ]
    assert '"1:10,2:14"' in Path("new.csv").read_text()


def test_offcuts_of_a_shared_stock_stay_shared():
    run(
        "solve items.csv --bin 10x3 --group-column order --keep-offcuts 1 --stock-out new.csv",
        "order,size\na,6\nb,6\n",
    )
    assert Path("new.csv").read_text().splitlines()[1:] == [",10,,1,", "offcut,4,0,2,"]


def test_an_empty_rack_is_still_a_table():
    run("solve items.csv --bin 10x1@0 --stock-out new.csv", "10\n10\n", status=4)
    assert run("solve items.csv --bins new.csv", status=4).stdout.startswith("short: 0 bins")


def test_the_rack_stays_as_it_was_unless_the_plan_is_written():
    refusal(f"{JOB} --stock-out rack.csv -o /dev/full", status=3)
    reading, writing = os.pipe()
    os.close(reading)
    assert "left as it was" in run(f"{JOB} --stock-out rack.csv", status=3, stdout=writing).stderr
    os.close(writing)
    refusal(f"{JOB} --stock-out rack.csv", "Material,Length (mm)\noak,9000\n")
    assert Path("rack.csv").read_text() == RACK and sorted(os.listdir()) == ["items.csv", "rack.csv"]


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ("--stock-out items.csv", "overwrite the input"),
        ("--stock-out ./a.csv -o a.csv", "same place"),
        ("--stock-out -", "same place"),
        ("--stock-out p --certificate p", "same place"),
        ("--stock-out nowhere/a.csv", "check the path"),
        ("--stock-out a.ods", "writes .csv"),
        ("-o rack.csv", "overwrite the input"),
        ("--keep-offcuts long", "--keep-offcuts must be a number"),
        ("--keep-offcuts 2kg", "--keep-offcuts"),
    ],
)
def test_refusals(options, complaint):
    assert complaint in refusal(f"{JOB} {options}")
    assert Path("rack.csv").read_text() == RACK and Path("items.csv").read_text() == ITEMS


def test_a_workbook_with_other_sheets_is_not_replaced():
    run(f"{JOB} -o book.xlsx")
    job = "solve items.csv --bins book.xlsx --bins-sheet Patterns --capacity-column 'Length (mm)'"
    assert "would lose its other sheets" in refusal(f"{job} --stock-out book.xlsx")
