"""What the plain headers of a motor or asset list mean, judged beside the other headers.

A full list has a header of ours for the axis and for the application. Plain headers only add to
it, tentatively. In any other list they may also name the axis, the power and the speed.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from flows.tables.headers.header_matching import HeaderMatch, Matcher, power_unit
from flows.tables.headers.header_words import (
    LONGEST_HEADER,
    is_among,
    place_among,
    spaced,
    speaks_of,
)
from schemas.axes import AXIS_COLUMNS
from schemas.header_spellings import (
    CLASS_OR_TYPE_CODE,
    LOOSE_HEADERS,
    MOTOR_MASS,
    ONLY_WITH_UNIT,
    SERVICE_FACTOR,
    spelt,
)
from schemas.results import RESULT_COLUMNS

Matches = list[HeaderMatch | None]
Meanings = dict[int, HeaderMatch | None]
"""By position. None makes a column the user's own."""

_POWER, _SPEED = "motor_power_kw", "rated_speed_rpm"
_MOTOR = {_POWER, "motor_rated_torque_nm", "motor_peak_torque_nm", "motor_type_code"}
# The topics of a header whose power or speed is not the one on the nameplate.
NOT_ON_NAMEPLATE = ("not_rated", "extreme", "driven_side")
_WORKED_OUT = tuple(
    text
    for name, column in RESULT_COLUMNS.items()
    if name not in AXIS_COLUMNS
    for text in (name, *column.label)
)
# The units of the nameplate, in the order in which they count.
_NAMEPLATE_UNITS = {
    _POWER: {"kW": "k[. ]?w|квт", "hp": "h[. ]?p|horsepower", "PS": r"(?:ps|cv)(?![ -]?\d)"},
    _SPEED: {
        "rpm": r"r[.]?p[.]?m|upm|(?:1|u|r|rev|obr[.]?|tr|giri) ?/ ?min|min ?\^?[-⁻][1¹]|об/мин"
    },
}
# After a number, the unit belongs to a cell or a title. Before a slash, it is another unit.
_AS_UNIT = r"(?i)(?<![a-z/])(?<![\d.,]\d)(?<!^\d)(?<!\d )(?:{})(?![a-z]| ?/)"
# The condition under which a data sheet's figure holds, as in "Peak torque at 20 °C".
_AT_TEMPERATURE = re.compile(r"(?i)(?:\bat |\bbei |@ ?)?\b\d+ ?°?C\b")


@dataclass(frozen=True)
class _HeaderRow:
    headers: Sequence[str]
    matches: Matches
    """What each header means so far."""
    matcher: Matcher
    is_full: bool

    def matched(self) -> list[tuple[int, str, HeaderMatch]]:
        return [(n, self.headers[n], match) for n, match in enumerate(self.matches) if match]

    def free(self) -> dict[int, str]:
        """The headers that mean nothing yet, by position."""
        is_ours = are_our_results(self.headers)
        return {
            position: header
            for position, header in enumerate(self.headers[: len(self.matches)])
            if not self.matches[position] and 0 < len(header) <= LONGEST_HEADER
            if not (self.matcher.is_in_settings(header) or (is_ours and is_worked_out(header)))
        }

    def lacks(self, name: str) -> bool:
        return name in self.matcher.columns and name not in _certain(self.matches)

    @property
    def has_power(self) -> bool:
        return any(match and match.column.name == _POWER for match in self.matches)


def _certain(matches: Matches) -> set[str]:
    return {match.column.name for match in matches if match and not match.is_tentative}


def is_full_list(matches: Matches, matcher: Matcher) -> bool:
    """Whether plain headers may do no more than add. True for tables that are not about axes."""
    given = _certain(matches) | matcher.with_default
    return "axis_id" not in matcher.columns or {"axis_id", "application"} <= given


def names_a_motor(matches: Matches) -> bool:
    return any(match and match.column.name in _MOTOR for match in matches)


def is_worked_out(header: str) -> bool:
    """Whether our own results have such a column."""
    return is_among(header, _WORKED_OUT)


def are_our_results(headers: Sequence[str]) -> bool:
    has_verdict = not {"verdict", *RESULT_COLUMNS["verdict"].label}.isdisjoint(headers)
    return has_verdict and sum(map(is_worked_out, headers)) > 1


def with_plain_matches(headers: Sequence[str], matches: Matches, matcher: Matcher) -> Matches:
    """`matches`, which go by each header alone, with what the headers mean side by side.

    Each step gives the new meanings that it finds, by position. Later steps see those.
    """
    if "axis_id" not in matcher.columns:
        return matches
    row = _HeaderRow(headers, matches, matcher, is_full_list(matches, matcher))
    steps = [_repeats, _axis_name, _power, _second_power, _speed, _torques_at_temperature]
    if not row.is_full:
        steps += [_motors_own, _driven_machines]
    for step in (*steps, _needless):
        found = step(row)
        row = replace(row, matches=[found.get(n, match) for n, match in enumerate(row.matches)])
    return row.matches


def _repeats(row: _HeaderRow) -> Meanings:
    """Where two headers mean one column and it is plain which counts, the other is the user's."""
    powers = {n: match for n, _, match in row.matched() if match.column.name == _POWER}
    in_hp = {n: match for n, match in powers.items() if power_unit(match) in ("hp", "PS")}
    found: Meanings = {}
    if len(powers) - len(in_hp) == 1:
        found = {n: replace(match, is_tentative=True) for n, match in in_hp.items()}
    # In our own results, the user's columns stand behind ours.
    is_ours, seen = are_our_results(row.headers), set()
    for position, header, match in row.matched():
        if position in found:
            continue
        if match.is_tentative:
            if is_ours and is_worked_out(header):
                found[position] = None
        elif is_ours and _is_motors_own(header, match):
            found[position] = None
        else:
            gives_way = is_ours or (not row.is_full and is_among(header, LOOSE_HEADERS))
            if match.column.name in seen and gives_way:
                found[position] = None
            seen.add(match.column.name)
    return found


def _is_motors_own(header: str, match: HeaderMatch) -> bool:
    """In our own results, where what was read stands under our name or label."""
    return is_among(header, SERVICE_FACTOR + MOTOR_MASS) and header not in match.column.label


def _axis_name(row: _HeaderRow) -> Meanings:
    if not row.lacks("axis_id"):
        return {}
    column, free = row.matcher.columns["axis_id"], row.free()
    for position in _named(free, spelt(column.name, "motor_list")):
        return {position: HeaderMatch(column)}
    # An "ID" may only count the rows, and beside another key it may be that of a spare part.
    if row.matcher.needs_motor or (row.matcher.reads_axis_list and row.lacks("machine")):
        for position in _named(free, spelt(column.name, "if_distinct")):
            return {position: HeaderMatch(column, is_tentative=True)}
    return {}


def _power(row: _HeaderRow) -> Meanings:
    """Without a unit, "Rating" may be anything. Then its cells have to name theirs."""
    if not row.lacks(_POWER):
        return {}
    for position, match in _nameplate_columns(row, _POWER):
        if not match.units and row.is_full:
            break
        return {position: replace(match, is_tentative=row.is_full or not match.units)}
    return {}


def _second_power(row: _HeaderRow) -> Meanings:
    """A power in another unit fills the rows that lack the first, as hp does beside kW."""
    units = {power_unit(match) for _, _, match in row.matched() if match.column.name == _POWER}
    if not units:
        return {}
    return {
        position: replace(match, is_tentative=True)
        for position, match in _nameplate_columns(row, _POWER)
        if match.units and not match.is_by_unit and power_unit(match) not in units
    }


def _speed(row: _HeaderRow) -> Meanings:
    """Without a unit, "Speed" counts only in a list of motors."""
    if not row.lacks(_SPEED):
        return {}
    for position, match in _nameplate_columns(row, _SPEED):
        if not match.units and (row.is_full or not names_a_motor(row.matches)):
            break
        return {position: replace(match, is_tentative=row.is_full)}
    return {}


def _nameplate_columns(row: _HeaderRow, name: str) -> Iterator[tuple[int, HeaderMatch]]:
    """The free headers that may be the power or the speed, the likeliest first."""
    column, names, free = row.matcher.columns[name], spelt(name, "motor_list"), row.free()
    for unit, pattern in _NAMEPLATE_UNITS[name].items():
        rests = _without_unit(free, pattern)
        for position in _named(rests, (*names, "")):
            yield position, HeaderMatch(column, (unit,))
        others = [n for n in rests if not speaks_of(rests[n], *NOT_ON_NAMEPLATE)]
        # Beside a highest speed, another speed may be anything.
        has_rival = name == _SPEED and (
            "max_speed_rpm" in _certain(row.matches)
            or any(speaks_of(rest, "extreme") for rest in rests.values())
        )
        if len(others) == 1 and not has_rival:
            yield others[0], HeaderMatch(column, (unit,), is_by_unit=True)
    bare = {
        position: header
        for position, header in free.items()
        if "(" not in header and "[" not in header and not is_among(header, ONLY_WITH_UNIT)
    }
    for position in _named(bare, names):
        yield position, HeaderMatch(column)


def _without_unit(headers: dict[int, str], unit_pattern: str) -> dict[int, str]:
    """What is left of each header that names the unit, as "Rating" is of "Rating (kW)"."""
    unit = re.compile(_AS_UNIT.format(unit_pattern))
    cut = {position: unit.subn(" ", spaced(text)) for position, text in headers.items()}
    return {
        position: re.sub(r"(?i)[\[\](){}]|\b(?:in|en|em|w)\b", " ", rest)
        for position, (rest, found) in cut.items()
        if found
    }


def _named(headers: dict[int, str], spellings: tuple[str, ...]) -> list[int]:
    """The positions of the headers that are among `spellings`, in the order of those."""
    places = {position: place_among(header, spellings) for position, header in headers.items()}
    found = {position: place for position, place in places.items() if place is not None}
    return sorted(found, key=found.__getitem__)


def _torques_at_temperature(row: _HeaderRow) -> Meanings:
    """A torque that names the temperature at which it holds counts if it is the only one."""
    matches = {
        position: match
        for position, header in row.free().items()
        if _AT_TEMPERATURE.search(header)
        if (match := row.matcher.match(_AT_TEMPERATURE.sub(" ", header)))
        and match.column.unit == "Nm"
    }
    counts = Counter(match.column for match in matches.values())
    return {n: replace(m, is_tentative=True) for n, m in matches.items() if counts[m.column] == 1}


def _motors_own(row: _HeaderRow) -> Meanings:
    """In a list of motors, a service factor or a mass is more often the motor's than ours."""
    found: Meanings = {}
    if factor := row.matcher.columns.get("operating_factor"):
        named = _named(row.free(), spelt(factor.name, "motor_list"))
        found |= dict.fromkeys(named, HeaderMatch(factor, is_tentative=True))
    is_linear = "lead_mm" in _certain(row.matches)
    for position, header, match in row.matched():
        if row.matcher.is_in_settings(header):
            continue
        # "Drive type" is as often the starter or the belt drive.
        is_drive_type = match.column.name == "application" and is_among(header, LOOSE_HEADERS)
        if is_among(header, SERVICE_FACTOR) or (row.has_power and is_drive_type):
            found[position] = replace(match, is_tentative=True)
        elif row.has_power and not is_linear and is_among(header, MOTOR_MASS):
            found[position] = None
    return found


def _driven_machines(row: _HeaderRow) -> Meanings:
    if not row.lacks("application"):
        return {}
    uses = ("motor_list", "beside_power") if row.has_power else ("motor_list",)
    match = HeaderMatch(row.matcher.columns["application"], is_tentative=True)
    return dict.fromkeys(_named(row.free(), spelt("application", *uses)), match)


def _needless(row: _HeaderRow) -> Meanings:
    """A tentative match gives way to a certain one."""
    certain = _certain(row.matches)
    return {
        position: None
        for position, header, match in row.matched()
        if match.is_tentative and match.column.name in certain - {_POWER}
        if "motor_class" in certain or not is_among(header, CLASS_OR_TYPE_CODE)
    }
