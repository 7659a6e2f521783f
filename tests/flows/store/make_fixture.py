"""Stores an audit and its re-check as the fixture of the current format.

    python -m tests.flows.store.make_fixture

Once a format is released, its fixture stands for users' folders and must never be made again.
"""

import shutil
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

from flows.store.stored_run import FORMAT_VERSION, RUNS
from tests.flows.store.support import ROOT, SITE, audit, recheck, write_list, write_overlay

if __name__ == "__main__":
    fixture = ROOT / f"tests/cases/format-{FORMAT_VERSION}"
    shutil.rmtree(fixture, ignore_errors=True)
    with TemporaryDirectory() as folder, chdir(folder):
        output = Path("output")
        audit(write_list(Path("site.csv"), *SITE), output)
        recheck(output, write_overlay(Path("derated"), 100))
        shutil.copytree(output / RUNS, fixture / RUNS)
