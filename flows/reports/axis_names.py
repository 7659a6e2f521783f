"""How the reports name an axis, so that a person can tell it from the next."""

import polars as pl

from flows.lists.line_names import is_named_by_line
from flows.reports.once_per_run import once_per_run
from flows.store.stored_run import Run, with_schema
from schemas.axes import AXIS_KEY
from schemas.results import RESULT_COLUMNS

AXIS_NAME = pl.concat_str(AXIS_KEY, separator=" / ", ignore_nulls=True).replace("", "?")

_ROWS_COMPARED = 5000
_MOST_OWN_COLUMNS, _FEWEST_VALUES = 2, 8
# An own column is shown if it tells at least this share of the rows from their look-alikes.
_LEAST_GAIN = 0.03
_LONGEST_DESCRIPTION = 160
_SHOWN_ANYWAY = (*AXIS_KEY, "plant_area", "machine_text")


def description(run: Run) -> pl.Expr:
    """For rows of `results`: what the list says of the machine, beside the names of the axis."""
    text = pl.col("machine_text")
    is_news = text.ne_missing(pl.col("machine")) & text.ne_missing(pl.col("axis_id"))
    own = map(pl.selectors.by_name, _telling_columns(run))
    words = pl.concat_str(pl.when(is_news).then(text), *own, separator=" · ", ignore_nulls=True)
    return (
        pl.when(words.str.len_chars() > _LONGEST_DESCRIPTION)
        .then(words.str.head(_LONGEST_DESCRIPTION) + "…")
        .when(words != "")
        .then(words)
        .alias("description")
    )


@once_per_run
def _telling_columns(run: Run) -> list[str]:
    """The user's own text columns that best tell apart the rows which would look alike."""
    results = run.scan("results")
    stored = results.collect_schema()
    own = [n for n, dtype in stored.items() if dtype == pl.String and n not in RESULT_COLUMNS]
    if not own:
        return []
    schema = pl.Schema(dict.fromkeys((*_SHOWN_ANYWAY, "source_file", *own), pl.String()))
    schema["source_row"] = pl.Int64()
    rows = with_schema(results, schema).head(_ROWS_COMPARED).collect()
    # Within a machine the name of an axis says which it is. A tag or a line number alone does not.
    is_telling = pl.col("machine").is_not_null() & ~is_named_by_line(run.manifest["readings"])
    rows = rows.with_columns(pl.when(is_telling).then("axis_id"))
    in_words = [name for name in own if _can_describe(rows[name])]

    def distinct(names: list[str]) -> int:
        return rows[[*_SHOWN_ANYWAY, *names]].hash_rows().n_unique()

    chosen: list[str] = []
    while in_words and len(chosen) < _MOST_OWN_COLUMNS:
        best = max(in_words, key=lambda name: distinct([*chosen, name]))
        if distinct([*chosen, best]) - distinct(chosen) < _LEAST_GAIN * rows.height:
            break
        chosen.append(best)
        in_words.remove(best)
    return chosen


def _can_describe(cells: pl.Series) -> bool:
    """Running numbers say nothing of a machine, and nor do a few recurring words such as makes."""
    is_mostly_words = 2 * cells.str.contains(r"\p{L}").sum() > cells.count()
    return is_mostly_words and cells.n_unique() >= min(_FEWEST_VALUES, len(cells) / 2)
