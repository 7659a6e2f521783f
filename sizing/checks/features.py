"""What the axis may ask of the design: that it is fail-safe, plugs in, or is approved for ATEX."""

import polars as pl

from schemas.text import Text
from sizing.engine.check import Check, Rule
from sizing.engine.interval import Unknown
from sizing.engine.phrases import Phrase, phrase
from sizing.engine.terms import define
from sizing.model.coupling import is_fail_safe, is_plug_in
from sizing.model.machine import lifts_load

_required = pl.col("fail_safe_required")
# A torn tyre parts the load from the motor's brake. Only a brake on the load's side would hold it.
may_need_fail_safe = define("may_need_fail_safe", _required.fill_null(lifts_load))
_surely_needs_it = define("surely_needs_fail_safe", _required.fill_null(False))
is_explosive = define("is_explosive", pl.col("explosive_atmosphere").fill_null(False))


def _words(has_it: pl.Expr, adjective: Text) -> tuple[Phrase, Phrase, Phrase]:
    """For a part that lacks the feature, that may have it, and that has it."""
    return (
        phrase(
            f"The coupling is not {adjective.en}, and must be",
            f"Die Kupplung ist nicht {adjective.de}, muss es aber sein",
            ~has_it,
        ),
        phrase(
            f"The coupling must be {adjective.en}, and the catalog does not say whether it is",
            f"Die Kupplung muss {adjective.de} sein, der Katalog sagt dazu nichts",
            has_it.is_null(),
        ),
        phrase(
            f"It is {adjective.en}, as required", f"Sie ist {adjective.de}, wie gefordert", has_it
        ),
    )


_not_safe, _may_be_safe, _safe = _words(is_fail_safe, Text("fail-safe", "durchschlagsicher"))
_MAY_DROP = phrase(
    "The coupling is not fail-safe: if it tears, the load drops, unless a brake on the load's "
    "side holds it",
    "Die Kupplung ist nicht durchschlagsicher: reißt sie, stürzt die Last ab, wenn keine Bremse "
    "auf der Lastseite sie hält",
    ~is_fail_safe & ~_surely_needs_it,
)
FAIL_SAFE = Check(
    "fail_safe",
    Text("Fail-safety", "Durchschlagsicherheit"),
    made=may_need_fail_safe,
    rule=Rule(
        passes=is_fail_safe,
        fails=~is_fail_safe & _surely_needs_it,
        unknowns=[
            Unknown("list", "fail_safe_required", ~_surely_needs_it),
            Unknown("catalog", "fail_safe", is_fail_safe.is_null()),
        ],
    ),
    failed=[_not_safe],
    doubtful=[_MAY_DROP, _may_be_safe],
    steps=[_not_safe.only_if(_surely_needs_it), _MAY_DROP, _may_be_safe, _safe],
)

_plug_in_words = _words(is_plug_in, Text("of the plug-in kind", "steckbar"))
PLUG_IN = Check(
    "plug_in",
    Text("Plug-in assembly", "Steckbarkeit"),
    made=pl.col("plug_in_required"),
    rule=Rule(
        passes=is_plug_in,
        fails=~is_plug_in,
        unknowns=[Unknown("catalog", "plug_in", is_plug_in.is_null())],
    ),
    failed=_plug_in_words,
    doubtful=_plug_in_words,
    steps=_plug_in_words,
)

# The catalog does not tell a part's ATEX version from the plain one, so this is never made.
ATEX = Check(
    "atex",
    Text("ATEX approval", "ATEX-Zulassung"),
    made=pl.lit(False),
    lacks_data=is_explosive,
    rule=Rule(passes=pl.lit(False), fails=pl.lit(False)),
)
