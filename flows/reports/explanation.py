"""One stored axis as plain text: its verdict, its calculation and its options."""

from collections.abc import Iterator
from typing import Any

import polars as pl

from flows.lists.joined.origins import joined_cells
from flows.reports.labels import VERDICT_NAMES, heading, printable
from flows.reports.stored_calculation import (
    ALSO_WORKED_OUT,
    OPTIONS,
    calculation_lines,
    citations,
    source_keys,
)
from flows.store.fleet import Share
from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.results import RESULT_COLUMNS
from schemas.text import Language, Text
from sizing.checks import FIGURES
from sizing.engine.phrases import number, phrase, say_all

Section = tuple[str, list[str]]

_ORIGIN = Text(
    "{source_file}, line {source_row}; run {run_id}; catalog {digest}",
    "{source_file}, Zeile {source_row}; Lauf {run_id}; Katalog {digest}",
)
_JOINED = Text("{label}: {file}, line {line}", "{label}: {file}, Zeile {line}")
_RANGES = Text(
    "[a…b] is a range that an unknown leaves open. A pass holds at its worse end.",
    "[a…b] ist ein Bereich, den ein offener Wert lässt. Bestanden gilt am ungünstigen Ende.",
)
_OPTION = (
    phrase("{rank}. {order_code}: {grade_name}"),
    phrase(
        "{utilisation:%} % used",
        "{utilisation:%} % Auslastung",
        pl.col("utilisation").is_not_null(),
    ),
    phrase("only the spider changes", "nur der Zahnkranz wechselt", pl.col("spider_only")),
    phrase(
        "tighten the screws to {screw_torque_nm} Nm",
        "Schrauben mit {screw_torque_nm} Nm anziehen",
        pl.col("screw_torque_nm").is_not_null(),
    ),
    phrase("{reason}", when=pl.col("reason").is_not_null()),
)


def explanation(share: Share, result: pl.DataFrame) -> str:
    """`result` is one row of the share's `results`."""
    language: Language = share.audit.preferences["language"]
    row = result.row(0, named=True)
    name = " / ".join(filter(None, (row[column] for column in AXIS_KEY)))
    origin = _ORIGIN.to(language).format_map(row | {"digest": share.run.catalog.digest[:12]})
    verdict = VERDICT_NAMES[row["verdict"]].to(language).upper()
    calculation = list(_calculation(share, result, language))
    has_range = any("…" in line for _, lines in calculation for line in lines)
    sections = [
        (f"{name}: {verdict}", [row["reason"], origin, *[_RANGES.to(language)] * has_range]),
        *calculation,
        (ALSO_WORKED_OUT.to(language), _figures(result, language)),
        *((heading(RESULT_COLUMNS[c], language), [row[c]]) for c in ("assumptions", "notes")),
        (heading(RESULT_COLUMNS["joined_from"], language), _joined(result, language)),
        (heading(RESULT_COLUMNS["part_source"], language), _sources(share, result, language)),
        (heading(RESULT_COLUMNS["action"], language), [row["action"]]),
        (OPTIONS.to(language), _options(share, row, language)),
    ]
    return "\n\n".join(
        "\n  ".join(map(printable, [title, *lines])) for title, lines in sections if any(lines)
    )


def _calculation(share: Share, result: pl.DataFrame, language: Language) -> Iterator[Section]:
    lines = calculation_lines(share.run, result, language)
    sections = lines.group_by("section", "heading", "status", maintain_order=True).agg("line")
    for _, title, status, steps in sections.rows():
        yield f"{title}: {VERDICT_NAMES[status].to(language).lower()}" if status else title, steps


def _figures(result: pl.DataFrame, language: Language) -> list[str]:
    shown = result.select(number(pl.col(name), language).alias(name) for name in FIGURES)
    return [
        f"{column.label.to(language)}: {figure} {column.unit or ''}".rstrip()
        for name, figure in shown.row(0, named=True).items()
        if figure and (column := RESULT_COLUMNS[name])
    ]


def _joined(result: pl.DataFrame, language: Language) -> list[str]:
    """Each value that came from --with, and its place."""
    if "joined_from" not in result:
        return []
    return [
        _JOINED.to(language).format(
            label=AXIS_COLUMNS[name].label.to(language), file=file, line=line
        )
        for _, name, file, line in joined_cells(result).rows()
    ]


def _sources(share: Share, result: pl.DataFrame, language: Language) -> list[str]:
    documents = citations(share.run, language)
    (keys,) = result.select(source_keys(share.run)).row(0)
    return [documents.get(key) or key for key in keys or ()]


def _options(share: Share, row: dict[str, Any], language: Language) -> list[str]:
    grades = {grade: name.to(language).lower() for grade, name in VERDICT_NAMES.items()}
    options = (
        share.run.scan("recommendations")
        .filter(axis_index=row["axis_index"])
        .sort("rank")
        .with_columns(grade_name=pl.col("grade").replace(grades))
        .collect()
    )
    return say_all(options, _OPTION, language, separator="; ").to_list()
