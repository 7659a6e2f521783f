"""Runs every case as a whole process, and prints the table of docs/performance.md."""

import argparse
import compileall
import json
import os
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from benchmarks.cluster import WORKERS, local_cluster

ROOT = Path(__file__).parents[1]
COMMAND = Path(sys.executable).with_name("coupling-audit")
PLANT, MILLION = 10_000, 1_000_000
# The floor and the product take turns, so that a busy moment hits both.
REPEATS = {PLANT: 7, MILLION: 3}


@dataclass(frozen=True)
class Timing:
    seconds: float
    peak_gb: float
    printed: str

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.peak_gb:.2f} GB"


def timed(*command: object) -> Timing:
    with tempfile.TemporaryFile("w+") as printed:
        started = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=printed, cwd=ROOT)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            sys.exit(f"{process.args} ended with {process.returncode}")
        printed.seek(0)
        bytes_per_unit = 1 if sys.platform == "darwin" else 1024
        return Timing(seconds, usage.ru_maxrss * bytes_per_unit / 1e9, printed.read())


def median(timings: list[Timing]) -> Timing:
    seconds = statistics.median(timing.seconds for timing in timings)
    return Timing(seconds, max(timing.peak_gb for timing in timings), timings[0].printed)


def make(what: str, path: Path, number: int) -> Path:
    """In a process of its own: a child's peak memory starts from its parent's."""
    timed(sys.executable, "-m", "benchmarks.lists", what, path, number)
    return path


def audit(axes: Path, *flags: object) -> Timing:
    output = axes.with_name("output")
    shutil.rmtree(output, ignore_errors=True)
    return timed(COMMAND, "run", axes, "--output", output, *flags)


def beside_floor(axes: Path, repeats: int, *flags: object) -> tuple[Timing, Timing]:
    floor = (sys.executable, ROOT / "benchmarks" / "floor.py", axes, axes.with_suffix(".parquet"))
    floors, audits = zip(
        *((timed(*floor), audit(axes, *flags)) for _ in range(repeats)), strict=True
    )
    return median(list(floors)), median(list(audits))


def row(work: str, timing: Timing, base: Timing, name: str, most: float, gb: float = 0) -> str:
    ratio = timing.seconds / base.seconds
    met = ratio <= most and (not gb or timing.peak_gb <= gb)
    target = f"{most:g} ×" + (f", {gb:g} GB" if gb else "")
    return line(work, timing, f"{ratio:.2f} × {name} ({base.seconds:.2f} s)", target, met)


def line(work: str, measured: object, against: str, target: str, met: bool) -> str:
    return f"| {work} | {measured} | {against} | {target} | {'met' if met else '**missed**'} |"


def plant_rows(folder: Path) -> Iterator[str]:
    helped = median([timed(COMMAND, "--help") for _ in range(REPEATS[PLANT])])
    yield line("`--help`", f"{helped.seconds:.2f} s", "", "0.3 s", helped.seconds <= 0.3)
    axes = make("clean", folder / "plant.csv", PLANT)
    floor, bare = beside_floor(axes, REPEATS[PLANT], "--reports", "none")
    yield row("10,000 axes, `--reports none`", bare, floor, "the floor", 4)
    floor, reported = beside_floor(axes, REPEATS[PLANT])
    yield row("10,000 axes, all reports", reported, floor, "the floor", 12)


def fleet_rows(folder: Path, with_ten_million: bool) -> Iterator[str]:
    bare = ("--reports", "none", "--json")
    axes = make("clean", folder / "fleet.csv", MILLION)
    floor, clean = beside_floor(axes, REPEATS[MILLION], *bare)
    troubled = 1 - json.loads(clean.printed)["counts"]["pass"] / MILLION
    yield row(f"1,000,000 axes, {troubled:.0%} reselected", clean, floor, "the floor", 12, gb=3)

    def recheck(percentile: int) -> Timing:
        update = make("update", folder / "update", percentile)
        return timed(COMMAND, "recheck", "--catalog", update, "--output", folder / "output", *bare)

    def other(form: str, rows: int = MILLION) -> Timing:
        return audit(make(form, folder / "other.csv", rows), *bare)

    def large_catalog() -> Timing:
        return audit(axes, *bare, "--catalog", make("catalog", folder / "catalog", 10))

    cases = [
        ("`recheck` after a part of median use changed", partial(recheck, 50), 0.5, 0),
        ("`recheck` after the most used part changed", partial(recheck, 100), 0.5, 0),
        ("With a catalog ten times as large", large_catalog, 3, 0),
        ("As a German CSV in Windows-1252", partial(other, "german"), 1.5, 0),
        ("With every row invalid", partial(other, "invalid"), 2, 0),
        ("With no part fitting any axis", partial(other, "unfit"), 2, 0),
    ]
    if with_ten_million:
        cases.append(("10,000,000 axes", partial(other, "clean", 10 * MILLION), 11, 6))
    # A shared machine's speed drifts, so each case is held against the audits on either side of it.
    before = clean
    for work, case, most, gb in cases:
        timing, after = case(), audit(axes, *bare)
        yield row(work, timing, median([before, after]), "the million", most, gb)
        before = after

    yield cluster_row(axes)

    each_s = json.loads(timed(sys.executable, "-m", "benchmarks.row_by_row", axes).printed)
    gain = each_s["row_by_row"] / each_s["core"]
    against = f"{gain:.0f} × as fast as row by row ({each_s['row_by_row'] * 1e3:.1f} ms)"
    measured = f"{each_s['core'] * 1e6:.1f} µs an axis"
    yield line("Sizing and reselection alone", measured, against, "50 ×", gain >= 50)


def cluster_row(axes: Path) -> str:
    """The time includes the start of a Prefect server. The memory is the command's alone."""
    bare = ("--reports", "none", "--json")
    direct, output = audit(axes, *bare), axes.with_name("from-cluster")
    with local_cluster(axes.parent) as address:
        spread = timed(COMMAND, "run", axes, "--output", output, "--dask", address, *bare)
    runs = (json.loads(timing.printed)["run_dir"] for timing in (direct, spread))
    differing = timed(sys.executable, "-m", "benchmarks.cluster", *runs).printed.strip()
    shutil.rmtree(output)
    against = f"{spread.seconds / direct.seconds:.2f} × the million ({direct.seconds:.2f} s)"
    against += f"; {differing} differ" if differing else ""
    work = f"1,000,000 axes on a local cluster of {WORKERS} workers"
    return line(work, spread, against, "the same tables", not differing)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    sizes = (PLANT, MILLION, 10 * MILLION)
    parser.add_argument("--up-to", type=int, choices=sizes, default=sizes[-1], help="axes")
    up_to = parser.parse_args().up_to
    # pip compiles what it installs, as it has for the floor's polars, but not an editable checkout.
    for package in ("flows", "schemas", "sizing"):
        compileall.compile_dir(ROOT / package, quiet=1)
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    print("| Work | Measured | Against | Target | |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for text in plant_rows(Path(folder)):
            print(text, flush=True)
        for text in fleet_rows(Path(folder), up_to > MILLION) if up_to > PLANT else ():
            print(text, flush=True)


if __name__ == "__main__":
    main()
