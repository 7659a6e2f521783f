"""Runs each case as a whole process, and prints the table of docs/performance.md."""

import argparse
import compileall
import os
import platform
import tempfile
from pathlib import Path

from benchmarks.cases import CASES, Workspace
from benchmarks.timing import ROOT


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument(
        "cases", nargs="*", metavar="CASE", help=f"all, if none is named: {', '.join(CASES)}"
    )
    parser.add_argument(
        "--million",
        type=int,
        default=1_000_000,
        metavar="AXES",
        help="so many axes in place of a million, to try the cases; the targets are not for that",
    )
    arguments = parser.parse_args()
    if strangers := [name for name in arguments.cases if name not in CASES]:
        parser.error(f"no case {', '.join(strangers)}. Choose from {', '.join(CASES)}")
    # pip compiles what it installs, as it has for the floor's polars, but not an editable checkout.
    for package in ("flows", "schemas", "sizing"):
        compileall.compile_dir(ROOT / package, quiet=1)
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    print("| Work | Measured | Against | Target | |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        workspace = Workspace(Path(folder), arguments.million)
        for name in arguments.cases or CASES:
            print(CASES[name](workspace), flush=True)


if __name__ == "__main__":
    main()
