"""`explain`, on the makers' worked examples."""

from pathlib import Path

import polars as pl
import pytest
from click.testing import CliRunner

from flows.cli import cli
from flows.errors import AuditError

WORKED_EXAMPLES = Path(__file__).parents[3] / "input" / "worked-examples.csv"


def command(*arguments):
    return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False).stdout


def audited(axes, folder, *flags):
    axes.write_csv(folder / "axes.csv")
    command("run", folder / "axes.csv", "--output", folder / "out", "--reports", "none", *flags)
    (folder / "axes.csv").unlink()
    return lambda *arguments: command("explain", *arguments, "--output", folder / "out")


@pytest.fixture(scope="module")
def explain(tmp_path_factory):
    examples = pl.read_csv(WORKED_EXAMPLES, infer_schema=False)

    def positioning(**cells):
        return examples.head(1).with_columns(**{k: pl.lit(v) for k, v in cells.items()})

    others = [
        positioning(axis_id="X", machine="Lathe", coupling="ROTEX GS 38 98ShA 2.5"),
        positioning(axis_id="X", machine="Mill"),
        positioning(axis_id="bad", lead_mm="ten"),
        positioning(axis_id="odd", coupling="ring\a"),
        positioning(axis_id="new", coupling=""),
    ]
    return audited(pl.concat([examples, *others], how="diagonal"), tmp_path_factory.mktemp("x"))


def test_it_follows_ktrs_positioning_example_in_order(explain):
    text = explain("ktr-positioning")
    steps = [
        "ktr-positioning: PASS",
        "T_KN = 325 Nm",
        "J_KA = 0.000517 kgm²",
        "S_t = 1.2: row 98ShA, column up to 40 °C",
        "T_KN ≥ T_AN · S_t · S_B = 43 Nm · 1.2 · 4 = 206.4 Nm",
        "1030 kg · (10 mm / 2π)² = 0.002609 kgm²",
        "M_A = J_L / (J_A + J_L) = 0.006926 / (0.01132 + 0.006926) = 0.3797",
        "T_S = T_AS · M_A · S_A = 144 Nm · 0.3797 · 1 = 54.67 Nm",
        "T_KN ≥ T_S · S_t · S_B = 54.67 Nm · 1.2 · 4 = 262.4 Nm",
        "Drive side, Ø32: T_R = [265.8…∞] Nm; not listed",
        "Load side, Ø30: T_R = 443 Nm, as listed",
    ]
    places = [text.index(step) for step in steps]
    assert places == sorted(places)


def test_a_failure_ends_with_its_remedy_and_options(explain):
    text = explain("X", "--machine", "Lathe")
    assert "Hub slips" in text.splitlines()[1]
    assert "Limit the motor's peak torque to 124 Nm" in text
    assert "1. ROTEX GS 38 98 ShA-GS 6.0 light - Ø32 6.0 light - Ø30: pass" in text


def test_axes_without_a_calculation_are_explained_too(explain):
    assert "ten" in explain("bad")
    selected = explain("new")
    assert "Options" in selected
    assert "Source\n  KTR; " in selected


def test_users_text_cannot_drive_the_terminal(explain):
    text = explain("odd")
    assert "ring" in text
    assert "\a" not in text


@pytest.mark.parametrize(
    ("arguments", "cure"),
    [
        (["X"], '--machine "Lathe"'),
        (["X", "--machine", "Saw"], '--machine "Lathe"'),
        (["ktr-spindel"], "Did you mean ktr-spindle"),
    ],
)
def test_an_unclear_name_is_refused_with_the_choices(explain, arguments, cure):
    with pytest.raises(AuditError, match=cure):
        explain(*arguments)
