"""What a flow run leaves on the Prefect server: artifacts, and the events of its bad news."""

import re
from collections.abc import Sequence
from threading import Thread

import polars as pl
from prefect.artifacts import create_markdown_artifact
from prefect.events import emit_event
from prefect.events.worker import EventsWorker

from flows.outcome import Outcome, earlier_alarms, findings_in_words, in_words
from flows.reports import overview
from flows.reports.captions import printable
from flows.reports.urgency import by_urgency
from flows.run.nightly import mark_as_told
from flows.store.findings.alarms import Alarms
from flows.store.stored_run import Run
from schemas.axes import AXIS_KEY
from schemas.findings import FINDING_ALARMS

REGRESSION_EVENT = "coupling-audit.regression"
NEW_FINDINGS_EVENT = "coupling-audit.new-findings"
ROWS_SHOWN = 50
_LONGEST_CELL = 400
_SENDING_LIMIT_S = 60
_CHANGE = (*AXIS_KEY, "old_verdict", "new_verdict", "cause", "effect")
_FINDING = (*AXIS_KEY, "check_name", "lapse", "alarm")
_LOSS = ("alarm", *AXIS_KEY, "check_name", "outcome", "source_file", "judged_before", "judged_now")

_MARKUP = re.compile(r"[\\`*_\[\]<>|~&$]")
# Markdown makes a link of a bare address, even an escaped one.
_INSIDE_ADDRESS = re.compile(r"(?<=:)(?=//)|(?<=www)(?=\.)|(?=@)", re.IGNORECASE)


def leave_summary(run: Run) -> None:
    sections = [f"# Audit: {in_words(run.manifest['counts'])}", _where(run)]
    if to_do := overview.count_to_do(run):
        shown = (*AXIS_KEY, "coupling", "verdict", "reason", "action")
        worst = by_urgency(run, min(to_do, ROWS_SHOWN)).select(shown).collect()
        sections += ["## Do first", _table(worst, to_do)]
    if run.manifest["previous_run_ids"]:
        sections += ["## Changes", *_changes(run)]
    create_markdown_artifact("\n\n".join(sections), key="coupling-audit-summary")


def leave_changes(added: Sequence[Run], outcome: Outcome) -> None:
    sections = [
        f"# Re-check: {in_words(outcome.counts)}",
        f"Findings: {findings_in_words(outcome)}.",
    ]
    for run in added:
        sections += [_where(run), *_changes(run)]
    if not added:
        sections.append(f"Nothing has changed since run {outcome.run_id}, so no run was added.")
    for alarms in earlier_alarms(outcome):
        sections += [f"Not told yet. {_where(alarms.run)}", *_alarms(alarms)]
    create_markdown_artifact("\n\n".join(sections), key="coupling-audit-changes")


def announce(run: Run) -> None:
    if regressions := run.manifest["regressions"]:
        worse = _first_changes(run).head(regressions)
        _emit(REGRESSION_EVENT, run, regressions=regressions, axes=_records(worse))
    _announce_alarms(Alarms(run))


def announce_untold(outcome: Outcome) -> None:
    """Send the events of earlier runs whose alarms no nightly call has told."""
    for alarms in earlier_alarms(outcome):
        _announce_alarms(alarms)


def conclude_night(outcome: Outcome, keep: int | None) -> None:
    """The alarms count as told once their events have left this process."""
    sending = Thread(target=EventsWorker.instance().wait_until_empty, daemon=True)
    sending.start()
    sending.join(_SENDING_LIMIT_S)
    if not sending.is_alive():
        mark_as_told(outcome.run_dir.parents[1], outcome.alarm_run_ids, keep)


def _announce_alarms(alarms: Alarms) -> None:
    if counts := alarms.counts:
        _emit(
            NEW_FINDINGS_EVENT,
            alarms.run,
            alarms=counts,
            new_findings=sum(counts.get(kind, 0) for kind in FINDING_ALARMS),
            findings=_records(_first_new(alarms)),
            losses=_records(_first_losses(alarms)),
        )


def _emit(event: str, run: Run, **payload: object) -> None:
    emit_event(
        event,
        resource={"prefect.resource.id": f"coupling-audit.run.{run.run_id}"},
        payload={"run_id": run.run_id, "run_dir": printable(str(run.path.resolve())), **payload},
    )


def _records(rows: pl.DataFrame) -> list[dict[str, str]]:
    return [dict(zip(rows.columns, map(_cell, row), strict=True)) for row in rows.rows()]


def _first_new(alarms: Alarms) -> pl.DataFrame:
    """The most utilised come first."""
    new = alarms.findings
    by_load = new.sort("utilisation", "axis_index", descending=[True, False], nulls_last=True)
    return by_load.select(_FINDING).head(ROWS_SHOWN).collect()


def _first_losses(alarms: Alarms) -> pl.DataFrame:
    return alarms.losses.select(_LOSS).head(ROWS_SHOWN).cast(pl.String).collect()


def as_text(text: str | None) -> str:
    r"""`text` for the middle of a line of Markdown, where it can be nothing but text.

    >>> print(as_text("<b>X_1</b> | [a](b)\n# c"))
    \<b\>X\_1\</b\> \| \[a\](b) # c
    """
    return _MARKUP.sub(r"\\\g<0>", _INSIDE_ADDRESS.sub("\N{WORD JOINER}", _cell(text)))


def _cell(text: str | None) -> str:
    line = printable(text or "")
    return line if len(line) <= _LONGEST_CELL else line[:_LONGEST_CELL] + "…"


def _where(run: Run) -> str:
    return f"Run {run.run_id}, stored in {as_text(str(run.path.resolve()))}"


def _changes(run: Run) -> list[str]:
    sections = [overview.what_changed(run, "en")]
    if total := overview.row_count(run, "changes"):
        sections.append(_table(_first_changes(run), total))
    return sections + _alarms(Alarms(run))


def _alarms(alarms: Alarms) -> list[str]:
    sections, counts = [], alarms.counts
    if new := sum(counts.get(kind, 0) for kind in FINDING_ALARMS):
        sections += ["## New findings", _table(_first_new(alarms), new)]
    if lost := sum(counts.values()) - new:
        sections += ["## Losses", _table(_first_losses(alarms), lost)]
    return sections


def _first_changes(run: Run) -> pl.DataFrame:
    """Regressions come first."""
    return overview.changes(run).select(_CHANGE).head(ROWS_SHOWN).collect()


def _table(first: pl.DataFrame, total: int) -> str:
    rows = [first.columns, ["---"] * first.width, *(map(as_text, row) for row in first.rows())]
    table = "\n".join(f"| {' | '.join(row)} |" for row in rows)
    more = total - first.height
    return f"{table}\n\n… and {more:,} more, in the run's folder." if more else table
