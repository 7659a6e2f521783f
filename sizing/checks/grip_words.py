"""What the reports say of `grip.py`, whose terms are read here by their names."""

import polars as pl

from sizing.checks.bore import SIDE_NAMES
from sizing.engine.phrases import Phrase, phrase
from sizing.model import application
from sizing.model import drive_train as train
from sizing.model.grip_table import CONE_SHARE
from sizing.model.shock import trips_at_setting
from sizing.model.sides import SIDES, Side

_least_demand_nm = pl.col("grip_demand_nm.low")
_doubtful_shaft_mm = pl.col("doubtful_shaft_mm")
_brake_governs = train.brake_torque_nm.low * train.has_brake >= _least_demand_nm
_load_peak_governs = train.load_peak_torque_nm.low > train.working_peak_nm.low


def _short_hub_is(kind: str) -> pl.Expr:
    return pl.any_horizontal(
        pl.col(f"{side.name}_hub.is_{kind}")
        & (pl.col(f"{side.name}_hub.T_R.low") < _least_demand_nm)
        for side in SIDES
    )


def _hub_steps(side: Side) -> list[Phrase]:
    """The line that says what the hub on `side` holds, and where that figure is from."""
    name = f"{side.name}_hub"
    checked, assured, is_listed = (
        pl.col(f"{name}.{n}") for n in ("checked", "assured", "is_listed")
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
    return [
        phrase(f"{label.en}, {shaft}: {en}", f"{label.de}, {shaft}: {de}", when)
        for en, de, when in bases
    ]


FAILED = [
    phrase(
        f"Hub slips: holds {{capacity.high}} Nm on Ø{{slipping_shaft_mm}}, {en} {{demand}} Nm",
        f"Nabe rutscht: hält {{capacity.high}} Nm auf Ø{{slipping_shaft_mm}}, {de} {{demand}} Nm",
        when,
    )
    for en, de, when in (
        (
            "the coupling trips at",
            "die Kupplung rückt aus bei",
            trips_at_setting & (pl.col("trip_torque_nm") >= _least_demand_nm),
        ),
        ("the brake gives", "die Bremse bringt", _brake_governs),
        ("the load peaks at", "die Last erreicht", _load_peak_governs | application.is_encoder),
        ("the motor peaks at", "der Motor erreicht", None),
    )
]
DOUBTFUL = [
    phrase(
        "Hub may slip: the motor's peak torque is missing",
        "Nabe kann rutschen: das Spitzenmoment des Motors fehlt",
        pl.col("grip_demand_nm.high").is_infinite(),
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
        "Hub grip unknown: none is published for Ø{doubtful_shaft_mm}, and the peak is {demand} Nm",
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
]
FIT_ASSUMPTION = phrase(
    "No shaft fit is given: the grip is that of the maker's table, for a k6 fit.",
    "Keine Wellenpassung angegeben: es gilt der Reibschluss der Herstellertabelle, für k6.",
    pl.col("hub_grip.made")
    & pl.any_horizontal(
        pl.col(f"{side.name}_hub.checked") & side.grip("takes_k6") for side in SIDES
    ),
)
STEPS = [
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
    *(step for side in SIDES for step in _hub_steps(side)),
]
