"""The workings of older runs, with the terms that today's calculation lines read."""

import polars as pl

# What the rules of release 0.1 took for granted, or knew under another name.
_SINCE_0_1 = {
    "holds_weight": pl.lit(False),
    "has_brake": pl.lit(False),
    "has_ratio_only": pl.lit(False),
    "trips_at_setting": pl.lit(False),
    "application_is_unknown": pl.lit(False),
    "surely_needs_no_backlash": pl.lit(True),
    "misalignment.rule": pl.lit(None, pl.String),
    "load_acts_at_start": pl.col("starts_under_load"),
    "can_jam": pl.lit(None, pl.Boolean),
    "ktr.spider_row": pl.col("drive_part.variant"),
    "overload.made": pl.col("jakob.overload.made"),
    **{
        f"{name}.{end}": value
        for end in ("low", "high")
        for name, value in {
            "T_L": pl.col("T_L"),
            "ktr_servo.T_L_at_start": pl.col("ktr_servo.T_L_at_start"),
            "trip.working_nm": pl.col(f"T_AS.{end}"),
            "din740.S_B": pl.lit(1.0),
            "shared.S_t": pl.lit(1.0),
        }.items()
    },
}
# Release 0.2 knew no class of machine.
_SINCE_0_2 = {
    "may_jam": pl.col("can_jam"),
    "shock_is_by_class": pl.lit(False),
    "most_starts_per_h": pl.lit(None, pl.Float64),
    "surely_needs_fail_safe": pl.lit(True),
}
# The columns of the axis and the part that these are made from.
INPUTS = {"can_jam", "starts_under_load", "drive_part.variant"}


def in_todays_terms(sheet: pl.DataFrame) -> pl.DataFrame:
    """`sheet` has the stored workings, and the columns of the axis and the parts."""
    if "T_L.low" not in sheet:
        sheet = sheet.with_columns(**_SINCE_0_1)
    return sheet if "may_jam" in sheet else sheet.with_columns(**_SINCE_0_2)
