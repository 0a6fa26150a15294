"""Builds a wheel that needs nothing installed: usage `wheel_with_libraries.py OUTPUT_FOLDER`.

auditwheel copies in the shared libraries that the module loads, and the command holds the same code from their
archives. The licence of each comes from the Debian package that it was taken from.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

ON_EVERY_SYSTEM = re.compile(r"lib[cmz]\.so")


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def run_module(*arguments: str | Path) -> None:
    # auditwheel needs the patchelf of this environment; Debian 12's is too old.
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    done = subprocess.run([sys.executable, "-m", *arguments], env=environment, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(done.stdout + done.stderr)


def only(folder: Path, pattern: str) -> Path:
    (path,) = folder.glob(pattern)
    return path


def system_file(library: str) -> str:
    """Where an installed package has a file of this name."""
    return output_of("dpkg-query", "--search", f"*-linux-gnu*/{library}").splitlines()[0].partition(": ")[2]


def add_workbook_writer(tree: Path) -> list[str]:
    """The command loads this library only when it is needed, so auditwheel misses it. Returns the files taken."""
    command = only(tree, "*.data/scripts/gcbp")
    (name,) = set(re.findall(r"libxlsxwriter\.so\.\d+", command.read_bytes().decode("latin-1")))
    files = {name: system_file(name)}
    files |= dict(re.findall(r"(\S+) => (/\S+)", output_of("ldd", files[name])))
    files = {library: path for library, path in files.items() if not ON_EVERY_SYSTEM.match(library)}
    folder = only(tree, "*.data") / "data" / "lib" / "gcbp"
    folder.mkdir(parents=True)
    for library, path in files.items():
        shutil.copyfile(path, folder / library)
    # Unlike a RUNPATH, an RPATH also serves the libraries that those load.
    output_of(
        Path(sys.executable).parent / "patchelf", "--force-rpath", "--set-rpath", "$ORIGIN/../lib/gcbp", command
    )
    return list(files.values())


def add_licences(tree: Path, files: list[str]) -> None:
    """The plain wheel has those of the command's archives already."""
    # auditwheel has put a hash into each name, as in libClp-0123abcd.so.1.14.6.
    bundled = [re.sub(r"-[0-9a-f]{8}(?=\.so)", "", path.name) for path in (tree / "gcbp.libs").iterdir()]
    folder = only(tree, "*.dist-info") / "licenses"
    output_of("sh", ROOT / "scripts" / "notices.sh", "--add", folder, *files, *map(system_file, bundled))


def main() -> None:
    if shutil.which("dpkg-query") is None:
        sys.exit("The bundled wheel takes its licence texts from Debian's packages. Elsewhere, run `pip wheel .`")
    destination = Path(sys.argv[1])
    destination.mkdir(parents=True, exist_ok=True)
    print("Building the wheel", flush=True)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        reuse = ["--no-build-isolation", "--config-settings=build-dir=build/wheel"]
        run_module("pip", "wheel", "--no-deps", *reuse, "--wheel-dir", scratch / "plain", ROOT)
        run_module("auditwheel", "repair", "--wheel-dir", scratch / "repaired", only(scratch, "plain/*.whl"))
        repaired = only(scratch, "repaired/*.whl")
        run_module("wheel", "unpack", "--dest", scratch / "tree", repaired)
        tree = only(scratch, "tree/*")
        add_licences(tree, add_workbook_writer(tree))
        run_module("wheel", "pack", "--dest-dir", destination, tree)
        print(destination / repaired.name)


if __name__ == "__main__":
    main()
