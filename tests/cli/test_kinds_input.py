"""--bins, --bin, --trim, --group-column and --limit state the job that their user means."""

from fractions import Fraction

import pytest
from running import parse, refusal, run, solve, write

CUTS = "Part,Length (mm),Qty\na,1200,3\nb,800,2\n"
WOODS = "Order,Material,Length\n1,oak,1200\n1,pine,800\n2,oak,500\n"
PODS = "name,memory,cpu,replicas\na,512Mi,500m,4\nb,2Gi,2,1\n"


def with_kinds(items, table, options=""):
    write("bins.csv", table.replace("|", "\n") + "\n")
    return solve(items, f"--bins bins.csv {options}")


def offers(answer):
    return [(kind["capacity"], kind["stock"]) for kind in answer["kinds"]]


@pytest.mark.parametrize(
    "table",
    [
        "capacity,cost,stock|6000,41.50,|3000,25,1",
        "Price list||Stock length,Price each,In stock|6000,$41.50,inf|3000,$25,1|Total,,",
        "Länge;Preis;Anzahl|6000;41,50;|3000;25,00;1",
        "Länge\tPreis (€)\tBestand|6000\t41,5\t∞|3000\t25\t1",
        "Size,Length,Weight,Price,Qty|2x4,6000mm,9,41.50,|2x4,3m,4.5,25,1",
        '[{"capacity": 6000, "cost": "5:41.50,inf:99", "stock": null}, {"capacity": 3000, "cost": 25, "stock": 1}]',
    ],
)
def test_table_of_kinds(table):
    answer = with_kinds(CUTS, table)
    assert offers(answer) == [(6000, None), (3000, 1)] and answer["cost"] == Fraction("41.5")


def test_bin_options_follow_the_table():
    answer = with_kinds(CUTS, "Length (m),Price|6,41.50", "--bin 2400mmx2@0 --bin 1.2x1@2:1,inf:3")
    assert offers(answer) == [(6, None), (Fraction("2.4"), 2), (Fraction("1.2"), 1)] and answer["cost"] == 1


def test_kind_without_a_cost_costs_the_option_or_its_capacity():
    assert solve(CUTS, "--bin 6000")["cost"] == 6000
    assert solve(CUTS, "--bin 6000 --cost 7")["cost"] == 7


def test_trim_and_max_items_of_a_kind_beat_the_options():
    assert solve(CUTS, "--capacity 5.3m --trim 100mm")["bins"] == 1
    assert solve(CUTS, "--capacity 5.3m --trim 101mm")["bins"] == 2
    assert with_kinds(CUTS, "capacity,trim,max items|5300,100,inf", "--trim 500 --max-items 1")["bins"] == 1


@pytest.mark.parametrize("table", ["Up to kg,Price|1,4|2,6", "Weight,Price|up to 1 kg,4|1-2 kg,6"])
def test_bands_by_weight(table):
    assert with_kinds("SKU,Weight (g)\na,500\nb,1500\n", table)["cost"] == 6


def groups(answer):
    return sorted((pattern["group"], pattern["cost"]) for pattern in answer["patterns"])


@pytest.mark.parametrize("name", ["material", "Profile"])
def test_material_in_both_tables_is_the_group(name):
    table = f"{name},Length,Price|oak,6000,5|pine,6000,3"
    assert groups(with_kinds(WOODS, table)) == [("oak", 5), ("pine", 3)]
    assert with_kinds(WOODS, table, "--group-column none")["cost"] == 3


def test_kind_that_names_only_its_material_serves_every_order():
    answer = with_kinds(WOODS, "Material,Length,Price|oak,6000,5|pine,6000,3", "--group-column order")
    assert groups(answer) == [("1 / oak", 5), ("1 / pine", 3), ("2 / oak", 5)]


def test_groups_that_are_spelled_almost_alike_get_a_warning():
    answer = with_kinds(WOODS, "Material,Length|Oak.,900|,6000", "-q")
    assert "items.csv, line 2: the group 'oak' differs from another" in answer["said"]


def test_groups_stay_apart_whatever_their_names_hold():
    assert solve("size,a,b\n1,x / y,z\n1,x,y / z\n", "--capacity 5 --group-column a --group-column b")["bins"] == 2


def test_groups_and_uses_stay_with_their_rows_over_many_batches():
    rows = [(1 + row % 7, f"g{row % 1001}", Fraction(row % 13, 4)) for row in range(5000)]
    text = "size,lot,use\n" + "".join(f"{size},{group},{float(use):g}\n" for size, group, use in rows)
    answer = solve(text, "--capacity 20 --group-column lot --limit use=5 --method greedy")
    found = [
        (item["size"], pattern["group"], item["uses"]["use"])
        for pattern in answer["patterns"]
        for item in pattern["items"]
        for _ in range(item["count"] * pattern["copies"])
    ]
    assert sorted(found) == sorted(rows)


def test_each_resource_has_its_own_unit():
    items = "sku,volume (l),weight (g)\na,5,900\nb,6,1500\n"
    assert solve(items, "--capacity 20l --limit weight=2.4kg")["bins"] == 1
    assert solve(items, "--capacity 20l --limit weight=2.3kg")["bins"] == 2
    assert (
        with_kinds(items, "box,volume,max weight (kg),price|s,20,2,1|l,20,,1.5", "--limit weight=9lb")["cost"]
        == 1.5
    )


def test_machines_have_their_capacity_under_the_name_of_the_size():
    answer = with_kinds(PODS, "type,memory,cpu,price|s,4Gi,3500m,2|l,4096Mi,4,3", "--limit cpu")
    assert answer["cost"] == 3 and offers(answer) == [(4, None), (4, None)]


@pytest.mark.parametrize(
    ("items", "table", "phrase"),
    [
        (CUTS, "Length,Foo|6000,41.5", "'Foo', is not used"),
        (CUTS, "Length,Price|6000,|3000,20", "costs its capacity"),
        (CUTS, "Length,Material|6000,oak|6000,ash", "each may take any item"),
        ("size,weight (kg)\n5,1\n", "capacity,max weight|20,2", "--limit"),
    ],
)
def test_column_that_is_passed_over_gets_a_warning(items, table, phrase):
    assert phrase in with_kinds(items, table, "-q --size-column " + ("2" if items == CUTS else "1"))["said"]


BAD_TABLES = {
    "negative stock": (
        CUTS,
        "capacity,stock|6000,1|5000,-1",
        "",
        "bins.csv, line 3, column 2: the stock -1 is negative",
    ),
    "falling cost": (
        CUTS,
        'capacity,cost|6000,1|5000,"2:10,5:8"',
        "",
        "bins.csv, line 3, column 2: cost: it decreases",
    ),
    "price in doubt": (CUTS, 'capacity,cost|6000,"41,50"', "", "1:41,2:50"),
    "price by the metre": (CUTS, "Length,€/m|6000,5", "", "price by length"),
    "two prices": (CUTS, "Length,Net price,Gross price|6000,5,6", "", "ambiguous"),
    "no capacity": (CUTS, "Stock,Price|6000,5", "", "--capacity-column"),
    "no rows": (CUTS, "capacity,cost", "", "no rows"),
    "item too large": (CUTS, "capacity|1000|900", "", "items.csv, line 2, column 2: item 'a'"),
    "item too large for its group": (WOODS, "material,length|oak,6000|pine,700", "", "items.csv, line 3"),
    "group without kinds": (WOODS, "material,length|oak,6000", "", "items.csv, line 3"),
    "stock of some groups": (WOODS, "material,length,stock|oak,6000,2|pine,900,", "--group-column order", "shared"),
    "no limit": (PODS, "memory,cpu|4Gi,4|8Gi,", "--limit cpu", "bins.csv, line 3, column 2"),
    "use too large": (PODS, "memory,cpu|4Gi,1", "--limit cpu", "items.csv, line 3: item 'b'"),
    "bare sizes among units": ("5\n", "capacity|6m|2400mm", "", "several units"),
    "with a capacity": (CUTS, "capacity|6000", "--capacity 6000", "not both"),
    "over the table": (CUTS, "capacity|6000", "-o bins.csv", "overwrite"),
}


@pytest.mark.parametrize(("items", "table", "options", "phrase"), BAD_TABLES.values(), ids=BAD_TABLES)
def test_bad_table(items, table, options, phrase):
    write("bins.csv", table.replace("|", "\n") + "\n")
    assert phrase in refusal(f"solve items.csv --bins bins.csv {options}", items)


@pytest.mark.parametrize(
    ("options", "phrase"),
    [
        ("--bin 6000@41,50", "ambiguous"),
        ("--bin 6000x-1", "negative"),
        ("--bin 6000@1:5,2:3", "--bin 6000@1:5,2:3: cost: it decreases"),
        ("--bin 6m --bin 2400", "give it its unit"),
        ("--bin 6000 --limit Qty", "--limit Qty=VALUE"),
        ("--capacity 6000 --limit weight=5", "no such column"),
        ("--capacity 6000 --limit Qty=5 --limit qty=6", "twice"),
        ("--capacity 6000 --group-column colour", "no such column"),
    ],
)
def test_bad_option(options, phrase):
    assert phrase in refusal(f"solve items.csv {options}", CUTS)


def test_verify_and_classify_take_the_same_options():
    write("bins.csv", 'Material,Length,Price\noak,6000,5\npine,6000,"1:3,2:9"\n')
    run("solve items.csv --bins bins.csv --trim 10 -o plan.json", WOODS)
    assert run("verify items.csv plan.json --bins bins.csv --trim 10").stdout.startswith("valid")
    run("verify items.csv plan.json --bins bins.csv --trim 4500", status=1)
    assert len(parse(run("classify --bins bins.csv --bin 5 --format json").stdout)["kinds"]) == 3
