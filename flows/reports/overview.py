"""What every report says first: the most urgent axes, what changed, and what to look up."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import polars as pl

from flows.lists.machine_texts import describing_columns
from flows.reports.axis_names import AXIS_NAME, description
from flows.reports.captions import unknown_labels, whole_number
from flows.reports.once_per_run import once_per_run
from flows.reports.result_sentences import qualifier
from flows.reports.urgency import NEEDS_ACTION, VERDICT_ORDER
from flows.store.findings.read import closed_findings
from flows.store.stored_run import Run
from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.catalog import GRIP_COLUMNS, PART_COLUMNS
from schemas.labels import unit_name
from schemas.results import STATUSES
from schemas.text import Language, Text

ASSUMED_TYPICAL = Text(
    "Typical values stand in the empty cells (--assume-typical). A verdict that rests on them is "
    "no proof: see the axis's assumptions.",
    "In leeren Zellen stehen typische Werte (--assume-typical). Ein Urteil, das darauf beruht, ist "
    "kein Nachweis: siehe die Annahmen der Achse.",
)
SURVEY_ASKS = Text(
    "The survey asks for these values where they matter most, and with --survey-rows all for "
    "every review. Fill it in, and run again with --with survey.xlsx.",
    "Der Erhebungsbogen fragt diese Werte dort ab, wo sie am meisten zählen, und mit --survey-rows "
    "all für jeden Fall. Ausfüllen und mit --with survey.xlsx erneut prüfen.",
)
_NAME_COUPLINGS = Text(
    "To check the couplings that are installed, name them in the survey or in a column “Coupling”, "
    "or add a spare-part list with --with.",
    "Um die eingebauten Kupplungen zu prüfen, sie im Erhebungsbogen oder in einer Spalte "
    "„Kupplung“ nennen, oder eine Ersatzteilliste mit --with angeben.",
)
_SKIPPED = Text(
    "Rows left out by [skip] in the settings: {}.",
    "Durch [skip] in den Einstellungen ausgelassene Zeilen: {}.",
)


class Task(NamedTuple):
    verdict: str
    qualifier: str | None
    name: str
    about: str | None
    """The description of the machine, and its area."""
    coupling: str | None
    reason: str
    action: str | None
    cautions: str | None


def assumes_typical(run: Run) -> bool:
    return any(audit.preferences.get("assume_typical") for audit in run.audits)


def notices(run: Run, language: Language) -> list[str]:
    """What a reader must know before any verdict."""
    both = (
        run.manifest.get("rules_changed"),
        assumes_typical(run) and ASSUMED_TYPICAL.to(language),
    )
    return [notice for notice in both if notice]


def how_to_name_couplings(run: Run, language: Language) -> str | None:
    """For a list that is mostly of motors alone."""
    counts = run.manifest["counts"]
    judged = sum(counts[status] for status in STATUSES)
    return _NAME_COUPLINGS.to(language) if counts["unfitted"] > judged else None


def skipped_rows(run: Run, language: Language) -> str | None:
    """Rows that the settings put out of scope are in no count, so every report says so."""
    rows = sum(reading.get("skipped_rows", 0) for reading in run.manifest["readings"])
    return _SKIPPED.to(language).format(whole_number(rows, language)) if rows else None


def count_to_do(run: Run) -> int:
    """How many axes need action."""
    return int(run.scan("results").select(NEEDS_ACTION.sum()).collect().item())


def tasks(run: Run, results: pl.DataFrame, language: Language) -> list[Task]:
    """Those of these rows of `results` that need action, in words."""
    about = pl.concat_str(description(run), "plant_area", separator=" · ", ignore_nulls=True)
    worded = results.filter(NEEDS_ACTION).select(
        "verdict",
        qualifier(language),
        AXIS_NAME,
        about.replace("", None),
        "coupling",
        pl.col("reason").str.strip_suffix(".") + ".",
        "action",
        "cautions",
    )
    return [Task(*row) for row in worded.rows()]


@once_per_run
def missing_values(run: Run) -> pl.DataFrame:
    """`settle_in`, `settle_column`, `settles` and `open_in` of each unknown, the best first.

    `settles` counts the reviews that this one value can decide, `open_in` all that lack it.
    """
    unknowns, key = pl.col("unknowns"), ["settle_in", "settle_column"]
    is_enough = pl.col("settle_bound").is_not_null() | ~unknowns.str.contains(",", literal=True)
    cases = (
        run.scan("results")
        .filter(pl.col("verdict") == "review", unknowns.is_not_null())
        .group_by(*key, "unknowns")
        .agg(settles=is_enough.sum(), open_in=pl.len())
        .collect()
    )
    each = (
        cases.select(unknowns.str.split(", "), "open_in")
        .explode("unknowns")
        .select(
            "open_in",
            settle_in=unknowns.str.extract(r"^(\w+)\.").fill_null("list"),
            settle_column=unknowns.str.extract(r"(\w+)$"),
        )
    )
    return (
        pl.concat([cases.select(*key, "settles"), each], how="diagonal")
        .group_by(key)
        .sum()
        .sort("settles", "open_in", *key, descending=[True, True, False, False])
    )


def changes(run: Run) -> pl.LazyFrame:
    """The rows of `changes`: regressions, other moves of a verdict, then the rest."""
    old, new = pl.col("old_verdict"), pl.col("new_verdict")
    return run.scan("changes").sort(
        ~pl.col("is_regression"),
        old == new,
        new.cast(pl.Enum(VERDICT_ORDER)),
        *AXIS_KEY,
        nulls_last=True,
    )


def input_problems(run: Run) -> pl.LazyFrame:
    """The rows of `input_issues`: those about a file or its header, then errors, then warnings."""
    return run.scan("input_issues").sort(
        ~is_about_all_rows(run), "severity", "source_file", "source_row", "column_name"
    )


def is_about_all_rows(run: Run) -> pl.Expr:
    """Whether an issue is about a whole file or its header, and so may explain many others."""
    headers = [f"{each['source_file']}:{each['header_row']}" for each in run.manifest["readings"]]
    return pl.format("{}:{}", "source_file", "source_row").is_in(headers).fill_null(True)


def unknown_label(settle_in: str, settle_column: str, language: Language) -> str:
    name = settle_column if settle_in == "list" else f"{settle_in}.{settle_column}"
    return unknown_labels(language).get(name, settle_column)


_FIRST_AUDIT = Text(
    "First audit of these axes: nothing to compare with.",
    "Erste Prüfung dieser Achsen: kein Vergleich möglich.",
)
_UNCHANGED = Text("No change since the last run.", "Keine Änderung seit dem letzten Lauf.")
_SAME_VERDICTS = Text(
    "No verdict has changed since the last run.",
    "Kein Urteil hat sich seit dem letzten Lauf geändert.",
)
_CHANGED = Text(
    "Changed since the last run: {changed}, of which {worse} got worse.",
    "Seit dem letzten Lauf geändert: {changed}, davon {worse} verschlechtert.",
)


def what_changed(run: Run, language: Language) -> str:
    if not run.manifest["previous_run_ids"]:
        return _FIRST_AUDIT.to(language)
    changed = row_count(run, "changes")
    if not changed:
        counts = (run.manifest.get(f"{kind}_findings") for kind in ("new", "accepted"))
        findings_may_differ = any(counts) or closed_findings(run).head(1).collect().height
        return (_SAME_VERDICTS if findings_may_differ else _UNCHANGED).to(language)
    worse = whole_number(run.manifest["regressions"], language)
    return _CHANGED.to(language).format(changed=axes_counted(changed, language), worse=worse)


def row_count(run: Run, table: str) -> int:
    return int(run.scan(table).select(pl.len()).collect().item())


def axes_counted(number: int, language: Language) -> str:
    noun = Text("axis", "Achse") if number == 1 else Text("axes", "Achsen")
    return f"{whole_number(number, language)} {noun.to(language)}"


_SEPARATORS = {
    ",": Text("commas", "Kommas"),
    ";": Text("semicolons", "Semikolons"),
    "\t": Text("tabs", "Tabulatoren"),
    "|": Text("bars", "senkrechte Striche"),
}
_DECIMALS = {".": Text("decimal point", "Dezimalpunkt"), ",": Text("decimal comma", "Dezimalkomma")}


def files_read(run: Run, language: Language) -> list[tuple[str, list[str]]]:
    """The name of each axis list and catalog file, and the sentences of `how_read`."""
    return [
        (kind + reading["source_file"], list(how_read(reading, language).values()))
        for kind, readings in (
            ("", run.manifest["readings"]),
            (Text("Catalog ", "Katalog ").to(language), run.manifest["catalog_readings"]),
        )
        for reading in readings
    ]


def how_read(reading: Mapping[str, Any], language: Language) -> dict[str, str]:
    """One of the manifest's `readings` in words: `form`, `converted`, `unused` and `skipped`.

    Each is a short sentence, and is left out if there is nothing to say.
    """
    noun = Text("row", "Zeile") if reading["rows"] == 1 else Text("rows", "Zeilen")
    form = [f"{whole_number(reading['rows'], language)} {noun.to(language)}"]
    if reading["format"] == "parquet":
        form.append("Parquet")
    if reading["sheet"]:
        form.append(Text("sheet “{}”", "Blatt „{}“").to(language).format(reading["sheet"]))
    if reading["encoding"]:
        form.append(reading["encoding"])
    if separator := _SEPARATORS.get(reading["separator"]):
        form.append(Text("split by ", "getrennt durch ").to(language) + separator.to(language))
    if reading["decimal"]:
        form.append(_DECIMALS[reading["decimal"]].to(language))

    columns = PART_COLUMNS | GRIP_COLUMNS | AXIS_COLUMNS
    converted = [
        f"{header['header']} ({header['unit']} → {unit_name(unit, language)})"
        for header in reading["headers"]
        if header["column"] in columns
        and (unit := columns[header["column"]].unit)
        and header["unit"] not in (None, unit)
    ]
    describing = describing_columns(reading)
    unused = [
        header["header"] or header["carried_as"]
        for header in reading["headers"]
        if header["column"] is None and header["carried_as"] not in describing
    ]
    lists = {
        "form": (Text("", ""), form),
        "converted": (Text("Converted: ", "Umgerechnet: "), converted),
        "unused": (Text("Columns not used: ", "Nicht verwendete Spalten: "), unused),
        "skipped": (Text("Passed over: ", "Übergangen: "), reading["ignored"]),
    }
    return {
        name: f"{start.to(language)}{', '.join(items)}".rstrip(".") + "."
        for name, (start, items) in lists.items()
        if items
    }
