"""Shafts, alignment, and what is demanded of the coupling."""

import polars as pl

from schemas.column import Column, spellings
from schemas.text import Text

MOUNTING = (
    Column(
        "drive_shaft_mm",
        pl.Float64,
        Text("Drive shaft", "Antriebswelle"),
        "The shaft diameter on the motor side.",
        unit="mm",
        above=0,
        at_most=10_000,
        aliases=spellings(
            "d1; Motor shaft; Driving shaft; Motorwelle; Wał napędowy; Wał silnika; "
            "Średnica wału silnika; Średnica wału napędowego"
        ),
    ),
    Column(
        "load_shaft_mm",
        pl.Float64,
        Text("Load shaft", "Abtriebswelle"),
        "The shaft diameter on the load side.",
        unit="mm",
        above=0,
        at_most=10_000,
        aliases=spellings(
            "d2; Driven shaft; Lastwelle; Wał napędzany; Średnica wału napędzanego; "
            "Wał obciążenia; Średnica wału obciążenia"
        ),
    ),
    Column(
        "shaft_fit",
        pl.String,
        Text("Shaft fit", "Wellenpassung"),
        "The tolerance class of the shafts.",
        words=("k6", "h6"),
        aliases=spellings(
            "Fit; Shaft tolerance; Passung; Wellentoleranz; Pasowanie; Pasowanie wału; "
            "Tolerancja wału"
        ),
    ),
    Column(
        "shaft_keyway",
        pl.Boolean,
        Text("Keyway", "Passfedernut"),
        "Whether both shafts have a keyway.",
        aliases=spellings(
            "Keyed; Passfeder; Nut; Wpust; Rowek wpustowy; Keyed shaft; Passfedernut vorhanden"
        ),
    ),
    Column(
        "fit_clearance_mm",
        pl.Float64,
        Text("Fit clearance", "Passungsspiel"),
        "The clearance between shaft and hub; negative for interference.",
        unit="mm",
        at_least=-10,
        at_most=10,
        aliases=spellings("Fügespiel; Luz pasowania"),
    ),
    Column(
        "radial_misalignment_mm",
        pl.Float64,
        Text("Radial misalignment", "Radialversatz"),
        "The measured parallel offset. The sign is ignored.",
        unit="mm",
        at_least=-1000,
        at_most=1000,
        aliases=spellings(
            "ΔKr; Radial offset; Parallel offset; Parallel misalignment; Lateral misalignment; "
            "Radialer Versatz; Radialverlagerung; Lateralversatz; Parallelversatz; "
            "Odchyłka promieniowa; Przesunięcie promieniowe; Niewspółosiowość promieniowa; "
            "Radialer Wellenversatz"
        ),
    ),
    Column(
        "dial_reading_mm",
        pl.Float64,
        Text("Dial reading", "Messuhrausschlag"),
        "The full swing of a dial gauge: twice the radial misalignment.",
        unit="mm",
        at_least=-1000,
        at_most=1000,
        aliases=spellings("TIR; Dial gauge reading; Messuhr; Wskazanie czujnika"),
    ),
    Column(
        "angular_misalignment_deg",
        pl.Float64,
        Text("Angular misalignment", "Winkelversatz"),
        "The measured angle between the shafts. The sign is ignored.",
        unit="deg",
        at_least=-90,
        at_most=90,
        aliases=spellings(
            "ΔKw; Angular offset; Winkelverlagerung; Winkelfehler; Odchyłka kątowa; "
            "Przesunięcie kątowe; Niewspółosiowość kątowa; Versatz Winkel"
        ),
    ),
    Column(
        "axial_misalignment_mm",
        pl.Float64,
        Text("Axial misalignment", "Axialversatz"),
        "The measured axial shift. The sign is ignored.",
        unit="mm",
        at_least=-1000,
        at_most=1000,
        aliases=spellings(
            "ΔKa; Axial offset; Axial displacement; Axialer Versatz; Axialverlagerung; "
            "Axialverschiebung; Odchyłka osiowa; Przesunięcie osiowe; Axialer Wellenversatz"
        ),
    ),
    Column(
        "backlash_free_required",
        pl.Boolean,
        Text("Backlash-free required", "Spielfreiheit gefordert"),
        "If empty: true, except on general axes.",
        aliases=spellings(
            "Backlash-free; Zero backlash; Spielfrei; Spielfreiheit; Bezluzowe; "
            "Wymagana bezluzowość; Spielfrei erforderlich; Spielfreiheit erforderlich; Bez luzu"
        ),
    ),
    Column(
        "max_length_mm",
        pl.Float64,
        Text("Maximum length", "Maximale Länge"),
        "The longest coupling that there is room for.",
        unit="mm",
        above=0,
        at_most=1e5,
        aliases=spellings("Max Baulänge; Max Einbaulänge; Długość maksymalna"),
    ),
    Column(
        "max_diameter_mm",
        pl.Float64,
        Text("Maximum diameter", "Maximaler Durchmesser"),
        "The largest swing diameter that there is room for.",
        unit="mm",
        above=0,
        at_most=1e5,
        aliases=spellings("Max outer diameter; Max Außendurchmesser"),
    ),
    Column(
        "max_twist_arcmin",
        pl.Float64,
        Text("Maximum twist", "Maximaler Verdrehwinkel"),
        "The most that the coupling may twist under peak torque.",
        unit="arcmin",
        above=0,
        at_most=21_600,
        aliases=spellings("Max twist angle; Max Verdrehung; Maksymalny kąt skręcenia"),
    ),
    Column(
        "excitation_hz",
        pl.Float64,
        Text("Excitation frequency", "Erregerfrequenz"),
        "The highest frequency that excites the drive train.",
        unit="Hz",
        above=0,
        at_most=1e6,
        aliases=spellings("Anregungsfrequenz; Częstotliwość wymuszenia"),
    ),
    Column(
        "trip_torque_nm",
        pl.Float64,
        Text("Trip torque", "Ausrückmoment"),
        "The setting of a safety coupling.",
        unit="Nm",
        above=0,
        at_most=1e7,
        aliases=spellings(
            "Disengagement torque; Auslösemoment; Moment rozłączenia; Abschaltmoment"
        ),
    ),
    Column(
        "weakest_part_torque_nm",
        pl.Float64,
        Text("Weakest part torque", "Moment des schwächsten Bauteils"),
        "What the part that a safety coupling protects can bear.",
        unit="Nm",
        above=0,
        at_most=1e7,
        aliases=spellings("Moment najsłabszego elementu"),
    ),
    Column(
        "fail_safe_required",
        pl.Boolean,
        Text("Fail-safe required", "Durchschlagsicherheit gefordert"),
        "Whether the hubs must still drive after the flexible element has failed.",
    ),
    Column(
        "plug_in_required",
        pl.Boolean,
        Text("Plug-in required", "Steckbarkeit gefordert"),
        "Whether the halves must be pushed together axially, as in a bell housing.",
    ),
)
