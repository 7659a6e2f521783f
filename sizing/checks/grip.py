"""A hub that holds by friction must not slip: T_R ≥ max(T_AS, T_LS, T_B), on both shafts."""

import polars as pl

from schemas.text import Text
from sizing.checks.bore import SIDE_NAMES, is_within_range, rating_assures_grip
from sizing.engine.check import Check, Tip
from sizing.engine.interval import (
    UNBOUNDED,
    Gap,
    Interval,
    between,
    blank,
    choose,
    exact,
    largest,
    smallest,
)
from sizing.engine.phrases import Phrase, phrase
from sizing.engine.terms import define
from sizing.model import application
from sizing.model import drive_train as train
from sizing.model.coupling import rating_nm
from sizing.model.grip_table import CONE_SHARE
from sizing.model.shock import trips_at_setting
from sizing.model.sides import DRIVE, LOAD, SIDES, Side


def _connection(side: Side, kind: str) -> pl.Expr:
    return define(f"{side.name}_hub.is_{kind}", side.part("hub_connection") == kind)


def _hub(side: Side) -> tuple[pl.Expr, Interval, list[Phrase]]:
    """Whether this side is checked, what it holds, and the lines that say so."""
    name = f"{side.name}_hub"
    friction, keyed_clamp = _connection(side, "friction"), _connection(side, "friction_key")
    setscrew = _connection(side, "setscrew")
    checked = define(
        f"{name}.checked",
        friction
        | (keyed_clamp & application.needs_no_backlash)
        | (setscrew & ~application.is_encoder),
    )
    assured = define(
        f"{name}.assured",
        rating_assures_grip & ~setscrew & ~side.grip("has_rows") & is_within_range(side),
    )
    low_nm = (
        pl.when(~checked)
        .then(UNBOUNDED)
        .when(assured)
        .then(rating_nm.low)
        .otherwise(side.grip("low_nm"))
    )
    # Beyond the clamp's grip the key carries the load: no slip, but it may wear loose.
    high_nm = pl.when(friction).then(side.grip("high_nm")).otherwise(UNBOUNDED)
    grip_nm = between(low_nm, high_nm).named(f"{name}.T_R")

    is_short = grip_nm.low < demand_nm.high
    has_shaft = side.shaft_bin_mm.is_not_null()
    is_listed = define(f"{name}.is_listed", side.grip("bore_mm") == side.shaft_bin_mm)
    gaps = (
        blank(f"{side.name}_shaft_mm").only_if(~setscrew),
        Gap("list", "shaft_fit", side.grip("fit_matters")),
        Gap("catalog", "friction_torque_nm", has_shaft & ~setscrew & is_listed.ne_missing(True)),
        Gap("maker", "key_load", keyed_clamp & has_shaft),
        Gap("maker", "setscrew_grip", setscrew),
    )
    is_cone = side.part("hub_style") == "cone"
    figure, bore = f"T_R = {{{name}.T_R}} Nm", f"Ø{{{side.name}_grip.bore_mm}}"
    printed = f"{{{side.name}_grip.printed_nm}} Nm"
    has_figure, is_measured = side.grip("bore_mm").is_not_null(), side.shaft_mm.is_not_null()
    bases = (
        ("not checked: no friction joint", "nicht geprüft: kein Reibschluss", ~checked),
        (f"{figure}, as listed", f"{figure}, laut Tabelle", checked & is_listed),
        (
            f"{figure}; not listed, so {CONE_SHARE * 100:.0f} % of the {printed} of {bore}",
            f"{figure}; nicht gelistet, daher {CONE_SHARE * 100:.0f} % der {printed} von {bore}",
            checked & ~is_listed & is_cone,
        ),
        (
            f"{figure}; not listed, so from the {printed} of {bore}",
            f"{figure}; nicht gelistet, daher ab den {printed} von {bore}",
            checked & ~is_listed & ~is_cone,
        ),
        (
            f"{figure}; within the bore range the maker assures T_KN",
            f"{figure}; im Bohrungsbereich sichert der Hersteller T_KN zu",
            checked & assured,
        ),
        (
            f"{figure}; no figure is published for it",
            f"{figure}; dafür ist kein Wert veröffentlicht",
            checked & ~assured & ~has_figure & is_measured,
        ),
        (
            f"{figure}; the list has no diameter",
            f"{figure}; die Liste nennt keinen Durchmesser",
            checked & ~is_measured,
        ),
    )
    label, shaft = SIDE_NAMES[side], f"Ø{{{side.name}_shaft_mm}}"
    steps = [
        phrase(f"{label.en}, {shaft}: {en}", f"{label.de}, {shaft}: {de}", when)
        for en, de, when in bases
    ]
    return checked, grip_nm.owing_to(*(gap.only_if(is_short) for gap in gaps)), steps


_brake_nm = train.brake_torque_nm.map(lambda nm: nm * train.has_brake)
_driving_nm = largest(train.working_peak_nm, _brake_nm)
without_trip_nm = largest(_driving_nm, train.load_peak_torque_nm).named("grip.without_trip_nm")
with_trip_nm = largest(_driving_nm, exact(pl.col("trip_torque_nm"))).named("grip.with_trip_nm")
demand_nm = choose((trips_at_setting, with_trip_nm), otherwise=without_trip_nm).named(
    "grip_demand_nm"
)
_drive_checked, drive_grip_nm, _drive_steps = _hub(DRIVE)
_load_checked, load_grip_nm, _load_steps = _hub(LOAD)


def _on_weaker_side(name: str, drive_nm: pl.Expr, load_nm: pl.Expr) -> pl.Expr:
    return define(name, pl.when(load_nm < drive_nm).then(LOAD.shaft_mm).otherwise(DRIVE.shaft_mm))


_on_weaker_side("slipping_shaft_mm", drive_grip_nm.high, load_grip_nm.high)
_doubtful_shaft_mm = _on_weaker_side("doubtful_shaft_mm", drive_grip_nm.low, load_grip_nm.low)
_load_peak_governs = train.load_peak_torque_nm.low > train.working_peak_nm.low


def _short_hub_is(kind: str) -> pl.Expr:
    return pl.any_horizontal(
        pl.col(f"{side.name}_hub.is_{kind}") & (grip_nm.low < demand_nm.low)
        for side, grip_nm in zip(SIDES, (drive_grip_nm, load_grip_nm), strict=True)
    )


HUB_GRIP = Check(
    "hub_grip",
    Text("Hub grip", "Reibschluss"),
    made=train.carries_torque & (_drive_checked | _load_checked),
    unit="Nm",
    demand=demand_nm,
    capacity=smallest(drive_grip_nm, load_grip_nm),
    risk="overload",
    failed=[
        phrase(
            f"Hub slips: holds {{capacity.high}} Nm on Ø{{slipping_shaft_mm}}, {en} {{demand}} Nm",
            f"Nabe rutscht: hält {{capacity.high}} Nm auf Ø{{slipping_shaft_mm}}, "
            f"{de} {{demand}} Nm",
            when,
        )
        for en, de, when in (
            (
                "the coupling trips at",
                "die Kupplung rückt aus bei",
                trips_at_setting & (pl.col("trip_torque_nm") >= demand_nm.low),
            ),
            ("the brake gives", "die Bremse bringt", _brake_nm.low >= demand_nm.low),
            ("the load peaks at", "die Last erreicht", _load_peak_governs | application.is_encoder),
            ("the motor peaks at", "der Motor erreicht", None),
        )
    ],
    doubtful=[
        phrase(
            "Hub may slip: the motor's peak torque is missing",
            "Nabe kann rutschen: das Spitzenmoment des Motors fehlt",
            demand_nm.high.is_infinite(),
        ),
        phrase(
            "Hub may slip: set screws have no published grip, and the peak is {demand} Nm",
            "Nabe kann rutschen: für Gewindestifte gibt es keinen Wert, die Spitze ist {demand} Nm",
            _short_hub_is("setscrew"),
        ),
        phrase(
            "Hub grip unknown: a shaft diameter is missing, and the peak is {demand} Nm",
            "Reibschluss unbekannt: ein Wellendurchmesser fehlt, die Spitze ist {demand} Nm",
            _doubtful_shaft_mm.is_null(),
        ),
        phrase(
            "Hub grip unknown: none is published for Ø{doubtful_shaft_mm} with an h6 fit, "
            "and the peak is {demand} Nm",
            "Reibschluss unbekannt: für Ø{doubtful_shaft_mm} mit Passung h6 ist kein Wert "
            "veröffentlicht, die Spitze ist {demand} Nm",
            (pl.col("capacity.low") == 0) & (pl.col("shaft_fit") == "h6"),
        ),
        phrase(
            "Hub grip unknown: none is published for Ø{doubtful_shaft_mm}, "
            "and the peak is {demand} Nm",
            "Reibschluss unbekannt: für Ø{doubtful_shaft_mm} ist kein Wert veröffentlicht, "
            "die Spitze ist {demand} Nm",
            pl.col("capacity.low") == 0,
        ),
        phrase(
            "Key may wear loose: the clamp holds {capacity.low} Nm on Ø{doubtful_shaft_mm}, "
            "the peak is {demand} Nm",
            "Passfeder kann ausschlagen: die Klemmung hält {capacity.low} Nm auf "
            "Ø{doubtful_shaft_mm}, die Spitze ist {demand} Nm",
            _short_hub_is("friction_key"),
        ),
        phrase(
            "Hub may slip: holds {capacity} Nm on Ø{doubtful_shaft_mm}, the peak is {demand} Nm",
            "Nabe kann rutschen: hält {capacity} Nm auf Ø{doubtful_shaft_mm}, "
            "die Spitze ist {demand} Nm",
        ),
    ],
    steps=[
        *(
            phrase(f"T_R ≥ {torque} = {{demand}} Nm", when=when & ~trips_at_setting)
            for torque, when in (
                ("T_AS", ~train.has_load_peak & ~train.has_brake & ~application.is_encoder),
                (
                    "max(T_AS; T_LS)",
                    train.has_load_peak & ~train.has_brake & ~application.is_encoder,
                ),
                ("max(T_AS; T_LS; T_B)", train.has_brake),
                ("max(T_L; T_LS)", application.is_encoder),
            )
        ),
        phrase(
            "T_R ≥ max(T_AS; T_B; trip torque) = {demand} Nm",
            "T_R ≥ max(T_AS; T_B; Ausrückmoment) = {demand} Nm",
            trips_at_setting,
        ),
        *_drive_steps,
        *_load_steps,
    ],
    tips=[Tip("friction_torque_nm", "at_least", demand_nm.high)],
)
