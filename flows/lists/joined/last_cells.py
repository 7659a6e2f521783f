"""Of the joined cells for one axis and column, the last wins.

`rows` are those of all further lists, sorted by `axis_index` and then as they were given.
"""

from collections.abc import Sequence

import polars as pl

PLACE = ("source_file", "source_row")
_index = pl.col("axis_index")


def winners_of(rows: pl.DataFrame, names: Sequence[str], axes: int) -> pl.DataFrame:
    """For each axis and column, the position in `rows` of its last filled cell."""
    places = rows.select(_index).with_row_index("position")

    def last_of_each_axis(filled: pl.DataFrame) -> pl.Series:
        last = filled.filter(_index.ne_missing(_index.shift(-1)))
        nowhere = pl.repeat(None, axes, dtype=pl.UInt32, eager=True)
        return nowhere.scatter(last["axis_index"], last["position"])

    of_full_columns = last_of_each_axis(places)
    return pl.DataFrame(
        {
            name: last_of_each_axis(places.filter(rows[name].is_not_null()))
            if rows[name].has_nulls()
            else of_full_columns
            for name in names
        }
    )


def merged(axes: pl.DataFrame, rows: pl.DataFrame, winner: pl.Series) -> pl.Series:
    """One column of `axes`, with the joined cell in each place where `winner` names one."""
    name = winner.name
    cells = rows[name].gather(winner)
    if name in axes and axes[name].count() and cells.has_nulls():
        return cells.zip_with(winner.is_not_null(), axes[name])
    return cells
