"""What became of a finding that a run no longer has. Not all that goes away is mended."""

import polars as pl

from flows.catalog.diff import diff_catalogs
from flows.store.comparison import Comparison
from flows.store.findings.derive import INSTALLED, is_same_coupling
from flows.store.findings.edits import with_edits
from flows.store.fleet import index_among
from schemas.axes import AXIS_KEY
from schemas.findings import INVALID_ROW

_FACTS = (*AXIS_KEY, *INSTALLED, "source_file", "verdict", "typical_verdict")
_status, _outcome = pl.col("status"), pl.col("outcome")
_is_replaced = ~is_same_coupling("old_", "new_") & (pl.col("new_parts_matched") > 0)


def explain_closed(gone: pl.DataFrame, comparison: Comparison) -> pl.DataFrame:
    """`gone`, which has both indices and `check_name`, with the axis and the `outcome`.

    `is_alarm` marks those that somebody must hear of.
    """
    rows = comparison.with_results(gone, [*_FACTS, "parts_matched", "judged_part_id"])
    # A row that had no name cannot be found again.
    rows = with_edits(rows.drop_nulls("old_axis_id"), comparison)
    checks = comparison.new.run.scan("checks").filter(index_among(rows["new_index"]))
    statuses = checks.select("check_name", _status, new_index="axis_index").collect()
    rows = rows.join(statuses, ["new_index", "check_name"], "left", maintain_order="left")

    passes_when_replaced = (_is_replaced & (_status == "pass")).fill_null(False)
    outcome = (
        pl.when(pl.col("new_index").is_null())
        .then(pl.lit("left_list"))
        .when(pl.col("check_name") == INVALID_ROW)
        # Any cell can make a row invalid, so only an untouched list proves that none was mended.
        .then(_cleared(pl.col("is_by_rules") & comparison.has_same_cells))
        .when(pl.col("new_verdict") == "invalid")
        .then(pl.lit("invalid"))
        .when(pl.col("deleted_columns").is_not_null(), ~passes_when_replaced)
        .then(pl.lit("value_deleted"))
        .when(_is_hidden_by_catalog(comparison))
        .then(pl.lit("catalog_lost"))
        .when((_status == "review") | (pl.col("new_parts_matched") == 0))
        .then(pl.lit("review"))
        .otherwise(_cleared(pl.col("is_by_rules")))
    )
    # An invalid row is a finding of its own. A thin list cannot prove even a sound replacement.
    is_likely_mended = (_is_replaced & (pl.col("new_typical_verdict") == "pass")).fill_null(False)
    is_alarm = (
        pl.when(_outcome == "review")
        .then(~is_likely_mended & ~pl.col("is_by_rules"))
        .when(_outcome == "left_list")
        .then(pl.lit(not comparison.has_same_cells))
        .otherwise(_outcome.is_in(["value_deleted", "catalog_lost"]))
    )
    return rows.with_columns(outcome=outcome).select(
        *gone.columns,
        *(pl.coalesce(f"new_{name}", f"old_{name}").alias(name) for name in AXIS_KEY),
        _outcome,
        deleted_columns=pl.when(_outcome == "value_deleted").then("deleted_columns"),
        axis_index="new_index",
        source_file="old_source_file",
        is_alarm=is_alarm,
    )


def _cleared(is_by_rules: pl.Expr) -> pl.Expr:
    return pl.when(is_by_rules).then(pl.lit("rules_changed")).otherwise(pl.lit("mended"))


def _is_hidden_by_catalog(comparison: Comparison) -> pl.Expr:
    """Whether an overlay has shrunk, and either no cell was edited or the part has changed."""
    if not comparison.has_lost_overlay:
        return pl.lit(False)
    changed = diff_catalogs(comparison.old.run.catalog, comparison.new.run.catalog)["name"]
    has_changed_part = pl.col("old_judged_part_id").is_in(changed.implode())
    return is_same_coupling("old_", "new_") & (~pl.col("is_edited") | has_changed_part)
