"""verify, classify, generate and the help."""

import json
import re
from pathlib import Path

import pytest
from running import ROOT, parse, refusal, run, solve, write

NAMED = "id,size\na,6\nb,6\nc,4\nd,4\ne,7\n"
COUNTED = "id,size,count\na,6,2\nb,6,1\nc,4,3\n"


def verdict(options, status):
    return parse(run(f"verify items.csv plan.json --format json {options}", status=status).stdout)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (NAMED, "--capacity 10 --cost 10,14"),
        (NAMED, "--capacity 10 --cost 10,14,17 --method aptas"),
        (COUNTED, "--capacity 21 --spacing 0.5 --cost '1+sqrt(n)' --max-items 3"),
        ("3\n10\n6\n4\n7\n", ""),
        ("size\n", ""),
        ("id,size,count\na,1/3,1000000000000\na,1/3,2\na,0,5\nb,1/7,0\n", "--cost 1/3"),
        ('Teil;Länge;Anzahl;Holz\n"ä ""b""";1.250,5;1.200;Eiche\n;800;3;\n'.encode("cp1252"), "--capacity 6000"),
        ("id,size\na,0.1\nb,0.1000000000000000000000001\nc,0.0999999999999999999999999\n", ""),
        ("size,count,id (old),colour\n6,2,x,red\n", "--capacity 10 --id-column none"),
    ],
)
def test_verify_accepts_what_solve_wrote(content, options):
    run(f"solve items.csv -o plan.json --certificate proof.json {options}", content)
    answer = parse(Path("plan.json").read_text())
    found = verdict(f"--certificate proof.json {re.sub('--method aptas', '', options)}", 0)
    assert found["valid"] is True and found["cost"] == answer["cost"]
    assert found["certified_bound"] == answer["certified_bound"]


@pytest.mark.parametrize("unit", [2**17 * 5**37, 3 * 2**15 * 5**44, 2**100])
def test_verify_finds_ids_under_another_spelling_of_their_size(unit):
    options = f"--capacity 40/{unit}"
    rows = "".join(f"item{size},{size}/{unit}\n" for size in range(41))
    run(f"solve items.csv -o plan.json {options}", "id,size\n" + rows)
    assert verdict(options, 0)["valid"] is True


@pytest.mark.parametrize("unit", [2**37, 2**40, 5**23, 2**55, 16 * 10**34])
@pytest.mark.parametrize("whole", [0, 1])
def test_verify_reads_long_decimals_exactly(unit, whole):
    large = whole * min(unit, 2**55) + 3
    options = f"--capacity {large + 1}/{unit} --cost 1/{2**40},3/{2**41}"
    run(f"solve items.csv -o plan.json --certificate proof.json {options}", f"{large}/{unit}\n1/{unit}\n")
    found = verdict(f"--certificate proof.json {options}", 0)
    assert found["valid"] is True and found["cost"] * 2**41 == found["certified_bound"] * 2**41 == 3
    text = Path("plan.json").read_text()
    write("plan.json", re.sub(r'("size": [\d.]+)', r"\g<1>1", text, count=1))
    assert "has a size that no item" in verdict(options, 1)["reason"]


@pytest.mark.parametrize(
    ("content", "old", "new", "reason"),
    [
        (NAMED, '"e"', '"z"', "'z' of size 7, which is not in the input"),
        (NAMED, '["a", "c"]', '["c", "a"]', "'c' of size 6"),
        (NAMED, '["b", "d"]', '["a", "d"]', "'a' more often"),
        (NAMED, '["b", "d"]', '["b"]', "fewer ids"),
        (NAMED, '["e"]', '["e", "a"]', "more ids"),
        (NAMED, ', ["b", "d"]', "", "2 copies, but 1 lists"),
        (NAMED, ', "ids": [["e"]]', "", "without ids"),
        (NAMED, '"e"', "null", "not a string"),
        (NAMED, '"patterns"', '"patterns": [], "patterns"', "two lists"),
        (COUNTED, '"id": "b"', '"id": "a"', "'a' more often"),
        ("7\n", '"count": 1', '"count": 1, "id": "x"', "the input has no ids"),
        (NAMED, '"load": 7', '"load": 6', "load"),
        (NAMED, '"gap": 0', '"gap": 0.5', "gap"),
        (NAMED, '"gap"', '"certified_bound": 4, "gap"', "certified_bound"),
        ("7\n", '"patterns"', '"pat\\u0074erns": [], "patterns"', "a key twice"),
        (NAMED, '"cost": 3,', '"cost": 2,', "cost"),
        (NAMED, "{", "", "not JSON"),
    ],
)
def test_verify_rejects_an_edit(content, old, new, reason):
    text = run("solve items.csv --capacity 10 --format json", content).stdout
    assert old in text
    write("plan.json", text.replace(old, new, 1))
    found = verdict("--capacity 10", 1)
    assert found["valid"] is False and reason in found["reason"]


def test_verify_takes_an_answer_by_sizes_alone_but_says_so():
    write("items.csv", "id,size\na,6\nb,4\n")
    patterns = [{"copies": 1, "items": [{"size": size, "count": 1}]} for size in (6, 4)]
    write("plan.json", json.dumps({"lower_bound": 2, "patterns": patterns}).encode("utf-16"))
    done = run("verify items.csv plan.json --capacity 10")
    assert done.stdout.startswith("valid: cost 2, certified bound 1\n") and "2, is not confirmed" in done.stdout
    assert "only its sizes were checked" in done.stderr
    assert run("verify items.csv plan.json --capacity 9 --cost 0 ", status=1).stdout.startswith("not valid: ")


def test_verify_refuses_a_huge_answer_unread():
    with open("plan.json", "wb") as sparse:
        sparse.truncate(2**30 + 1)
    assert "limit of 1 GiB" in refusal("verify items.csv plan.json --capacity 10", "7\n")


def test_verify_rejects_a_raised_certificate():
    run("solve items.csv --capacity 10 -o plan.json --certificate proof.json", NAMED)
    write("proof.json", json.dumps({**json.loads(Path("proof.json").read_text()), "bound": "4"}))
    assert verdict("--capacity 10 --certificate proof.json", 1)["certified_bound"] <= 3


@pytest.mark.parametrize(
    ("arguments", "k", "complexity"),
    [
        ("--cost 10,14,30", 2, "polynomial"),
        ("--cost 10,14,17", 3, "strongly-np-hard"),
        ("items.csv --capacity 10 --cost 10,14,17", 2, "polynomial"),
    ],
)
def test_classify(arguments, k, complexity):
    found = parse(run(f"classify {arguments} --format json", NAMED).stdout)
    assert (found["k"], found["complexity"]) == (k, complexity)


def test_classify_in_words():
    first, *rest = run("classify --cost 10,14,17").stdout.splitlines()
    assert first == "strongly NP-hard: k = 3" and "3-Partition" in " ".join(rest)


def test_generate():
    text = run("generate --bins 5 --k 4 --seed 1").stdout
    assert text == run("generate --bins 5 --k 4 --seed 1").stdout != run("generate --bins 5 --k 4 --seed 2").stdout
    answer = solve(text, "--max-items 4")
    assert (answer["items"], answer["bins"]) == (20, 5)


def test_version():
    assert re.fullmatch(r"gcbp \d+\.\d+\.\d+\n", run("--version").stdout)


@pytest.mark.parametrize("command", ["", "solve", "classify", "verify", "generate"])
def test_help_has_examples_and_the_docs_have_its_options(command):
    text = run(f"{command} --help").stdout
    assert re.search(rf"Examples:\n(.*\n)*  gcbp {command}", text) and max(map(len, text.splitlines())) <= 80
    docs = (ROOT / "docs" / "command.md").read_text()
    assert [option for option in re.findall(r"--[a-z-]+", text) if option not in docs] == []


CUT_LIST = "id,length,qty,material,kg\nleg,720,6,oak,1.5\nshelf,1150,3,ash,2\n"


@pytest.mark.parametrize(
    ("stock", "status", "said"),
    [(3, 0, "It is optimal"), (2, 4, "every packing leaves out at least 1150")],
)
def test_verify_takes_kinds_groups_and_resources(stock, status, said):
    write("bins.csv", f"id,length,cost,stock,material\nlong,2400,9.5,,oak\nrack,1300,0,{stock},ash\n")
    options = "--bins bins.csv --spacing 3 --trim 10 --limit kg=5 --certificate proof.json"
    run(f"solve items.csv -o plan.json {options}", CUT_LIST, status)
    assert said in run(f"verify items.csv plan.json {options}").stdout
    assert "over the limit of 4" in verdict(options.replace("kg=5", "kg=4"), 1)["reason"]
    write("plan.json", Path("plan.json").read_text().replace('"shelf"', '"leg"', 1))
    assert "'leg' of size 1150 in the group 'ash'" in verdict(options, 1)["reason"]


def test_classify_answers_for_each_kind():
    options = "--bin 10@1:10,2:14,3:21 --bin 20@1:5,4:6"
    kinds = parse(run(f"classify {options} --format json").stdout)["kinds"]
    assert [(kind["id"], kind["k"]) for kind in kinds] == [("10", 2), ("20", 4)]
    assert "kind 20, strongly NP-hard: k = 4" in run(f"classify {options}").stdout
