"""Why an axis changed, in words: its cells, the catalog, the settings or the program."""

import polars as pl

from flows.store.changes.catalog_causes import in_catalog
from flows.store.changes.old_and_new import HAS_OTHER_OPTION, IS_JUDGED, differs
from flows.store.fleet import Subfleet
from flows.store.program import version_change
from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.filled_cells import values_in_words
from schemas.text import Language, Text, figure, with_decimal_mark

_EMPTY, _ALL = Text("empty", "leer"), Text("all", "alle")
_ADDED = Text("new in the list", "neu in der Liste")
_GONE = Text("no longer in the list", "nicht mehr in der Liste")
_INVALID = Text("the row is invalid: ", "die Zeile ist ungültig: ")
_VALID = Text("the row is no longer invalid", "die Zeile ist nicht mehr ungültig")
_DEFAULTS = Text("defaults from the settings: ", "Vorgaben aus den Einstellungen: ")
_STOCK_CODES = Text("the stock codes in the settings", "die Lagernummern in den Einstellungen")
_CATALOG = Text("other parts of the catalog changed", "andere Teile im Katalog wurden geändert")
_PROGRAM = Text(
    "the program's rules changed (version {})",
    "die Regeln des Programms wurden geändert (Version {})",
)
_TYPICAL = Text("the typical values in the settings", "die typischen Werte in den Einstellungen")
_ON, _OFF = Text("on", "an"), Text("off", "aus")
_UNKNOWN = Text("cause not found", "Ursache nicht gefunden")

_NOTHING = pl.lit(None, pl.String)
_is_changed = pl.col("change") == "changed"


def with_causes(rows: pl.DataFrame, old: Subfleet, new: Subfleet) -> pl.DataFrame:
    """`rows` have `change`, and the `old_` and `new_` index, verdict, coupling and part ids."""
    language: Language = new.audit.preferences["language"]
    rows = rows.with_row_index("row").with_columns(in_list=_NOTHING, in_catalog=_NOTHING)
    changed = rows.filter(_is_changed)
    is_other_catalog = old.run.manifest["catalog_digest"] != new.run.catalog.digest
    if changed.height and old.audit.run_id != new.audit.run_id:
        rows = rows.update(_in_list(changed, old, new, language), on="row")
    if changed.height and is_other_catalog:
        rows = rows.update(in_catalog(changed, old, new, language), on="row")
    known = _joined(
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


def _joined(*causes: pl.Expr) -> pl.Expr:
    text = pl.concat_str(causes, separator="; ", ignore_nulls=True)
    return pl.when(text != "").then(text)


def _in_list(
    changed: pl.DataFrame, old: Subfleet, new: Subfleet, language: Language
) -> pl.DataFrame:
    not_edited = {*AXIS_KEY, *_read_since_the_update(old, new)}
    names = [name for name in AXIS_COLUMNS if name not in not_edited]
    both = changed.lazy().select("row", "old_index", "new_index")
    for age, subfleet in (("old", old), ("new", new)):
        cells = subfleet.axes(changed[f"{age}_index"])
        cells = cells.select(*names, "problem", "defaults_used", index="axis_index")
        both = both.join(cells.rename(f"{age}_{{}}".format), on=f"{age}_index")
    table = both.collect().with_columns(
        values_in_words(pl.col(name), language).alias(name)
        for name in ("old_defaults_used", "new_defaults_used")
    )

    def from_to(name: str) -> pl.Expr:
        was, now = (_cell(f"{age}_{name}", table.schema, language) for age in ("old", "new"))
        return pl.format("{} → {}", was, now)

    differing = [name for name in names if table.select(differs(name).any()).item()]
    labels = {name: AXIS_COLUMNS[name].label.to(language) for name in differing}
    edits = _joined(
        _NOTHING,
        *(pl.when(differs(n)).then(f"{n} " + from_to(n) + f" ({labels[n]})") for n in differing),
    )
    defaults = pl.when(edits.is_not_null(), differs("defaults_used")).then(
        _DEFAULTS.to(language) + from_to("defaults_used")
    )
    # An unreadable cell is stored as empty, so the cells of an invalid row would mislead.
    cause = (
        pl.when(pl.col("new_problem").is_not_null())
        .then(_INVALID.to(language) + pl.col("new_problem").str.strip_suffix("."))
        .when(pl.col("old_problem").is_not_null())
        .then(pl.lit(_VALID.to(language)))
        .otherwise(_joined(edits, defaults))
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
    return {column for header, column in now if (header, None) in before} - read_before


def _cell(name: str, schema: pl.Schema, language: Language) -> pl.Expr:
    text = pl.col(name).cast(pl.String)
    if schema[name].is_float():
        # All digits, less the noise of a unit's conversion: a change must not read "21 → 21".
        text = figure(pl.col(name).round_sig_figs(12))
        text = with_decimal_mark(text, language)
    elif schema[name] == pl.String:
        text = '"' + text + '"'
    return text.fill_null(_EMPTY.to(language))


def _in_settings(old: Subfleet, new: Subfleet, language: Language) -> list[pl.Expr]:
    before, now = old.audit.preferences, new.audit.preferences
    causes: list[pl.Expr] = []
    for option, name in (("--maker", "makers"), ("--series", "series")):
        if set(before[name]) != set(now[name]):
            was, became = (", ".join(each[name]) or _ALL.to(language) for each in (before, now))
            causes.append(pl.when(HAS_OTHER_OPTION).then(pl.lit(f"{option} {was} → {became}")))
    # Runs of version 0.1 lack the later preferences, which is the same as not having set them.
    limits = [each.get("max_utilisation") for each in (before, now)]
    if limits[0] != limits[1]:
        was, became = (f"{limit:g}" if limit else _OFF.to(language) for limit in limits)
        words = f"--max-utilisation {was} → {became}"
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
        words = f"--assume-typical {was} → {became}"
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
