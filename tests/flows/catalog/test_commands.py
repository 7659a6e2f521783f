from dataclasses import replace
from pathlib import Path

import polars as pl
import pytest
from click.testing import CliRunner

from flows.catalog.definitions import TABLES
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


def few_rows_of(catalog):
    """The first and last rows of each table, which are quick to write and to read back."""
    ends = {t.name: pl.concat([catalog.rows(t).head(2), catalog.rows(t).tail(2)]) for t in TABLES}
    return replace(catalog, **ends)


def test_an_export_stands_in_for_its_overlays_and_holds_no_formula(tmp_path, folder_with):
    notes = folder_with(parts='part_id,note\nXBEL 100,=1+1\nXSAFE 100,"\'\'@home, ""x"""')
    overlays, folder = [OWN, GS19, notes], tmp_path / "new" / "export"
    flags = [word for overlay in overlays for word in ("--catalog", overlay)]
    assert "1,892 parts" in run("export", folder, *flags).stdout
    assert "transcribed" in (folder / "README.md").read_text(encoding="utf-8")
    written = pl.read_csv(folder / "parts.csv", infer_schema=False).filter(part_id="XBEL 100")
    assert written["note"].item() == "'=1+1"
    again = load_catalog([folder])
    assert (again.digest, again.warnings) == (load_catalog(overlays).digest, ())


def test_an_export_overwrites_nothing_unasked(tmp_path):
    (tmp_path / "grip.csv").write_text("mine")
    with pytest.raises(AuditError, match="--force"):
        run("export", tmp_path)
    assert (tmp_path / "grip.csv").read_text() == "mine"
    run("export", tmp_path, "--force")
    assert (tmp_path / "grip.csv").read_text() != "mine"
    with pytest.raises(AuditError, match="cannot be written"):
        run("export", tmp_path / "grip.csv")


def test_diff_lists_motors_frames_and_machines(folder_with):
    folder = folder_with(
        motors="motor_id,peak_torque_nm\n8LSA25.ee045,3\nXM 1,9",
        frames="frame,shaft_mm\n132,42\n56C,16",
        machines="machine_class,can_jam\nfan,true",
    )
    assert run("diff", folder).stdout.splitlines() == [
        "8LSA25.ee045: peak torque 2.4 → 3 Nm",
        "XM 1: added to the catalog",
        "IEC frame 132: shaft 38 → 42 mm",
        "NEMA frame 56C: shaft 15.875 → 16 mm",
        "Kind of machine fan: can jam no → yes",
        "1 motor changed, 1 motor added, 2 frames changed, 1 machine kind changed.",
    ]


def test_a_workbook_reads_back_in_and_holds_no_formula(tmp_path):
    built_in = load_catalog()
    note = pl.when(pl.int_range(pl.len()) == 0).then(pl.lit("=1+1")).otherwise("note")
    noted = replace(built_in, parts=built_in.parts.with_columns(note=note))
    paths = export_catalog(few_rows_of(noted), tmp_path, as_workbook=True)
    assert [path.name for path in paths] == ["catalog.xlsx", "README.md"]
    again = load_catalog([tmp_path])
    assert (again.digest, again.warnings) == (noted.digest, ())

    (tmp_path / "parts.csv").touch()
    with pytest.raises(AuditError, match="would read in place of"):
        run("export", tmp_path, "--format", "xlsx", "--force")
