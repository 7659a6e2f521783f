"""The shaft fit that cells such as "32 k6" give."""

import polars as pl

from flows.tables.cells.numbers import SHAFTS
from flows.tables.messages import input_issues
from schemas.axes import AXIS_COLUMNS
from schemas.labels import labelled
from schemas.text import Language, Text, say

# Shafts at least as large as k6 grip at least as well. For all others h6 is the nearest we have.
_AS_TIGHT_AS_K6 = "^[kmnprs][4-7]$"
_TAKEN = Text(
    "The fits {fits} are judged as {fit} on both shafts: grip is published for k6 and h6 only, and "
    "the looser fit decides. Ask the maker if the grip is near its limit.",
    "Die Passungen {fits} werden auf beiden Wellen als {fit} bewertet: Reibschlussmomente gibt es "
    "nur für k6 und h6, und die losere Passung entscheidet. Bei knapper Reserve den Hersteller "
    "fragen.",
)
_ONE_SIDED = Text(
    "Only one shaft has a fit ({fits}), so {column} stays open. Write the fit of the other too.",
    "Nur eine Welle hat eine Passung ({fits}), daher bleibt {column} offen. Auch die der anderen "
    "eintragen.",
)


def with_shaft_fits(
    frame: pl.DataFrame, notes: pl.DataFrame, language: Language
) -> tuple[pl.DataFrame, list[pl.DataFrame]]:
    """`frame` with one `shaft_fit` for both shafts, and warnings where that is a stretch."""
    stated = notes.filter(pl.col("fit").is_not_null())
    if stated.is_empty():
        return frame, []
    given = pl.col("shaft_fit") if "shaft_fit" in frame else pl.lit(None, pl.String)
    shafts = [name for name in SHAFTS if name in frame]
    rows = frame.select("source_row", *shafts, given=given)
    for name in shafts:
        fits = stated.filter(column_name=name).select(
            "source_row", pl.col("fit").alias(f"{name}.fit")
        )
        rows = rows.join(fits, on="source_row", how="left", maintain_order="left")

    fits_of_row = [pl.col("given"), *(pl.col(f"{name}.fit") for name in shafts)]
    is_loose = pl.any_horizontal(~fit.str.contains(_AS_TIGHT_AS_K6) for fit in fits_of_row)
    is_one_sided = pl.col("given").is_null() & pl.any_horizontal(
        pl.col(name).is_not_null() & pl.col(f"{name}.fit").is_null() for name in shafts
    )
    is_stated = pl.any_horizontal(fit.is_not_null() for fit in fits_of_row)
    rows = rows.with_columns(
        shaft_fit=pl.when(is_loose)
        .then(pl.lit("h6"))
        .when(is_stated & ~is_one_sided)
        .then(pl.lit("k6"))
    )
    taken = pl.col("shaft_fit")
    doubtful = rows.filter(
        pl.any_horizontal(fit.is_not_null() & fit.ne_missing(taken) for fit in fits_of_row)
    ).with_columns(raw_value=pl.concat_str(fits_of_row, separator=", ", ignore_nulls=True))
    listed, label = pl.col("raw_value"), labelled(AXIS_COLUMNS["shaft_fit"]).to(language)
    message = (
        pl.when(taken.is_null())
        .then(say(_ONE_SIDED, language, fits=listed, column=label))
        .otherwise(say(_TAKEN, language, fits=listed, fit=taken))
    )
    return frame.with_columns(rows["shaft_fit"]), [
        input_issues(doubtful, "shaft_fit", "warning", message)
    ]
