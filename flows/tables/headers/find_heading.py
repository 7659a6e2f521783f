"""Which of the first rows of a file make its header."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, zip_longest
from statistics import median

from flows.tables import size_limits
from flows.tables.headers.header_matching import HeaderMatch, Matcher
from flows.tables.headers.look_alikes import Matches, is_full_list
from flows.tables.headers.table_top import (
    NO_UNIT,
    NUMBER,
    Heading,
    Row,
    heading_of,
    holds_units,
    is_basic,
    our_cells,
)
from schemas.units import find_unit

HEAD_ROWS = 100
"""How far down the header may stand."""


def find_heading(rows: Sequence[Row], matcher: Matcher) -> Heading:
    """The first of `rows` that names the most of our columns, with what stands around it."""
    filled = [(row, cells) for row, cells in rows if any(cells)]
    if not filled:
        return Heading(None, [], [], is_full=False)
    usual_width = median(_width(cells) for _, cells in filled)

    def merit(heading: Heading) -> tuple[object, ...]:
        """One word of ours proves little. Then the header is the first row as wide as the rest."""
        is_wide = 2 * _width(heading.headers) > usual_width
        return heading.rank, heading.score > 1 or is_wide, heading.score

    best, place, widest_words = heading_of(*filled[0], matcher), 0, 0
    for position, (row, cells) in enumerate(filled[1:], start=1):
        if not _has_number(above := filled[position - 1][1]):
            widest_words = max(widest_words, _width(above))
        heading = _with_rows_above(heading_of(row, cells, matcher), filled[:position], matcher)
        # Under a row of words that could be its header, a row is data unless it proves otherwise.
        is_proven = heading.is_header and not (_has_number(cells) and heading.lacks(matcher))
        is_data = widest_words >= max(2, _width(cells)) and not is_proven
        # Of two rows that make one header, the upper alone may seem as good as both.
        completes = position == place + 1 and heading.headers != cells
        wins_tie = completes and not holds_units(cells, best) and merit(heading) == merit(best)
        if not is_data and (merit(heading) > merit(best) or wins_tie):
            best, place = heading, position
        # The next two rows may be lower parts of the header.
        if best.is_full and best.is_convincing(matcher) and position > place + 1:
            break
    if place + 1 < len(filled) and (whole := _with_row_below(best, filled[place + 1], matcher)):
        best, place = whole, place + 1
    below = [row for row in filled[place + 1 :] if not all(map(NO_UNIT.fullmatch, row[1]))]
    units = below[0] if below and holds_units(below[0][1], best) else None
    if units and _is_translation(units[1], best, matcher):
        units = None  # It is passed over like any repeated header.
    return replace(best, titles=filled[:place], units=units)


def _is_translation(cells: list[str], heading: Heading, matcher: Matcher) -> bool:
    """Whether the row names the columns of the header again, and not just their units."""
    other = heading_of(None, cells, matcher)
    figures = [(column, cell) for column, cell in our_cells(cells, heading) if column.unit]
    return other.is_header and not any(find_unit(cell, column.unit) for column, cell in figures)


def _width(cells: Sequence[str]) -> int:
    return sum(map(bool, cells))


def _has_number(cells: Sequence[str]) -> bool:
    return any(map(NUMBER.fullmatch, cells))


def _with_rows_above(heading: Heading, above: Sequence[Row], matcher: Matcher) -> Heading:
    """A header of up to three rows, such as "kW" under "Rating" under "Motor"."""
    if heading.score < 2:
        return heading
    two_rows = _under_groups(heading, above[-1][1], matcher)
    if two_rows.headers == heading.headers or len(above) < 2 or _width(above[-2][1]) < 2:
        return two_rows
    three_rows = _under_groups(two_rows, above[-2][1], matcher)
    return three_rows if three_rows.score >= two_rows.score else two_rows


def _with_row_below(heading: Heading, below: Row, matcher: Matcher) -> Heading | None:
    """The header with its gaps filled, if the next row names only those, as in pandas' files."""
    pairs = list(zip_longest(heading.headers, below[1], fillvalue=""))
    if any(header and cell for header, cell in pairs):
        return None
    headers = [cell or " ".join(header.split()) for header, cell in pairs]
    whole = heading_of(below[0], headers, matcher)
    return whole if whole.score > heading.score else None


def _under_groups(heading: Heading, above: list[str], matcher: Matcher) -> Heading:
    """A header of two rows: under "Load", "Peak torque" is the load's and not the motor's."""
    upper = [" ".join(cell.split()) for cell in above] + [""] * len(heading.headers)
    headers = list(heading.headers)
    matches = matcher.match_all(headers[: size_limits.COLUMNS + 1])
    spans = _spans_both_rows(heading, upper[: len(headers)], matches, matcher)
    groups = list(accumulate(upper, _group_of))
    in_two_groups = _figures_in_two_groups(heading, groups)
    for position, (header, group) in enumerate(zip(headers[: len(matches)], groups, strict=False)):
        if not header and spans:
            headers[position], matches[position] = upper[position], matcher.match(upper[position])
        elif header and group and not matcher.is_in_settings(header):
            own, joint = matches[position], _certain_match(f"{group} {header}", matcher)
            takes_group = joint is not None and not (own and own.column is joint.column)
            if takes_group and (itself := _certain_match(group, matcher)):
                # Of the headers under "Coupling", only the first such as "Type" is the coupling.
                is_taken = any(match and match.column is itself.column for match in matches)
                is_same = joint is not None and joint.column is itself.column
                takes_group = is_same and _width(above) > 1 and not (own or is_taken)
            if takes_group or header in in_two_groups:
                headers[position], matches[position] = f"{group} {header}", joint
    if spans and not is_full_list(matches, matcher):
        # "kW" under "Rating" is a name and its unit.
        for position, header in enumerate(heading.headers[: len(matches)]):
            if header and upper[position] and not matches[position]:
                headers[position] = f"{upper[position]} {header}"
                matches[position] = matcher.match(headers[position])
    if _width(above) > 1 and not any(m and m.column.name == "coupling" for m in matches):
        # A bare "Size" would pass in silence. As "Coupling Size" it gets a hint.
        for position, header in enumerate(heading.headers[: len(matches)]):
            is_own = header and not (heading.matches[position] or matcher.is_in_settings(header))
            group_match = _certain_match(groups[position], matcher) if is_own else None
            if group_match and group_match.column.name == "coupling":
                headers[position] = f"{groups[position]} {header}"
    return heading_of(heading.row, headers, matcher, matches)


def _group_of(group_to_the_left: str, cell: str) -> str:
    """The name of a group stands only above the first of its columns."""
    return cell or group_to_the_left


def _spans_both_rows(heading: Heading, upper: list[str], own: Matches, matcher: Matcher) -> bool:
    """Whether the gaps in the header are cells that span both rows, with their text in `upper`."""
    given = {match.column for match in own if match}
    above = [m for m in heading_of(None, upper, matcher).matches if m and not m.is_tentative]
    if any(is_basic(match.column) and match.column not in given for match in above):
        return True
    fills_a_gap = any(text for text, below in zip(upper, heading.headers, strict=True) if not below)
    return not heading.is_full and fills_a_gap and _width(upper) > 2


def _figures_in_two_groups(heading: Heading, groups: list[str]) -> set[str]:
    """Headers such as "RPM" under both "Pump" and "Motor", which say nothing by themselves."""
    pairs = zip(heading.headers, heading.matches, strict=False)
    figures = {header for header, match in pairs if match and match.column.unit}
    grouped = set(zip(heading.headers, groups, strict=False))
    counts = Counter(header for header, group in grouped if group)
    return {header for header in figures if counts[header] > 1}


def _certain_match(header: str, matcher: Matcher) -> HeaderMatch | None:
    match = matcher.match(header)
    return None if match is None or match.is_tentative else match
