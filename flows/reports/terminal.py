"""The summary of a run, for a person at a terminal or in a nightly mail."""

import shutil
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import click
import polars as pl

from flows.reports import catalog_motors, finding_news, overview
from flows.reports.axis_names import AXIS_NAME
from flows.reports.breakdown import areas, breakdown
from flows.reports.captions import VERDICT_NAMES, printable, whole_number
from flows.reports.survey.selection import survey_sentence
from flows.reports.urgency import most_urgent
from flows.store.stored_run import Run
from schemas.text import Language, Text

AXES_SHOWN = 5
OTHERS_SHOWN = 3
FILES_SHOWN = 10
_LONGEST_LINE = 800
_WIDEST_PAGE = 110
_COLOURS = {"fail": "red", "invalid": "magenta", "review": "yellow", "unfitted": "cyan"}

_SETTLES = {
    "list": Text(
        "Fill in “{label}” ({column}) in the axis list: that alone can settle {n} of {reviews}.",
        "„{label}“ ({column}) in der Liste ergänzen: das allein kann {n} von {reviews} klären.",
    ),
    "catalog": Text(
        "Add “{label}” ({column}) to the catalog: that alone can settle {n} of {reviews}.",
        "„{label}“ ({column}) im Katalog ergänzen: das allein kann {n} von {reviews} klären.",
    ),
    "maker": Text(
        "Ask the maker ({label}): that alone can settle {n} of {reviews}.",
        "Den Hersteller fragen ({label}): das allein kann {n} von {reviews} klären.",
    ),
}
_NAME_SETTLES = Text(
    "Complete the couplings' names, or add those to the catalog: that can settle {n} of {reviews}.",
    "Kupplungsnamen ergänzen oder in den Katalog aufnehmen: das kann {n} von {reviews} klären.",
)
_MOST_MISSED = Text(
    "No value settles a review alone. Missing most often: {}.",
    "Kein Wert klärt einen Fall allein. Am häufigsten fehlen: {}.",
)


class _Line(NamedTuple):
    text: str
    depth: int = 0
    """A line of depth 0 heads a section."""
    colour: str | None = None


def print_summary(run: Run) -> None:
    """Coloured and wrapped on a terminal; plain, with one statement to a line, when piped."""
    language: Language = run.manifest["language"]
    about_axes = (
        _notices,
        _counts,
        _areas,
        _changes,
        _findings,
        _worst,
        _accepted,
        _survey,
        _reviews,
    )
    for section in (*about_axes, _motors, _input_problems, _catalog, _readings):
        if lines := list(section(run, language)):
            for line in lines:
                click.echo("\n" * (line.depth == 0 and line is not lines[0]) + _laid_out(line))
            click.echo()
    # Never wrapped or cut, so that a path can be clicked or copied.
    click.secho(Text("Results", "Ergebnisse").to(language), bold=True)
    reports = sorted(
        path for path in run.path.iterdir() if path.suffix not in (".parquet", ".json")
    )
    for path in reports or [run.path]:
        click.echo(f"  {printable(str(_nearby(path)))}")


def _laid_out(line: _Line) -> str:
    text, indent = printable(line.text), "  " * line.depth
    if len(text) > _LONGEST_LINE:
        text = text[:_LONGEST_LINE] + "…"
    if not sys.stdout.isatty():
        return indent + text
    width = min(shutil.get_terminal_size().columns, _WIDEST_PAGE)
    wrapped = textwrap.fill(
        text, width, initial_indent=indent, subsequent_indent=indent + "  ", break_on_hyphens=False
    )
    return click.style(wrapped, fg=line.colour, bold=line.depth == 0)


def _nearby(path: Path) -> Path:
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def _more(total: int, shown: int, language: Language) -> Iterator[_Line]:
    if total > shown:
        more = Text("… and {} more", "… und {} weitere").to(language)
        yield _Line(more.format(whole_number(total - shown, language)), 1)


def _notices(run: Run, language: Language) -> Iterator[_Line]:
    return (_Line(notice, colour="yellow") for notice in overview.notices(run, language))


def _counts(run: Run, language: Language) -> Iterator[_Line]:
    counts = run.manifest["counts"]
    total = sum(counts.values())
    axes = overview.axes_counted(total, language)
    yield _Line(axes + Text(" audited", " geprüft").to(language))
    width = len(whole_number(total, language))
    for verdict, groups in breakdown(run, language).items():
        if counts[verdict] or verdict in ("fail", "pass"):
            number = whole_number(counts[verdict], language).rjust(width)
            colour = _COLOURS.get(verdict, "green") if counts[verdict] else None
            yield _Line(f"{number}  {VERDICT_NAMES[verdict].to(language)}", 1, colour)
        for group in groups:
            number = whole_number(group.axes, language).rjust(2 * width + 2)
            yield _Line(f"{number}  {group.meaning}", 1, colour if group.is_pressing else None)
    if skipped := overview.skipped_rows(run, language):
        yield _Line(skipped, 1)
    if hint := overview.how_to_name_couplings(run, language):
        yield _Line(hint, 1)


def _areas(run: Run, language: Language) -> Iterator[_Line]:
    if len(found := areas(run, language)) > 1:
        yield _Line(Text("By area", "Nach Bereich").to(language))
        yield from (_Line(f"{name} – {verdicts}", 1) for name, _, verdicts in found[:AXES_SHOWN])
        yield from _more(len(found), AXES_SHOWN, language)


def _changes(run: Run, language: Language) -> Iterator[_Line]:
    if not run.manifest["previous_run_ids"]:
        return
    yield _Line(overview.what_changed(run, language))
    first = overview.changes(run).head(OTHERS_SHOWN)
    said = ("old_verdict", "new_verdict", "is_regression", "cause", "effect")
    for name, old, new, is_worse, cause, effect in first.select(AXIS_NAME, *said).collect().rows():
        move = " → ".join(VERDICT_NAMES[v].to(language) for v in dict.fromkeys((old, new)) if v)
        yield _Line(f"{move}: {name}", 1, _COLOURS[new] if is_worse else None)
        yield from (_Line(text, 2) for text in (cause, effect) if text)
    yield from _more(overview.row_count(run, "changes"), OTHERS_SHOWN, language)


def _findings(run: Run, language: Language) -> Iterator[_Line]:
    for news in finding_news.news(run, language, AXES_SHOWN):
        yield _Line(news.heading)
        yield from (_Line(f"{name}: {what}", 1) for name, what in news.axes["name", "what"].rows())
        yield from _more(news.total, AXES_SHOWN, language)


def _accepted(run: Run, language: Language) -> Iterator[_Line]:
    if not run.manifest.get("accepted_findings"):
        return
    axes = run.scan("results").select("axis_index", name=AXIS_NAME)
    said = finding_news.acceptances(run, language)
    accepted = axes.join(said, on="axis_index", maintain_order="left").collect()
    yield _Line(Text("Accepted findings", "Akzeptierte Befunde").to(language))
    for name, acceptance in accepted["name", "acceptance"].head(OTHERS_SHOWN).rows():
        yield _Line(f"{name}: {acceptance}", 1)
    yield from _more(accepted.height, OTHERS_SHOWN, language)


def _worst(run: Run, language: Language) -> Iterator[_Line]:
    to_do = overview.count_to_do(run)
    if not to_do:
        return
    yield _Line(Text("Do first", "Zuerst erledigen").to(language))
    for axis in overview.tasks(run, most_urgent(run, AXES_SHOWN), language):
        verdict = VERDICT_NAMES[axis.verdict].to(language)
        verdict += f" ({axis.qualifier})" if axis.qualifier else ""
        coupling = f" ({axis.coupling})" if axis.coupling else ""
        name = f"{axis.name} · {axis.about}" if axis.about else axis.name
        yield _Line(f"{verdict}: {name}{coupling}", 1, _COLOURS[axis.verdict])
        said = (axis.reason, axis.action, axis.cautions)
        yield from (_Line(text, 2) for text in said if text)
    yield from _more(to_do, AXES_SHOWN, language)


def _survey(run: Run, language: Language) -> Iterator[_Line]:
    if (run.path / "survey.xlsx").exists() and (sentence := survey_sentence(run, language)):
        yield _Line(Text("The survey", "Der Erhebungsbogen").to(language))
        yield _Line(sentence, 1)


def _reviews(run: Run, language: Language) -> Iterator[_Line]:
    reviews = run.manifest["counts"]["review"]
    if not reviews:
        return
    missing = overview.missing_values(run)
    best = missing.filter(pl.col("settles") > 0).head(1)
    if missing.height:
        yield _Line(Text("To settle the most reviews", "Klärt die meisten Fälle").to(language))
    if missing.height and best.is_empty():
        often = (
            f"{overview.unknown_label(place, column, language)} ({whole_number(n, language)})"
            for place, column, _, n in missing.head(OTHERS_SHOWN).rows()
        )
        yield _Line(_MOST_MISSED.to(language).format(", ".join(often)), 1)
    for place, column, settles in best.select("settle_in", "settle_column", "settles").rows():
        advice = (_NAME_SETTLES if column == "coupling" else _SETTLES[place]).to(language)
        yield _Line(
            advice.format(
                column=column,
                label=overview.unknown_label(place, column, language),
                n=whole_number(settles, language),
                reviews=whole_number(reviews, language),
            ),
            1,
        )


def _motors(run: Run, language: Language) -> Iterator[_Line]:
    if sources := catalog_motors.motor_sources(run, language):
        yield _Line(catalog_motors.HEADING.to(language))
        if warning := catalog_motors.second_hand_warning(sources, language):
            yield _Line(warning, 1)
        for source in sources[:OTHERS_SHOWN]:
            yield _Line(f"{overview.axes_counted(source.axes, language)}: {source.motors}", 1)
            yield _Line(source.citation, 2)
        yield from _more(len(sources), OTHERS_SHOWN, language)


def _input_problems(run: Run, language: Language) -> Iterator[_Line]:
    issues = run.scan("input_issues")
    counts = dict(issues.group_by("severity").len().collect().rows())
    if not counts:
        return
    errors, warnings = (whole_number(counts.get(s, 0), language) for s in ("error", "warning"))
    title = Text(
        "Input problems (errors: {}, warnings: {})", "Eingabeprobleme (Fehler: {}, Warnungen: {})"
    )
    yield _Line(title.to(language).format(errors, warnings))
    first = overview.input_problems(run).head(FILES_SHOWN).collect()
    first = first.head(max(OTHERS_SHOWN, first.filter(overview.is_about_all_rows(run)).height))
    for file, row, message in first.select("source_file", "source_row", "message").rows():
        line = Text(", line {}", ", Zeile {}").to(language).format(row) if row else ""
        yield _Line(f"{file}{line}: {message}", 1)
    yield from _more(sum(counts.values()), first.height, language)


def _catalog(run: Run, language: Language) -> Iterator[_Line]:
    if warnings := run.manifest["catalog_warnings"]:
        yield _Line(Text("Catalog warnings", "Warnungen zum Katalog").to(language))
        yield from (_Line(warning, 1) for warning in warnings[:OTHERS_SHOWN])
        yield from _more(len(warnings), OTHERS_SHOWN, language)


def _readings(run: Run, language: Language) -> Iterator[_Line]:
    if files := overview.files_read(run, language):
        yield _Line(Text("How the files were read", "So wurde gelesen").to(language))
        for name, (form, *remarks) in files[:FILES_SHOWN]:
            yield _Line(f"{name}: {form}", 1)
            yield from (_Line(remark, 2) for remark in remarks)
        yield from _more(len(files), FILES_SHOWN, language)
