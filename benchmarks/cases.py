"""The cases and their targets. Each gives one line of the table."""

import json
import shutil
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from benchmarks.cluster import WORKERS, local_cluster
from benchmarks.compare import export_commit
from benchmarks.timing import ROOT, Timing, median, timed

COMMAND = Path(sys.executable).with_name("coupling-audit")
RELEASE, RELEASE_COMMIT = "0.2.0", "5335b66"
PLANT_AXES = 10_000
PLANT_REPEATS, FLEET_REPEATS = 7, 3
NO_REPORTS = ("--reports", "none", "--json")


@dataclass
class Workspace:
    """The folder in which each list is made once, and the runs on those lists."""

    folder: Path
    million: int
    last_audit: tuple[tuple, Timing] | None = None

    @property
    def output(self) -> Path:
        return self.folder / "output"

    def made(self, what: str, number: int = 0, suffix: str = ".csv") -> Path:
        """In a process of its own: a child's peak memory starts from its parent's."""
        number = number or self.million
        path = self.folder / f"{what}-{number}{suffix}"
        if not path.exists():
            timed(sys.executable, "-m", "benchmarks.lists", what, path, number)
        return path

    def audit(self, *arguments: object) -> Timing:
        shutil.rmtree(self.output, ignore_errors=True)
        timing = timed(COMMAND, "run", *arguments, "--output", self.output)
        self.last_audit = arguments, timing
        return timing

    @cached_property
    def release(self) -> Path:
        """The last release, installed into a folder of its own. It uses today's libraries."""
        source, target = (
            export_commit(RELEASE_COMMIT, self.folder / "source"),
            self.folder / "release",
        )
        timed(sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", target, source)
        return target

    def release_audit(self, *arguments: object) -> Timing:
        shutil.rmtree(self.output, ignore_errors=True)
        self.last_audit = None
        return timed(
            COMMAND, "run", *arguments, "--output", self.output, PYTHONPATH=str(self.release)
        )

    def floor(self, axes: Path) -> Timing:
        return timed(
            sys.executable, ROOT / "benchmarks/floor.py", axes, self.folder / "floor.parquet"
        )

    def in_turns(self, axes: Path, repeats: int, *flags: object) -> list[Timing]:
        """The product, the release and the floor take turns, so that a busy moment hits all."""
        rounds = [
            (self.audit(axes, *flags), self.release_audit(axes, *flags), self.floor(axes))
            for _ in range(repeats)
        ]
        return [median(list(timings)) for timings in zip(*rounds, strict=True)]

    def between_audits(self, case: Callable[[], Timing], axes: Path) -> tuple[Timing, Timing]:
        """A shared machine's speed drifts, so a case is held against the audits on either side."""
        arguments = (axes, *NO_REPORTS)
        is_fresh = self.last_audit and self.last_audit[0] == arguments
        before = self.last_audit[1] if is_fresh else self.audit(*arguments)
        timing = case()
        return timing, median([before, self.audit(*arguments)])

    def against_million(self, *arguments: object) -> tuple[Timing, Timing]:
        return self.between_audits(lambda: self.audit(*arguments, *NO_REPORTS), self.made("clean"))


def _line(work: str, measured: object, against: str, target: str, met: bool) -> str:
    return f"| {work} | {measured} | {against} | {target} | {'met' if met else '**missed**'} |"


def _ratio_line(
    work: str, timings: tuple[Timing, Timing], most: float, base_name="the full list", gb: float = 0
) -> str:
    timing, base = timings
    ratio = timing.seconds / base.seconds
    met = ratio <= most and (not gb or timing.peak_gb <= gb)
    target = f"{most:g} ×" + (f", {gb:g} GB" if gb else "")
    return _line(work, timing, f"{ratio:.2f} × {base_name} ({base.seconds:.2f} s)", target, met)


def _share(timing: Timing, verdict: str) -> float:
    counts = json.loads(timing.printed)["counts"]
    return counts[verdict] / sum(counts.values())


def help_text(workspace: Workspace) -> str:
    seconds = median([timed(COMMAND, "--help") for _ in range(PLANT_REPEATS)]).seconds
    return _line("`--help`", f"{seconds:.2f} s", "", "0.3 s", seconds <= 0.3)


def _release_line(work: str, timings: list[Timing], most: float) -> str:
    timing, release, floor = timings
    ratio = timing.seconds / release.seconds
    against = f"{ratio:.2f} × {RELEASE} ({release.seconds:.2f} s); {_floors(timing, floor)}"
    return _line(work, timing, against, f"{most:g} × {RELEASE}", ratio <= most)


def _floors(timing: Timing, floor: Timing) -> str:
    return f"{timing.seconds / floor.seconds:.1f} × the floor"


def plant_with_reports(workspace: Workspace) -> str:
    timings = workspace.in_turns(workspace.made("clean", PLANT_AXES), PLANT_REPEATS)
    return _release_line(f"{PLANT_AXES:,} axes, all reports", timings, 1)


def full_fleet(workspace: Workspace) -> str:
    axes = workspace.million * 2 // 5
    timings = workspace.in_turns(workspace.made("clean", axes), FLEET_REPEATS, *NO_REPORTS)
    work = f"{axes:,} full axes, no two alike, {1 - _share(timings[0], 'pass'):.0%} not passing"
    return _release_line(work, timings, 0.75)


def thin_fleet(workspace: Workspace) -> str:
    axes = workspace.million * 2 // 5
    timings = workspace.in_turns(workspace.made("thin", axes), FLEET_REPEATS, *NO_REPORTS)
    return _release_line(f"{axes:,} thin axes of {axes // 16:,} distinct drives", timings, 0.5)


def million(workspace: Workspace) -> str:
    axes = workspace.made("clean")
    timing = workspace.audit(axes, *NO_REPORTS)
    against = _floors(timing, workspace.floor(axes))
    return _line(f"{workspace.million:,} full axes", timing, against, "3 GB", timing.peak_gb <= 3)


def million_with_reports(workspace: Workspace) -> str:
    axes = workspace.made("clean")
    timing = workspace.audit(axes)
    against = _floors(timing, workspace.floor(axes))
    return f"| {workspace.million:,} full axes, all reports | {timing} | {against} | | |"


def bad_cells(workspace: Workspace) -> str:
    timings = workspace.against_million(workspace.made("bad-cells"))
    return _ratio_line("With 1 % of the cells out of range", timings, 1.1)


def recheck(workspace: Workspace) -> str:
    update = workspace.made("update", suffix="")
    command = (COMMAND, "recheck", "--catalog", update, "--output", workspace.output, *NO_REPORTS)
    timings = workspace.between_audits(lambda: timed(*command), workspace.made("clean"))
    return _ratio_line("`recheck` after the most used part changed", timings, 1)


def thin(workspace: Workspace) -> str:
    timings = workspace.against_million(workspace.made("thin"))
    work = f"{workspace.million:,} thin axes, {_share(timings[0], 'review'):.0%} in review"
    return _ratio_line(work, timings, 2)


def thin_with_records(workspace: Workspace) -> str:
    axes, records = workspace.made("thin"), workspace.made("records")
    timings = workspace.between_audits(
        lambda: workspace.audit(axes, "--with", records, *NO_REPORTS), axes
    )
    return _ratio_line("The thin axes `--with` a list as long", timings, 1.3, "without")


def large_catalog(workspace: Workspace) -> str:
    catalog = workspace.made("catalog", 10, suffix="")
    timings = workspace.against_million(workspace.made("clean"), "--catalog", catalog)
    return _ratio_line("With a catalog ten times as large", timings, 3)


def german(workspace: Workspace) -> str:
    timings = workspace.against_million(workspace.made("german"))
    return _ratio_line("As a German CSV in Windows-1252", timings, 1.5)


def invalid(workspace: Workspace) -> str:
    return _ratio_line(
        "With every row invalid", workspace.against_million(workspace.made("invalid")), 2
    )


def nothing_fits(workspace: Workspace) -> str:
    timings = workspace.against_million(workspace.made("unfit"))
    return _ratio_line("With no part fitting any axis", timings, 2)


def ten_million(workspace: Workspace) -> str:
    axes = 10 * workspace.million
    return _ratio_line(
        f"{axes:,} axes", workspace.against_million(workspace.made("clean", axes)), 11, gb=6
    )


def cluster(workspace: Workspace) -> str:
    """The time includes the start of a Prefect server. The memory is the command's alone."""
    axes = workspace.made("clean")
    direct, output = workspace.audit(axes, *NO_REPORTS), workspace.folder / "from-cluster"
    with local_cluster(workspace.folder) as address:
        spread = timed(COMMAND, "run", axes, "--output", output, "--dask", address, *NO_REPORTS)
    runs = (json.loads(timing.printed)["run_dir"] for timing in (direct, spread))
    differing = timed(sys.executable, "-m", "benchmarks.cluster", *runs).printed.strip()
    shutil.rmtree(output)
    against = f"{spread.seconds / direct.seconds:.2f} × the full list ({direct.seconds:.2f} s)"
    against += f"; {differing} differ" if differing else ""
    work = f"{workspace.million:,} axes on a local cluster of {WORKERS} workers"
    return _line(work, spread, against, "the same tables", not differing)


def row_by_row(workspace: Workspace) -> str:
    printed = timed(sys.executable, "-m", "benchmarks.row_by_row", workspace.made("clean")).printed
    each_s = json.loads(printed)
    gain = each_s["row_by_row"] / each_s["core"]
    against = f"{gain:.0f} × as fast as row by row ({each_s['row_by_row'] * 1e3:.1f} ms)"
    measured = f"{each_s['core'] * 1e6:.1f} µs an axis"
    return _line("Sizing and reselection alone", measured, against, "50 ×", gain >= 50)


CASES = {
    "help": help_text,
    "reports": plant_with_reports,
    "full-fleet": full_fleet,
    "thin-fleet": thin_fleet,
    "million": million,
    "million-reports": million_with_reports,
    "bad-cells": bad_cells,
    "recheck": recheck,
    "thin": thin,
    "with": thin_with_records,
    "large-catalog": large_catalog,
    "german": german,
    "invalid": invalid,
    "nothing-fits": nothing_fits,
    "ten-million": ten_million,
    "cluster": cluster,
    "row-by-row": row_by_row,
}
