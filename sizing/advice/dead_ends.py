"""What to do where the catalog has nothing to offer."""

import polars as pl

from schemas.axes import AXIS_COLUMNS
from schemas.labels import labelled
from schemas.text import Text
from sizing.advice import practical
from sizing.checks import CHECKS
from sizing.checks.safety import MARGIN
from sizing.engine.phrases import Phrase, phrase
from sizing.model import gear

_RATIO, _GAP = (labelled(AXIS_COLUMNS[name]) for name in ("upstream_ratio", "shaft_gap_mm"))
_check = pl.col("stopped_by")
_has_other_way = practical.is_review | pl.col("remedies").is_not_null()

_FOR_LACK_OF_DATA = (
    phrase(
        f"Read the ratio off the gear, and fill in {_RATIO.en}: no part can be chosen without it.",
        f"Die Übersetzung am Getriebe ablesen und {_RATIO.de} ergänzen: ohne sie lässt sich kein "
        "Teil wählen.",
        gear.has_unknown_gear & ~practical.is_review,
    ),
    phrase(
        f"Measure between the shaft ends, and fill in {_GAP.en}: the spacer depends on it.",
        f"Zwischen den Wellenenden messen und {_GAP.de} ergänzen: danach richtet sich das "
        "Zwischenstück.",
        pl.col("installed_spacer_mm").is_null() & pl.col("shaft_gap_mm").is_null(),
    ),
)
_NO_SUCH_KIND = phrase(
    "Ask a maker: no part on offer is of a kind that this axis can take.",
    "Einen Hersteller fragen: kein angebotenes Teil ist von passender Bauart.",
    _check.is_null(),
)
_NEW_SETTING = Text(
    f"Enter a trip torque of at least {MARGIN.en} times the peak, and below what the weakest part "
    "bears: at this one, no other safety coupling passes.",
    f"Ein Ausrückmoment eintragen, das mindestens das {MARGIN.de}-Fache der Spitze ist und das "
    "schwächste Bauteil noch schützt: bei diesem besteht keine andere Sicherheitskupplung.",
)


def _stopped_by(number: int) -> list[Phrase]:
    label, is_it = CHECKS[number].label, _check == number
    if CHECKS[number].name.startswith("trip_"):
        return [Phrase(_NEW_SETTING, is_it)]
    nearest = Text(
        f"the nearest do not pass the check “{label.en}”",
        f"die nächsten scheitern an der Prüfung „{label.de}“",
    )
    return [
        phrase(
            f"No other part in the catalog would do: {nearest.en}.",
            f"Kein anderes Teil im Katalog käme in Frage: {nearest.de}.",
            is_it & _has_other_way,
        ),
        phrase(
            f"Ask a maker. No part in the catalog fits: {nearest.en}.",
            f"Einen Hersteller fragen. Kein Teil im Katalog passt: {nearest.de}.",
            is_it,
        ),
    ]


def dead_ends(results: pl.DataFrame) -> list[Phrase]:
    """Of these, the first that applies is said."""
    checks = results["stopped_by"].drop_nulls().unique().sort()
    phrases = (*_FOR_LACK_OF_DATA, _NO_SUCH_KIND, *(p for n in checks for p in _stopped_by(n)))
    return [each.only_if(practical.is_stuck) for each in phrases]
