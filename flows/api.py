"""The audit for notebooks: a frame of axes in, the result tables out. No files, no Prefect."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import polars as pl

from flows.catalog.load import load_catalog
from flows.errors import AuditError
from flows.lists.joined.with_files import FurtherLists
from flows.lists.read_lists import read_exports, read_frame, read_further_frames
from flows.lists.settings import checked_skip, checked_values, load_settings
from flows.lists.validate import validate_axes
from flows.paths import user_path
from flows.run.accepted.axis_of_entry import with_their_axes
from flows.run.accepted.entries import read_entries
from flows.run.accepted.marking import Marker
from flows.run.partition import PARTITION_AXES, judge_partitions
from flows.run.preferences import Preferences
from flows.run.result_tables import Tables, as_table
from flows.run.steps import Steps
from flows.tables.records import ReadOptions
from schemas.results import RESULT_TABLES
from schemas.text import Language

__all__ = ["AuditError", "AuditTables", "audit_axes"]

_RUN_ID = "unstored"


@dataclass(frozen=True)
class AuditTables:
    """The four result tables of docs/results.md."""

    results: pl.DataFrame
    checks: pl.DataFrame
    recommendations: pl.DataFrame
    input_issues: pl.DataFrame


def audit_axes(
    axes: pl.DataFrame | pl.LazyFrame | str | Path,
    *,
    catalogs: Sequence[str | Path] = (),
    makers: Sequence[str] = (),
    series: Sequence[str] = (),
    defaults: Mapping[str, str] | None = None,
    language: Language = "en",
    with_frames: Sequence[pl.DataFrame | pl.LazyFrame] = (),
    assume_typical: bool = False,
    max_utilisation: float | None = None,
    accepted: str | Path | pl.DataFrame | None = None,
    columns: Mapping[str, str] | Sequence[str] = (),
    values: Mapping[str, Mapping[str, str]] | None = None,
    skip: Mapping[str, Sequence[str]] | None = None,
    sheet: str | Sequence[str] | None = None,
) -> AuditTables:
    """Size every row of `axes`: a frame that is read like an export, or the path of one.

    `catalogs` are folders to lay over the built-in catalog. `makers` and `series` limit what is
    recommended. `defaults` fill empty cells, and are recorded as assumptions. `with_frames` are
    further lists about the same axes, joined by their key columns. `accepted` is a file or a frame
    of accepted findings. `columns`, `values` and `skip` are the settings' `[headers]`, `[values]`
    and `[skip]`. `sheet` names one or more sheets of a workbook.

    A bad row becomes an `invalid` result. An unusable frame or catalog raises `AuditError`.
    """
    catalog = load_catalog([user_path(folder) for folder in _several(catalogs)])
    preferences = Preferences(
        _several(makers),
        _several(series),
        language=language,
        assume_typical=assume_typical,
        max_utilisation=max_utilisation,
    )
    preferences = preferences.spelt_as_in(catalog)
    if isinstance(columns, Mapping):
        columns = [f"{header}={name}" for header, name in columns.items()]
    site = replace(
        load_settings(None, (), _several(columns)),
        defaults=defaults or {},
        values=checked_values(values or {}, ""),
        skip=checked_skip(skip or {}, "skip"),
    )
    options = site.read_options(sheet, language=language)
    further = with_frames if isinstance(with_frames, Sequence) else [with_frames]
    if isinstance(axes, str | Path):
        lists = FurtherLists(lists=read_further_frames(further, options))
        export = read_exports([user_path(axes)], options, lists)
    else:
        export = read_frame(axes, options, further)
    export = validate_axes(export, language, catalog)
    marker, entries = Marker(), None
    if accepted is not None:
        entries = read_entries(accepted, ReadOptions(language=language))
        entries = with_their_axes(
            entries, [export.axes.lazy()], map(asdict, export.readings), language
        )
    found = {"input_issues": [as_table("input_issues", export.issues, _RUN_ID)]}

    def collect(tables: Tables) -> None:
        for name in RESULT_TABLES:
            found.setdefault(name, []).append(tables[name])

    judge_partitions(
        export.axes.iter_slices(PARTITION_AXES),
        catalog,
        preferences,
        _RUN_ID,
        Steps(),
        marker=marker,
        entries=entries,
        store=collect,
    )
    if (warnings := marker.warnings) is not None:
        found["input_issues"].append(as_table("input_issues", warnings, _RUN_ID))
    return AuditTables(**{name: pl.concat(frames) for name, frames in found.items()})


def _several(names: Sequence[str | Path] | Path) -> tuple[str, ...]:
    # A lone string is a sequence too, of its letters.
    return (str(names),) if isinstance(names, str | Path) else tuple(map(str, names))
