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
        ("frame", None, 900, 55, "frame D225S/M: Ø55", "11 mm"),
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


NAMEPLATE = {"motor_power_kw": 7.5, "rated_speed_rpm": 1460.0, "coupling": "ROTEX 65 92ShA"}
SMALL = {
    "motor_power_kw": 0.75,
    "rated_speed_rpm": 3000.0,
    "coupling": "ROTEX 28 92ShA",
    "motor_iec_frame": "80",
}
NO_BARE_MOTOR = ["CMP50S / CMP80M", "CMP50S 1:10", "CMP50S PSF321 i10", "MCS06C41 g700-P44"]
FRAMES = {
    "B3 132M": 38,
    "M3BP 160MLA": 42,
    "80 B14": 19,
    "NEMA 180": None,
    "FF100": None,
    "80x80": None,
    "132S/160M": None,
}


@pytest.fixture(scope="module")
def doubtful():
    rows = {
        "bare": NAMEPLATE | {"motor_iec_frame": "132M", "upstream_ratio": 1.0},
        "gearmotor": NAMEPLATE
        | {"motor_iec_frame": "132M", "motor_type_code": "R87 DRN132M4 i=25"},
        "called servo": SMALL | {"motor_type_code": "Servomotor"},
        "servo axis": SMALL | {"application": "Ball screw Z axis"},
        "screw compressor": NAMEPLATE | {"application": "Screw compressor"},
        "with power": {"motor_type_code": MOTOR, "motor_power_kw": 2.3, "rated_speed_rpm": 3000.0},
        **{code: {"motor_type_code": code} for code in ["CMP50S", *NO_BARE_MOTOR]},
        **{frame: NAMEPLATE | {"motor_iec_frame": frame} for frame in FRAMES},
    }
    axes = pl.DataFrame([{"axis_id": name} | row for name, row in rows.items()])
    return {result["axis_id"]: result for result in audit_axes(axes).results.to_dicts()}


@pytest.mark.parametrize(
    ("axis_id", "expected"),
    [
        ("bare", {"verdict": "pass", "drive_shaft_mm": 38}),
        (
            "gearmotor",
            {
                "typical_verdict": "review",
                "settle_column": "upstream_ratio",
                "drive_shaft_mm": None,
            },
        ),
        ("called servo", {"verdict": "review", "motor_class": "servo", "drive_shaft_mm": None}),
        ("servo axis", {"verdict": "invalid"}),
        ("screw compressor", {"verdict": "pass"}),
        ("with power", {"motor_rated_torque_nm": 11}),
        ("CMP50S", {"catalog_motor_id": "CMP50S"}),
        *((code, {"catalog_motor_id": None}) for code in NO_BARE_MOTOR),
        *((frame, {"drive_shaft_mm": shaft_mm}) for frame, shaft_mm in FRAMES.items()),
    ],
)
def test_no_figure_is_taken_that_may_be_another_motors(doubtful, axis_id, expected):
    assert {name: doubtful[axis_id][name] for name in expected} == expected
