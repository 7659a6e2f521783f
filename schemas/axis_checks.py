"""The rules of `axis_rules`, and that each axis is named once, as checks of the schema `AXES`."""

from collections.abc import Iterable

import pandera.polars as pa
import polars as pl

from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.axis_rules import HAS_TORQUE, RATED_WITHIN_PEAK


def _sound_cells(data: pa.PolarsData, names: Iterable[str]) -> pl.LazyFrame:
    """A column that the frame lacks, and a cell that breaks a rule of its own, count as empty."""
    types = data.lazyframe.collect_schema()
    columns = [AXIS_COLUMNS[name] for name in dict.fromkeys(names)]
    return data.lazyframe.with_columns(
        pl.when(column.allows(pl.col(column.name))).then(column.name)
        if types.get(column.name) == column.dtype
        else pl.lit(None, column.dtype).alias(column.name)
        for column in columns
    ).select(column.name for column in columns)


def _row_check(name: str, holds: pl.Expr) -> pa.Check:
    names = holds.meta.root_names()
    return pa.Check(lambda data: _sound_cells(data, names).select(holds), name=name)


def _has_own_key(data: pa.PolarsData) -> pl.LazyFrame:
    keys = _sound_cells(data, AXIS_KEY).collect()
    # Equal keys have equal hashes, and hashes take far less memory to compare.
    is_alone = keys.hash_rows().is_unique() | keys["axis_id"].is_null()
    suspects = (~is_alone).arg_true()
    return is_alone.scatter(suspects, keys[suspects].is_unique()).to_frame().lazy()


# By the column that each is reported on.
ROW_CHECKS = {
    "motor_rated_torque_nm": [_row_check("rated_within_peak", RATED_WITHIN_PEAK)],
    "motor_peak_torque_nm": [_row_check("has_torque", HAS_TORQUE)],
    "axis_id": [pa.Check(_has_own_key, name="unique_key")],
}
