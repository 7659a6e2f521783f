"""`on_motor_shaft` is the plain way to say that `upstream_ratio` is 1, or that it is not."""

import polars as pl

from flows.tables.messages import input_issues
from schemas.text import Language, Text

_ON_SHAFT, _RATIO = pl.col("on_motor_shaft"), pl.col("upstream_ratio")
_BOTH = Text(
    "The coupling is said to sit on the motor's shaft, but a gear before it has a ratio too. The "
    "ratio is used: empty it if the gear comes after the coupling.",
    "Die Kupplung soll auf der Motorwelle sitzen, doch ein Getriebe davor hat eine Übersetzung. "
    "Diese gilt: die Zelle leeren, falls das Getriebe hinter der Kupplung sitzt.",
)


def with_motor_shaft_ratio(axes: pl.DataFrame) -> pl.DataFrame:
    return axes.with_columns(_RATIO.fill_null(pl.when(_ON_SHAFT).then(1.0)))


def without_denied_ratio(axes: pl.DataFrame, joined: pl.DataFrame) -> pl.DataFrame:
    """A "no" in one of the `joined` rows overrules the list's ratio of 1."""
    if "on_motor_shaft" not in joined:
        return axes
    is_denied = pl.col("axis_index").is_in(joined.filter(~_ON_SHAFT)["axis_index"].implode())
    return axes.with_columns(pl.when(~(is_denied & (_RATIO == 1))).then(_RATIO))


def ratio_warnings(axes: pl.DataFrame, language: Language) -> pl.DataFrame:
    rows = axes.lazy().filter(_ON_SHAFT, _RATIO != 1).select("axis_index").collect()
    return input_issues(rows, "upstream_ratio", "warning", pl.lit(_BOTH.to(language)))
