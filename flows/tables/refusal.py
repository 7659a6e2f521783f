"""Why a table cannot be used with the headers that it has, and the cure."""

from collections.abc import Sequence
from pathlib import Path

from flows.tables.grid import Grid
from flows.tables.headers.cures import as_argument, column_flag, quoted, sheet_flags
from flows.tables.headers.header_matching import Matcher
from flows.tables.headers.resemblance import resembled
from flows.tables.headers.table_top import Heading
from flows.tables.hints import Hint
from schemas.labels import labelled

_MOST_HEADERS_SHOWN = 20


def header_refusal(
    source: Path | str, grid: Grid, matcher: Matcher, hints: Sequence[Hint] = ()
) -> str | None:
    """None if the table has the columns that it needs."""
    heading = grid.heading
    if heading.score and set(heading.lacks(matcher)) <= matcher.with_default:
        return None
    if matcher.needs_motor:
        return list_refusal(source, grid, hints)
    return _table_refusal(_place(source, grid), heading, matcher)


def _place(source: Path | str, grid: Grid) -> str:
    sheet, row = grid.sheet, grid.heading.row
    return f"{source}" + (f', sheet "{sheet}"' if sheet else "") + (f", line {row}" if row else "")


def _table_refusal(place: str, heading: Heading, matcher: Matcher) -> str:
    """For any table but an axis list: one of a catalog, say, or one that is joined."""
    lacking = [matcher.columns[n] for n in heading.lacks(matcher) if n not in matcher.with_default]
    pairs = zip(heading.headers, heading.matches, strict=False)
    unread = [header for header, match in pairs if header and not match]
    near = [f' Is "{h}" {labelled(c).en}?' for h in unread for c in resembled(h, lacking)]
    found = near[0] if near else f" Not recognised: {quoted(unread[:6])}." if unread else ""
    wanted = " and ".join(labelled(column).en for column in lacking)
    what = f"no column for {wanted}" if lacking else "no column that we know"
    cure = ', or name yours with --column "HEADER=COLUMN"' if matcher.reads_axis_list else ""
    return f"{place} has {what}.{found} Add or rename the column{cure}."


def list_refusal(source: Path | str, grid: Grid, hints: Sequence[Hint]) -> str:
    named = [header for header in grid.heading.headers if header]
    listed = quoted(named[:_MOST_HEADERS_SHOWN]) + ", …" * (len(named) > _MOST_HEADERS_SHOWN)
    flags = [
        column_flag(h.header, h.column.name)
        for h in hints
        if h.kind == "column" and h.column and not h.words
    ]
    lines = [
        f"{_place(source, grid)} has too few columns that we know. Its headers are {listed}.",
        "A row needs motor_power_kw with rated_speed_rpm, or motor_type_code, or "
        "motor_rated_torque_nm. Add axis_id and coupling, if the list has them.",
        'Name each of yours with --column "HEADER=COLUMN"'
        + (f", perhaps: {' '.join(flags)}" if flags else "."),
    ]
    if isinstance(source, Path):
        sheet = f" {sheet_flags([grid.sheet])}" if grid.sheet else ""
        call = f"coupling-audit columns {as_argument(str(source))}{sheet} --write settings.toml"
        lines.append(f"Or have a settings file written to edit: {call}")
    return "\n".join(lines)
