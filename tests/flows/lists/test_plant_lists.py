"""Awkward lists, and the settings that a plant gives for them. All are made up."""

import random
from dataclasses import asdict
from pathlib import Path

import polars as pl
import pytest
import xlsxwriter
from click.testing import CliRunner

from flows.api import audit_axes
from flows.cli import cli
from flows.errors import AuditError
from flows.lists.line_names import is_named_by_line
from flows.lists.read_lists import read_exports, read_frame
from flows.lists.settings import load_settings
from flows.lists.validate import validate_axes
from flows.tables.records import ReadOptions

CASES = Path(__file__).parents[2] / "cases" / "lists"
POWER, SPEED, TORQUE = "motor_power_kw", "rated_speed_rpm", "motor_rated_torque_nm"


def read(path, settings=None, columns=(), sheet=None):
    options = load_settings(settings, (), columns).read_options(sheet)
    return validate_axes(read_exports([path], options), "en")


@pytest.mark.parametrize(
    ("name", "given", "cells", "said"),
    [
        ("hp-beside-kw", {}, {POWER: [7.46, 14.91, 4]}, []),
        ("no-speed", {}, {SPEED: [1460, None]}, ["“rpm” (rated_speed_rpm) is missing"]),
        ("repeated-tag", {}, {"axis_id": ["STORE (4 kW)", "STORE (11 kW)", "P-7"]}, ["2 rows"]),
        ("glued-unit", {"columns": ["PumpHP=motor_power_kw"]}, {POWER: [14.91]}, []),
        ("bracket-is-no-unit", {}, {"Ambient temperature (K1)": ["0.87"]}, ['"K1" is no unit']),
        ("short-header-twice", {}, {"drive_shaft_mm": [None], "D1_2": ["3"]}, ["none is read"]),
        ("two-speeds", {}, {SPEED: [None], TORQUE: [355]}, ["=max_speed_rpm", "does not say"]),
        (
            "portuguese",
            {},
            {"axis_id": ["ME-1"], "coupling": ["ROTEX 28 92ShA"], "ambient_temp_c": [50]},
            [],
        ),
        ("spanish", {}, {"axis_id": ["B1"], "coupling": ["Lovejoy L-100"], POWER: [3.73]}, []),
        ("kgf-torque", {}, {TORQUE: [12.75]}, []),
        ("kgf-torque", {"settings": CASES / "kgf-torque.toml"}, {TORQUE: [12.75]}, []),
        ("stall-is-not-peak", {}, {"motor_peak_torque_nm": [48]}, []),
        ("output-speed", {}, {POWER: [4, 11]}, ["(rpm)=rated_speed_rpm", "line", *["missing"] * 2]),
    ],
)
def test_cases(name, given, cells, said):
    export = read(CASES / f"{name}.csv", **given)
    found = export.axes.select(*cells).with_columns(pl.col(pl.Float64).round(2))
    assert found.to_dict(as_series=False) == cells
    for message, words in zip(export.issues["message"], said, strict=True):
        assert words in message


def test_the_sites_own_words_and_rows_out_of_scope():
    tables = audit_axes(
        pl.read_csv(CASES / "own-values.csv"),
        columns={"Rank": "criticality_class", "Rnak": ""},
        values={"criticality_class": {"1": "high", "2": "medium", "4": ""}},
        skip={"status": ["SPARE "]},
    )
    ranks = tables.results.sort("axis_index").select("axis_id", "criticality_class").rows()
    assert ranks == [("P-1", "high"), ("P-2", None), ("H-1", "medium")]
    assert 'No list has the header "Rnak"' in tables.input_issues["message"].item()


def test_hp_fills_only_a_power_that_is_empty(tmp_path):
    rows = ["A,,10", "B,ask,10", "C,4,see plate", "D,,see plate"]
    (path := tmp_path / "a.csv").write_text("Tag,Power (kW),hp,rpm\n" + ",1750\n".join([*rows, ""]))
    export = read(path)
    assert export.axes[POWER].round(2).to_list() == [7.46, None, 4, None]
    assert export.axes["problem"].is_null().to_list() == [True, False, True, False]
    assert export.issues["message"].str.contains('"hp", line 5 has no power').any()


def test_an_id_names_the_axes_unless_it_only_counts_them():
    for ids, names in {(7001, 7005): ["7001", "7005"], (1, 2): ["line 1", "line 2"]}.items():
        axes = read_frame(pl.DataFrame({"ID": ids, "hp": 10, "rpm": 1750}), ReadOptions()).axes
        assert (axes["axis_id"].to_list(), round(axes[POWER][0], 2)) == (names, 7.46)


def test_sorting_moves_no_name_of_a_repeated_tag():
    rows = [
        ("P-1", "Feed pump", 4, "a"),
        ("P-1", "Drain pump", 4, "b"),
        ("STORE", None, 4, "c"),
        ("STORE", None, 4, "d"),
        ("STORE", None, 11, "e"),
        ("P-2", "Feed pump", 4, "f"),
    ]
    names = []
    for seed in range(3):
        random.Random(seed).shuffle(rows)
        frame = pl.DataFrame(rows, ["Ref", "Description", "kW", "Serial"], orient="row")
        frame = frame.with_row_index("No", 1).with_columns(rpm=1450)
        export = read_frame(frame, ReadOptions(headers={"Ref": "axis_id"}))
        names.append(export.axes.sort("Serial")["axis_id"].to_list())
    store = ["STORE (4 kW, 1/2)", "STORE (4 kW, 2/2)", "STORE (11 kW)"]
    assert names == [["P-1 (Feed pump)", "P-1 (Drain pump)", *store, "P-2"]] * 3
    numbered = export.axes.filter(is_named_by_line(map(asdict, export.readings)))
    assert set(numbered["Serial"]) == {"c", "d"}


@pytest.fixture
def workbook(tmp_path):
    """As a plant in Spain might keep it."""
    top = ["Ref. equipo", "Área", "Descripción", "Estado", "Prioridad", "Potencia (kW)", "CV"]
    top += ["Vueltas", "Elemento de unión"]
    sheets = {
        "Portada": [["Inventario de motores"], ["Revisión", 3]],
        "Bombas": [
            ["Planta de ejemplo: bombas"],
            [],
            top,
            [
                "B-1",
                "Agua",
                "Bomba de agua cruda",
                "En marcha",
                1,
                15,
                None,
                1465,
                "ROTEX 42 92ShA",
            ],
            ["B-2", "Agua", "Bomba de lavado", "En marcha", 3, None, 10, 1455, "ROTEX 38 92ShA"],
            ["Subtotal", None, None, None, None, 15, 10],
            ["S/N", "Almacén", "Motor de reserva", "Repuesto", None, "?", None, "ver placa"],
            ["S/N", "Almacén", "Motor de reserva", "Repuesto", None, 4, None, 1440],
        ],
        "Ventiladores": [
            top,
            [
                "V-1",
                "Horno",
                "Ventilador de tiro",
                "En marcha",
                2,
                30,
                None,
                1475,
                "ROTEX 55 92ShA",
            ],
            ["V-2", "Horno", "Ventilador norte", "En marcha", 5, 5.5, None, 1450, "ROTEX 38 92ShA"],
            ["V-2", "Horno", "Ventilador sur", "En marcha", 5, 5.5, None, 1450, "ROTEX 38 92ShA"],
        ],
    }
    with xlsxwriter.Workbook(path := tmp_path / "planta.xlsx") as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return path


def test_a_messy_workbook_is_clean_after_one_edit(workbook, tmp_path):
    with pytest.raises(AuditError, match='--sheet "Bombas" --sheet "Ventiladores"'):
        read(workbook)
    settings, sheets = tmp_path / "settings.toml", ["Bombas", "Ventiladores"]
    printed = CliRunner().invoke(cli, ["columns", str(workbook), "--write", str(settings)]).output
    assert "B-1 | B-2 | S/N" in printed
    assert '--sheet "Bombas" --sheet "Ventiladores" --settings' in printed.splitlines()[-1]

    text = settings.read_text("utf-8")
    for line in (
        '"Ref. equipo" = "axis_id"',
        '"Prioridad" = "criticality_class"',
        '"Estado" = ["Repuesto"]',
    ):
        assert line in text
        text = text.replace(f"# {line}", line)
    meanings = {"Vueltas": SPEED, "Elemento de unión": "coupling"}
    for key, meaning in (meanings | {"1": "high", "2": "high", "3": "medium", "5": "low"}).items():
        text = text.replace(f'# "{key}" = ""', f'"{key}" = "{meaning}"')
    settings.write_text(text + '"Ref. equipo" = "Subtotal"\n', "utf-8")

    export = read(workbook, settings, sheet=sheets)
    assert export.axes.select("source_file", "axis_id", "criticality_class", "problem").rows() == [
        ("planta.xlsx [Bombas]", "B-1", "high", None),
        ("planta.xlsx [Bombas]", "B-2", "medium", None),
        ("planta.xlsx [Ventiladores]", "V-1", "high", None),
        ("planta.xlsx [Ventiladores]", "V-2 (Ventilador norte)", "low", None),
        ("planta.xlsx [Ventiladores]", "V-2 (Ventilador sur)", "low", None),
    ]
    assert (export.axes["coupling"].count(), round(export.axes[POWER][1], 2)) == (5, 7.35)
    pumps = export.readings[0]
    assert (pumps.skipped_rows, "3 (line 6-8)" in pumps.ignored[0]) == (3, True)
    # No setting can vouch for a tag that two fans share.
    assert export.issues.select("source_row", "raw_value").rows() == [(3, "V-2")]
    with pytest.raises(AuditError, match=r'no sheet "Bomba".*"Portada", "Bombas"'):
        read(workbook, settings, sheet=["Bomba", "Ventiladores"])


def test_written_settings_keep_those_in_use_and_change_nothing(tmp_path):
    earlier, written = CASES.parents[2] / "input" / "settings.toml", tmp_path / "new.toml"
    call = ["columns", str(CASES / "data-row-as-header.csv"), "--settings", str(earlier)]
    printed = CliRunner().invoke(cli, [*call, "--write", str(written), "--lang", "de"]).output
    assert "vielleicht motor_power_kw" in printed
    assert load_settings(written, ()) == load_settings(earlier, ())
    again = CliRunner().invoke(cli, [*call, "--write", str(written)])
    assert "is there already" in str(again.exception)


def test_with_no_list_our_columns_are_printed():
    printed = " ".join(CliRunner().invoke(cli, ["columns"]).output.split())
    assert "motor_power_kw: Motor power" in printed
    assert "Units: kW, W, hp" in printed
    assert "Acoplamento" in printed
