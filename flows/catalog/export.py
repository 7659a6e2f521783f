"""Writes a catalog as a folder that can be edited and laid over the built-in one."""

from pathlib import Path

import polars as pl

from flows.catalog.built_in import NOTES
from flows.catalog.catalog import Catalog
from flows.catalog.definitions import TABLES
from flows.errors import AuditError
from flows.tables.formula_guard import with_formula_guard


def export_catalog(catalog: Catalog, folder: Path, overwrite: bool = False) -> list[Path]:
    """Write the three tables and the notes on the built-in data, and return their paths."""
    contents = {folder / f"{t.name}.csv": _csv(getattr(catalog, t.name)) for t in TABLES}
    contents[folder / NOTES.name] = NOTES.read_bytes()
    try:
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
