"""The `action` of each result: what a fitter can do, with what costs nothing first.

An action begins with the thing to do, and has at most MOST_WORDS. The sentences that follow those
go to `cautions`.
"""

import polars as pl

from schemas.axes import AXIS_COLUMNS
from schemas.labels import labelled
from schemas.text import Language, Text
from sizing.advice import practical, remedy_words
from sizing.advice.dead_ends import dead_ends
from sizing.advice.questions import questions
from sizing.checks.features import may_need_fail_safe
from sizing.engine.phrases import BREAK, Phrase, phrase, say_all, say_first
from sizing.model import machine

MOST_WORDS = 40

_OR = Text(f"{BREAK}Or ", f"{BREAK}Oder ")
_has_remedies = pl.col("remedies").is_not_null()
_BACKLASH = labelled(AXIS_COLUMNS["backlash_free_required"])
_LEAVES_DOUBT = Text(
    "That leaves another check in doubt.", "Eine andere Prüfung bleibt dann offen."
)
_is_aligned_in_part = practical.aligning_ends_failure & ~practical.aligning_cures

# What comes before any remedy.
_FIRST_STEPS = (
    phrase("{question}", when=pl.col("question").is_not_null()),
    phrase(
        "Find out which coupling is fitted.",
        "Feststellen, welche Kupplung eingebaut ist.",
        practical.is_unfitted,
    ),
    phrase(
        "Check the shafts and the coupling on site: as listed it cannot be mounted, so the list "
        "or the catalog is probably wrong.",
        "Wellen und Kupplung vor Ort prüfen: laut Liste passt sie nicht, also stimmt wohl die "
        "Liste oder der Katalog nicht.",
        practical.looks_wrong,
    ),
    phrase(
        f"Write “no” under {_BACKLASH.en}, if backlash does no harm here.",
        f"Unter {_BACKLASH.de} „nein“ eintragen, wenn Spiel hier nicht stört.",
        practical.fails_by_default,
    ),
    phrase(
        f"Align the shafts to at most {{targets}}. {_LEAVES_DOUBT.en}",
        f"Die Wellen auf höchstens {{targets}} ausrichten. {_LEAVES_DOUBT.de}",
        _is_aligned_in_part,
    ),
)
# How the remedies go on from that step.
_LEAD_INS = (
    phrase("Or {remedies}", "Oder {remedies}", practical.is_review),
    phrase("If there is none, {remedies}", "Gibt es keine, {remedies}", practical.is_unfitted),
    phrase("If they are right, {remedies}", "Stimmen sie, {remedies}", practical.looks_wrong),
    phrase("Else {remedies}", "Sonst {remedies}", practical.fails_by_default),
    phrase("To settle it too, {remedies}", "Auch sie klärt dies: {remedies}", _is_aligned_in_part),
    phrase("{capitalised}"),
)


def _rating(where: pl.Expr, text: Text) -> list[Phrase]:
    on_motor = pl.col("torque_on_motor_shaft_only")
    return [
        phrase(f"{text.en}.", f"{text.de}.", where & ~on_motor),
        phrase(
            f"{text.en} on the motor's shaft.", f"{text.de} auf der Motorwelle.", where & on_motor
        ),
    ]


_has_rating = pl.col("enough_nm").is_not_null()
_SENTENCES = (
    phrase("{first_step}", when=pl.col("first_step").is_not_null()),
    *_rating(
        _has_rating & ~may_need_fail_safe,
        Text(
            "Any make rated {enough_nm} Nm is likely enough",
            "Jedes Fabrikat mit {enough_nm} Nm genügt voraussichtlich",
        ),
    ),
    *_rating(
        _has_rating & may_need_fail_safe,
        Text(
            "It must be fail-safe; {enough_nm} Nm is likely enough",
            "Sie muss durchschlagsicher sein; {enough_nm} Nm genügen voraussichtlich",
        ),
    ),
    phrase("{led_in}", when=_has_remedies),
    phrase(
        "The torque pulsates: any coupling needs its own torsional calculation.",
        "Das Moment pulsiert, daher braucht jede Kupplung eine eigene Drehschwingungsrechnung.",
        practical.needs_torsion_check
        & (practical.is_unfitted | practical.has_option)
        & pl.col("settle_column").ne_missing("torsion_checked"),
    ),
    Phrase(_LEAVES_DOUBT, practical.is_only_worn & ~pl.col("new_spider_cures")),
    phrase(
        "With typical values it fails. If that is confirmed, {purchases}",
        "Mit typischen Werten fällt sie durch. Falls sich das bestätigt, {purchases}",
        pl.col("purchases").is_not_null(),
    ),
    phrase("{dead_end}", when=pl.col("dead_end").is_not_null()),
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
)
# These are never part of the action.
_CAUTIONS = (
    phrase("{rest}", when=pl.col("rest").is_not_null()),
    phrase("{next_unknowns}", when=pl.col("next_unknowns").is_not_null()),
    *_rating(
        pl.col("too_small_nm").is_not_null(),
        Text(
            "Even at the lightest duty, a rating below {too_small_nm} Nm is too small",
            "Selbst im leichtesten Betrieb sind weniger als {too_small_nm} Nm zu wenig",
        ),
    ),
    phrase(
        "The proposed part passes with typical values.",
        "Das vorgeschlagene Teil besteht mit typischen Werten.",
        practical.is_other_part & ~practical.is_proven & pl.col("passes_if_typical"),
    ),
    phrase(
        "It is rated {option_rating_nm} Nm. Its maker's own rule asks less than ours for any make.",
        "Es hat {option_rating_nm} Nm Nennmoment. Die Regel seines Herstellers verlangt weniger "
        "als unsere für jedes Fabrikat.",
        practical.is_other_part & (pl.col("option_rating_nm") < pl.col("typical_torque_nm")),
    ),
    phrase(
        "Its hubs take shafts up to Ø{option_bore_mm}.",
        "Seine Naben nehmen Wellen bis Ø{option_bore_mm} auf.",
        practical.is_other_part & practical.lacks_shaft,
    ),
    phrase(
        "No usual shaft is known for this drive: have the maker confirm the part.",
        "Für diesen Antrieb ist keine übliche Welle bekannt: das Teil vom Hersteller bestätigen "
        "lassen.",
        practical.is_other_part & practical.lacks_any_shaft,
    ),
    phrase(
        "Still open for the proposed part: {doubt}.",
        "Für das vorgeschlagene Teil noch zu klären: {doubt}.",
        practical.is_other_part & ~pl.col("passes_if_typical"),
    ),
    phrase(
        "{option_cautions}", when=practical.has_option & pl.col("option_cautions").is_not_null()
    ),
    phrase(
        "The size stays: if the hubs are the same, the spider alone will do.",
        "Die Größe bleibt: sind die Naben dieselben, genügt der Zahnkranz.",
        practical.is_other_part
        & ~practical.has_spider
        & pl.col("is_same_size")
        & (pl.col("parts_matched") > 1),
    ),
)
# This one never gives way to another sentence.
_SECURE = phrase(
    "Secure the load first: the axis is vertical.",
    "Vorher die Last sichern: die Achse ist vertikal.",
    machine.is_vertical
    & (pl.col("verdict") == "fail")
    & (practical.names_part | practical.is_misaligned),
)


def _leading(sentences: pl.Series, words: int) -> pl.Series:
    """As many whole sentences as have `words` at the most, and always the first."""
    places = (sentences.str.count_matches(r"[ \n]") >= words).arg_true()
    long = sentences[places].to_frame("text")
    ended = pl.col("text") + BREAK
    fitting = ended.str.extract(rf"^(?:[^ \n]+[ \n]){{0,{words - 1}}}[^ \n]+\n", 0)
    leading = fitting.fill_null(ended.str.extract(r"^.*\n", 0)).str.strip_suffix(BREAK)
    return sentences.clone().scatter(places, long.select(leading).to_series())


def _with_remedies_in_words(results: pl.DataFrame, language: Language) -> pl.DataFrame:
    def said(*phrases: Phrase, separator: str = "") -> pl.Series:
        return say_all(results, phrases, language, separator)

    results = results.with_columns(
        targets=said(*remedy_words.TARGETS, separator=", "),
        before=said(*remedy_words.BEFORE).fill_null(""),
        version=said(*remedy_words.VERSION).fill_null(""),
        caveats=(" (" + said(*remedy_words.CAVEATS, separator="; ") + ")").fill_null(""),
    )
    separator, text = _OR.to(language), pl.col("remedies")
    for_review = (each.only_if(practical.is_review) for each in remedy_words.PURCHASES)
    return results.with_columns(
        remedies=said(*remedy_words.REMEDIES, separator=separator),
        purchases=said(*for_review, separator=separator),
    ).with_columns(capitalised=text.str.head(1).str.to_uppercase() + text.str.slice(1))


def actions(results: pl.DataFrame, language: Language) -> pl.DataFrame:
    """`action`, `cautions` and `first_remedy`, from the remedies and option 1.

    `results` also has `practical.AXIS_INPUTS`.
    """
    results = _with_remedies_in_words(practical.with_figures(results), language)
    results = results.hstack(questions(results, language))
    results = results.with_columns(
        first_step=say_first(results, _FIRST_STEPS, language),
        led_in=say_first(results, [each.only_if(_has_remedies) for each in _LEAD_INS], language),
        dead_end=say_first(results, dead_ends(results), language),
    )
    sentences = say_all(results, _SENTENCES, language, BREAK)
    secure = say_all(results, [_SECURE], language)
    leading, places = _leading(sentences, MOST_WORDS), secure.is_not_null().arg_true()
    room = MOST_WORDS - len(_SECURE.text.to(language).split())
    leading.scatter(places, _leading(sentences[places], room))

    rest = pl.lit(sentences).str.strip_prefix(leading).str.strip_prefix(BREAK)
    results = results.with_columns(
        action=pl.concat_str(leading, secure, separator=" ", ignore_nulls=True).replace("", None),
        rest=pl.when(rest != "").then(rest),
    )
    return results.select(
        pl.col("action").str.replace_all(BREAK, " ", literal=True),
        cautions=say_all(results, _CAUTIONS, language).str.replace_all(BREAK, " ", literal=True),
        first_remedy=pl.coalesce(
            pl.when(holds).then(pl.lit(name)) for name, holds in practical.FIRST_REMEDIES.items()
        ),
    )
