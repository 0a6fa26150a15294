"""No doubt about a file passes in silence: it is read right, or with a warning, or refused with its cause."""

import os
import subprocess
import time
from fractions import Fraction

import pytest
from running import GCBP, packed, parse, refusal, run, sizes, solve, write

CUTS = [800, 800, 1200, 1200, 1200]


def lines(text):
    return text.replace("|", "\n") + "\n"


COUNT_NAMES = [
    "Anz.",
    "Stck",
    "Nombre",
    "No. of bars",
    "# of pieces",
    "Lineitem quantity",
    "Req'd",
    "Ilość",
    "Кол-во",
]
READ = {
    **{name: f"Part,Length,{name}|a,1200,3|b,800,2" for name in COUNT_NAMES},
    "L alone": "Part,L,Qty|a,1200,3|b,800,2",
    "a compound": "Teil;Zuschnittlänge;Stück|a;1200;3|b;800;2",
    "wide brackets": "Part,Length（mm）,Qty|a,1200,3|b,800,2",
    "a weaker name beside the length": "Length,L,W,Qty|1200,45,70,3|800,90,70,2",
    "small numbers under weak names": "size,W,Girth (cm),Pipe,Qty|1200,3,40,2in,3|800,4,50,3in,2",
    "units that are flats": "size,Unit,Qty|1200,A,3|800,B,2",
    "designations under Size": "Size,Length,Qty|2x4,1200,3|2x6,800,2",
    "bar numbers in front": "Size,Length,Qty|#4,1200,3|#5,800,2",
    "a weight by the metre": "Length,Weight (kg/m),Qty|1200,2.5,3|800,3.1,2",
    "orders that start with #": "Name,Lineitem quantity,Weight|#1001,3,1200|#1002,2,800",
    "counts with x and no header": "leg,1200,x3|rail,800,x2",
    "count first": "3x1200|2 × 800",
    "count last": "1200 x 3|800 x2",
    "count in brackets": "1200 (3)|800 (2)",
    "count with @": "3 @ 1200|2@800",
    "count in pieces": "1200 - 3 pcs|2 off 800",
    "counts with a title and labels": "Cut list|legs: 3 x 1200|2 x 800 top rails",
    "counts on numbered lines": "1. 3x1200|2. 2x800",
    "some lines without a count": "3x1200|800|800",
}


@pytest.mark.parametrize("text", READ.values(), ids=READ)
def test_file_is_read_without_a_warning(text):
    answer = solve(lines(text))
    assert sizes(answer) == CUTS and "warning" not in answer["said"]


REFUSED = {
    "cut length beside size": ("Mark,Size,Cut length|1,12,1200", "--size-column"),
    "L beside width": ("Part,L,Width|a,1200,70", "--size-column"),
    "an unknown length beside a weight": ("Pos;Foo (mm);Gewicht (kg)|1;1200;26,9", "--size-column"),
    "a length that does not parse": ("Length,Width|ca. 1200,70", "'ca. 1200' is not a number"),
    "an empty length": ("Part,Length,Width|a,,70", "is empty"),
    "a broken size and no header": ("leg,12OO,3|rail,8OO,2", "'12OO'"),
    "feet and inches in two columns": ("Length (ft),Inches|5,3", "split"),
    "an error in front": ("Length,Qty|1200,3|#N/A,4", "line 3, column 1: the size is the error #N/A"),
    "an error in a list": ("1200|#REF!|800", "line 2"),
    "an order without a weight": ("Order,Weight|#1001,3|#1002,|#1003,4", "line 3"),
    "lumber": ("2x4|2x12", "ambiguous"),
    "sheets": ("600x300|400x200", "ambiguous"),
    "counts on both sides": ("1200 x 3|2 x 800", "line 2"),
    "a broken line among counts": ("3x1200|2x8OO", "line 2"),
    "units row by row": ("Length,Length unit|1.2,m|800,mm", "--capacity 6000mm"),
    "units in an unnamed column": ("a,1.2,m|b,800,mm", "unit"),
    "a bare number among feet": ("5'3\"|30", "no unit"),
    "13 inches": ("Length|5'13\"", "not a number"),
    "too many columns": (",".join(["size"] + ["x"] * 1000) + "|" + ",".join("5" * 1001), "limit of 1000 columns"),
    "too many titles": ("a title|" * 1001 + "id,size|a,5", "limit of 1000 lines"),
    "too many comments": ("# 1|" * 1500 + "id,size|a,5", "limit of 1000 lines"),
}


@pytest.mark.parametrize(("text", "phrase"), REFUSED.values(), ids=REFUSED)
def test_file_is_refused(text, phrase):
    assert phrase in refusal("solve items.csv --capacity 6000", lines(text))


WARNED = {
    "unknown counts": ("Part,Length,Foo|a,1200,3|b,800,2", "--count-column 3"),
    "counts that go up": ("Part,Length,Foo|a,1200,1|b,800,2", "--count-column 3"),
    "counts in some rows": ("Part,Length,Foo|a,1200,|b,800,|c,700,4", "--count-column 3"),
    "a diameter as the size": ("Size,Foo,Qty|12,1200,3|16,800,2", "--size-column 2"),
    "members": ("Length,No. of members,Qty|1200,4,3", "not multiplied"),
    "a row commented out": ("Length,Qty|#1200,3|800,2", "skipped as a comment"),
    "metres in millimetres": ("Length (m)|1.2|0.8", "the capacity has no unit"),
}


@pytest.mark.parametrize(("text", "phrase"), WARNED.values(), ids=WARNED)
def test_doubt_is_told_even_when_quiet(text, phrase):
    assert phrase in solve(lines(text), "--capacity 6000 -q")["said"]


@pytest.mark.parametrize("name", ["priority", "Angle", "Dia", "Price", "Thickness (mm)"])
def test_known_column_is_not_taken_for_counts(name):
    answer = solve(f"id,size,{name}\na,1200,3\nb,800,2\n")
    assert sizes(answer) == [800, 1200] and "--count-column" not in answer["said"]


def test_material_gets_a_note():
    assert "--group-column 'Material'" in solve(lines("Material,Length|Oak,1200|Steel,800"))["said"]


def test_options_choose_the_side_of_a_list():
    assert sizes(solve("2x4\n", "--capacity 10 --count-column 2")) == [2] * 4
    assert sizes(solve("2 x 4\n", "--capacity 10 --size-column 2")) == [4] * 2


@pytest.mark.parametrize(
    "cell", ["5'3 1/2\"", "5' 3-1/2\"", "5'-3.5\"", "5' - 3 1/2\"", "5 ft 3.5 in", "5ft3.5in", "5′ 3½″", "5’3.5''"]
)
def test_feet_with_inches_become_inches(cell):
    assert sizes(solve(f"4'\n{cell}\n6\"\n", "--capacity 96")) == [6, 48, Fraction("63.5")]


@pytest.mark.parametrize(
    ("text", "capacity", "values"),
    [
        ("1.2 m|80cm|1in", "6000mm", "1200 800 25.4"),
        ("Length (m)|1.2|800 mm", "6000mm", "1200 800"),
        ("Length,Unit|1.2,m|800,mm", "6m", "1.2 0.8"),
        ("5'1\"|2'", "8ft", "61/12 2"),
        ("3 @ 2'-6\"", "2.4m", "0.762 0.762 0.762"),
        ("weight,weight_unit|2.5,kg|16,oz", "20kg", "2.5 0.45359237"),
        ("2 lb 4 oz", "20lb", "2.25"),
        ("bytes|1 KiB|1kB|5", "4096bytes", "1024 1000 5"),
        ("Length (mm),Weight|1200,3", "6m", "1.2"),
    ],
)
def test_sizes_are_converted_exactly_to_the_capacity(text, capacity, values):
    assert sizes(solve(lines(text), f"--capacity {capacity}")) == sorted(map(Fraction, values.split()))


def test_spacing_and_totals_follow_the_unit():
    text = "Part,Length (m),Qty\na,1.2,5\nTotal,6,5\n"
    assert solve(text, "--capacity 6012mm --spacing 0.3cm")["bins"] == 1
    assert solve(text, "--capacity 6011mm --spacing 0.3cm")["bins"] == 2


@pytest.mark.parametrize("capacity", ["5000,6000", "2400,3000,3600", "6m,4m", "600,800"])
def test_capacity_is_one_size(capacity):
    assert "--bin" in refusal(f"solve items.csv --capacity {capacity}", "5\n")


def test_capacity_may_have_a_decimal_comma_and_is_given_once():
    assert solve("5\n", "--capacity 12,5")["capacity"] == Fraction("12.5")
    assert "--bin" in solve("5\n", "--capacity 10 --capacity 20 -q")["said"]


@pytest.mark.parametrize(
    "table",
    [
        "Items,Price|1,5.90|2-3,7.50|4+,16",
        "From qty,Price|1,5.90|2,7.50|4,16",
        "Min;Max;Preis|4;;16|2;3;7,50|1;1;5,90",
        "Items,Price per parcel|up to 1,5.90|2 to 3 items,7.50|more than 3,16",
        "Items,Unit price,Total price|1,5.90,5.90|3,2.50,7.50|inf,1,16",
    ],
)
def test_cost_file_with_ranges(table):
    write("costs.csv", lines(table))
    costs = [
        solve(f"size,count\n1,{count}\n", "--capacity 20 --cost-file costs.csv")["cost"] for count in (1, 3, 20)
    ]
    assert costs == [Fraction("5.9"), Fraction("7.5"), 16]


@pytest.mark.parametrize(
    ("table", "phrase"),
    [
        ("Weight (kg),Price|1,5|3,6", "by weight or length"),
        ("Up to kg,Price|1,5|3,6", "--bins"),
        ("Items,Price per item|1,5|3,6", "per item"),
        ("Quantity,Unit price|1,5|3,6", "per item"),
        ("Items,Price|1-3,5|5-9,7", "no row has the cost of 4 items"),
        ("Items,Price|1-3,5|3-9,7", "the same number of items"),
        ("From,Price|2,5|4,6", "no row has the cost of 1 item"),
    ],
)
def test_cost_file_of_another_meaning_is_refused(table, phrase):
    write("costs.csv", lines(table))
    assert phrase in refusal("solve items.csv --capacity 20 --cost-file costs.csv", "5\n")


@pytest.mark.parametrize(("encoding", "name"), [("cp1255", "קורה"), ("cp1258", "thanh")])
def test_last_letter_of_a_code_page_is_kept(encoding, name):
    content = f"size,id\n5,{name}".encode(encoding)
    assert packed(solve(content, f"--capacity 10 --encoding {encoding}")) == {(name, 5): 1}


def test_standard_input_may_be_non_blocking():
    reader, writer = os.pipe2(os.O_NONBLOCK)
    command = [GCBP, "solve", "-", "--capacity", "10", "--format", "json"]
    with subprocess.Popen(command, stdin=reader, stdout=subprocess.PIPE) as child:
        for line in (b"6\n", b"4\n"):
            time.sleep(0.15)  # The command finds the pipe empty.
            os.write(writer, line)
        os.close(writer)
        os.close(reader)
        assert sizes(parse(child.stdout.read())) == [4, 6]


def test_verify_reads_converted_sizes_as_solve_does():
    run("solve items.csv --capacity 8ft -o plan.json", "id,size\na,5'1\"\nb,1 m\n")
    assert run("verify items.csv plan.json --capacity 8ft").stdout.startswith("valid")
