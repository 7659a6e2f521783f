"""Finds servo motors in the catalog by their type codes, in DuckDB."""

import polars as pl

from flows.tables.database import connect
from schemas.motor_rules import is_geared

# The letters and digits that every match of a pattern starts with.
_LITERAL_START = r"^\^?([A-Z0-9]*)(?:[^A-Z0-9?*{]|$)"

# DuckDB compiles a pattern anew for each row, so the literal starts pick the few worth trying.
_MATCHES = """
    WITH starts AS (
        SELECT motor_type_code, code, left(code, letters) AS start
        FROM codes, (SELECT DISTINCT length(start) AS letters FROM motors)
        WHERE length(code) >= letters
    ), near AS MATERIALIZED (FROM starts JOIN motors USING (start))
    FROM near
    -- The open end of a pattern must not take in a second motor of the series.
    WHERE regexp_full_match(code, pattern)
      AND (length(start) < 3 OR NOT contains(code[length(start) + 1:], left(code, 3)))
    ORDER BY motor_id
"""


def _plain(text: pl.Expr) -> pl.Expr:
    return text.str.to_uppercase().str.replace_all(r"[^\p{L}\p{N}]", "")


def _highest(figure: pl.Expr) -> pl.Expr:
    return pl.when(~figure.has_nulls()).then(figure.max())


def _agreed(figure: pl.Expr) -> pl.Expr:
    return pl.when(figure.n_unique() == 1).then(figure.first())


def _listed(name: str, separator: str) -> pl.Expr:
    return (
        pl.col(name).drop_nulls().unique(maintain_order=True).str.join(separator).replace("", None)
    )


def find_motors(type_codes: pl.Series, motors: pl.DataFrame) -> pl.DataFrame:
    """One row for each `motor_type_code` that is found, with the columns of the motor catalog.

    `rated_torque_nm` is the larger of stall and rated torque. Of several motors that match, the
    highest torques and speed count, and an inertia or shaft only if they agree.
    """
    text = pl.col("motor_type_code")
    codes = type_codes.drop_nulls().unique().to_frame("motor_type_code")
    codes = codes.filter(~is_geared(text)).with_columns(code=_plain(text))
    found = motors.clear().with_columns(motor_type_code=pl.lit(None, pl.String))
    if codes.height:
        pattern = pl.col("pattern").fill_null(_plain(pl.col("motor_id")))
        has_alternatives = pattern.str.contains("|", literal=True)
        start = pl.when(~has_alternatives).then(pattern.str.extract(_LITERAL_START)).fill_null("")
        with connect(codes=codes, motors=motors.with_columns(pattern, start=start)) as database:
            found = pl.DataFrame(database.sql(_MATCHES))
    inertia = pl.col("inertia_kgm2")
    return found.group_by("motor_type_code").agg(
        _listed("motor_id", "; "),
        _listed("note", " "),
        source=pl.col("source")
        .str.split(";")
        .explode()
        .drop_nulls()
        .unique(maintain_order=True)
        .str.join(";")
        .replace("", None),
        rated_torque_nm=_highest(pl.max_horizontal("rated_torque_nm", "stall_torque_nm")),
        peak_torque_nm=_highest(pl.col("peak_torque_nm")),
        rated_speed_rpm=_highest(pl.col("rated_speed_rpm")),
        inertia_kgm2=_agreed(inertia),
        inertia_with_brake_kgm2=_agreed(pl.col("inertia_with_brake_kgm2").fill_null(inertia)),
        shaft_mm=_agreed(pl.col("shaft_mm")),
    )
