"""The answer as a workbook."""

import os
import re
import zipfile
from xml.etree import ElementTree

import pytest
from running import GCBP, refusal, run, write

SPACE = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"


def value_of(cell):
    assert cell.find(SPACE + "f") is None
    if cell.get("t") != "inlineStr":
        return float(cell.findtext(SPACE + "v"))
    return re.sub(r"_x([0-9A-F]{4})_", lambda found: chr(int(found[1], 16)), "".join(cell.itertext()))


def sheets_of(path):
    """By name, each as rows of the cells that are not empty."""
    with zipfile.ZipFile(path) as book:
        names = [sheet.get("name") for sheet in ElementTree.XML(book.read("xl/workbook.xml")).iter(SPACE + "sheet")]
        trees = [ElementTree.XML(book.read(f"xl/worksheets/sheet{n + 1}.xml")) for n in range(len(names))]
    rows = [[[value_of(cell) for cell in row] for row in tree.iter(SPACE + "row")] for tree in trees]
    return dict(zip(names, rows, strict=True))


def test_sheets():
    write("kinds.csv", "id,length (mm),price,stock\nbar,2000,9.5,1\n")
    items = "Part,Length (mm),Qty\nleg,700.5,2\nrail,1300,1\n"
    run("solve items.csv --bins kinds.csv --spacing 3 --trim 10 --keep-offcuts 500 -o plan.xlsx", items, status=4)
    sheets = sheets_of("plan.xlsx")
    assert list(sheets) == ["Purchase list", "Patterns", "Pieces"]
    assert sheets["Purchase list"][1:3] == [["buy", 1, "bar", 2000, 9.5, 9.5, 16, 583], ["in all", 1, 9.5, 16, 583]]
    assert sheets["Purchase list"][-1][0].startswith("Left out: 1 item of 1300 mm")
    assert sheets["Patterns"][1:] == [[1, 1, 1, "bar", 2000, 9.5, 2, 1414, 583, "keep", "2 x 700.5"]]
    assert sheets["Pieces"] == [
        ["Bin", "Kind", "Part", "Length (mm)", "Qty", "First cut at (mm)"],
        [1, "bar", "leg", 700.5, 2, 710.5],
        ["left out", "rail", 1300, 1],
    ]


def test_resources_are_numbers():
    run("solve items.csv --capacity 16 --limit cpu=4 -o plan.xlsx", "size,cpu\n4,3\n8,0.5\n")
    sheets = sheets_of("plan.xlsx")
    assert sheets["Patterns"][1][-3:-1] == [3.5, 4] and [row[-1] for row in sheets["Pieces"]] == ["cpu", 0.5, 3]


def test_users_text_stays_text():
    names = ["=1+1", "007", "1e5", "_x0041_", "<r><t>a</t></r>", "<b>&amp;", "日本 🙂", "TRUE"]
    run("solve items.csv --capacity 10 -o plan.xlsx", "id,size\n" + "".join(f"{name},6\n" for name in names))
    assert [row[1].rstrip() for row in sheets_of("plan.xlsx")["Pieces"][1:]] == names


def test_what_a_sheet_cannot_hold_is_refused_and_leaves_nothing():
    scratch = {"env": {**os.environ, "TMPDIR": os.getcwd()}}
    job = "solve items.csv --capacity 10 -o plan.xlsx"
    assert "1048576" in refusal(job, "size,count\n6,2000000\n", **scratch)
    assert "32767" in refusal(job, f"id,size\n{'x' * 40000},6\n", **scratch)
    assert os.listdir() == ["items.csv"]


def test_a_missing_library_stops_only_workbooks():
    found = re.search(rb"libxlsxwriter\.so\.\d+", GCBP.read_bytes())
    if b"a workbook needs libxlsxwriter" not in GCBP.read_bytes():
        pytest.skip("this build links the library")
    write(found[0].decode(), "not a library")
    broken = {"env": {**os.environ, "LD_LIBRARY_PATH": os.getcwd()}}
    assert "needs libxlsxwriter" in refusal("solve items.csv -o plan.xlsx", "1\n", **broken)
    assert run("solve items.csv", **broken).stdout.startswith("optimal") and not os.path.exists("plan.xlsx")
