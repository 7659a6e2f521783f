"""What the plain headers of a motor or asset list mean, judged beside the other headers.

A full list has a header of ours for the axis and for the application. Plain headers only add to
it, tentatively. In any other list they may also name the axis, the power and the speed.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from flows.tables.headers.header_matching import HeaderMatch, Matcher
from flows.tables.headers.header_words import LONGEST_HEADER, is_among, place_among, words_of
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
from schemas.units import find_unit

Matches = list[HeaderMatch | None]
Meanings = dict[int, HeaderMatch | None]
"""By position. None makes a column the user's own."""

_POWER, _SPEED = "motor_power_kw", "rated_speed_rpm"
_MOTOR = {_POWER, "motor_rated_torque_nm", "motor_peak_torque_nm", "motor_type_code"}
_WORKED_OUT = tuple(
    text
    for name, column in RESULT_COLUMNS.items()
    if name not in AXIS_COLUMNS
    for text in (name, *column.label)
)
# The units of the nameplate, in the order in which they count.
_NAMEPLATE_UNITS = {
    _POWER: {"kW": "k[. ]?w|квт", "hp": "h[. ]?p|horsepower", "PS": "ps|cv"},
    _SPEED: {
        "rpm": r"r[.]?p[.]?m|upm|(?:1|u|r|rev|obr[.]?|tr|giri) ?/ ?min|min ?\^?[-⁻][1¹]|об/мин"
    },
}
# After a number, the unit belongs to a cell or a title. Before a slash, it is another unit.
_AS_UNIT = r"(?i)(?<![a-z/])(?<![\d.,]\d)(?<!^\d)(?<!\d )(?:{})(?![a-z]| ?/)"
# A power or speed that is not the one on the nameplate.
_NOT_NAMEPLATE = re.compile(
    r"absor|consum|measur|actual|demand|input|total|saving|loss|heat|driven|gear|pump|fan\b|"
    r"spind|\bload\b|\bout(?:put)?\b|\b(?:max|min)\b|cycle|stroke|start|aufn|aufgen|verbrauch|"
    r"gemessen|gesamt|heiz|abtrieb|getriebe|\blast|takt|hub|schalt|pobor|pobier|zmierz|wyjsc|cykl"
)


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
        taken = _WORKED_OUT if are_our_results(self.headers) else ()
        return {
            position: header
            for position, header in enumerate(self.headers[: len(self.matches)])
            if not self.matches[position] and 0 < len(header) <= LONGEST_HEADER
            if not (self.matcher.is_in_settings(header) or is_among(header, taken))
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


def are_our_results(headers: Sequence[str]) -> bool:
    has_verdict = not {"verdict", *RESULT_COLUMNS["verdict"].label}.isdisjoint(headers)
    return has_verdict and sum(is_among(header, _WORKED_OUT) for header in headers) > 1


def with_plain_matches(headers: Sequence[str], matches: Matches, matcher: Matcher) -> Matches:
    """`matches`, which go by each header alone, with what the headers mean side by side.

    Each step gives the new meanings that it finds, by position. Later steps see those.
    """
    if "axis_id" not in matcher.columns:
        return matches
    row = _HeaderRow(headers, matches, matcher, is_full_list(matches, matcher))
    steps = [_repeats, _axis_name, _power, _speed]
    if not row.is_full:
        steps += [_motors_own, _driven_machines]
    for step in (*steps, _needless):
        found = step(row)
        row = replace(row, matches=[found.get(n, match) for n, match in enumerate(row.matches)])
    return row.matches


def _repeats(row: _HeaderRow) -> Meanings:
    """Where two headers mean one column and it is plain which counts, the other is the user's."""
    powers = [n for n, _, match in row.matched() if match.column.name == _POWER]
    in_hp = [n for n in powers if _is_in_horsepower(row.matches[n])]
    dropped = in_hp if len(powers) - len(in_hp) == 1 else []
    # In our own results, the user's columns stand behind ours.
    is_ours, seen = are_our_results(row.headers), set()
    for position, header, match in row.matched():
        if position in dropped:
            continue
        if match.is_tentative:
            if is_ours and is_among(header, _WORKED_OUT):
                dropped.append(position)
        elif is_ours and _is_motors_own(header, match):
            dropped.append(position)
        else:
            gives_way = is_ours or (not row.is_full and is_among(header, LOOSE_HEADERS))
            if match.column.name in seen and gives_way:
                dropped.append(position)
            seen.add(match.column.name)
    return dict.fromkeys(dropped)


def _is_motors_own(header: str, match: HeaderMatch) -> bool:
    """In our own results, where what was read stands under our name or label."""
    return is_among(header, SERVICE_FACTOR + MOTOR_MASS) and header not in match.column.label


def _is_in_horsepower(match: HeaderMatch | None) -> bool:
    units = [find_unit(text, "kW") for text in match.units] if match else []
    return any(unit and unit.name in ("hp", "PS") for unit in units)


def _axis_name(row: _HeaderRow) -> Meanings:
    if not row.lacks("axis_id"):
        return {}
    named = _named(row.free(), spelt("axis_id", "motor_list"))
    return {position: HeaderMatch(row.matcher.columns["axis_id"]) for position in named[:1]}


def _power(row: _HeaderRow) -> Meanings:
    """Without a unit, "Rating" may be anything. Then its cells have to name theirs."""
    if not row.lacks(_POWER):
        return {}
    for position, match in _nameplate_columns(row, _POWER):
        if not match.units and row.is_full:
            break
        return {position: replace(match, is_tentative=row.is_full or not match.units)}
    return {}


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
    is_unit_taken = name == _SPEED and "max_speed_rpm" in _certain(row.matches)
    for unit, pattern in _NAMEPLATE_UNITS[name].items():
        rests = _without_unit(free, pattern)
        for position in _named(rests, (*names, "")):
            yield position, HeaderMatch(column, (unit,))
        others = [n for n in rests if not _NOT_NAMEPLATE.search(" ".join(words_of(rests[n])))]
        if len(others) == 1 and not is_unit_taken:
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
    cut = {n: re.subn(_AS_UNIT.format(unit_pattern), " ", text) for n, text in headers.items()}
    return {
        position: re.sub(r"(?i)[\[\](){}]|\b(?:in|en|w)\b", " ", rest)
        for position, (rest, found) in cut.items()
        if found
    }


def _named(headers: dict[int, str], spellings: tuple[str, ...]) -> list[int]:
    """The positions of the headers that are among `spellings`, in the order of those."""
    places = {position: place_among(header, spellings) for position, header in headers.items()}
    found = {position: place for position, place in places.items() if place is not None}
    return sorted(found, key=found.__getitem__)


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
        if match.is_tentative and match.column.name in certain
        if "motor_class" in certain or not is_among(header, CLASS_OR_TYPE_CODE)
    }
