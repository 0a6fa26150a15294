"""Runs the examples in the docs: `pycon` blocks as doctests, and `console` blocks in a shell.

In the output that a page shows, `...` stands for any text.
"""

import doctest
import os
import re
import subprocess
from pathlib import Path

import pytest

import gcbp

ROOT = Path(__file__).resolve().parents[2]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(os.environ['GCBP']).parent}:{os.environ['PATH']}")


@pytest.mark.parametrize("page", ["README.md", "docs/manual.md", "docs/python.md"])
def test_python_examples(page):
    test = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert attempted > 0 and failed == 0


@pytest.mark.parametrize("function", [gcbp.pack, gcbp.classify])
def test_docstrings(function):
    (test,) = doctest.DocTestFinder().find(function)
    assert doctest.DocTestRunner().run(test) == (0, 1)


@pytest.mark.parametrize("page", ["README.md", "docs/manual.md", "docs/command.md"])
def test_shell_examples(page):
    examples = re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", "".join(blocks(page, "console")), re.MULTILINE)
    assert examples
    for command, shown in examples:
        printed = subprocess.check_output(command, shell=True, text=True)
        assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), f"$ {command}\n{printed}"
