"""Neither the caller's locale nor the platform's floating point changes what a cost means."""

import os
import re
import subprocess
import sys
from decimal import ROUND_HALF_UP, Decimal, localcontext

import pytest

import gcbp


def cost_of(formula, count):
    return Decimal(gcbp.pack([0], counts=[count], cost=formula, method="greedy")._text("cost_tiers").split(":")[-1])


@pytest.mark.parametrize(
    ("formula", "exact"),
    [
        ("1e11*log(n+1)", lambda n: 10**11 * (n + 1).ln()),
        ("1e7*exp(n/11)", lambda n: 10**7 * (n / 11).exp()),
        ("9e9*n^0.37", lambda n: 9 * 10**9 * n ** Decimal("0.37")),
        ("1e10*sqrt(n)/0.3", lambda n: 10**10 * n.sqrt() / Decimal("0.3")),
        ("1e12*(1-0.97^n)", lambda n: 10**12 * (1 - Decimal("0.97") ** n)),
        ("1e12-1e12*n^-2", lambda n: 10**12 - 10**12 / n**2),
        ("n+0.25*(-1)^n", lambda n: n + Decimal("0.25") * (-1) ** n),
        ("n*0.0000005", lambda n: n * Decimal("0.0000005")),
        ("ceil(0.1*n)+floor(log(n)/log(2))", lambda n: (n + 9) // 10 + int(n).bit_length() - 1),
        ("sqrt(0.1*n+0.2-0.3)", lambda n: ((n - 1) / 10).sqrt()),
        ("min(exp(n^2), 7+n)+max(log(n-1), 0)*0", lambda n: min(Decimal(1).exp(), 8) if n == 1 else 7 + n),
    ],
)
def test_a_formula_is_right_to_its_last_decimal(formula, exact):
    with localcontext(prec=50):
        for count in (1, 2, 3, 8, 29, 30, 64, 65, 99, 100):
            assert cost_of(formula, count) == Decimal(exact(Decimal(count))).quantize(
                Decimal("1e-6"), ROUND_HALF_UP
            )


@pytest.mark.parametrize("formula", ["log(-n)", "(-n)^0.3", "sqrt(-n)", "1/(n-1)", "0*exp(999)"])
def test_what_has_no_value_is_refused(formula):
    with pytest.raises(ValueError, match="undefined at n = 1"):
        cost_of(formula, 1)


IN_TURKISH = """
import gcbp, locale
locale.setlocale(locale.LC_ALL, "tr_TR.ISO-8859-9")
assert gcbp.pack([1, 1, 1], 3, cost="2:10,INF:30.5", time_limit="INFINITY", max_items="INF").cost == 20
assert gcbp.pack([1, 1, 1], 3, cost="MIN(9, CEIL(n/4))").cost == 1
"""


def test_capitals_in_a_turkish_locale(tmp_path):
    subprocess.run(["localedef", "-i", "tr_TR", "-f", "ISO-8859-9", tmp_path / "tr_TR.ISO-8859-9"], check=True)
    subprocess.run([sys.executable, "-c", IN_TURKISH], env=os.environ | {"LOCPATH": str(tmp_path)}, check=True)


def test_the_library_calls_nothing_that_follows_the_locale():
    imported = subprocess.check_output(["nm", "--dynamic", "--undefined-only", gcbp._core.__file__], text=True)
    assert "strlen" in imported
    assert not re.findall(r"casecmp|casestr|ctype|tolower|toupper|strcoll|strto(?:d|f|ld)\b|atof|scanf", imported)
