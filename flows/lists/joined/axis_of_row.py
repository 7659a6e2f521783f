"""Which axis each row of a further list is about. DuckDB joins them."""

from collections.abc import Sequence

import polars as pl

from flows.errors import AuditError
from flows.lists.joined.further_list import FurtherList
from flows.tables.database import connect
from flows.tables.messages import input_issues, shown
from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.labels import labelled
from schemas.text import Language, Text, say

_NO_KEY = Text(
    "The row names no axis, and is not used. Fill in {key}.",
    "Die Zeile nennt keine Achse und wird nicht verwendet. {key} eintragen.",
)
_NO_AXIS = Text(
    '"{name}" fits no axis of the list, so the row is not used. Correct the name, or add the axis.',
    '"{name}" passt zu keiner Achse der Liste, daher wird die Zeile nicht verwendet. Den Namen '
    "berichtigen oder die Achse ergänzen.",
)
_SEVERAL_AXES = Text(
    '"{name}" fits {fits} axes of the list, so the row is not used. Say which one is meant, by '
    "{key}.",
    '"{name}" passt zu {fits} Achsen der Liste, daher wird die Zeile nicht verwendet. Mit {key} '
    "angeben, welche gemeint ist.",
)
_FITS = pl.Schema({"row": pl.UInt32(), "axis_index": pl.Int64(), "fits": pl.Int64()})


def match_rows(
    axes: pl.DataFrame, further: FurtherList, language: Language
) -> tuple[pl.Series, pl.DataFrame]:
    """The `axis_index` for each row, null unless it fits just one axis; and the warnings."""
    rows, named_by = further.rows, [name for name in AXIS_KEY if axes[name].count()]
    stated = [name for name in AXIS_KEY if name in rows]
    key = [name for name in stated if name in named_by]
    if not key:
        raise AuditError(
            f"{further.reading.source_file} names its rows by {_labels(stated, 'en')}, and the "
            f"axis list by {_labels(named_by, 'en') or 'nothing'}. Give both a key column in "
            "common."
        )
    names, keys = axes.select("axis_index", *key), rows.select(key).with_row_index("row")
    keys = keys.filter(pl.any_horizontal(pl.col(key).is_not_null()))
    found = _fits(names, keys, key)
    if found.height < keys.height:
        found = pl.concat([found, *_loose_fits(names, keys.join(found, on="row", how="anti"))])

    axis_index, fits = (
        pl.repeat(None, rows.height, dtype=pl.Int64, eager=True).scatter(found["row"], found[name])
        for name in ("axis_index", "fits")
    )
    is_matched = fits.eq_missing(1)
    rest = rows.select("source_row", *stated).with_columns(fits=fits).filter(~is_matched)
    warnings = _warnings(rest, stated, named_by, language)
    return pl.select(axis_index=pl.when(is_matched).then(axis_index)).to_series(), warnings


def _labels(names: Sequence[str], language: Language) -> str:
    return ", ".join(labelled(AXIS_COLUMNS[name]).to(language) for name in names)


def _fits(axes: pl.DataFrame, keys: pl.DataFrame, key: Sequence[str]) -> pl.DataFrame:
    """For each row that fits any axis: one of them, and how many there are."""
    condition = " AND ".join(f"axes.{name} IS NOT DISTINCT FROM keys.{name}" for name in key)
    # Equal names are counted first, or a name that thousands share would multiply the rows.
    if axes.select(key).hash_rows().n_unique() == axes.height:
        distinct = "SELECT *, 1 AS fits FROM axes"
    else:
        counted = "min(axis_index) AS axis_index, count(*) AS fits"
        distinct = f"SELECT {', '.join(key)}, {counted} FROM axes GROUP BY ALL"
    query = f"SELECT row, axis_index, fits FROM keys JOIN ({distinct}) AS axes ON {condition}"
    with connect(axes=axes, keys=keys) as database:
        return pl.DataFrame(database.sql(query)).cast(_FITS)


def _loose_fits(axes: pl.DataFrame, keys: pl.DataFrame) -> list[pl.DataFrame]:
    """In any case of letters, and by just those key cells that a row has filled."""
    key = keys.columns[1:]
    axes, keys = (frame.with_columns(pl.col(key).str.to_lowercase()) for frame in (axes, keys))
    return [
        _fits(axes, rows, [n for n in key if rows[n].count()])
        for _, rows in keys.group_by(pl.col(name).is_null().alias(f"no_{name}") for name in key)
    ]


def _warnings(
    rest: pl.DataFrame, stated: list[str], named_by: list[str], language: Language
) -> pl.DataFrame:
    written, fits = pl.col("raw_value"), pl.col("fits")
    rest = rest.with_columns(
        raw_value=pl.concat_str(stated, separator=" / ", ignore_nulls=True).replace("", None)
    )
    no_key, no_axis, several = (
        say(text, language, name=shown(written), fits=fits, key=_labels(named_by, language))
        for text in (_NO_KEY, _NO_AXIS, _SEVERAL_AXES)
    )
    message = pl.when(written.is_null()).then(no_key).when(fits > 1).then(several)
    return input_issues(rest, stated[-1], "warning", message.otherwise(no_axis))
