"""Finds the plants and lists that have markedly fewer judged axes than before."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import polars as pl

from flows.store.comparison import Comparison
from flows.store.fleet import Subfleet
from flows.store.scope import file_name
from schemas.results import STATUSES

# An alarm is raised when one in so many is lost.
_ONE_IN = 10

# A plant, or else the name of a file.
_Place = tuple[str | None, str | None]


def lost_axes(comparison: Comparison) -> Iterator[dict[str, Any]]:
    """Rows of `losses`, for the places that the new run replaces."""
    if not comparison.has_same_cells:
        yield from _losses(comparison.old, _judged(comparison.new))


def missing_axes(subfleet: Subfleet) -> Iterator[dict[str, Any]]:
    """Rows of `losses`, for places that the lists of a new run should have had."""
    return _losses(subfleet, Counter())


def _losses(old: Subfleet, now: Counter[_Place]) -> Iterator[dict[str, Any]]:
    for (plant, file), before in sorted(_judged(old).items(), key=str):
        is_compared = plant in old.scope.plants or file in old.scope.files
        if is_compared and (before - now[plant, file]) * _ONE_IN >= before:
            counts = {"judged_before": before, "judged_now": now[plant, file]}
            yield {"alarm": "axes_lost", "plant": plant, "source_file": file, **counts}


def _judged(subfleet: Subfleet) -> Counter[_Place]:
    """A file counts its rows with a plant too, so that filling in the plant loses nothing."""
    results = replace(subfleet, scope=subfleet.audit.scope).results
    groups = results.filter(pl.col("verdict").is_in(STATUSES)).group_by("plant", "source_file")
    counts = Counter[_Place]()
    for plant, source_file, axes in groups.len().collect(engine="streaming").rows():
        counts[None, file_name(source_file)] += axes
        if plant is not None:
            counts[plant, None] += axes
    return counts
