"""Which of our columns a header may mean, going by its words alone."""

import re
from collections.abc import Iterable, Sequence
from functools import cache

from flows.tables.headers.header_matching import mapped, names_of
from flows.tables.headers.header_words import (
    BRACKET,
    LONGEST_HEADER,
    is_among,
    speaks_of,
    without_remarks,
    words_of,
)
from schemas.axes import AXIS_COLUMNS
from schemas.column import Column
from schemas.header_spellings import MOTOR_DATA, ONLY_WITH_UNIT, SERVICE_FACTOR, spelt

# The topics of header_patterns.csv that are quantities of ours, and how our names for them end.
QUANTITIES = {
    "speed": ("_speed_rpm",),
    "torque": ("_torque_nm",),
    "inertia": ("_kgm2",),
    "temperature": ("_temp_c",),
    "misalignment": ("_misalignment_mm", "_misalignment_deg"),
    "shaft": ("_shaft_mm",),
    "ratio": ("upstream_ratio", "gear_ratio"),
    "mass": ("_mass_kg",),
    "starts": ("starts_per_min",),
}
# These units belong to one quantity, whatever the header's words.
_TELLING_UNITS = ("rpm", "Nm", "kg·m²", "°C")


def is_other_data(header: str) -> bool:
    """Whether it is known to be something that only resembles our columns."""
    return is_among(header, MOTOR_DATA + SERVICE_FACTOR)


def resembled(header: str, columns: Sequence[Column]) -> list[Column]:
    """Those of `columns` whose spellings the header has, but for a remark or a slip of the pen."""
    by_words = [column for column in columns if _is_spelt_like(header, column)]
    return by_words or [column for column in columns if _is_misspelt(header, column)]


def _name_in(header: str, column: Column) -> str:
    """The header without its unit. Other brackets stay, since "(spare)" changes the meaning."""
    for unit in mapped(header, column).units:
        before, _, after = header.rpartition(unit)
        header = f"{before} {after}"
    return header[:LONGEST_HEADER]


def _is_spelt_like(header: str, column: Column) -> bool:
    words = without_remarks(_name_in(header, column)).split()
    # "Motor mass" is not the moving mass, nor is a bare "Shaft" the motor's.
    is_motors = column.name.startswith("motor_") or column.unit == "rpm"
    if "motor" in words_of(header) and not is_motors and column.name != "axis_id":
        words.append("motor")
    return tuple(sorted(words)) in _sorted_words(column)


@cache
def _sorted_words(column: Column) -> set[tuple[str, ...]]:
    spellings = {*names_of(column), *spelt(column.name, "hint")}
    if column.unit:
        spellings |= set(spelt(column.name, "motor_list")) - set(ONLY_WITH_UNIT)
    return {tuple(sorted(words_of(text))) for text in spellings} - {()}


def _is_misspelt(header: str, column: Column) -> bool:
    from rapidfuzz.distance import DamerauLevenshtein

    written = {_letters(header[:LONGEST_HEADER]), _letters(_name_in(header, column))}
    return any(
        DamerauLevenshtein.distance(text, name, score_cutoff=1) == 1
        for text in written
        for name in _long_names(column)
    )


def _letters(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.casefold())


@cache
def _long_names(column: Column) -> list[str]:
    """In a short word, one letter makes another word."""
    return [name for name in map(_letters, (column.name, *names_of(column))) if len(name) > 6]


def quantity_of(header: str) -> str | None:
    """The one of QUANTITIES that the header speaks of, unless it is of something else."""
    if speaks_of(header, "other_thing"):
        return None
    notes = " ".join(f"({''.join(found)})" for found in BRACKET.findall(header[:LONGEST_HEADER]))
    for quantity in QUANTITIES:
        column = columns_for(quantity, AXIS_COLUMNS.values())[0]
        has_unit = column.unit in _TELLING_UNITS and mapped(notes, column).units
        if has_unit or speaks_of(header, quantity):
            return quantity
    return None


def columns_for(quantity: str, columns: Iterable[Column]) -> Sequence[Column]:
    return [column for column in columns if column.name.endswith(QUANTITIES[quantity])]
