"""Each way of installing gcbp, tried outside the checkout."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
IS_DEBIAN = Path("/etc/debian_version").exists()
# These tests are about packaging, and optimising would be most of their time.
UNOPTIMISED = {"CMAKE_BUILD_TYPE": "None", "SKBUILD_CMAKE_BUILD_TYPE": "None"}

MAIN_JOB = """
import gcbp, pickle, sys
assert gcbp.__file__.startswith(sys.prefix)
sizes = [42, 63, 67, 57, 93, 90, 38, 36, 45, 42] * 3
for method in ("aptas", "auto"):
    result = gcbp.pack(sizes, 150, cost=[10, 13, 19, 19], method=method, certificate=True)
    assert gcbp.verify(sizes, pickle.loads(pickle.dumps(result)), 150, cost=[10, 13, 19, 19])
assert result.status == "optimal" and len(result.item_bins) == 30
print(open("/proc/self/maps").read())
"""


def run(*command, check=True, environment=None, **options):
    inherited = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "MAKEFLAGS")}
    settings = inherited | UNOPTIMISED | (environment or {})
    done = subprocess.run(command, env=settings, capture_output=True, text=True, **options)
    assert (done.returncode == 0) == check, done.stdout + done.stderr
    return done.stdout if check else done.stderr


def check_command(command):
    options = ["--capacity", "10", "--cost", "10,14", "--format", "json"]
    answer = json.loads(run(command, "solve", "-", *options, input="6\n6\n4\n4\n7\n"))
    assert (answer["status"], answer["cost"]) == ("optimal", 38)


# Each library that the command may hold, by text that only its code has, and a word of its source package's name.
MARKS = {
    b"ClpSimplex": "clp=",
    b"CbcModel": "coinor-cbc=",
    b"CoinFactorization": "coinutils=",
    b"nesting too deep": "json-c=",
    b"not well-formed (invalid token)": "expat=",
    b"unzip 1.01": "zlib=",
    b"incorrect header check": "zlib=",
    b"Fortran runtime error": "gcc-",
}


def check_licences(folder, command):
    texts = {path.name: path.read_text() for path in folder.rglob("*") if path.is_file()}
    assert "MIT License" in texts["LICENSE"] and "Eclipse Public License" in texts["NOTICE"]
    if IS_DEBIAN:
        code, packages = command.read_bytes(), texts["NOTICE"].partition("Packages:\n")[2]
        held = [source for mark, source in MARKS.items() if mark in code]
        assert len(held) >= 5 and all(source in packages for source in held)
        assert all(f"{line.partition(':')[0]}.txt" in texts for line in packages.splitlines())
        assert any("GNU LESSER GENERAL PUBLIC LICENSE" in text for text in texts.values())
    return texts


def install_and_use(requirement, folder):
    """Returns the memory map of a process that has done the main job in a new environment."""
    run(sys.executable, "-m", "venv", "--without-pip", folder / "venv")
    python = folder / "venv/bin/python"
    run(sys.executable, "-m", "pip", "--python", python, "install", requirement, cwd=folder)
    check_command(folder / "venv/bin/gcbp")
    assert list(folder.glob("venv/lib/*/site-packages/gcbp/py.typed"))
    return run(python, "-c", MAIN_JOB, cwd=folder)


def test_from_a_git_url(tmp_path):
    """This installs the last commit, not the working tree."""
    assert "_core.abi3.so" in install_and_use(f"git+{ROOT.as_uri()}", tmp_path)
    check_licences(*tmp_path.glob("venv/lib/*/site-packages/gcbp-*.dist-info/licenses"), tmp_path / "venv/bin/gcbp")


@pytest.mark.skipif(not IS_DEBIAN, reason="the licences come from Debian's packages")
def test_from_the_wheel(tmp_path):
    run(sys.executable, ROOT / "scripts/wheel_with_libraries.py", tmp_path)
    (wheel,) = tmp_path.glob("gcbp-*-cp311-abi3-manylinux*.whl")
    loaded = re.findall(r"/\S+/lib(?:Cbc|Clp|Coin|lapack|json-c)\S*", install_and_use(wheel, tmp_path))
    assert loaded and all("/gcbp.libs/" in path for path in loaded)
    assert not re.search("libCbc|libClp|lapack|json-c", run("ldd", tmp_path / "venv/bin/gcbp"))
    (folder,) = tmp_path.glob("venv/lib/*/site-packages/gcbp-*.dist-info/licenses")
    texts = check_licences(folder, tmp_path / "venv/bin/gcbp")
    assert "libquadmath0.txt" in texts and "libxlsxwriter=" in texts["NOTICE"]
    tracing = {"LD_DEBUG": "libs", "LD_DEBUG_OUTPUT": str(tmp_path / "trace")}
    run(tmp_path / "venv/bin/gcbp", "solve", "-", "-o", tmp_path / "plan.xlsx", input="1\n", environment=tracing)
    started = re.findall(
        r"calling init: (\S+(?:xlsxwriter|minizip)\S+)", next(tmp_path.glob("trace.*")).read_text()
    )
    assert len(started) == 2 and all("/lib/gcbp/" in path for path in started)


def test_a_missing_library_is_named(tmp_path):
    hidden = {"PKG_CONFIG_LIBDIR": str(tmp_path), "PKG_CONFIG_PATH": "", "GCBP_NO_INSTALL": "1"}
    for command in (["cmake", "-S", ROOT, "-B", tmp_path], [ROOT / "scripts/dependencies.sh", "build"]):
        assert re.search(r"apt-get install .*coinor-libcbc-dev", run(*command, check=False, environment=hidden))


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """From a new build folder, as in a fresh clone."""
    folder, build = tmp_path_factory.mktemp("prefix"), tmp_path_factory.mktemp("build")
    run("make", "-C", ROOT, "install", f"BUILD={build}", f"PREFIX={folder}")
    return folder


@pytest.fixture(params=[0, 1], ids=["plain", "kinds"])
def documented(tmp_path, request):
    """Writes an example of docs/c-api.md and the CMakeLists.txt, and gives the output that the page shows."""
    page = (ROOT / "docs/c-api.md").read_text()
    blocks = {name: re.findall(rf"```{name}\n(.*?)```", page, re.DOTALL) for name in ("c", "cmake", "text")}
    (tmp_path / "example.c").write_text(blocks["c"][request.param])
    (tmp_path / "CMakeLists.txt").write_text(blocks["cmake"][0])
    return blocks["text"][request.param]


def test_the_example_through_pkg_config(prefix, documented, tmp_path):
    (description,) = prefix.rglob("gcbp.pc")
    flags = run("pkg-config", "--cflags", "--libs", "gcbp", environment={"PKG_CONFIG_PATH": description.parent})
    run("cc", "-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "example.c", *flags.split(), cwd=tmp_path)
    assert run(tmp_path / "a.out", environment={"LD_LIBRARY_PATH": description.parent.parent}) == documented


def test_the_example_through_cmake(prefix, documented, tmp_path):
    run("cmake", "-S", ".", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}", cwd=tmp_path)
    run("cmake", "--build", "build", cwd=tmp_path)
    assert run(tmp_path / "build/example") == documented


def test_the_library_exports_the_header_and_nothing_else(prefix):
    (library,) = prefix.rglob("libgcbp.so")
    assert "soname: [libgcbp.so.1]" in run("readelf", "--dynamic", library)
    exported = set(run("nm", "--dynamic", "--defined-only", "--format=just-symbols", library).split())
    assert exported == set(
        re.findall(r"^\w.*?\b(gcbp_\w+)\(", (prefix / "include/gcbp.h").read_text(), re.MULTILINE)
    )


def test_the_command_comes_with_its_licences(prefix):
    check_licences(prefix / "share/doc/gcbp", prefix / "bin/gcbp")


def test_the_command_and_its_man_page(prefix):
    command, page = prefix / "bin/gcbp", prefix / "share/man/man1/gcbp.1"
    check_command(command)
    assert subprocess.run(["groff", "-man", "-ww", "-z", page], capture_output=True).stderr == b""
    helps = "".join(run(command, name, "--help") for name in ("solve", "classify", "verify", "generate"))
    options = re.compile(r"--[a-z][a-z-]*")
    assert set(options.findall(page.read_text().replace("\\-", "-"))) == {*options.findall(helps), "--version"}
