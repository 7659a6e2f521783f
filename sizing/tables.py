"""The columns of the tables that go into `judge` and `recommend`, and that come out of them.

In all of them an axis is known by its `row` in `Joined.axes`, and a part by its row in the catalog.
"""

from typing import Any

import polars as pl

from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.column import polars_schema
from schemas.machine_catalog import MACHINE_COLUMNS
from schemas.results import CHECK_COLUMNS, RECOMMENDATION_COLUMNS, RESULT_COLUMNS


def _schema(columns: dict[str, Any]) -> pl.Schema:
    return pl.Schema(columns)


def _of_results(*names: str) -> pl.Schema:
    return polars_schema(RESULT_COLUMNS[name] for name in names)


_ROW: dict[str, Any] = {"row": pl.UInt32}
_AXIS = ("run_id", "axis_index", *AXIS_KEY)

# The class of the driven machine.
MACHINE = _schema(
    {
        f"machine.{name}": column.dtype
        for name, column in MACHINE_COLUMNS.items()
        if name not in ("machine_class", "label_de", "shock_from", "source")
    }
)
# These tell one axis from the next, and no rule reads them. Axes that agree in all else are one
# *drive*, and stand in JOINED_AXES once.
NOT_SIZED = (*AXIS_KEY, "plant_area", "criticality_class")
JOINED_AXES = _schema(
    {
        **polars_schema(c for name, c in AXIS_COLUMNS.items() if name not in NOT_SIZED),
        # How the coupling's name was read; see `flows/catalog/designations/`.
        "miss": pl.String,
        "miss_detail": pl.String,
        "suggestion": pl.String,
        "passed_over": pl.String,
        "is_spare_element": pl.Boolean,
        **_of_results("installed_variant"),
        "named_rating_nm": pl.Float64,  # The highest T_KN of all that the name fits.
        "bore_is_motor_shaft": pl.Boolean,
        # What the words on the driven machine say.
        "class_from_text": pl.Boolean,
        "text_names_gear": pl.Boolean,
        **MACHINE,
        # The motor of the catalog.
        **_of_results("catalog_motor_id", "motor_source"),
        "motor_note": pl.String,
        "motor_is_second_hand": pl.Boolean,
        # What filled the empty cells. The texts are those of `schemas/filled_cells.py`.
        "shaft_from_designation": pl.Boolean,
        "shaft_from_frame": pl.Boolean,
        "shaft_from_motor": pl.Boolean,  # From its frame or from the motor catalog.
        "motor_values": pl.String,
        "defaults_used": pl.String,
        "typical_values": pl.String,
        # See `model/grip_table.py`.
        "drive_shaft_bin_mm": pl.Float64,
        "load_shaft_bin_mm": pl.Float64,
        "usual_shaft_mm": pl.Float64,
        "usual_shaft_bin_mm": pl.Float64,
    }
)
# One row for each part, or pair of different hubs, that the coupling's name fits.
INSTALLED = _schema({**_ROW, "drive_part": pl.UInt32, "load_part": pl.UInt32})
# For each shaft bin (the unknown one first) and part: the grip figures at or below it, and above.
NEIGHBOURS = _schema(
    {
        "shaft_bin_mm": pl.Float64,
        "hub_style": pl.String,
        **{
            f"{fit}_{name}": pl.Boolean if name == "has_rows" else pl.Float64
            for fit in ("k6", "h6")
            for name in ("has_rows", "below_mm", "below_nm", "above_nm")
        },
    }
)

# The columns of `results` that `judge` fills.
VERDICTS = _of_results(
    *("verdict", "governing_check", "utilisation", "reason", "failure_risk", "not_checked"),
    *("part_id", "load_part_id", "parts_matched", "judged_part_id", "method", "part_source"),
    *("notes", "assumptions", "typical_verdict", "typical_reason", "typical_values"),
    *("typical_utilisation", "least_torque_nm", "typical_torque_nm"),
    *("torque_on_motor_shaft_only", "holds_weight"),
    *("twist_arcmin", "natural_frequency_hz", "inertia_ratio", "radial_force_n", "axial_force_n"),
    *("remedy_peak_torque_nm", "remedy_trip_min_nm", "remedy_trip_max_nm"),
    *("remedy_misalignment_scale", "remedy_radial_misalignment_mm"),
    *("remedy_angular_misalignment_deg", "remedy_axial_misalignment_mm"),
    *("unknowns", "settle_in", "settle_column", "settle_bound", "settle_value", "settle_word"),
)
# With them, what only `recommend` needs to know.
JUDGED = _schema(
    {
        **_ROW,
        **VERDICTS,
        "assembly": pl.UInt32,  # The part shown; see `model/evaluator.py`.
        "is_too_weak": pl.Boolean,
        "cannot_be_mounted": pl.Boolean,
        "is_only_worn": pl.Boolean,  # No check fails but that of the spider's wear.
        # What aligning the shafts would do; see `advice/alignment.py`.
        "is_misaligned": pl.Boolean,
        "fails_otherwise": pl.Boolean,
        "target_radial_misalignment_mm": pl.Float64,
        "target_angular_misalignment_deg": pl.Float64,
        "target_axial_misalignment_mm": pl.Float64,
        "is_cured_by_aligning": pl.Float64,
        "aligned_peak_torque_nm": pl.Float64,
    }
)
WARNINGS = _schema({**_ROW, "column_name": pl.String, "message": pl.String})

# The columns of `results` that `judge` and `recommend` fill together.
ADVISED = _schema(
    VERDICTS
    | _of_results(
        *("action", "cautions", "first_remedy", "remedy_spider_part_id"),
        *("recommended_part_id", "recommended_grade", "recommended_order_code"),
        *("typical_part_id", "typical_order_code"),
    )
)
# The result tables of these names, with the `row` in place of the columns that name the axis.
CHECKS, OPTIONS = (
    _schema({**_ROW, **{n: c.dtype for n, c in columns.items() if n not in _AXIS}})
    for columns in (CHECK_COLUMNS, RECOMMENDATION_COLUMNS)
)


def declared(frame: pl.DataFrame, schema: pl.Schema) -> pl.DataFrame:
    """Just the declared columns, so that nothing else can come to be relied on."""
    return frame[schema.names()]
