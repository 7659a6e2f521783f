"""What an option changes against the installed part, in words."""

import polars as pl

from schemas.catalog import PART_COLUMNS
from schemas.text import Language
from sizing.engine.phrases import Phrase, phrase, say_all
from sizing.methods import METHODS
from sizing.selection.ranking import is_wider

# These have an element of rubber or plastic that takes the edge off a shock.
DAMPING_KINDS = ("jaw", "pin", "tyre", "sleeve")

_FIGURES = ("rated_torque_nm", "outer_diameter_mm", "length_mm", "inertia_kgm2", "radial_limit_mm")
_COMPARED = (*_FIGURES, "kind", "method", "fail_safe", "plug_in")


def _old(name: str) -> pl.Expr:
    return pl.col(f"old.{name}")


def _new(name: str) -> pl.Expr:
    return pl.col(f"new.{name}")


def _figure_phrases(name: str) -> list[Phrase]:
    label, unit = PART_COLUMNS[name].label, PART_COLUMNS[name].unit
    change = f"{{old.{name}}} → {{new.{name}}} {unit}."
    return [
        phrase(f"{label.en} {change}", f"{label.de} {change}", _old(name) != _new(name)),
        phrase(
            f"{label.en} not published (now {{old.{name}}} {unit}).",
            f"{label.de} nicht veröffentlicht (bisher {{old.{name}}} {unit}).",
            _old(name).is_not_null() & _new(name).is_null(),
        ),
    ]


def _loss_phrases(name: str, en: str, de: str) -> list[Phrase]:
    return [
        phrase(
            f"It is not {en}, as the installed one is.",
            f"Anders als bisher ist sie nicht {de}.",
            _old(name) & ~_new(name),
        ),
        phrase(
            f"It is not known to be {en}, as the installed one is.",
            f"Ob sie wie bisher {de} ist, ist nicht bekannt.",
            _old(name) & _new(name).is_null(),
        ),
    ]


_is_weaker = pl.col("is_too_weak") & (_new("rated_torque_nm") < _old("rated_torque_nm"))
_RADIAL = "radial_limit_mm"
# What the action repeats for option 1.
_CAUTIONS = (
    phrase(
        "It is wider, Ø{new.outer_diameter_mm} for Ø{old.outer_diameter_mm}: check the room.",
        "Sie ist dicker, Ø{new.outer_diameter_mm} statt Ø{old.outer_diameter_mm}: "
        "den Platz prüfen.",
        is_wider(_new("outer_diameter_mm"), _old("outer_diameter_mm")),
    ),
    phrase(
        "It allows less radial offset, {new.radial_limit_mm} mm for {old.radial_limit_mm} mm, "
        "and the "
        "alignment was not measured: measure it.",
        "Sie erlaubt weniger Radialversatz, {new.radial_limit_mm} statt {old.radial_limit_mm} mm, "
        "und "
        "die Ausrichtung ist nicht gemessen: bitte messen.",
        (_new(_RADIAL) < _old(_RADIAL)) & ~pl.col("offset_is_measured"),
    ),
    *(
        phrase(
            f"It is rated lower, and passes by another rule ({method.title.en}).",
            "Sie hat ein kleineres Nennmoment und besteht nach einer anderen Regel "
            f"({method.title.de}).",
            _is_weaker & (_new("method") == name) & (_old("method") != name),
        )
        for name, method in METHODS.items()
    ),
    phrase(
        "It is rated lower, and passes since the rule asks less of this part.",
        "Sie hat ein kleineres Nennmoment und besteht, "
        "weil die Regel von diesem Teil weniger verlangt.",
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
    compared = cases.hstack(parts[cases["installed"]].rename("old.{}".format))
    compared = compared.hstack(parts[cases["assembly"]].rename("new.{}".format))
    said = cases.with_columns(
        differences=say_all(compared, _DIFFERENCES, language),
        cautions=say_all(compared, _CAUTIONS, language),
    )
    return options.join(said, on=_CASE, how="left", maintain_order="left")
