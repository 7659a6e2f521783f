"""The `action` of each result: what a fitter can do, with what costs nothing first."""

import polars as pl

from schemas.axes import AXIS_COLUMNS
from schemas.labels import labelled
from schemas.text import Language, Text
from sizing.advice.adjustments import rounded
from sizing.advice.questions import questions
from sizing.checks import CHECKS
from sizing.engine.phrases import Phrase, phrase, say_all, say_first
from sizing.engine.terms import define, inputs_of
from sizing.model import application
from sizing.model import drive_train as train
from sizing.model.sides import SIDES

# All are our own. A torque limit must leave the motor this much of its rated torque, of the load
# torque and of its peak; and it comes before a new part only if little of the peak is lost.
LIMIT_OVER_RATED, LIMIT_OVER_LOAD, LIMIT_OVER_PEAK = 1.5, 2, 0.5
SMALL_LOSS = 0.2

_class = pl.col("motor_class")
_may_have_drive = (
    pl.when(_class.is_null()).then(~application.is_general).otherwise(_class != "mains")
)
_lowest_limit_nm = define(
    "lowest_limit_nm",
    pl.when(_may_have_drive & train.has_peak).then(
        pl.max_horizontal(
            LIMIT_OVER_RATED * train.rated_torque_nm.high,
            LIMIT_OVER_LOAD * train.load_torque_nm.high,
            LIMIT_OVER_PEAK * train.peak_torque_nm.high,
        )
        / train.upstream_ratio
    ),
)
_lacks_shaft = define("lacks_shaft", pl.any_horizontal(side.shaft_mm.is_null() for side in SIDES))
AXIS_INPUTS = {
    *inputs_of([_lowest_limit_nm, _lacks_shaft, train.rated_torque_nm.high]),
    *("suggestion", "miss", "motor_type_code", "motor_peak_torque_nm", "backlash_free_required"),
}

_verdict, _check = pl.col("verdict"), pl.col("governing_check")
_is_review, _is_misaligned = _verdict == "review", pl.col("is_misaligned").fill_null(False)
_has_trip = pl.all_horizontal(pl.col("remedy_trip_min_nm", "remedy_trip_max_nm").is_not_null())
_has_targets = pl.col("targets").is_not_null()
_aligning_cures = pl.col("is_cured_by_aligning").is_not_null()
_aligning_ends_failure = _is_misaligned & _has_targets & ~pl.col("fails_otherwise") & ~_is_review
_has_limit = pl.col("limit_nm").is_not_null()
_loses_little = _has_limit & (pl.col("lost") <= SMALL_LOSS)
_may_buy = ~_aligning_cures & (~_is_review | pl.col("typical_verdict").eq_missing("fail"))
_has_spider = _may_buy & pl.col("remedy_spider_part_id").is_not_null()
_is_proven = pl.col("recommended_grade") == "pass"
# Once aligning has ended the failure, a part that is in doubt itself would gain nothing.
_has_option = (
    _may_buy & pl.col("recommended_part_id").is_not_null() & (_is_proven | ~_aligning_ends_failure)
)
_is_other_part = _has_option & pl.col("recommended_part_id").ne_missing(
    pl.col("remedy_spider_part_id")
)
_has_typical_part = (
    _may_buy & _is_review & ~_has_option & ~_has_spider & pl.col("typical_part_id").is_not_null()
)
_looks_wrong = pl.col("cannot_be_mounted")
_fails_by_default = (
    (_verdict == "fail") & (_check == "backlash") & pl.col("backlash_free_required").is_null()
)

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
    "set the trip torque to between {remedy_trip_min_nm} and {remedy_trip_max_nm} Nm.",
    "das Ausrückmoment auf {remedy_trip_min_nm} bis {remedy_trip_max_nm} Nm einstellen.",
    _has_trip,
)
_LIMIT = phrase(
    "limit the motor's peak torque to {limit_nm} Nm in the drive, "
    "which takes {lost_percent} % off it.",
    "das Spitzenmoment des Motors im Regler auf {limit_nm} Nm begrenzen; "
    "das kostet {lost_percent} % davon.",
    _has_limit,
)
_ALIGN = phrase(
    "align the shafts to at most {targets}.",
    "die Wellen auf höchstens {targets} ausrichten.",
    _aligning_cures,
)
_PURCHASES = (
    phrase(
        "change the spider alone, to {spider}.",
        "nur den Zahnkranz wechseln, auf {spider}.",
        _has_spider,
    ),
    phrase(
        "fit {recommended_order_code}.",
        "diese Kupplung einbauen: {recommended_order_code}.",
        _is_other_part & _is_proven,
    ),
    phrase(
        "fit {recommended_order_code}, which passes with typical values but is not proven.",
        "diese Kupplung einbauen: {recommended_order_code}. Sie besteht mit typischen Werten, "
        "ist aber nicht nachgewiesen.",
        _is_other_part & ~_is_proven & pl.col("passes_if_typical"),
    ),
    phrase(
        "fit {recommended_order_code}, once this is settled: {doubt}.",
        "diese Kupplung einbauen: {recommended_order_code}. Vorher zu klären: {doubt}.",
        _is_other_part & ~pl.col("passes_if_typical"),
    ),
    phrase(
        "the likely replacement is {typical_order_code}.",
        "der wahrscheinliche Ersatz ist {typical_order_code}.",
        _has_typical_part,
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
    phrase("Or {remedies}", "Oder {remedies}", _is_review),
    phrase(
        f"{_CHECK_ON_SITE.en} If they are right, {{remedies}}",
        f"{_CHECK_ON_SITE.de} Stimmen sie: {{remedies}}",
        _looks_wrong,
    ),
    phrase(
        f"If backlash does no harm here, write “no” under {_BACKLASH.en}. Else {{remedies}}",
        f"Stört Spiel hier nicht, unter {_BACKLASH.de} „nein“ eintragen. Sonst: {{remedies}}",
        _fails_by_default,
    ),
    phrase(
        "Align the shafts to at most {targets}. That leaves another check in doubt. "
        "To settle it too, {remedies}",
        "Die Wellen auf höchstens {targets} ausrichten. Eine andere Prüfung bleibt dann offen. "
        "Auch sie klärt dies: {remedies}",
        _aligning_ends_failure & ~_aligning_cures,
    ),
    phrase("{capitalised}"),
)
_SENTENCES = (
    phrase("{question}", when=pl.col("question").is_not_null()),
    phrase("{lead}", when=_has_remedies),
    Phrase(_CHECK_ON_SITE, _looks_wrong & ~_has_remedies),
    phrase(
        "Align the shafts to at most {targets}. That leaves another check in doubt.",
        "Die Wellen auf höchstens {targets} ausrichten. Eine andere Prüfung bleibt dann offen.",
        _aligning_ends_failure & ~_has_remedies,
    ),
    phrase(
        "With typical values it fails. If that is confirmed, {purchases}",
        "Mit typischen Werten fällt sie durch. Falls sich das bestätigt: {purchases}",
        _is_review & pl.col("purchases").is_not_null(),
    ),
    phrase("{cautions}", when=_has_option & pl.col("cautions").is_not_null()),
    phrase(
        "Measure the shafts before you order.",
        "Vor der Bestellung die Wellen messen.",
        (_is_other_part | _has_typical_part) & _lacks_shaft,
    ),
    phrase(
        "Align the shafts as well, to at most {targets}.",
        "Die Wellen außerdem auf höchstens {targets} ausrichten.",
        _is_misaligned & _has_targets & pl.col("fails_otherwise"),
    ),
    phrase(
        "Align the shafts as well, as closely as you can; "
        "the installed coupling allows less than can be set.",
        "Die Wellen außerdem so genau wie möglich ausrichten; "
        "die eingebaute Kupplung erlaubt weniger, als sich einstellen lässt.",
        _is_misaligned & ~_has_targets,
    ),
)
_FIRST_REMEDIES = {
    "find_out": _is_review | _looks_wrong | _fails_by_default,
    "set_trip": _has_trip,
    "align": _aligning_cures | _aligning_ends_failure,
    "limit_torque": _loses_little | (_has_limit & ~_has_spider & ~_has_option),
    "change_spider": _has_spider,
    "replace": _has_option,
}


def _dead_ends(results: pl.DataFrame) -> list[Phrase]:
    is_stuck = (
        pl.col("is_stopped")
        & _may_buy
        & ~_has_trip
        & ~_has_typical_part
        & ~_has_spider
        & ~_aligning_ends_failure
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
        stops = f"the {label.en.lower()} check stops the nearest"
        scheitern = f"die nächsten scheitern an „{label.de}“"
        phrases += [
            phrase(
                f"With these data no other part passes: {stops}.",
                f"Mit diesen Daten besteht kein anderes Teil: {scheitern}.",
                is_stuck & _is_review & (check == number),
            ),
            phrase(
                f"No part in the catalog fits: {stops}. Ask a maker.",
                f"Kein Teil im Katalog passt: {scheitern}. Einen Hersteller fragen.",
                is_stuck & ~_is_review & (check == number),
            ),
        ]
    return phrases


def _with_figures(results: pl.DataFrame, language: Language) -> pl.DataFrame:
    after_aligning = pl.when(_is_misaligned & ~_aligning_cures & ~_is_review).then(
        "aligned_peak_torque_nm"
    )
    limit_nm = rounded(pl.coalesce("remedy_peak_torque_nm", after_aligning), "at_most", digits=3)
    gap_mm = (pl.col("target_angular_misalignment_deg").radians().tan() * 10_000).floor() / 100
    lost = 1 - pl.col("limit_nm") / pl.col("motor_peak_torque_nm")
    results = results.with_columns(
        limit_nm=pl.when(limit_nm >= _lowest_limit_nm).then(limit_nm), gap_mm=gap_mm
    )
    return results.with_columns(
        lost=lost,
        lost_percent=(lost * 100 - 1e-9).ceil(),
        targets=say_all(results, _TARGETS, language, separator=", "),
    )


def actions(results: pl.DataFrame, language: Language) -> pl.DataFrame:
    """`action` and `first_remedy`, from the remedies, option 1 and AXIS_INPUTS in `results`."""
    results = _with_figures(results, language)
    remedies = [
        _TRIP,
        _ALIGN,
        _LIMIT.only_if(_loses_little),
        *(purchase.only_if(~_is_review) for purchase in _PURCHASES),
        _LIMIT.only_if(~_loses_little & _may_buy),
    ]
    separator, text = _OR.to(language), pl.col("remedies")
    results = results.with_columns(
        question=questions(results, language),
        remedies=say_all(results, remedies, language, separator),
        purchases=say_all(
            results, [each.only_if(_is_review) for each in _PURCHASES], language, separator
        ),
    ).with_columns(capitalised=text.str.head(1).str.to_uppercase() + text.str.slice(1))
    leads = [lead.only_if(_has_remedies) for lead in _LEADS]
    results = results.with_columns(lead=say_first(results, leads, language))
    return results.select(
        action=say_all(results, [*_SENTENCES, *_dead_ends(results)], language),
        first_remedy=pl.coalesce(
            pl.when(holds).then(pl.lit(name)) for name, holds in _FIRST_REMEDIES.items()
        ),
    )
