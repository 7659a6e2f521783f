"""What an option changes against the installed part, in words."""

import polars as pl

from schemas.catalog import KINDS, PART_COLUMNS
from schemas.labels import WORDS
from schemas.text import Language, Text
from sizing.engine.phrases import Phrase, phrase, say_all
from sizing.methods import METHODS
from sizing.selection.ranking import DAMPING_KINDS, needs_more_room

_FIGURES = ("rated_torque_nm", "outer_diameter_mm", "length_mm", "inertia_kgm2", "radial_limit_mm")
_COMPARED = (*_FIGURES, "kind", "method", "fail_safe", "plug_in")


def _old(name: str) -> pl.Expr:
    return pl.col(f"old.{name}")


def _new(name: str) -> pl.Expr:
    return pl.col(f"new.{name}")


_is_weaker = pl.col("is_too_weak") & (_new("rated_torque_nm") < _old("rated_torque_nm"))
_is_wider = needs_more_room(_new("outer_diameter_mm"), _old("outer_diameter_mm"))
_is_longer = needs_more_room(_new("length_mm"), _old("length_mm")) & ~_is_wider
_takes_less_offset = (_new("radial_limit_mm") < _old("radial_limit_mm")) & ~pl.col(
    "offset_is_measured"
)
# Where a caution below gives the figure.
_CAUTIONED = {
    "rated_torque_nm": _is_weaker,
    "outer_diameter_mm": _is_wider,
    "length_mm": _is_longer,
    "radial_limit_mm": _takes_less_offset,
}


def _figure_phrases(name: str) -> list[Phrase]:
    label, unit = PART_COLUMNS[name].label, PART_COLUMNS[name].unit
    change = f"{{old.{name}}} → {{new.{name}}} {unit}."
    is_due = (_old(name) != _new(name)) & ~_CAUTIONED.get(name, pl.lit(False))
    return [
        phrase(f"{label.en} {change}", f"{label.de} {change}", is_due),
        phrase(
            f"{label.en} not published (now {{old.{name}}} {unit}).",
            f"{label.de} nicht veröffentlicht (bisher {{old.{name}}} {unit}).",
            _old(name).is_not_null() & _new(name).is_null(),
        ),
    ]


def _loss_phrases(name: str, en: str, de: str) -> list[Phrase]:
    return [
        phrase(
            f"Unlike the installed one, it is not {en}.",
            f"Anders als die eingebaute ist sie nicht {de}.",
            _old(name) & ~_new(name),
        ),
        phrase(
            f"Unlike the installed one, it is not known to be {en}.",
            f"Ob sie wie die eingebaute {de} ist, ist nicht bekannt.",
            _old(name) & _new(name).is_null(),
        ),
    ]


_LOWER = Text(
    "The new part is rated lower, {new.rated_torque_nm} Nm in place of {old.rated_torque_nm} Nm, "
    "and passes",
    "Das neue Teil hat nur {new.rated_torque_nm} statt {old.rated_torque_nm} Nm Nennmoment und "
    "besteht",
)
# What `cautions` repeats for option 1.
_CAUTIONS = (
    phrase(
        "The kind of coupling changes, from {old.kind_name} to {new.kind_name}.",
        "Die Bauart wechselt, von {old.kind_name} zu {new.kind_name}.",
        _old("kind") != _new("kind"),
    ),
    phrase(
        "The new part is wider, Ø{new.outer_diameter_mm} in place of Ø{old.outer_diameter_mm}: "
        "check the room.",
        "Das neue Teil ist dicker, Ø{new.outer_diameter_mm} statt Ø{old.outer_diameter_mm}: "
        "den Platz prüfen.",
        _is_wider,
    ),
    phrase(
        "The new part is longer, {new.length_mm} mm in place of {old.length_mm} mm: "
        "check the room.",
        "Das neue Teil ist länger, {new.length_mm} statt {old.length_mm} mm: den Platz prüfen.",
        _is_longer,
    ),
    phrase(
        "The radial limit then falls from {old.radial_limit_mm} to {new.radial_limit_mm} mm, "
        "and the "
        "alignment was not measured: measure it.",
        "Der zulässige Radialversatz sinkt dann von {old.radial_limit_mm} auf "
        "{new.radial_limit_mm} mm, "
        "und "
        "die Ausrichtung ist nicht gemessen: bitte messen.",
        _takes_less_offset,
    ),
    *(
        phrase(
            f"{_LOWER.en} by another maker's rule ({method.title.en}).",
            f"{_LOWER.de} nach der Regel eines anderen Herstellers ({method.title.de}).",
            _is_weaker & (_new("method") == name) & (_old("method") != name),
        )
        for name, method in METHODS.items()
    ),
    phrase(
        f"{_LOWER.en} since the maker's factors for it are lower.",
        f"{_LOWER.de}, weil die Faktoren des Herstellers dafür kleiner sind.",
        _is_weaker & (_new("method") == _old("method")),
    ),
)
_DIFFERENCES = (
    *(item for name in _FIGURES for item in _figure_phrases(name)),
    phrase(
        "The damping is lost.",
        "Die Dämpfung entfällt.",
        _old("kind").is_in(DAMPING_KINDS) & ~_new("kind").is_in(DAMPING_KINDS),
    ),
    *_loss_phrases("fail_safe", "fail-safe", "durchschlagsicher"),
    *_loss_phrases("plug_in", "of the plug-in kind", "steckbar"),
    *_CAUTIONS,
)
_CASE = ("installed", "assembly", "is_too_weak", "offset_is_measured")


def with_differences(
    options: pl.DataFrame, assemblies: pl.DataFrame, language: Language
) -> pl.DataFrame:
    """Add `differences` and `cautions` to `options`, which have the columns of a _CASE."""
    cases = options.select(_CASE).drop_nulls().unique()
    parts = assemblies.select(pl.col(f"drive_part.{name}").alias(name) for name in _COMPARED)
    kinds = {kind: WORDS[kind].to(language) for kind in KINDS}
    parts = parts.with_columns(kind_name=pl.col("kind").replace(kinds))
    compared = cases.hstack(parts[cases["installed"]].rename("old.{}".format))
    compared = compared.hstack(parts[cases["assembly"]].rename("new.{}".format))
    said = cases.with_columns(
        differences=say_all(compared, _DIFFERENCES, language),
        cautions=say_all(compared, _CAUTIONS, language),
    )
    return options.join(said, on=_CASE, how="left", maintain_order="left")
