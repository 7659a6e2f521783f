"""Motors with no coupling get proposals that a drive engineer would order."""

from pathlib import Path

import polars as pl
import pytest

from flows.api import audit_axes
from flows.catalog.load import load_catalog
from schemas.filled_cells import as_table

ROOT = Path(__file__).parents[3]
CASES = ROOT / "tests/cases"
ORDINARY_METHODS = ["din740", "din740_generic", "renold", "service_factor"]
# IEC 60072-1, by frame size: the shaft with two poles, and with more.
IEC_SHAFTS_MM = {
    **{63: (11, 11), 71: (14, 14), 80: (19, 19), 90: (24, 24), 100: (28, 28), 112: (28, 28)},
    **{132: (38, 38), 160: (42, 42), 180: (48, 48), 200: (55, 55), 225: (55, 60), 250: (60, 65)},
    280: (65, 75),
}
NAMEPLATE_NM = 9550 * pl.col("motor_power_kw") / pl.col("rated_speed_rpm")


def _read(path):
    return pl.read_csv(path, infer_schema=False)


@pytest.fixture(scope="module")
def options():
    """Every option of three lists, beside its axis, its part and the shaft that was assumed."""
    lists = {
        "ktr": _read(CASES / "ktr-iec-table.csv").select(
            Tag="axis_id",
            Description=pl.lit("Water pump"),
            kW="motor_power_kw",
            rpm="rated_speed_rpm",
        ),
        "no-shaft": _read(CASES / "lists/no-shaft.csv"),
        "steelworks": _read(ROOT / "input/bare-motors.csv"),
    }
    named = [axes.with_columns(plant=pl.lit(name)) for name, axes in lists.items()]
    tables = audit_axes(pl.concat(named, how="diagonal"))
    results = tables.results
    assert set(results["verdict"]) == {"unfitted"}
    assert results["recommended_part_id"].null_count() == 0

    usual_mm = as_table(results["typical_values"])["drive_shaft_mm"]
    axes = results.drop("part_id", "method").with_columns(
        shaft_mm=pl.coalesce("drive_shaft_mm", usual_mm)
    )
    found = tables.recommendations.select("axis_index", "rank", "part_id")
    return found.join(axes, on="axis_index").join(load_catalog().parts, on="part_id")


def tags(options, *conditions):
    return set(options.filter(*conditions)["axis_id"])


def test_every_option_is_an_ordinary_coupling_with_a_margin_over_the_nameplate(options):
    assert set(options["method"]) <= set(ORDINARY_METHODS)
    assert not tags(options, pl.col("rated_torque_nm") < 1.25 * NAMEPLATE_NM)


def test_every_option_takes_the_usual_shaft(options):
    fits = pl.col("shaft_mm").is_between(pl.col("bore_min_mm").fill_null(0), "bore_max_mm")
    assert not tags(options, pl.col("shaft_mm").is_not_null(), fits.ne_missing(True))
    # Only a gear's output and a motor beyond the table of frames have no usual shaft.
    is_standard = (pl.col("rated_speed_rpm") >= 400) & (pl.col("motor_power_kw") <= 800)
    assert not tags(options, is_standard, pl.col("shaft_mm").is_null())


def test_ktrs_standard_motors_get_a_soft_coupling_that_takes_their_true_shaft(options):
    pumps = options.filter(plant="ktr", rank=1)
    assert pumps.height == 45
    assert not tags(pumps, pl.col("part_id").str.contains("ShD"))
    # The audit was not told the frame, which only the tag gives away.
    frames = pumps["axis_id"].str.extract(r"^(\d+)").cast(int)
    for frame, pump in zip(frames, pumps.to_dicts(), strict=True):
        shaft_mm = IEC_SHAFTS_MM[frame][pump["rated_speed_rpm"] < 2000]
        assert shaft_mm <= pump["bore_max_mm"], pump["axis_id"]


def test_the_shaft_is_that_of_the_frame_or_else_the_usual_one_for_the_torque(options):
    shafts_mm = dict(options.filter(plant="no-shaft").select("axis_id", "shaft_mm").rows())
    assert shafts_mm == {"A1": 55, "A2": 55, "A3": 90, "A4": 19, "A5": 55, "A6": 53.975}


def test_a_hoist_is_offered_only_fail_safe_couplings(options):
    hoists = options.filter(pl.col("machine_text").str.contains("hoist|winch"))
    assert hoists["axis_id"].n_unique() == 13
    assert tags(options, "holds_weight") == tags(hoists, True)
    assert not tags(hoists, pl.col("fail_safe").ne_missing(True))


def test_atex_is_named_for_exactly_the_motors_with_an_ex_marking(options):
    marked = _read(ROOT / "input/bare-motors.csv").drop_nulls("Ex marking")["Tag"]
    advice = pl.concat_str("action", "cautions", ignore_nulls=True)
    assert tags(options, advice.str.contains("ATEX")) == set(marked) != set()
