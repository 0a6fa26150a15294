"""What `make bench` runs: every benchmark, or with `make bench ARGS='NAME ...'` one, with its own arguments.

bench/NAME.c and bench/NAME.py each print a Markdown table. The scripts run in build/peers, an environment that
holds the peers and finds the gcbp module; GCBP names the command, and GCBP_BUILD the build folder.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

SOURCES = Path(__file__).resolve().parent
BUILD = SOURCES.parent / "build" / "bench"
ENVIRONMENT = SOURCES.parent / "build" / "peers"

TOOLS = [
    "dask[array,distributed]",
    "highspy",
    "matplotlib",
    "numpy",
    "playwright",
    "psutil",
    "setuptools<80",
    "wheel",
]
# The arguments of pip for each peer. pyvpsolver's set-up needs the older setuptools above.
# greedy.py installs seqpacker itself.
PEERS = [
    ["binpacking"],
    ["lightbinpack"],
    ["ortools"],
    ["packingsolver"],
    ["pyvpsolver", "--no-build-isolation"],
]


def find_python() -> str:
    """Python 3.12 or later if there is one, because packingsolver needs it."""
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    candidates = [sys.executable]
    for name in ("python3.12", "python3.13", "python3.14"):
        candidates += [shutil.which(name) or sys.executable, *map(str, pyenv.glob(f"versions/*/bin/{name}"))]
    probe = "import ensurepip, sys; sys.exit(sys.version_info < (3, 12))"
    suitable = (
        path for path in candidates if subprocess.run([path, "-c", probe], capture_output=True).returncode == 0
    )
    return next(suitable, sys.executable)


def install_peers() -> None:
    stamp, wanted = ENVIRONMENT / "installed", repr([TOOLS, PEERS])
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing the peers into {ENVIRONMENT}", flush=True)
    subprocess.run([find_python(), "-m", "venv", "--clear", ENVIRONMENT], check=True)
    pip = [str(ENVIRONMENT / "bin" / "pip"), "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, *TOOLS], check=True)
    for arguments in PEERS:
        attempt = subprocess.run([*pip, *arguments], capture_output=True, text=True)
        if attempt.returncode != 0:
            reason = attempt.stderr.strip().rpartition("\n")[2]
            print(f"{arguments[0]} could not be installed, and will be skipped: {reason}", flush=True)
    stamp.write_text(wanted)


def build() -> None:
    options = ["-DGCBP_BENCHMARKS=ON", "-DGCBP_PYTHON=ON"]
    subprocess.run(
        ["cmake", "-S", SOURCES.parent, "-B", BUILD, "-GNinja", "--log-level=WARNING", *options], check=True
    )
    subprocess.run(["cmake", "--build", BUILD], check=True)


def run(source: Path, arguments: list[str]) -> bool:
    print(f"\n## {source.name}\n", flush=True)
    is_script = source.suffix == ".py"
    command = [ENVIRONMENT / "bin" / "python", source] if is_script else [BUILD / f"bench_{source.stem}"]
    settings = {"GCBP": str(BUILD / "gcbp"), "GCBP_BUILD": str(BUILD), "PYTHONPATH": str(BUILD / "python")}
    return subprocess.run([*command, *arguments], env=os.environ | settings).returncode == 0


def main() -> str | None:
    sources = sorted({*SOURCES.glob("*.c"), *SOURCES.glob("*.py")} - {SOURCES / "run.py"})
    chosen = [source for source in sources if sys.argv[1:2] in ([], [source.stem], [source.name])]
    if not chosen:
        return f"There is no benchmark '{sys.argv[1]}'. There are: {', '.join(path.stem for path in sources)}."
    build()
    if any(source.suffix == ".py" for source in chosen):
        install_peers()
    failed = [source.name for source in chosen if not run(source, sys.argv[2:])]
    return f"These benchmarks failed: {', '.join(failed)}." if failed else None


if __name__ == "__main__":
    sys.exit(main())
