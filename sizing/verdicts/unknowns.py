"""Which unknowns keep a pair in review, and who can supply them."""

from typing import NamedTuple

import polars as pl

from schemas.text import Text
from sizing.checks import CHECKS
from sizing.checks.safety import MARGIN
from sizing.model.evaluator import Evaluator

# The list is the cheapest to mend, so its unknowns come first.
PLACES = ("list", "catalog", "maker")
# Of those, first what no figure can make up for, and the kind of machine.
# Then what leaves a demand or a limit open without bound, then by the width of the
# factor that it picks. Last the factor that must be chosen, which is easier once the facts are in.
WIDEST_FIRST = (
    "fail_safe_required",
    "upstream_ratio",
    "torsion_checked",
    "machine_class",
    "motor_peak_torque_nm",
    "motor_rated_torque_nm",
    "motor_class",
    "application",
    "coupling",
    "trip_torque_nm",
    "max_speed_rpm",
    "drive_shaft_mm",
    "load_shaft_mm",
    "load_torque_nm",
    "load_inertia_ratio",
    "motor_inertia_kgm2",
    "load_inertia_kgm2",
    "moving_mass_kg",
    "lead_mm",
    "can_jam",
    "gear_ratio",
    "shock",
    "motion",
    "starts_per_min",
    "stiffness_need",
    "running_hours_per_day",
    "starts_under_load",
    "load_cycle",
    "shaft_fit",
    "ambient_temp_c",
    "operating_factor",
)


class Question(NamedTuple):
    """What no table settles, and what to do about it."""

    label: Text
    advice: Text


OPEN_QUESTIONS = {
    "combined_misalignment": Question(
        Text("Combined misalignment", "Kombinierter Versatz"),
        Text(
            "Ask the maker how far its misalignment limits may be used together.",
            "Den Hersteller fragen, wie weit die Versatzgrenzen zugleich genutzt werden dürfen.",
        ),
    ),
    "key_load": Question(
        Text("Reversing load on the key", "Wechsellast an der Passfeder"),
        Text(
            "Check the key for wear, and ask the maker whether it bears the reversing load.",
            "Die Passfeder auf Verschleiß prüfen und den Hersteller nach der Wechsellast fragen.",
        ),
    ),
    "setscrew_grip": Question(
        Text("Grip of the set screws", "Haltemoment der Gewindestifte"),
        Text(
            "Ask the maker what the set screws hold on these shafts.",
            "Den Hersteller fragen, was die Gewindestifte auf diesen Wellen halten.",
        ),
    ),
    "undersize_bore": Question(
        Text("Grip on a small bore", "Reibschluss bei kleiner Bohrung"),
        Text(
            "Ask the maker what the hub holds on a bore this small.",
            "Den Hersteller fragen, was die Nabe bei so kleiner Bohrung hält.",
        ),
    ),
    "temperature_factor": Question(
        Text("Temperature factor", "Temperaturfaktor"),
        Text(
            "Ask the maker for the temperature factor of this element.",
            "Den Hersteller nach dem Temperaturfaktor dieses Elements fragen.",
        ),
    ),
    "start_factor": Question(
        Text("Start factor", "Anlauffaktor"),
        Text(
            "Ask the maker for the start factor S_Z: the table ends at 800 starts an hour.",
            "Den Hersteller nach dem Anlauffaktor S_Z fragen: die Tabelle endet bei 800 je Stunde.",
        ),
    ),
    "misalignment_at_speed": Question(
        Text("Misalignment limits at this speed", "Versatzgrenzen bei dieser Drehzahl"),
        Text(
            "Ask the maker for the misalignment limits at this speed.",
            "Den Hersteller nach den Versatzgrenzen bei dieser Drehzahl fragen.",
        ),
    ),
    "hub_engagement": Question(
        Text("Seat of the hubs", "Sitz der Naben"),
        Text(
            "Check that both hubs sit fully on their shafts, and that the halves engage fully.",
            "Prüfen, ob beide Naben ganz auf ihrer Welle sitzen und die Hälften voll eingreifen.",
        ),
    ),
    "trip_margin": Question(
        Text("Trip margin", "Abstand zum Motormoment"),
        Text(
            f"Set it to {MARGIN.en} times the peak torque, or ask the maker whether less will do.",
            f"Auf das {MARGIN.de}-Fache des Spitzenmoments einstellen oder den Hersteller fragen.",
        ),
    ),
}


def _order(place: str, column: str) -> tuple[int, int]:
    is_ranked = place == "list" and column in WIDEST_FIRST
    return PLACES.index(place), WIDEST_FIRST.index(column) if is_ranked else len(WIDEST_FIRST)


def open_unknowns(evaluator: Evaluator, pairs: pl.DataFrame, checks: pl.Series) -> pl.DataFrame:
    """For each pair, a flag named "place.column" for each unknown of a check that it does not pass.

    `checks` are the numbers of the checks to look at. The flags stand in the order in which to ask.
    """
    flags = {"list.coupling": [pl.col("parts_matched") > 1]}
    for check in (CHECKS[number] for number in checks.unique().sort()):
        for unknown in check.unknowns:
            is_open = unknown.is_open & ~check.term("passes")
            flags.setdefault(f"{unknown.place}.{unknown.column}", []).append(is_open)
    flags = dict(sorted(flags.items(), key=lambda flag: _order(*flag[0].split("."))))
    found = evaluator.evaluate(
        pairs.select("row", "assembly", "parts_matched"),
        (),
        **{name: pl.any_horizontal(each).fill_null(False) for name, each in flags.items()},
    )
    return found.select("row", *(name for name in flags if found[name].any()))


def listed(flags: pl.DataFrame) -> pl.Expr:
    """The open unknowns as one text. Those of the list stand under their bare names."""
    names = [pl.when(name).then(pl.lit(name.removeprefix("list."))) for name in flags.columns[1:]]
    joined = pl.concat_str(pl.lit(None, pl.String), *names, separator=", ", ignore_nulls=True)
    return pl.when(joined != "").then(joined)
