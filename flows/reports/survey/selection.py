"""Which axes are most worth a visit, and how many more wait."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import polars as pl

from flows.reports.captions import whole_number
from flows.reports.survey import needs, questions
from flows.reports.survey.form import MOST_OPEN_ROWS
from flows.reports.urgency import CRITICALITY_RANK
from flows.store.listed_axes import survey_files
from flows.store.stored_run import Run
from schemas.axes import MOTOR_RATED_TORQUE_NM
from schemas.survey import DEFAULT_SURVEY_ROWS, REMARK
from schemas.text import Language, Text

_typical = pl.col("typical_verdict")
# Why an axis is listed, the most pressing reason first. The first that holds counts.
REASONS = {
    "order_waits": needs.order_waits,
    "would_fail": needs.is_review & _typical.eq_missing("fail"),
    "has_changed": pl.col("ask_again").is_not_null() & (pl.col("verdict") != "invalid"),
    "lacks_gear_ratio": needs.lacks_gear_ratio & (pl.col("verdict") != "invalid"),
    "stays_open": needs.is_review & _typical.ne_missing("pass"),
    "holds_weight": needs.is_review & needs.holds_weight,
    "unnamed": needs.is_unnamed,
    "would_pass": needs.is_review,
}
# For the other reasons, an axis that was visited once lets all others go first.
_WORTH_A_SECOND_VISIT = ("order_waits", "would_fail", "has_changed", "lacks_gear_ratio")
_reason = pl.col("survey reason")


@dataclass(frozen=True)
class Selection:
    run: Run

    @cached_property
    def surveys(self) -> list[str]:
        return [file for audit in self.run.audits for file in survey_files(audit)]

    @cached_property
    def wanted_rows(self) -> int | Literal["all"]:
        """A re-check may hold several audits. It lists as many as the largest wish among them."""
        wishes = [a.preferences.get("survey_rows", DEFAULT_SURVEY_ROWS) for a in self.run.audits]
        return "all" if "all" in wishes else int(max(wishes))

    @property
    def most_rows(self) -> int:
        return (
            MOST_OPEN_ROWS if self.wanted_rows == "all" else min(self.wanted_rows, MOST_OPEN_ROWS)
        )

    @cached_property
    def results(self) -> pl.LazyFrame:
        """`results`, with `ask_again`, `SIDE_IN_DOUBT` and the reason to list each axis."""
        reason = pl.coalesce(pl.when(holds).then(pl.lit(name)) for name, holds in REASONS.items())
        results = self.run.scan("results").drop("ask_again", strict=False)
        both = pl.concat([results, self.run.scan("as_read").select("ask_again")], how="horizontal")
        checks = self.run.scan("checks").filter(check_name="gear_position", status="review")
        in_doubt = checks.select("axis_index").collect().to_series().implode()
        both = both.with_columns(pl.col("axis_index").is_in(in_doubt).alias(needs.SIDE_IN_DOUBT))
        return both.with_columns(reason.cast(pl.Enum(list(REASONS))).alias("survey reason"))

    @cached_property
    def is_visited(self) -> pl.Expr:
        has_remarks = REMARK.name in self.results.collect_schema()
        return questions.is_visited(self.surveys, REMARK.name if has_remarks else None)

    @cached_property
    def asked(self) -> dict[str, pl.Expr]:
        lists = self.results.select(pl.col("unknowns", "ask_again").unique().implode()).collect()
        names = [name for column in lists for name in needs.names_in(column.explode())]
        return questions.questions(names, self.run.catalog.machines, self.surveys, self.is_visited)

    def waiting(self, names: list[str], **more: pl.Expr) -> pl.DataFrame:
        """Each axis with a question among `names`, the most worth it first.

        It has its `axis_index`, a flag for each of `names`, and the columns in `more`.
        """
        may_wait = self.is_visited & ~_reason.is_in(_WORTH_A_SECOND_VISIT)
        order = {
            "would_pass": _reason == "would_pass",
            "may_wait": may_wait | pl.col("is_accepted"),
            "reason": _reason,
            "criticality": CRITICALITY_RANK,
            "holds_no_weight": ~needs.holds_weight,
            "power": -pl.col("motor_power_kw"),
            "torque": -MOTOR_RATED_TORQUE_NM,
            "axis_index": pl.col("axis_index"),
        }
        is_wanted = _reason.is_not_null() if self.wanted_rows == "all" else _reason != "would_pass"
        return (
            self.results.filter(is_wanted)
            .select(*(self.asked[name] for name in names), **order, **more)
            .collect()
            .filter(pl.any_horizontal(False, *names))
            .sort(list(order), nulls_last=True)
            .select("axis_index", *names, *more)
        )

    def rows(self, indices: pl.Series) -> pl.DataFrame:
        """The rows of `self.results` for `indices`, in their order."""
        wanted = self.results.filter(pl.col("axis_index").is_in(indices.implode())).collect()
        return indices.to_frame().join(wanted, on="axis_index", maintain_order="left")

    @cached_property
    def for_the_walk(self) -> pl.DataFrame:
        return self.waiting(questions.of_the_walk(self.asked))


def survey_sentence(run: Run, language: Language) -> str | None:
    """What the summary says of the survey. None if it has nothing to ask."""
    selection = Selection(run)
    waiting = len(selection.for_the_walk)
    listed = min(waiting, selection.most_rows)
    reasons = selection.results.select(_reason).drop_nulls().collect().to_series()
    left_out = 0 if selection.wanted_rows == "all" else int((reasons == "would_pass").sum())
    needs_papers = not listed and (
        selection.waiting(questions.of_the_desk(selection.asked)).height
        or needs.open_axes(run).height
    )
    counts = (
        (_TO_VISIT, listed),
        (_ONLY_PAPERS, needs_papers),
        (_MORE_WAIT, waiting - listed),
        (_WOULD_PASS, left_out),
    )
    said = (text.to(language).format(whole_number(n, language)) for text, n in counts if n)
    return " ".join(said) or None


_TO_VISIT = Text(
    "Axes to visit: {}. Fill in survey.xlsx, and run again with --with survey.xlsx.",
    "Achsen für den Rundgang: {}. survey.xlsx ausfüllen und mit --with survey.xlsx erneut prüfen.",
)
_ONLY_PAPERS = Text(
    "Fill in survey.xlsx from data sheets, and run again with --with survey.xlsx.",
    "survey.xlsx laut Datenblättern ausfüllen und mit --with survey.xlsx erneut prüfen.",
)
_MORE_WAIT = Text(
    "Still waiting: {}. That run brings the next ones.",
    "Es warten noch: {}. Jener Lauf bringt die nächsten.",
)
_WOULD_PASS = Text(
    "Left out, since they would pass with typical values: {} (--survey-rows all lists them).",
    "Ausgelassen, da mit typischen Werten unauffällig: {} (--survey-rows all führt sie auf).",
)
