"""Findings in words: the alarms of a run, and what is accepted."""

from collections.abc import Iterator
from typing import NamedTuple

import polars as pl

from flows.reports.axis_names import AXIS_NAME
from flows.reports.captions import (
    DATE_FORMAT,
    VERDICT_NAMES,
    check_labels,
    translated,
    whole_number,
)
from flows.reports.overview import axes_counted
from flows.reports.urgency import urgency
from flows.store.findings.alarms import Alarms
from flows.store.findings.read import findings
from flows.store.stored_run import Run
from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.findings import INVALID_ROW, LAPSES, OUTCOMES
from schemas.text import Language, Text, figure

ACCEPTANCE = Text("Acceptance", "Akzeptanz")

_HEADINGS = {
    Text("New findings: {}", "Neue Befunde: {}"): {"appeared", "lapsed"},
    Text("Failing with another coupling: {}", "Befunde an einer anderen Kupplung: {}"): {
        "other_coupling"
    },
    Text(
        "Utilisation grown by a quarter or more: {}",
        "Auslastung um ein Viertel oder mehr gestiegen: {}",
    ): {"grown"},
    Text("No longer failing, but not mended: {}", "Ohne Befund, aber nicht behoben: {}"): {
        "not_mended"
    },
    Text("Axes that are no longer judged: {}", "Nicht mehr beurteilte Achsen: {}"): {"axes_lost"},
}
_LOST = Text(
    "{} → {} judged axes. Check that the export is whole, and that its couplings are read.",
    "{} → {} beurteilte Achsen. Prüfen, ob der Export vollständig ist und seine Kupplungen "
    "gelesen werden.",
)
_UNTOLD = Text("Not told yet, from the run {}", "Noch nicht gemeldet, aus dem Lauf {}")
_MORE = Text("  … and {} more", "  … und {} weitere")
_ACCEPTED = Text("{} – accepted by {} until {} ({}).", "{} – akzeptiert von {} bis {} ({}).")
_LAPSED = Text(
    "{} – the acceptance by {} has lapsed: {}.", "{} – die Akzeptanz von {} ist erloschen: {}."
)
_LAPSED_SHORT = Text("acceptance lapsed: {}", "Akzeptanz erloschen: {}")

_UNTOLD_SHOWN = 5
_alarm = pl.col("alarm")


class News(NamedTuple):
    heading: str
    axes: pl.DataFrame
    """The first few: AXIS_KEY, `name`, `what` and `has_sheet`."""
    total: int


def news(run: Run, language: Language, limit: int) -> list[News]:
    """A list for each kind of alarm. A first audit has none, since all its findings are new."""
    return _news(Alarms(run), language, limit) if run.manifest["previous_run_ids"] else []


def untold_lines(alarms: Alarms) -> Iterator[str]:
    """The alarms of an earlier run, for the summary of the call that tells them."""
    language: Language = alarms.run.manifest["language"]
    yield _UNTOLD.to(language).format(alarms.run.path)
    for heading, axes, total in _news(alarms, language, _UNTOLD_SHOWN):
        yield heading
        yield from (f"  {name}: {what}" for name, what in axes["name", "what"].rows())
        if total > axes.height:
            yield _MORE.to(language).format(whole_number(total - axes.height, language))


def _news(alarms: Alarms, language: Language, limit: int) -> list[News]:
    lists, counts = [], alarms.counts
    for heading, kinds in _HEADINGS.items():
        if counts.keys() & kinds:
            if kinds == {"axes_lost"}:
                rows = _lost(alarms, language)
                number = whole_number(int(rows["lost"].sum()), language)
            else:
                rows = (
                    _unmended(alarms, language)
                    if kinds == {"not_mended"}
                    else _new(alarms, kinds, language)
                )
                rows, number = (
                    rows.with_columns(name=AXIS_NAME),
                    axes_counted(rows.height, language),
                )
            lists.append(News(heading.to(language).format(number), rows.head(limit), rows.height))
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


def _new(alarms: Alarms, kinds: set[str], language: Language) -> pl.DataFrame:
    was, now = (figure((100 * pl.col(n)).round()) for n in ("told_utilisation", "utilisation"))
    remark = pl.coalesce(
        pl.format(f"({_LAPSED_SHORT.to(language)})", _lapse(language)),
        pl.when(_alarm == "grown").then(pl.format("{} % → {} %", was, now.fill_null("∞"))),
    )
    axes = (
        alarms.findings.filter(_alarm.is_in(kinds))
        .with_columns(
            what=pl.concat_str(_check(language), remark, separator=" ", ignore_nulls=True)
        )
        .group_by("axis_index", *AXIS_KEY)
        .agg(pl.col("what").str.join(", "), has_sheet=pl.first("check_name") != INVALID_ROW)
        .collect()
    )
    if axes.height < 2:
        return axes
    return urgency(alarms.run).join(axes.lazy(), on="axis_index", maintain_order="left").collect()


def _unmended(alarms: Alarms, language: Language) -> pl.DataFrame:
    """The most doubtful come first."""
    labels = {name: column.label.to(language) for name, column in AXIS_COLUMNS.items()}
    deleted = pl.col("deleted_columns").str.split(", ").list.eval(pl.element().replace(labels))
    outcome = pl.col("outcome").replace(translated(OUTCOMES, language))
    return (
        alarms.losses.filter(alarm="not_mended")
        .sort(pl.col("outcome").cast(pl.Enum(list(OUTCOMES))), maintain_order=True)
        .with_columns(
            check=_check(language),
            why=pl.concat_str(outcome, deleted.list.join(", "), separator=": ", ignore_nulls=True),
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


def _lost(alarms: Alarms, language: Language) -> pl.DataFrame:
    return (
        alarms.losses.filter(alarm="axes_lost")
        .select(
            *AXIS_KEY,
            name=pl.coalesce("plant", "source_file"),
            what=pl.format(_LOST.to(language), "judged_before", "judged_now"),
            has_sheet=False,
            lost=pl.col("judged_before") - pl.col("judged_now"),
        )
        .collect()
    )
