"""Findings in words: the new ones, those that went away unmended, and the accepted ones."""

from typing import NamedTuple

import polars as pl

from flows.reports.captions import (
    DATE_FORMAT,
    VERDICT_NAMES,
    check_labels,
    labelled_columns,
    translated,
)
from flows.reports.overview import AXIS_NAME, axes_counted
from flows.reports.urgency import urgency
from flows.store.findings.read import closed_findings, findings
from flows.store.stored_run import Run
from schemas.axes import AXIS_KEY
from schemas.findings import INVALID_ROW, LAPSES, OUTCOMES
from schemas.text import Language, Text

ACCEPTANCE = Text("Acceptance", "Akzeptanz")

_NEW = Text("New findings: {}", "Neue Befunde: {}")
_UNMENDED = Text("No longer failing, but not mended: {}", "Ohne Befund, aber nicht behoben: {}")
_ACCEPTED = Text("{} – accepted by {} until {} ({}).", "{} – akzeptiert von {} bis {} ({}).")
_LAPSED = Text(
    "{} – the acceptance by {} has lapsed: {}.", "{} – die Akzeptanz von {} ist erloschen: {}."
)
_LAPSED_SHORT = Text("acceptance lapsed: {}", "Akzeptanz erloschen: {}")


class News(NamedTuple):
    heading: str
    axes: pl.DataFrame
    """The first few: AXIS_KEY, `name`, `what` and `has_sheet`."""
    total: int


def news(run: Run, language: Language, limit: int) -> list[News]:
    """Nothing for a first audit, whose findings are all new."""
    if not run.manifest["previous_run_ids"]:
        return []
    lists = []
    for heading, rows in ((_NEW, _new(run, language)), (_UNMENDED, _unmended(run, language))):
        if rows.height:
            first = rows.head(limit).with_columns(name=AXIS_NAME)
            title = heading.to(language).format(axes_counted(rows.height, language))
            lists.append(News(title, first, rows.height))
    return lists


def acceptances(run: Run, language: Language) -> pl.LazyFrame:
    """`axis_index` and `acceptance`: who accepted which finding, why and until when."""
    entry = ("accepted_by", "accepted_until", "accepted_why", "lapse", "is_accepted")
    until = pl.col("accepted_until").dt.to_string(DATE_FORMAT.to(language))
    sentence = (
        pl.when("is_accepted")
        .then(pl.format(_ACCEPTED.to(language), "checks", "accepted_by", until, "accepted_why"))
        .otherwise(pl.format(_LAPSED.to(language), "checks", "accepted_by", _lapse(language)))
    )
    return (
        findings(run)
        .drop_nulls("accepted_by")
        .with_columns(checks=_check(language))
        .group_by("axis_index", *entry, maintain_order=True)
        .agg(pl.col("checks").str.join(", "))
        .select("axis_index", acceptance=sentence)
        .group_by("axis_index")
        .agg(pl.col("acceptance").str.join(" "))
    )


def _check(language: Language) -> pl.Expr:
    labels = check_labels(language) | {INVALID_ROW: VERDICT_NAMES["invalid"].to(language)}
    return pl.col("check_name").replace(labels)


def _lapse(language: Language) -> pl.Expr:
    return pl.col("lapse").replace(translated(LAPSES, language))


def _new(run: Run, language: Language) -> pl.DataFrame:
    lapsed = pl.format(f"({_LAPSED_SHORT.to(language)})", _lapse(language))
    what = pl.concat_str(_check(language), lapsed, separator=" ", ignore_nulls=True)
    axes = (
        findings(run)
        .filter("is_new")
        .with_columns(what=what)
        .group_by("axis_index", *AXIS_KEY)
        .agg(pl.col("what").str.join(", "), has_sheet=pl.first("check_name") != INVALID_ROW)
        .collect()
    )
    if axes.height < 2:
        return axes
    return urgency(run).join(axes.lazy(), on="axis_index", maintain_order="left").collect()


def _unmended(run: Run, language: Language) -> pl.DataFrame:
    each = pl.element().replace(labelled_columns(language))
    deleted = pl.col("deleted_columns").str.split(", ").list.eval(each).list.join(", ")
    outcome = pl.col("outcome").replace(translated(OUTCOMES, language))
    return (
        closed_findings(run)
        .filter(pl.col("outcome").is_in(("value_deleted", "left_list")))
        .with_columns(
            check=_check(language),
            why=pl.concat_str(outcome, deleted, separator=": ", ignore_nulls=True),
        )
        .group_by("axis_index", *AXIS_KEY, maintain_order=True)
        .agg(pl.col("check", "why").unique(maintain_order=True).str.join(", "))
        .select(
            *AXIS_KEY,
            what=pl.format("{} – {}", "check", "why"),
            has_sheet=pl.col("axis_index").is_not_null(),
        )
        .collect()
    )
