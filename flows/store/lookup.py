"""Finds an axis of the fleet by its name."""

from pathlib import Path

import polars as pl
from rapidfuzz import process, utils

from flows.errors import AuditError
from flows.store.fleet import Subfleet, fleet
from schemas.axes import AXIS_KEY

_MOST_CHOICES = 8


def find_axis(
    output: Path, axis_id: str, plant: str | None = None, machine: str | None = None
) -> list[tuple[Subfleet, pl.DataFrame]]:
    """The axis's row of `results`, with the subfleet that holds it. A repeated key gives each."""
    wanted = dict(zip(AXIS_KEY, (plant, machine, axis_id), strict=True))
    # An empty --plant or --machine asks for the axis that has none.
    is_wanted = [pl.col(k).fill_null("") == v for k, v in wanted.items() if v is not None]
    subfleets = fleet(output)
    keys = pl.concat(subfleet.scan("results").select(AXIS_KEY) for subfleet in subfleets)
    matches = keys.filter(is_wanted).unique(maintain_order=True).collect()
    if matches.is_empty():
        raise AuditError(f"{output}: {_not_found(keys, axis_id)}")
    if matches.height > 1:
        raise AuditError(
            f"{output}: {matches.height} axes are named {axis_id}. Choose one: {_choices(matches)}"
        )
    return [
        (subfleet, row)
        for subfleet in subfleets
        for row in subfleet.scan("results").filter(is_wanted).collect().iter_slices(1)
    ]


def _choices(keys: pl.DataFrame) -> str:
    flags = [
        " ".join(
            f'--{name} "{value or ""}"' for name, value in zip(AXIS_KEY[:2], row, strict=False)
        )
        for row in keys.head(_MOST_CHOICES).rows()
    ]
    return "; ".join(flags) + ("; …" if keys.height > _MOST_CHOICES else ".")


def _not_found(keys: pl.LazyFrame, axis_id: str) -> str:
    elsewhere = keys.filter(axis_id=axis_id).unique(maintain_order=True).collect()
    if elsewhere.height:
        return f"that plant or machine has no axis {axis_id}. It is in: {_choices(elsewhere)}"
    names = keys.select(pl.col("axis_id").drop_nulls().unique(maintain_order=True)).collect()
    near = process.extract(
        axis_id,
        names["axis_id"].to_list(),
        processor=utils.default_process,
        limit=3,
        score_cutoff=70,
    )
    hint = f"Did you mean {', '.join(name for name, *_ in near)}?" if near else ""
    return f"no axis is named {axis_id}. {hint or 'Give an axis_id of the audited list.'}"
