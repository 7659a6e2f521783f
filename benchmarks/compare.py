"""Shows whether two commits give the same tables and the same reports.

    python -m benchmarks.compare 5335b66          that commit against the checkout as it is
    python -m benchmarks.compare HEAD~3 HEAD --list plant.csv

Both programs make the same calls, on the example inputs of the first. The exit status is 1 if
anything differs. Run ids, times and the program's own fingerprints are masked.
"""

import base64
import difflib
import gzip
import io
import os
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import click
import polars as pl

ROOT = Path(__file__).parents[1]

_ACCEPTED = "axis_id,until,by,why\nA-311,2099-12-31,Maintenance,Replaced at the next stop\n"
_PLANT = "tests/cases/plant"
# The calls of each case go into one output folder, one after another.
CASES = {
    "motor-list": [
        "run input/motor-list.csv",
        "run input/motor-list.csv --accepted accepted.csv",
        "explain A-311",
    ],
    "typical": ["run input/motor-list.csv input/servo-list.csv --assume-typical"],
    "worked-examples": [
        "run input/worked-examples.csv --catalog input/own-catalog --settings input/settings.toml"
    ],
    "joined": [f"run {_PLANT}/motor-list.xlsx {_PLANT}/servo-list.csv --with {_PLANT}/spares.csv"],
    "bad-rows": ["run tests/cases/exports/bad-rows.csv --set ambient_temp_c=35"],
    "plant": ["run input/example-plant.csv", "recheck --catalog input/catalog-gs19-2012"],
}

_MASKS = {
    r"\d{8}T\d{6}-[0-9a-f]{6}": "RUN",
    r"(\d{4}-\d\d-\d\d|\d\d\.\d\d\.\d{4})[ T,]+\d\d:\d\d(:\d\d(\.\d+)?)?": "TIME",
    # These only tell a re-check whether it has anything to do.
    r'"(program_version|program_digest|accepted_digest)": "[^"]*"': "FINGERPRINT",
    r' spans="[^"]*"': "",  # A hint to the reader of a sheet's XML, which no user sees.
}
_LINES_SHOWN = 8


def export_commit(commit: str, folder: Path) -> Path:
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, check=True, capture_output=True)
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder


def _make_calls(program: Path, inputs: Path, calls: Sequence[str], flags: Sequence[str]) -> Path:
    """The output folder, which also holds what the calls printed."""
    output, printed = inputs / "compared", []
    for call in calls:
        words = [*call.split(), "--output", output.name, *(flags if call[:3] == "run" else ())]
        done = subprocess.run(
            # -P keeps the packages of the current folder from taking the program's place.
            [sys.executable, "-P", "-m", "flows.cli", *words],
            cwd=inputs,
            env=os.environ | {"PYTHONPATH": str(program)},
            capture_output=True,
            encoding="utf-8",
        )
        if done.returncode > 1:
            raise click.ClickException(f"{call} ended with {done.returncode}:\n{done.stderr}")
        printed += [call, done.stdout, done.stderr]
    (output / "printed.txt").write_text("\n".join(printed), encoding="utf-8")
    return output.rename(tempfile.mkdtemp(dir=inputs.parent) + "/output")


def _masked(text: str) -> str:
    for pattern, mask in _MASKS.items():
        text = re.sub(pattern, mask, text)
    return text


def _unpacked(packed: re.Match[str]) -> str:
    return gzip.decompress(base64.b64decode(packed[0])).decode().replace("],", "],\n")


def _as_text(file: Path) -> str:
    if file.suffix == ".parquet":
        table = pl.read_parquet(file).drop(pl.selectors.datetime(), "^program_version$")
        # The order of a table's rows means nothing in SQL. That of the reports is compared.
        return "\n".join([str(table.schema), *sorted(table.write_ndjson().splitlines())])
    if file.suffix == ".xlsx":
        with zipfile.ZipFile(file) as parts:
            names = sorted(name for name in parts.namelist() if not name.startswith("docProps"))
            return "\n".join(parts.read(name).decode().replace("<row", "\n<row") for name in names)
    # The page carries its data as gzip in base64, which always begins with these letters.
    return re.sub(r"H4sI[\w+/=]+", _unpacked, file.read_text(encoding="utf-8"))


def _files(output: Path) -> dict[str, Path]:
    """By a name that is the same in both outputs: runs are numbered in their order."""
    runs = sorted(output.glob("runs/*"), key=lambda run: (run / "run.json").stat().st_mtime_ns)
    files = {f"run {n}/{file.name}": file for n, run in enumerate(runs) for file in run.iterdir()}
    return files | {"printed.txt": output / "printed.txt"}


def differences(old_output: Path, new_output: Path) -> Iterator[str]:
    old, new = _files(old_output), _files(new_output)
    for name in sorted(old.keys() | new.keys()):
        if name not in old or name not in new:
            yield f"{name}: only in the {'old' if name in old else 'new'} output"
            continue
        was, now = (_masked(_as_text(files[name])).splitlines() for files in (old, new))
        if was != now:
            first = next(
                n for n, line in enumerate([*was, None]) if n >= len(now) or line != now[n]
            )
            words = (re.split(r"(?<=[,>])", "\n".join(t[first : first + 1])) for t in (was, now))
            shown = list(difflib.unified_diff(*words, n=0, lineterm=""))[2:][:_LINES_SHOWN]
            yield "\n    ".join([f"{name}: differs from line {first + 1}", *shown])


@click.command(help=__doc__)
@click.argument("old")
@click.argument("new", required=False)
@click.option("--case", "names", multiple=True, type=click.Choice(list(CASES)), help="Only these.")
@click.option(
    "--list",
    "lists",
    multiple=True,
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="A further axis list, audited with no reports.",
)
def main(old: str, new: str | None, names: Sequence[str], lists: Sequence[Path]) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        inputs = export_commit(old, Path(scratch, "old"))
        programs = inputs, export_commit(new, Path(scratch, "new")) if new else ROOT
        (inputs / "accepted.csv").write_text(_ACCEPTED, encoding="utf-8")
        cases = [(name, CASES[name], lang) for name in names or CASES for lang in ("en", "de")]
        for number, file in enumerate(lists):
            copy = Path(shutil.copy(file, inputs / f"list-{number}{file.suffix}"))
            cases.append((file.name, [f"run {copy.name} --reports none"], "en"))
        is_same = True
        for name, calls, language in cases:
            outputs = [_make_calls(p, inputs, calls, ["--lang", language]) for p in programs]
            found = list(differences(*outputs))
            files = len(_files(outputs[0]))
            click.echo(f"{name}, {language}: {len(found)} of {files} files differ")
            for difference in found:
                click.echo(f"  {difference}")
            is_same &= not found
    sys.exit(0 if is_same else 1)


if __name__ == "__main__":
    main()
