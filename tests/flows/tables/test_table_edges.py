"""Where a table begins and ends, and which of its rows are data."""

from pathlib import Path

import pytest
import xlsxwriter

from flows.errors import AuditError

CASES = Path(__file__).parents[2] / "cases"


@pytest.mark.parametrize(
    "text",
    [
        "UnitRef,State,Position,Size\nLS01A,I,LEAD,10\nLS01B,A,LAG,15\n",
        "UnitRef,State,Words\nCV11,Yard,Belt 1\nCV12,Yard,Belt 2\n",
        "Plant\nUnitRef;State;Kind;Mounting\nA;I;Motor;Vertical\nB;I;Valve;Lead\n",
    ],
)
def test_a_word_of_ours_does_not_make_a_row_of_data_the_header(table_of, text):
    with pytest.raises(AuditError, match=r'"UnitRef".*"State"'):
        table_of(text)


def test_a_header_is_found_under_words_as_wide_as_itself(table_of):
    axes = table_of("Plant:,North,Issued:,May\nTag,kW,rpm,2024\nP-1,4,1440,7\n").frame
    assert axes.select("axis_id", "motor_power_kw").rows() == [("P-1", 4)]


@pytest.mark.parametrize(
    ("name", "tags"),
    [
        ("workbooks/coupling-group.xlsx", ["P-1", "P-2"]),
        ("workbooks/stacked-header.xlsx", ["P-1", "P-2"]),
        ("workbooks/pandas-index-row.xlsx", ["P-1", "P-2", "F-3"]),
        ("workbooks/table-totals.xlsx", ["P-1", "P-2", "F-3"]),
        ("exports/pandas-index.parquet", ["4101", "4102", "4103"]),
    ],
)
def test_the_axes_are_all_the_data_and_nothing_else(table_of, name, tags):
    axes = table_of(CASES / name).frame
    assert axes["axis_id"].to_list() == tags
    first = axes.select("motor_power_kw", "rated_speed_rpm", "coupling").row(0)
    assert first == (15, 1465, "ROTEX 42 92ShA")


def test_a_header_of_three_rows_may_repeat_on_each_page(table_of):
    header = "Tag,Motor,,Load,Coupling,\n,Rating,Nameplate,Peak torque,Make,Type\n,kW,rpm,Ncm,,\n"
    axes = table_of(f"{header}A,4,1440,500,KTR,X\n{header}B,3,950,700,KTR,Y\n").frame
    names = ("axis_id", "motor_power_kw", "rated_speed_rpm", "load_peak_torque_nm", "coupling")
    assert axes.select(names).rows() == [("A", 4, 1440, 5, "X"), ("B", 3, 950, 7, "Y")]


@pytest.mark.parametrize(
    "top",
    [
        "Tag,Pump,,Motor,\n,kW,RPM,kW,RPM\nA,11,730",
        ",Pump,,Motor,\nTag,kW,RPM,kW,RPM\nA,11,730",
        "Tag,Coupling,,Motor,\n,Make,Bore,kW,RPM\nA,KTR,42",
        "Tag,Leistung [kW],Drehzahl [1/min]\nTag,Power [kW],Speed [rpm]\nA",
        "Tag,Remark,kW,RPM\n1,2,3,4\nA,new",
    ],
)
def test_the_rows_of_a_header_are_read_together(table_of, top):
    axes = table_of(f"{top},15,1465\n").frame
    assert axes.select("axis_id", "motor_power_kw", "rated_speed_rpm").rows() == [("A", 15, 1465)]


def test_an_unknown_header_under_the_coupling_is_hinted_at(table_of):
    issues = table_of("Tag,Motor,,Coupling,\n,kW,RPM,Make,Size\nA,15,1465,KTR,ROTEX 42\n").issues
    assert '"Coupling Size=coupling"' in issues["message"].item()


SECOND_TABLES = {
    "unknown words": ("Tag,kW,RPM\nA,20,1770\nRef,HP,Spd\nB,37,1475\n", 3),
    "another unit": ("Tag,Rating (HP),RPM\nA,20,1770\n,,\nTag,Rating (kW),RPM\nB,37,1475\n", 4),
    "another order": ("Tag,kW,RPM\nA,20,1770\nMotor ID,RPM,kW\nB,1475,37\n", 3),
    "no unit": ("Tag,Power (hp),RPM\nA,20,1770\nTag,Power,RPM\nB,37,1475\n", 3),
    "another row of units": ("Tag,Power,RPM\n,hp,\nA,20,1770\nTag,Power,RPM\n,kW,\nB,3,950\n", 5),
    "more of our columns": ("Tag,kW,RPM\nA,20,1770\nTag,kW,RPM,Coupling\nB,37,1475,X\n", 3),
}


@pytest.mark.parametrize("kind", SECOND_TABLES)
def test_a_second_table_with_another_header_is_refused_with_its_line(table_of, kind):
    text, line = SECOND_TABLES[kind]
    with pytest.raises(AuditError, match=f"line {line} starts a second table.* line 1"):
        table_of(text)


def test_a_second_header_that_means_the_same_is_passed_over(table_of):
    second = "Motor ID,Leistung [kW],RPM\n"
    table = table_of(f"Tag,kW,RPM\nA,4,1440\n{second}B,3,950\nC,ask,ask\n{second}D,3,950\n")
    assert table.frame["axis_id"].to_list() == ["A", "B", "C", "D"]
    assert table.reading.ignored == ["page headers, line 3, 6"]


def test_totals_of_groups_are_passed_over_but_no_axis_that_is_called_so(table_of):
    rows = {
        "Water,P-1,15,1465,X": True,
        "Water Total,,37,,": False,
        "Water,Summe Pumpen,37,,": False,
        "Total geral,,44,4395,": False,
        "Water,Total flow,15,1465,": True,
        "Water Total,P-2,15,,": True,
    }
    table = table_of("\n".join(["Area,Tag,kW,RPM,Coupling", *rows, ""]))
    assert [line in table.frame["source_row"] for line in range(2, 8)] == list(rows.values())
    assert table.reading.ignored == ["totals, line 3, 4, 5"]


def test_in_a_list_without_names_a_star_beside_a_speed_is_only_a_mark(table_of):
    axes = table_of("Pick,Model,kW,rpm\n,AB-10,3,1420\n*,AB-20,4,1440\n*,,7,\n").frame
    assert axes["source_row"].to_list() == [2, 3]


def test_a_title_merged_across_the_table_is_no_axis(table_of, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Tag", "kW", "RPM"])
        sheet.merge_range(1, 0, 1, 2, "Boiler house")
        sheet.write_row(2, 0, ["P-1", 4, 1440])
    table = table_of(tmp_path / "a.xlsx")
    assert table.frame["axis_id"].to_list() == ["P-1"]
    assert table.issues["message"].item().startswith("Line 2 was passed over as a title")
