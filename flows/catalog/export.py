"""Writes a catalog as a folder that can be edited and laid over the built-in one."""

from io import BytesIO
from pathlib import Path

import polars as pl

from flows.catalog.built_in import NOTES
from flows.catalog.catalog import Catalog
from flows.catalog.definitions import TABLES, WORKBOOK
from flows.errors import AuditError
from flows.tables.formula_guard import with_formula_guard


def export_catalog(
    catalog: Catalog, folder: Path, overwrite: bool = False, as_workbook: bool = False
) -> list[Path]:
    """Write the tables and the notes on the built-in data, and return their paths."""
    csv_paths = [folder / f"{table.name}.csv" for table in TABLES]
    try:
        if as_workbook and (first := [path.name for path in csv_paths if path.exists()]):
            raise AuditError(
                f"{folder} holds {', '.join(first)}, which an audit would read in place of "
                f"{WORKBOOK}. Choose another folder."
            )
        if as_workbook:
            contents = {folder / WORKBOOK: _workbook(catalog)}
        else:
            contents = {p: _csv(catalog.rows(t)) for p, t in zip(csv_paths, TABLES, strict=True)}
        contents[folder / NOTES.name] = NOTES.read_bytes()
        if not overwrite and (taken := [path.name for path in contents if path.exists()]):
            raise AuditError(
                f"{folder} already holds {', '.join(taken)}. "
                "Choose another folder, or add --force to replace them."
            )
        folder.mkdir(parents=True, exist_ok=True)
        _write_all(contents)
    except OSError as error:
        raise AuditError(
            f"{folder} cannot be written ({error.strerror}). Choose another folder."
        ) from None
    return list(contents)


def _write_all(contents: dict[Path, bytes]) -> None:
    """A full disk must not leave a cut-off table, which would still read as a catalog."""
    drafts = {path: path.with_name(f".{path.name}.draft") for path in contents}
    try:
        for path, draft in drafts.items():
            draft.write_bytes(contents[path])
        for path, draft in drafts.items():
            draft.replace(path)
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


def _csv(table: pl.DataFrame) -> bytes:
    guarded = table.with_columns(with_formula_guard(pl.col(pl.String)))
    # The byte order mark tells Excel that this is UTF-8.
    return guarded.write_csv(float_scientific=False).encode("utf-8-sig")


def _workbook(catalog: Catalog) -> bytes:
    from xlsxwriter import Workbook

    content = BytesIO()
    settings = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with Workbook(content, settings) as book:
        # As text, or Excel would make a date of a size such as 1/2 when it is edited.
        bold, text = book.add_format({"bold": True}), book.add_format({"num_format": "@"})
        for table in TABLES:
            rows, sheet = catalog.rows(table), book.add_worksheet(table.name)
            sheet.write_row(0, 0, rows.columns, bold)
            for position, cells in enumerate(rows):
                is_text = cells.dtype == pl.String
                write = sheet.write_string if is_text else sheet.write
                for row, cell in enumerate(cells, start=1):
                    if cell is not None:
                        write(row, position, cell)
                width = max(
                    [len(cells.name) + 3, *cells.cast(pl.String).str.len_chars().fill_null(0)]
                )
                sheet.set_column(position, position, min(width + 1, 40), text if is_text else None)
            sheet.autofilter(0, 0, rows.height, rows.width - 1)
            sheet.freeze_panes(1, 1)
    return content.getvalue()
