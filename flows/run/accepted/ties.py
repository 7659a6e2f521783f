"""What runs remember of each entry that has applied: its axis, its coupling and its end."""

from collections.abc import Sequence

import polars as pl

from flows.run.accepted import entries
from flows.store.findings.derive import INSTALLED
from flows.store.fleet import Subfleet
from flows.store.stored_run import with_schema
from schemas.column import polars_schema
from schemas.findings import ENTRY_COLUMNS

TIES = "accepted_couplings"
# An entry with any cell changed is a new decision, and so holds for what is installed then.
TIE_KEY = (*ENTRY_COLUMNS, "file_name")
# The `state` of a tie is empty while its finding is there. A finding that went away unmended is
# hidden, and is still accepted when it shows again.
ENDED, _HIDDEN = "ended", "hidden"

_FIRST = [f"first_{name}" for name in INSTALLED]
_SCHEMA = pl.Schema(
    polars_schema(ENTRY_COLUMNS.values())
    | {"until": pl.Date()}
    | dict.fromkeys(("file_name", *_FIRST, "state"), pl.String())
)
_state = pl.col("state")


def stored_ties(fleet: Sequence[Subfleet]) -> pl.DataFrame | None:
    """A tie is kept until its entry's date, also while the entry is missing or misspelt."""
    runs = dict.fromkeys(subfleet.run for subfleet in fleet if subfleet.run.has(TIES))
    if not runs:
        return None
    stored = pl.concat(with_schema(run.scan(TIES), _SCHEMA) for run in runs)
    # Each run carries all ties, so the latest knows best. But an end is for good.
    state = pl.when((_state == ENDED).any()).then(pl.lit(ENDED)).otherwise(_state.last())
    return (
        stored.filter(pl.col("until") >= entries.today())
        .group_by(TIE_KEY, maintain_order=True)
        .agg(pl.col(_FIRST).first(), state=state)
        .pipe(_without_stand_ins)
        .collect()
    )


def with_new_ties(ties: pl.DataFrame | None, fits: pl.DataFrame) -> pl.DataFrame:
    """Tie each entry of `fits`, which has a finding now, unless it is tied already."""
    new = fits.lazy().with_columns(pl.col(INSTALLED).name.prefix("first_"))
    new = with_schema(new, _SCHEMA).unique(TIE_KEY, keep="first", maintain_order=True)
    if ties is None:
        return new.collect()
    # Version 0.2 did not note the list of an axis that has no plant. It is filled in here.
    unplaced = ties.lazy().filter(pl.col("file_name").is_null()).drop("file_name")
    placed = new.select(TIE_KEY).join(unplaced, list(ENTRY_COLUMNS), nulls_equal=True)
    every = pl.concat([ties.lazy(), placed, new]).unique(TIE_KEY, keep="first", maintain_order=True)
    return _with_state(_without_stand_ins(every).collect(), fits, pl.lit(None, pl.String))


def with_ends(ties: pl.DataFrame, idle: pl.DataFrame, closed: pl.DataFrame) -> pl.DataFrame:
    """End the ties of the `idle` entries, unless their finding was `closed` unmended."""
    unmended = closed.filter(~pl.col("outcome").is_in(["mended", "rules_changed", "invalid"]))
    check = pl.col("check_name")
    hidden = idle.join(unmended.select("axis_index", closed_check=check), "axis_index")
    hidden = hidden.filter(check.is_null() | (check == pl.col("closed_check")))
    ties = _with_state(ties, hidden, pl.lit(_HIDDEN))
    return _with_state(ties, idle, _state.fill_null(ENDED))


def _with_state(ties: pl.DataFrame, these: pl.DataFrame, state: pl.Expr) -> pl.DataFrame:
    """Give the ties of these entries a state, unless they have ended."""
    terms = list(ENTRY_COLUMNS)
    files = these.group_by(terms).agg(files="file_name")
    rows = ties.join(files, terms, "left", nulls_equal=True, maintain_order="left")
    file, files_meant = pl.col("file_name"), pl.col("files")
    is_meant = files_meant.is_not_null() & (file.is_null() | files_meant.list.contains(file))
    state = pl.when(is_meant, _state.ne_missing(ENDED)).then(state).otherwise(_state)
    return rows.with_columns(state=state).drop("files")


def _without_stand_ins(ties: pl.LazyFrame) -> pl.LazyFrame:
    """A tie of version 0.2 goes once it has been given its list."""
    file = pl.col("file_name")
    return ties.filter(file.is_not_null() | file.is_null().all().over(list(ENTRY_COLUMNS)))
