"""Hints: which are given, and that following them makes no list worse."""

import random
import re
from pathlib import Path

import polars as pl

from flows.errors import AuditError
from flows.lists.read_lists import read_exports
from flows.lists.settings import load_settings
from flows.lists.validate import validate_axes
from flows.tables.records import ReadOptions

ROOT = Path(__file__).parents[3]
FLAG = re.compile(r'--column "([^"]+=[a-z]\w+)"')
VALUES = re.compile(
    r"(?:under \[headers\] the line (.*) and )?under (\[values\.\w+\]) the lines (.*), and write"
)
SKIP = re.compile(r'add (".*" = \[.*\]) under \[skip\]')


def read(paths, columns=(), settings=None):
    options = load_settings(settings, (), columns).read_options()
    return validate_axes(read_exports(paths, options), "en")


def write(folder, *texts):
    paths = [folder / f"{number}.csv" for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text + "\n", "utf-8")
    return paths


def hints_of(export):
    return {h.header: (h.kind, h.column and h.column.name) for h, _ in export.hints}


def invalid(export):
    return set(export.axes.drop_nulls("problem").select("source_file", "source_row").rows())


def follow_every_hint(paths, folder):
    """Types what each message says, as a user would. Returns how many hints there were."""
    try:
        before = read_exports(paths, ReadOptions())
    except AuditError:
        return 0
    if not before.hints and before.issues.is_empty():
        return 0
    before = validate_axes(before, "en")
    followed = 0
    for message in before.issues["message"].unique(maintain_order=True):
        flags = [flag for flag in FLAG.findall(message) if not flag.startswith("HEADER=")]
        lines = []
        if found := VALUES.search(message):
            lines = [
                "[headers]",
                found[1] or "",
                found[2],
                *found[3].replace('"", ', '""\n').split("\n"),
            ]
        elif found := SKIP.search(message):
            lines = ["[skip]", found[1]]
        if flags or lines:
            (settings := folder / "settings.toml").write_text("\n".join(lines), "utf-8")
            after = read(paths, flags, settings)
            assert invalid(after) <= invalid(before), (paths, message)
            assert message not in after.issues["message"], (paths, message)
            followed += 1
    return followed


def test_no_hint_of_a_case_or_an_example_makes_a_row_invalid(tmp_path):
    folders = ("tests/cases/lists", "tests/cases/plant", "input")
    files = [path for folder in folders for path in (ROOT / folder).glob("*.*")]
    lists = [path for path in files if path.suffix in (".csv", ".xlsx")]
    assert sum(follow_every_hint([path], tmp_path) for path in lists) >= 7


# Cells that fit what the header resembles come first, and the last ones do not.
TEMPTING = {
    "Rank": ["1", "2", "A", "5", ""],
    "Criticality": ["high", "B", "Vital", "3"],
    "Ref": ["M-1", "M-2", "M-3", "M-4", "M-5", "M-6", "M-1", ""],
    "T_max [Nm]": ["900", "700", "800", "20", "ask"],
    "Full load torque": ["50", "60", "5000", "-1"],
    "Umgebungstemperatr": ["20", "35", "", "hot"],
    "Anwendnug": ["belt", "pump", "robot"],
    "Pump shaft": ["32", "38 k6", "", "0"],
    "Status": ["Running", "Running", "Spare"],
    "Keyways": ["yes", "no", "both", "8"],
}


def test_no_hint_of_made_up_lists_makes_a_row_invalid(tmp_path):
    rng, texts = random.Random(0), []
    for _ in range(2):
        pools = [cells[: rng.choice([2, 3, 3, 8])] for cells in TEMPTING.values()]
        rows = [["11", "1460", *map(rng.choice, pools)] for _ in range(3)]
        texts.append("\n".join(map(",".join, [["kW", "rpm", *TEMPTING], *rows])))
    assert follow_every_hint(write(tmp_path, *texts), tmp_path) >= 3


def test_what_is_hinted_and_what_is_not(tmp_path):
    expected = {
        "Umgebungstemperatr": ("20", ("column", "ambient_temp_c")),
        "radial_misalignmnt_mm": ("0.1", ("column", "radial_misalignment_mm")),
        "Pump shaft [mm]": ("38", ("column", "load_shaft_mm")),
        "Coupling ref": ("ROTEX 38", ("column", "coupling")),
        "Priority": ("2", ("column", "criticality_class")),
        # Below the rated torque, it would make the row invalid.
        "Torque limit [Nm]": ("3", ("misfit", "motor_peak_torque_nm")),
        "Braking torque": ("30", ("quantity", None)),
        "Tischmasse": ("30", ("quantity", None)),
        "Halle [°C]": ("30", ("quantity", None)),
        "Zustand": ("Im Lager", ("skip", None)),
        "Einheit": ("Ncm", ("units", None)),
        "Stall torque [Nm]": ("90", None),
        "Coupling rated torque": ("190", None),
        "Coupling (spare)": ("ROTEX 42", None),
        "Bearing temp DE": ("60", None),
        "Motor weight": ("60", None),
        "Flange": ("yes", None),
        "Business unit": ("Paper", None),
        "Speed class": ("fast", None),
        "Remark": ("1", None),
        "RPM": ("730", ("twin", "rated_speed_rpm")),
    }
    cells = ",".join(cell for cell, _ in expected.values())
    export = read(write(tmp_path, f"Tag,kW,rpm,{','.join(expected)}\nA,11,1460,{cells}"))
    assert hints_of(export) == {header: hint for header, (_, hint) in expected.items() if hint}
    assert export.issues["column_name"].to_list() == list(hints_of(export))


def test_a_hint_must_suit_every_list_of_the_run(tmp_path):
    top = "kW,rpm,Ref,Rank,Pump shaft"
    paths = write(tmp_path, f"{top}\n4,1440,M1,1,28", f"{top}\n4,1440,M1,3,ask")
    export = read(paths)
    assert hints_of(export) == {
        "Ref": ("misfit", "axis_id"),
        "Rank": ("column", "criticality_class"),
    }
    assert export.issues.filter(pl.col("message").str.contains('"1" = "", "3" = ""')).height == 1


def test_no_hint_makes_a_list_full_that_needs_its_plain_headers(tmp_path):
    export = read(write(tmp_path, "Axis,kW,Speed,Anwendnug\nA,4,1440,belt"))
    assert (export.axes["rated_speed_rpm"].item(), hints_of(export)) == (1440, {})
