"""The long sheets: which rows and columns each one has."""

from collections.abc import Mapping

import polars as pl

from flows.reports import overview
from flows.reports.captions import translated, whole_number
from flows.reports.finding_news import acceptances
from flows.reports.own_columns import decimal_marks, own_columns, plain_number
from flows.reports.result_sentences import advice, joined_values, qualifier
from flows.reports.stored_calculation import OPTIONS
from flows.reports.urgency import urgency
from flows.reports.workbook.orders import OrderList
from flows.reports.workbook.sheet import Look, Sheet, SheetColumn
from flows.reports.workbook.stored_columns import causes_in_words, stored_columns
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


def _actions(run: Run, axes: pl.DataFrame, language: Language) -> Sheet:
    lenient = urgency(run).head(MAX_ROWS).collect()["utilisation_lenient"]
    to_do = (
        axes.select(*RESULT_COLUMNS)
        .with_columns(lenient, utilisation_strict="utilisation")
        .filter(pl.col("verdict") != "pass")
        .with_columns(pl.col("criticality_class").replace(translated(WORDS, language)))
        .join(
            acceptances(run, language).collect(), on="axis_index", how="left", maintain_order="left"
        )
        .with_columns(
            action=pl.concat_str(
                "acceptance", advice(language), separator=" ", ignore_nulls=True
            ).replace("", None)
        )
    )
    names = ["verdict", *_key(axes), "coupling", "reason", "action"]
    names += [*_filled(to_do, "criticality_class"), "first_remedy", "governing_check"]
    names += ["utilisation_lenient", "utilisation_strict", "recommended_order_code"]
    names += [*_filled(to_do, "typical_order_code"), "source_file", "source_row"]
    fields = stored_columns(to_do, CHECK_COLUMNS | RESULT_COLUMNS, names, language)
    risks = to_do.select(qualifier(language)).to_series()
    risk = (
        [SheetColumn(Text("Risk", "Risiko").to(language), risks, "narrow")] if risks.count() else []
    )
    fields[names.index("coupling") : names.index("coupling")] = risk
    rank = SheetColumn(
        Text("No.", "Nr.").to(language), pl.int_range(1, to_do.height + 1, eager=True)
    )
    counts = run.manifest["counts"]
    return Sheet(
        Text("Actions", "Maßnahmen").to(language),
        Text(
            "Each axis that does not pass, the most urgent first.",
            "Jede Achse, die nicht besteht, die dringendste zuerst.",
        ).to(language),
        [rank, *fields],
        _cut_note(sum(counts.values()) - counts["pass"], language),
        frozen_columns=names.index("axis_id") + 2,
        printed_columns=names.index("action") + 2 + len(risk),
    )


def _all_axes(run: Run, axes: pl.DataFrame, language: Language) -> Sheet:
    carried = own_columns(run)
    joined = joined_values(axes, language).list.join("; ")
    axes = axes.with_columns(joined, *carried.values()).sort("axis_index")
    key = _key(axes)
    first = [*key, "verdict", "coupling", "governing_check", "utilisation", "reason", "action"]
    later = [name for name in AXIS_COLUMNS | RESULT_COLUMNS if name not in first]
    filled = _filled(axes, *later)
    fields = stored_columns(axes, RESULT_COLUMNS, [*first, *filled], language)

    taken, marks = {field.header for field in fields}, decimal_marks(run)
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
        fields[:place] + own + fields[place:],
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
    columns: dict[str, tuple[Text, Look]] = {
        "order_code": (RECOMMENDATION_COLUMNS["order_code"].label, "sentence"),
        "maker": (Text("Maker", "Hersteller"), "plain"),
        "quantity": (Text("Quantity", "Menge"), "key_count"),
        "to_confirm": (
            Text("Of these unproven: confirm first", "Davon ohne Nachweis: erst bestätigen"),
            "count",
        ),
        "axes": (Text("For", "Für"), "sentence"),
        "fewer_kinds": (
            Text(
                "To store fewer kinds (see Options for what differs)",
                "Für weniger Sorten im Lager (Unterschiede: siehe Alternativen)",
            ),
            "sentence",
        ),
    }
    nothing = Text(
        "Nothing to order now. The Summary says why.",
        "Derzeit nichts zu bestellen: siehe Übersicht.",
    )
    return Sheet(
        Text("Order list", "Bestellliste").to(language),
        Text(
            "What to buy. No line for a review, an accepted axis, or an unknown bore.",
            "Was zu kaufen ist. Ohne zu klärende und akzeptierte Achsen und ohne offene Bohrungen.",
        ).to(language),
        [
            SheetColumn(label.to(language), lines[name], look)
            for name, (label, look) in columns.items()
        ],
        _cut_note(order.lines.height, language) if lines.height else nothing.to(language),
    )


def _options(run: Run, axes: pl.DataFrame, language: Language) -> Sheet:
    stored = run.scan("recommendations").drop(AXIS_KEY).sort("rank")
    stored = stored.rename({"utilisation": "utilisation_strict"})
    options = (
        axes.lazy()
        .select("axis_index", *AXIS_KEY, "coupling")
        .join(stored, on="axis_index", maintain_order="left_right")
        .head(MAX_ROWS)
        .collect()
    )
    names = [
        *_key(axes),
        "coupling",
        "rank",
        "order_code",
        "grade",
        "utilisation_strict",
    ]
    names += ["differences", "reason", "spider_only", "screw_torque_nm"]
    return Sheet(
        OPTIONS.to(language),
        Text(
            "Up to three parts for each axis, and what each changes against the installed one.",
            "Bis zu drei Teile je Achse, und was sich gegenüber dem eingebauten ändert.",
        ).to(language),
        stored_columns(
            options, CHECK_COLUMNS | RESULT_COLUMNS | RECOMMENDATION_COLUMNS, names, language
        ),
        _cut_note(overview.row_count(run, "recommendations"), language),
        frozen_columns=len(_key(axes)),
        printed_columns=names.index("differences") + 1,
    )


def _changes(run: Run, language: Language) -> Sheet:
    changes = overview.changes(run).head(MAX_ROWS).collect()
    changes = changes.with_columns(causes_in_words(changes["cause"], language))
    first = [*_key(changes), "change", "old_verdict", "new_verdict", "is_regression", "cause"]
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
    return Sheet(
        Text("Input problems", "Eingabeprobleme").to(language),
        Text(
            "Bad and doubtful cells, by line. An error leaves its axis unchecked.",
            "Falsche und zweifelhafte Zellen, nach Zeile. Ein Fehler lässt die Achse ungeprüft.",
        ).to(language),
        stored_columns(
            issues, ISSUE_COLUMNS, [*names, "column_name", "raw_value", "message"], language
        ),
        _cut_note(overview.row_count(run, "input_issues"), language),
    )
