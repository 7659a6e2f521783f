"""Loads the built-in catalog, with the user's folders laid over it."""

from collections.abc import Sequence
from pathlib import Path

from flows.catalog.built_in import built_in_catalog
from flows.catalog.catalog import Catalog
from flows.tables.records import ReadOptions


def load_catalog(overlays: Sequence[Path] = (), options: ReadOptions | None = None) -> Catalog:
    """The built-in catalog with each folder laid over it in turn, or an `AuditError`.

    Of `options`, only the decimal mark, the encoding and the language apply.
    """
    if not overlays:
        return built_in_catalog()

    from flows.catalog.assemble import assemble

    return assemble(overlays, options or ReadOptions())
