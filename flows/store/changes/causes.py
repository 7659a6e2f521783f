"""Why an axis changed, in words: its cells, the catalog, the settings or the program."""

import polars as pl

from flows.store.changes.catalog_causes import in_catalog
from flows.store.changes.old_and_new import HAS_OTHER_OPTION, IS_JUDGED, differs, in_a_row
from flows.store.comparison import Comparison
from flows.store.fleet import Subfleet
from flows.store.program import version_change
from schemas.axes import AXIS_COLUMNS, AXIS_KEY, ROW_COLUMNS
from schemas.filled_cells import has_any
from schemas.labels import WORDS, unit_after_number
from schemas.text import Language, Text, figure, with_decimal_mark

_EMPTY, _ALL = Text("empty", "leer"), Text("all", "alle")
_ADDED = Text("new in the list", "neu in der Liste")
_GONE = Text("no longer in the list", "nicht mehr in der Liste")
_INVALID = Text("the row is invalid: ", "die Zeile ist ungültig: ")
_VALID = Text("the row is no longer invalid", "die Zeile ist nicht mehr ungültig")
_DEFAULT = Text(" (default)", " (Vorgabe)")
_QUOTED = Text("“{}”", "„{}“")
_AN_HOUR = Text("{} an hour", "{} je Stunde")
_SETTINGS = {
    "makers": Text("Makers to recommend: {} → {}", "Hersteller für Vorschläge: {} → {}"),
    "series": Text("Series to recommend: {} → {}", "Baureihen für Vorschläge: {} → {}"),
    "max_utilisation": Text(
        "Highest utilisation to recommend: {} → {}", "Höchste Auslastung für Vorschläge: {} → {}"
    ),
    "assume_typical": Text("Assume typical values: {} → {}", "Typische Werte annehmen: {} → {}"),
}
_STOCK_CODES = Text("the stock codes in the settings", "die Lagernummern in den Einstellungen")
_CATALOG = Text("other parts of the catalog changed", "andere Teile im Katalog wurden geändert")
_PROGRAM = Text(
    "the program's rules changed (version {})",
    "die Regeln des Programms wurden geändert (Version {})",
)
_TYPICAL = Text("the typical values in the settings", "die typischen Werte in den Einstellungen")
_ON, _OFF = Text("on", "an"), Text("off", "aus")
_UNKNOWN = Text("cause not found", "Ursache nicht gefunden")

# Enough that a change does not read "21 → 21", and too few for the noise of a unit's conversion.
_DIGITS = 7
# Ordinary drives count their starts by the hour, and servo axes by the minute.
_HOURLY_BELOW_PER_MIN = 5

# The class of the machine is read from its description, so that counts as a cell too.
_CELLS = {"machine_text": ROW_COLUMNS["machine_text"], **AXIS_COLUMNS}
_NOTHING = pl.lit(None, pl.String)
_is_changed = pl.col("change") == "changed"


def with_causes(rows: pl.DataFrame, comparison: Comparison) -> pl.DataFrame:
    """`rows` have `change`, and the `old_` and `new_` index, verdict, coupling and part ids."""
    old, new = comparison.old, comparison.new
    language: Language = new.audit.preferences["language"]
    rows = rows.with_row_index("row").with_columns(in_list=_NOTHING, in_catalog=_NOTHING)
    changed = rows.filter(_is_changed)
    is_other_catalog = old.run.manifest["catalog_digest"] != new.run.catalog.digest
    if changed.height and not comparison.has_same_cells:
        rows = rows.update(_in_list(changed, comparison, language), on="row")
    if changed.height and is_other_catalog:
        rows = rows.update(in_catalog(changed, old, new, language), on="row")
    known = in_a_row(
        _in_program(old, language),
        pl.col("in_list"),
        pl.col("in_catalog"),
        *_in_settings(old, new, language),
        *_in_assumptions(old, new, language),
    )
    otherwise = _CATALOG if is_other_catalog else _UNKNOWN
    return rows.with_columns(
        cause=pl.when(_is_changed)
        .then(known.fill_null(otherwise.to(language)))
        .when(pl.col("change") == "added")
        .then(pl.lit(_ADDED.to(language)))
        .otherwise(pl.lit(_GONE.to(language)))
    )


def _in_list(changed: pl.DataFrame, comparison: Comparison, language: Language) -> pl.DataFrame:
    not_edited = {*AXIS_KEY, *_read_since_the_update(comparison.old, comparison.new)}
    names = [name for name in _CELLS if name not in not_edited]
    axes = changed.select("row", "old_index", "new_index")
    table = comparison.with_cells(axes, [*names, "problem", "defaults_used"])
    is_different = table.select(differs(name).any().alias(name) for name in names).row(
        0, named=True
    )
    edits = in_a_row(
        *(
            pl.when(differs(name)).then(_edit(name, comparison, language))
            for name in names
            if is_different[name]
        )
    )
    # An unreadable cell is stored as empty, so the cells of an invalid row would mislead.
    cause = (
        pl.when(pl.col("new_problem").is_not_null())
        .then(_INVALID.to(language) + pl.col("new_problem").str.strip_suffix("."))
        .when(pl.col("old_problem").is_not_null())
        .then(pl.lit(_VALID.to(language)))
        .otherwise(edits)
    )
    return table.lazy().select("row", in_list=cause).collect()


def _read_since_the_update(old: Subfleet, new: Subfleet) -> set[str]:
    """Columns whose header the list had before, when an older program only carried it through."""
    if not version_change(old.run.manifest):
        return set()
    before, now = (
        {
            (h["header"], h["column"])
            for reading in subfleet.audit.readings
            for h in reading["headers"]
        }
        for subfleet in (old, new)
    )
    read_before = {column for _, column in before}
    newly_read = {column for header, column in now if (header, None) in before} - read_before
    return newly_read | ({"machine_text"} - set(old.run.scan("results").collect_schema()))


def _edit(name: str, comparison: Comparison, language: Language) -> pl.Expr:
    """The change of one cell, such as "Starts: empty → 6 an hour"."""
    was, now = (
        pl.concat_str(
            _value(name, pl.col(f"{age}_{name}"), side, language).fill_null(_EMPTY.to(language)),
            pl.when(has_any(pl.col(f"{age}_defaults_used"), name)).then(
                pl.lit(_DEFAULT.to(language))
            ),
            ignore_nulls=True,
        )
        for age, side in comparison.sides.items()
    )
    return f"{_CELLS[name].label.to(language)}: " + was + " → " + now


def _value(name: str, cell: pl.Expr, side: Subfleet, language: Language) -> pl.Expr:
    column = _CELLS[name]

    def number(value: pl.Expr, digits: int = _DIGITS) -> pl.Expr:
        return with_decimal_mark(figure(value.round_sig_figs(digits)), language)

    if column.dtype is pl.Boolean or column.words:
        return cell.cast(pl.String).replace({word: t.to(language) for word, t in WORDS.items()})
    if name == "machine_class":
        return cell.replace(side.run.catalog.machine_labels(language))
    if column.dtype is pl.String:
        return pl.format(_QUOTED.to(language), cell)
    with_unit = number(cell.cast(pl.Float64)) + unit_after_number(column, language)
    if name != "starts_per_min":
        return with_unit
    by_the_hour = pl.format(_AN_HOUR.to(language), number(60 * cell, 5))
    return pl.when(cell < _HOURLY_BELOW_PER_MIN).then(by_the_hour).otherwise(with_unit)


def _in_settings(old: Subfleet, new: Subfleet, language: Language) -> list[pl.Expr]:
    before, now = old.audit.preferences, new.audit.preferences
    causes: list[pl.Expr] = []
    for name in ("makers", "series"):
        if set(before[name]) != set(now[name]):
            was, became = (", ".join(each[name]) or _ALL.to(language) for each in (before, now))
            words = _SETTINGS[name].to(language).format(was, became)
            causes.append(pl.when(HAS_OTHER_OPTION).then(pl.lit(words)))
    # Runs of version 0.1 lack the later preferences, which is the same as not having set them.
    limits = [each.get("max_utilisation") for each in (before, now)]
    if limits[0] != limits[1]:
        was, became = (
            f"{Text.of_number(100 * limit).to(language)} %" if limit else _OFF.to(language)
            for limit in limits
        )
        words = _SETTINGS["max_utilisation"].to(language).format(was, became)
        causes.append(pl.when(HAS_OTHER_OPTION).then(pl.lit(words)))
    if before["stock_codes"] != now["stock_codes"]:
        is_other_part = differs("judged_part_id") | differs("load_part_id")
        is_same_text = ~differs("coupling") & pl.col("in_list").is_null()
        causes.append(pl.when(is_same_text, is_other_part).then(pl.lit(_STOCK_CODES.to(language))))
    return causes


def _in_assumptions(old: Subfleet, new: Subfleet, language: Language) -> list[pl.Expr]:
    before, now = old.audit.preferences, new.audit.preferences
    assumed, assumes = (bool(each.get("assume_typical")) for each in (before, now))
    # A pass that needed no typical value is not moved by one.
    if assumed != assumes:
        was, became = ((_ON if each else _OFF).to(language) for each in (assumed, assumes))
        plain_verdict = pl.col("old_verdict" if assumes else "new_verdict")
        words = _SETTINGS["assume_typical"].to(language).format(was, became)
        return [pl.when(IS_JUDGED, plain_verdict != "pass").then(pl.lit(words))]
    values = [{k: v for k, v in each.get("typical", {}).items() if v} for each in (before, now)]
    if values[0] == values[1]:
        return []
    # Unless they are assumed, they only bear on which parts are offered.
    return [pl.when(IS_JUDGED if assumes else HAS_OTHER_OPTION).then(pl.lit(_TYPICAL.to(language)))]


def _in_program(old: Subfleet, language: Language) -> pl.Expr:
    """Any change may be a new program's doing, so that is always said, and first."""
    versions = version_change(old.run.manifest)
    return pl.lit(versions and _PROGRAM.to(language).format(versions), pl.String)
