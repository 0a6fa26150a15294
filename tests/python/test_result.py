"""Reading, storing, drawing and verifying a result."""

import json
import os
import pickle
import random
import subprocess
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

import gcbp

SIZES = [6, 6, 4, 4, 7]
PROBLEMS = [
    ([], {}),
    (SIZES, {"cost": [10, 14], "certificate": True}),
    ({"a": 2.5, "b": 0, "c": 9}, {"spacing": 0.5, "cost": 0.1}),
    ({"a": 3, "b": 3, "c": 4, "d": 1}, {"counts": [7, 5, 3, 0]}),
    ([Fraction(10, 3)] * 4, {"cost": Fraction(1, 3)}),
    ([3, 3, 3, 2, 2, 4, 1], {"cost": [5, 6, 6, 9], "method": "aptas", "epsilon": 1 / 3}),
    (SIZES, {"prefer": "balance"}),
    ([], {"kinds": [5]}),
    ([2.5, 3, 0], {"trim": 0.5}),
    ({"a": 3, "b": 7.5}, {"kinds": [gcbp.Kind(10, 2.5, 1, id='"'), gcbp.Kind(4, stock=1)], "counts": [3, 2]}),
    (SIZES, {"kinds": [gcbp.Kind(10, stock=2)], "groups": ["x", "y", "x", "y", "7"]}),
    (SIZES, {"uses": {"ké": [Decimal("0.1")] * 5, "b": [0, 1, 2, 3, 4]}, "limits": {"ké": 0.2, "b": 4}}),
]


def packed(sizes, options):
    return gcbp.pack(sizes, None if "kinds" in options else 10, **options)


def view(result):
    names = [
        name
        for name in dir(result)
        if not name.startswith("_") and name != "item_bins" and not name.startswith("to_")
    ]
    forms = list(result.item_bins), result.to_json(), result.to_frame().to_csv(), result._repr_html_()
    return {name: repr(getattr(result, name)) for name in names}, forms


def test_fields():
    result = gcbp.pack(SIZES, capacity=10, cost=[10, 14])
    assert (result.status, result.cost, result.lower_bound, result.gap) == ("optimal", 38, 38, 0)
    assert (result.bin_count, result.item_count, result.capacity, result.stopped) == (3, 5, 10, "proved")
    assert (result.certificate, result.warning, result.aptas) == (None, None, None)
    assert result.patterns == [(0, 1, 10, 7, (7,), (1,), None), (1, 2, 14, 10, (6, 4), (1, 1), None)]


def test_bins_item_bins_and_patterns_agree():
    generator = random.Random(2)
    sizes = [generator.randint(0, 60) for _ in range(200_000)]
    result = gcbp.pack(sizes, 100, spacing=1, method="greedy")
    assert sorted(item for items in result.bins for item in items) == list(range(len(sizes)))
    assert all((result.item_bins[items] == number).all() for number, items in enumerate(result.bins[:1000]))
    for pattern in result.patterns:
        held = [size for size, count in zip(pattern.sizes, pattern.counts, strict=True) for _ in range(count)]
        assert sum(held) + len(held) - 1 == pattern.load <= 100
        for items in result.bins[pattern.first_bin : pattern.first_bin + pattern.copies]:
            assert sorted((sizes[item] for item in items), reverse=True) == held


@pytest.mark.parametrize("half", [0.5, Decimal("0.5"), Fraction(1, 2)])
def test_numbers_return_in_the_type_that_they_came_in(half):
    (pattern,) = gcbp.pack([half], cost=half).patterns
    assert [(value, type(value)) for value in (pattern.sizes[0], pattern.cost)] == [(half, type(half))] * 2


def test_huge_counts_stay_as_patterns():
    result = pickle.loads(pickle.dumps(gcbp.pack({"leg": 5}, 10, counts=[10**12])))
    assert [(p.copies, p.keys, p.counts) for p in result.patterns] == [(5 * 10**11, ("leg",), (2,))]
    with pytest.raises(ValueError, match="too many to list"):
        _ = result.bins


@pytest.mark.parametrize(("sizes", "options"), PROBLEMS)
def test_pickling_loses_nothing(sizes, options):
    result = packed(sizes, options)
    assert view(pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(result))))) == view(result)


def test_a_pickle_of_release_1_0_still_opens():
    plain, counted = pickle.loads((Path(__file__).parent / "results-1.0.pickle").read_bytes())
    assert (plain.cost, sorted(plain.bins)) == (38, [[0, 2], [1, 3], [4]])
    assert gcbp.verify(SIZES, plain, 10, cost=[10, 14]).certified_bound == 38
    assert sorted(counted.bins) == [["leg"], ["leg", "rail"]]
    for result in (plain, counted):
        assert (result.unpacked, result.bin_kinds) == ([], [0] * result.bin_count)
        assert view(pickle.loads(pickle.dumps(result))) == view(result)


def test_a_pickle_with_kinds_still_opens():
    listed, counted = pickle.loads((Path(__file__).parent / "results-kinds.pickle").read_bytes())
    assert (listed.status, listed.bins, listed.unpacked, listed.bin_kinds) == ("short", [[0, 1]], [2], [1])
    assert listed.kinds[1] == ("long", 10, 1, 1, 12.5, None, {"kg": 4})
    assert (listed.patterns[0].group, listed.patterns[0].uses) == ("oak", {"kg": Decimal("3.5")})
    assert (counted.bins, counted.unpacked, list(counted.item_bins)) == ([["leg", "leg"]], ["leg"], [0, 0, -1])
    assert gcbp.verify({"leg": 5}, counted, counts=[3], kinds=[gcbp.Kind(10, stock=1)])


def test_drawing_escapes_keys_and_stays_small():
    page = gcbp.pack({'<b>"x': 6, "y": 4}, 10, counts=[1, 1])._repr_html_()
    assert "Optimal" in page and "width:60.000%" in page
    assert "&lt;b&gt;&quot;x" in page and '<b>"x' not in page
    assert len(gcbp.pack(range(20_000), 10**6, method="greedy")._repr_html_()) < 300_000


@pytest.mark.parametrize(("sizes", "options"), PROBLEMS)
def test_verify_accepts_a_result(sizes, options):
    result = packed(sizes, options)
    problem = {name: options[name] for name in options.keys() - {"certificate", "method", "epsilon", "prefer"}}
    verdict = gcbp.verify(sizes, result, None if "kinds" in options else 10, **problem)
    assert verdict and verdict.cost == result.cost and verdict.reason is None


def test_verify_takes_text_dicts_and_paths(tmp_path):
    result = gcbp.pack(SIZES, 10, cost=[10, 14], certificate=True)
    (tmp_path / "answer.json").write_text(result.to_json())
    (tmp_path / "proof").write_text(result.certificate)
    for answer in (result.to_json(), json.loads(result.to_json()), tmp_path / "answer.json"):
        verdict = gcbp.verify(SIZES, answer, 10, cost=[10, 14], certificate=tmp_path / "proof")
        assert verdict == gcbp.Verdict(True, 38, 38, None)


def test_verify_rejects_the_packing_of_other_items():
    verdict = gcbp.verify([*SIZES, 1], gcbp.pack(SIZES, 10), 10)
    assert not verdict and verdict.reason


def test_verify_says_what_an_answer_is():
    with pytest.raises(TypeError, match="Result or a JSON answer, not list"):
        gcbp.verify(SIZES, gcbp.pack(SIZES, 10).bins, 10)


def test_verify_warns_when_time_ends_the_check():
    sizes, cost = random.Random(1).choices(range(20, 70), k=60), [10, 13, 19, 19, 33]
    result = gcbp.pack(sizes, 150, cost=cost, certificate=True)
    assert gcbp.verify(sizes, result, 150, cost=cost).certified_bound == result.certified_bound
    with pytest.warns(UserWarning, match="not used"):
        hurried = gcbp.verify(sizes, result, 150, cost=cost, time_limit=0)
    assert hurried and hurried.certified_bound < result.certified_bound


@pytest.mark.parametrize("method", ["auto", "aptas"])
def test_json_is_the_commands(method, tmp_path):
    command = [os.environ["GCBP"], "solve", "-", "--capacity=1", "--format=json", "--cost=1,1.5,1.6"]
    command += ["--certificate", tmp_path / "proof"]
    output = subprocess.check_output([*command, "--method", method], input=b"0.6\n0.6\n1/3\n1/3\n0.7\n")
    result = gcbp.pack([0.6, 0.6, "1/3", "1/3", 0.7], cost=[1, 1.5, 1.6], method=method, certificate=True)
    theirs = {key: value for key, value in json.loads(output).items() if key != "input"}  # how a file was read
    assert json.loads(result.to_json()) | {"seconds": 0} == theirs | {"seconds": 0}


def test_classify():
    assert gcbp.classify(cost=[10, 14, 25]).k == 2
    assert gcbp.classify(cost=lambda n: 10 + n**2, max_items=9).complexity == "strongly-np-hard"
    assert gcbp.classify([4, 5, 6], 10).complexity == "polynomial"
