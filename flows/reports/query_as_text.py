"""The rows of a query as a table, CSV or JSON. DuckDB words each value, whatever its type."""

import json
import re
from collections.abc import Iterator, Sequence

import polars as pl
from duckdb import DuckDBPyRelation
from rich.cells import cell_len

from flows.reports.captions import printable
from flows.tables.formula_guard import with_formula_guard

TABLE_ROWS = 1000

_NUMBER = re.compile(r"u?(tiny|small|big|huge)?int(eger)?|float|double|decimal")
# JSON lets these stand as they are, and a terminal would obey them.
_UNESCAPED_CONTROLS = re.compile(r"[\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_JSON_TEXT_OR_NO_NUMBER = re.compile(r'("(?:[^"\\]|\\.)*")|NaN|-?Infinity')


def is_number(kind: str) -> bool:
    return bool(_NUMBER.fullmatch(kind))


def columns_as(rows: DuckDBPyRelation, wordings: Sequence[str]) -> pl.DataFrame:
    """Each column put into its SQL, and named by its position, as a query may use a name twice."""
    cells = ", ".join(f"{sql.format(f'#{n}')} AS c{n}" for n, sql in enumerate(wordings, start=1))
    # Run to its end first, so that an error in the last row is DuckDB's own.
    return pl.DataFrame(rows.project(cells).materialize())


def _texts(rows: DuckDBPyRelation, wording: str = "{}") -> pl.DataFrame:
    return columns_as(rows, [f"{wording}::VARCHAR"] * len(rows.columns))


def as_table(rows: DuckDBPyRelation) -> Iterator[str]:
    found = _texts(rows.limit(TABLE_ROWS + 1))
    cells = [rows.columns, *found.head(TABLE_ROWS).fill_null("").rows()]
    cells = [[printable(cell) for cell in line] for line in cells]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    to_the_right = [is_number(dtype.id) for dtype in rows.types]
    for line in cells:
        gaps = (" " * (width - cell_len(cell)) for cell, width in zip(line, widths, strict=True))
        padded = zip(line, gaps, to_the_right, strict=True)
        yield "  ".join(gap + c if right else c + gap for c, gap, right in padded).rstrip() + "\n"
    if found.height > TABLE_ROWS:
        yield f"Only the first {TABLE_ROWS} rows are shown. --format csv or json gives all.\n"


def as_csv(
    rows: DuckDBPyRelation, separator: str = ",", decimal: str = ".", line_end: str = "\n"
) -> Iterator[str]:
    number = "{}::VARCHAR" if decimal == "." else "replace({}::VARCHAR, '.', ',')"
    found = columns_as(rows, [number if is_number(t.id) else "{}::VARCHAR" for t in rows.types])
    header = pl.DataFrame([rows.columns], schema=found.schema, orient="row")
    guarded = [with_formula_guard(pl.col(name)) for name in found.columns]
    for some in (header, *found.iter_slices()):
        yield some.select(guarded).write_csv(
            include_header=False, separator=separator, line_terminator=line_end
        )


def as_json(rows: DuckDBPyRelation) -> Iterator[str]:
    """A list with an object for each row. NaN and infinity, which JSON lacks, are null."""
    found = _texts(rows, "to_json({})").fill_null("null")
    members = (
        pl.lit(json.dumps(name, ensure_ascii=False) + ": ") + pl.col(column)
        for name, column in zip(_distinct(rows.columns), found.columns, strict=True)
    )
    objects = found.select("\n{" + pl.concat_str(members, separator=", ") + "}")
    yield "["
    for done, some in enumerate(objects.iter_slices()):
        text = ("," if done else "") + some.to_series().str.join(",").item()
        if "NaN" in text or "Infinity" in text:
            text = _JSON_TEXT_OR_NO_NUMBER.sub(lambda match: match[1] or "null", text)
        yield _UNESCAPED_CONTROLS.sub(lambda match: f"\\u{ord(match[0]):04x}", text)
    yield "\n]\n"


def _distinct(names: Sequence[str]) -> list[str]:
    keys: list[str] = []
    for name in names:
        key, repeat = name, 0
        while key in keys:
            repeat += 1
            key = f"{name}_{repeat}"
        keys.append(key)
    return keys
