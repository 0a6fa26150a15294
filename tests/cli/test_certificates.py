"""Certificates through the command. Those in version1/ were written by gcbp 1.0, with their plans."""

import json
import random
from fractions import Fraction
from pathlib import Path

import pytest
from running import ROOT, parse, run, write

STORED = [
    ("tiers", "--capacity 150 --cost 10,13,19,19,33"),
    ("huge_counts", "--capacity 6000 --cost 10,14,17,19,20,22,25,29"),
    ("decimals", "--capacity 10 --spacing 0.05 --cost 2:1.5,3:1.9,inf:3.25"),
]


def verify_stored(name, options, proof, status):
    stem = ROOT / "tests" / "cli" / "version1" / name
    write("proof.json", json.dumps(proof))
    arguments = f"verify '{stem}.csv' '{stem}.plan.json' --certificate proof.json --format json {options}"
    return parse(run(arguments, status=status).stdout)


def stored_proof(name):
    return json.loads((ROOT / "tests" / "cli" / "version1" / f"{name}.proof.json").read_text())


@pytest.mark.parametrize(("name", "options"), STORED)
def test_a_tree_of_version_1_still_proves_its_optimum(name, options):
    proof = stored_proof(name)
    found = verify_stored(name, options, proof, 0)
    assert (proof["version"], proof["argument"]) == (1, "tree")
    assert found["certified_bound"] == found["cost"] == Fraction(proof["bound"])


@pytest.mark.parametrize(("name", "options"), STORED)
def test_no_altered_tree_of_version_1_proves_more(name, options):
    chance = random.Random(name)
    for _ in range(15):
        proof = stored_proof(name)
        proof["bound"] = str(Fraction(proof["bound"]) + 1)
        node = chance.choice(proof["nodes"])
        if "bins" in node:
            node["bins"] += chance.choice([-1, 1])
        else:
            node["size_prices"][chance.randrange(len(node["size_prices"]))] += chance.randrange(node["scale"][0])
        assert "does not prove" in verify_stored(name, options, proof, 1)["reason"]


def certify(content, options, status=0):
    run(f"solve items.csv -o plan.json --certificate proof.json {options}", content, status)
    found = run(f"verify items.csv plan.json --certificate proof.json --format json {options}")
    return parse(found.stdout), Path("proof.json").read_text()


def test_what_is_left_out_is_certified_too():
    """Each bar takes one 6, or both 5s. Volume alone would leave out only 3."""
    found, _ = certify("size,count\n6,3\n5,2\n", "--bin 10x2@3 --bin 5x1@1", 4)
    assert (found["certified_unpacked_bound"], found["unpacked_size"]) == (11, 11)
    assert found["certified_bound"] == found["cost"] == 7


def test_many_small_items_need_no_prices():
    """They take 1,275, which costs at least 188 in whole bins."""
    found, proof = certify("size\n" + "\n".join(map(str, range(1, 51))), "--bin 1000x1@101 --bin 600x1@87")
    assert found["certified_bound"] == found["cost"] == 188 and len(proof) < 200
