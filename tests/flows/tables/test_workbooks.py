import datetime
import io
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from flows.errors import AuditError
from flows.tables import size_limits
from flows.tables.workbooks import package
from flows.tables.workbooks.xlsx_archive import open_archive

WORKBOOKS = Path(__file__).parents[2] / "cases" / "workbooks"
HEADER = ["Achse", "Anwendung", "Masse [kg]"]


@pytest.fixture
def workbook(tmp_path):
    def make(name="plant.xlsx", **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / name)
        return tmp_path / name

    return make


def test_the_list_is_found_among_sheets_titles_and_margins_whatever_the_ending(read, workbook):
    rows = [[], ["", "Werk Süd"], [None, *HEADER], [None, 420, "Geber", 1.03], []]
    rows += [[None, "007", "Geber", 1.23456789e-7]]
    export = read(workbook("plant.csv", Cover=[["Achse"], ["see next"]], Empty=[], Liste=rows))
    assert export.axes.select("source_row", "axis_id", "moving_mass_kg").rows() == [
        (4, "420", 1.03),
        (6, "007", 1.23456789e-7),
    ]
    (reading,) = export.readings
    assert (reading.format, reading.sheet, reading.header_row) == ("excel", "Liste", 3)
    assert reading.ignored == ["title rows, line 2", 'sheet "Cover"', 'sheet "Empty"']


def test_two_lists_need_the_option(read, workbook):
    path = workbook(Nord=[HEADER, ["N", "Geber"]], Süd=[HEADER, ["S", "Geber"]], Leer=[HEADER])
    with pytest.raises(AuditError, match=r'"Nord", "Süd"\..*--sheet "Nord" --sheet "Süd"'):
        read(path)
    with pytest.raises(AuditError, match='no sheet "West"'):
        read(path, sheet="West")
    assert read(path, sheet="süd").axes["axis_id"].item() == "S"


def test_only_numbers_stored_as_text_need_a_convention(read, workbook):
    rows = [HEADER, ["A", "Geber", 0.5], ["B", "Geber", "1.030"]]
    with pytest.raises(AuditError, match=r"line 3.*ambiguous"):
        read(workbook(a=rows))
    masses = read(workbook(a=[*rows, ["C", "Geber", "2,5"]])).axes["moving_mass_kg"]
    assert masses.to_list() == [0.5, 1030, 2.5]


def test_odd_cells_far_down_a_column_are_reported(read, workbook):
    odd = [datetime.date(2026, 3, 1), "#DIV/0!", "=1+1", True, "ask", -1.5]
    rows = [[f"X{n}", "Geber", cell] for n, cell in enumerate([1] * 1100 + odd)]
    issues = read(workbook(a=[HEADER, *rows])).issues
    assert issues["source_row"].to_list() == list(range(1102, 1108))
    causes = ["a date", "#DIV/0!", "formula", "not a number", "not a number", "out of range"]
    for message, cause in zip(issues["message"], causes, strict=True):
        assert cause in message


def test_merged_cells_and_the_results_of_formulas_read_as_they_show(read, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet("R&D")
        sheet.write_row(0, 1, [*HEADER, "Temp"])
        sheet.write_column(1, 1, ["A", "B", "C"])
        sheet.merge_range(1, 2, 3, 2, "Geber")
        sheet.merge_range(1, 4, 2, 4, 60.125)
        sheet.write_formula(1, 3, "=2*3", None, 6)
        sheet.write_formula(2, 3, "=Z9", None, "#REF!")
    axes = read(tmp_path / "a.xlsx").axes
    assert axes.select("application", "ambient_temp_c", "moving_mass_kg").rows() == [
        ("encoder", 60.125, 6),
        ("encoder", 60.125, None),
        ("encoder", None, None),
    ]
    assert "#REF!" in axes["problem"][1]


def test_a_workbook_too_large_to_open_is_refused_first(read, workbook, tmp_path, monkeypatch):
    with xlsxwriter.Workbook(tmp_path / "stray.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        sheet.write("XFD4000", "stray")
    with pytest.raises(AuditError, match="Delete stray cells"):
        read(tmp_path / "stray.xlsx")
    monkeypatch.setattr(size_limits, "UNPACKED_WORKBOOK_BYTES", 1000)
    with pytest.raises(AuditError, match="bytes unpacked"):
        read(workbook(a=[HEADER]))


@pytest.mark.parametrize(
    ("name", "power_kw"),
    [
        ("backslashes", 4),
        ("chart-sheet", 4),
        ("module-sheet", 7.457),
        ("renamed-styles", 7.457),
        ("renamed-workbook", 7.457),
    ],
)
def test_the_parts_are_found_by_their_relationships(table_of, capfd, name, power_kw):
    axes = table_of(WORKBOOKS / f"{name}.xlsx").frame
    assert axes["motor_power_kw"].item() == pytest.approx(power_kw, abs=0.001)
    assert capfd.readouterr().err == ""


def test_padding_is_dropped_and_other_filling_refused(read, workbook, tmp_path, monkeypatch):
    def filled_with(filling):
        with (
            zipfile.ZipFile(workbook(a=[HEADER, ["X", "Geber", 2]])) as source,
            zipfile.ZipFile(tmp_path / "filled.xlsx", "w") as archive,
        ):
            for name in source.namelist():
                start, end_tag, end = source.read(name).rpartition(b"</")
                archive.writestr(name, start + filling + end_tag + end)
        return tmp_path / "filled.xlsx"

    monkeypatch.setattr(package, "_PIECE_BYTES", 1000)
    monkeypatch.setattr(size_limits, "WORKBOOK_ROW_BYTES", 10_000)
    path = filled_with(b" \n" * 50_000)
    assert read(path).axes["moving_mass_kg"].item() == 2
    with zipfile.ZipFile(io.BytesIO(open_archive(path).content)) as copy:
        assert sum(member.file_size for member in copy.infolist()) < 20_000
    with pytest.raises(AuditError, match=r"filled\.xlsx has more than the limit of 10,000 bytes"):
        read(filled_with(b"<!-- -->" * 2000))


def test_an_archive_or_an_empty_workbook_is_refused(read, workbook, tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("a.csv", "axis_id")
    with pytest.raises(AuditError, match="not a workbook"):
        read(tmp_path / "a.zip")
    with pytest.raises(AuditError, match="is empty"):
        read(workbook(a=[]))
