"""One stored axis as plain text: its verdict, its calculation and its options."""

from collections.abc import Iterator, Sequence
from typing import Any

import polars as pl

from flows.reports import catalog_motors, finding_news, result_sentences
from flows.reports.captions import VERDICT_NAMES, heading, printable
from flows.reports.overview import ASSUMED_TYPICAL
from flows.reports.stored_calculation import (
    ALSO_WORKED_OUT,
    OPTIONS,
    calculation_lines,
    citations,
    source_keys,
    split_keys,
)
from flows.store.fleet import Subfleet
from flows.store.stored_run import with_schema
from schemas import filled_cells
from schemas.axes import AXIS_KEY
from schemas.column import polars_schema
from schemas.results import RECOMMENDATION_COLUMNS, RESULT_COLUMNS
from schemas.text import Language, Text
from sizing.checks import FIGURES
from sizing.engine.phrases import number, phrase, say_all

Section = tuple[str, Sequence[str | None]]

_ORIGIN = Text(
    "{source_file}, line {source_row}; run {run_id}; catalog {digest}",
    "{source_file}, Zeile {source_row}; Lauf {run_id}; Katalog {digest}",
)
_RANGES = Text(
    "[a…b] is a range that an unknown leaves open. A pass holds at its worse end.",
    "[a…b] ist ein Bereich, den ein offener Wert lässt. Bestanden gilt am ungünstigen Ende.",
)
_has_figure, _passes = pl.col("utilisation").is_not_null(), pl.col("grade") == "pass"
_OPTION = (
    phrase("{rank}. {order_code}: {grade_name}"),
    phrase("{utilisation:%} % used", "{utilisation:%} % Auslastung", _has_figure & _passes),
    phrase(
        "up to {utilisation:%} % used",
        "bis {utilisation:%} % Auslastung",
        _has_figure & ~_passes,
    ),
    phrase("only the spider changes", "nur der Zahnkranz wechselt", pl.col("spider_only")),
    phrase(
        "tighten the screws to {screw_torque_nm} Nm",
        "Schrauben mit {screw_torque_nm} Nm anziehen",
        pl.col("screw_torque_nm").is_not_null(),
    ),
    phrase("{reason}", when=pl.col("reason").is_not_null()),
)


def explanation(subfleet: Subfleet, result: pl.DataFrame) -> str:
    """`result` is one row of the subfleet's `results`."""
    language: Language = subfleet.audit.preferences["language"]
    result = with_schema(result.lazy(), polars_schema(RESULT_COLUMNS.values())).collect()
    row = result.row(0, named=True)
    calculation = list(_calculation(subfleet, result, language))
    (not_checked,) = result.select(result_sentences.not_checked(language)).row(0)
    joined = result_sentences.joined_values(result, language).explode()

    def label(column: str) -> str:
        return heading(RESULT_COLUMNS[column], language)

    sections = [
        _head(subfleet, result, calculation, language),
        (finding_news.ACCEPTANCE.to(language), _acceptance(subfleet, row, language)),
        *calculation,
        (ALSO_WORKED_OUT.to(language), _figures(result, language)),
        (label("not_checked"), [not_checked]),
        *((label(column), [row[column]]) for column in ("assumptions", "notes")),
        (label("joined_from"), joined.drop_nulls().to_list()),
        (label("part_source"), _cited(subfleet, result, source_keys(subfleet.run), language)),
        (catalog_motors.HEADING.to(language), _motor(subfleet, result, language)),
        (result_sentences.TYPICAL_HEADING.to(language), _typical(result, language)),
        (label("action"), [row["action"]]),
        (OPTIONS.to(language), _options(subfleet, row, language)),
    ]
    return "\n\n".join(
        "\n  ".join(map(printable, [title, *filter(None, lines)]))
        for title, lines in sections
        if any(lines)
    )


def _head(
    subfleet: Subfleet, result: pl.DataFrame, calculation: list[Section], language: Language
) -> Section:
    row = result.with_columns(result_sentences.qualifier(language)).row(0, named=True)
    name = " / ".join(filter(None, (row[column] for column in AXIS_KEY)))
    verdict = VERDICT_NAMES[row["verdict"]].to(language).upper()
    qualifier = f" ({row['qualifier']})" if row["qualifier"] else ""
    remarks = {
        ASSUMED_TYPICAL: subfleet.audit.preferences.get("assume_typical"),
        result_sentences.PROPOSAL: row["verdict"] == "unfitted" and calculation,
        _RANGES: any("…" in str(line) for _, lines in calculation for line in lines),
    }
    return f"{name}: {verdict}{qualifier}", [
        row["reason"],
        _ORIGIN.to(language).format_map(
            row | {"digest": subfleet.run.manifest["catalog_digest"][:12]}
        ),
        *(remark.to(language) for remark, applies in remarks.items() if applies),
    ]


def _acceptance(subfleet: Subfleet, row: dict[str, Any], language: Language) -> list[str]:
    if "accepted_findings" not in subfleet.run.manifest:
        return []
    said = finding_news.acceptances(subfleet.run, language).filter(axis_index=row["axis_index"])
    return said.collect()["acceptance"].to_list()


def _calculation(subfleet: Subfleet, result: pl.DataFrame, language: Language) -> Iterator[Section]:
    lines = calculation_lines(subfleet.run, result, language)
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


def _cited(
    subfleet: Subfleet, result: pl.DataFrame, keys: pl.Expr, language: Language
) -> list[str]:
    documents = citations(subfleet.run, language)
    return [documents.get(key) or key for key in result.select(keys).row(0)[0] or ()]


def _motor(subfleet: Subfleet, result: pl.DataFrame, language: Language) -> list[str | None]:
    cited = _cited(subfleet, result, split_keys(pl.col("motor_source")), language)
    return [result["catalog_motor_id"].item(), *cited] if cited else []


def _typical(result: pl.DataFrame, language: Language) -> list[str | None]:
    reason, part, values = result.select(
        "typical_reason",
        result_sentences.quick_table(language),
        result_sentences.typical_values(language),
    ).row(0)
    used = RESULT_COLUMNS["typical_values"].label.to(language)
    listed = (
        [f"{used}:", *(f"  {value}" for value in values.split(filled_cells.SEPARATOR))]
        if values
        else []
    )
    return [reason, part, *listed]


def _options(subfleet: Subfleet, row: dict[str, Any], language: Language) -> list[str]:
    grades = {grade: name.to(language).lower() for grade, name in VERDICT_NAMES.items()}
    options = (
        with_schema(
            subfleet.run.scan("recommendations"), polars_schema(RECOMMENDATION_COLUMNS.values())
        )
        .filter(axis_index=row["axis_index"])
        .sort("rank")
        .with_columns(grade_name=pl.col("grade").replace(grades))
        .collect()
    )
    said = say_all(options, _OPTION, language, separator="; ")
    return [
        line
        for option, differences in zip(said, options["differences"], strict=True)
        for line in (option, differences and f"   {differences}")
    ]
