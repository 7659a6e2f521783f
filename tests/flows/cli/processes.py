"""A user's folder, in which commands run, in this process or in one of their own."""

import io
import os
import signal
import subprocess
import sys
import time
from contextlib import chdir, contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from unittest.mock import patch

import pytest

from flows.cli import main

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX")

DEADLINE_S = 300
COMMAND = ("-m", "flows.cli")
_IMPORTED_FROM = (Path(__file__).with_name("loopback_only"), Path(__file__).parents[3])

_HEADER = (
    "plant,axis_id,application,coupling,motor_rated_torque_nm,motor_peak_torque_nm,"
    "motor_inertia_kgm2,load_inertia_kgm2,ambient_temp_c,starts_per_min,operating_factor,"
    "drive_shaft_mm,load_shaft_mm,shaft_fit,shaft_keyway,moving_mass_kg\n"
)
PART = "ROTEX GS 38 98ShA 6.0 light"
_SAME_FOR_ALL = "144,0.0108,0.0064,40,60,4,32,30,k6,false,0"
_CELLS = {
    "pass": f"{PART},43",
    "fail": f"{PART},140",
    "review": "Examplix Unheard-of 7,43",
    "unfitted": ",43",
    "invalid": f"{PART},much",
}


class Site:
    def __init__(self, folder: Path, **environment: str):
        self.folder = folder
        self._beyond_loopback = folder / "beyond-loopback.log"
        self._beyond_loopback.touch()
        inherited = {k: v for k, v in os.environ.items() if k not in ("DO_NOT_TRACK", "CI")}
        self.environment = inherited | {
            "PYTHONPATH": os.pathsep.join(map(str, _IMPORTED_FROM)),
            "BEYOND_LOOPBACK_LOG": str(self._beyond_loopback),
            **environment,
        }

    @property
    def beyond_loopback(self):
        return self._beyond_loopback.read_text()

    def axes(self, *verdicts, plant="North", names=()):
        """Write a list with one axis for each of `verdicts`, and give its name."""
        names = names or [f"X{number}" for number in range(len(verdicts))]
        rows = (
            f"{plant},{name},ball_screw,{_CELLS[verdict]},{_SAME_FOR_ALL}\n"
            for name, verdict in zip(names, verdicts, strict=True)
        )
        (self.folder / f"{plant}.csv").write_text(_HEADER + "".join(rows), encoding="utf-8")
        return f"{plant}.csv"

    def derated_catalog(self):
        """Write an overlay under which the passing axes fail, and give its name."""
        (self.folder / "derated").mkdir()
        (self.folder / "derated/parts.csv").write_text(f"part_id,rated_torque_nm\n{PART},100\n")
        return "derated"

    def python(self, *arguments, **streams):
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
        return subprocess.run(
            [sys.executable, *arguments],
            cwd=self.folder,
            env=self.environment,
            encoding="utf-8",
            timeout=DEADLINE_S,
            **streams,
        )

    def command(self, *arguments, **streams):
        return self.python(*COMMAND, *arguments, **streams)

    def call(self, *arguments):
        """The command line in this process, with no reports: its exit status, output and errors."""
        status, out, errors = 0, io.StringIO(), io.StringIO()
        with (
            chdir(self.folder),
            redirect_stdout(out),
            redirect_stderr(errors),
            patch.dict(os.environ),
            patch.object(signal, "signal"),
            patch.object(sys, "argv", ["coupling-audit", *arguments, "--reports", "none"]),
        ):
            try:
                main()
            except SystemExit as ending:
                status = ending.code
        return status, out.getvalue(), errors.getvalue()

    @contextmanager
    def started(self, name, *arguments):
        """Python in a process group of its own. Yields it, and the file with all it prints."""
        log = self.folder / f"{name}.log"
        with (
            log.open("w") as printed,
            subprocess.Popen(
                [sys.executable, *arguments],
                cwd=self.folder,
                env=self.environment,
                stdout=printed,
                stderr=printed,
                start_new_session=True,
            ) as process,
        ):
            try:
                yield process, log
            finally:
                process.kill()


def until(look):
    """The first true thing that `look` sees."""
    deadline = time.monotonic() + DEADLINE_S
    while not (seen := look()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.1)
    return seen
