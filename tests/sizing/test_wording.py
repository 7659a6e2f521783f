"""Sentences and calculation lines, in both languages, on axes that reach every check."""

import gc
import re
from string import Formatter

import polars as pl
import pytest

from schemas.catalog import PART_COLUMNS
from schemas.results import RESULT_COLUMNS
from sizing import calculation
from sizing.checks import CHECKS
from sizing.engine.phrases import Phrase
from tests.sizing.support import audit, audited, catalog, sample

SENTENCES = ("reason", "action", "cautions", "notes", "assumptions")


def placeholders(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name}


def test_both_languages_show_the_same_figures():
    texts = [item.text for item in gc.get_objects() if type(item) is Phrase]
    assert len(texts) > 200
    assert [text for text in texts if placeholders(text.en) != placeholders(text.de)] == []


def test_all_but_bare_formulas_has_its_german():
    """A phrase with no German shows its English in both languages."""
    texts = [item.text for item in gc.get_objects() if type(item) is Phrase]
    texts += [check.label for check in CHECKS]
    names = {check.name for check in CHECKS}
    untranslated = {
        word
        for text in texts
        if text.en == text.de and text.en not in names
        for word in re.findall(r"[A-Za-z]{3,}", re.sub(r"{[^}]*}|\w+_\w+", "", text.en))
    }
    assert untranslated <= {"max", "kgm", "rad", "arcmin", "radial", "axial", "Motor"}


def test_a_run_keeps_all_that_the_calculation_shows():
    parts = {f"{side}_part.{name}" for side in ("drive", "load") for name in PART_COLUMNS}
    kept = {*calculation.WORKINGS, *RESULT_COLUMNS, *parts, "demand", "capacity", "used"}
    assert calculation._READ - kept == {"used.low", "used.high"}


@pytest.mark.parametrize("language", ["en", "de"])
def test_no_sentence_is_missing_or_shows_a_hole(language):
    axes, tables = audited(sample, 1, 5000)
    if language != "en":
        tables = audit([axis for axis, _ in axes[:1200]], language=language)
    results, checks = tables["results"], tables["checks"]
    lines = calculation.lines(results, tables["workings"], checks, catalog().parts, language)

    sentences = pl.concat(
        [*(results[name] for name in SENTENCES), tables["recommendations"]["reason"]]
    )
    # An order string leaves an unknown bore open on purpose.
    sentences = sentences.str.replace_all("Ø?", "", literal=True)
    assert sentences.filter(sentences.str.contains(r"[{}?]|\b(inf|NaN|null)\b")).to_list() == []
    assert [line for line in lines["line"].unique() if re.search(r"[{}]|\b(inf|NaN)\b", line)] == []
    assert results["action"].str.split(" ").list.len().max() <= 40
    assert results.filter(pl.col("action").str.contains("^(Or|Oder) ")).is_empty()

    made = checks.filter(pl.col("check_name") != "designation")
    assert made.join(lines, on=["axis_index", "check_name"], how="anti").is_empty()
