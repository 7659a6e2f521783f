"""Warnings about cells that are read, but whose look may tell a person something else."""

from collections.abc import Iterator, Mapping

import polars as pl

from flows.tables.headers.table_top import Heading
from flows.tables.messages import input_issues, shown
from flows.tables.workbooks.rich_text import STROKE
from flows.tables.workbooks.sheet_xml import SheetFacts
from schemas.column import Column
from schemas.text import Language, Text, say

_STRUCK_OUT = Text(
    'Text in this row is struck out ("{cell}"), but is read all the same. Delete the row or the '
    "text if it no longer holds.",
    'In dieser Zeile ist Text durchgestrichen ("{cell}"), wird aber trotzdem gelesen. Die Zeile '
    "oder den Text löschen, falls er nicht mehr gilt.",
)
_MERGED_ACROSS = Text(
    'The cell "{cell}" is merged across several columns and counts only in the first, so '
    '"{header}" is empty. If it holds there too, unmerge the cells and write it in each.',
    'Die Zelle "{cell}" ist über mehrere Spalten verbunden und zählt nur in der ersten; '
    '"{header}" bleibt leer. Falls sie auch dort gilt: den Verbund aufheben und sie in jede '
    "schreiben.",
)


def struck_out_warnings(
    rows: pl.DataFrame, ours: Mapping[str, Column], facts: SheetFacts, language: Language
) -> pl.DataFrame:
    """One warning for each row in which a cell that we read is struck out, or a part of it."""

    def if_struck(key: str) -> pl.Expr:
        whole = facts.struck_out.filter(column=int(key))["row"].implode()
        is_struck = pl.col("source_row").is_in(whole) | pl.col(key).str.contains(STROKE)
        return pl.when(is_struck).then(key)

    first = pl.coalesce(*map(if_struck, ours), pl.lit(None, pl.String))
    struck = rows.select("source_row", raw_value=first).drop_nulls()
    message = say(_STRUCK_OUT, language, cell=shown(pl.col("raw_value")))
    return input_issues(struck, None, "warning", message)


def merged_across_warnings(
    rows: pl.DataFrame,
    ours: Mapping[str, Column],
    facts: SheetFacts,
    heading: Heading,
    language: Language,
) -> Iterator[pl.DataFrame]:
    """A warning wherever a filled cell covers another of our columns."""
    across = facts.merged.filter(pl.col("left") < pl.col("right"))
    for (left,), ranges in across.partition_by("left", as_dict=True).items():
        if str(left) not in rows:
            continue
        cells = rows.select("source_row", raw_value=str(left)).drop_nulls()
        cells = cells.join(ranges, left_on="source_row", right_on="top", maintain_order="left")
        for key, column in ours.items():
            covering = cells.filter(pl.col("left") < int(key), pl.col("right") >= int(key))
            if covering.height:
                cell, header = shown(pl.col("raw_value")), heading.headers[int(key)]
                message = say(_MERGED_ACROSS, language, cell=cell, header=header)
                yield input_issues(covering, column.name, "warning", message)
