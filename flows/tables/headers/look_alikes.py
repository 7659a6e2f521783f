"""What the plain headers of a motor or asset list mean, judged beside the other headers.

A full list has a header of ours for the axis and for the application. Plain headers only add to
it, tentatively. In any other list they may also name the axis, the power and the speed.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from flows.tables.headers.header_matching import HeaderMatch, Matcher
from flows.tables.headers.header_words import LONGEST_HEADER, is_among, place_among, words_of
from schemas import plain_headers as plain
from schemas.axes import AXIS_COLUMNS
from schemas.results import RESULT_COLUMNS
from schemas.synonyms import LOOSE_HEADERS
from schemas.units import find_unit

Matches = list[HeaderMatch | None]

_POWER, _SPEED = "motor_power_kw", "rated_speed_rpm"
_MOTOR = {_POWER, "motor_rated_torque_nm", "motor_peak_torque_nm", "motor_type_code"}
_WORKED_OUT = tuple(
    text
    for name, column in RESULT_COLUMNS.items()
    if name not in AXIS_COLUMNS
    for text in (name, *column.label)
)
# For each column: its plain names, and its units in the order in which they count.
_NAMEPLATE = {
    _POWER: (plain.POWER_NAMES, {"kW": "k[. ]?w|квт", "hp": "h[. ]?p|horsepower", "PS": "ps|cv"}),
    _SPEED: (
        plain.SPEED_NAMES,
        {"rpm": r"r[.]?p[.]?m|upm|(?:1|u|r|rev|obr[.]?|tr|giri) ?/ ?min|min ?\^?[-⁻][1¹]|об/мин"},
    ),
}
# After a number, the unit belongs to a cell or a title. Before a slash, it is another unit.
_AS_UNIT = r"(?i)(?<![a-z/])(?<![\d.,]\d)(?<!^\d)(?<!\d )(?:{})(?![a-z]| ?/)"
# A power or speed that is not the one on the nameplate.
_NOT_NAMEPLATE = re.compile(
    r"absor|consum|measur|actual|demand|input|total|saving|loss|heat|driven|gear|pump|fan\b|"
    r"spind|\bload\b|\bout(?:put)?\b|\b(?:max|min)\b|cycle|stroke|start|aufn|aufgen|verbrauch|"
    r"gemessen|gesamt|heiz|abtrieb|getriebe|\blast|takt|hub|schalt|pobor|pobier|zmierz|wyjsc|cykl"
)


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
    """`matches`, which go by each header alone, with what the headers mean side by side."""
    if "axis_id" not in matcher.columns:
        return matches
    is_full = is_full_list(matches, matcher)
    matches = _without_repeats(headers, matches, is_full)
    free = {
        position: header
        for position, (header, match) in enumerate(zip(headers, matches, strict=False))
        if not match and 0 < len(header) <= LONGEST_HEADER and not matcher.is_in_settings(header)
    }

    if are_our_results(headers):
        free = {n: header for n, header in free.items() if not is_among(header, _WORKED_OUT)}

    def take(position: int, match: HeaderMatch) -> None:
        matches[position] = match
        del free[position]

    def lacks(name: str) -> bool:
        return name in matcher.columns and name not in _certain(matches)

    if lacks("axis_id"):
        for position in _named(free, plain.AXIS_NAMES)[:1]:
            take(position, HeaderMatch(matcher.columns["axis_id"]))
    for name in filter(lacks, _NAMEPLATE):
        if found := next(_nameplate_columns(name, free, matches), None):
            position, units, is_by_unit = found
            # Without a unit, "Rating" or "Speed" may be anything.
            if units or (not is_full and (name == _POWER or names_a_motor(matches))):
                is_tentative = is_full or (name == _POWER and not units)
                take(position, HeaderMatch(matcher.columns[name], units, is_tentative, is_by_unit))
    if not is_full:
        has_nameplate = any(match and match.column.name == _POWER for match in matches)
        _set_look_alikes_aside(headers, matches, matcher, has_nameplate)
        if lacks("application"):
            names = plain.DRIVEN_MACHINE_NAMES + plain.DESCRIPTION_NAMES * has_nameplate
            for position in _named(free, names):
                take(position, HeaderMatch(matcher.columns["application"], is_tentative=True))
    return [
        None if match and _is_needless(header, match, matches) else match
        for header, match in zip(headers, matches, strict=False)
    ]


def _is_needless(header: str, match: HeaderMatch, matches: Matches) -> bool:
    """Whether a tentative match gives way to a certain one."""
    meanings = {match.column.name}
    if is_among(header, plain.CLASS_OR_TYPE_CODE):
        meanings.add("motor_class")
    return match.is_tentative and meanings <= _certain(matches)


def _named(headers: dict[int, str], spellings: tuple[str, ...]) -> list[int]:
    """The positions of the headers that are among `spellings`, in the order of those."""
    places = {position: place_among(header, spellings) for position, header in headers.items()}
    found = {position: place for position, place in places.items() if place is not None}
    return sorted(found, key=found.__getitem__)


def _nameplate_columns(
    name: str, free: dict[int, str], matches: Matches
) -> Iterator[tuple[int, tuple[str, ...], bool]]:
    """The position, the unit, and whether only the unit speaks for it; the likeliest first."""
    names, units = _NAMEPLATE[name]
    is_unit_taken = name == _SPEED and "max_speed_rpm" in _certain(matches)
    for unit, pattern in units.items():
        cut = {n: re.subn(_AS_UNIT.format(pattern), " ", header) for n, header in free.items()}
        rests = {
            n: re.sub(r"(?i)[\[\](){}]|\b(?:in|en|w)\b", " ", rest)
            for n, (rest, found) in cut.items()
            if found
        }
        for position in _named(rests, (*names, "")):
            yield position, (unit,), False
        others = [n for n in rests if not _NOT_NAMEPLATE.search(" ".join(words_of(rests[n])))]
        if len(others) == 1 and not is_unit_taken:
            yield others[0], (unit,), True
    # Words such as "Rated" name nothing without a unit.
    bare = {
        n: h
        for n, h in free.items()
        if "(" not in h and "[" not in h and not is_among(h, plain.ONLY_WITH_UNIT)
    }
    for position in _named(bare, names):
        yield position, (), False


def _without_repeats(headers: Sequence[str], matches: Matches, is_full: bool) -> Matches:
    """Where two headers mean one column and it is plain which counts, the other is the user's."""
    kept = list(matches)
    powers = [n for n, match in enumerate(kept) if match and match.column.name == _POWER]
    in_hp = [n for n in powers if _is_in_horsepower(kept[n])]
    if len(powers) - len(in_hp) == 1:
        for position in in_hp:
            kept[position] = None
    # In our own results, the user's columns stand behind ours.
    is_ours, seen = are_our_results(headers), set()
    for position, match in enumerate(kept):
        if match and match.is_tentative:
            if is_ours and is_among(headers[position], _WORKED_OUT):
                kept[position] = None
        elif match and is_ours and _is_motors_own(headers[position], match):
            kept[position] = None
        elif match:
            gives_way = is_ours or (not is_full and is_among(headers[position], LOOSE_HEADERS))
            if match.column.name in seen and gives_way:
                kept[position] = None
            seen.add(match.column.name)
    return kept


def _is_motors_own(header: str, match: HeaderMatch) -> bool:
    """In our own results, where what was read stands under our name or label."""
    is_look_alike = is_among(header, plain.SERVICE_FACTOR + plain.MOTOR_MASS)
    return is_look_alike and header not in match.column.label


def _is_in_horsepower(match: HeaderMatch | None) -> bool:
    units = [find_unit(text, "kW") for text in match.units] if match else []
    return any(unit and unit.name in ("hp", "PS") for unit in units)


def _set_look_alikes_aside(
    headers: Sequence[str], matches: Matches, matcher: Matcher, has_nameplate: bool
) -> None:
    is_linear = "lead_mm" in _certain(matches)
    for position, (header, match) in enumerate(zip(headers, matches, strict=False)):
        if matcher.is_in_settings(header):
            continue
        if match is None:
            factor = matcher.columns.get("operating_factor")
            if factor and is_among(header, plain.OTHER_SERVICE_FACTORS):
                matches[position] = HeaderMatch(factor, is_tentative=True)
        # "Drive type" is as often the starter or the belt drive.
        elif is_among(header, plain.SERVICE_FACTOR) or (
            has_nameplate and match.column.name == "application" and is_among(header, LOOSE_HEADERS)
        ):
            matches[position] = replace(match, is_tentative=True)
        elif has_nameplate and not is_linear and is_among(header, plain.MOTOR_MASS):
            matches[position] = None
