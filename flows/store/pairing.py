"""Finds each axis of a new run in an earlier run."""

from typing import Literal

import polars as pl

from flows.lists.line_names import is_named_by_line
from flows.store.fleet import Subfleet
from flows.store.scope import FILE_IF_NO_PLANT
from schemas.axes import AXIS_COLUMNS, AXIS_KEY, ROW_COLUMNS

# What a list says of the drive itself. It tells apart the rows of a list that has no tags.
NAMEPLATE = (
    "motor_power_kw",
    "rated_speed_rpm",
    "motor_rated_torque_nm",
    "motor_type_code",
)
_DESCRIPTIONS = [
    name for name in ("machine_text", "plant_area") if name in ROW_COLUMNS | AXIS_COLUMNS
]
# So much of a column's values must last from one run to the next for it to describe the machines.
# Running hours and the date of the export do not.
_LASTING_WORDS, _LASTING_FIGURES = 0.5, 0.9

_index, _key = pl.col("axis_index"), pl.col("key")
_NO_DOUBT = pl.lit(None, pl.String)


def paired_axes(old: Subfleet, new: Subfleet) -> pl.DataFrame:
    """`old_index` and `new_index` of each axis. One of them is null if the axis came or went.

    Axes are paired by their names, and those that are named only by their lines by their cells.
    Where the cells leave it open, `doubt` says how the pair was made: "twin" for one of several
    drives that are described alike, and "line" for two rows that share nothing but their line.
    """
    if old.audit.run_id == new.audit.run_id:  # A re-check has the same rows in the same order.
        was, now = (side.results.select(_index).collect().to_series() for side in (old, new))
        return pl.DataFrame({"old_index": was, "new_index": now}).with_columns(doubt=_NO_DOUBT)

    if _lists(old) == _lists(new):  # Other settings or a new program may name a row otherwise.
        line = pl.struct("source_file", "source_row").hash()
        before, after = (side.results.select(_index, key=line).collect() for side in (old, new))
        return _joined(before, after, "full").with_columns(doubt=_NO_DOUBT)

    before, after = _names(old), _names(new)
    untagged = before.filter("is_line"), after.filter("is_line")
    if not all(map(len, untagged)):
        return _joined(before, after, "full").with_columns(doubt=_NO_DOUBT)
    by_cells = _paired_by_cells(old, new, *untagged)
    is_line = pl.col("old_index").is_in(untagged[0]["axis_index"].implode())
    by_name = _joined(*_without(before, after, by_cells), "full").with_columns(
        doubt=pl.when(is_line, pl.col("new_index").is_not_null()).then(pl.lit("line"))
    )
    return pl.concat([by_cells, by_name])


def _lists(side: Subfleet) -> list[tuple[str, str, str | None]]:
    return [
        (each["source_file"], each["sha256"], each["sheet"]) for each in side.audit.list_readings
    ]


def _names(side: Subfleet) -> pl.DataFrame:
    """`axis_index`, `is_line`, and the name as a hash, which keeps millions of axes small."""
    key = pl.struct(*_place(side), "axis_id").hash()
    is_line = is_named_by_line(side.audit.readings).fill_null(False)
    return side.results.select(_index, key=key, is_line=is_line).collect(engine="streaming")


def _place(side: Subfleet) -> list[pl.Expr]:
    return [pl.col("plant", "machine"), *([FILE_IF_NO_PLANT] if len(side.scope.files) > 1 else [])]


def _joined(
    before: pl.DataFrame, after: pl.DataFrame, how: Literal["full", "inner"]
) -> pl.DataFrame:
    """Rows of the same `key` are paired in their order."""
    left, right = before.select(_key, old_index=_index), after.select(_key, new_index=_index)
    if not left["key"].equals(right["key"]):
        left, right = _made_distinct(left), _made_distinct(right)
        return left.join(right, "key", how).select("old_index", "new_index")
    return left.drop("key").hstack(right.drop("key"))


def _made_distinct(rows: pl.DataFrame) -> pl.DataFrame:
    """The first row of each `key` keeps it, and the nth gets it raised by n."""
    if rows["key"].n_unique() == rows.height:
        return rows
    return rows.with_columns(_key + pl.int_range(pl.len(), dtype=pl.UInt64).over(_key))


def _without(
    before: pl.DataFrame, after: pl.DataFrame, pairs: pl.DataFrame
) -> tuple[pl.DataFrame, pl.DataFrame]:
    return (
        before.filter(~_index.is_in(pairs["old_index"].implode())),
        after.filter(~_index.is_in(pairs["new_index"].implode())),
    )


def _paired_by_cells(
    old: Subfleet, new: Subfleet, before: pl.DataFrame, after: pl.DataFrame
) -> pl.DataFrame:
    own = [name for name, _ in old.audit.own_columns.items() & new.audit.own_columns.items()]
    read = sorted((old.audit.read_columns & new.audit.read_columns) - {*AXIS_KEY, *_DESCRIPTIONS})
    # The user's columns may have any names, so they are numbered here.
    texts = {f"text_{n}": pl.selectors.by_name(t) for n, t in enumerate([*_DESCRIPTIONS, *own])}
    before, after = (
        side.axes(rows["axis_index"])
        .select(_index, *read, place=pl.struct(_place(side)).hash(), **texts)
        .collect()
        for side, rows in ((old, before), (new, after))
    )
    described = ["place", *(name for name in texts if _lasts(before[name], after[name]))]
    nameplate = [name for name in NAMEPLATE if name in read]
    before, after = (
        rows.select(
            _index,
            row=pl.struct(*described, *read).hash(),
            drive=pl.struct(*described, *nameplate).hash(),
            machine=pl.struct(described).hash(),
        ).with_columns(has_own_words=pl.col("machine").is_unique() & (pl.len() > 1))
        for rows in (before, after)
    )
    # From the surest to the least sure. Each takes its pairs from the rows that are left.
    rounds = (
        ("row", pl.lit(True), None),
        ("drive", _key.is_unique(), None),
        ("machine", pl.col("has_own_words"), None),
        ("drive", pl.lit(True), "twin"),
    )
    pairs = []
    for key, may_pair, doubt in rounds:
        left, right = (rows.with_columns(key=key).filter(may_pair) for rows in (before, after))
        pairs.append(_joined(left, right, "inner").with_columns(doubt=pl.lit(doubt, pl.String)))
        before, after = _without(before, after, pairs[-1])
    return pl.concat(pairs)


def _lasts(before: pl.Series, after: pl.Series) -> bool:
    """Whether the column says which machine a row is about, and not how it is doing tonight."""
    if before.dtype != after.dtype or before.dtype.is_nested():
        return False
    was, now = before.hash(), after.hash()
    kept = max(
        one.is_in(other.implode()).sum() / len(one) for one, other in ((was, now), (now, was))
    )
    has_words = before.dtype == pl.String and before.str.contains(r"\p{L}{3}").any()
    return kept >= (_LASTING_WORDS if has_words else _LASTING_FIGURES)
