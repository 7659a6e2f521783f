"""What fills an empty cell: the list, the name's bores, the motor, the frame, then the defaults."""

import polars as pl
import pytest

from flows.api import audit_axes

MOTOR = "1FK7063-2AF71-1CH0"
ROWS = {
    "motor": {"motor_type_code": MOTOR},
    "listed": {"motor_type_code": MOTOR, "motor_peak_torque_nm": 8.0, "drive_shaft_mm": 22.0},
    "named": {"motor_type_code": MOTOR, "coupling": "SFC-050DA2-14B-19B"},
    "turned": {"motor_type_code": MOTOR, "coupling": "SFC-060DA2-19B-24B"},
    "low peak": {"motor_type_code": MOTOR, "motor_rated_torque_nm": 50.0},
    "geared": {"motor_type_code": f"{MOTOR} + Getriebe"},
    "frame": {"motor_iec_frame": "D225S/M", "motor_power_kw": 45.0, "rated_speed_rpm": 2965.0},
    "thin shaft": {"motor_rated_torque_nm": 50.0, "drive_shaft_mm": 8.0},
}


@pytest.fixture(scope="module")
def tables():
    axes = pl.DataFrame([{"axis_id": name} | row for name, row in ROWS.items()])
    return audit_axes(axes, defaults={"drive_shaft_mm": "11", "motor_peak_torque_nm": "900"})


@pytest.mark.parametrize(
    ("axis_id", "rated_nm", "peak_nm", "shaft_mm", "assumed", "not_assumed"),
    [
        (
            "motor",
            11,
            35,
            24,
            "From the catalog motor 1FK7063-2AF7: Rated motor torque: 11 Nm",
            "settings",
        ),
        ("listed", 8, 8, 22, "Rated motor torque: 8 Nm", "Drive shaft"),
        ("named", 11, 35, 14, "taken from the designation", "Drive shaft"),
        ("turned", 11, 35, 24, "taken from the designation", "Drive shaft"),
        ("low peak", 50, 900, 24, "from the settings: Peak motor torque: 900 Nm.", "11 mm"),
        ("geared", None, 900, 11, "Drive shaft: 11 mm", "catalog motor"),
        ("frame", None, 900, 55, "IEC frame D225S/M: Ø55", "11 mm"),
    ],
)
def test_the_order(tables, axis_id, rated_nm, peak_nm, shaft_mm, assumed, not_assumed):
    result = tables.results.filter(axis_id=axis_id)
    assert result["motor_rated_torque_nm", "motor_peak_torque_nm", "drive_shaft_mm"].row(0) == (
        rated_nm,
        peak_nm,
        shaft_mm,
    )
    assert assumed in result["assumptions"].item()
    assert not_assumed not in result["assumptions"].item()


def test_a_motor_at_second_hand_says_so(tables):
    assert "at second hand" in tables.results.filter(axis_id="motor")["notes"].item()


@pytest.mark.parametrize(
    ("axis_id", "message"),
    [
        ("low peak", "peaks at 35 Nm, below the rated torque"),
        ("thin shaft", "shaft of Ø8 with 8952 MPa"),
    ],
)
def test_warning(tables, axis_id, message):
    assert tables.input_issues.filter(axis_id=axis_id)["message"].str.contains(message).any()
