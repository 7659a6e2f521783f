import os
from decimal import Decimal

import polars as pl
import pytest

from flows.errors import AuditError
from flows.lists.read_lists import read_exports, read_frame
from flows.lists.validate import validate_axes
from flows.tables.read_table import read_table
from flows.tables.records import ReadOptions
from schemas.catalog import PART_COLUMNS
from schemas.results import RESULT_COLUMNS

LIST = "axis_id,application\n{},encoder\n"


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")


def test_a_folder_gives_its_lists_once_under_names_that_tell_them_apart(tmp_path):
    star = "*" if os.name == "posix" else ""  # Windows allows none in a name.
    lists = {"north/a.csv": "N", "south/a.csv": "S", f"b [1]{star}.TXT": "B"}
    write(tmp_path, {name: LIST.format(axis) for name, axis in lists.items()})
    others = ["~$b.xlsx", ".hidden.csv", "README.txt", "photo.png", "catalog/parts.csv"]
    others += [
        "out/runs/1/run.json",
        "out/runs/1/results.parquet",
        "out/runs/1/results.csv",
        "out/.drafts/2/results.csv",
    ]
    write(tmp_path, dict.fromkeys(others, "no list"))
    export = read_exports([tmp_path, tmp_path / "north/a.csv"], ReadOptions())
    assert dict(export.axes.select("source_file", "axis_id").rows()) == lists
    assert export.axes["axis_index"].to_list() == [0, 1, 2]
    assert "photo.png" in export.readings[0].ignored[0]


def test_paths_with_nothing_to_read(read, tmp_path):
    with pytest.raises(AuditError, match="holds no axis list"):
        read(tmp_path)
    with pytest.raises(AuditError, match="no such file"):
        read(tmp_path / "gone.csv")
    write(tmp_path, {"a.csv": LIST.format("A"), "b.csv": "axis_id,application\n"})
    assert read(tmp_path).issues.select("source_file", "severity").rows() == [("b.csv", "warning")]


def test_each_file_has_its_own_form_and_keys_count_across_files(read, tmp_path):
    write(tmp_path, {"a.csv": "Achse;Anwendung;Masse;Nr\nX;Geber;1.030,5;007\n"})
    pl.DataFrame({"axis_id": ["X"], "application": "encoder", "Nr": 8, "nr": 9}).write_parquet(
        tmp_path / "b[x].parquet"
    )
    axes = read(tmp_path).axes
    assert axes.select("moving_mass_kg", "Nr", "nr_2").rows() == [
        (1030.5, "007", None),
        (None, "8", 9),
    ]
    assert "b[x].parquet, line 1" in axes["problem"][0]
    assert "a.csv, line 2" in axes["problem"][1]


def test_a_partitioned_folder_gives_its_keys(read, tmp_path):
    plants = ["Werk Süd/1", "007", None]
    frame = pl.DataFrame({"plant": plants, "axis_id": "X", "application": "encoder"})
    frame.write_parquet(tmp_path / "set", partition_by="plant")
    for file in tmp_path.rglob("*.parquet"):
        pl.read_parquet(file.read_bytes()).drop("plant", strict=False).write_parquet(file)
    axes = read(tmp_path).axes
    assert set(axes["plant"]) == set(plants)
    assert (axes["source_file"].n_unique(), axes["problem"].count()) == (3, 0)


def test_a_frame_may_have_any_plain_type():
    frame = pl.DataFrame(
        {
            "axis_id": [1.0, 2.0, 3.0],
            "application": pl.Series(["belt"] * 3, dtype=pl.Categorical),
            "motor_peak_torque_nm": [5, float("nan"), float("inf")],
            "radial_misalignment_mm": pl.Series([0.1] * 3, dtype=pl.Float32),
            "moving_mass_kg": [Decimal("1.030")] * 3,
            "Temp [°F]": pl.Series([104] * 3, dtype=pl.UInt8),
            "lead_mm": ["2,5"] * 3,
            "shaft_keyway": [1, 0, None],
            "starts_under_load": True,
            "coupling": None,
            "tags": [["a"], [], None],
        },
        strict=False,
    )
    axes = validate_axes(read_frame(frame, ReadOptions()), "en").axes
    names = ["axis_id", "radial_misalignment_mm", "moving_mass_kg", "ambient_temp_c", "lead_mm"]
    assert axes.select(names).row(0) == ("1", 0.1, 1.03, 40, 2.5)
    assert axes["shaft_keyway"].to_list() == [True, False, None]
    assert axes["problem"].str.contains("finite").to_list() == [None, True, True]
    assert axes["tags"].equals(frame["tags"])
    for unusable, words in [
        (frame.clear(), "no rows"),
        (pl.DataFrame(), "empty"),
        (frame.with_columns(coupling="tags"), "type List"),
    ]:
        with pytest.raises(AuditError, match=words):
            read_frame(unusable, ReadOptions())


@pytest.mark.parametrize("form", ["name", "en", "de"])
def test_results_read_back(read, form):
    def header(column):
        label = column.label.to(form)
        return column.name if form == "name" else label + f" [{column.unit}]" * bool(column.unit)

    cells = {"axis_id": "'=1+1", "application": "belt", "motor_peak_torque_nm": "1,5"}
    cells |= {"verdict": "pass", "axial_misalignment_mm": "-0,1"}
    lines = [map(header, RESULT_COLUMNS.values()), (cells.get(name, "") for name in RESULT_COLUMNS)]
    export = read("".join(";".join(line) + "\r\n" for line in lines))
    assert export.axes.select("axis_id", "axial_misalignment_mm").row(0) == ("=1+1", -0.1)
    assert export.issues.is_empty()


def test_a_catalog_table_has_only_the_columns_of_its_file(tmp_path):
    write(tmp_path, {"p.csv": "x;Teil;C_T\n1;A;17,5 Nm/arcmin\n2;B;60 kNm/rad\n3;C;NaN\n"})
    columns = {name: PART_COLUMNS[name] for name in ("part_id", "length_mm")}
    stiffness = "torsional_stiffness_nm_per_rad"
    table = read_table(
        tmp_path / "p.csv", columns | {stiffness: PART_COLUMNS[stiffness]}, ReadOptions()
    )
    assert table.frame.columns == ["source_row", "part_id", stiffness, "x"]
    assert table.frame[stiffness].to_list() == [pytest.approx(60_160.57), 60_000, None]
    assert table.issues.select("source_row", "raw_value").rows() == [(4, "NaN")]


def test_a_disk_that_fails_is_not_called_a_damaged_file(read, tmp_path, monkeypatch):
    def fail(*_, **__):
        raise pl.exceptions.ComputeError("parquet: Input/output error (os error 5)")

    pl.DataFrame({"axis_id": ["X"]}).write_parquet(tmp_path / "axes.parquet")
    monkeypatch.setattr(pl, "scan_parquet", fail)
    with pytest.raises(AuditError, match=r"axes\.parquet cannot be read \(Input/output error\)"):
        read(tmp_path / "axes.parquet")
