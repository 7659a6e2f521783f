"""The rules that make a row invalid."""

import polars as pl
from pandera.errors import SchemaErrors

from flows.ingest.export import Export
from schemas import rules
from schemas.axes import AXIS_COLUMNS, AXIS_KEY, MOTOR_RATED_TORQUE_NM
from schemas.issues import ISSUE_COLUMNS
from schemas.text import Language


def validate_axes(export: Export, language: Language) -> Export:
    axes, found = export.axes, [export.issues]
    try:
        rules.validate(rules.table_schema("axes", AXIS_COLUMNS.values()), axes)
    except SchemaErrors as errors:
        found.append(
            errors.failure_cases.select(
                axis_index=pl.col("index").cast(pl.Int64),
                column_name="column",
                raw_value="failure_case",
                message=pl.format("{} breaks the rule {}.", "column", "check"),
            )
        )
    peak = pl.col("motor_peak_torque_nm")
    for broken, column, message in (
        (
            MOTOR_RATED_TORQUE_NM > peak,
            "motor_rated_torque_nm",
            "The rated torque is above the peak.",
        ),
        (
            MOTOR_RATED_TORQUE_NM.is_null() & peak.is_null() & (pl.col("application") != "encoder"),
            "motor_peak_torque_nm",
            "No motor torque.",
        ),
        (pl.len().over(AXIS_KEY) > 1, "axis_id", "The axis stands twice."),
    ):
        found.append(
            axes.filter(broken)
            .select("axis_index")
            .with_columns(column_name=pl.lit(column), message=pl.lit(message))
        )
    issues = (
        pl.concat(found, how="diagonal_relaxed")
        .unique(["axis_index", "column_name"], keep="first")
        .drop("source_file", "source_row")
        .with_columns(severity=pl.lit("error"))
        .join(axes.select("axis_index", "source_file", "source_row", *AXIS_KEY), on="axis_index")
        .select(*ISSUE_COLUMNS)
        .sort("axis_index", "column_name")
    )
    problems = issues.group_by("axis_index").agg(pl.col("message").str.join(" "))
    index = pl.col("axis_index")
    axes = axes.with_columns(
        *(
            pl.when(~index.is_in(bad["axis_index"].implode())).then(pl.col(str(name)))
            for (name,), bad in issues.group_by("column_name")
            if name != "axis_id"
        ),
        problem=index.replace_strict(
            problems["axis_index"], problems["message"], default=None, return_dtype=pl.String
        ),
    )
    return Export(axes, issues, export.readings)
