"""Which axis each row of a further list is about. DuckDB joins them."""

from collections.abc import Sequence

import polars as pl

from flows.errors import AuditError
from flows.lists.joined.further_list import FurtherList
from flows.tables.database import connect
from flows.tables.headers.cures import column_flag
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
    if set(stated).isdisjoint(named_by):
        raise AuditError(_no_key_in_common(further, stated, named_by))
    found = axes_named(axes, rows.select(stated))
    rest = rows.select("source_row", *stated).hstack(found).filter(pl.col("axis_index").is_null())
    return found["axis_index"], _warnings(rest, stated, named_by, language)


def axes_named(axes: pl.DataFrame, names: pl.DataFrame) -> pl.DataFrame:
    """For each row of `names`: how many axes it `fits`, and the `axis_index` if that is just one.

    A name that fits no axis as it is written is compared more and more loosely.
    """
    key = [name for name in names.columns if axes[name].count()]
    axes, rest = axes.select("axis_index", *key), names.with_row_index("row").select("row", *key)
    rest = rest.filter(pl.any_horizontal(False, *(pl.col(name).is_not_null() for name in key)))
    found = [_fits(axes, rest, key) if rest.height else _FITS.to_frame()]
    for spelling in _LOOSER_SPELLINGS:
        if found[-1].height == rest.height:
            break
        rest = rest.join(found[-1], on="row", how="anti")
        axes, rest = (frame.with_columns(spelling(pl.col(key))) for frame in (axes, rest))
        found.append(_fits_by_filled_cells(axes, rest))
    every = pl.concat(found)
    axis_index, fits = (
        pl.repeat(None, names.height, dtype=pl.Int64, eager=True).scatter(every["row"], every[name])
        for name in ("axis_index", "fits")
    )
    return pl.select(axis_index=pl.when(fits == 1).then(axis_index), fits=fits)


def _without_separators(name: pl.Expr) -> pl.Expr:
    """A name without the spaces, dashes and zeros that programs and people add or drop.

    A separator between two digits stays, since P-1-11 is not P-11-1.

    >>> names = pl.Series(["p – 204 a", "0004712.0", "p-1-11", "p 1 / 011"])
    >>> pl.select(_without_separators(pl.lit(names))).to_series().to_list()
    ['p204a', '4712', 'p1-11', 'p1-011']
    """
    text = name.str.normalize("NFKC").str.replace(r"^0*(\d+)(?:[.,]0+)?$", "${1}")
    text = text.str.replace_all(r"[\s\p{Pd}\p{Cf}−_./]+", "-")
    # A dash at the end may be a sign, as in the axes X+ and X-.
    return text.str.replace_all(r"(^|\D)-(.)", "${1}${2}").str.replace_all(r"-(\D)", "${1}")


_LOOSER_SPELLINGS = (lambda name: name.str.to_lowercase(), _without_separators)


def _no_key_in_common(further: FurtherList, stated: list[str], named_by: list[str]) -> str:
    file = further.reading.source_file
    if not named_by:
        return f"{file} cannot be joined, since the axis list names no axes. Fill in their names."
    header = next(each.header for each in further.reading.headers if each.column == stated[-1])
    return (
        f"{file} names its rows by {_labels(stated, 'en')}, and the axis list by "
        f"{_labels(named_by, 'en')}. If its column “{header}” holds the same names, add "
        f"{column_flag(header, named_by[-1])}. Otherwise give both a key column in common."
    )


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


def _fits_by_filled_cells(axes: pl.DataFrame, keys: pl.DataFrame) -> pl.DataFrame:
    """The same by just those key cells that a row has filled."""
    key = keys.columns[1:]
    groups = keys.group_by(pl.col(name).is_null().alias(f"no_{name}") for name in key)
    return pl.concat(_fits(axes, rows, [n for n in key if rows[n].count()]) for _, rows in groups)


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
