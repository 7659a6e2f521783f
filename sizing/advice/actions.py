"""The `action` of each result: what to do, with what costs nothing first."""

import polars as pl

from schemas.axes import AXIS_COLUMNS
from schemas.catalog import GRIP_COLUMNS, PART_COLUMNS
from schemas.column import Column
from schemas.text import Language, Text
from sizing.checks import CHECKS
from sizing.engine.phrases import Phrase, phrase, say_all, say_first
from sizing.verdicts.unknowns import OPEN_QUESTIONS

_BOUNDS = {
    "at_most": Text("at most ", "höchstens "),
    "at_least": Text("at least ", "mindestens "),
    "is": Text("", ""),
}
_GERMAN_WORDS = {
    "light": "leicht",
    "medium": "mittel",
    "uniform": "gleichförmig",
    "nonuniform": "ungleichförmig",
    "pulsating": "schwellend",
    "false": "nein",
}
# A table row that starts just above a whole number is tried at a thousandth more.
_ABOVE = {"gear_ratio": Text("above ", "mehr als ")}
_SYMBOLS = {"operating_factor": "S_B"}

_verdict, _option = pl.col("verdict"), pl.col("recommended_part_id")
_is_review = _verdict == "review"
_has_limit = pl.col("remedy_peak_torque_nm").is_not_null()
_has_alignment = pl.col("remedy_misalignment_scale").is_not_null()
_has_trip = pl.all_horizontal(pl.col("remedy_trip_min_nm", "remedy_trip_max_nm").is_not_null())
_has_spider = pl.col("remedy_spider_part_id").is_not_null()
_has_unknown = pl.col("settle_column").is_not_null()


def _tipping(place: str, column: Column, bound: str) -> Text:
    unit = f" {column.unit}" if column.unit else ""
    is_number = column.dtype is pl.Float64
    value = f"{{settle_value}}{unit}" if is_number else "“{settle_word}”"
    words, symbol = _BOUNDS[bound if is_number else "is"], _SYMBOLS.get(column.name)
    if column.name in _ABOVE:
        words, value = _ABOVE[column.name], "{whole_value}"
    german_value = value.replace("rpm", "1/min").replace("starts/min", "je Minute")
    if place == "list":
        find = Text(
            f"Fill in {column.name} in the axis list", f"{column.name} in der Liste ergänzen"
        )
    else:
        find = Text(
            f"Get {column.name} from the maker and add it to the catalog",
            f"{column.name} beim Hersteller erfragen und im Katalog ergänzen",
        )
    return Text(
        f"{find.en}: passes if {symbol or 'it'} is {words.en}{value}.",
        f"{find.de}: besteht bei {symbol + ' ' if symbol else ''}{words.de}{german_value}.",
    )


def _settling_text(place: str, name: str, bound: str | None) -> Text:
    if place == "maker":
        return OPEN_QUESTIONS[name].advice
    if name == "coupling":
        return Text(
            "Name the coupling in full in the axis list, with its spider and hub.",
            "Die Kupplung in der Liste vollständig benennen, mit Zahnkranz und Nabe.",
        )
    column = (AXIS_COLUMNS if place == "list" else PART_COLUMNS | GRIP_COLUMNS)[name]
    if bound:
        return _tipping(place, column, bound)
    if place == "list":
        return Text(f"Fill in {name} in the axis list.", f"{name} in der Liste ergänzen.")
    return Text(
        f"Get {name} from the maker and add it to the catalog.",
        f"{name} beim Hersteller erfragen und im Katalog ergänzen.",
    )


def _settling(results: pl.DataFrame) -> list[Phrase]:
    keys = ("settle_in", "settle_column", "settle_bound")
    cases = results.filter(_has_unknown).select(keys).unique().sort(keys).rows()
    unmatched = pl.col("parts_matched") == 0
    return [
        phrase(
            "If it is {suggestion}, write that in the axis list; else add the part to a catalog.",
            "Falls {suggestion} gemeint ist, so in die Liste schreiben; sonst das Teil in einen "
            "Katalog aufnehmen.",
            _is_review & unmatched & pl.col("suggestion").is_not_null(),
        ),
        phrase(
            "Correct the designation in the axis list, or add the part to a catalog of your own.",
            "Die Bezeichnung in der Liste berichtigen oder das Teil in einen Katalog aufnehmen.",
            _is_review & unmatched,
        ),
        *(
            Phrase(
                _settling_text(*case),
                pl.all_horizontal(pl.col(k).eq_missing(v) for k, v in zip(keys, case, strict=True)),
            )
            for case in cases
        ),
    ]


_TARGETS = (
    phrase(
        "{remedy_radial_misalignment_mm} mm radial",
        when=pl.col("remedy_radial_misalignment_mm") > 0,
    ),
    phrase(
        "{remedy_angular_misalignment_deg}° angular",
        "{remedy_angular_misalignment_deg}° winklig",
        pl.col("remedy_angular_misalignment_deg") > 0,
    ),
    phrase(
        "{remedy_axial_misalignment_mm} mm axial", when=pl.col("remedy_axial_misalignment_mm") > 0
    ),
)


def _alternative(en: str, de: str, when: pl.Expr, follows: pl.Expr) -> list[Phrase]:
    """A sentence that starts with "Or" if it `follows` another cure."""
    return [
        phrase(en[0].upper() + en[1:], de[0].upper() + de[1:], when & ~follows),
        phrase(f"Or {en}", f"Oder {de}", when & follows),
    ]


def _cures() -> list[Phrase]:
    is_other_part = _option.is_not_null() & _option.ne_missing(pl.col("remedy_spider_part_id"))
    is_sure, is_spider = pl.col("recommended_grade") == "pass", pl.col("option_is_spider")
    follows = _is_review | _has_trip | _has_limit | _has_alignment
    return [
        *_alternative(
            "set the trip torque to between {remedy_trip_min_nm} and {remedy_trip_max_nm} Nm.",
            "das Ausrückmoment auf {remedy_trip_min_nm} bis {remedy_trip_max_nm} Nm einstellen.",
            _has_trip,
            _is_review,
        ),
        *_alternative(
            "limit the motor's peak torque to {remedy_peak_torque_nm} Nm in the drive.",
            "das Spitzenmoment des Motors im Regler auf {remedy_peak_torque_nm} Nm begrenzen.",
            _has_limit,
            _is_review | _has_trip,
        ),
        *_alternative(
            "align the shafts to at most {targets}.",
            "die Wellen auf höchstens {targets} ausrichten.",
            _has_alignment,
            _is_review | _has_trip | _has_limit,
        ),
        *_alternative(
            "change the spider alone, to {spider}.",
            "nur den Zahnkranz wechseln, auf {spider}.",
            _has_spider,
            follows,
        ),
        *_alternative(
            "fit {recommended_order_code}.",
            "diese Kupplung einbauen: {recommended_order_code}.",
            is_other_part & is_sure,
            follows | _has_spider,
        ),
        phrase(
            "No part passes outright. Best, once reviewed: {recommended_order_code}. {doubt}.",
            "Kein Teil besteht ohne Vorbehalt. Nach Klärung am besten: "
            "{recommended_order_code}. {doubt}.",
            is_other_part & ~is_sure & ~(is_spider & _has_spider),
        ),
    ]


def _dead_ends(results: pl.DataFrame) -> list[Phrase]:
    is_stopped, check = pl.col("is_stopped"), pl.col("stopped_by")
    phrases = [
        phrase(
            "No part on offer is of a kind that this axis can take.",
            "Kein angebotenes Teil ist von einer Bauart, die zu dieser Achse passt.",
            is_stopped & check.is_null(),
        )
    ]
    for number in results["stopped_by"].drop_nulls().unique().sort():
        label = CHECKS[number].label
        stops = f"the {label.en.lower()} check stops the nearest"
        scheitern = f"die nächsten scheitern an „{label.de}“"
        phrases += [
            phrase(
                f"With these data no part passes: {stops}.",
                f"Mit diesen Daten besteht kein Teil: {scheitern}.",
                _is_review & ~_has_trip & (check == number),
            ),
            phrase(
                f"No part in the catalog fits: {stops}. Ask a maker.",
                f"Kein Teil im Katalog passt: {scheitern}. Einen Hersteller fragen.",
                ~_is_review & ~_has_trip & (check == number),
            ),
        ]
    return phrases


_MORE_UNKNOWNS = phrase(
    "No single value settles it; open are: {unknowns}.",
    "Kein einzelner Wert genügt; offen sind: {unknowns}.",
    pl.col("settle_bound").is_null() & pl.col("unknowns").str.contains(",", literal=True),
)


def _in_words(unknowns: pl.Expr, language: Language) -> pl.Expr:
    """Columns keep their names, since those are what a person must fill in."""
    questions = {f"maker.{name}": q.label.to(language) for name, q in OPEN_QUESTIONS.items()}
    in_catalog = Text("${1} (catalog)", "${1} (Katalog)").to(language)
    return unknowns.str.replace_many(questions).str.replace_all(r"catalog\.(\w+)", in_catalog)


def actions(results: pl.DataFrame, language: Language) -> pl.Series:
    """`results` also has `suggestion`, `spider`, `doubt` and how reselection ended."""
    if language == "de":
        results = results.with_columns(pl.col("settle_word").replace(_GERMAN_WORDS))
    results = results.with_columns(whole_value=pl.col("settle_value").floor())
    results = results.with_columns(
        unknowns=_in_words(pl.col("unknowns"), language),
        targets=say_all(results, _TARGETS, language, separator=", "),
        settling=say_first(results, _settling(results), language),
    )
    settling = phrase("{settling}", when=pl.col("settling").is_not_null())
    return say_all(results, [settling, _MORE_UNKNOWNS, *_cures(), *_dead_ends(results)], language)
