"""The couplings and motors that a survey answered, as rows of the catalog."""

from dataclasses import replace
from typing import Any

import polars as pl

from flows.catalog.catalog import Catalog
from flows.catalog.overlay import loosely
from flows.catalog.row_messages import in_words, warnings_about
from schemas.catalog import GRIP_KEY, PART_COLUMNS
from schemas.column import polars_schema
from schemas.survey import COUPLINGS, GUIDANCE, MOTORS, SHOWN, SurveySheet
from schemas.text import Language, Text, figure, say

SurveyAnswers = dict[str, list[dict[str, Any]]]
"""For "couplings" and "motors", the filled cells of each row, with its `file` and `line`.

A run stores them in its manifest, so that a re-check needs no survey file.
"""

NEEDED_OF_NEW_PART = ("kind", "hub_connection", "backlash_free")

# A part from a survey is a series of its own, so only its whole name finds it.
is_from_survey = pl.col("series") == pl.col("part_id")

_SHEETS = {"couplings": COUPLINGS, "motors": MOTORS}
_PLACE = ("file", "line")
_INCOMPLETE = Text(
    '"{name}" is not in the catalog yet. To add it, fill in: {lacking}.',
    '"{name}" steht noch nicht im Katalog. Zum Aufnehmen fehlt: {lacking}.',
)
_NO_BORE = Text(
    "A friction torque holds for one bore. Fill in the bore.",
    "Ein Reibschlussmoment gilt für eine Bohrung. Die Bohrung eintragen.",
)
_NO_NAME = Text(
    "The row has no name in its first column, and is not used. Fill it in.",
    "Die Zeile hat keinen Namen in der ersten Spalte und wird nicht verwendet. Bitte eintragen.",
)
_REPLACES = Text(
    'For "{name}", {label} {answer} replaces {earlier} from {source}. If that one is right, empty '
    "the cell.",
    'Bei "{name}" ersetzt {label} {answer} den Wert {earlier} aus {source}. Stimmt jener: die '
    "Zelle leeren.",
)


def answered(answers: SurveyAnswers, table: str) -> pl.DataFrame:
    """The rows of "couplings" or "motors", with every column that their sheet can have."""
    columns = (c for n, c in _SHEETS[table].columns.items() if n not in (*GUIDANCE, SHOWN.name))
    schema = polars_schema(columns) | {"file": pl.String(), "line": pl.Int64()}
    return pl.DataFrame(answers.get(table, []), schema)


def last_answers(rows: pl.DataFrame, *key: str) -> pl.DataFrame:
    """One row for each `key`, with the last answer in each column."""
    return rows.group_by(key, maintain_order=True).agg(pl.all().drop_nulls().last())


def with_survey_answers(catalog: Catalog, answers: SurveyAnswers, language: Language) -> Catalog:
    """`catalog` with the answers laid over it. One that cannot be used becomes a warning."""
    for table, sheet in _SHEETS.items():
        if answers.get(table):
            for rows in answered(answers, table).partition_by("file"):
                catalog = _extended(catalog, sheet, rows, language)
    return catalog


def _extended(
    catalog: Catalog, sheet: SurveySheet, rows: pl.DataFrame, language: Language
) -> Catalog:
    from flows.catalog.assemble import extend_catalog

    name = sheet.key[0]
    known = catalog.parts if sheet is COUPLINGS else catalog.motors
    warnings = warnings_about(
        rows.filter(pl.col(name).is_null()), pl.lit(_NO_NAME.to(language)), language
    )
    rows = _spelt_alike(rows.drop_nulls(name), name, known[name])
    merged = last_answers(rows, name).with_columns(line=_first_lines(rows, name))
    warnings += _replacements(merged, known, sheet, language)
    tables = {"motors": merged}
    if sheet is COUPLINGS:
        parts, incomplete = _parts(merged, known, language)
        grip, no_bore = _grip(rows, parts, known, language)
        tables, warnings = {"parts": parts, "grip": grip}, [*warnings, *incomplete, *no_bore]
    catalog, faults = extend_catalog(catalog, tables, language)
    warnings += in_words(faults, language)
    return replace(catalog, warnings=(*catalog.warnings, *warnings))


def _first_lines(rows: pl.DataFrame, name: str) -> pl.Series:
    return rows.unique(name, keep="first", maintain_order=True)["line"]


def _spelt_alike(rows: pl.DataFrame, name: str, known: pl.Series) -> pl.DataFrame:
    """Names that differ only in case or spacing are one, spelt as in the catalog or as at first."""
    names = pl.concat([known, rows[name]]).to_frame()
    spelt = names.select(pl.col(name).first().over(loosely(name))).to_series()
    return rows.with_columns(spelt.slice(len(known)))


def _replacements(
    rows: pl.DataFrame, known: pl.DataFrame, sheet: SurveySheet, language: Language
) -> list[str]:
    """Warn where an answer replaces a figure, which the catalog may have gained since."""
    name, warnings = sheet.key[0], []
    both = rows.join(known, on=name, suffix="_earlier")
    for column in known.columns:
        if column in rows and column not in (name, "source", "note") and both[column].count():
            answer, earlier = pl.col(column), pl.col(f"{column}_earlier")
            message = say(
                _REPLACES,
                language,
                name=pl.col(name),
                label=sheet.columns[column].label.to(language),
                answer=figure(answer),
                earlier=figure(earlier),
                source=pl.col("source_earlier"),
            )
            warnings += warnings_about(both.filter(answer != earlier), message, language)
    return warnings


def _parts(
    rows: pl.DataFrame, known: pl.DataFrame, language: Language
) -> tuple[pl.DataFrame, list[str]]:
    """The answers about known parts, and the new parts with what a survey does not ask."""
    part_id, maker = pl.col("part_id"), pl.col("maker").str.to_lowercase()
    is_new = ~part_id.is_in(known["part_id"].implode())
    labels = {name: PART_COLUMNS[name].label.to(language) for name in NEEDED_OF_NEW_PART}
    empty = (pl.when(pl.col(name).is_null()).then(pl.lit(label)) for name, label in labels.items())
    lacking = pl.concat_str(empty, separator=", ", ignore_nulls=True)
    is_incomplete = is_new & (lacking != "")
    message = say(_INCOMPLETE, language, name=part_id, lacking=lacking)
    warnings = warnings_about(rows.filter(is_incomplete), message, language)

    is_clamped = pl.col("hub_connection").is_in(["friction", "friction_key"])
    unasked = {
        "method": pl.coalesce(
            maker.str.extract(r"\b(jakob|misumi)\b"),
            pl.when("backlash_free").then(pl.lit("ktr_servo")),
            pl.lit("service_factor"),
        ),
        "maker": pl.lit("unknown"),
        "hub_style": pl.when(is_clamped).then(pl.lit("clamp")).otherwise(pl.lit("plain")),
        "misalignment_rule": pl.lit("unknown"),
        "series": part_id,
        "size": pl.lit("1"),
    }
    rows = pl.concat([known.select("series", "size").clear(), rows], how="diagonal")
    # The other figures of a known part still come from where they came from.
    cited = part_id.replace_strict(known["part_id"], known["source"], default=None)
    sources = pl.concat_str(cited, "source", separator=";", ignore_nulls=True)
    rows = rows.with_columns(source=pl.when(pl.col("source").is_not_null()).then(sources))
    parts = rows.filter(~is_incomplete).with_columns(
        pl.col(name).fill_null(pl.when(is_new).then(value)) for name, value in unasked.items()
    )
    return parts.select(pl.selectors.by_name(*PART_COLUMNS, *_PLACE, require_all=False)), warnings


def _grip(
    rows: pl.DataFrame, parts: pl.DataFrame, known: pl.DataFrame, language: Language
) -> tuple[pl.DataFrame, list[str]]:
    rows = rows.drop_nulls("friction_torque_nm")
    no_bore = rows.filter(pl.col("bore_mm").is_null())
    names = ("part_id", "series", "size")
    hubs = pl.concat(
        [
            known.select(*names, "variant", hub=pl.coalesce("grip_hub", "hub")),
            parts.select(names).drop_nulls(),
        ],
        how="diagonal",
    )
    figures = ("bore_mm", "fit", "friction_torque_nm", "source", *_PLACE)
    grip = rows.drop_nulls("bore_mm").select("part_id", *figures)
    grip = grip.join(hubs, on="part_id", maintain_order="left").drop("part_id")
    # A keyed hub shares the figures of its keyless twin, so two parts may name one row.
    grip = grip.unique(GRIP_KEY, keep="last", maintain_order=True)
    return grip, warnings_about(no_bore, pl.lit(_NO_BORE.to(language)), language)
