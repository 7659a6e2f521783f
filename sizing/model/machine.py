"""The class of the driven machine, and how it narrows the cells that the list leaves empty.

A class never overrules a cell, and an empty cell of the class narrows nothing.
"""

from collections.abc import Mapping

import polars as pl

from schemas.labels import WORDS
from schemas.machine_catalog import SHOCKS
from sizing.engine.interval import Interval, Unknown, empty_cell
from sizing.engine.phrases import phrase
from sizing.engine.terms import define
from sizing.model.application import is_general


def of_class(column: str) -> pl.Expr:
    """A cell of the class. All but `lifts` hold on general axes only."""
    cell = pl.col(f"machine.{column}")
    return cell if column == "lifts" else pl.when(is_general).then(cell)


# Naming the machine is easier than answering for each thing that its class would tell.
NO_CLASS = Unknown(
    "list", "machine_class", define("lacks_class", is_general & pl.col("machine_class").is_null())
)

_lifts = of_class("lifts")
is_vertical = define("carries_weight", pl.coalesce("is_vertical", _lifts, False))
# An upright pump or agitator is vertical too, but nothing drops if its coupling parts.
lifts_load = define("lifts_load", is_vertical & _lifts.fill_null(is_general))

# True, false, or null where neither the list nor the class says.
can_jam = define("may_jam", pl.coalesce("can_jam", of_class("can_jam")))
starts_under_load = define(
    "load_acts_at_start",
    is_vertical | pl.coalesce("starts_under_load", of_class("starts_under_load")),
)
is_periodic = define("is_periodic", of_class("periodic"))
most_starts_per_h = define("most_starts_per_h", of_class("max_starts_per_h"))

_lightest = define("lightest_shock", pl.coalesce("shock", of_class("shock_min"), pl.lit(SHOCKS[0])))
_heaviest = define(
    "heaviest_shock", pl.coalesce("shock", of_class("shock_max"), pl.lit(SHOCKS[-1]))
)
shock_is_by_class = define(
    "shock_is_by_class",
    pl.col("shock").is_null() & ((_lightest != SHOCKS[0]) | (_heaviest != SHOCKS[-1])),
)


def factor_by_shock(table: Mapping[str, float]) -> Interval:
    """From the entry for the lightest shocks that the axis may have, to that for the heaviest."""
    low, high = (
        shock.replace_strict(table, default=None, return_dtype=pl.Float64)
        for shock in (_lightest, _heaviest)
    )
    return Interval(low, high, (empty_cell("shock"), NO_CLASS.only_if(pl.col("shock").is_null())))


def _narrows(cell: str, column: str | None = None) -> pl.Expr:
    return pl.when(pl.col(cell).is_null()).then(of_class(column or cell))


_SHOCK_SPANS = [(a, b) for n, a in enumerate(SHOCKS) for b in SHOCKS[n:]]
ASSUMPTIONS = (
    phrase(
        "From the words that describe it, the machine is taken to be: {machine.label}.",
        "Nach ihrer Beschreibung gilt die Maschine als: {machine.label}.",
        pl.col("class_from_text"),
    ),
    *(
        phrase(
            f"Such a machine has {' to '.join(WORDS[s].en for s in dict.fromkeys(span))} shocks.",
            f"Stöße solcher Maschinen: {' bis '.join(WORDS[s].de for s in dict.fromkeys(span))}.",
            shock_is_by_class & (_lightest == span[0]) & (_heaviest == span[1]),
        )
        for span in _SHOCK_SPANS
    ),
    phrase("Such a machine can jam.", "Eine solche Maschine kann blockieren.", _narrows("can_jam")),
    phrase(
        "Such a machine cannot jam.", "Eine solche Maschine blockiert nicht.", ~_narrows("can_jam")
    ),
    phrase(
        "Such a machine starts without load.",
        "Eine solche Maschine läuft ohne Last an.",
        ~_narrows("starts_under_load") & ~is_vertical,
    ),
    phrase(
        "Such a machine starts under load.",
        "Eine solche Maschine läuft unter Last an.",
        _narrows("starts_under_load"),
    ),
    phrase(
        "Such a machine starts at most {most_starts_per_h} times an hour.",
        "Eine solche Maschine läuft höchstens {most_starts_per_h}-mal je Stunde an.",
        _narrows("starts_per_min", "max_starts_per_h").is_not_null(),
    ),
    phrase(
        "Such a machine holds a weight.",
        "Eine solche Maschine hält eine Last.",
        _narrows("is_vertical", "lifts"),
    ),
)
