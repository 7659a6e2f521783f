"""The joins of axes to parts and to grip figures, in DuckDB."""

from collections.abc import Mapping
from typing import NamedTuple

import polars as pl

from flows.catalog import motor_values
from flows.catalog.catalog import Catalog
from flows.catalog.designations import resolve
from flows.catalog.frames import with_frame_shafts
from flows.catalog.languages import in_language
from flows.catalog.machine_classes import with_machine_classes
from flows.catalog.machine_values import with_machine_values
from flows.tables.database import connect
from schemas.axes import ROW_COLUMNS
from schemas.motor_rules import IS_GEAR_OUTPUT
from schemas.text import Language, figure
from sizing.engine.phrases import Phrase, phrase, say_first
from sizing.judge import Joined
from sizing.model.evaluator import first_alike
from sizing.model.grip_table import SHAFTS, with_shaft_bins
from sizing.model.sides import SIDES, Side
from sizing.tables import JOINED_AXES, NOT_SIZED, declared

# A designation may name its hubs and bores from either end; the shafts tell which.
_INSTALLED = """
    SELECT axes.row,
           if(axes.is_reversed, load.part, drive.part) AS drive_part,
           if(axes.is_reversed, drive.part, load.part) AS load_part
    FROM axes
    JOIN designations USING (designation)
    JOIN parts AS drive ON drive.part_id = designations.drive_part_id
    JOIN parts AS load ON load.part_id = designations.load_part_id
"""

_NEIGHBOURS = """
    WITH listed AS (
        -- G7/m6 rows count as k6 rows, so a bore can have two figures.
        SELECT parts.part, shaft.fit, grip.bore_mm, min(grip.friction_torque_nm) AS torque_nm
        FROM parts
        JOIN grip
          ON grip.series = parts.series AND grip.size = parts.size
         AND grip.hub IS NOT DISTINCT FROM coalesce(parts.grip_hub, parts.hub)
         AND coalesce(grip.variant, parts.variant, '') = coalesce(parts.variant, '')
        JOIN (VALUES ('k6'), ('h6')) AS shaft(fit)
          ON grip.fit IS NULL OR (grip.fit = 'H7/h6') = (shaft.fit = 'h6')
        GROUP BY ALL
    ), spans AS (
        -- Each table, cut into stretches from one listed bore up to the next.
        SELECT part, fit, bore_mm, torque_nm,
               lead(bore_mm) OVER table_ AS next_mm, lead(torque_nm) OVER table_ AS next_nm
        FROM (FROM listed UNION ALL BY NAME SELECT DISTINCT part, fit FROM listed)
        WINDOW table_ AS (PARTITION BY part, fit ORDER BY bore_mm NULLS FIRST)
    ), found AS (
        SELECT bin, spans.part, fit, bore_mm, torque_nm,
               if(shaft_bin_mm > 0, next_nm, NULL) AS next_nm
        FROM spans JOIN bins
          ON coalesce(shaft_bin_mm, 0) >= coalesce(bore_mm, 0)
         AND coalesce(shaft_bin_mm, 0) < coalesce(next_mm, 'inf'::DOUBLE)
    )
    SELECT bins.shaft_bin_mm, parts.hub_style,
           k6.fit IS NOT NULL AS k6_has_rows,
           k6.bore_mm AS k6_below_mm, k6.torque_nm AS k6_below_nm, k6.next_nm AS k6_above_nm,
           h6.fit IS NOT NULL AS h6_has_rows,
           h6.bore_mm AS h6_below_mm, h6.torque_nm AS h6_below_nm, h6.next_nm AS h6_above_nm
    FROM bins CROSS JOIN parts
    LEFT JOIN found AS k6 ON (k6.bin, k6.part, k6.fit) = (bins.bin, parts.part, 'k6')
    LEFT JOIN found AS h6 ON (h6.bin, h6.part, h6.fit) = (bins.bin, parts.part, 'h6')
    ORDER BY bins.bin, parts.part
"""


def _bore_conflict(side: Side) -> Phrase:
    bore, shaft = f"{side.name}_bore_mm", f"{side.name}_shaft_mm"
    return phrase(
        f"The designation says Ø{{{bore}}} where the list says Ø{{{shaft}}}. The list is used: "
        "check which is right.",
        f"Die Bezeichnung nennt Ø{{{bore}}}, die Liste Ø{{{shaft}}}. Es gilt die Liste: "
        "bitte prüfen.",
        pl.col(shaft) != pl.col(bore),
    )


_GEAR_COUNTS_TWICE = phrase(
    "{rated_speed_rpm} rpm looks like the output speed of a gear, and the ratio {upstream_ratio} "
    "is applied on top of it. If it is the same gear, give the motor's own speed.",
    "{rated_speed_rpm} 1/min sieht nach der Abtriebsdrehzahl eines Getriebes aus, und die "
    "Übersetzung {upstream_ratio} kommt noch hinzu. Ist es dasselbe Getriebe, die Drehzahl des "
    "Motors selbst angeben.",
    IS_GEAR_OUTPUT & (pl.col("upstream_ratio") > 1),
)


class Drives(NamedTuple):
    """The distinct drives of some axes. Real fleets repeat, and each drive is sized once."""

    joined: Joined
    warnings: pl.DataFrame
    """About the joins, by the `row` of the drive."""
    of_axes: pl.DataFrame
    """For each axis: the `row` of its drive, and the cells that are its alone."""


def join_catalog(
    axes: pl.DataFrame, catalog: Catalog, stock_codes: Mapping[str, str], language: Language
) -> Drives:
    """The drives of valid `axes`, with their parts, motors, machines and grip figures."""
    catalog = in_language(catalog, language)
    axes = motor_values.with_motors(motor_values.without_defaults(axes), catalog)
    axes = with_machine_classes(axes, catalog.machines)
    firsts, rows = _distinct(axes)
    of_axes = axes.select(
        *(name for name in ROW_COLUMNS if name not in JOINED_AXES), *NOT_SIZED
    ).with_columns(row=rows)
    drives = axes if len(firsts) == axes.height else axes[firsts]
    return Drives(*_joined(drives, catalog, stock_codes, language), of_axes)


def _distinct(axes: pl.DataFrame) -> tuple[pl.Series, pl.Series]:
    """The first axis of each drive, and for each axis the number of its drive."""
    defaults = (f"default.{name}" for name in motor_values.FILLED)
    names = [name for name in (*JOINED_AXES, *defaults) if name in axes and axes[name].count()]
    firsts = first_alike(axes[names or ["coupling"]])
    is_first = firsts == pl.int_range(axes.height, dtype=pl.UInt32, eager=True)
    return is_first.arg_true(), (is_first.cum_sum() - 1)[firsts]


def _joined(
    axes: pl.DataFrame, catalog: Catalog, stock_codes: Mapping[str, str], language: Language
) -> tuple[Joined, pl.DataFrame]:
    texts = axes["coupling"].drop_nulls().unique()
    designations = resolve(texts, catalog.parts, stock_codes).join(
        texts.to_frame().with_row_index("designation"), on="coupling"
    )
    said = _of_each_designation(designations, catalog.parts)
    axes = with_frame_shafts(with_machine_values(axes, catalog.machines, language), catalog.frames)
    axes = _with_bores(axes.join(said, on="coupling", how="left", maintain_order="left"))
    warnings = _warnings(axes.with_row_index("row"), language)
    axes = motor_values.filled(axes).with_columns(typical_values=pl.lit(None, pl.String))
    axes = with_shaft_bins(axes, catalog.parts, catalog.grip)

    bins_mm = pl.concat([axes[f"{name}_shaft_bin_mm"] for name in SHAFTS]).extend_constant(None, 1)
    with connect(
        axes=axes.select("designation", "is_reversed").with_row_index("row"),
        designations=designations.select("designation", "drive_part_id", "load_part_id"),
        parts=catalog.parts.with_row_index("part"),
        grip=catalog.grip,
        bins=bins_mm.unique().sort().to_frame("shaft_bin_mm").with_row_index("bin"),
    ) as database:
        installed = pl.DataFrame(database.sql(_INSTALLED))
        neighbours = pl.DataFrame(database.sql(_NEIGHBOURS))
    return Joined(declared(axes, JOINED_AXES), catalog.parts, installed, neighbours), warnings


def _of_each_designation(designations: pl.DataFrame, parts: pl.DataFrame) -> pl.DataFrame:
    """One row for each: the highest T_KN of all parts that it fits, and their variant if one."""

    def of_part(side: str, column: str) -> pl.Expr:
        return pl.col(f"{side}_part_id").replace_strict(
            parts["part_id"], parts[column], default=None
        )

    rating_nm = pl.min_horizontal(of_part(side.name, "rated_torque_nm") for side in SIDES)
    variant = pl.col("installed_variant")
    return (
        designations.with_columns(
            named_rating_nm=rating_nm, installed_variant=of_part("drive", "variant")
        )
        .with_columns(
            pl.col("named_rating_nm").max().over("designation"),
            pl.when(variant.n_unique().over("designation") == 1).then(variant),
        )
        .drop("drive_part_id", "load_part_id")
        .unique("designation")
    )


def _with_bores(axes: pl.DataFrame) -> pl.DataFrame:
    """Turn each designation's bores to face the shafts, and fill empty shafts from them."""
    drive_mm, load_mm = (side.shaft_mm for side in SIDES)
    first_mm, second_mm = pl.col("drive_bore_mm"), pl.col("load_bore_mm")
    own_mm = pl.coalesce("motor.shaft_mm", "frame_shaft_mm")
    motor_mm = drive_mm.fill_null(own_mm)
    as_written = pl.sum_horizontal(motor_mm == first_mm, load_mm == second_mm)
    is_reversed = pl.sum_horizontal(motor_mm == second_mm, load_mm == first_mm) > as_written
    return axes.with_columns(
        is_reversed=is_reversed,
        bore_is_motor_shaft=((first_mm == own_mm) | (second_mm == own_mm)).fill_null(False),
        drive_bore_mm=pl.when(is_reversed).then(second_mm).otherwise(first_mm),
        load_bore_mm=pl.when(is_reversed).then(first_mm).otherwise(second_mm),
    ).with_columns(
        drive_mm.fill_null(first_mm),
        load_mm.fill_null(second_mm),
        shaft_from_designation=(drive_mm.is_null() & first_mm.is_not_null())
        | (load_mm.is_null() & second_mm.is_not_null()),
    )


def _warnings(axes: pl.DataFrame, language: Language) -> pl.DataFrame:
    """`row`, `column_name`, `raw_value` and `message`."""
    cases = [
        *((f"{side.name}_shaft_mm", "coupling", _bore_conflict(side)) for side in SIDES),
        ("motor_type_code", "motor_type_code", motor_values.LOW_PEAK_WARNING),
        ("upstream_ratio", "upstream_ratio", _GEAR_COUNTS_TWICE),
    ]
    return pl.concat(
        (rows := axes.filter(warning.when)).select(
            "row",
            column_name=pl.lit(column),
            raw_value=figure(pl.col(cell)) if rows[cell].dtype.is_float() else cell,
            message=say_first(rows, [warning], language),
        )
        for column, cell, warning in cases
    )
