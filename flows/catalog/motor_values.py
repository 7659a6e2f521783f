"""Fills the empty cells of axes from the motor catalog and the frames.

The list wins, then the bores in the coupling's name, the motor, the frame, and last the defaults.
"""

import polars as pl

from flows.catalog.catalog import Catalog
from flows.catalog.frames import SITS_ON_MOTOR
from flows.catalog.languages import second_hand_sources
from flows.catalog.type_codes import find_motors
from schemas import filled_cells
from schemas.axes import MOTOR_RATED_TORQUE_NM
from schemas.motor_rules import IS_CALLED_SERVO
from sizing.engine.phrases import phrase

# The columns in which a default gives way to what the catalog knows.
FILLED = (
    "motor_rated_torque_nm",
    "motor_peak_torque_nm",
    "rated_speed_rpm",
    "motor_inertia_kgm2",
    "drive_shaft_mm",
    "load_shaft_mm",
)

_class = pl.col("motor_class").fill_null(
    pl.when(pl.col("catalog_motor_id").is_not_null() | IS_CALLED_SERVO).then(pl.lit("servo"))
)
_defaults = pl.col("defaults_used")
_peak_nm, _motor_peak_nm = pl.col("motor_peak_torque_nm"), pl.col("motor.peak_torque_nm")

LOW_PEAK_WARNING = phrase(
    "The catalog motor {catalog_motor_id} peaks at {motor.peak_torque_nm} Nm, "
    "below the rated torque, so its peak is not used. "
    "Check the type code and the torque.",
    "Der Katalogmotor {catalog_motor_id} erreicht {motor.peak_torque_nm} Nm, "
    "weniger als das Nennmoment; sein Spitzenmoment "
    "bleibt ungenutzt. Motortyp und Moment prüfen.",
    pl.col("motor.peak_is_low") & _peak_nm.is_null(),
)


def without_defaults(axes: pl.DataFrame) -> pl.DataFrame:
    """Move the site's defaults in FILLED aside, to `default.<column>`."""
    is_default = {name: filled_cells.has_any(_defaults, name) for name in FILLED}
    return axes.with_columns(
        *(pl.when(holds).then(name).alias(f"default.{name}") for name, holds in is_default.items()),
        *(pl.when(~holds).then(name) for name, holds in is_default.items()),
    )


def with_motors(axes: pl.DataFrame, catalog: Catalog) -> pl.DataFrame:
    """Add the catalog motor's columns as `motor.<column>`, and tell the servo motors."""
    second_hand = second_hand_sources(catalog)
    motors = find_motors(axes["motor_type_code"], catalog.motors).select(
        "motor_type_code",
        pl.col(pl.Float64).name.prefix("motor."),
        catalog_motor_id="motor_id",
        motor_source="source",
        motor_note="note",
        motor_is_second_hand=pl.col("source")
        .str.split(";")
        .list.eval(pl.element().is_in(second_hand.implode()))
        .list.any(),
    )
    axes = axes.join(motors, on="motor_type_code", how="left", maintain_order="left")
    rated_nm = pl.coalesce(MOTOR_RATED_TORQUE_NM, "motor.rated_torque_nm")
    return axes.with_columns(
        _class,
        pl.when(SITS_ON_MOTOR).then("motor.shaft_mm"),
        (_motor_peak_nm < rated_nm).fill_null(False).alias("motor.peak_is_low"),
    )


def filled(axes: pl.DataFrame) -> pl.DataFrame:
    """`axes` from `with_motors`, with their empty cells filled and a record of what did it."""
    peak_nm = pl.when(~pl.col("motor.peak_is_low")).then(_motor_peak_nm)
    # A limit in the drive may lie below the motor's rated torque.
    rated_nm = pl.col("motor.rated_torque_nm").clip(
        upper_bound=pl.coalesce(_peak_nm, peak_nm, "default.motor_peak_torque_nm", float("inf"))
    )
    has_brake = pl.col("motor_brake_torque_nm") > 0
    supplied = {
        # The power holds at the rated speed. At standstill a servo motor gives more torque.
        "motor_rated_torque_nm": pl.when(rated_nm > MOTOR_RATED_TORQUE_NM.fill_null(0)).then(
            rated_nm
        ),
        "motor_peak_torque_nm": peak_nm,
        "rated_speed_rpm": pl.col("motor.rated_speed_rpm"),
        "motor_inertia_kgm2": pl.when(has_brake)
        .then("motor.inertia_with_brake_kgm2")
        .otherwise("motor.inertia_kgm2"),
        "drive_shaft_mm": pl.col("motor.shaft_mm"),
    }
    used = {name: pl.when(pl.col(name).is_null()).then(value) for name, value in supplied.items()}
    drive_mm = pl.col("drive_shaft_mm")
    defaults_used = _defaults
    for name in FILLED:
        stays = pl.col(name).is_null()
        defaults_used = (
            pl.when(stays).then(defaults_used).otherwise(filled_cells.without(defaults_used, name))
            if axes[f"default.{name}"].count()
            else defaults_used
        )
    return (
        axes.with_columns(
            *(pl.coalesce(name, value) for name, value in used.items()),
            shaft_from_motor=drive_mm.is_null()
            & pl.coalesce("motor.shaft_mm", "frame_shaft_mm").is_not_null(),
            motor_values=filled_cells.listed(used),
        )
        .with_columns(
            drive_mm.fill_null(pl.col("frame_shaft_mm")),
            pl.when(pl.col("motor_values").is_not_null()).then("motor_source"),
            shaft_from_frame=drive_mm.is_null() & pl.col("frame_shaft_mm").is_not_null(),
        )
        .with_columns(
            *(pl.coalesce(name, f"default.{name}") for name in FILLED),
            defaults_used=defaults_used,
        )
        .drop(r"^(motor|default)\..*$", "frame_shaft_mm")
    )
