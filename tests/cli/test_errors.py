"""Bad input and bad usage exit with 2, and name the cause, its place and what to do."""

import gzip
import resource

import pytest
from running import IS_SANITIZED, refusal, run, write

BAD_FILES = {
    "too large": ("id,size\na,5\nbeam,6001\n", "line 3, column 2", "'beam'", "larger than the capacity"),
    "too large, far down": ("size\n" + "5\n" * 3000 + "6001\n" + "5\n" * 3000, "line 3002", "6001"),
    "negative size": ("size\n5\n-2\n", "line 3", "negative"),
    "negative count": ("size,count\n5,-1\n", "line 2, column 2", "negative"),
    "broken count": ("size,count\n5,2.5\n", "line 2, column 2", "whole number"),
    "missing size": ("id,size\na,5\nb,\nc,6\n", "line 3, column 2", "missing"),
    "missing count": ("size,count\n5,1\n6,\n7,1\n", "line 3, column 2", "missing"),
    "no number": ("id,size\na,5\nb,12O\n", "line 3", "'12O' is not a number"),
    "NaN in a list": ("NaN\n5\n", "line 1", "not a number"),
    "zero denominator": ("size\n1/0\n", "line 2", "not a number"),
    "two sizes": ("length,width\n5,6\n", "ambiguous", "'length'", "'width'", "--size-column"),
    "two counts": ("size,qty,demand\n5,1,2\n", "ambiguous", "--count-column"),
    "doubtful count": ("size,amount\n5,3\n6,2\n", "'amount'", "--count-column none"),
    "no size": ("id,depth,cost\na,5,6\n", "2 'depth'", "--size-column"),
    "no header": ("5;3\n6;2\n", "no header", "--size-column 1"),
    "one number or two": ("1250,5\n800,2\n", "ambiguous", "--decimal comma", "--count-column"),
    "thousands or decimals": ("size\n1,250\n2,500\n", "line 2", "ambiguous", "--decimal"),
    "two decimal marks": ("id;size\na;1,5\nb;2.5\n", "line 3", "line 2 has a decimal comma"),
    "unquoted comma": ("id,size\na,800\nb,1,250.5\n", "line 3", "double quotes"),
    "two units": ("size\n5 mm\n6 cm\n", "line 3", "--capacity 6000mm"),
    "a column of two units": ("length,unit\n1200,mm\n2.4,m\n", "line 3", "the unit m", "--capacity 6000mm"),
    "pandas without names": (",0\n0,1200\n1,800\n", "--size-column"),
    "open quote": ('id,size\n"a,5\nb,6\n', "line 2", "quote"),
    "wrong total": ("id,size\na,5\nb,6\nTotal,12\n", "line 4", "--total-rows"),
    "comment or row": ("id,size\na,5\n#b,6\n", "line 3", "--hash-rows"),
    "BPPLIB or list": ("2\n10\n6\n4\n", "--input-format table", "--input-format bpplib"),
    "BPPLIB cut short": ("3\n6000\n6 1\n4 2\n", "promises 3 rows but has 2"),
    "bad UTF-8": (b"\xef\xbb\xbfid,size\n\xff,5\n", "line 2", "--encoding"),
    "a stray byte in UTF-8": ("id,size\nä,5\nö,6\n".encode() + b"\xff,7\n", "line 4", "not valid UTF-8"),
    "NUL": (b"id,size\na,5\nb\0,6\n", "line 3", "NUL"),
    "xlsx": (b"PK\3\4\x14\0\0\0xl/workbook.xml", "Excel workbook", "CSV"),
    "xls": (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(100), "Excel workbook", "CSV"),
    "ods": (b"PK\3\4mimetypeapplication/vnd.oasis.opendocument.spreadsheet", "OpenDocument", "CSV"),
    "PDF": (b"%PDF-1.7\n", "PDF", "CSV"),
    "gzip": (gzip.compress(b"5\n"), "gzip -dc"),
    "other binary": (bytes(range(1, 256)) * 4, "binary file"),
    "long line": ("id,size\n" + "a" * 10**6 + ",5\n", "line 2", "limit of 1000000 bytes"),
    "many columns": ("size\n5\n" + "5," * 1500 + "\n", "line 3", "limit"),
    "long number": ("size\n5\n" + "1" * 500 + "\n", "line 3", "limit of 400"),
    "one count too large": ("size,count\n5,1e30\n", "line 2", "10^15"),
    "counts too large": ("size,count\n5,900000000000000\n6,900000000000000\n", "line 3", "10^15"),
}


@pytest.mark.parametrize("case", BAD_FILES.values(), ids=BAD_FILES)
def test_bad_file(case):
    content, *phrases = case
    message = refusal("solve items.csv --capacity 6000", content)
    assert [phrase for phrase in ["items.csv", *phrases] if phrase not in message] == [], message


SOLVE = "solve items.csv --capacity 10"
BAD_USES = [
    ("", "gcbp --help"),
    ("slove items.csv", "did you mean 'gcbp solve'"),
    ("items.csv", "gcbp solve items.csv"),
    ("solve", "needs a file"),
    ("solve absent.csv", "No such file"),
    ("solve .", "directory"),
    ("solve items.csv", "--capacity"),
    ("solve items.csv --capacty 10", "did you mean --capacity?"),
    ("solve items.csv --capacity", "needs a value"),
    ("solve items.csv --capacity 0", "above 0"),
    ("solve items.csv --capacity 6,000", "ambiguous"),
    ("solve items.csv --capacity 6kg", "cannot be converted"),
    (f"{SOLVE} --kerf 3", "did you mean --spacing?"),
    (f"{SOLVE} --max_items 3", "did you mean --max-items?"),
    (f"{SOLVE} --spacing -1", "negative"),
    (f"{SOLVE} --max-items 0", "--max-items must be"),
    (f"{SOLVE} --time-limit soon", "--time-limit must be"),
    (f"{SOLVE} --format xml", "text|json|csv|html"),
    (f"{SOLVE} --size-column depth", "no such column"),
    (f"{SOLVE} --encoding klingon", "iconv --list"),
    (f"{SOLVE} --k 3", "solve does not take --k"),
    (f"{SOLVE} other.csv", "unexpected argument"),
    (f"{SOLVE} -o plan.ods", "use .xlsx or .csv"),
    (f"{SOLVE} --method aptas --epsilon 0.3", "inverse is whole"),
    (f"{SOLVE} --exhaustive", "needs --method aptas"),
    (f"{SOLVE} --cost 10,8", "f(2)"),
    (f"{SOLVE} --cost 10-n", "decreases"),
    (f"{SOLVE} --cost 'sqrt(n'", "at character"),
    (f"{SOLVE} --cost {'(' * 100}n{')' * 100}", "64"),
    (f"{SOLVE} --cost 1 --cost-file items.csv", "not both"),
    ("verify items.csv", "needs the items and the answer"),
    ("classify --format csv", "text or json"),
    ("generate --bins 3", "needs --bins and --k"),
    ("generate --bins 3 --k 2", "at least 3"),
    ("generate --bins many --k 3", "whole number"),
]


@pytest.mark.parametrize(("arguments", "phrase"), BAD_USES, ids=[arguments[-40:] for arguments, _ in BAD_USES])
def test_bad_usage(arguments, phrase):
    assert phrase in refusal(arguments, "Length (mm)\n5\n4\n")


@pytest.mark.parametrize(
    ("table", "phrase"),
    [
        ("items,cost\n2,10\n5,8\n", "line 3: the cost decreases from 10 for 2 items"),
        ("items,cost\n2,10\n2,12\n", "same number of items"),
        ("items,cost\n2.5,10\n", "whole number"),
        ("items,cost\n", "no rows"),
        ("a,b,c\n1,2,3\n", "one column named items"),
    ],
)
def test_bad_cost_file(table, phrase):
    write("costs.csv", table)
    assert phrase in refusal(f"{SOLVE} --cost-file costs.csv", "5\n")


def test_messages_hold_no_control_characters():
    assert "\x1b" not in refusal(SOLVE, "size\n5\n\x1b[2J\n")


def little_memory():
    resource.setrlimit(resource.RLIMIT_AS, (200 << 20, 200 << 20))


LIMITED = {} if IS_SANITIZED else {"preexec_fn": little_memory}  # The sanitizer reserves terabytes.


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("size,count\n6,1000000000000\n", ""),
        ("size,count\n0,1000000000000\n", "--max-items 3"),
        ("size,count\n6,70000000\n4,70000000\n", ""),
    ],
)
def test_csv_with_too_many_rows_is_refused(content, options):
    assert "--format json" in refusal(f"{SOLVE} --format csv {options}", content, **LIMITED)


def test_endless_input_is_refused_at_its_start():
    assert "binary" in refusal("solve /dev/zero", **LIMITED)


def test_file_past_the_limit_is_refused_unread():
    with open("items.csv", "wb") as file:
        file.truncate(5 * 10**9)
    assert "limit of 4 GB" in refusal(SOLVE, **LIMITED)


@pytest.mark.skipif(IS_SANITIZED, reason="the sanitizer cannot run under a limit on memory")
def test_lack_of_memory_exits_with_3():
    assert run(SOLVE, "5\n", **LIMITED).stdout.startswith("optimal")
    assert "out of memory" in refusal(SOLVE, "5\n" * 25_000_000, status=3, **LIMITED)
