"""Warnings about values that are possible, but smell of a wrong unit or a slip.

The thresholds are our own. Each lies well beyond what real drives have, and well short of what
the mistaken unit gives.
"""

import math

import polars as pl

from flows.tables.messages import input_issues
from schemas.axes import AXIS_COLUMNS, MOTOR_RATED_TORQUE_NM
from schemas.labels import labelled
from schemas.text import Language, Text, figure, say

_SMELL = Text(
    '{column} "{cell}" is unlikely in {unit}. Check the unit: is it {other}?',
    '{column} "{cell}" ist in {unit} unwahrscheinlich. Die Einheit prüfen: ist es {other}?',
)
_PEAK_BELOW_LOAD = Text(
    "The motor's peak torque gives {peak} Nm at the coupling, less than the load torque of {load} "
    "Nm. It is taken to reach the load torque. Check both figures, and the upstream ratio.",
    "Das Motorspitzenmoment ergibt {peak} Nm an der Kupplung, weniger als das Lastmoment von "
    "{load} Nm. Gerechnet wird mit dem Lastmoment. Beide Werte und die Übersetzung prüfen.",
)
_ROUNDING = 1e-9

_TORQUE_NM = pl.coalesce(MOTOR_RATED_TORQUE_NM, pl.col("motor_peak_torque_nm") / 3)
_RATIO = pl.col("upstream_ratio").fill_null(1)
# Servo and spindle motors have 0.00001 to 0.01 kg·m² for each Nm.
_INERTIA_PER_NM = pl.col("motor_inertia_kgm2") / _TORQUE_NM
_POWER_KW = pl.col("motor_rated_torque_nm") * pl.col("rated_speed_rpm") * math.pi / 30_000


def _is_too_thin(shaft: str) -> pl.Expr:
    """Whether the rated torque alone would shear the shaft."""
    stress_mpa = 16_000 * _TORQUE_NM * _RATIO / (math.pi * pl.col(shaft) ** 3)
    return (pl.col(shaft) < 5) & (stress_mpa > 500)


# The column, when it smells, and the unit that it may really be in.
_SMELLS = (
    ("motor_inertia_kgm2", _INERTIA_PER_NM > 0.05, "kg·cm²"),
    ("motor_inertia_kgm2", _INERTIA_PER_NM < 5e-7, "10⁴ × kg·m²"),
    ("load_inertia_kgm2", pl.col("load_inertia_kgm2") / (_TORQUE_NM * _RATIO**3) > 0.5, "kg·cm²"),
    ("motor_power_kw", pl.col("motor_power_kw") > 100 * _POWER_KW, "W"),
    ("motor_peak_torque_nm", pl.col("motor_peak_torque_nm") > 50 * MOTOR_RATED_TORQUE_NM, "Ncm"),
    ("drive_shaft_mm", _is_too_thin("drive_shaft_mm"), "in"),
    ("load_shaft_mm", _is_too_thin("load_shaft_mm"), "in"),
    ("lead_mm", pl.col("lead_mm") < 0.5, "m, in"),
    ("starts_per_min", pl.col("starts_per_min") > 1500, "starts/h"),
    ("ambient_temp_c", pl.col("ambient_temp_c") > 250, "K, °F"),
    ("radial_misalignment_mm", pl.col("radial_misalignment_mm").abs() > 10, "µm"),
    ("dial_reading_mm", pl.col("dial_reading_mm").abs() > 20, "µm"),
    ("axial_misalignment_mm", pl.col("axial_misalignment_mm").abs() > 20, "µm"),
    ("angular_misalignment_deg", pl.col("angular_misalignment_deg").abs() > 10, "arcmin"),
)


def unit_warnings(axes: pl.DataFrame, language: Language) -> list[pl.DataFrame]:
    smells = [smell for smell in _SMELLS if axes[smell[0]].count()]
    flags = axes.lazy().select(test.alias(str(n)) for n, (_, test, _) in enumerate(smells))
    found = []
    for (name, _, other), flag in zip(smells, flags.collect(engine="streaming"), strict=True):
        if flag.any():
            rows = axes.select("axis_index", name).filter(flag)
            unit = AXIS_COLUMNS[name].unit or ""
            cell = pl.col("raw_value")
            column = labelled(AXIS_COLUMNS[name]).to(language)
            message = say(_SMELL, language, column=column, cell=cell, unit=unit, other=other)
            rows = rows.with_columns(raw_value=figure(pl.col(name)))
            found.append(input_issues(rows, name, "warning", message))
    return found


def peak_warnings(axes: pl.DataFrame, language: Language) -> list[pl.DataFrame]:
    name = "motor_peak_torque_nm"
    peak_nm, load_nm = pl.col(name) * _RATIO, pl.col("load_torque_nm")
    rows = axes.select("axis_index", name, "upstream_ratio", load_nm)
    rows = rows.filter(peak_nm < load_nm * (1 - _ROUNDING))
    if rows.is_empty():
        return []
    peak, load = (torque_in_words(torque, language) for torque in (peak_nm, load_nm))
    message = say(_PEAK_BELOW_LOAD, language, peak=peak, load=load)
    rows = rows.with_columns(raw_value=figure(pl.col(name)))
    return [input_issues(rows, name, "warning", message)]


def torque_in_words(torque_nm: pl.Expr, language: Language) -> pl.Expr:
    return figure(torque_nm.round_sig_figs(6)).str.replace(r"\.", "," if language == "de" else ".")
