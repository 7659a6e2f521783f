"""The first sheet: how bad it is, what to do first, and what the other sheets hold."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

import polars as pl
from xlsxwriter import Workbook

from flows.reports import catalog_motors, finding_news, overview
from flows.reports.breakdown import areas, breakdown
from flows.reports.captions import PLACE_NAMES, VERDICT_MEANINGS, VERDICT_NAMES, printable
from flows.reports.orders import OrderList
from flows.reports.workbook.layout import (
    HEADER,
    LEFT,
    LINE_POINTS,
    ROW,
    WARNING,
    Styles,
    set_up_printing,
    verdict_style,
)
from flows.reports.workbook.sheet import Sheet
from flows.store.stored_run import Run
from schemas.text import Language, Text

_AXES_SHOWN, _VALUES_SHOWN, _WARNINGS_SHOWN, _FILES_SHOWN = 5, 5, 20, 200
_WIDTHS = (40, 14, 14, 72)
_LONGEST_TEXT = 2000
_FINDINGS_SHOWN, _SOURCES_SHOWN, _AREAS_SHOWN = 10, 20, 30
_WRAPPED = {"text_wrap": True}
_TEXT = ROW | LEFT | _WRAPPED
_COUNT = ROW | {"num_format": "#,##0", "align": "center"}
_SHARE = ROW | {"num_format": "0.0%", "align": "center"}


class _Page:
    """Writes from top to bottom, in four columns."""

    def __init__(self, book: Workbook, styles: Styles, language: Language) -> None:
        self.language = language
        self.sheet = book.add_worksheet(Text("Summary", "Übersicht").to(language))
        self.sheet.hide_gridlines(2)
        for column, width in enumerate(_WIDTHS):
            self.sheet.set_column(column, column, width)
        set_up_printing(self.sheet, language)
        self.sheet.set_portrait()
        self._styles = styles
        self._row = 0

    def section(self, *headers: Text) -> None:
        self._row += 1
        first, *numbers, last = (header.to(self.language) for header in headers)
        centred = ((text, HEADER | {"align": "center"}) for text in numbers)
        self.row((first, HEADER | LEFT), *centred, (last, HEADER | LEFT))

    def row(self, *cells: tuple[str | float, dict[str, Any]], link_to: str | None = None) -> None:
        """The last cell takes the rest of the row."""
        if link_to:
            self.sheet.write_url(self._row, 0, f"internal:'{link_to}'!A1")
        lines = 1.0
        for column, (value, style) in enumerate(cells):
            last = len(_WIDTHS) - 1 if column == len(cells) - 1 else column
            look = self._styles.format(**style)
            if last > column:
                self.sheet.merge_range(self._row, column, self._row, last, "", look)
            if isinstance(value, str):
                # xlsxwriter would pass text between <r> and </r> on as XML.
                text = printable(value)[:_LONGEST_TEXT].replace("</r>", "</r> ")
                self.sheet.write_string(self._row, column, text, look)
                needed = len(text) // (sum(_WIDTHS[column : last + 1]) - 2) + 1
                lines = max(lines, needed * style.get("font_size", 11) / 11)
            else:
                self.sheet.write_number(self._row, column, value, look)
        # A spreadsheet does not fit a row's height to merged cells.
        self.sheet.set_row(self._row, min(lines, 25) * LINE_POINTS + 2)
        self._row += 1


def add_summary(
    book: Workbook,
    styles: Styles,
    run: Run,
    most_urgent: pl.DataFrame,
    order: OrderList,
    sheets: Sequence[Sheet],
) -> None:
    language = run.manifest["language"]
    page = _Page(book, styles, language)
    axes = overview.axes_counted(sum(run.manifest["counts"].values()), language)
    title = Text("Coupling audit", "Kupplungsprüfung").to(language)
    page.row((f"{title}: {axes}", {"bold": True, "font_size": 16}))
    for notice in overview.notices(run, language):
        page.row((notice, WARNING | _WRAPPED))
    page.row((overview.what_changed(run, language), WARNING if run.manifest["regressions"] else {}))
    _verdicts(page, run)
    if skipped := overview.skipped_rows(run, language):
        page.row((skipped, _WRAPPED))
    if hint := overview.how_to_name_couplings(run, language):
        page.row((hint, _WRAPPED))
    _findings(page, run)
    _do_first(page, run, most_urgent)
    _purchases(page, order)
    _areas(page, run)
    _missing_values(page, run)
    _motors(page, run)
    _sheets(page, sheets)
    _origin(page, run)


def _verdicts(page: _Page, run: Run) -> None:
    counts, language = run.manifest["counts"], page.language
    page.section(
        Text("Verdict", "Urteil"),
        Text("Axes", "Achsen"),
        Text("Share", "Anteil"),
        Text("Meaning", "Bedeutung"),
    )
    for verdict, groups in breakdown(run, language).items():
        page.row(
            (VERDICT_NAMES[verdict].to(language), verdict_style(verdict)),
            (counts[verdict], _COUNT | {"bold": True}),
            (counts[verdict] / max(1, sum(counts.values())), _SHARE),
            (VERDICT_MEANINGS[verdict].to(language), _TEXT),
        )
        for group in groups:
            stress = WARNING if group.is_pressing else {}
            page.row(
                (Text("of these", "davon").to(language), _TEXT | {"indent": 3}),
                (group.axes, _COUNT | stress),
                ("", ROW),
                (group.meaning, _TEXT | stress),
            )


def _findings(page: _Page, run: Run) -> None:
    for news in finding_news.news(run, page.language, _FINDINGS_SHOWN):
        page.section(Text(news.heading, news.heading), Text("", ""))
        for name, what in news.axes["name", "what"].rows():
            page.row((name, _TEXT), (what, _TEXT))
        if news.total > news.axes.height:
            page.row((f"… (+{news.total - news.axes.height})", _TEXT))


def _do_first(page: _Page, run: Run, axes: pl.DataFrame) -> None:
    if worst := overview.tasks(run, axes.head(_AXES_SHOWN), page.language):
        page.section(
            Text("Do first", "Zuerst erledigen"),
            Text("Reason and action", "Begründung und Maßnahme"),
        )
        for axis in worst:
            style = verdict_style(axis.verdict)
            about = ", ".join(filter(None, (axis.about, axis.coupling, axis.qualifier)))
            said = " ".join(filter(None, (axis.reason, axis.action, axis.cautions)))
            page.row((axis.name, style), (f"{about}. {said}" if about else said, _TEXT))


def _purchases(page: _Page, order: OrderList) -> None:
    language, ordered = page.language, int(order.lines["quantity"].sum())
    if not ordered and not order.left_out:
        return
    page.section(Text("To buy", "Zu kaufen"), Text("Axes", "Achsen"), Text("", ""))
    kinds = Text("Kinds of parts: {}.", "Sorten: {}.").to(language).format(order.lines.height)
    listed = Text("On the Order list", "Auf der Bestellliste").to(language)
    page.row((listed, _TEXT), (ordered, _COUNT), (kinds if ordered else "", _TEXT))
    for axes, why in order.left_out:
        unlisted = Text("Not on it", "Nicht darauf").to(language)
        page.row((unlisted, _TEXT), (axes, _COUNT), (why, _TEXT))


def _areas(page: _Page, run: Run) -> None:
    if len(found := areas(run, page.language)) > 1:
        page.section(Text("Area", "Bereich"), Text("Axes", "Achsen"), Text("Verdicts", "Urteile"))
        for name, axes, verdicts in found[:_AREAS_SHOWN]:
            page.row((name, _TEXT), (axes, _COUNT), (verdicts, _TEXT))
        if len(found) > _AREAS_SHOWN:
            page.row((f"… (+{len(found) - _AREAS_SHOWN})", _TEXT))


def _motors(page: _Page, run: Run) -> None:
    if sources := catalog_motors.motor_sources(run, page.language):
        page.section(catalog_motors.HEADING, Text("Axes", "Achsen"), Text("Source", "Quelle"))
        for source in sources[:_SOURCES_SHOWN]:
            page.row((source.motors, _TEXT), (source.axes, _COUNT), (source.citation, _TEXT))
        if warning := catalog_motors.second_hand_warning(sources, page.language):
            page.row((warning, _WRAPPED | {"italic": True}))


def _missing_values(page: _Page, run: Run) -> None:
    values, language = overview.missing_values(run).head(_VALUES_SHOWN), page.language
    if values.is_empty():
        return
    page.section(
        Text("Value to find", "Zu klärender Wert"),
        Text("Can settle", "Kann klären"),
        Text("Open in", "Offen bei"),
        Text("Where it is missing", "Wo er fehlt"),
    )
    for place, column, settles, open_in in values.rows():
        label = overview.unknown_label(place, column, language)
        page.row(
            (label if place == "maker" else f"{label} ({column})", _TEXT),
            (settles, _COUNT),
            (open_in, _COUNT),
            (PLACE_NAMES[place].to(language), _TEXT),
        )
    page.row((overview.SURVEY_ASKS.to(language), _WRAPPED | {"italic": True}))


def _sheets(page: _Page, sheets: Sequence[Sheet]) -> None:
    page.section(Text("Sheet", "Blatt"), Text("Rows", "Zeilen"), Text("Content", "Inhalt"))
    for sheet in sheets:
        content = (f"{sheet.purpose} {sheet.note}", _TEXT | WARNING)
        page.row(
            (sheet.name, _TEXT | {"font_color": "#0B4A75", "underline": 1}),
            (sheet.height, _COUNT),
            content if sheet.note and sheet.height else (sheet.purpose, _TEXT),
            link_to=sheet.name,
        )


def _origin(page: _Page, run: Run) -> None:
    manifest, language = run.manifest, page.language
    page.section(Text("Basis", "Grundlage"), Text("", ""))
    made = f"{datetime.fromisoformat(manifest['created_at']):%Y-%m-%d %H:%M} UTC"
    program = f"coupling-audit {manifest['program_version']}"
    catalog = Text("Catalog hash", "Katalog-Hash").to(language)
    warning = Text("Catalog warning", "Warnung zum Katalog").to(language)
    files = [(name, " ".join(said)) for name, said in overview.files_read(run, language)]
    facts = [
        (Text("Run", "Lauf").to(language), f"{made}, {run.run_id}, {program}"),
        (catalog, manifest["catalog_digest"]),
        *_first([(warning, text) for text in manifest["catalog_warnings"]], _WARNINGS_SHOWN),
        *_first(files, _FILES_SHOWN),
    ]
    for name, fact in facts:
        page.row((name, _TEXT), (fact, _TEXT))
    last_word = Text(
        "The maker has the last word: confirm a part before you order it.",
        "Das letzte Wort hat der Hersteller: ein Teil vor der Bestellung bestätigen lassen.",
    )
    page.row((last_word.to(language), {"italic": True}))


def _first(facts: list[tuple[str, str]], limit: int) -> list[tuple[str, str]]:
    more = [("…", f"+{len(facts) - limit} (run.json)")] if len(facts) > limit else []
    return facts[:limit] + more
