"""Names for the rows of one file that share a tag, such as "STORE" or "no tag".

A name is made from the row's cells alone, so sorting the list moves none to another row:
"P-7 (Feed pump, 4 kW)". Rows that are still alike are numbered in the order of their other cells.
"""

from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from flows.lists.axis_list import Export
from flows.lists.list_sources import file_of
from flows.tables.headers.header_matching import Matcher
from flows.tables.headers.header_words import speaks_of
from flows.tables.messages import input_issues, shown
from flows.tables.records import FileReading
from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.labels import labelled
from schemas.text import Language, Text, figure, say

_SHOWN_CHARACTERS, _SHOWN_LINES = 40, 5


def with_repeated_tags_named(export: Export, language: Language) -> Export:
    """Under one of our own headers, such as `axis_id`, a repeated name stays a fault."""
    tagged = [reading for reading in export.readings if _has_plain_tags(reading)]
    if not tagged or not export.axes.select(AXIS_KEY).hash_rows().is_duplicated().any():
        return export
    files = {reading.source_file: file_of(reading) for reading in tagged}
    file = pl.col("source_file").replace_strict(files, default=None)
    group = pl.struct(*AXIS_KEY, file=file)
    rows = export.axes.filter(
        group.is_duplicated() & file.is_not_null() & pl.col("axis_id").is_not_null()
    )
    if rows.is_empty():
        return export
    named = _named(rows, group, tagged)
    counts = dict(named["source_file"].value_counts().rows())
    axis_id = export.axes["axis_id"].clone().scatter(named["axis_index"], named["name"])
    return replace(
        export,
        axes=export.axes.with_columns(axis_id),
        issues=pl.concat([export.issues, _warnings(named, tagged, language)]),
        readings=[replace(r, repeated_tags=counts.get(r.source_file, 0)) for r in export.readings],
    )


def _tag_header(reading: FileReading) -> str | None:
    return next((each.header for each in reading.headers if each.column == "axis_id"), None)


def _has_plain_tags(reading: FileReading) -> bool:
    header = _tag_header(reading)
    return header is not None and _OUR_HEADERS.match(header) is None


_OUR_HEADERS = Matcher({"axis_id": AXIS_COLUMNS["axis_id"]}, {})


def _named(rows: pl.DataFrame, group: pl.Expr, readings: Sequence[FileReading]) -> pl.DataFrame:
    """`name` for each of `rows`, with its place, its `tag` and the number of its `group`."""

    def if_it_differs(cell: pl.Expr) -> pl.Expr:
        return pl.when(cell.n_unique().over(group) > 1).then(cell)

    own = _own_columns(rows, readings)
    texts = (pl.col(name) for name in ("application", *own) if rows[name].dtype == pl.String)
    words = (pl.when(text.str.contains(r"\p{L}{3}")).then(text) for text in texts)
    sheets = {reading.source_file: reading.sheet for reading in readings}
    parts = (
        if_it_differs(pl.col("source_file").replace_strict(sheets, return_dtype=pl.String)),
        pl.coalesce(map(if_it_differs, words))
        .str.replace_all(r"\s+", " ")
        .str.head(_SHOWN_CHARACTERS),
        if_it_differs(figure(pl.col("motor_power_kw").round_sig_figs(3)) + " kW"),
    )
    # Whole numbers come last, since they may only count the rows.
    counting = [n for n in own if rows[n].cast(pl.String).str.contains(r"^[0-9]+\.?0?$").all()]
    order = [*(n for n in own if n not in counting), *AXIS_COLUMNS, *counting, "axis_index"]
    rows = rows.sort(order).select(
        "axis_index",
        "source_file",
        "source_row",
        tag="axis_id",
        group=pl.col("axis_index").min().over(group),
        label=pl.concat_str(parts, separator=", ", ignore_nulls=True),
    )
    place, alike = (
        pl.int_range(1, pl.len() + 1).over("group", "label"),
        pl.len().over("group", "label"),
    )
    number = pl.when(alike > 1).then(pl.format("{}/{}", place, alike))
    suffix = pl.concat_str(
        pl.col("label").replace("", None), number, separator=", ", ignore_nulls=True
    )
    return rows.with_columns(name=pl.format("{} ({})", "tag", suffix)).sort("axis_index")


def _own_columns(rows: pl.DataFrame, readings: Sequence[FileReading]) -> list[str]:
    """Descriptions come first. A state, such as "Running", changes and says nothing of the axis."""
    headers = [each for reading in readings for each in reading.headers]
    headers.sort(key=lambda each: (each.column != "application", each.column != "plant_area"))
    names = (each.carried_as for each in headers if not speaks_of(each.header, "state"))
    return [
        name
        for name in dict.fromkeys(names)
        if name and (rows[name].dtype == pl.String or rows[name].dtype.is_numeric())
    ]


_REPEATED = Text(
    '{column} "{tag}" stands in {count} rows (line {lines}). Each is sized under a name of its '
    'own, such as "{name}". Give each row its own tag. If they are not installed, add "{header}" = '
    '["{cell}"] under [skip] in the settings.',
    '{column} "{tag}" steht in {count} Zeilen (Zeile {lines}). Jede wird unter eigenem Namen '
    'geprüft, etwa "{name}". Jeder Zeile eine eigene Kennung geben. Sind sie nicht eingebaut: in '
    'den Einstellungen unter [skip] "{header}" = ["{cell}"] eintragen.',
)


def _warnings(
    named: pl.DataFrame, readings: Sequence[FileReading], language: Language
) -> pl.DataFrame:
    """One for each tag, at its first row."""

    def in_toml(text: pl.Expr) -> pl.Expr:
        return text.str.replace_all(r'[\\"]', r"\${0}").str.replace_all(r"\s+", " ")

    lines = pl.col("source_row").head(_SHOWN_LINES).cast(pl.String).str.join(", ")
    tags = named.group_by("group", maintain_order=True).agg(
        pl.all().first(), lines=lines, count=pl.len()
    )
    headers = {reading.source_file: _tag_header(reading) for reading in readings}
    message = say(
        _REPEATED,
        language,
        column=labelled(AXIS_COLUMNS["axis_id"]).to(language),
        tag=shown(pl.col("tag")),
        cell=in_toml(pl.col("tag")),
        count=pl.col("count"),
        lines=pl.when(pl.col("count") > _SHOWN_LINES)
        .then(pl.col("lines") + ", …")
        .otherwise("lines"),
        name=pl.col("name"),
        header=in_toml(pl.col("source_file").replace_strict(headers)),
    )
    return input_issues(tags.with_columns(raw_value="tag"), "axis_id", "warning", message)
