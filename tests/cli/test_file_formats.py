"""Workbooks, JSON and VPSolver's files give the items that a table would."""

import io
import struct
import zipfile
from fractions import Fraction
from xml.sax.saxutils import escape

import pytest
from running import ROOT, packed, refusal, sizes, solve

RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
STYLES = (
    '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.0\\ &quot;m&quot;"/></numFmts>'
    '<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>'
)
SHARED = "<sst><si><r><t>Len</t></r><r><t>gth</t></r><rPh><t>aid</t></rPh></si></sst>"


def cell(address, value):
    """A tuple gives the cell's attributes and contents as they are stored."""
    if isinstance(value, str):
        value = ('t="inlineStr"', f"<is><t>{escape(value)}</t></is>")
    attributes, inside = value if isinstance(value, tuple) else ("", f"<v>{value}</v>")
    return f'<c r="{address}" {attributes}>{inside}</c>'


def sheet(*rows, after="", hidden=0):
    xml = ""
    for number, row in enumerate(rows, 1):
        cells = (cell(f"{letter}{number}", value) for letter, value in zip("ABCDE", row, strict=False) if value)
        xml += f'<row r="{number}" hidden="{int(number == hidden)}">{"".join(cells)}</row>'
    return f"<worksheet><sheetData>{xml}</sheetData>{after}</worksheet>"


def workbook(settings="", **sheets):
    names = "".join(f'<sheet name="{name}" r:id="{name}"/>' for name in sheets)
    links = "".join(
        f'<Relationship Id="{name}" Type="{RELATIONS}/worksheet" Target="{name}.xml"/>' for name in sheets
    )
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", f"<workbook><sheets>{names}</sheets>{settings}</workbook>")
        archive.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{links}</Relationships>")
        archive.writestr("xl/styles.xml", STYLES)
        archive.writestr("xl/sharedStrings.xml", SHARED)
        for name, xml in sheets.items():
            archive.writestr(f"xl/{name}.xml", xml)
    return data.getvalue()


HEADER = ["Part", ('t="s"', "<v>0</v>"), "Qty"]


def test_cells_mean_what_a_spreadsheet_shows():
    rows = [
        ['leg, "left"', ("", "<v>800.10000000000002</v>"), 3],
        ["#2", ("", "<f>0.1+0.2</f><v>0.30000000000000004</v>"), "2"],
        ["typed", 1.125, 1],
        ["text", "1.200,5", 1],
    ]
    answer = solve(workbook(Empty=sheet(), Cuts=sheet(["Order 17"], [], HEADER, *rows)))
    expected = {('leg, "left"', "800.1"): 3, ("#2", "0.3"): 2, ("typed", "1.125"): 1, ("text", "1200.5"): 1}
    assert packed(answer) == {(name, Fraction(size)): count for (name, size), count in expected.items()}
    assert answer["said"] == ""


def test_workbook_saved_by_libreoffice():
    answer = solve((ROOT / "tests/fuzz/seeds/workbook/libreoffice.xlsx").read_bytes(), "--capacity 6m")
    expected = {('leg "a"', "0.8001"): 3, ("#2", "0.0003"): 2, ("rail", "0.001125"): 2}
    assert packed(answer) == {(name, Fraction(size)): count for (name, size), count in expected.items()}


def test_unit_of_a_number_format_counts():
    assert sizes(solve(workbook(S=sheet(HEADER, ["a", ('s="2"', "<v>1.2</v>"), 1])), "--capacity 6000mm")) == [1200]


def test_merged_material_holds_for_its_rows():
    rows = [["Material", "Length"], ["oak", 5], [None, 4], ["ash", 1]]
    book = workbook(S=sheet(*rows, after='<mergeCells><mergeCell ref="A2:A3"/></mergeCells>'))
    answer = solve(book, "--capacity 10 --group-column material")
    assert {(pattern["group"], pattern["load"]) for pattern in answer["patterns"]} == {("oak", 9), ("ash", 1)}


def test_hidden_row_is_packed_with_a_warning():
    answer = solve(workbook(S=sheet(["size"], [5], [6], hidden=3)))
    assert sizes(answer) == [5, 6] and "row 3: this row is hidden" in answer["said"]


def test_one_workbook_holds_items_and_kinds():
    book = workbook(Cuts=sheet(HEADER, ["a", 5, 3]), Stock=sheet(["Length", "Price"], [10, 41.5]))
    assert "'Cuts', 'Stock'; choose one with --sheet" in refusal("solve items.csv --capacity 10", book)
    assert "no sheet 'Other'" in refusal("solve items.csv --capacity 10 --sheet Other")
    assert solve(book, "--sheet cuts --bins items.csv --bins-sheet 2")["cost"] == 83


def with_size(value, settings=""):
    return workbook(settings, S=sheet(HEADER, ["a", 5, 1], ["b", value, 1]))


def declaring_2_gigabytes():
    data = bytearray(with_size(5))
    struct.pack_into("<I", data, data.rindex(b"PK\1\2") + 24, 2 * 10**9)
    return bytes(data)


BAD_FILES = {
    "error cell": (with_size(('t="e"', "<f>1/0</f><v>#DIV/0!</v>")), "cell B3: the size is the error #DIV/0!"),
    "formula without a value": (with_size(("", "<f>1+1</f><v/>")), "cell B3: the size is a formula with no stored"),
    "formula with a dummy": (with_size(("", "<f>1+1</f><v>0</v>"), '<calcPr fullCalcOnLoad="1"/>'), "cell B3"),
    "date": (with_size(('s="1"', "<v>45355</v>")), "cell B3: the size '2024-03-04' is not a number"),
    "missing text": (with_size(('t="s"', "<v>7</v>")), "damaged"),
    "cut short": (with_size(5)[:-30], "damaged"),
    "bomb": (declaring_2_gigabytes(), "limit of 300 MB"),
    "deep XML": (workbook(S="<a>" * 100), "limit of 64 levels"),
    "entities": (workbook(S='<!DOCTYPE a [<!ENTITY b "c">]><a/>'), "document type"),
    "far column": (workbook(S=f"<worksheet>{cell('XFD1', 5)}</worksheet>"), "limit of 1000 columns"),
    "other archive": (workbook(), "no Excel workbook"),
    "bad record": ('[{"size": 5}, {"size": "x"}]', "record 2: the size 'x'"),
    "bad line": ('{"size": 5}\n\n{"id": "b"}\n', "line 3: the size is missing"),
    "null": ("[5, null]", "record 2"),
    "empty object": ('[{"size": 5}, {}]', "record 2"),
    "key twice": ('{"size": 5, "s\\u0069ze": 6}', "twice"),
    "mixed rows": ('[{"size": 5}, 6]', "another form"),
    "huge number": ('[{"size": 99999999999999999999999}]', "19 digits"),
    "open array": ('[{"size": 5}', "not valid"),
    "two sizes": ('[{"length": 5, "width": 6}]', "--size-column"),
    "deep JSON": ("[" * 100, "limit of 64 levels"),
    "VBP cut short": ("2\n10 10\n3\n6 3 2\n3 8 1\n", "the VBP file ends"),
}


@pytest.mark.parametrize(("content", "phrase"), BAD_FILES.values(), ids=BAD_FILES)
def test_bad_file(content, phrase):
    assert phrase in refusal("solve items.csv --capacity 6000", content)


@pytest.mark.parametrize(
    "text",
    [
        '[{"id": "a", "size": 800.1, "count": 2}, {"count": 1, "size": "1.125e3", "tags": [1]}]',
        '{"Length (mm)": 800.1, "qty": 2}\r\n\r\n{"Length (mm)": 1125, "qty": 1}\r\n',
        "[800.1, 800.1,\n 1125]",
        '[["size", "count"], [800.1, 2], [1125, 1]]',
        '{"items": [{"size": 800.1}, {"size": 800.1}, {"size": 1125}]}',
    ],
)
def test_json(text):
    assert sizes(solve(text)) == [Fraction("800.1"), Fraction("800.1"), 1125]


def test_json_array_may_be_one_long_line():
    text = "[" + ",".join([f'{{"size": 5, "note": "{"x" * 1000}"}}'] * 5000) + "]"
    assert solve(text, "--capacity 25000 --method greedy")["items"] == 5000


def test_vbp_has_a_resource_for_each_further_dimension():
    answer = solve("3\n10 10 4\n2\n2 3 1 2\n3 8 0 1\n", "")
    assert answer["bins"] == 2 and {"r2": 8, "r3": 0} in [
        item["uses"] for p in answer["patterns"] for item in p["items"]
    ]


def test_mvp_has_kinds():
    kinds = "2\n2\n10 10 3 -1\n20 20 5 1\n"
    assert solve(kinds + "2\n1 4\n6 3\n1 1\n3 8\n", "--input-format mvp")["cost"] == 11
    assert "forms" in refusal("solve items.csv --input-format mvp", kinds + "1\n2 1\n6 3\n3 6\n")
