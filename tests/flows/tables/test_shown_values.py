"""A value that Excel would not show is never used."""

import zipfile
from pathlib import Path

import pytest
import xlsxwriter

from flows.tables.workbooks import package

EXPORTS = Path(__file__).parents[2] / "cases" / "exports"
WORKBOOKS = EXPORTS.with_name("workbooks")
HEADER = ["axis_id", "application", "moving_mass_kg"]


def problems(export):
    return dict(export.axes.select("source_row", "problem").drop_nulls().rows())


@pytest.mark.parametrize(
    ("name", "lines"),
    [("formula-never-calculated.xlsx", [3, 5]), ("formula-prefixed-no-value.xlsx", [2])],
)
def test_a_formula_that_was_never_calculated_makes_its_row_invalid(read, name, lines):
    found = problems(read(EXPORTS / name))
    assert list(found) == lines
    assert all("formula without a result" in problem for problem in found.values())


@pytest.mark.parametrize(
    ("name", "column", "values"),
    [
        ("unit-in-number-format.xlsx", "motor_rated_torque_nm", [9000]),
        ("spill-error.xlsx", "motor_rated_torque_nm", [10, 10]),
        ("ms-dos.csv", "machine", ["Fräse 2", "Drehbank Süd"]),
        ("number-as-formula.csv", "motor_rated_torque_nm", [10]),
    ],
)
def test_exports_read_as_they_show(read, name, column, values):
    export = read(EXPORTS / name)
    assert problems(export) == {}
    assert export.axes[column].to_list() == values
    assert export.issues.is_empty()


def test_an_id_that_a_spreadsheet_has_rounded_gets_a_warning(read, tmp_path):
    export = read(EXPORTS / "id-in-exponent-form.csv")
    assert export.axes.select("machine", "problem").rows() == [("7,20011E+17", None)]
    assert "has rounded" in export.issues.filter(column_name="machine")["message"].item()

    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        for row, name in enumerate([HEADER[0], "720011000000000001", 720011000000000000]):
            sheet.write_row(row, 0, [name, "encoder" if row else HEADER[1]])
    message = read(tmp_path / "a.xlsx").issues["message"].item()
    assert message.startswith("Line 3: “Axis” (axis_id) is stored")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Köln Fräse", "cp850"),
        ("Ölpumpe", "cp850"),
        ("Générateur Kühlturm", "cp850"),
        ("Sprzęgło Łódź", "cp852"),
        ("Fräse „Süd“", "cp1252"),
        ("Fräse", "cp1252"),
        ("Máquina Générateur", "cp1252"),
        ("Sprzęgło „Łódź”", "cp1250"),
    ],
)
def test_the_code_pages_of_dos_and_windows_are_told_apart(table_of, text, encoding):
    table = table_of(f"axis_id;application\n{text};encoder\n".encode(encoding))
    assert table.frame["axis_id"].item() == text
    assert table.issues.is_empty()


def test_a_doubt_between_dos_and_windows_is_a_warning(read):
    export = read("axis_id;application\nStraße;encoder\n".encode("cp850"))
    assert '"Straße" with --encoding cp850' in export.issues["message"].item()


def formatted(path, header, cells):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["axis_id", "application", *header])
        for row, (code, value) in enumerate(cells, 1):
            sheet.write_row(row, 0, [f"X{row}", "encoder"])
            sheet.write_row(row, 2, [value] * len(header), book.add_format({"num_format": code}))
    return path


def test_number_formats_in_a_column_with_a_unit(read, tmp_path):
    cases = [
        ('0.0" t"', 1.234, 1234),
        ("0.0\\ \\t", 2, 2000),
        ("0 [$g-407]", 500, 0.5),
        ('"t "0', 3, 3000),
        ('General" kg"', 1.5e-7, 1.5e-7),
        ('#,##0.0," t"', 1500, 1500),
        ('[>=1000]0.0," t";0" g"', 2000, 2000),
        ('[>=1000]0.0," t";0" g"', 200, 0.2),
        ('"ca. "0', 1.125, 1.125),
        ("000", 7, 7),
        ("0.0;[Red]-0.0", 1.26, 1.26),
        ("General", "2,5", 2.5),
        ('0" t"', "2,5", 2.5),
        ('0;-0;"-"', 0, None),
        ('0" Nm"', 5, "known unit"),
        ("0%", 0.5, '"50 %"'),
        (9, 0.5, '"50 %"'),
        ("#,##0,", 9000, "in thousands"),
        (";;;", 5, "hides"),
        ('\\-0" kg"', 40, "sign or point"),
        ("0\\.00", 5, "sign or point"),
        ('"0."0', 5, "sign or point"),
        ("#\\ ##0", 1450, 1450),
        ("# ?/10", 1.5, 1.5),
        ('@" t"', "2", 2000),
        ('@" t"', 2, 2000),
        ('0;-0;0;@" t"', "n/a", None),
        ('_-* #,##0.0_-;\\-* #,##0.0_-;_-* "-"??_-;_-@_-', 3, 3),
        (31, 46147, "is a date"),
        ('0" t";-0" t"', -5, "out of range"),
    ]
    path = formatted(tmp_path / "a.xlsx", ["Mass [kg]"], [case[:2] for case in cases])
    rows = read(path).axes.select("moving_mass_kg", "problem").rows()
    for (code, _, expected), (mass_kg, problem) in zip(cases, rows, strict=True):
        if isinstance(expected, str):
            assert expected in problem, code
        else:
            assert (mass_kg, problem) == (expected, None), code


def test_number_formats_in_names_factors_and_own_columns(read, tmp_path):
    cells = [("00000", 4), ('"P-"000', 7), ("00\\.00\\-0", 2), ("0%", 1.5), ('0.0" x"', 2.5)]
    axes = read(formatted(tmp_path / "a.xlsx", ["machine", "operating_factor", "Mine"], cells)).axes
    assert axes.select("machine", "operating_factor", "Mine").rows() == [
        ("00004", 4, "00004"),
        ("P-007", 7, "P-007"),
        ("00.00-2", None, "00.00-2"),
        ("150%", 1.5, "1.5"),
        ("2.5 x", 2.5, "2.5"),
    ]


def with_xml(path, cells, calculation="", after=""):
    """A list with each of `cells` in its third column, and no position for any row or cell."""

    def row(texts, last=""):
        inline = "".join(f'<c t="inlineStr"><is><t>{text}</t></is></c>' for text in texts)
        return f"<row>{inline}{last}</row>"

    rows = row(HEADER) + "".join(row([f"X{n}", "encoder"], cell) for n, cell in enumerate(cells))
    with xlsxwriter.Workbook(blank := path.with_suffix(".blank")) as book:
        book.add_worksheet()
    with zipfile.ZipFile(blank) as source, zipfile.ZipFile(path, "w") as archive:
        for name in source.namelist():
            text = source.read(name).decode().replace('fullCalcOnLoad="1"', calculation)
            archive.writestr(
                name, text.replace("<sheetData/>", f"<sheetData>{rows}</sheetData>{after}")
            )
    return path


def test_errors_and_open_formulas_in_any_spelling(read, tmp_path, monkeypatch):
    monkeypatch.setattr(package, "_PIECE_BYTES", 1000)
    bad = [
        "<c><f>1+1</f></c>",
        '<c t="n">\n  <f>1+1</f>\n  <v />\n</c>',
        '<c><f t="shared" si="0"/><v></v></c>',
        "<c t='str'><f>1+1</f></c>",
        "<c><f><![CDATA[IF(1<2,1,2)]]></f></c>",
        "<c t='e'><v>#CALC!</v></c>",
        '<c t="e" vm="1"><f>A1</f><v>#GETTING_DATA</v></c>',
        '<c t="e"><v>#ЗНАЧ!</v></c>',
        '<c t="e"/>',
    ]
    good = [
        "<c><f>1-1</f><v>0</v></c>",
        '<c t="str"><f>""</f><v></v></c>',
        "<c/>",
        "<c><v>2</v></c>",
    ]
    export = read(with_xml(tmp_path / "a.xlsx", [*bad, *good]))
    found = problems(export)
    assert list(found) == list(range(2, len(bad) + 2))
    assert all("formula without a result" in problem for problem in found.values())
    assert export.axes["moving_mass_kg"].to_list()[len(bad) :] == [0, None, None, 2]


@pytest.mark.parametrize(
    "request_",
    [{"calculation": 'fullCalcOnLoad="true"'}, {"after": '<sheetCalcPr fullCalcOnLoad="1"/>'}],
)
def test_placeholders_in_a_workbook_that_asks_to_be_calculated(read, tmp_path, request_):
    cells = [
        '<c><f t="array" ref="C2:C3">D2:D3</f><v>0</v></c>',
        "<c><v>0</v></c>",
        '<c t="str"><f>D4</f><v/></c>',
        "<c><v>0</v></c>",
        "<c><f>2*3</f><v>6</v></c>",
    ]
    export = read(with_xml(tmp_path / "a.xlsx", cells, **request_))
    assert list(problems(export)) == [2, 3, 4]
    assert export.axes["moving_mass_kg"].to_list()[3:] == [0, 6]
    assert "out of date" in export.issues.filter(severity="warning")["message"].item()


def test_a_value_under_a_merged_cell_is_not_used(read, tmp_path):
    merged = '<mergeCells><mergeCell ref="B2:C2"/></mergeCells>'
    export = read(with_xml(tmp_path / "a.xlsx", ["<c><v>5</v></c>"] * 2, after=merged))
    assert export.axes["moving_mass_kg"].to_list() == [None, 5]


def test_a_workbook_that_calculates_by_itself_has_its_results_though_not_on_saving(read, tmp_path):
    assert problems(read(WORKBOOKS / "calculate-on-save-off.xlsx")) == {}
    by_hand = 'calcOnSave="0" calcMode="manual"'
    path = with_xml(tmp_path / "a.xlsx", ['<c t="str"><f>D4</f><v/></c>'], by_hand)
    assert list(problems(read(path))) == [2]


def test_raised_and_struck_parts_of_a_text_do_not_join_its_number(read, tmp_path):
    def cell(plain, font, special):
        runs = f"<r><t>{plain}</t></r><r><rPr>{font}<sz val='9'/></rPr><t>{special}</t></r>"
        return f'<c t="inlineStr"><is>{runs}</is></c>'

    raised = '<vertAlign val="superscript"/>'
    cells = [
        cell("2 x 10", raised, "-1"),
        cell("15", '<strike val="0"/><b/>', "1"),
        cell("15", "<strike/>", "11"),
    ]
    export = read(with_xml(tmp_path / "a.xlsx", cells))
    assert export.axes["moving_mass_kg"].to_list() == [0.2, 151, None]
    assert export.issues.filter(severity="warning")["source_row"].to_list() == [4]
    assert '"980¹"' in problems(read(WORKBOOKS / "footnote-digit.xlsx"))[2]


@pytest.mark.parametrize(
    ("name", "line", "words"),
    [
        ("struck-row.xlsx", 3, 'struck out ("P-2")'),
        ("merged-across.xlsx", 2, '"Driven shaft (mm)" is empty'),
        ("merged-down.xls", None, "merged cells"),
    ],
)
def test_a_look_that_leaves_the_meaning_in_doubt_gets_a_warning(read, name, line, words):
    ((row, severity, message),) = (
        read(WORKBOOKS / name).issues["source_row", "severity", "message"].rows()
    )
    assert (row, severity) == (line, "warning")
    assert words in message


def test_a_plain_header_takes_its_unit_from_the_format(read, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Tag", "RPM", "Rating"])
        sheet.write_row(1, 0, ["P-1", 1450])
        sheet.write(1, 2, 1.125, book.add_format({"num_format": '0.0" kW"'}))
    assert read(tmp_path / "a.xlsx").axes["motor_power_kw"].item() == 1.125


def test_the_motor_list_is_found_beside_another_sheet(read):
    export = read(EXPORTS / "two-sheets.xlsx")
    assert problems(export) == {}
    assert export.axes["motor_power_kw"].count() == export.axes.height > 0
