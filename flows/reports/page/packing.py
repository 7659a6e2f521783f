"""The axes of the page, as blocks of gzipped JSON that the browser unpacks when it needs them.

A block holds tables, and a table is a list of values for each column. The first block feeds the
table of axes. The others hold the calculation sheets, whose tables name their axis by `row`:
its position in the table `axes`. Only `own`, the user's own columns, is in order of urgency.
"""

from base64 import b64encode
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

import polars as pl

from flows.reports.axis_names import description
from flows.reports.finding_news import acceptances
from flows.reports.own_columns import own_columns
from flows.reports.page.page_text import SHEET_FIELDS
from flows.reports.page.pictures import BAND
from flows.reports.result_sentences import (
    joined_values,
    not_checked,
    open_values,
    qualifier,
    quick_table,
    typical_values,
)
from flows.reports.stored_calculation import Calculations, source_keys, split_keys
from flows.reports.urgency import telling_utilisation
from flows.store.stored_run import Run
from schemas.axes import AXIS_KEY
from schemas.results import RESULT_COLUMNS
from schemas.text import Language

SHEETS_PER_BLOCK = 1000
_GZIP_LEVEL = 2

_TABLE_COLUMNS = (
    *AXIS_KEY,
    "plant_area",
    "description",
    "machine_class",
    "has_sheet",
    "verdict",
    "coupling",
    "part_id",
    "reason",
    "action",
    "cautions",
    "unknowns",
    "failure_risk",
    "typical_verdict",
    "recommended_grade",
    "not_checked",
    "is_accepted",
    "acceptance",
    "source_file",
    "source_row",
)

Tables = Mapping[str, pl.DataFrame]


def pack(run: Run, by_urgency: pl.DataFrame, has_all_sheets: bool, language: Language) -> list[str]:
    """Without `has_all_sheets`, a pass has its row in the table but no calculation sheet."""
    own = by_urgency.select(
        cells.cast(pl.String).alias(str(n)) for n, cells in enumerate(own_columns(run).values())
    )
    # Axes with the same part have nearly the same sheet, and pack smaller side by side.
    results = (
        by_urgency.select(
            *RESULT_COLUMNS,
            description(run),
            has_sheet=(pl.col("verdict") != "pass") | has_all_sheets,
        )
        .with_row_index("urgency")
        .join(acceptances(run, language).collect(), on="axis_index", how="left")
        .sort(~pl.col("has_sheet"), "judged_part_id", "application", "axis_index")
        .with_row_index("row")
    )
    with_sheet = results.filter("has_sheet")
    checks = _of_axes(run.scan("checks"), with_sheet)
    table = {"axes": _table(run, results, checks, language), "own": own}
    sheets = _sheets(run, with_sheet, checks, language)

    def sheet_block(first: int) -> str:
        wanted = pl.col("row").is_between(first, first + SHEETS_PER_BLOCK, closed="left")
        return _block({name: frame.filter(wanted) for name, frame in sheets.items()})

    with ThreadPoolExecutor(pl.thread_pool_size()) as pool:
        blocks = pool.map(sheet_block, range(0, with_sheet.height, SHEETS_PER_BLOCK))
        return [_block(table), *blocks]


def _of_axes(table: pl.LazyFrame, results: pl.DataFrame) -> pl.DataFrame:
    """The rows of `table` that are about `results`, in their stored order, with `row`."""
    return (
        table.filter(pl.col("axis_index").is_in(results["axis_index"].implode()))
        .drop("run_id", *AXIS_KEY, strict=False)
        .join(results.lazy().select("axis_index", "row"), on="axis_index", maintain_order="left")
        .drop("axis_index")
        .collect()
    )


def _table(
    run: Run, results: pl.DataFrame, checks: pl.DataFrame, language: Language
) -> pl.DataFrame:
    open_checks = checks.filter(pl.col("status") != "pass").group_by("row").agg("check_name")
    utilisation = _of_axes(telling_utilisation(run).drop("verdict"), results)
    return (
        results.drop("utilisation")
        .join(open_checks, on="row", how="left", maintain_order="left")
        .join(utilisation, on="row", how="left", maintain_order="left")
        .select(
            *_TABLE_COLUMNS,
            "urgency",
            qualifier(language),
            not_checked(language).alias("not_checked_words"),
            BAND,
            _per_cent("utilisation"),
            "is_exact",
            open_checks="check_name",
        )
    )


def _sheets(run: Run, results: pl.DataFrame, checks: pl.DataFrame, language: Language) -> Tables:
    calculations = Calculations(run, results, language)

    def sections(found: pl.DataFrame) -> pl.DataFrame:
        return _of_axes(found.lazy(), results).select("row", "heading", "status", "text")

    return {
        "fields": results.select(
            "row",
            *SHEET_FIELDS,
            "judged_part_id",
            "parts_matched",
            "notes",
            "assumptions",
            "catalog_motor_id",
            "typical_reason",
            quick_table(language),
            typical_values(language),
            open_values(language),
            joined_values(results, language),
            calculations.assumed_columns(),
            sources=source_keys(run),
            motor_sources=split_keys(pl.col("motor_source")),
        ),
        "checks": checks.select(
            "row", "check_name", "status", "is_ratio", _per_cent("^utilisation_.*$")
        ).sort("check_name", "row"),
        "sections": sections(calculations.as_given),
        "typical_sections": sections(calculations.with_typical_values),
        "options": _of_axes(run.scan("recommendations"), results)
        .with_columns(_per_cent("utilisation"))
        .sort("rank", "row"),
        "problems": _of_axes(run.scan("input_issues"), results).select("row", "message"),
    }


def _per_cent(columns: str) -> pl.Expr:
    """Rounded as the calculation lines round them."""
    return (pl.col(columns) * 100).round(1)


def _block(tables: Tables) -> str:
    """One line of JSON. polars compresses it about three times as fast as Python's gzip."""
    as_columns = {
        name: frame.select(pl.all().implode()).to_struct()
        for name, frame in tables.items()
        if frame.width
    }
    packed = BytesIO()
    pl.DataFrame(as_columns).write_ndjson(packed, compression="gzip", compression_level=_GZIP_LEVEL)
    return b64encode(packed.getvalue()).decode()
