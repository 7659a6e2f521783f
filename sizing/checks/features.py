"""What the axis may ask of the design: that it is fail-safe, or plugs in."""

import polars as pl

from schemas.text import Text
from sizing.engine.check import Check, Rule
from sizing.engine.interval import Unknown
from sizing.engine.phrases import phrase
from sizing.model.coupling import is_fail_safe, is_plug_in


def _feature_check(column: str, has_it: pl.Expr, label: Text, adjective: Text) -> Check:
    lacking = phrase(
        f"The coupling is not {adjective.en}, and must be",
        f"Die Kupplung ist nicht {adjective.de}, muss es aber sein",
        ~has_it,
    )
    unsaid = phrase(
        f"The coupling must be {adjective.en}, and the catalog does not say whether it is",
        f"Die Kupplung muss {adjective.de} sein, der Katalog sagt dazu nichts",
        has_it.is_null(),
    )
    met = phrase(
        f"It is {adjective.en}, as required", f"Sie ist {adjective.de}, wie gefordert", has_it
    )
    return Check(
        column,
        label,
        made=pl.col(f"{column}_required"),
        rule=Rule(
            passes=has_it, fails=~has_it, unknowns=[Unknown("catalog", column, has_it.is_null())]
        ),
        failed=[lacking],
        doubtful=[unsaid],
        steps=[lacking, unsaid, met],
    )


FAIL_SAFE = _feature_check(
    "fail_safe",
    is_fail_safe,
    Text("Fail-safety", "Durchschlagsicherheit"),
    Text("fail-safe", "durchschlagsicher"),
)
PLUG_IN = _feature_check(
    "plug_in",
    is_plug_in,
    Text("Plug-in assembly", "Steckbarkeit"),
    Text("of the plug-in kind", "steckbar"),
)
