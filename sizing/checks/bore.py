"""Each given shaft lies within its hub's bore range, as far as that is published."""

import polars as pl

from schemas.text import Text
from sizing.engine.check import Check, Rule
from sizing.engine.interval import Unknown, choose, exact
from sizing.engine.phrases import Phrase, phrase
from sizing.engine.terms import define
from sizing.methods import METHODS
from sizing.model import gear
from sizing.model.sides import DRIVE, LOAD, SIDES, Side, published

SIDE_NAMES = {DRIVE: Text("Drive side", "Antriebsseite"), LOAD: Text("Load side", "Lastseite")}

rating_assures_grip = define(
    "rating_assures_grip",
    pl.any_horizontal(m.applies for m in METHODS.values() if m.rating_assures_grip),
)


def _term(side: Side, name: str) -> pl.Expr:
    return pl.col(f"{side.name}_bore.{name}")


def shaft_is_in_doubt(side: Side) -> pl.Expr:
    """Whether the shaft is known only as the motor's, and the coupling may sit behind a gear."""
    return gear.motor_shaft_is_in_doubt if side is DRIVE else pl.lit(False)


def _is_checked(side: Side) -> pl.Expr:
    return side.shaft_bin_mm.is_not_null() & side.part("bore_max_mm").is_not_null()


def is_within_range(side: Side) -> pl.Expr:
    return _term(side, "passes") & _is_checked(side)


def _define_side(side: Side) -> None:
    # The bin compares with any bore as the shaft does, and has few distinct values.
    shaft_bin_mm, prefix = side.shaft_bin_mm, f"{side.name}_bore"
    below = define(f"{prefix}.below", (shaft_bin_mm < side.part("bore_min_mm")).fill_null(False))
    above = define(f"{prefix}.above", (shaft_bin_mm > side.part("bore_max_mm")).fill_null(False))
    define(f"{prefix}.passes", ~below & ~above)
    define(f"{prefix}.fails", (above | (below & ~rating_assures_grip)) & ~shaft_is_in_doubt(side))


def _side_phrase(side: Side, en: str, de: str, when: pl.Expr) -> Phrase:
    figures = {
        "shaft": f"{{{side.name}_shaft_mm}}",
        "min": f"{{{side.name}_part.bore_min_mm}}",
        "max": f"{{{side.name}_part.bore_max_mm}}",
    }
    name = SIDE_NAMES[side]
    return phrase(en.format(side=name.en, **figures), de.format(side=name.de, **figures), when)


for _side in SIDES:
    _define_side(_side)

# The side to show: the one with the worse status, else the one nearer its largest bore.
_load_is_worse = define(
    "load_bore.is_worse",
    pl.when(_term(DRIVE, "fails") != _term(LOAD, "fails"))
    .then(_term(LOAD, "fails"))
    .when(_term(DRIVE, "passes") != _term(LOAD, "passes"))
    .then(_term(DRIVE, "passes"))
    .otherwise(LOAD.shaft_mm.fill_null(0) > DRIVE.shaft_mm.fill_null(0)),
)
_limits_mm = {
    side: choose(
        (_term(side, "below"), exact(side.part("bore_min_mm"))),
        otherwise=published(side, "bore_max_mm"),
    )
    for side in SIDES
}


def _side_steps(side: Side) -> list[Phrase]:
    has_shaft, has_min = side.shaft_mm.is_not_null(), side.part("bore_min_mm").is_not_null()
    return [
        _side_phrase(
            side,
            "{side}: shaft Ø{shaft}, bores Ø{min} to Ø{max}",
            "{side}: Welle Ø{shaft}, Bohrungen Ø{min} bis Ø{max}",
            has_shaft & has_min,
        ),
        _side_phrase(
            side,
            "{side}: shaft Ø{shaft}, bores up to Ø{max}",
            "{side}: Welle Ø{shaft}, Bohrungen bis Ø{max}",
            has_shaft & ~has_min,
        ),
        _side_phrase(
            side,
            "{side}: not checked, as the list has no diameter",
            "{side}: nicht geprüft, da die Liste keinen Durchmesser nennt",
            ~has_shaft,
        ),
    ]


_has_drive, _has_load = (side.shaft_mm.is_not_null() for side in SIDES)
_ONE_SIDE_UNCHECKED = {
    Text("Bore on the load side", "Bohrung auf der Lastseite"): _has_drive & ~_has_load,
    Text("Bore on the drive side", "Bohrung auf der Antriebsseite"): _has_load & ~_has_drive,
}

BORE = Check(
    "bore",
    Text("Bore", "Bohrung"),
    made=DRIVE.shaft_mm.is_not_null() | LOAD.shaft_mm.is_not_null(),
    lacks_data=~(_is_checked(DRIVE) & _is_checked(LOAD)),
    partly_checked=_ONE_SIDE_UNCHECKED,
    unit="mm",
    demand=exact(pl.when(_load_is_worse).then(LOAD.shaft_mm).otherwise(DRIVE.shaft_mm)),
    capacity=choose((_load_is_worse, _limits_mm[LOAD]), otherwise=_limits_mm[DRIVE]),
    rule=Rule(
        passes=_term(DRIVE, "passes") & _term(LOAD, "passes"),
        fails=_term(DRIVE, "fails") | _term(LOAD, "fails"),
        unknowns=[
            gear.UNKNOWN_SIDE.only_if(gear.motor_shaft_is_in_doubt),
            Unknown(
                "maker",
                "undersize_bore",
                rating_assures_grip & (_term(DRIVE, "below") | _term(LOAD, "below")),
            ),
        ],
    ),
    failed=[
        phrase(
            "Shaft too thick: Ø{demand}, the hub bores to Ø{capacity} at most",
            "Welle zu dick: Ø{demand}, die Nabe erlaubt höchstens Ø{capacity}",
            pl.col("demand.low") > pl.col("capacity.high"),
        ),
        phrase(
            "Shaft too thin: Ø{demand}, the hub's smallest bore is Ø{capacity}",
            "Welle zu dünn: Ø{demand}, die kleinste Bohrung ist Ø{capacity}",
        ),
    ],
    doubtful=[
        phrase(
            "The hub does not take the motor's shaft of Ø{demand}, so it may sit behind a gear",
            "Die Nabe passt nicht auf die Motorwelle Ø{demand}, sitzt also vielleicht hinter "
            "einem Getriebe",
            gear.motor_shaft_is_in_doubt & ~_term(DRIVE, "passes"),
        ),
        phrase(
            "Shaft Ø{demand} is below the smallest bore, Ø{capacity}: the torque is not assured",
            "Welle Ø{demand} liegt unter der kleinsten Bohrung Ø{capacity}: Moment nicht gesichert",
        ),
    ],
    steps=[step for side in SIDES for step in _side_steps(side)],
)
