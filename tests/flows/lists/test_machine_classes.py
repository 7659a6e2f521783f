"""From the cells of a list to the class of its driven machine, as the join finds it."""

from dataclasses import asdict

import polars as pl
import pytest

from flows.catalog.load import load_catalog
from flows.catalog.machine_classes import with_machine_classes
from flows.lists.machine_texts import machine_text
from flows.lists.read_lists import read_exports
from flows.lists.validate import validate_axes
from flows.tables.records import ReadOptions
from schemas.driven_machines.head_noun import kinds
from schemas.word_files import rows_of


@pytest.fixture
def read(tmp_path):
    def run(files, **options):
        files = {tmp_path / f"{name}.csv": text for name, text in files.items()}
        for path, text in files.items():
            path.write_text(text + "\n", "utf-8")
        catalog = load_catalog([])
        export = validate_axes(read_exports(list(files), ReadOptions(**options)), "en", catalog)
        return export, with_machine_classes(export.axes, catalog.machines)

    return run


def test_every_description_of_a_row_counts(read):
    motors = (
        "Tag;Motor used in;Description of Process;Description 2;Remarks;kW;rpm\n"
        "G1;Hydraulics;Main oil pump 1;;fan cowl bent;15;1465\n"
        "G2;Crane 3;Crane 3;Main hoist;;15;1465\n"
        "G3;Conveyor;Geared motor;;;15;1465\n"
        "G4;Conveyor;Crusher;;;15;1465"
    )
    servos = "Axis;Description 2;T_AN\nX;Conveyor;5"
    export, axes = read(files={"motors": motors, "servos": servos})
    assert axes.select("machine_text", "machine_class", "text_names_gear").rows() == [
        ("Hydraulics · Main oil pump 1", "pump", False),
        ("Crane 3 · Main hoist", "hoist", False),
        ("Conveyor · Geared motor", "conveyor", True),
        ("Conveyor · Crusher", None, False),
        (None, None, False),
    ]
    assert not export.issues["message"].str.contains("counts as empty").any()
    # What an earlier version stored, the user's own columns, gives the same texts.
    stored = export.axes.drop("machine_text")
    derived = stored.select(machine_text(map(asdict, export.readings), stored.schema))
    assert derived.to_series().to_list() == axes["machine_text"].to_list()

    _, axes = read(files={"motors": motors}, headers={"Description of Process": ""})
    assert axes["machine_class"].to_list() == [None, "hoist", "conveyor", "conveyor"]


def test_a_given_class_wins_and_other_text_there_is_a_description(read):
    expected = {
        "A;slurry_pump;Fan;": ("slurry_pump", False),
        "B;pump, kind NOT known;Water pump;": ("pump", False),
        "C;Kühlturmventilator;;": ("cooling_tower_fan", False),
        "D;Kreiselpumpe 3;;": ("centrifugal_pump", True),
        "E;Robot;;": (None, False),
        "F;;Hoist;servo": (None, False),
        "G;hoist;;servo": ("hoist", False),
        "H;;Hoist;": ("hoist", True),
        "I;;;": ("fan", False),
    }
    rows = "\n".join(f"{row};15;1465" for row in expected)
    export, axes = read(
        files={"list": f"Tag;machine_class;Service;motor_class;kW;rpm\n{rows}"},
        defaults={"machine_class": "fan"},
    )
    assert axes.select("machine_class", "class_from_text").rows() == list(expected.values())
    warned = export.issues.filter(column_name="machine_class")
    assert warned.select("axis_id", "severity").rows() == [("E", "warning")]
    assert "centrifugal_pump" in warned["message"].item()


def test_tag_and_machine_count_only_for_a_plant_drive(read):
    tagged = (
        "Machine;Tag;kW;rpm;T_AN\nCrane 3;Main hoist;15;1465;\nBall mill;M1;15;1465;\nPress 4;X;;;5"
    )
    untagged = "kW;rpm\n15;1465"
    _, axes = read(files={"a": tagged, "fans": untagged, "pumps": untagged})
    assert axes.select("machine_class", "machine_text").rows() == [
        ("hoist", "Main hoist"),
        ("mill", "Ball mill"),
        *[(None, None)] * 3,
    ]


def test_the_classes_are_those_of_the_catalog(read):
    machines = load_catalog([]).machines
    given = {row[2] for row in rows_of("driven_machines/refinements.csv")}
    given |= {kind.machine_class for kind in kinds().values()}
    assert given - {None, ""} == set(machines["machine_class"])

    export, _ = read(files={"a": "Tag;machine_class;kW;rpm\nA;Pulper;15;1465\nB;ID fan;15;1465"})
    of_site = machines.head(1).with_columns(machine_class=pl.lit("pulper"))
    assert with_machine_classes(export.axes, of_site)["machine_class"].to_list() == ["pulper", None]
    nothing = with_machine_classes(export.axes.clear(), machines.clear())
    assert nothing.is_empty()
