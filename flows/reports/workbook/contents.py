"""The long sheets: which rows and columns each one has."""

from collections.abc import Mapping

import polars as pl

from flows.reports import overview
from flows.reports.axis_names import description
from flows.reports.captions import DESCRIPTION, translated, whole_number
from flows.reports.finding_news import acceptances
from flows.reports.orders import NOTHING_TO_ORDER, ORDER_HEADINGS, ORDER_LIST, OrderList
from flows.reports.own_columns import decimal_marks, own_columns, plain_number
from flows.reports.result_sentences import joined_values, qualifier
from flows.reports.stored_calculation import OPTIONS
from flows.reports.urgency import urgency
from flows.reports.workbook.sheet import Look, Sheet, SheetColumn
from flows.reports.workbook.stored_columns import stored_columns
from flows.store.stored_run import Run
from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.changes import CHANGE_COLUMNS
from schemas.issues import ISSUE_COLUMNS
from schemas.labels import WORDS
from schemas.results import CHECK_COLUMNS, RECOMMENDATION_COLUMNS, RESULT_COLUMNS
from schemas.text import Language, Text

# Excel holds 1,048,576 rows, but is no pleasure long before that.
MAX_ROWS = 50_000

_CUT = Text(
    "Only the {shown} most urgent of {total} rows are shown. The Parquet files hold all.",
    "Nur die {shown} dringendsten von {total} Zeilen. Die Parquet-Dateien enthalten alle.",
)


def long_sheets(run: Run, axes: pl.DataFrame, order: OrderList) -> list[Sheet]:
    language: Language = run.manifest["language"]
    return [
        _actions(run, axes, language),
        _all_axes(run, axes, language),
        _order_list(order, language),
        _options(run, axes, language),
        _changes(run, language),
        _input_problems(run, language),
    ]


def _cut_note(total: int, language: Language) -> str | None:
    numbers = {"shown": whole_number(MAX_ROWS, language), "total": whole_number(total, language)}
    return _CUT.to(language).format(**numbers) if total > MAX_ROWS else None


def _key(table: pl.DataFrame) -> list[str]:
    """Many lists name no plant or no machine."""
    return [name for name in AXIS_KEY if name == "axis_id" or table[name].count()]


def _filled(table: pl.DataFrame, *names: str) -> list[str]:
    return [name for name in names if table[name].count()]


def _described(table: pl.DataFrame, language: Language) -> list[SheetColumn]:
    texts = table["description"]
    return [SheetColumn(DESCRIPTION.to(language), texts)] if texts.count() else []


def _by_area(to_do: pl.DataFrame) -> pl.DataFrame:
    """Axes of one area stand together, but none moves above a graver verdict or risk."""
    gravity = ["verdict", "is_accepted", "failure_risk", "typical_verdict"]
    first = pl.col("rank").min()
    return to_do.sort(first.over(gravity), first.over(*gravity, "plant", "plant_area"), "rank")


def _actions(run: Run, axes: pl.DataFrame, language: Language) -> Sheet:
    lenient = urgency(run).head(MAX_ROWS).collect()["utilisation_lenient"]
    advice = ("acceptance", "action", "cautions")
    to_do = (
        axes.select(*RESULT_COLUMNS, description(run))
        .with_columns(lenient, utilisation_strict="utilisation")
        .filter(pl.col("verdict") != "pass")
        .with_row_index("rank", 1)
        .with_columns(pl.col("criticality_class").replace(translated(WORDS, language)))
        .join(
            acceptances(run, language).collect(), on="axis_index", how="left", maintain_order="left"
        )
        .with_columns(
            qualifier(language),
            action=pl.concat_str(advice, separator=" ", ignore_nulls=True).replace("", None),
        )
    )
    if to_do["plant_area"].count():
        to_do = _by_area(to_do)

    def stored(*names: str) -> list[SheetColumn]:
        return stored_columns(to_do, CHECK_COLUMNS | RESULT_COLUMNS, names, language)

    risk = SheetColumn(Text("Risk", "Risiko").to(language), to_do["qualifier"], "narrow")
    frozen = [
        SheetColumn(Text("Rank", "Rang").to(language), to_do["rank"]),
        *stored("verdict", *_filled(to_do, "plant_area"), *_key(axes)),
    ]
    printed = [
        *frozen,
        *_described(to_do, language),
        *([risk] if risk.cells.count() else []),
        *stored(*_filled(to_do, "coupling"), "reason", "action"),
    ]
    for_the_screen = stored(
        *_filled(to_do, "criticality_class"),
        *("first_remedy", "governing_check", "utilisation_lenient", "utilisation_strict"),
        *_filled(to_do, "typical_utilisation"),
        "recommended_order_code",
        *_filled(to_do, "typical_order_code"),
        *("source_file", "source_row"),
    )
    counts = run.manifest["counts"]
    return Sheet(
        Text("Actions", "Maßnahmen").to(language),
        Text(
            "Each axis that does not pass, the most urgent first.",
            "Jede Achse, die nicht besteht, die dringendste zuerst.",
        ).to(language),
        printed + for_the_screen,
        _cut_note(sum(counts.values()) - counts["pass"], language),
        frozen_columns=len(frozen),
        printed_columns=len(printed),
    )


def _all_axes(run: Run, axes: pl.DataFrame, language: Language) -> Sheet:
    carried = own_columns(run)
    joined = joined_values(axes, language).list.join("; ")
    kind = pl.col("machine_class").replace(run.catalog.machine_labels(language))
    axes = axes.with_columns(joined, kind, *carried.values()).sort("axis_index")
    key = _key(axes)
    first = [*key, *_filled(axes, "plant_area", "machine_text"), "verdict", "coupling"]
    first += ["governing_check", "utilisation", "reason", "action", *_filled(axes, "cautions")]
    later = [name for name in AXIS_COLUMNS | RESULT_COLUMNS if name not in first]
    filled = _filled(axes, *later)
    columns = stored_columns(axes, RESULT_COLUMNS, [*first, *filled], language)

    taken, marks = {column.header for column in columns}, decimal_marks(run)
    own = []
    for name in carried:
        header = name
        while header in taken:
            header += Text(" (yours)", " (eigene)").to(language)
        taken.add(header)
        own.append(SheetColumn(header, _numbers_if_all(axes, name, marks)))
    # Beside the other columns of their list, before the details of the result.
    place = len(first) + sum(name in AXIS_COLUMNS for name in filled)
    return Sheet(
        Text("All axes", "Alle Achsen").to(language),
        Text(
            "Each row of the input with its result, and your own columns.",
            "Jede Zeile der Eingabe mit ihrem Ergebnis und den eigenen Spalten.",
        ).to(language),
        columns[:place] + own + columns[place:],
        _cut_note(sum(run.manifest["counts"].values()), language),
        frozen_columns=len(key),
        printed_columns=first.index("utilisation") + 1,
        is_wrapped=False,
    )


def _numbers_if_all(axes: pl.DataFrame, name: str, marks: Mapping[str, str | None]) -> pl.Series:
    cells = axes[name]
    if cells.dtype == pl.String:
        numbers = axes.select(plain_number(pl.col(name), marks)).to_series()
        if numbers.count() == cells.count():
            return numbers.cast(pl.Float64 if numbers.str.contains(r"\.").any() else pl.Int64)
    return cells


def _order_list(order: OrderList, language: Language) -> Sheet:
    lines = order.lines.head(MAX_ROWS)
    looks: dict[str, Look] = {"maker": "plain", "quantity": "key_count", "to_confirm": "count"}
    columns = [
        SheetColumn(heading.to(language), lines[name], looks.get(name, "sentence"))
        for name, heading in ORDER_HEADINGS.items()
    ]
    why = Text("The Summary says why.", "Die Übersicht sagt, warum.")
    nothing = f"{NOTHING_TO_ORDER.to(language)} {why.to(language)}"
    return Sheet(
        ORDER_LIST.to(language),
        Text(
            "What to buy. No line for a review, an accepted axis, or an unknown bore.",
            "Was zu kaufen ist. Ohne zu klärende und akzeptierte Achsen und ohne offene Bohrungen.",
        ).to(language),
        columns,
        _cut_note(order.lines.height, language) if lines.height else nothing,
        printed_columns=len(columns),
    )


def _options(run: Run, axes: pl.DataFrame, language: Language) -> Sheet:
    offered = run.scan("recommendations").drop(AXIS_KEY).sort("rank")
    offered = offered.rename({"utilisation": "utilisation_strict"})
    options = (
        axes.lazy()
        .select("axis_index", *AXIS_KEY, "coupling", description(run))
        .join(offered, on="axis_index", maintain_order="left_right")
        .head(MAX_ROWS)
        .collect()
    )

    def stored(*names: str) -> list[SheetColumn]:
        columns = CHECK_COLUMNS | RESULT_COLUMNS | RECOMMENDATION_COLUMNS
        return stored_columns(options, columns, names, language)

    printed = [
        *stored(*_key(axes)),
        *_described(options, language),
        *stored("coupling", "rank", "order_code", "grade", "utilisation_strict", "differences"),
    ]
    return Sheet(
        OPTIONS.to(language),
        Text(
            "Up to three parts for each axis, and what each changes against the installed one.",
            "Bis zu drei Teile je Achse, und was sich gegenüber dem eingebauten ändert.",
        ).to(language),
        printed + stored("reason", "spider_only", "screw_torque_nm"),
        _cut_note(overview.row_count(run, "recommendations"), language),
        frozen_columns=len(_key(axes)),
        printed_columns=len(printed),
    )


def _changes(run: Run, language: Language) -> Sheet:
    changes = overview.changes(run).head(MAX_ROWS).collect()
    first = [*_key(changes), "change", "old_verdict", "new_verdict", "is_regression"]
    first += ["cause", "effect"]
    later = [name for name in CHANGE_COLUMNS if name.endswith("part_id")]
    return Sheet(
        Text("Changes", "Änderungen").to(language),
        Text(
            "What differs from the run before, and why.",
            "Was sich seit dem vorigen Lauf geändert hat, und warum.",
        ).to(language),
        stored_columns(changes, CHANGE_COLUMNS, first + later, language),
        _cut_note(overview.row_count(run, "changes"), language),
        printed_columns=len(first),
    )


def _input_problems(run: Run, language: Language) -> Sheet:
    issues = overview.input_problems(run).head(MAX_ROWS).collect()
    names = ["severity", "source_file", "source_row", *_key(issues)]
    names += ["column_name", "raw_value", "message"]
    return Sheet(
        Text("Input problems", "Eingabeprobleme").to(language),
        Text(
            "Bad and doubtful cells, by line. An error leaves its axis unchecked.",
            "Falsche und zweifelhafte Zellen, nach Zeile. Ein Fehler lässt die Achse ungeprüft.",
        ).to(language),
        stored_columns(issues, ISSUE_COLUMNS, names, language),
        _cut_note(overview.row_count(run, "input_issues"), language),
        printed_columns=len(names),
    )
