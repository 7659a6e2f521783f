import zipfile
from datetime import datetime
from zipfile import ZipFile

import fastexcel
import openpyxl
import polars as pl
import pytest
from openpyxl.utils import range_boundaries
from polars.testing import assert_frame_equal

from flows.reports import overview, workbook
from flows.reports.captions import VERDICT_NAMES, check_labels
from flows.reports.urgency import by_urgency, most_urgent
from flows.reports.workbook import contents
from flows.reports.workbook.sheet import Sheet, SheetColumn
from flows.reports.workbook.stored_columns import sheet_heading
from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.changes import CHANGE_COLUMNS
from schemas.issues import ISSUE_COLUMNS
from schemas.results import RECOMMENDATION_COLUMNS, RESULT_COLUMNS
from tests.flows.reports.audits import (
    PLANT,
    audit,
    audit_frame,
    axes,
    axes_with_own_columns,
    copy_of_run,
)

SHEETS = ["Summary", "Actions", "All axes", "Order list", "Options", "Changes", "Input problems"]
IN_WORDS = {"method", "machine_class", "failure_risk", "first_remedy", "not_checked", "unknowns"}
IN_WORDS |= {"settle_in", "settle_bound", "settle_column", "typical_verdict", "typical_values"}
VERDICT_CODES = {name.en: code for code, name in VERDICT_NAMES.items()}


@pytest.fixture(scope="module")
def plant(tmp_path_factory):
    """Some of the example plant, with an input problem."""
    folder = tmp_path_factory.mktemp("plant")
    some = pl.read_csv(PLANT, infer_schema=False).gather_every(8)
    some[0, "load_shaft_mm"] = "-24"
    some.write_csv(folder / "some.csv")
    return audit(folder / "some.csv", folder / "output", reports="xlsx")


def read_back(run, sheet, columns=None):
    """A sheet under the stored names. No number is parsed from text on the way."""
    book = fastexcel.read_excel(run.path / "report.xlsx")
    table = book.load_sheet(sheet, schema_sample_rows=None, dtype_coercion="strict").to_polars()
    names = {sheet_heading(column, "en"): name for name, column in (columns or {}).items()}
    return table.rename(names, strict=False).with_columns(
        pl.col("^(old_|new_)?verdict$", "^(recommended_)?grade$").replace_strict(VERDICT_CODES)
    )


def assert_agrees(sheet, stored, names):
    assert stored.height > 0
    assert_frame_equal(sheet[names], stored[names], check_dtypes=False, rel_tol=1e-14, abs_tol=0)


def test_all_axes_agrees_with_the_results(plant):
    sheet = read_back(plant, "All axes", RESULT_COLUMNS)
    stored = plant.scan("results").drop("run_id", "axis_index").collect()
    assert set(sheet.columns) == {name for name in stored.columns if stored[name].count()}
    stored = stored.with_columns(pl.col("governing_check").replace(check_labels("en")))
    assert_agrees(sheet, stored, [name for name in sheet.columns if name not in IN_WORDS])
    for name in IN_WORDS & set(sheet.columns):
        assert sheet[name].is_null().equals(stored[name].is_null())
        assert not sheet[name].str.contains("_").any()
    assert "Highest utilisation of any check" in read_back(plant, "All axes").columns
    assert sheet["utilisation"].dtype == sheet["motor_inertia_kgm2"].dtype == pl.Float64


def test_actions_and_input_problems_agree_with_their_tables(plant):
    to_do = by_urgency(plant).filter(pl.col("verdict") != "pass").collect()
    names = [*AXIS_KEY, "verdict", "reason", "recommended_order_code"]
    actions = read_back(plant, "Actions", RESULT_COLUMNS).sort("Rank")
    assert_agrees(actions, to_do, names)
    assert actions["action"].str.starts_with(to_do["action"]).all(ignore_nulls=False)

    names = ["source_file", "source_row", "raw_value", "message"]
    problems = read_back(plant, "Input problems", ISSUE_COLUMNS).sort(names)
    assert "“Load shaft” (load_shaft_mm)" in problems["column_name"]
    assert_agrees(problems, plant.scan("input_issues").sort(names).collect(), names)


def test_changes_agree_with_their_table_and_start_with_what_got_worse(mill):
    book = openpyxl.load_workbook(mill.path / "report.xlsx", read_only=True)
    header, *rows = book["Änderungen"].values
    book.close()
    names = ["axis_id", "is_regression", "cause", "effect"]
    places = [header.index(CHANGE_COLUMNS[name].label.de) for name in names]
    stored = mill.scan("changes").sort("is_regression", descending=True).collect()
    stored = stored.with_columns(
        pl.col("is_regression").replace_strict({True: "ja", False: "nein"})
    )
    assert [tuple(row[n] for n in places) for row in rows] == stored[names].rows()
    assert len(rows) == 2


def test_options_and_orders_agree_with_their_tables(plant):
    names = [*AXIS_KEY, "rank", "order_code", "grade", "differences", "screw_torque_nm"]
    options = read_back(plant, "Options", RECOMMENDATION_COLUMNS).sort(names)
    assert options["differences"].count()
    assert_agrees(options, plant.scan("recommendations").sort(names).collect(), names)

    to_fit = plant.scan("results").filter(first_remedy="replace").collect()
    codes = to_fit["recommended_order_code"]
    wanted = dict(codes.filter(~codes.str.contains("?", literal=True)).value_counts().rows())
    lines = read_back(plant, "Order list")["Order string", "Quantity"].rows()
    assert wanted
    assert {code: n for code, n in lines if not code.startswith("Spider only")} == wanted


def test_the_summary_has_the_counts_and_the_worst_axis(plant):
    book = openpyxl.load_workbook(plant.path / "report.xlsx", read_only=True)
    assert book.sheetnames == SHEETS
    rows = {row[0]: row[1] for row in book["Summary"].iter_rows(values_only=True)}
    book.close()
    counts = dict(plant.scan("results").group_by("verdict").len().collect().rows())
    assert {code: rows[name] for name, code in VERDICT_CODES.items()} == counts
    (worst,) = overview.tasks(plant, by_urgency(plant, 1).collect(), "en")
    assert worst.action in rows[worst.name]
    assert rows["Catalog hash"] == plant.catalog.digest


def test_german_sheets_can_be_filtered_scrolled_and_printed(german):
    summary, *sheets = openpyxl.load_workbook(german.path / "report.xlsx")
    assert summary.title == "Übersicht"
    for sheet in sheets:
        assert sheet.auto_filter.ref == sheet.dimensions
        assert (sheet.freeze_panes[1:], sheet.print_title_rows) == ("2", "$1:$1")
    first = {header.value: cell for header, cell in zip(sheets[1][1], sheets[1][2], strict=True)}
    assert (first["Urteil"].value, first["Urteil"].number_format) == ("Bestanden", '"✓ "@')
    assert first["Motorspitzenmoment [Nm]"].value == 6


@pytest.mark.parametrize("fixture", ["plant", "german"])
def test_the_workbook_can_be_audited_again(fixture, request, tmp_path):
    run = request.getfixturevalue(fixture)
    again = audit(run.path / "report.xlsx", tmp_path)
    before, after = (r.scan("results").collect() for r in (run, again))
    was_valid = before["verdict"] != "invalid"
    assert_agrees(after.filter(was_valid), before.filter(was_valid), [*AXIS_COLUMNS, "verdict"])


def test_own_columns_keep_their_values_and_text_stays_text(tmp_path):
    frame = axes_with_own_columns().with_columns(axis_id=pl.Series(["=A1", "<r>&</r>"]))
    path = audit_frame(frame, tmp_path, reports="xlsx").path / "report.xlsx"
    book = openpyxl.load_workbook(path)
    own = {header: cells for header, *cells in book["All axes"].iter_cols(values_only=True)}
    assert own["Axis"] == ["=A1", "<r>&</r>"]
    assert own["=SUM(A1)"] == ["=1+1", "https://example.invalid"]
    assert own["input_*"] == ["-2.5", "7"]
    assert (own["serial"], own["reading"][1]) == (["12345678901234567", -3], -0.5)
    assert (own["price"], own["spare"]) == ([12.5, None], [True, False])
    assert own["fitted"] == [datetime(2024, 2, 29), "1850-01-01"]
    assert own["seen"][0] == datetime(2024, 2, 29, 6, 30)
    assert len(own["long"][0].encode("utf-16-le")) // 2 <= 32_767
    assert own["Governing check"] == ["Peak torque", "Rated torque"]
    # fastexcel undoes the _x005F_ escape as Excel does; openpyxl does not.
    theirs = (
        fastexcel.read_excel(path).load_sheet("All axes").to_polars()["Governing check (yours)"]
    )
    assert theirs.to_list() == ["<r><t>&��[2J</t></r>", " a_x0041_\r\nb "]
    with ZipFile(path) as parts:
        for name in parts.namelist():
            assert b"<f>" not in parts.read(name)
            assert b'TargetMode="External"' not in parts.read(name)


def test_own_text_becomes_numbers_only_if_no_digit_is_lost(tmp_path):
    own = {
        "gap": ["-2,5", "7"],
        "tag": ["007", "8"],
        "version": ["1,10", "2"],
        "cost": ["1.234", "5"],
    }
    frame = axes("sound", "weak").hstack(pl.DataFrame(own))
    frame.write_csv(tmp_path / "axes.csv", separator=";", decimal_comma=True)
    sheet = read_back(audit(tmp_path / "axes.csv", tmp_path / "out", reports="xlsx"), "All axes")
    assert sheet[list(own)].to_dict(as_series=False) == own | {"gap": [-2.5, 7]}


def test_above_the_cap_the_worst_are_shown_and_the_reader_is_told(german, tmp_path, monkeypatch):
    run = copy_of_run(german, tmp_path, language="en")
    monkeypatch.setattr(contents, "MAX_ROWS", 2)
    workbook.write(run)
    book = openpyxl.load_workbook(run.path / "report.xlsx")
    note, header, *rows = (row[0] for row in book["All axes"].values)
    assert note.startswith(f"Only the 2 most urgent of {axes().height} rows")
    assert (header, rows) == ("Axis", most_urgent(run, 2).sort("axis_index")["axis_id"].to_list())
    assert book["All axes"].auto_filter.ref.startswith("A2:")
    assert any(note in str(cell) for row in book["Summary"].values for cell in row)


def test_actions_are_grouped_by_area_and_fit_across_a_page_at_8_points(mill):
    sheet = openpyxl.load_workbook(mill.path / "report.xlsx")["Maßnahmen"]
    cells = {header: list(cells) for header, *cells in sheet.iter_cols(values_only=True)}
    by_rank = by_urgency(mill).collect()[[rank - 1 for rank in cells["Rang"]]]
    assert cells["Achse"] == by_rank["axis_id"].to_list()
    assert cells["Beschreibung"] == by_rank["machine_text"].to_list()
    gravity = ("verdict", "is_accepted", "failure_risk", "typical_verdict")
    groups = by_rank.select(pl.struct(*gravity, "plant_area"))
    assert groups.to_series().rle().len() == groups.n_unique() < by_rank.height
    for action, cautions in zip(cells["Maßnahme"], by_rank["cautions"], strict=True):
        assert (cautions or "") in action

    last = range_boundaries(sheet.print_area.partition("!")[2])[2]
    assert sheet.cell(1, last).value == "Maßnahme"
    columns = [c for c in sheet.column_dimensions.values() if c.min <= last]
    # A character is 7 pixels of 0.75 points wide, and A4 is 11.69 inches long.
    needed = sum(c.width * (min(c.max, last) - c.min + 1) for c in columns) * 7 * 0.75
    there = (11.69 - sheet.page_margins.left - sheet.page_margins.right) * 72
    assert 11 * there / needed >= 8


@pytest.mark.parametrize(("limit", "version_needed"), [(2**31 - 1, 20), (20_000, 45)])
def test_only_a_sheet_too_large_for_zip_gets_zip64(tmp_path, monkeypatch, limit, version_needed):
    monkeypatch.setattr(zipfile, "ZIP64_LIMIT", limit)
    numbers = pl.int_range(1000, eager=True)
    sheet = Sheet("SQL", "", [SheetColumn("n", numbers)])
    workbook.write_sheets(tmp_path / "rows.xlsx", [sheet], "en")
    with ZipFile(tmp_path / "rows.xlsx") as parts:
        assert parts.getinfo("xl/worksheets/sheet1.xml").extract_version == version_needed
    read = fastexcel.read_excel(tmp_path / "rows.xlsx").load_sheet(0).to_polars()
    assert read["n"].to_list() == numbers.to_list()
