"""What lies behind each verdict's count: risks, typical verdicts, and checks that were left out."""

from typing import NamedTuple

import polars as pl

from flows.reports.captions import RISK_MEANINGS, TYPICAL_MEANINGS, check_labels
from flows.reports.urgency import VERDICT_ORDER
from flows.store.stored_run import Run, with_schema
from schemas.text import Language, Text

_ACCEPTED = Text("accepted by the site", "vom Betrieb akzeptiert")
_NOT_CHECKED = Text("not checked: {}", "nicht geprüft: {}")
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
    left_out = counted("pass", pl.col("not_checked").str.split(", "))
    groups["pass"] += [
        Group("not_checked", name, axes, _NOT_CHECKED.to(language).format(labels.get(name, name)))
        for name, axes in left_out.items()
    ]
    return groups
