"""What lies behind the counts: risks, typical verdicts, checks that were left out, and places."""

from collections.abc import Mapping
from typing import NamedTuple

import polars as pl

from flows.reports.captions import (
    RISK_MEANINGS,
    TYPICAL_MEANINGS,
    VERDICT_NAMES,
    check_labels,
    whole_number,
)
from flows.reports.once_per_run import once_per_run
from flows.reports.urgency import VERDICT_ORDER
from flows.store.stored_run import Run, with_schema
from schemas.text import Language, Text
from sizing.checks import CHECKS

_ACCEPTED = Text("accepted by the site", "vom Betrieb akzeptiert")
_NOT_CHECKED = Text("not checked: {}", "nicht geprüft: {}")
_NOT_FULLY_CHECKED = Text("not fully checked: {}", "nicht vollständig geprüft: {}")
_NO_AREA = Text("(no area)", "(ohne Bereich)")
_PROPOSALS = {
    "review": Text("with a proposed part that is not proven", "mit Vorschlag, aber ohne Nachweis"),
    "pass": Text("with a proposed part that passes", "mit einem Vorschlag, der besteht"),
}
_READ = pl.Schema(
    dict.fromkeys(
        ("verdict", "failure_risk", "typical_verdict", "recommended_grade", "not_checked"),
        pl.String(),
    )
    | {"is_accepted": pl.Boolean()}
)


class Group(NamedTuple):
    """The axes of one verdict that have `value` in a `column` of `results`."""

    column: str
    value: str
    axes: int
    meaning: str

    @property
    def is_pressing(self) -> bool:
        return self.axes > 0 and self.value in ("overload", "fail")


@once_per_run
def breakdown(run: Run, language: Language) -> dict[str, list[Group]]:
    """For each verdict its groups, the most urgent first. No overload is worth saying too."""
    cases = with_schema(run.scan("results"), _READ).group_by(_READ.names()).len().collect()

    def counted(verdict: str, column: pl.Expr) -> dict[str, int]:
        found = cases.filter(verdict=verdict).select("len", value=column).explode("value")
        sums = found.drop_nulls().group_by("value").sum()
        return dict(sums.sort(-pl.col("len").cast(pl.Int64), "value").rows())

    groups: dict[str, list[Group]] = {verdict: [] for verdict in VERDICT_ORDER}
    for verdict, column, meanings in (
        ("fail", "failure_risk", RISK_MEANINGS),
        ("review", "typical_verdict", TYPICAL_MEANINGS),
        ("unfitted", "recommended_grade", _PROPOSALS),
    ):
        counts = counted(verdict, pl.concat_list(column))
        groups[verdict] += [
            Group(column, value, counts.get(value, 0), meaning.to(language))
            for value, meaning in meanings.items()
            if value in counts or (counts and value == "overload")
        ]
    for verdict, axes in cases.filter("is_accepted").group_by("verdict").agg(pl.sum("len")).rows():
        groups[verdict].append(Group("is_accepted", "true", axes, _ACCEPTED.to(language)))
    labels = check_labels(language)
    in_part = {check.name for check in CHECKS if check.partly_checked}
    for name, axes in counted("pass", pl.col("not_checked").str.split(", ")).items():
        words = (_NOT_FULLY_CHECKED if name in in_part else _NOT_CHECKED).to(language)
        groups["pass"].append(
            Group("not_checked", name, axes, words.format(labels.get(name, name)))
        )
    return groups


def verdict_counts(column: str = "verdict") -> list[pl.Expr]:
    """For a group of rows: a count named for each verdict, and the `total`."""
    return [*((pl.col(column) == v).sum().alias(v) for v in VERDICT_ORDER), pl.len().alias("total")]


def verdicts_by(run: Run, *place: str) -> pl.LazyFrame:
    """The verdicts of each plant, area or machine, the worst first. Empty if none has a name."""
    return (
        run.scan("results")
        .group_by(place)
        .agg(verdict_counts())
        .filter(pl.col(place[-1]).is_not_null().any())
        .sort(*VERDICT_ORDER, *place, descending=[True] * len(VERDICT_ORDER) + [False] * len(place))
    )


def areas(run: Run, language: Language) -> list[tuple[str, int, str]]:
    """The name of each area, its number of axes, and their verdicts in words. The worst first."""
    found = verdicts_by(run, "plant", "plant_area").collect()
    plant = pl.when(pl.col("plant").n_unique() > 1).then("plant")
    area = pl.col("plant_area").fill_null(_NO_AREA.to(language))
    named = found.with_columns(name=pl.concat_str(plant, area, separator=" / ", ignore_nulls=True))
    return [(row["name"], row["total"], counts_in_words(row, language)) for row in named.to_dicts()]


def counts_in_words(counts: Mapping[str, int], language: Language) -> str:
    """
    >>> counts_in_words({"fail": 2, "review": 0, "pass": 1200}, "en")
    'Fail: 2, Pass: 1,200'
    """
    return ", ".join(
        f"{VERDICT_NAMES[verdict].to(language)}: {whole_number(counts[verdict], language)}"
        for verdict in VERDICT_ORDER
        if counts.get(verdict)
    )
