"""--with: further lists about the same axes."""

from pathlib import Path

import polars as pl
import pytest
from click.testing import CliRunner

from flows.api import audit_axes
from flows.cli import cli
from flows.errors import AuditError
from flows.lists.joined.origins import joined_cells
from flows.lists.joined.with_files import read_with_files
from flows.lists.read_lists import read_exports
from flows.lists.validate import validate_axes
from flows.tables.records import ReadOptions
from tests.flows.store.support import PART, ask, axis, recheck, write_list, write_overlay

CASES = Path(__file__).parents[2] / "cases" / "joined"
AXES = """machine,axis_id,application,motor_rated_torque_nm,ambient_temp_c,Remark
Mill,X,ball_screw,10,20,old
Mill,Y,ball_screw,10,,
Saw,X,ball_screw,10,,
"""


@pytest.fixture
def join(tmp_path):
    def read(*further, axes=AXES, **options):
        main_list = tmp_path / "axes.csv"
        main_list.write_text(axes, encoding="utf-8")
        paths = [tmp_path / f"with{n}.csv" for n in range(1, len(further) + 1)]
        for path, text in zip(paths, further, strict=True):
            path.write_text(text, encoding="utf-8")
        reading = ReadOptions(**options)
        lists = read_with_files(paths, [main_list], reading)
        return validate_axes(read_exports([main_list], reading, lists), reading.language)

    return read


def case(name):
    return (CASES / f"{name}.csv").read_text(encoding="utf-8")


def warnings(export):
    assert set(export.issues["severity"]) <= {"warning"}
    assert not export.axes["problem"].count()
    return {
        (f, n): text for f, n, text in export.issues["source_file", "source_row", "message"].rows()
    }


def test_the_last_cell_wins_and_a_conflict_names_both_places(join):
    export = join(
        "machine,axis_id,ambient_temp_c,Remark\nMill,Y,30,a\nMill,X,25,b\nMill,X,,c\n",
        "Maschine;Achse;Temperatur [°F];Kupplung\nMill;X;77;ROTEX 24\nMill;Y;104;\n",
    )
    assert export.axes["ambient_temp_c"].to_list() == pytest.approx([25, 40, None])
    assert export.axes["Remark", "Remark_2"].rows() == [("old", "c"), (None, "a"), (None, None)]
    found = warnings(export)
    assert set(found) == {("with1.csv", 3), ("with2.csv", 3)}
    assert '"25" here, but "20" in axes.csv, line 2' in found["with1.csv", 3]
    assert '"40" here, but "30" in with1.csv, line 2' in found["with2.csv", 3]
    assert joined_cells(export.axes).rows() == [
        (0, "ambient_temp_c", "with2.csv", 2),
        (0, "coupling", "with2.csv", 2),
        (1, "ambient_temp_c", "with2.csv", 3),
    ]


def test_two_rows_of_one_file_both_count(join):
    export = join("axis_id,coupling,load_shaft_mm\nY,A 1,20\nY,B 2,\n")
    assert export.axes["coupling", "load_shaft_mm"].row(1) == ("B 2", 20)
    assert export.axes["joined_from"][1] == "with1.csv:2 (load_shaft_mm); with1.csv:3 (coupling)"
    assert '"A 1" in with1.csv, line 2' in warnings(export)["with1.csv", 3]


def test_a_row_must_fit_exactly_one_axis(join):
    export = join("plant,machine,axis_id,coupling\nN,,y,a\n,,X,b\n,Saw,,c\n,Mill,Q,d\n,,,e\n")
    assert export.axes["coupling"].to_list() == [None, "a", "c"]
    found = warnings(export)
    assert len(found) == 3
    assert '"X" fits 2 axes' in found["with1.csv", 3]
    assert '"Mill / Q" fits no axis' in found["with1.csv", 5]
    assert "names no axis" in found["with1.csv", 6]


def test_keys_are_found_however_they_are_spelt(join):
    export = join(case("keys-with"), axes=case("keys"))
    assert export.axes["coupling"].count() == 11
    assert not warnings(export)


def test_a_looser_match_counts_only_if_it_fits_just_one_axis(join):
    tags = ("P-1-11", "P-11-1", "M 5", "M-5", "X+", "007")
    export = join(
        "axis_id,coupling\nP111,a\np 11/1,b\nM5,c\nM-5,d\nX-,e\n7.0,f\n",
        axes="axis_id,motor_rated_torque_nm\n" + "".join(f"{tag},10\n" for tag in tags),
    )
    assert export.axes["coupling"].to_list() == [None, "b", None, "d", None, "f"]
    assert '"M5" fits 2 axes' in warnings(export)["with1.csv", 4]


def test_a_file_that_gives_no_value_says_so(join):
    export = join(case("with-nothing-usable"), case("keys-with"), axes=case("two-pumps"))
    assert "gave no value" in warnings(export)["with1.csv", None]
    export = join("axis_id,Note\nY,a\n", "axis_id,coupling\nY,a\n")
    assert list(warnings(export)) == [("with1.csv", None)]


def test_the_cure_for_another_key_column_works(join):
    with pytest.raises(AuditError, match='--column "Equipment=axis_id"'):
        join(case("with-other-key"), axes=case("two-pumps"))
    cure = {"Equipment": "axis_id"}
    export = join(case("with-other-key"), axes=case("two-pumps"), headers=cure)
    assert export.axes["coupling"].count() == 2


def test_a_plant_from_the_defaults_keeps_out_the_rows_of_another(join):
    export = join("plant,axis_id,coupling\nN,Y,ours\nS,Y,theirs\n", defaults={"plant": "N"})
    assert export.axes["coupling"][1] == "ours"
    assert list(warnings(export)) == [("with1.csv", 3)]


def test_a_joined_cell_comes_before_a_default_and_before_validation(join):
    export = join(
        "axis_id,motor_rated_torque_nm,ambient_temp_c\nA,10,25\nB,10,\nC,10,300\n",
        axes="axis_id,application,ambient_temp_c\nA,belt,warm\nB,belt,\nC,belt,\n",
        defaults={"ambient_temp_c": "35"},
    )
    assert export.axes["ambient_temp_c"].to_list() == [25, 35, 300]
    found = warnings(export)
    assert "the value from with1.csv, line 2 is used" in found["axes.csv", 2]
    assert "is unlikely" in found["with1.csv", 4]


@pytest.mark.parametrize(
    ("cells", "said"),
    [("warm,", "is not a number"), ("5000,", "out of range"), (",4", "above its peak torque")],
)
def test_a_bad_cell_leaves_the_axis_as_it_was(join, cells, said):
    export = join(
        f"machine,axis_id,coupling,ambient_temp_c,motor_peak_torque_nm\nMill,X,a,{cells}\n"
    )
    assert export.axes["coupling", "ambient_temp_c", "motor_peak_torque_nm"].row(0) == (
        "a",
        20,
        None,
    )
    assert said in warnings(export)["with1.csv", 2]
    assert export.issues["axis_id"].to_list() == ["X"]


def test_free_text_is_an_application_only_where_that_is_safe(join):
    export = join(
        "axis_id,application\nA,feed pump\nB,feed pump\nC,see drawing\n",
        axes="axis_id,application,motor_class,motor_rated_torque_nm\nA,,,5\nB,belt,servo,5\nC,belt,,5\n",
    )
    assert export.axes["application"].to_list() == ["general", "belt", "belt"]
    assert list(warnings(export)) == [("with1.csv", 3), ("with1.csv", 4)]


def test_a_row_whose_cells_have_slipped_is_left_out(join):
    export = join("axis_id,coupling\nY,ROTEX 24, 92 Shore\n", language="de")
    assert not export.axes["coupling"].count()
    assert "Die Zeile wird nicht verwendet" in warnings(export)["with1.csv", 2]


def test_a_list_without_rows_changes_nothing(join):
    assert not join("axis_id,coupling\n").axes["joined_from"].count()


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Axis,Shown by the audit\nY,a\n", "not the survey itself"),
        ("coupling\na\n", "no column that names an axis"),
        ("plant,coupling\nN,a\n", "in common"),
    ],
)
def test_a_list_that_cannot_be_joined_is_refused(join, text, said):
    with pytest.raises(AuditError, match=said):
        join(text)


def test_frames_are_joined_too():
    spares = pl.DataFrame({"axis_id": ["X"], "coupling": [PART]})
    axes = pl.DataFrame([axis("N", "X")]).drop("coupling")
    results = audit_axes(axes, with_frames=[spares]).results
    assert results["part_id", "joined_from"].row(0) == (PART, "with_frames[0]:1 (coupling)")


def test_values_and_warnings_can_be_traced_after_a_recheck(tmp_path):
    exports, output = tmp_path / "exports", tmp_path / "out"
    exports.mkdir()
    write_list(exports / "axes.csv", axis("N", "X", coupling=None))
    spares = write_list(
        exports / "spares; new.csv", *({"axis_id": n, "coupling": PART} for n in "XQ")
    )
    run = ["run", str(exports), "--with", str(spares), "--reports", "none"]
    assert CliRunner().invoke(cli, [*run, "--output", str(output)]).exit_code == 0
    spares.unlink()
    assert recheck(output, write_overlay(tmp_path / "overlay", 300))

    traced = ask(output, "SELECT axis_id, column_name, source_file, source_row FROM joined_cells")
    assert traced == [("X", "coupling", "spares, new.csv", 2)]
    assert ask(output, "SELECT raw_value, source_row FROM input_issues") == [("Q", 3)]
    told = CliRunner().invoke(cli, ["explain", "X", "--output", str(output)]).output
    assert "Installed coupling: spares, new.csv, line 2" in told
