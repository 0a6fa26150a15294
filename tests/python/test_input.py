"""What pack takes as sizes, counts and costs, and how it refuses the rest."""

import math
import random
from array import array
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import gcbp

SIZES = [6, 6, 4, 4, 7]
DTYPES = ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f2", "f4", "f8", "g", ">i4", ">f8", "O", "U3"]


def sizes_read(sizes, capacity):
    """The sizes as the library holds them."""
    result = gcbp.pack(sizes, Fraction(capacity), method="greedy", max_items=1)
    return Counter({pattern.sizes[0]: pattern.copies for pattern in result.patterns})


@pytest.mark.parametrize(
    "sizes",
    [
        tuple(SIZES),
        array("i", SIZES),
        [6.0, "6", Decimal(4), Fraction(4), np.int32(7)],
        np.repeat(SIZES, 2)[::2],
        np.frombuffer(b"\0" + np.array(SIZES).tobytes(), "int64", offset=1),
        np.ma.array(SIZES),
        np.array(SIZES).astype(np.dtypes.StringDType()),
        memoryview(array("d", SIZES)),
        pd.Series(SIZES, index=[9, 8, 7, 6, 5]),
        pd.Series(SIZES, dtype="Int64"),
        pd.Series(SIZES, dtype="category"),
        *(np.array(SIZES).astype(dtype) for dtype in DTYPES),
    ],
)
def test_every_container_gives_the_same_packing(sizes):
    assert sorted(gcbp.pack(sizes, 10, cost=[10, 14]).bins) == [[0, 2], [1, 3], [4]]


def test_a_generator_is_read_once():
    assert gcbp.pack((size for size in SIZES), 10).bin_count == 3


@pytest.mark.parametrize(
    "convert",
    [list, np.array, lambda values: np.array(values, "float32"), pd.Series, lambda values: array("f", values)],
)
def test_a_tenth_and_two_tenths_fit_in_three(convert):
    assert gcbp.pack(convert([0.1, 0.2]), 0.3).bins == [[0, 1]]


def test_a_float_is_not_rounded_down():
    assert gcbp.pack([0.1 + 0.2, 0.7], 1).bin_count == 2
    assert gcbp.pack([Fraction(1, 3)] * 3).bin_count == 1


@pytest.mark.parametrize("dtype", ["float64", "float32"])
def test_floats_mean_their_shortest_spelling(dtype):
    generator = random.Random(1)
    values = [round(generator.uniform(1, 99), generator.randrange(17)) for _ in range(5000)]
    sizes = np.array([0.0, -0.0, *values], dtype)
    expected = Counter(Fraction(str(size)) for size in sizes)
    assert sizes_read(sizes, 99) == expected
    assert sizes_read(list(sizes), 99) == expected


@pytest.mark.parametrize("dtype", ["float64", "float32"])
def test_one_odd_float_among_many_plain_ones_keeps_its_value(dtype):
    generator = random.Random(2)
    sizes = np.array([generator.randrange(100, 9900) / 100 for _ in range(9000)], dtype)
    for row in (127, 128, 2047, 2048, 5000, 8999):
        sizes[row] = np.nextafter(sizes[row], sizes.dtype.type(0))
    assert sizes_read(sizes, 99) == Counter(Fraction(str(size)) for size in sizes)


@pytest.mark.parametrize("dtype", ["float64", "float32"])
@pytest.mark.parametrize(
    "bad", [-0.25, -1e-30, -(2.0**52), -(2.0**53), 2.0**52, 1e30, math.inf, -math.inf, math.nan]
)
def test_one_bad_float_among_many_plain_ones_is_named(dtype, bad):
    sizes = np.full(1000, 0.25, dtype)
    sizes[700] = bad
    with pytest.raises(ValueError, match="item 700: "):
        gcbp.pack(sizes, 10)


def test_a_list_that_changes_while_it_is_read_is_refused():
    class Shrinking:
        def __str__(self):
            sizes.clear()
            return "1"

    sizes = [1, Shrinking(), 2]
    with pytest.raises(RuntimeError, match="changed its length"):
        gcbp.pack(sizes, 10)


@pytest.mark.parametrize(
    ("sizes", "capacity"),
    [([1e-25, 3e-30, 2.5e-19], "1e-18"), ([1e17, 123456789012345678, 0.0], "2e17"), ([0.5, 10**16, 3], 10**16)],
)
def test_sizes_of_any_magnitude(sizes, capacity):
    assert sizes_read(sizes, capacity) == Counter(Fraction(str(size)) for size in sizes)


def test_sizes_with_too_many_digits_warn():
    with pytest.warns(UserWarning, match="rounded up"):
        assert gcbp.pack([1e-30, 1.0]).bin_count == 2


@pytest.mark.parametrize(
    "counts", [[2, 0, 3], [2.0, "0", Decimal(3)], np.array([2, 0, 3], "uint8"), np.array([2.0, 0, 3])]
)
def test_counts(counts):
    assert sorted(gcbp.pack([0.6, 0.5, 0.4], counts=counts).bins) == [[0, 2], [0, 2], [2]]


def test_counts_stay_with_their_rows_across_batches():
    sizes = [1 + (row % 7) / 4 if row % 500 else Fraction(1, 3) for row in range(5000)]
    counts = [row % 3 for row in range(5000)]
    packed = Counter(row for rows in gcbp.pack(sizes, 3, counts=counts, method="greedy").bins for row in rows)
    assert [packed[row] for row in range(5000)] == counts


def test_a_dict_of_counts_goes_by_key():
    result = gcbp.pack({"leg": 6, "rail": 4}, 10, counts={"rail": 1, "leg": 2})
    assert sorted(result.bins) == [["leg"], ["leg", "rail"]]


@pytest.mark.parametrize("dtype", ["float16", "float32", "longdouble"])
def test_narrow_floats_are_exact_counts(dtype):
    counts = np.array([32768, 4120 if dtype == "float16" else 2**30], dtype)
    for given in (counts, list(counts)):
        assert gcbp.pack([1, 1], counts=given).item_count == sum(map(int, counts))


@pytest.mark.parametrize(
    ("sizes", "counts"),
    [
        ({"leg": 7, "rail": 2}, pd.Series({"rail": 5, "leg": 1})),
        (pd.Series({"leg": 7, "rail": 2}), pd.Series({"rail": 5, "leg": 1})),
        (pd.Series({"leg": 7, "rail": 2}), {"rail": 5, "leg": 1}),
        (pd.Series([7, 2]), pd.Series([1, 5]).sort_values(ascending=False)),
        # By position:
        ({"leg": 7, "rail": 2}, pd.Series([1, 5])),
        ({"leg": 7, "rail": 2}, pd.Series([1, 5], index=[8, 3])),
        ([7, 2], pd.Series([1, 5], index=[8, 3])),
        (pd.Series([7, 2]), pd.Series([1, 5], index=[7, 2])),
        (pd.Series([7, 2], index=["a", "a"]), pd.Series([1, 5], index=["a", "a"])),
        ([7, 2], array("f", [1, 5])),
    ],
)
def test_a_labelled_series_goes_by_label(sizes, counts):
    assert gcbp.pack(sizes, 10, counts=counts).bin_count == 2


@pytest.mark.parametrize("options", [{"cost": b"12"}, {"cost": bytearray(b"12")}, {"cost": {9}}, {"counts": {1}}])
def test_bytes_and_sets_are_no_tables(options):
    with pytest.raises(TypeError, match="must"):
        gcbp.pack([1], **options)


@pytest.mark.parametrize(
    ("cost", "total"),
    [
        (5, 10),
        ("10,14,17", 34),
        ([10, 14, 17], 34),
        (np.array([10, 14, 17]), 34),
        ([10], 60),
        ([10, math.inf], 60),
        ({2: 10, 3: 16}, 30),
        ({math.inf: 30, 2: 10}, 30),
        (pd.Series([10, 14, 17]), 34),
        (pd.Series({3: 16, 2: 10}), 30),
        (pd.Series({2: 10, math.inf: 31}), 30),
        (pd.Series([0.1, 0.15], dtype="float32"), 0.45),
        (array("f", [0.1, 0.15]), 0.45),
        ("10+n^2", 38),
        (lambda n: 10 + n**2, 38),
        (lambda n: 0.1 * n, 0.6),
        (lambda n: 1e-9 * (10 + n**2), 3.8e-8),
        (lambda n: 1 if n <= 2 else math.inf, 3),
        (lambda n: Fraction(1, 3), Fraction(2, 3)),
        ([Decimal("0.1"), Decimal("0.15")], Decimal("0.45")),
    ],
)
def test_costs(cost, total):
    result = gcbp.pack([2] * 6, 10, cost=cost)
    assert (result.cost, type(result.cost), result.status) == (total, type(total), "optimal")


def test_a_function_agrees_with_its_formula():
    function, formula = (gcbp.pack(SIZES, 14, cost=cost) for cost in (lambda n: 10 + 3 * n**0.5, "10+3*sqrt(n)"))
    assert function.cost == formula.cost


def test_a_function_is_called_only_for_counts_that_fit():
    asked = []
    gcbp.pack(SIZES, 14, cost=lambda n: asked.append(n) or 1)
    assert asked == [1, 2, 3]


@pytest.mark.parametrize(
    ("sizes", "options", "message"),
    [
        ([1, 11], {}, "item 1: the size 11 is larger than the capacity, 10"),
        ({"leg": 1, "top": 10.5}, {}, "item 'top': the size 10.5 is larger"),
        ([0.5, -2], {}, "item 1: the size -2 is negative"),
        (np.array([1, -0.1], "float32"), {}, "item 1: the size -0.1 is negative"),
        (np.array([1] * 5000 + [11], "int32"), {}, "item 5000: "),
        (np.array([1, 2**64 - 1], "uint64"), {}, "item 1: the size 18446744073709551615 is larger"),
        ([1, 10**40], {}, "item 1: .* is larger"),
        ([1, math.nan], {}, "item 1: the size 'nan'"),
        ([1, math.inf], {}, "item 1: the size 'inf'"),
        ([1, None], {}, "item 1: the size 'None'"),
        ([True], {}, "item 0: the size 'True'"),
        (["1\0" + "2"], {}, "item 0: "),
        (["x" + "é" * 99], {}, "item 0: "),
        (pd.Series([1, None], dtype="Int64"), {}, "item 1: "),
        (np.ma.array([1, 2], mask=[False, True]), {}, "item 1: "),
        (np.array([1], "timedelta64[ns]"), {}, "item 0: "),
        (np.ones((2, 2)), {}, "one dimension"),
        ([1, 2], {"counts": [1]}, "2 sizes but 1 counts"),
        ([1, 2], {"counts": [1, -1]}, "item 1: the count -1 is negative"),
        ([1, 2], {"counts": np.array([1, 1.5])}, "item 1: the count 1.5 is not a whole number"),
        ([1, 2], {"counts": [1, 2**70]}, "item 1: the count .* would overflow"),
        ({"a": 1}, {"counts": {"b": 1}}, "item 'a': it has no count"),
        ({"a": 1}, {"counts": {"a": 1, "b": 1}}, "1 sizes but 2 counts"),
        ({"a": 1, "b": 1}, {"counts": pd.Series({"a": 1, "c": 1})}, "item 'b': it has no count"),
        ({"a": 1, "b": 1}, {"counts": pd.Series([1, 2], index=["a", "a"])}, "labels of counts repeat"),
        ([1, 2], {"cost": pd.Series({"small": 1, "large": 2})}, "must be numbers of items"),
        ([1, 2], {"cost": pd.DataFrame([[5, 6]])}, "one dimension"),
        ([1, 2], {"cost": [3, 2]}, "decrease"),
        ([1, 2], {"cost": lambda n: 5 - n}, "decrease"),
        ([1, 2], {"cost": []}, "cost must be"),
        ([0], {"counts": [10**9], "cost": lambda n: n}, "give the cost as tiers"),
        ([1], {"method": "best"}, "method must be"),
        ([1], {"max_items": 0}, "max_items must be"),
        ([1], {"seed": None}, "seed must be"),
    ],
)
def test_bad_input_is_named(sizes, options, message):
    with pytest.raises(ValueError, match=message):
        gcbp.pack(sizes, 10, **options)


@pytest.mark.parametrize("sizes", ["1,2", b"12", 5])
def test_what_is_no_collection_of_sizes(sizes):
    with pytest.raises(TypeError, match="sizes must be a list"):
        gcbp.pack(sizes, 100)
