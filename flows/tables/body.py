"""The rows of a grid, read with the file's one number convention."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import polars as pl

from flows.tables import size_limits
from flows.tables.cells.cell_errors import overflow_issues
from flows.tables.cells.decimal_mark import Convention, Evidence, Mark, decide, weigh
from flows.tables.cells.typed_columns import NOTES, type_cells
from flows.tables.grid import Grid, typed_as_text
from flows.tables.headers.header_matching import FileColumn, Matcher
from flows.tables.messages import file_warning
from flows.tables.non_data_rows import SKIPPED, data_rows_only
from flows.tables.other_tables import repeated_headers
from flows.tables.records import ReadOptions
from schemas.text import Text

_SAMPLE_ROWS = 200
_POINT_ASSUMED = Text(
    '"{cell}" is read with a decimal point, as is usual between commas. If the point sets off '
    "thousands, run again with --decimal ,",
    '"{cell}" wird mit Dezimalpunkt gelesen, wie zwischen Kommas üblich. Falls der Punkt Tausender '
    "trennt: mit --decimal , wiederholen.",
)


@dataclass
class Body:
    convention: Convention
    is_unsettled: bool = False
    """Whether the first cells with a mark were mixed or ambiguous."""
    parts: list[pl.DataFrame] = field(default_factory=list)
    """`source_row`, our columns by name, and the user's own by their key."""
    notes: list[pl.DataFrame] = field(default_factory=lambda: [NOTES.to_frame()])
    skipped: list[pl.DataFrame] = field(default_factory=lambda: [SKIPPED.to_frame()])
    issues: list[pl.DataFrame] = field(default_factory=list)
    short_rows: pl.Series = field(default_factory=lambda: pl.Series(dtype=pl.Int64))
    with_units: set[str] = field(default_factory=set)
    with_bare_numbers: set[str] = field(default_factory=set)


@dataclass(frozen=True)
class BodyReader:
    source: Path | str
    grid: Grid
    fields: Sequence[FileColumn]
    matcher: Matcher
    options: ReadOptions

    def read(self) -> Body:
        """Take the decimal mark from the first rows; look at all only if a cell has the other."""
        if self.options.decimal:
            return self._read(Convention(self.options.decimal))
        body = self._read(None)
        if not body.is_unsettled and "other_mark" not in pl.concat(body.notes)["cause"]:
            return body
        evidence = weigh(self._number_cells(batch) for batch, _ in self._batches())
        convention = decide(self.source, evidence, self._usual_mark())
        del body  # Two copies of a large table must not be in memory at once.
        body = self._read(convention)
        if not evidence.marks and "either" in evidence.first:
            body.issues += self._point_assumed(evidence)
        return body

    def _usual_mark(self) -> Mark | None:
        """A program that writes our column names between commas writes decimal points."""
        is_ours = all(f.header == f.column.name for f in self.fields if f.column)
        return "." if is_ours and self.grid.separator == "," else None

    def _point_assumed(self, evidence: Evidence) -> list[pl.DataFrame]:
        row, header, cell = evidence.first["either"]
        message = _POINT_ASSUMED.to(self.options.language).format(cell=cell.strip())
        return [file_warning(message, row, header, cell)] if "." in cell else []

    def _batches(self) -> Iterator[tuple[pl.DataFrame, pl.DataFrame]]:
        for batch in self.grid.batches():
            if self.grid.format == "parquet":
                yield batch, SKIPPED.to_frame()
                continue
            rows, skipped = data_rows_only(batch, self.grid.heading, self.fields)
            if len(lines := repeated_headers(self.source, rows, self.grid.heading, self.matcher)):
                rows = rows.filter(~pl.col("source_row").is_in(lines.implode()))
                skipped = pl.concat([skipped, lines.to_frame().with_columns(kind=pl.lit("page"))])
            if "overflows" in rows and rows["overflows"].any():
                # The cells of such a row may have slipped, so only its names are believed.
                doubtful = [f.key for f in self.fields if f.column and not _is_name(f)]
                rows = rows.with_columns(pl.when(~pl.col("overflows")).then(pl.col(doubtful)))
            yield rows, skipped

    def _number_cells(self, batch: pl.DataFrame) -> pl.DataFrame:
        """The cells of our number columns that are stored as text, one under the other."""
        cells = [
            pl.DataFrame(
                schema={"source_row": pl.Int64, "header": pl.String, "raw_value": pl.String}
            )
        ]
        for item in self.fields:
            if item.column and item.column.dtype is pl.Float64 and item.key in batch:
                rows = typed_as_text(batch, item.key)
                header = pl.repeat(item.header, rows.height, eager=True)
                cells.append(
                    pl.DataFrame(
                        {
                            "source_row": rows["source_row"],
                            "header": header,
                            "raw_value": rows[item.key],
                        }
                    )
                )
        return pl.concat(cells)

    def _read(self, convention: Convention | None) -> Body:
        body = Body(convention or Convention(None))
        named = max(int(f.key) for f in self.fields if f.header) + 1
        own = [f.key for f in self.fields if not f.column]
        for batch, skipped in self._batches():
            if convention is None and body.convention.decimal is None and not body.is_unsettled:
                self._look_for_marks(batch, body)
            typed = type_cells(batch, self.fields, body.convention)
            carried = batch.select(own)
            if self.grid.format == "text":
                carried = carried.select(pl.all().str.strip_chars().replace("", None))
            body.parts.append(pl.DataFrame([batch["source_row"], *typed.values, *carried]))
            body.notes.append(typed.notes)
            self._enforce_limits(body)
            body.skipped.append(skipped)
            body.with_units |= typed.with_units
            body.with_bare_numbers |= typed.with_bare_numbers
            if "cells" in batch:
                body.short_rows.append(batch["source_row"].filter(batch["cells"] < named))
                long_rows = batch.select("source_row", "cells").filter(batch["overflows"])
                separator = self.grid.separator or ""
                body.issues.append(overflow_issues(long_rows, separator, self.options.language))
        return body

    def _look_for_marks(self, batch: pl.DataFrame, body: Body) -> None:
        evidence = weigh([self._number_cells(batch.head(_SAMPLE_ROWS))])
        if not evidence.marks and batch.height > _SAMPLE_ROWS:
            evidence = weigh([self._number_cells(batch)])
        body.convention = Convention(evidence.marks[0] if evidence.marks else None)
        body.is_unsettled = bool(evidence.counts) and len(evidence.marks) != 1

    def _enforce_limits(self, body: Body) -> None:
        rows = sum(part.height for part in body.parts)
        size_limits.enforce(
            self.source, rows, size_limits.ROWS, "rows", "Split it into several runs."
        )
        # A long cell is either kept as text, or noted as unreadable.
        for kept in (body.parts[-1], body.notes[-1]):
            for cells in kept.select(pl.col(pl.String)):
                if (cells.str.len_bytes() > size_limits.CELL_CHARACTERS).any():
                    longest = cells.str.len_chars().arg_max() or 0
                    place = f"{self.source}, line {kept['source_row'][longest]}"
                    found, what = len(cells[longest]), "characters in a cell"
                    size_limits.enforce(
                        place, found, size_limits.CELL_CHARACTERS, what, "Shorten it."
                    )


def _is_name(item: FileColumn) -> bool:
    return bool(item.column and item.column.dtype is pl.String and not item.column.words)
