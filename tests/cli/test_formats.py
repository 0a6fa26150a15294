"""The answer as text, JSON and CSV."""

import csv
import io
from collections import Counter
from pathlib import Path

import pytest
from running import ROOT, packed, parse, run, solve

NAMED = "id,size\na,6\nb,6\nc,4\nd,4\ne,7\n"
ODD_IDS = ["007", 'say "hi"', "a,b;c", " padded ", "two\nlines", "back\\slash", "日本 🙂", "<b>&amp;", "-5"]


def table(rows):
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(rows)
    return text.getvalue()


def csv_rows(content, options="--capacity 10"):
    return list(csv.reader(io.StringIO(run(f"solve items.csv --format csv {options}", content).stdout)))


def test_text_gives_the_verdict_and_then_equal_bins_once():
    assert run("solve items.csv --capacity 10 --cost 10,14", NAMED).stdout == (
        "optimal: 3 bins, cost 38, lower bound 38\n"
        "It is proven that no packing costs less.\n"
        "5 items, capacity 10, bins 90% full\n"
        'Read 5 rows of items.csv: size from "size", one item a row, id from "id".\n'
        "\n"
        "Bins  Copies  Cost  Left  Contents of each\n"
        "1          1    10     3  7  e\n"
        "2-3        2    14     0  6, 4\n"
        "                          bin 2: a, c\n"
        "                          bin 3: b, d\n"
        "\n"
        "Other plans may cost the same; --prefer offcut, patterns or balance chooses among them.\n"
    )


def test_text_shows_counts_units_and_extra_columns():
    text = run("solve items.csv --capacity 100 --spacing 0.5", "Part,Length (cm),Qty,Wood\nleg,45,4,oak\n").stdout
    assert "4 items, capacity 100 cm, spacing 0.5 cm" in text
    assert "Offcut  Contents of each\n1-2        2       9  2 x 45  leg (oak)\n" in text


def test_room_left_is_exact_for_fractions():
    assert run("solve items.csv --capacity 1.25", "1/3\n").stdout.endswith(" 11/12  1/3\n")


def test_text_does_not_call_an_open_gap_optimal():
    run("generate --bins 60 --k 3 -o items.csv")
    text = run("solve items.csv --method greedy").stdout
    assert text.startswith("feasible: ") and "optimal" not in text
    assert "lower bound 60, gap " in text


def test_text_cannot_steer_the_terminal():
    assert run("solve items.csv", "id,size\na\x1b[2J\x9bb,1\n").stdout.endswith("a [2J b\n")


def test_no_items():
    assert run("solve items.csv", "size\n").stdout.startswith("optimal: 0 bins, cost 0")
    assert csv_rows("id,size\n") == [["bin", "id", "size"]]
    assert "0 bins" in run("solve items.csv --format html").stdout


def test_json():
    answer = solve(NAMED, "--capacity 10 --cost 10,14")
    totals = {"status": "optimal", "cost": 38, "lower_bound": 38, "gap": 0, "bins": 3, "items": 5, "capacity": 10}
    assert answer.items() >= totals.items() and answer["stopped"] == "proved" and answer["seconds"] > 0
    pairs = {"items": [{"size": 6, "count": 1}, {"size": 4, "count": 1}], "ids": [["a", "c"], ["b", "d"]]}
    assert {"copies": 2, "cost": 14, "load": 10, **pairs} in answer["patterns"]


def test_ids_and_extra_columns_are_unchanged():
    rows = [[name, 6, name[::-1]] for name in ODD_IDS]
    content = table([["id", "size", "note"], *rows])
    (pattern,) = solve(content, "--capacity 10")["patterns"]
    assert pattern["ids"] == [[name] for name in ODD_IDS]
    assert pattern["columns"] == [[{"note": name[::-1]}] for name in ODD_IDS]
    assert [row[1:] for row in csv_rows(content)[1:]] == [[name, "6", note] for name, _, note in rows]


def test_columns_with_one_name_are_kept_apart():
    content = "bin,size,count,note,note,\nA7,6,1,x,y,z\n"
    (entry,) = solve(content, "--capacity 10")["patterns"][0]["items"]
    assert entry["columns"] == {"bin": "A7", "note": "x", "note (column 5)": "y", "column 6": "z"}
    assert csv_rows(content)[0][:2] == ["bin", "bin (column 1)"]


def test_csv_has_a_row_for_each_input_row_in_each_bin():
    assert csv_rows("Qty;Part;Length\n4;a;3,5\n2;b;3\n") == [
        ["bin", "Qty", "Part", "Length"],
        ["1", "2", "a", "3.5"],
        ["1", "1", "b", "3"],
        ["2", "2", "a", "3.5"],
        ["2", "1", "b", "3"],
    ]
    assert csv_rows("Length\n5\n5\n") == [["bin", "Length"], ["1", "5"], ["1", "5"]]


def test_csv_keeps_formulas_as_text():
    formulas = ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "\t=1", "＝1"]
    header, *rows = csv_rows(table([["id", "size", "=NOW()"], *([text, 6, text] for text in formulas)]))
    assert header[3] == "'=NOW()"
    assert [row[1] for row in rows] == [row[3] for row in rows] == ["'" + text for text in formulas]


@pytest.mark.parametrize(
    ("style", "expected"),
    [("excel", "\ufeffbin,id,size\r\n1,ä,0.5\r\n"), ("semicolon", "\ufeffbin;id;size\r\n1;ä;0,5\r\n")],
)
def test_csv_styles(style, expected):
    assert run(f"solve items.csv --format csv --csv-style {style}", "id,size\nä,0.5\n").stdout == expected


@pytest.mark.parametrize("name", ["cut_list.csv", "api_messages.csv"])
def test_csv_and_json_hold_the_same_items(name):
    content, options = (ROOT / "examples" / name).read_text(), "--capacity 262144 --max-items 10"
    header, *rows = csv_rows(content, options)
    found = Counter()
    for row in rows:
        found[row[1], int(row[2])] += int(row[3]) if "Qty" in header else 1
    assert found == packed(solve(content, options))


@pytest.mark.parametrize(
    ("name", "start"), [("a.JSON", "{"), ("a.csv", "bin,"), ("a.html", "<!DOCTYPE"), ("a.out", "optimal")]
)
def test_extension_chooses_the_format(name, start):
    assert run(f"solve items.csv -o {name}", "1\n").stdout == ""
    assert Path(name).read_text().startswith(start)


def test_scheme_figures():
    options = "--capacity 10 --cost 10,14,17 --method aptas --epsilon 1/3"
    answer = solve(NAMED, options)
    figures = answer["aptas"]
    assert set(figures) == {
        *("epsilon", "ratio", "additive", "guarantee", "guesses", "sparse_items", "sparse_cost"),
        *("dense_items", "dense_cost", "supplementary_bins", "leftover_bins"),
    }
    assert figures["epsilon"] == "1/3" and figures["sparse_cost"] + figures["dense_cost"] == answer["cost"]
    assert "APTAS with epsilon 1/3" in run(f"solve items.csv {options}").stdout


def test_examples():
    Path("examples").symlink_to(ROOT / "examples")
    assert run("solve examples/cut_list.csv --capacity 6000 --spacing 3").stdout.startswith("optimal: 19 bins")
    parcels = "solve examples/parcels.csv --capacity 20"
    assert parse(run(f"{parcels} --format json").stdout)["bins"] == 3
    assert run(f"{parcels} --cost-file examples/parcel_prices.csv").stdout.startswith("optimal: 4 bins, cost 28.4")
