"""The names in both files of cases are made up and model-labelled."""

from pathlib import Path

import polars as pl
import pytest

from schemas.driven_machines import names_driven_machine, names_positioning, read_machines
from schemas.driven_machines.head_noun import kinds
from schemas.word_files import rows_of

CASES = Path(__file__).parents[1] / "cases"
# The meanings that the rules name themselves.
GRAMMAR = {"neutral", "purpose", "room", "area", "link", "or", "geared", "positioning"}


def read(rows):
    frame = pl.DataFrame(rows, dict.fromkeys(["text", "tag", "machine"], pl.String), orient="row")
    return read_machines(*frame)


def holds(rule, texts):
    return pl.select(rule(pl.lit(pl.Series(texts, dtype=pl.String)))).to_series().to_list()


@pytest.mark.parametrize("file", ["machine-names.csv", "more-machine-names.csv"])
def test_names_give_their_class_or_at_worst_none(file):
    cases = pl.read_csv(CASES / file, infer_schema=False).to_dicts()
    found = read([(case["text"], None, None) for case in cases])["machine_class"]
    wrong = [
        (case["text"], machine_class)
        for case, machine_class in zip(cases, found, strict=True)
        if machine_class != case["expected_class"]
        if machine_class or not case.get("may_give_none")
    ]
    assert wrong == []


def test_the_columns_of_a_row_are_read_together():
    expected = {
        ("Hydraulics · Main lube oil pump 1", "G1", None): "rotary_pump",
        ("Pump · Slurry pump 2", None, None): "slurry_pump",
        ("Crane 3 · Main hoist", None, None): "hoist",
        ("Crane 3 · LT", None, None): "travel_drive",
        ("Crane 3", "MH", None): "hoist",
        ("Hoist · Cooling fan", None, None): None,
        ("Crane 3", "Main hoist", None): "hoist",
        ("Ball mill", "Lube pump", None): None,
        ("ID fan · Lubrication", None, None): None,
        ("Hoist · Brake", None, None): None,
        ("Piston pump · Centrifugal pump", None, None): None,
        ("Conveyor · Servo", None, None): None,
        # Other columns may take a mild class away, but never give one.
        ("Fan", "219-Fan", "Cooling tower 219"): "cooling_tower_fan",
        ("Water pump", "P1", "Descaler"): "pump",
        ("Pump", "P1", "Cooling water"): "pump",
        # A description comes before the tag, and the tag before the machine.
        ("Lube oil pump", "FAN-1", "Ball mill"): "rotary_pump",
        (None, "Main hoist", "Ball mill"): "hoist",
        (None, "M1", "Ball mill 2"): "mill",
        ("Main drive", "M1", "Ball mill 2"): "mill",
        (None, "LT", "Crane 3"): "travel_drive",
        ("Girth spray", "M2", "Ball mill 2"): None,
        ("Hydraulics", "M2", "Jaw crusher"): None,
        ("Lubrication", "M2", "ID fan"): None,
        (None, "Brake", "Hoist 9"): None,
        (None, "M1", "Extruder line 2"): None,
        (None, None, None): None,
    }
    assert dict(zip(expected, read(list(expected))["machine_class"], strict=True)) == expected


def test_only_a_motor_that_comes_with_a_gear_names_one():
    geared = ["Conveyor geared motor", "Getriebemotor Rührwerk", "Rollgangsgetriebemotor"]
    geared += ["Motorreductor cinta", "Motoredutor", "Motoreduktor mieszadła", "Gear-motor"]
    others = ["Gear pump", "Gearbox oil pump", "Getriebeölpumpe", "Bomba de engranajes", None]
    found = read([(text, None, None) for text in geared + others])["names_gear"]
    assert found.to_list() == [True] * len(geared) + [False] * len(others)


def test_the_words_of_earlier_versions_still_name_a_general_drive():
    texts = (
        "Pump house; Crane 5; Elevator; Granulator; Aerator; Exhauster; Rotary valve; Fan coil; "
        "Coal-mill; Pulveriser; Winches; Pump or fan; Kran; Portalkrane; Brecherantrieb; "
        "Bremslüfter; Oberflächenbelüfter; Suwnica; Podnośnik; Hala pomp; Zawór pompy"
    )
    assert all(holds(names_driven_machine, texts.split("; ")))
    positioning = ["Servopumpe", "Crane screw", "Kugelgewindetrieb", "Drehgeber Kran"]
    assert all(holds(names_positioning, positioning))
    assert not any(holds(names_driven_machine, [*positioning, "Fanuc robot", "Press infeed", ""]))


def test_the_word_files_use_only_meanings_that_the_rules_know():
    refinements = rows_of("driven_machines/refinements.csv")
    assert {kind for names, _, _ in refinements for kind in names.split()} <= kinds().keys()
    qualities = {meaning for _, beside, _ in refinements for meaning in beside.split()}
    used = set()
    for language, *_ in rows_of("driven_machines/languages.csv"):
        rows = rows_of(f"driven_machines/words/{language}.csv")
        used |= {meaning for meanings, _ in rows for meaning in meanings.split()}
        words = [word for _, listed in rows for word in listed.split("; ")]
        assert {word for word in words if words.count(word) > 1} == set()
    assert used == GRAMMAR | qualities | kinds().keys()
