"""The `action` of each result: what a fitter can do, with what costs nothing first."""

import polars as pl

from schemas.axes import AXIS_COLUMNS
from schemas.labels import labelled
from schemas.text import Language, Text
from sizing.advice import practical
from sizing.advice.questions import questions
from sizing.checks import CHECKS
from sizing.checks.safety import MARGIN
from sizing.engine.phrases import Phrase, phrase, say_all, say_first
from sizing.model import application

_TARGETS = (
    phrase(
        "{target_radial_misalignment_mm} mm radial",
        when=pl.col("target_radial_misalignment_mm").is_not_null(),
    ),
    phrase(
        "{target_angular_misalignment_deg}° angular ({gap_mm} mm per 100 mm)",
        "{target_angular_misalignment_deg}° winklig ({gap_mm} mm je 100 mm)",
        pl.col("target_angular_misalignment_deg").is_not_null(),
    ),
    phrase(
        "{target_axial_misalignment_mm} mm axial",
        when=pl.col("target_axial_misalignment_mm").is_not_null(),
    ),
)
_TRIP = phrase(
    "set the trip torque to between {remedy_trip_min_nm} and {remedy_trip_max_nm} Nm; "
    "lower protects better.",
    "das Ausrückmoment auf {remedy_trip_min_nm} bis {remedy_trip_max_nm} Nm einstellen; "
    "niedriger schützt besser.",
    practical.has_trip,
)
_LIMIT = phrase(
    "limit the motor's peak torque to {limit_nm} Nm in the drive, "
    "which takes {lost_percent} % off it.",
    "das Spitzenmoment des Motors im Regler auf {limit_nm} Nm begrenzen; "
    "das kostet {lost_percent} % davon.",
    practical.has_limit,
)
_ALIGN = phrase(
    "align the shafts to at most {targets}.",
    "die Wellen auf höchstens {targets} ausrichten.",
    practical.aligning_cures,
)
_PURCHASES = (
    phrase(
        "change the spider alone, to {spider}.",
        "nur den Zahnkranz wechseln, auf {spider}.",
        practical.has_spider,
    ),
    phrase(
        "fit {recommended_order_code}.",
        "diese Kupplung einbauen: {recommended_order_code}.",
        practical.is_other_part & practical.is_proven,
    ),
    phrase(
        "fit {recommended_order_code}, which passes with typical values but is not proven.",
        "diese Kupplung einbauen: {recommended_order_code}. Sie besteht mit typischen Werten, "
        "ist aber nicht nachgewiesen.",
        practical.is_other_part & ~practical.is_proven & pl.col("passes_if_typical"),
    ),
    phrase(
        "fit {recommended_order_code}, once this is settled: {doubt}.",
        "diese Kupplung einbauen: {recommended_order_code}. Vorher zu klären: {doubt}.",
        practical.is_other_part & ~pl.col("passes_if_typical"),
    ),
    phrase(
        "the likely replacement is {typical_order_code}.",
        "der wahrscheinliche Ersatz ist {typical_order_code}.",
        practical.has_typical_part,
    ),
)
_OR = Text(" Or ", " Oder ")

_has_remedies = pl.col("remedies").is_not_null()
_CHECK_ON_SITE = Text(
    "As listed, this coupling cannot be mounted here. If the machine runs, "
    "the list or the catalog is probably wrong: check the shafts and the coupling on site.",
    "Laut Liste lässt sich diese Kupplung hier nicht montieren. Läuft die Maschine, "
    "so stimmt wohl die Liste oder der Katalog nicht: Wellen und Kupplung vor Ort prüfen.",
)
_BACKLASH = labelled(AXIS_COLUMNS["backlash_free_required"])
_LEADS = (
    phrase("Or {remedies}", "Oder {remedies}", practical.is_review),
    phrase(
        f"{_CHECK_ON_SITE.en} If they are right, {{remedies}}",
        f"{_CHECK_ON_SITE.de} Stimmen sie: {{remedies}}",
        practical.looks_wrong,
    ),
    phrase(
        f"If backlash does no harm here, write “no” under {_BACKLASH.en}. Else {{remedies}}",
        f"Stört Spiel hier nicht, unter {_BACKLASH.de} „nein“ eintragen. Sonst: {{remedies}}",
        practical.fails_by_default,
    ),
    phrase(
        "Align the shafts to at most {targets}. That leaves another check in doubt. "
        "To settle it too, {remedies}",
        "Die Wellen auf höchstens {targets} ausrichten. Eine andere Prüfung bleibt dann offen. "
        "Auch sie klärt dies: {remedies}",
        practical.aligning_ends_failure & ~practical.aligning_cures,
    ),
    phrase("{capitalised}"),
)
_SENTENCES = (
    phrase("{question}", when=pl.col("question").is_not_null()),
    phrase("{lead}", when=_has_remedies),
    Phrase(_CHECK_ON_SITE, practical.looks_wrong & ~_has_remedies),
    phrase(
        "Align the shafts to at most {targets}. That leaves another check in doubt.",
        "Die Wellen auf höchstens {targets} ausrichten. Eine andere Prüfung bleibt dann offen.",
        practical.aligning_ends_failure & ~_has_remedies,
    ),
    phrase(
        "With typical values it fails. If that is confirmed, {purchases}",
        "Mit typischen Werten fällt sie durch. Falls sich das bestätigt: {purchases}",
        practical.is_review & pl.col("purchases").is_not_null(),
    ),
    phrase("{cautions}", when=practical.has_option & pl.col("cautions").is_not_null()),
    phrase(
        "Measure the shafts before you order.",
        "Vor der Bestellung die Wellen messen.",
        (practical.is_other_part | practical.has_typical_part) & practical.lacks_shaft,
    ),
    phrase(
        "The size stays: if the hubs are the same, the spider alone will do.",
        "Die Größe bleibt: sind die Naben dieselben, genügt der Zahnkranz.",
        practical.is_other_part
        & ~practical.has_spider
        & pl.col("is_same_size")
        & (pl.col("parts_matched") > 1),
    ),
    Phrase(
        Text(f"Or {_LIMIT.text.en}", f"Oder {_LIMIT.text.de}"),
        practical.limit_comes_last & practical.names_part,
    ),
    phrase(
        "Align the shafts as well, to at most {targets}.",
        "Die Wellen außerdem auf höchstens {targets} ausrichten.",
        practical.is_misaligned & practical.has_targets & pl.col("fails_otherwise"),
    ),
    phrase(
        "Align the shafts as well, as closely as you can; "
        "the installed coupling allows less than can be set.",
        "Die Wellen außerdem so genau wie möglich ausrichten; "
        "die eingebaute Kupplung erlaubt weniger, als sich einstellen lässt.",
        practical.is_misaligned & ~practical.has_targets,
    ),
    phrase(
        "Secure the load before you loosen the coupling: the axis is vertical.",
        "Vor dem Lösen der Kupplung die Last sichern: die Achse ist vertikal.",
        application.is_vertical
        & (pl.col("verdict") == "fail")
        & (practical.names_part | practical.is_misaligned),
    ),
)


_NEW_SETTING = phrase(
    "No other safety coupling passes at this trip torque. To get one selected, enter a trip torque "
    f"of at least {MARGIN.en} times the peak, and below what the weakest part bears.",
    "Keine andere Sicherheitskupplung besteht bei diesem Ausrückmoment. Für eine Auswahl eines "
    f"eintragen, das mindestens das {MARGIN.de}-Fache der Spitze ist und das schwächste Bauteil "
    "noch schützt.",
)


def _dead_ends(results: pl.DataFrame) -> list[Phrase]:
    is_stuck = (
        pl.col("is_stopped")
        & practical.may_buy
        & ~practical.has_trip
        & ~practical.has_typical_part
        & ~practical.has_spider
        & ~practical.aligning_ends_failure
    )
    check = pl.col("stopped_by")
    phrases = [
        phrase(
            "No part on offer is of a kind that this axis can take.",
            "Kein angebotenes Teil ist von einer Bauart, die zu dieser Achse passt.",
            is_stuck & check.is_null(),
        )
    ]
    for number in results["stopped_by"].drop_nulls().unique().sort():
        label = CHECKS[number].label
        nearest = Text(
            f"the nearest do not pass the check “{label.en}”",
            f"die nächsten scheitern an der Prüfung „{label.de}“",
        )
        is_it = is_stuck & (check == number)
        if CHECKS[number].name.startswith("trip_"):
            phrases.append(_NEW_SETTING.only_if(is_it))
            continue
        phrases += [
            phrase(
                f"No other part in the catalog would do: {nearest.en}.",
                f"Kein anderes Teil im Katalog käme in Frage: {nearest.de}.",
                is_it & (practical.is_review | _has_remedies),
            ),
            phrase(
                f"No part in the catalog fits: {nearest.en}. Ask a maker.",
                f"Kein Teil im Katalog passt: {nearest.de}. Einen Hersteller fragen.",
                is_it & ~practical.is_review & ~_has_remedies,
            ),
        ]
    return phrases


def actions(results: pl.DataFrame, language: Language) -> pl.DataFrame:
    """`action` and `first_remedy`, from the remedies, option 1 and `practical.AXIS_INPUTS`."""
    results = practical.with_figures(results)
    results = results.with_columns(targets=say_all(results, _TARGETS, language, separator=", "))
    remedies = [
        _TRIP,
        _ALIGN,
        _LIMIT.only_if(practical.loses_little),
        *(purchase.only_if(~practical.is_review) for purchase in _PURCHASES),
        _LIMIT.only_if(practical.limit_comes_last & ~practical.names_part),
    ]
    separator, text = _OR.to(language), pl.col("remedies")
    results = results.with_columns(
        question=questions(results, language),
        remedies=say_all(results, remedies, language, separator),
        purchases=say_all(
            results, [each.only_if(practical.is_review) for each in _PURCHASES], language, separator
        ),
    ).with_columns(capitalised=text.str.head(1).str.to_uppercase() + text.str.slice(1))
    leads = [lead.only_if(_has_remedies) for lead in _LEADS]
    results = results.with_columns(lead=say_first(results, leads, language))
    return results.select(
        action=say_all(results, [*_SENTENCES, *_dead_ends(results)], language),
        first_remedy=pl.coalesce(
            pl.when(holds).then(pl.lit(name)) for name, holds in practical.FIRST_REMEDIES.items()
        ),
    )
