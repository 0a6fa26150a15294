"""Bin packing where a bin's cost depends on how many items it holds, with a proven lower bound."""

from gcbp._core import version as __version__
from gcbp._kinds import Kind
from gcbp._patterns import KindUse, Pattern
from gcbp._questions import Classification, Progress, Verdict, classify, pack, verify
from gcbp._result import Result

__all__ = [
    "Classification",
    "Kind",
    "KindUse",
    "Pattern",
    "Progress",
    "Result",
    "Verdict",
    "__version__",
    "classify",
    "pack",
    "verify",
]

# Pickles name a class by its module, and the private modules may be rearranged.
for _public in (Classification, Kind, KindUse, Pattern, Progress, Result, Verdict):
    _public.__module__ = __name__
