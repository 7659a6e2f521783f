"""The long sheets: which rows and columns each one has."""

from collections.abc import Container, Iterable, Mapping

import polars as pl

from flows.reports import overview
from flows.reports.labels import PLACE_NAMES, SEVERITY_NAMES, check_labels, heading, whole_number
from flows.reports.own_columns import decimal_marks, own_columns, plain_number
from flows.reports.urgency import by_urgency, urgency
from flows.reports.workbook.orders import QUANTITIES, orders
from flows.reports.workbook.sheet import Field, Look, Sheet
from flows.store.stored_run import Run
from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.changes import CHANGE_COLUMNS
from schemas.column import Column
from schemas.issues import ISSUE_COLUMNS
from schemas.results import CHECK_COLUMNS, RECOMMENDATION_COLUMNS, RESULT_COLUMNS
from schemas.text import Language, Text
from sizing.checks import FIGURES

# Excel holds 1,048,576 rows, but is no pleasure long before that.
MAX_ROWS = 50_000

_LOOKS: dict[Look, Container[str]] = {
    "sentence": ("reason", "action", "notes", "assumptions", "message", "cause"),
    "verdict": ("verdict", "old_verdict", "new_verdict", "recommended_grade"),
    "percent": ("utilisation", "utilisation_lenient", "utilisation_strict"),
    "figure": FIGURES,
}
_FOR_MACHINES = ("run_id", "axis_index")
_WORDS = {
    "settle_in": PLACE_NAMES,
    "settle_bound": {
        "at_most": Text("at most", "höchstens"),
        "at_least": Text("at least", "mindestens"),
        "is": Text("exactly", "genau"),
    },
    "severity": SEVERITY_NAMES,
    "change": {
        "changed": Text("Changed", "Geändert"),
        "added": Text("New", "Neu"),
        "gone": Text("Gone", "Entfallen"),
    },
}
_CUT = Text(
    "Only the {shown} most urgent of {total} rows are shown. The Parquet files hold all.",
    "Nur die {shown} dringendsten von {total} Zeilen. Die Parquet-Dateien enthalten alle.",
)


def long_sheets(run: Run) -> list[Sheet]:
    language: Language = run.manifest["language"]
    axes = by_urgency(run, MAX_ROWS).collect()
    return [
        _actions(run, axes, language),
        _all_axes(run, axes, language),
        _order_list(run, language),
        _changes(run, language),
        _input_problems(run, language),
    ]


def _cut_note(total: int, language: Language) -> str | None:
    numbers = {"shown": whole_number(MAX_ROWS, language), "total": whole_number(total, language)}
    return _CUT.to(language).format(**numbers) if total > MAX_ROWS else None


def _look(name: str) -> Look:
    return next((look for look, names in _LOOKS.items() if name in names), "plain")


def _fields(
    table: pl.DataFrame, columns: Mapping[str, Column], names: Iterable[str], language: Language
) -> list[Field]:
    words = {
        name: {word: text.to(language) for word, text in texts.items()}
        for name, texts in _WORDS.items()
    }
    words["governing_check"] = check_labels(language)
    return [
        Field(
            heading(columns[name], language),
            table[name].replace(words[name]) if name in words else table[name],
            _look(name),
        )
        for name in names
        if name not in _FOR_MACHINES
    ]


def _key(table: pl.DataFrame) -> list[str]:
    """Many lists name no plant or no machine."""
    return [name for name in AXIS_KEY if name == "axis_id" or table[name].count()]


def _actions(run: Run, axes: pl.DataFrame, language: Language) -> Sheet:
    lenient = urgency(run).head(MAX_ROWS).collect()["utilisation_lenient"]
    to_do = (
        axes.select(*RESULT_COLUMNS)
        .with_columns(lenient, utilisation_strict="utilisation")
        .filter(pl.col("verdict") != "pass")
    )
    names = ["verdict", *_key(axes), "coupling", "reason", "action", "governing_check"]
    names += ["utilisation_lenient", "utilisation_strict", "recommended_order_code"]
    names += ["source_file", "source_row"]
    rank = Field(Text("No.", "Nr.").to(language), pl.int_range(1, to_do.height + 1, eager=True))
    counts = run.manifest["counts"]
    return Sheet(
        Text("Actions", "Maßnahmen").to(language),
        Text(
            "Each axis that does not pass, the most urgent first.",
            "Jede Achse, die nicht besteht, die dringendste zuerst.",
        ).to(language),
        [rank, *_fields(to_do, CHECK_COLUMNS | RESULT_COLUMNS, names, language)],
        _cut_note(sum(counts.values()) - counts["pass"], language),
        frozen_columns=names.index("axis_id") + 2,
        printed_columns=names.index("action") + 2,
    )


def _all_axes(run: Run, axes: pl.DataFrame, language: Language) -> Sheet:
    carried = own_columns(run)
    axes = axes.sort("axis_index").with_columns(carried.values())
    key = _key(axes)
    first = [*key, "verdict", "coupling", "governing_check", "utilisation", "reason", "action"]
    later = [name for name in AXIS_COLUMNS | RESULT_COLUMNS if name not in first]
    filled = [name for name in later if axes[name].count()]
    fields = _fields(axes, RESULT_COLUMNS, [*first, *filled], language)

    taken, marks = {field.header for field in fields}, decimal_marks(run)
    own = []
    for name in carried:
        header = name
        while header in taken:
            header += Text(" (yours)", " (eigene)").to(language)
        taken.add(header)
        own.append(Field(header, _numbers_if_all(axes, name, marks)))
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


def _order_list(run: Run, language: Language) -> Sheet:
    all_lines = orders(run)
    lines = all_lines.head(MAX_ROWS)
    axes = {
        "sure_axes": Text("Axes that need it for sure", "Achsen, die es sicher brauchen"),
        "other_axes": Text("Other axes", "Übrige Achsen"),
    }
    return Sheet(
        Text("Order list", "Bestellliste").to(language),
        Text(
            "The first option for each axis. Order only what is needed for sure.",
            "Die erste Wahl für jede Achse. Nur bestellen, was sicher benötigt wird.",
        ).to(language),
        [
            Field(
                heading(RECOMMENDATION_COLUMNS["order_code"], language),
                lines["order_code"],
                "sentence",
            ),
            Field(Text("Maker", "Hersteller").to(language), lines["maker"]),
            *(
                Field(label.to(language), lines[name], "key_count" if name == "sure" else "count")
                for name, label in QUANTITIES.items()
            ),
            *(Field(label.to(language), lines[name], "sentence") for name, label in axes.items()),
        ],
        _cut_note(all_lines.height, language),
        frozen_columns=1,
        printed_columns=len(QUANTITIES) + 3,
    )


def _changes(run: Run, language: Language) -> Sheet:
    changes = overview.changes(run).head(MAX_ROWS).collect()
    first = [*_key(changes), "change", "old_verdict", "new_verdict", "is_regression", "cause"]
    later = [name for name in CHANGE_COLUMNS if name.endswith("part_id")]
    return Sheet(
        Text("Changes", "Änderungen").to(language),
        Text(
            "What differs from the run before, and why.",
            "Was sich seit dem vorigen Lauf geändert hat, und warum.",
        ).to(language),
        _fields(changes, CHANGE_COLUMNS, first + later, language),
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
        _fields(issues, ISSUE_COLUMNS, [*names, "column_name", "raw_value", "message"], language),
        _cut_note(overview.row_count(run, "input_issues"), language),
    )
