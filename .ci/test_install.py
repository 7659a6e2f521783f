"""The installs from a wheel and from a git URL: `make test-install`. They need pip's registry.

Both go into one new environment, so that the dependencies are installed once. Those come from the
package's own metadata, and none of the test tools is there to hide a gap in it.
"""

import json
import os
import shutil
import subprocess
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
_APART_FROM_THE_CHECKOUT = {
    name: value
    for name, value in os.environ.items()
    if name != "PYTHONPATH" and not name.startswith("PREFECT_")
}


def _call(*command, cwd):
    done = subprocess.run(
        command, cwd=cwd, env=_APART_FROM_THE_CHECKOUT, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("environment")
    venv.create(folder, with_pip=True)
    return folder / ("Scripts" if os.name == "nt" else "bin")


def _pip(scripts, *arguments):
    _call(scripts / "python", "-m", "pip", *arguments, cwd=scripts)


def _wheel(scripts, folder):
    _pip(scripts, "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    (wheel,) = folder.glob("*.whl")
    return wheel


def _git_url(*_):
    """It holds what is committed, and nothing else."""
    return f"git+{ROOT.as_uri()}@{_call('git', 'rev-parse', 'HEAD', cwd=ROOT).strip()}"


@pytest.mark.parametrize("source", [_wheel, _git_url])
def test_an_install_audits_a_list_in_another_folder(scripts, tmp_path, source):
    package = source(scripts, tmp_path)
    _pip(scripts, "uninstall", "--yes", "coupling-audit")
    _pip(scripts, "install", "--no-compile", "--constraint", ROOT / "constraints.txt", package)

    axes = shutil.copy(ROOT / "input/example-plant.csv", tmp_path)
    shown = json.loads(_call(scripts / "coupling-audit", "run", axes, "--json", cwd=tmp_path))
    assert min(shown["counts"]["pass"], shown["counts"]["fail"]) > 0
    written = {path.name for path in Path(shown["run_dir"]).iterdir()}
    assert written >= {"results.csv", "report.html", "report.xlsx"}
