"""The axes of a stored audit as its lists gave them, before any answer or default."""

import polars as pl

from flows.lists.joined.origins import came_from
from flows.store.audit_record import Audit
from flows.store.fleet import Subfleet
from flows.store.stored_run import Run
from schemas import filled_cells
from schemas.axes import AXIS_COLUMNS, AXIS_KEY


def validated_axes(run: Run, audit: Audit) -> pl.LazyFrame:
    indices = pl.int_range(audit.first_index, audit.first_index + audit.rows, eager=True)
    return Subfleet(run, audit, audit.scope).axes(indices)


def survey_files(audit: Audit) -> list[str]:
    return [each["source_file"] for each in audit.readings if each.get("role") == "survey"]


def listed_axes(run: Run, audit: Audit) -> pl.LazyFrame:
    """A run of version 0.2 does not say which cell an answer replaced, so that cell is empty."""
    axes, defaults, replaced = validated_axes(run, audit), "defaults_used", "replaced_cells"
    filled = axes.select(pl.col(defaults, replaced).count()).collect()
    surveys = survey_files(audit)

    def listed(name: str) -> pl.Expr:
        cell = pl.col(name)
        if filled[defaults].item():
            cell = pl.when(~filled_cells.has_any(pl.col(defaults), name)).then(cell)
        if surveys:
            cell = pl.when(~came_from(surveys, name)).then(cell)
        if filled[replaced].item():
            before = pl.col(replaced).str.json_path_match(f"$.{name}")
            dtype = AXIS_COLUMNS[name].dtype
            before = before == "true" if dtype is pl.Boolean else before.cast(dtype)
            was_replaced = pl.col(replaced).str.contains(f'"{name}":', literal=True)
            cell = pl.when(was_replaced).then(before).otherwise(cell)
        return cell.alias(name)

    return axes.with_columns(listed(name) for name in AXIS_COLUMNS if name not in AXIS_KEY)
