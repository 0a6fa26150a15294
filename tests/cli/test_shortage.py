"""Short and shared stock: what is proven, and how the answer says that it stopped."""

import random
from pathlib import Path

import pytest
from running import parse, run, write


def solve(content, options, status=4):
    write("answer.json", run(f"solve items.csv --format json --threads 1 {options}", content, status).stdout)
    run(f"verify items.csv answer.json {options.split(' --method')[0].split(' --gap')[0]}")
    return parse(Path("answer.json").read_text())


@pytest.mark.parametrize(
    ("content", "options", "left_out"),
    [
        ("size,count\n6,4\n7,4\n", "--bin 10x6@1", 12),
        ("size,count\n1,5\n2,5\n", "--bin 10x4@1 --max-items 2", 2),
        ("size,count,cpu\n1,5,4\n2,5,4\n", "--bin 10x4@1 --limit cpu=8", 2),
        ("size,zone\n1,a\n2,b\n3,c\n", "--bin 10x2@1 --group-column zone", 1),
    ],
)
def test_counting_alone_proves_a_shortage_of_places_resources_or_bins(content, options, left_out):
    answer = solve(content, f"{options} --method greedy")
    assert (answer["status"], answer["unpacked_bound"]) == ("short", left_out)


def test_items_that_are_worth_their_use_are_packed_first():
    answer = solve("size,count,cpu\n1,50,8\n5,20,4\n", "--bin 10x10@1 --limit cpu=8 --method greedy")
    assert (answer["unpacked_size"], answer["lower_bound"], answer["stopped"]) == (50, 10, "proved")


def test_the_gap_ends_the_search_for_less_to_leave_out():
    draw = random.Random(1)
    sizes = "".join(f"{draw.randint(10**8, 4 * 10**8)}\n" for _ in range(500))
    answer = solve(sizes, "--bin 1000000000x60@1 --gap 5% --time-limit inf")
    assert (answer["status"], answer["stopped"]) == ("short", "gap")
    assert 0.95 * answer["unpacked_size"] <= answer["unpacked_bound"] < answer["unpacked_size"]


def test_groups_that_share_stock_are_proven():
    counts = {
        "a": {1314: 3, 968: 4, 1438: 3, 962: 5, 1091: 5, 2154: 2, 1061: 3, 1351: 1, 1723: 8},
        "b": {2358: 2, 1363: 5, 2016: 1, 2398: 2, 1085: 5, 2064: 3, 945: 3},
    }
    rows = "".join(f"{size},{count},{zone}\n" for zone in counts for size, count in counts[zone].items())
    write("kinds.csv", 'capacity,cost,stock,zone\n6000,92,5,\n3307,"1:0,inf:44",9,\n5315,1.18,5,a\n')
    answer = solve(f"size,count,zone\n{rows}", "--bins kinds.csv --group-column zone", status=0)
    assert answer["status"] == "optimal"


def test_the_cost_is_bounded_when_the_size_left_out_has_many_digits():
    rows = "0.71234567890123457,40\n0.20123456789012343,5\n"
    answer = solve(f"size,count\n{rows}", "--bin 1x2@5 --bin 0.45x9@3 --bin 0.3x9@2")
    assert (answer["status"], answer["cost"], answer["lower_bound"]) == ("short", 15, 15)
