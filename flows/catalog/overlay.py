"""Lays the rows of one file over a table of the catalog."""

from collections.abc import Mapping, Sequence

import polars as pl

from flows.catalog.definitions import (
    CHANGED_IN,
    FALSE_IF_EMPTY,
    FRAMES,
    GRIP,
    MACHINES,
    MOTORS,
    PARTS,
    REMARKS,
    SOURCES,
    CatalogTable,
    frame_name,
)
from flows.catalog.row_messages import refuse, row_errors, warnings_about
from schemas.text import Language, Text, say

# Changing these leaves the maker's figures as they were.
_NO_FIGURES = ("discontinued", *REMARKS)
_NAMES_WITHIN_SERIES = ("size", "variant", "hub", "grip_hub")
_EMPTIED = Text(
    '{name} is empty, which replaces the earlier value by "{becomes}". '
    "To keep that value, fill the cell or leave the column out.",
    '{name} ist leer; statt des bisherigen Werts gilt "{becomes}". '
    "Soll er bleiben: die Zelle füllen oder die Spalte weglassen.",
)
_REPEATED = Text(
    '"{name}" stands more than once. Keep one row.',
    '"{name}" steht mehrmals da. Nur eine Zeile behalten.',
)
_INCOMPLETE = Text(
    '"{name}" is new to the catalog, so it needs {lacking}. Fill that in',
    '"{name}" ist neu im Katalog und braucht daher {lacking}. Bitte ergänzen',
)
_OR_MEND = Text(
    ', or mend the part_id if you meant "{}".',
    ' oder die part_id berichtigen, falls "{}" gemeint ist.',
)


def lay_over(
    table: CatalogTable,
    earlier: pl.DataFrame,
    rows: pl.DataFrame,
    file_name: str,
    language: Language,
    *,
    empty_cells_count: bool = True,
) -> tuple[pl.DataFrame, list[str]]:
    """The table with `rows` laid over it, and the warnings.

    `rows` has only the columns of its file. Both frames have `file` and `line`.
    """
    given = [name for name in table.columns if name in rows.columns and name not in table.key]
    rows = _with_whole_key(table, earlier, rows)
    refuse(_repeated_keys(table, rows, language), language)

    old_rows = earlier.select(
        *table.key, pl.exclude(*table.key, "file", "line").name.prefix("old_"), is_known=True
    )
    rows = rows.join(old_rows, on=table.key, how="left", nulls_equal=True).with_columns(
        pl.col("is_known").fill_null(False)
    )
    if not empty_cells_count:
        rows = rows.with_columns(pl.coalesce(name, f"old_{name}") for name in given)
    laid = rows.with_columns(
        _laid_value(table, name, given) for name in table.columns if name not in table.key
    )
    refuse(_incomplete_rows(table, laid, earlier, language), language)
    if table is not SOURCES:
        laid = laid.with_columns(source=_source(table, file_name))
    untouched = earlier.join(laid, on=table.key, how="anti", nulls_equal=True)
    return pl.concat([untouched, laid.select(earlier.columns)]), _emptied(
        table, rows, given, language
    )


def spelled_like(
    table: CatalogTable, rows: pl.DataFrame, earlier: Mapping[str, pl.DataFrame]
) -> pl.DataFrame:
    """Spell names as the `earlier` tables do, if only case, spacing or number format differ."""
    if table is MOTORS:
        return _respelled(rows, "motor_id", earlier["motors"].select("motor_id"), within=[])
    if table is FRAMES:
        return rows.with_columns(frame_name(pl.col("frame")))
    if table is MACHINES:
        name = pl.col("machine_class").str.to_lowercase().str.replace_all(r"[\s-]+", "_")
        return rows.with_columns(name)
    return _spelled_like_parts(rows, earlier["parts"]) if table in (PARTS, GRIP) else rows


def _spelled_like_parts(rows: pl.DataFrame, parts: pl.DataFrame) -> pl.DataFrame:
    """A spreadsheet turns hub 2.0 into "2", and a German one hub 2.5 into "2,5"."""
    for name in ("part_id", "maker", "series"):
        if name in rows.columns:
            rows = _respelled(rows, name, parts.select(name), within=[])
    if "series" in rows.columns:
        rows = rows.with_columns(of_series="series")
    elif "part_id" in rows.columns:
        series = parts.select("part_id", of_series="series")
        rows = rows.join(series, on="part_id", how="left", maintain_order="left")
    else:
        return rows
    for name in _NAMES_WITHIN_SERIES:
        if name in rows.columns:
            spelling = pl.col(name.removeprefix("grip_")).alias(name)
            rows = _respelled(rows, name, parts.select(spelling, of_series="series"), ["of_series"])
    return rows.drop("of_series")


def loosely(name: str) -> pl.Expr:
    """What is left of a name without its case, its number format and its optional spaces."""
    return (
        pl.col(name)
        .str.to_lowercase()
        .str.replace_all(r"([0-9]),([0-9])", "${1}.${2}")
        .str.replace_all(r"([0-9])\s+\b([0-9])", "${1}_${2}")
        .str.replace_all(r"\s", "")
        .str.replace(r"^([0-9]+)\.0$", "${1}")
    )


def _respelled(
    rows: pl.DataFrame, name: str, known: pl.DataFrame, within: list[str]
) -> pl.DataFrame:
    spellings = (
        known.drop_nulls()
        .unique()
        .select(*within, loose=loosely(name), spelling=name)
        .unique([*within, "loose"], keep="none")
    )
    return (
        rows.with_columns(loose=loosely(name))
        .join(spellings, on=[*within, "loose"], how="left", maintain_order="left")
        .with_columns(pl.coalesce("spelling", name).alias(name))
        .drop("loose", "spelling")
    )


def _with_whole_key(table: CatalogTable, earlier: pl.DataFrame, rows: pl.DataFrame) -> pl.DataFrame:
    """A grip file may leave out `variant`, `hub` or `fit`; its rows then keep the earlier one."""
    left_out = [name for name in table.key if name not in rows.columns]
    if not left_out:
        return rows
    stated = [name for name in table.key if name in rows.columns]
    only_fit = earlier.select(table.key).unique(stated, keep="none")
    return rows.join(only_fit, on=stated, how="left", nulls_equal=True)


def _repeated_keys(
    table: CatalogTable, rows: pl.DataFrame, language: Language
) -> list[pl.DataFrame]:
    key = [loosely(name) if table in (PARTS, MOTORS) else pl.col(name) for name in table.key]
    message = say(_REPEATED, language, name=table.row_name.first().over(key))
    return row_errors(rows.filter(pl.len().over(key) > 1), message)


def _laid_value(table: CatalogTable, name: str, given: Sequence[str]) -> pl.Expr:
    value = old = pl.col(f"old_{name}")
    if name in given:
        value = pl.coalesce(name, old) if table.columns[name].required else pl.col(name)
    return (value.fill_null(False) if name in FALSE_IF_EMPTY else value).alias(name)


def _incomplete_rows(
    table: CatalogTable, laid: pl.DataFrame, earlier: pl.DataFrame, language: Language
) -> list[pl.DataFrame]:
    required = [name for name, column in table.columns.items() if column.required]
    lacking = [pl.when(pl.col(name).is_null()).then(pl.lit(name)) for name in required]
    incomplete = laid.with_columns(
        lacking=pl.concat_str(lacking, separator=", ", ignore_nulls=True)
    ).filter(pl.col("lacking") != "")
    if incomplete.is_empty():
        return []
    message = say(_INCOMPLETE, language, name=table.row_name, lacking=pl.col("lacking"))
    if table is not PARTS:
        return row_errors(incomplete, message + ".")
    likely = pl.col("part_id").replace_strict(
        _likely_ids(incomplete["part_id"].head(20), earlier["part_id"]),
        default=None,
        return_dtype=pl.String,
    )
    hint = pl.format(_OR_MEND.to(language), likely).fill_null(".")
    return row_errors(incomplete, message + hint)


def _likely_ids(unknown_ids: pl.Series, known_ids: pl.Series) -> dict[str, str | None]:
    from rapidfuzz import fuzz, process

    known = known_ids.to_list()
    hits = {
        name: process.extractOne(name, known, scorer=fuzz.ratio, score_cutoff=80)
        for name in unknown_ids
    }
    return {name: hit[0] if hit else None for name, hit in hits.items()}


def _emptied(
    table: CatalogTable, rows: pl.DataFrame, given: Sequence[str], language: Language
) -> list[str]:
    warnings = []
    for name in given:
        if table.columns[name].required or name == "source":
            continue
        old = pl.col(f"old_{name}")
        had_value, becomes = old.is_not_null(), Text("not published", "nicht veröffentlicht")
        if name in FALSE_IF_EMPTY:
            had_value, becomes = old, Text("false", "nein")
        message = pl.lit(_EMPTIED.to(language).format(name=name, becomes=becomes.to(language)))
        warnings += warnings_about(
            rows.filter(pl.col(name).is_null() & had_value), message, language
        )
    return warnings


def _source(table: CatalogTable, file_name: str) -> pl.Expr:
    """A row that cites nothing new keeps its sources, and adds the file if it changes a figure."""
    source, old = pl.col("source"), pl.col("old_source")

    def citations(text: pl.Expr) -> pl.Expr:
        return text.fill_null("").str.extract_all(r"[^;\s](?:[^;]*[^;\s])?")

    cites_anew = citations(source).list.set_difference(citations(old)).list.len() > 0
    figures = [name for name in table.columns if name not in (*table.key, *_NO_FIGURES)]
    is_changed = pl.any_horizontal(
        pl.col(name).ne_missing(pl.col(f"old_{name}")) for name in figures
    )
    file_name = file_name.replace(";", ",")
    mark = CHANGED_IN.en + file_name
    return (
        pl.when(cites_anew)
        .then(source)
        .when(~pl.col("is_known"))
        .then(pl.lit(file_name))
        .when(is_changed & ~citations(old).list.contains(mark))
        .then(pl.concat_str(old, pl.lit(mark), separator=";", ignore_nulls=True))
        .otherwise(old)
    )
