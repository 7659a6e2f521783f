import io
import re
import sys
import time

import click
import polars as pl
import pytest

from flows.reports import progress
from flows.reports.explanation import explanation
from flows.reports.terminal import print_summary
from flows.reports.urgency import by_urgency
from flows.store.lookup import find_axis
from tests.flows.reports.audits import GS19, audit, axes, with_manifest


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture(scope="module")
def second_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("terminal")
    frame = (
        axes()
        .with_columns(
            machine=pl.lit("[red]Mill\x1b]0;title\x07"),
            motor_peak_torque_nm=pl.col("motor_peak_torque_nm") * 100,
            owner=pl.lit("x"),
        )
        .rename({"motor_peak_torque_nm": "motor_peak_torque [Ncm]"})
    )
    frame.write_csv(folder / "plant.csv", separator=";", decimal_comma=True)
    (folder / "own").mkdir()
    (folder / "own" / "parts.csv").write_text("part_id,method\nAKD 60,guesswork\n")
    audit(folder / "plant.csv", folder / "output")
    catalogs = ("--catalog", GS19, "--catalog", folder / "own")
    return audit(folder / "plant.csv", folder / "output", *catalogs, reports="csv")


def test_the_summary_says_what_changed_what_to_do_and_how_it_read(second_run, capsys):
    print_summary(second_run)
    summary = capsys.readouterr().out
    worst = second_run.scan("results").filter(axis_id="weak").collect().row(0, named=True)
    for words in (
        f"{second_run.manifest['counts']['fail']}  Fail",
        f"of which {second_run.manifest['regressions']} got worse",
        "Pass → Fail: [red]Mill",
        "rated torque 21 → 17 Nm",
        f"\n    {worst['reason']}.\n    {worst['action']}\n",
        "(load_shaft_mm) in the axis list",
        "plant.csv, line 12: ",
        '"guesswork"',
        "semicolons, decimal comma",
        "motor_peak_torque [Ncm] (Ncm → Nm)",
        "Columns not used: owner.",
        "Catalog catalog-gs19-2012/parts.csv: 20 rows",
        str(second_run.path / "results.csv"),
    ):
        assert words in summary
    assert not {"\x1b", "\x07"} & set(summary)


def test_a_terminal_gets_colour_and_lines_that_fit(second_run, monkeypatch):
    monkeypatch.setenv("COLUMNS", "60")
    monkeypatch.setattr(sys, "stdout", screen := Terminal())
    print_summary(second_run)
    assert "\x1b[31m" in screen.getvalue()
    assert "\x1b]" not in screen.getvalue()
    *lines, _path = click.unstyle(screen.getvalue()).splitlines()
    assert max(map(len, lines)) <= 60


def test_a_sound_plant_gets_a_few_lines_in_its_language(sound, capsys):
    print_summary(sound)
    assert [line.strip() for line in capsys.readouterr().out.splitlines() if line] == [
        "1 Achse geprüft",
        "0  Nicht bestanden",
        "1  Bestanden",
        "1  nicht geprüft: Wellenversatz",
        "So wurde gelesen",
        "axes.parquet: 1 Zeile, Parquet.",
        "Ergebnisse",
        str(sound.path),
    ]


def test_progress_shows_once_a_run_proves_long(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(progress, "PATIENCE_S", 0)
    monkeypatch.setattr(sys, "stderr", screen := Terminal())
    with progress.progress() as on_progress:
        on_progress("Sizing", 0.5)
        give_up_at = time.monotonic() + 30
        while "Sizing" not in screen.getvalue() and time.monotonic() < give_up_at:
            time.sleep(0.02)
    assert "Sizing" in screen.getvalue()


@pytest.mark.parametrize(("stream", "patience_s"), [(Terminal, 60), (io.StringIO, 0)])
def test_no_progress_for_a_short_run_or_a_pipe(monkeypatch, stream, patience_s):
    monkeypatch.setattr(progress, "PATIENCE_S", patience_s)
    monkeypatch.setattr(sys, "stderr", screen := stream())
    with progress.progress() as on_progress:
        on_progress("Sizing", 0.5)
    assert screen.getvalue() == ""


def test_the_summary_and_explain_say_where_an_axis_is_and_what_it_drives(mill, capsys):
    print_summary(mill)
    summary = capsys.readouterr().out
    worst = by_urgency(mill).drop_nulls("machine_text").collect().row(0, named=True)
    assert f"{worst['axis_id']} · {worst['machine_text']} · {worst['plant_area']}" in summary
    assert f"\n  {worst['plant_area']} – " in summary
    assert "  Keine Kupplung genannt\n" in summary

    review = mill.scan("results").filter(typical_verdict="pass").collect().row(0, named=True)
    text = explanation(*find_axis(mill.path.parents[1], review["axis_id"])[0])
    kind = mill.catalog.machines.filter(machine_class=review["machine_class"])["label_de"].item()
    for words in (review["machine_text"], kind, "[a…b] ist ein Bereich", "Umgebungstemperatur 30*"):
        assert words in text


def test_explain_shows_the_torques_to_bear_and_where_each_factor_comes_from(mill):
    def explained(axis):
        return explanation(*find_axis(mill.path.parents[1], axis["axis_id"])[0])

    results = mill.scan("results").collect()
    with_torque = results.drop_nulls("typical_torque_nm")
    for axis in with_torque.unique(["verdict", "torque_on_motor_shaft_only"]).to_dicts():
        action = explained(axis).partition("\nMaßnahme\n")[2]
        figures = [float(n.replace(",", ".")) for n in re.findall(r"([\d,]+) Nm", action)]
        for name in ("least_torque_nm", "typical_torque_nm"):
            assert pytest.approx(axis[name], rel=0.01) in figures
        assert ("Motorwelle" in action) == axis["torque_on_motor_shaft_only"]
    assert with_torque["verdict"].n_unique() == 2

    # Renold's rule has no mass factor, but the check of the start has.
    text = explained(results.filter(method="renold", machine_class="fan").row(0, named=True))
    assert text.index("M_A = J_L / (J_A + J_L)") < text.index("T_Kmax ≥ M_A · T_AS · S_t")


def test_rows_that_the_settings_left_out_are_counted(sound, capsys):
    readings = [reading | {"skipped_rows": 1200} for reading in sound.manifest["readings"]]
    print_summary(with_manifest(sound, readings=readings))
    assert "ausgelassene Zeilen: 1.200." in capsys.readouterr().out


def test_an_unread_header_is_shown_before_the_rows_that_it_spoils(tmp_path, capsys):
    rows = "".join(f"P-{n},4,1440,x\n" for n in range(5))
    (tmp_path / "list.csv").write_text(f"Tag,kW,Output speed (rpm),\n{rows}")
    print_summary(audit(tmp_path / "list.csv", tmp_path / "output"))
    problems = capsys.readouterr().out.split("Input problems (errors: 5")[1]
    assert '--column "Output speed (rpm)=rated_speed_rpm"' in problems.splitlines()[1]
    assert "Columns not used: Output speed (rpm), column_4." in problems
