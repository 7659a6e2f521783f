"""One stored axis as plain text: its verdict, its calculation and its options."""

from collections.abc import Sequence
from typing import Any

import polars as pl

from flows.reports import catalog_motors, finding_news, result_sentences
from flows.reports.axis_names import description
from flows.reports.captions import VERDICT_NAMES, heading, printable
from flows.reports.overview import ASSUMED_TYPICAL
from flows.reports.stored_calculation import (
    ALSO_WORKED_OUT,
    ASSUMED,
    OPTIONS,
    RANGES,
    Calculations,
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
from sizing.calculation import ASSUMED_MARK
from sizing.checks import FIGURES
from sizing.engine.phrases import number, phrase, say_all

Section = tuple[str, Sequence[str | None]]

_ORIGIN = Text(
    "{source_file}, line {source_row}; run {run_id}; catalog {digest}",
    "{source_file}, Zeile {source_row}; Lauf {run_id}; Katalog {digest}",
)
_HOW_TO_READ = Text("How to read the figures", "So sind die Zahlen zu lesen")
_TYPICAL = Text("With typical values – {}", "Mit typischen Werten – {}")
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
    # An older run lacks the newer columns.
    schema = pl.Schema(result.schema | polars_schema(RESULT_COLUMNS.values()))
    result = with_schema(result.lazy(), schema).collect()
    result = result.select(*RESULT_COLUMNS, description(subfleet.run))
    row = result.with_columns(
        result_sentences.qualifier(language),
        result_sentences.open_values(language),
    ).row(0, named=True)
    calculations = Calculations(subfleet.run, result, language)
    calculation = _sections(calculations.as_given, language)
    typical_calculation = _sections(calculations.with_typical_values, language)
    (not_checked,) = result.select(result_sentences.not_checked(language)).row(0)
    joined = result_sentences.joined_values(result, language).explode()

    def label(column: str) -> str:
        return heading(RESULT_COLUMNS[column], language)

    sections = [
        _head(subfleet, row, bool(calculation), language),
        (finding_news.ACCEPTANCE.to(language), _acceptance(subfleet, row, language)),
        _key_to_signs(calculation + typical_calculation, row, language),
        *calculation,
        (ALSO_WORKED_OUT.to(language), _figures(result, language)),
        (label("not_checked"), [not_checked]),
        *((label(column), [row[column]]) for column in ("assumptions", "notes")),
        (label("joined_from"), joined.drop_nulls().to_list()),
        (label("part_source"), _cited(subfleet, result, source_keys(subfleet.run), language)),
        (catalog_motors.HEADING.to(language), _motor(subfleet, result, language)),
        (result_sentences.TYPICAL_HEADING.to(language), _typical(result, language)),
        *((_TYPICAL.to(language).format(title), lines) for title, lines in typical_calculation),
        (label("action"), [row["action"], row["cautions"]]),
        (OPTIONS.to(language), _options(subfleet, row, language)),
    ]
    return "\n\n".join(
        "\n  ".join(map(printable, [title, *filter(None, lines)]))
        for title, lines in sections
        if any(lines)
    )


def _head(subfleet: Subfleet, row: dict[str, Any], has_steps: bool, language: Language) -> Section:
    name = " / ".join(filter(None, (row[column] for column in AXIS_KEY)))
    verdict = VERDICT_NAMES[row["verdict"]].to(language).upper()
    qualifier = f" ({row['qualifier']})" if row["qualifier"] else ""
    kind = subfleet.run.catalog.machine_labels(language).get(
        row["machine_class"], row["machine_class"]
    )
    named = {"plant_area": row["plant_area"], "machine_class": kind, "coupling": row["coupling"]}
    remarks = {
        ASSUMED_TYPICAL: subfleet.audit.preferences.get("assume_typical"),
        result_sentences.PROPOSAL: row["verdict"] == "unfitted" and has_steps,
    }
    return f"{name}: {verdict}{qualifier}", [
        row["reason"],
        row["description"],
        "; ".join(f"{heading(RESULT_COLUMNS[n], language)}: {v}" for n, v in named.items() if v),
        _ORIGIN.to(language).format_map(
            row | {"digest": subfleet.run.manifest["catalog_digest"][:12]}
        ),
        *(remark.to(language) for remark, applies in remarks.items() if applies),
    ]


def _key_to_signs(sections: list[Section], row: dict[str, Any], language: Language) -> Section:
    text = " ".join(str(line) for _, lines in sections for line in lines)
    return _HOW_TO_READ.to(language), [
        *([RANGES.to(language), row["open_values"]] if "…" in text else []),
        ASSUMED.to(language) if ASSUMED_MARK in text else None,
    ]


def _acceptance(subfleet: Subfleet, row: dict[str, Any], language: Language) -> list[str]:
    if "accepted_findings" not in subfleet.run.manifest:
        return []
    said = finding_news.acceptances(subfleet.run, language).filter(axis_index=row["axis_index"])
    return said.collect()["acceptance"].to_list()


def _sections(found: pl.DataFrame, language: Language) -> list[Section]:
    return [
        (
            f"{title}: {VERDICT_NAMES[status].to(language).lower()}" if status else title,
            text.split("\n"),
        )
        for title, status, text in found.select("heading", "status", "text").rows()
    ]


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
