"""Files as the trades save them: cut lists, price lists, carriers' bands and clusters' tables."""

from fractions import Fraction

import pytest
from running import refusal, run, sizes, solve, write
from test_file_formats import HEADER, sheet, workbook

CUTS = "Part,Length (mm),Qty|a,1200,3|b,800,2"
PODS = "name,memory,cpu,replicas|web,512Mi,500m,4|db,4Gi,2,1"


def lines(text):
    return text.replace("|", "\n") + "\n"


def with_kinds(items, table, options=""):
    write("bins.csv", lines(table))
    return solve(lines(items), f"--bins bins.csv {options}")


READ = {
    "an Italian count": "Part;Length;Q.tà|a;1200;3|b;800;2",
    "counts in Russian pieces": "Part;Length;Qty|a;1200;3 шт.|b;800;2 шт.",
    "a heading in two rows": "Part,Dimensions,,Qty|,Length,Angle,|a,1200,45,3|b,800,90,2",
    "a row that says each": "Bar,Length,Qty|mark,each,required|a,1200,3|b,800,2",
    "a unit among words": "Part,Length (approx. m),Qty|a,1.2,3|b,0.8,2",
    "units far from the size": "Part,Length,Qty,Enhed|a,1.2,3,m|b,800,2,mm",
    "metres with centimetres": "Part,Length,Qty|a,1 m 20 cm,3|b,80 cm,2",
    "counts in square brackets": "1200 [3]|800 [2]",
    "a steel fixer's counts": "3no 1200mm|2 no. 800mm",
    "a Cyrillic x": "1200\u04453|800\u04452",
}


@pytest.mark.parametrize("text", READ.values(), ids=READ)
def test_file_is_read_without_a_warning(text):
    answer = solve(lines(text), "--capacity 6000mm")
    assert sizes(answer) == [800, 800, 1200, 1200, 1200] and "warning" not in answer["said"]


@pytest.mark.parametrize("last", ["Yhteensä;2000;5", "Σ;5200;5", "(2 rows)"])
def test_line_below_the_table_is_not_packed(last):
    assert solve(lines(f"Part;Length;Qty|a;1200;3|b;800;2|{last}"))["items"] == 5


def test_names_with_numbers_stay_names():
    assert sizes(solve(lines("Length;Stück-Nr|1200;3|800;2"))) == [800, 1200]
    assert sizes(solve(lines("leg 45x90 600|rail 45x90 800"), "--capacity 100000")) == [600, 800]
    assert sizes(solve(lines("KR100,1200|KR200,800"))) == [800, 1200]


REFUSED = {
    "an empty size between tabs": ("Name\tLength\tQuantity|a\t\t2", "missing"),
    "an empty size between spaces": ("Name, Length, Quantity|a, , 2", "missing"),
    "a number too wide for its cell": ("Length,Qty|1200,3|#####,4", "line 3"),
    "an error in Danish": ("Length|1200|#I/T", "#I/T"),
    "an order without a weight": ("Order,Weight|A1,3|#A2,|A3,4", "line 3"),
    "feet and inches under one heading": ("Part,Length,,Qty|,ft,in,|a,5,3,3", "split"),
    "unknown units": ("Length,Length unit|1.2,aln|800,tum", "not a known unit"),
    "sheets with a unit": ("600 x 300 mm|800 x 400 mm", "two dimensions"),
    "sections with a unit": ('2x4"|2x6"', "two dimensions"),
    "a marked length and no header": ("leg,L=1200,3|rail,L=800,2", "--size-column"),
}


@pytest.mark.parametrize(("text", "phrase"), REFUSED.values(), ids=REFUSED)
def test_file_is_refused(text, phrase):
    assert phrase in refusal("solve items.csv --capacity 6000", lines(text))


WARNED = {
    "counts in the names": ("leg x3,1200|rail x2,800", "", "seems to hold a count"),
    "counts inside an object": ('[{"size": 1200, "meta": {"qty": 3}}]', "", "seems to hold a count"),
    "counts that look like row numbers": ("Kogum,Length|1,1200|2,800", "", "--count-column"),
    "counts after a slash": ("1200/3|800/2", "", "fraction"),
    "a large number in brackets": ("1200 (600)|800 (400)", "", "the count is taken to be 600"),
    "panes in inches": ('24x36"|18x24"', "", "second dimension"),
    "a total in an unknown language": ("Part,Length|a,1200|b,800|Viso,2000", "", "--total-rows"),
    "a subtotal without a name": ("Part,Length|a,1200|b,800|,2000|c,500", "", "line 4"),
    "an average": ("Part,Length|a,1200|b,800|Average,1000", "", "line 4"),
    "a larger column beside the width": ("Width,Run,Qty|450,1200,3|600,800,2", "", "--size-column"),
    "a unit in the title": ("All lengths in cm|Length|120|80", "", "speaks of cm"),
    "an unknown unit in the heading": ("Length (tum)|120|80", "", "no known unit"),
    "unknown words for units": ("Length,Unit|120,tommer|80,fod", "", "'Unit' is not taken"),
    "rows that are switched off": ("Length,Qty,Enabled|1200,3,true|500,1,false", "", "'Enabled'"),
    "a kerf without a unit": ("Length (cm)|120|80", "--spacing 3", "as in 3cm"),
}


@pytest.mark.parametrize(("text", "options", "phrase"), WARNED.values(), ids=WARNED)
def test_doubt_is_told_even_when_quiet(text, options, phrase):
    assert phrase in solve(lines(text), f"--capacity 6000mm -q {options}")["said"]


@pytest.mark.parametrize("price", ["EUR 41,50", "R$ 41,50", "Fr. 41.50", "₹41.50", "41,50 Kč", "$41.50 each"])
def test_price_with_its_currency(price):
    assert with_kinds(CUTS, f"Length;Price|6000;{price}")["cost"] == Fraction("41.5")


def test_round_and_free_prices():
    assert [with_kinds(CUTS, f"Length;Price|6000;{price}")["cost"] for price in ("41,-", "free")] == [41, 0]


@pytest.mark.parametrize(
    "table",
    [
        "Length;Prix au mètre|6000;6,90",
        "Length,£ per m|6000,6.90",
        "Length,Price,Per|6000,6.90,m",
        "Length,Price,Unit|6000,6.90,per m",
        "Length,Price|6000,$6.90/m",
    ],
)
def test_price_by_the_metre_is_refused(table):
    write("bins.csv", lines(table))
    assert "price by length" in refusal("solve items.csv --bins bins.csv", lines(CUTS))


@pytest.mark.parametrize(
    ("table", "phrase"),
    [
        ("Length,Zone 1,Zone 2|6000,5,6", "'Zone 1', is not used"),
        ("Length,Price,Max count|6000,5,9", "name it stock"),
        ("Length,Price per bundle|6000,5", "one whole bin"),
        ("Size,Length,Price|2x4,6000,5|2x6,6000,4", "--group-column 'Size'"),
    ],
)
def test_doubt_about_the_kinds_is_told(table, phrase):
    assert phrase in with_kinds("Size,Length|2x4,1200|2x6,800", table, "-q")["said"]


@pytest.mark.parametrize(
    "table",
    [
        "Weight not over,Price|5,6|15,9",
        "Weight,Price|500g-5kg,6|5kg-15kg,9",
        "Weight,Price|5 kg or less,6|jusqu'à 15 kg,9",
        "Capacity,Empty weight,Price|12,0.5,1|15,0.5,9",
    ],
)
def test_bands_by_weight(table):
    assert with_kinds("SKU,Weight (kg)|a,12", table)["cost"] == 9


@pytest.mark.parametrize("heading", ["À partir de", "Qty break", "Qty >="])
def test_cost_file_by_least_count(heading):
    write("costs.csv", lines(f"{heading};Price|1;5|2;7|4;16"))
    assert solve(lines("3|4|5"), "--capacity 20 --cost-file costs.csv")["cost"] == 7


@pytest.mark.parametrize("heading", ["Prijs per stuk", "Each", "€/Stk"])
def test_cost_file_per_item_is_refused(heading):
    write("costs.csv", lines(f"Items;{heading}|1;5|3;6"))
    assert "per item" in refusal("solve items.csv --capacity 20 --cost-file costs.csv", "3\n")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("NAME   CPU(cores)   MEMORY(bytes)|a   1500m   512Mi|b   1000m   4096Mi", "--capacity 8Gi --limit cpu=2"),
        ("cpu (millicores),memory (MiB)|1500,1024|1000,2048", "--capacity 8Gi --limit cpu=2000m"),
        ("cpu (millicores),memory (MiB)|1500,1024|1000,2048", "--capacity 8Gi --limit cpu=2000"),
        ("cpu,memory|1,1500M|1,1G", "--capacity 2GB --limit cpu=2"),
        (PODS, "--size-column cpu --capacity 2"),
        (PODS, "--size-column cpu --capacity 2000m"),
    ],
)
def test_cores_and_bytes_as_a_cluster_spells_them(text, options):
    assert solve(lines(text), options)["bins"] == 2


def test_limit_under_a_synonym_beats_the_option():
    assert with_kinds(PODS, "memory,vCPUs,price|8Gi,2,1", "--limit cpu=4")["bins"] == 2


@pytest.mark.parametrize(("cell", "limit"), [("inf", "cpu"), ("unlimited", "cpu=2"), ("", "cpu=inf")])
def test_kind_may_have_no_limit(cell, limit):
    items = "memory,cpu,replicas|1Mi,5000,400"
    assert with_kinds(items, f"memory,cpu,price|8Gi,{cell},1|8Gi,5000,1", f"--limit {limit}")["bins"] == 1
    run(f"solve items.csv --bins bins.csv --limit {limit} -o plan.json")
    assert "optimal" in run(f"verify items.csv plan.json --bins bins.csv --limit {limit}").stdout


def test_kind_needs_its_limit_from_somewhere():
    write("bins.csv", lines("memory,cpu|8Gi,|16Gi,8"))
    said = refusal("solve items.csv --bins bins.csv --limit cpu", lines(PODS))
    assert "line 2, column 2" in said and "inf for no limit" in said


FAILED = [('t="e"', "<f>X</f><v>#N/A</v>"), ("", "<f>X</f>")]


@pytest.mark.parametrize("failed", FAILED)
def test_failed_cell_is_refused_wherever_it_could_matter(failed):
    command = "solve items.csv --capacity 6000"
    assert "C1" in refusal(command, workbook(S=sheet(["Part", "Length", failed], ["a", 1200, 3])))
    for name in ("Material", "Unit", "Cut length"):
        assert "D2" in refusal(command, workbook(S=sheet([*HEADER, name], ["a", 1200, 3, failed])))
    assert "D2" in solve(workbook(S=sheet([*HEADER, "Note"], ["a", 1200, 3, failed])))["said"]
    write("bins.xlsx", workbook(S=sheet(["Length", "Price", "Zzz"], [6000, 5, failed])))
    assert "C2" in refusal("solve items.csv --bins bins.xlsx", lines(CUTS))


def test_row_of_units_holds_for_each_column_of_the_kinds():
    items = "Volume (l),Weight (kg)|1,15|1,6"
    assert with_kinds(items, "Volume,Weight,Price|l,lb,EUR|8,44,1", "--limit weight")["bins"] == 2
    assert with_kinds(items, "Volume (l),Weight,Price|-,lb,EUR|8,47,1", "--limit weight")["bins"] == 1
    assert with_kinds(CUTS, "Length,Trim,Price|mm,cm,EUR|5300,11,1")["bins"] == 2
