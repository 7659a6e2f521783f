"""What a finding is, and what makes it the same one in two runs."""

import polars as pl

from flows.store.scope import FILE_IF_NO_PLANT
from schemas.axes import AXIS_KEY
from schemas.findings import INVALID_ROW

AXIS_IDENTITY = (*AXIS_KEY, "file_name")
IDENTITY = (*AXIS_IDENTITY, "check_name", "repeat")
# The columns of `results` that say which coupling is installed.
INSTALLED = ("coupling", "part_id", "load_part_id")


def findings_in(results: pl.LazyFrame, checks: pl.LazyFrame) -> pl.LazyFrame:
    """The axis with its place, `check_name`, `utilisation` and `is_ratio` of each finding."""
    axis = ("axis_index", *AXIS_KEY, "source_file", "source_row")
    failed = checks.filter(status="fail").select(
        "axis_index",
        "check_name",
        "is_ratio",
        utilisation=pl.coalesce("utilisation_strict", "utilisation_lenient"),
    )
    failing = results.filter(verdict="fail").select(axis)
    invalid = results.filter(verdict="invalid").select(*axis, check_name=pl.lit(INVALID_ROW))
    return pl.concat(
        [failed.join(failing, on="axis_index", maintain_order="left"), invalid], how="diagonal"
    )


def is_same_coupling(one: str, other: str) -> pl.Expr:
    """Whether the INSTALLED columns under these two prefixes have the same name or part."""
    name, part, load_part = ([pl.col(one + n), pl.col(other + n)] for n in INSTALLED)
    name = [each.str.to_lowercase().str.replace_all(r"\s", "") for each in name]
    is_same_part = (part[0] == part[1]) & load_part[0].eq_missing(load_part[1])
    return name[0].eq_missing(name[1]) | is_same_part.fill_null(False)


def with_identity(findings: pl.DataFrame) -> pl.DataFrame:
    """Only invalid rows can lack a key or share one. Those are told apart by their order."""
    rows = findings.with_columns(FILE_IF_NO_PLANT, repeat=pl.lit(0, pl.Int32))
    is_invalid = pl.col("check_name") == INVALID_ROW
    invalid = rows.filter(is_invalid).with_columns(
        repeat=pl.int_range(pl.len(), dtype=pl.Int32).over(AXIS_IDENTITY)
    )
    return pl.concat([rows.filter(~is_invalid), invalid]) if invalid.height else rows
