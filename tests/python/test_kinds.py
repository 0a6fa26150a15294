"""Kinds of bin, groups, resources and preferences."""

import json
import math
import os
import random
import subprocess
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import gcbp
from gcbp import Kind

SIZES = [6, 6, 4, 4, 7]
TABLE = {"Name": ["bar", "offcut"], "Length": [10, 7], "Price": [9.5, 0], "Qty": [None, 1]}


@pytest.mark.parametrize(
    "kinds",
    [
        [Kind(10, 9.5, id="bar"), Kind(7, cost=0, stock=1, id="offcut")],
        [{"id": "bar", "capacity": 10, "cost": "9.5", "stock": math.inf}, Kind("7", {9: 0}, 1.0, id="offcut")],
        pd.DataFrame(TABLE),
        pd.DataFrame(TABLE).convert_dtypes(),
        pd.DataFrame(TABLE).set_index("Name"),
        pd.DataFrame(TABLE).set_index("Name").rename_axis(None),
        pd.DataFrame(TABLE).set_index("Length"),
        pd.DataFrame(TABLE).to_dict("records"),
    ],
)
def test_every_form_of_the_kinds_gives_the_same_plan(kinds):
    result = gcbp.pack(SIZES, kinds=kinds)
    assert (result.status, result.cost, result.unpacked) == ("optimal", 19, [])
    assert [kind[:5] for kind in result.kinds] == [("bar", 10, None, 2, 19), ("offcut", 7, 1, 1, 0)]
    assert result.bins[result.bin_kinds.index(1)] == [4]


def test_the_commands_example_from_data_frames():
    files = [Path(__file__).parents[2] / "examples" / name for name in ("garden_room.csv", "timber.csv")]
    parts, rack = map(pd.read_csv, files)
    result = gcbp.pack(parts["Length (mm)"], counts=parts["Qty"], groups=parts["Material"], kinds=rack, spacing=3)
    command = [os.environ["GCBP"], "solve", files[0], "--bins", files[1], "--spacing=3", "--format=json"]
    assert (result.status, result.cost) == ("optimal", json.loads(subprocess.check_output(command))["cost"])
    with pytest.raises(ValueError, match="convert one"):
        gcbp.pack(parts["Length (mm)"].rename("Length (in)"), kinds=rack)


def test_a_kind_costs_its_capacity_unless_a_cost_is_given():
    assert gcbp.pack(SIZES, kinds=[10, 7]).cost == 27
    assert gcbp.pack(SIZES, kinds=[10, Kind(7, 1.5)], cost=2).cost == 5.5
    assert gcbp.pack(SIZES, kinds=[Decimal("10.1")]).cost == Decimal("30.3")


def test_a_function_is_called_for_the_counts_that_fit_its_kind():
    own, shared = [], []
    kinds = [Kind(5, lambda n: own.append(n) or n), Kind(3), Kind(2)]
    assert gcbp.pack([1] * 9, kinds=kinds, cost=lambda n: shared.append(n) or 2).cost == 6
    assert (own, shared) == ([1, 2, 3, 4, 5], [1, 2, 3])


def test_short_stock_lists_what_is_left_out():
    result = gcbp.pack({"a": 6, "b": 7, "c": 4}, kinds=[Kind(10, 12, stock=1)])
    assert (result.status, result.bins, result.unpacked) == ("short", [["a", "c"]], ["b"])
    assert (result.unpacked_size, result.unpacked_bound, list(result.item_bins)) == (7, 7, [0, -1, 0])
    assert repr(result).endswith("2 items in 1 bins, 1 left out>") and "left out: 1" in result._repr_html_()
    assert result.to_frame().to_csv(index=False) == "item,bin,kind\na,0,10\nb,,\nc,0,10\n"
    verdict = gcbp.verify([6, 7, 4], result, kinds=[Kind(10, 12, stock=1)])
    assert verdict and verdict.unpacked_size == 7
    assert not gcbp.verify([6, 7, 4], result, kinds=[Kind(10, 12, stock=0)])


def test_no_stock_at_all():
    result = gcbp.pack([1, 2], kinds=[Kind(5, stock=0)])
    assert (result.status, result.bins, result.unpacked, result.bin_kinds) == ("short", [], [0, 1], [])
    assert result.to_frame()["bin"].isna().all() and "Short" in result._repr_html_()


def test_groups_from_a_table_meet_their_kinds():
    parts = pd.DataFrame({"length": [5, 5, 5, 5], "wood": ["oak", "ash", "oak", "oak"], "width": [2, 2, 2, 3]})
    kinds = pd.DataFrame({"length": [10, 10], "wood": ["oak", None], "width": [2, None], "cost": [1, 10]})
    result = gcbp.pack(parts["length"], kinds=kinds, groups=parts[["wood", "width"]])
    assert result.cost == 21
    assert {(p.group, p.kind) for p in result.patterns} == {("oak / 2", 0), ("ash / 2", 1), ("oak / 3", 1)}
    assert gcbp.pack(parts["length"], kinds=kinds.drop(columns="width"), groups=parts["wood"]).cost == 12


@pytest.mark.parametrize(
    "convert",
    [list, np.array, pd.Categorical, lambda values: pd.Series(values, list("abcd")).sort_values(kind="stable")],
)
def test_groups_and_uses_stay_with_their_items(convert):
    sizes = dict.fromkeys("abcd", 1)
    assert sorted(gcbp.pack(sizes, 9, groups=convert([2, 1, 2, 1])).bins) == [["a", "c"], ["b", "d"]]
    result = gcbp.pack(sizes, 9, uses={"kg": convert([0.4, 0.2, 0.3, 0.1])}, limits={"kg": 0.5})
    assert sorted(result.bins) == [["a", "d"], ["b", "c"]]
    assert [pattern.uses for pattern in result.patterns] == [{"kg": 0.5}] * 2


def test_uses_stay_with_their_rows_across_batches():
    uses = [1 + (row % 7) / 4 if row % 500 else Fraction(1, 3) for row in range(5000)]
    result = gcbp.pack([1] * 5000, 1, uses={"kg": uses}, limits={"kg": 3}, method="greedy")
    assert all(
        uses[row] == p.uses["kg"] for p in result.patterns for (row,) in result.bins[p.first_bin :][: p.copies]
    )


def draw_problem(draw):
    length = draw.randint(1, 7)
    kinds = [
        Kind(capacity, draw.choice([None, 3, [2, 3, 7]]), draw.randint(0, 3), limits={"kg": draw.randint(5, 9)})
        for capacity in (12, draw.randint(4, 11))
    ]
    columns = ([draw.randint(0, most) for _ in range(length)] for most in (9, 5, 1, 2))
    sizes, weights, groups, counts = columns
    return sizes, {"kinds": kinds, "uses": {"kg": weights}, "groups": groups, "counts": draw.choice([None, counts])}


@pytest.mark.parametrize("seed", range(40))
def test_the_lists_describe_a_true_packing(seed):
    sizes, options = draw_problem(random.Random(seed))
    result = gcbp.pack(sizes, trim=1, threads=1, time_limit=1, **options)
    listed = Counter(row for rows in (*result.bins, result.unpacked) for row in rows)
    assert [listed[row] for row in range(len(sizes))] == (options["counts"] or [1] * len(sizes))
    total = 0
    for rows, number in zip(result.bins, result.bin_kinds, strict=True):
        kind = options["kinds"][number]
        assert 1 + sum(sizes[row] for row in rows) <= kind.capacity
        assert sum(options["uses"]["kg"][row] for row in rows) <= kind.limits["kg"]
        assert len({options["groups"][row] for row in rows}) == 1 and result.bin_kinds.count(number) <= kind.stock
        total += kind.cost[len(rows) - 1] if isinstance(kind.cost, list) else kind.cost or kind.capacity
    assert total == result.cost and gcbp.verify(sizes, result, trim=1, **options)


def test_preferences():
    balanced = gcbp.pack([5, 4, 3, 3, 3], kinds=[Kind(100, cost=0, stock=2)], prefer="balance")
    assert (balanced.prefer_value, balanced.prefer_proven) == (9, True)
    assert [pattern.load for pattern in balanced.patterns for _ in range(pattern.copies)] == [9, 9]
    assert gcbp.pack([0.5, 0.4, 0.3, 0.3], prefer="offcut").prefer_value == 0.5


def test_classify_answers_for_each_kind():
    found = gcbp.classify(kinds=[Kind(9, [10, 14, 25]), Kind(9, 5, max_items=4)]).kinds
    assert [(each.k, each.complexity) for each in found] == [(2, "polynomial"), (4, "strongly-np-hard")]


def test_users_text_stays_text_in_a_drawing():
    options = {"groups": ["<i>"], "uses": {"<u>": [1]}, "limits": {"<u>": 2}}
    page = gcbp.pack([1], kinds=[Kind(2, id="<s>", group="<i>")], **options)._repr_html_()
    assert all(f"&lt;{tag}&gt;" in page and f"<{tag}>" not in page for tag in "ius")


def test_json_is_the_commands(tmp_path):
    (tmp_path / "items.csv").write_text("size,material,cpu\n5,oak,1.5\n4,oak,2\n7,ash,1\n")
    command = [os.environ["GCBP"], "solve", tmp_path / "items.csv", "--format=json", "--bin=10x1@12.5"]
    command += ["--group-column=material", "--limit=cpu=4", "--trim=1"]
    theirs = json.loads(subprocess.run(command, stdout=subprocess.PIPE).stdout)
    options = {"groups": ["oak", "oak", "ash"], "uses": {"cpu": [1.5, 2, 1]}, "limits": {"cpu": 4}, "trim": 1}
    ours = json.loads(gcbp.pack([5, 4, 7], kinds=[Kind(10, 12.5, 1)], **options).to_json())
    assert ours | {"seconds": 0} == {key: theirs[key] for key in theirs.keys() - {"input"}} | {"seconds": 0}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"kinds": [10], "capacity": 10}, "either a capacity or kinds"),
        ({"kinds": []}, "kinds is empty"),
        ({"kinds": [5, 6]}, "item 'top': "),
        ({"kinds": [10, Kind(5, stock=-1)]}, "kind 1: .*stock"),
        ({"kinds": [10, Kind(5, stock=1.5)]}, "kind 1: .*stock"),
        ({"kinds": [Kind(10, [3, 2], id="box")]}, "kind 'box': .*decrease"),
        ({"kinds": [10, Kind(10, "9-n")]}, "kind 1: .*decrease"),
        ({"kinds": [10, None]}, "kind 1: "),
        ({"kinds": [{"capacity": 10, "stok": 1}]}, "kind 0: the column 'stok' is none of"),
        ({"kinds": [{"capacity": 10, "length": 12}]}, "kind 0: two columns give its capacity"),
        ({"kinds": pd.DataFrame({"size": [10, None]})}, "kind 1: it has no capacity"),
        ({"kinds": [Kind(10, group="oak")]}, "kind 0: .*the items have no groups"),
        ({"kinds": [Kind(10, group="oak")], "groups": ["oak", "ash"]}, "item 'top': .*ash"),
        ({"kinds": [Kind(10, limits={"kg": 1})]}, "kind 0: there is a limit on 'kg'"),
        ({"kinds": [10, 12], "method": "aptas"}, "aptas"),
        ({"capacity": 10, "groups": ["oak", None]}, "item 'top': it has no group"),
        ({"capacity": 10, "groups": np.array([1, math.nan])}, "item 'top': it has no group"),
        ({"capacity": 10, "groups": [1, "1"]}, "would both be named '1'"),
        ({"capacity": 10, "groups": [1]}, "2 sizes but 1 groups"),
        ({"capacity": 10, "groups": [1, 2], "method": "aptas"}, "aptas"),
        ({"capacity": 10, "limits": {"kg": 1}}, "there is a limit on 'kg'"),
        ({"capacity": 10, "uses": {"kg": [1, 1]}}, "kg"),
        ({"capacity": 10, "uses": {"kg": [1, 3]}, "limits": {"kg": 2}}, "item 'top': .*kg"),
        ({"capacity": 10, "uses": {"kg": [1, -1]}, "limits": {"kg": 2}}, "item 'top': .*negative"),
        ({"capacity": 10, "uses": {"kg": {"leg": 1}}, "limits": {"kg": 2}}, "item 'top': it has no use of 'kg'"),
        ({"capacity": 10, "trim": 4}, "item 'top': "),
        ({"capacity": 10, "prefer": "beauty"}, "prefer must be"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(ValueError, match=message):
        gcbp.pack({"leg": 2, "top": 7}, **options)
