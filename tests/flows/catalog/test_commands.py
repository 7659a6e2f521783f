from dataclasses import replace
from pathlib import Path

import polars as pl
import pytest
from click.testing import CliRunner

from flows.catalog.export import export_catalog
from flows.catalog.load import load_catalog
from flows.cli.catalog import catalog
from flows.errors import AuditError

INPUT = Path(__file__).parents[3] / "input"
GS19, OWN = INPUT / "catalog-gs19-2012", INPUT / "own-catalog"


def run(*arguments):
    return CliRunner().invoke(catalog, [str(a) for a in arguments], catch_exceptions=False)


def test_check_says_how_it_read_and_what_it_found(folder_with):
    doubtful = folder_with(parts="part_id,method\nAKD 60,\x1b[2Jguess")
    result = run("check", doubtful, "--catalog", OWN)
    assert result.exit_code == 0
    assert "is torsional_stiffness_nm_per_rad in Nm/arcmin" in result.stdout
    assert "sound: 1,892 parts" in result.stdout
    assert "1 part changed, 2 parts added" in result.stdout
    assert "line 2: the method" in result.stderr
    assert "\x1b" not in result.output


def test_check_refuses_a_bad_catalog(folder_with):
    with pytest.raises(AuditError, match="line 2"):
        run("check", folder_with(parts="part_id,bore_min_mm\nAKD 60,90"))


def test_diff_against_the_built_in_catalog():
    lines = run("diff", "--catalog", GS19).stdout.splitlines()
    assert "ROTEX GS 19 98ShA 2.5: rated torque 21 → 17 Nm" in lines
    assert (len(lines), lines[-1]) == (41, "20 parts changed.")


def test_diff_of_two_folders():
    lines = run("diff", GS19, OWN, "--lang", "de").stdout.splitlines()
    assert "ROTEX GS 19 80ShA 2.5: Nennmoment 4,9 → 6 Nm" in lines
    assert "XBEL 100: neu im Katalog" in lines


@pytest.mark.parametrize("folders", [(), (GS19, GS19, GS19)])
def test_diff_needs_one_or_two_folders(folders):
    assert run("diff", *folders).exit_code == 2


def test_an_export_changes_nothing_and_is_not_overwritten_unasked(tmp_path):
    folder = tmp_path / "new" / "export"
    assert "1,890 parts" in run("export", folder).stdout
    again = load_catalog([folder])
    assert (again.digest, again.warnings) == (load_catalog().digest, ())
    assert "transcribed" in (folder / "README.md").read_text(encoding="utf-8")

    (folder / "grip.csv").write_text("mine")
    with pytest.raises(AuditError, match="--force"):
        run("export", folder)
    assert (folder / "grip.csv").read_text() == "mine"
    run("export", folder, "--force")
    assert (folder / "grip.csv").read_text() != "mine"
    with pytest.raises(AuditError, match="cannot be written"):
        run("export", folder / "grip.csv")


def test_an_export_of_overlays_stands_in_for_them_and_holds_no_formula(tmp_path):
    merged = load_catalog([OWN, GS19])
    note = pl.col("part_id").replace_strict(
        {"XBEL 100": "=1+1", "XSAFE 100": '\'@home, "x"'}, default=pl.col("note")
    )
    merged = replace(merged, parts=merged.parts.with_columns(note=note))
    export_catalog(merged, tmp_path)
    written = pl.read_csv(tmp_path / "parts.csv", infer_schema=False).filter(part_id="XBEL 100")
    assert written["note"].item() == "'=1+1"
    assert load_catalog([tmp_path]).digest == merged.digest


def test_diff_lists_motors_and_frames(folder_with):
    folder = folder_with(
        motors="motor_id,peak_torque_nm\n8LSA25.ee045,3\nXM 1,9", frames="frame,shaft_mm\n132,42"
    )
    assert run("diff", folder).stdout.splitlines() == [
        "8LSA25.ee045: peak torque 2.4 → 3 Nm",
        "XM 1: added to the catalog",
        "IEC frame 132: shaft 38 → 42 mm",
        "1 motor changed, 1 motor added, 1 frame changed.",
    ]


def test_a_workbook_reads_back_in_and_holds_no_formula(tmp_path):
    built_in = load_catalog()
    note = pl.when(part_id="AKD 60").then(pl.lit("=1+1")).otherwise("note")
    noted = replace(built_in, parts=built_in.parts.with_columns(note=note))
    paths = export_catalog(noted, tmp_path, as_workbook=True)
    assert [path.name for path in paths] == ["catalog.xlsx", "README.md"]
    again = load_catalog([tmp_path])
    assert (again.digest, again.warnings) == (noted.digest, ())

    (tmp_path / "parts.csv").touch()
    with pytest.raises(AuditError, match="would read in place of"):
        run("export", tmp_path, "--format", "xlsx", "--force")
