"""The time and the peak memory of a whole process."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[1]


@dataclass(frozen=True)
class Timing:
    seconds: float
    peak_gb: float
    printed: str

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.peak_gb:.2f} GB"


def timed(*command: object, **environment: str) -> Timing:
    with tempfile.TemporaryFile("w+") as printed:
        started = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)), stdout=printed, cwd=ROOT, env=os.environ | environment
        )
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
