"""Writes and reads `joined_from`, the column that says where each joined value stood.

It reads `spares.csv:3 (coupling, load_shaft_mm); survey.xlsx:7 (can_jam)`.
"""

from collections.abc import Sequence

import polars as pl

SEPARATOR = "; "
PATTERN = r"(?s)^(.*):([0-9]+) \(([a-z0-9_, ]+)\)$"
"""One origin: the file, the line and the columns."""


def file_name(name: str) -> str:
    """A further list's name must not hold what sets the origins apart."""
    return name.replace(SEPARATOR, ", ")


def origin(places: pl.DataFrame, has_won: pl.DataFrame) -> pl.Series:
    """One origin for each row of `places`, naming the columns of `has_won` that are true there."""
    names = pl.concat_str(
        (pl.when(name).then(pl.lit(name)) for name in has_won.columns),
        separator=", ",
        ignore_nulls=True,
    )
    # Each row's set of columns becomes one number, with a bit for each column. Few rows differ in
    # that number, so the text is built once for each number and not once for each row.
    sets = has_won.select(
        pl.sum_horizontal(
            pl.col(name).cast(pl.Int128) * pl.lit(1 << bit, pl.Int128)
            for bit, name in enumerate(has_won.columns)
        )
    ).to_series()
    first = sets.arg_unique()
    worded = has_won[first].select(pl.when(names != "").then(" (" + names + ")")).to_series()
    columns = sets.replace_strict(sets[first], worded, return_dtype=pl.String)
    return places.select(
        pl.concat_str("source_file", pl.lit(":"), "source_row", columns)
    ).to_series()


def joined_cells(axes: pl.DataFrame) -> pl.DataFrame:
    """`axis_index`, `column_name`, `source_file` and `source_row` of each joined value.

    >>> axes = pl.DataFrame({"axis_index": 0, "joined_from": "a (1).csv:3 (coupling, shock)"})
    >>> joined_cells(axes).rows()
    [(0, 'coupling', 'a (1).csv', 3), (0, 'shock', 'a (1).csv', 3)]
    """
    parts = pl.col("joined_from").struct
    return (
        axes.select("axis_index", pl.col("joined_from").str.split(SEPARATOR))
        .explode("joined_from")
        .drop_nulls()
        .with_columns(pl.col("joined_from").str.extract_groups(PATTERN))
        .select(
            "axis_index",
            column_name=parts[2].str.split(", "),
            source_file=parts[0],
            source_row=parts[1].cast(pl.Int64),
        )
        .explode("column_name")
    )


def came_from(files: Sequence[str], column: str | None = None) -> pl.Expr:
    """Whether an axis has a value from one of `files`: any, or the one in `column`. Never null."""
    if not files:
        return pl.lit(False)
    names = "|".join(map(pl.escape_regex, files))
    among = rf"[a-z0-9_, ]*\b{column}[,)]" if column else ""
    pattern = rf"(?:^|{SEPARATOR})(?:{names}):[0-9]+ \({among}"
    return pl.col("joined_from").str.contains(pattern).fill_null(False)


def at_joined_cells(issues: pl.DataFrame, axes: pl.DataFrame) -> pl.DataFrame:
    """Give each issue about a joined cell the file and line of that cell, unless it has a place."""
    if not axes["joined_from"].count():
        return issues
    unplaced = issues.filter(pl.col("source_row").is_null())["axis_index"].drop_nulls().unique()
    cells = joined_cells(axes.select("axis_index", "joined_from")[unplaced])
    both = issues.join(cells, on=["axis_index", "column_name"], how="left", maintain_order="left")
    stays = pl.col("source_row").is_not_null() | pl.col("source_row_right").is_null()
    return both.with_columns(
        pl.when(stays).then(name).otherwise(f"{name}_right")
        for name in ("source_file", "source_row")
    ).select(issues.columns)
