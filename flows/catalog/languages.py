"""The catalog's notes and the remarks on its sources, in the language of a report.

`data/german.csv` translates the built-in texts sentence by sentence. There a "#" stands for a
figure, so that one row serves all sizes of a series.
"""

import csv
import re
from dataclasses import replace
from functools import cache

import polars as pl

from flows.catalog.built_in import DATA, built_in_catalog
from flows.catalog.catalog import Catalog
from flows.catalog.definitions import CHANGED_IN, TABLES
from schemas.text import Language, Text

SECOND_HAND = Text("At second hand", "Aus zweiter Hand")
"""How the title of a source begins whose figures were not taken from the maker's own document."""

TEXT_COLUMNS = {"parts": ("note",), "motors": ("note",), "sources": ("title", "pages", "edition")}
_SENTENCE_END = re.compile(r"(?<=\.) (?=[A-Z][a-z]| ?[0-9]+°)")
_FIGURE = r"([0-9]+(?:\.[0-9]+)?)"


def in_language(catalog: Catalog, language: Language) -> Catalog:
    """`catalog` with its built-in texts in `language`. An overlay's own text stays as written.

    The result is only for wording. A run stores and compares the catalog as it was loaded.
    """
    if language == "en":
        return catalog
    parts, motors, sources = (
        getattr(catalog, table).with_columns(pl.col(columns).replace(_german_texts()))
        for table, columns in TEXT_COLUMNS.items()
    )
    sources = pl.concat([sources, _overlay_files(catalog, language)], how="diagonal")
    return replace(catalog, parts=parts, motors=motors, sources=sources)


def second_hand_sources(catalog: Catalog) -> pl.Series:
    """The keys of the sources that are at second hand, in whichever language `catalog` is."""
    says_so = pl.any_horizontal(pl.col("title").str.starts_with(words) for words in SECOND_HAND)
    return catalog.sources.filter(says_so)["source"]


def _overlay_files(catalog: Catalog, language: Language) -> pl.DataFrame:
    """A source for each mark that an overlay has left on a row whose figures it changed."""
    cited = pl.concat(catalog.rows(table).select("source") for table in TABLES).unique()
    key = pl.col("source")
    keys = cited.select(key.str.split(";").explode().unique().sort())
    return keys.filter(key.str.starts_with(CHANGED_IN.en)).with_columns(
        title=CHANGED_IN.to(language) + key.str.strip_prefix(CHANGED_IN.en)
    )


@cache
def _german_texts() -> dict[str, str]:
    catalog = built_in_catalog()
    texts = {
        text
        for table, columns in TEXT_COLUMNS.items()
        for column in columns
        for text in getattr(catalog, table)[column].drop_nulls()
    }
    return {text: german for text in texts if (german := in_german(text))}


def in_german(text: str) -> str | None:
    """The translation of a text, or None unless every one of its sentences has one."""
    sentences = [_sentence_in_german(sentence) for sentence in _SENTENCE_END.split(text)]
    return " ".join(filter(None, sentences)) if all(sentences) else None


@cache
def _sentence_in_german(sentence: str) -> str | None:
    for english, german in _translations():
        if found := english.fullmatch(sentence):
            figures = (figure.replace(".", ",") for figure in found.groups())
            return german.replace("#", "{}").format(*figures)
    return None


@cache
def _translations() -> list[tuple[re.Pattern[str], str]]:
    with (DATA / "german.csv").open(encoding="utf-8", newline="") as file:
        return [
            (re.compile(_FIGURE.join(map(re.escape, row["en"].split("#")))), row["de"])
            for row in csv.DictReader(file)
        ]
