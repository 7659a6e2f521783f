"""What the user's own columns might be. No hint is better than a wrong one.

The words of a header name a candidate, and all of its cells then have to fit. Whether following a
hint would spoil a row in another way is tried later, in `flows.lists.safe_hints`.
"""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Literal

import polars as pl

from flows.tables.cells.text_cells import vocabulary
from flows.tables.headers.file_columns import looks_like_unit
from flows.tables.headers.header_matching import FileColumn, HeaderMatch, Matcher, mapped
from flows.tables.headers.header_words import LONGEST_HEADER, is_named_by, key_of, speaks_of
from flows.tables.headers.look_alikes import are_our_results, is_worked_out
from flows.tables.headers.resemblance import columns_for, is_other_data, quantity_of, resembled
from flows.tables.headers.table_top import heading_of
from flows.tables.own_columns import (
    OwnColumns,
    Trial,
    are_frames,
    are_mostly_type_codes,
    can_name_axes,
)
from flows.tables.site_rules import word_key
from schemas.column import Column
from schemas.synonyms import OUT_OF_SERVICE

# More distinct words than these are prose, not a site's vocabulary.
MOST_WORDS = 12
_FIRST_ROWS = 200


@dataclass(frozen=True, eq=False)
class Hint:
    header: str
    kind: Literal["column", "skip", "misfit", "quantity", "units", "twin"]
    """The first two suggest a setting. The others only say why a column deserves a look."""
    column: Column | None = None
    words: tuple[str, ...] = ()
    """The site's words for `[values]` or `[skip]`, a cell that does not fit, or the quantity."""
    is_matched: bool = False
    """The header is known already, so that `[values]` is enough."""
    values: pl.Series | None = None
    """What the column would give, for each row of the table."""
    line: int | None = None
    """The first that does not fit, or that is out of scope."""


def find_hints(
    own: OwnColumns, matcher: Matcher, fields: Sequence[FileColumn], unit_keys: Collection[str]
) -> list[Hint]:
    """`fields` are the columns as they were read. Those of `unit_keys` gave units to others."""
    heading = own.grid.heading
    read = {field.column.name for field in fields if field.column}
    is_ours = are_our_results(heading.headers)
    keys = Counter(map(key_of, heading.headers))
    free = {
        position: header
        for position, header in enumerate(heading.headers)
        if not fields[position].column and str(position) not in unit_keys
        if own.frame[str(position)].count()
        if any(map(str.isalpha, header)) and len(header) <= LONGEST_HEADER
        if not (matcher.is_in_settings(header) or (is_ours and is_worked_out(header)))
        if not (matcher.reads_axis_list and is_other_data(header))
    }
    absent = [column for name, column in matcher.columns.items() if name not in read]
    # The settings cannot tell equal headers apart, so a line for one would hit the other too.
    twins = {
        position: Hint(header, "twin", field.column)
        for position, header in free.items()
        for field in fields
        if field.column and is_named_by(field.header, header)
    }
    free = {position: header for position, header in free.items() if position not in twins}
    distinct = {position: header for position, header in free.items() if keys[key_of(header)] == 1}
    hints = _by_name(own, matcher, distinct, absent)
    if not matcher.reads_axis_list:
        return list(hints.values())
    unmatched = {n: header for n, header in free.items() if not heading.matches[n]}
    found = {
        *read,
        *(hint.column.name for hint in hints.values() if hint.kind == "column" and hint.column),
    }
    for name in _needed(found, matcher):
        left = {n: header for n, header in unmatched.items() if n in distinct and n not in hints}
        hints |= _only_candidate(own, matcher, left, matcher.columns[name])
    for position, header in unmatched.items():
        if position not in hints and (hint := _remark(own, position, header, absent)):
            hints[position] = hint
    return [hint for _, hint in sorted((hints | twins).items())]


def _by_name(
    own: OwnColumns, matcher: Matcher, headers: dict[int, str], absent: Sequence[Column]
) -> dict[int, Hint]:
    """Of two headers that fit one column, neither is suggested."""
    hints = {}
    for position, header in headers.items():
        if (match := own.grid.heading.matches[position]) is None:
            columns = resembled(header, absent)
            match = mapped(header, columns[0]) if len(columns) == 1 else None
        elif not (match.column in absent and _may_need_values(match.column)):
            continue
        hint = _tried(own, matcher, position, match) if match else None
        # A known header has been tried already. Only a table of the site's words can still help.
        if match and hint and (hint.is_matched or not match.is_tentative):
            hints[position] = hint
    counts = Counter(hint.column for hint in hints.values() if hint.kind == "column")
    return {n: hint for n, hint in hints.items() if counts[hint.column] <= 1 or hint.is_matched}


def _may_need_values(column: Column) -> bool:
    """A description is prose, and needs no translation."""
    return bool(vocabulary(column)) and column.name != "application"


def _needed(found: Collection[str], matcher: Matcher) -> list[str]:
    """The columns without which the rows have no name, no coupling or no torque."""
    torques = ("motor_rated_torque_nm", "motor_peak_torque_nm", "motor_type_code")
    names = ["axis_id", "coupling"]
    if matcher.needs_motor and not any(name in found for name in torques):
        names += ["motor_power_kw", "rated_speed_rpm"]
    return [name for name in names if name not in found]


def _only_candidate(
    own: OwnColumns, matcher: Matcher, headers: dict[int, str], column: Column
) -> dict[int, Hint]:
    """For a column that the list needs, it is enough to be the only one of its kind."""
    topic, others = {
        "axis_id": ("name", ("not_a_name",)),
        "coupling": ("coupling", ("not_a_coupling",)),
        "motor_power_kw": ("power", ("not_rated", "extreme")),
        "rated_speed_rpm": ("speed", ("not_rated", "extreme", "other_thing")),
    }[column.name]
    tried = {
        position: _tried(own, matcher, position, mapped(header, column))
        for position, header in headers.items()
        if speaks_of(header, topic) or (column.unit and mapped(header, column).units)
        if not speaks_of(header, *others)
    }
    fitting = {n: hint for n, hint in tried.items() if hint and hint.kind == "column"}
    return fitting if len(fitting) == 1 else {}


def _tried(own: OwnColumns, matcher: Matcher, position: int, match: HeaderMatch) -> Hint | None:
    """The hint if all cells fit, one that names a cell if only some do, and else none."""
    header, column = own.grid.heading.headers[position], match.column
    # The first rows rule out most wrong candidates, and cost little.
    first = own.head(_FIRST_ROWS).trial_if_possible(position, match)
    if first is None or (first.misfits.height and not (first.values.count() or vocabulary(column))):
        return None
    trial = own.trial_if_possible(position, match) if own.frame.height > _FIRST_ROWS else first
    if trial is None or not _has_the_form(trial) or match.unknown_notes or match.likely_unit:
        return None
    words = _site_words(trial)
    if trial.misfits.height and not words:
        line, cell = trial.misfits.select("source_row", "raw_value").row(0)
        return Hint(header, "misfit", column, (cell,), line=line) if trial.values.count() else None
    if not (trial.values.count() or words):
        return None
    if not (match.is_tentative or _leaves_other_headers_alone(own, matcher, position, column)):
        return None
    return Hint(header, "column", column, words, match.is_tentative and bool(words), trial.values)


def _has_the_form(trial: Trial) -> bool:
    """Any text can be read as text, and a power without its unit may be kW or hp."""
    assert trial.field.column
    values = trial.values
    match trial.field.column.name:
        case "axis_id":
            return can_name_axes(values)
        case "motor_power_kw":
            return trial.has_unit
        case "motor_iec_frame":
            return are_frames(values).all()
        case "motor_type_code":
            return are_mostly_type_codes(values)
        case "coupling":
            return 2 * values.str.contains(r"\p{L}.*[0-9]").sum() > values.count()
    return True


def _site_words(trial: Trial) -> tuple[str, ...]:
    """The cells that a `[values]` table would have to translate, if they are a vocabulary."""
    column, misfits = trial.field.column, trial.misfits
    if not (column and vocabulary(column)) or (misfits["cause"] != "word").any():
        return ()
    cell = pl.col("raw_value").str.strip_chars()
    words = (
        misfits.select(cell).unique(maintain_order=True).filter(word_key(cell).is_first_distinct())
    )
    # Numbers are ranks, but no answer to yes or no.
    is_figure = column.dtype is pl.Boolean and words["raw_value"].str.contains("^[0-9.,]+$").any()
    return () if words.height > MOST_WORDS or is_figure else tuple(words["raw_value"].sort())


def _leaves_other_headers_alone(
    own: OwnColumns, matcher: Matcher, position: int, column: Column
) -> bool:
    """Plain headers count for less in a full list, which one more known header may make it."""
    heading, options = own.grid.heading, own.options
    headers = {**options.headers, heading.headers[position]: column.name}
    before, after = (
        heading_of(None, heading.headers, each).matches
        for each in (matcher, Matcher(matcher.columns, headers, options.defaults))
    )
    return all(
        was is None or was.column is column or (now and now.column is was.column)
        for was, now in zip(before, after, strict=True)
    )


def _remark(own: OwnColumns, position: int, header: str, absent: Sequence[Column]) -> Hint | None:
    """For a column that must not pass in silence, though we cannot tell which of ours it is."""
    if speaks_of(header, "state") and not any(
        key_of(header) == key_of(h) for h in own.options.skip
    ):
        cells = own.texts(position)
        is_out = pl.select(word_key(pl.lit(cells)).is_in(OUT_OF_SERVICE)).to_series()
        if is_out.any():
            words = tuple(cells.filter(is_out).unique().sort().head(MOST_WORDS))
            return Hint(header, "skip", words=words, line=own.frame["source_row"].filter(is_out)[0])
    first = own.texts(position).drop_nulls().head(_FIRST_ROWS)
    if speaks_of(header, "unit") and any(map(looks_like_unit, first.unique())):
        return Hint(header, "units")
    quantity = quantity_of(header)
    # A second temperature, such as the highest, may be the one that counts.
    is_wanted = quantity == "temperature" or (quantity and columns_for(quantity, absent))
    if quantity and is_wanted and 2 * first.str.contains(r"^\W*[0-9]").sum() > len(first):
        return Hint(header, "quantity", words=(quantity,))
    return None
