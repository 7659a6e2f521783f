"""Why an axis changed, in words: its cells, the catalog, the settings or the program."""

import polars as pl

from flows.catalog.designations import resolve
from flows.catalog.diff import diff_catalogs
from flows.store.fleet import Share
from flows.store.program import this_program
from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.text import Language, Text, figure

_MOST_LISTED = 4
_AND_MORE = Text("{} and {} more", "{} und {} weitere")
_EMPTY, _ALL = Text("empty", "leer"), Text("all", "alle")
_ADDED = Text("new in the list", "neu in der Liste")
_GONE = Text("no longer in the list", "nicht mehr in der Liste")
_INVALID = Text("the row is invalid: ", "die Zeile ist ungültig: ")
_VALID = Text("the row is no longer invalid", "die Zeile ist nicht mehr ungültig")
_DEFAULTS = Text("defaults from the settings: ", "Vorgaben aus den Einstellungen: ")
_STOCK_CODES = Text("the stock codes in the settings", "die Lagernummern in den Einstellungen")
_CATALOG = Text("other parts of the catalog changed", "andere Teile im Katalog wurden geändert")
_PROGRAM = Text("program version", "Programmversion")
_UNKNOWN = Text("cause not found", "Ursache nicht gefunden")

_NOTHING = pl.lit(None, pl.String)
_is_changed = pl.col("change") == "changed"


def differs(name: str) -> pl.Expr:
    return pl.col(f"old_{name}").ne_missing(pl.col(f"new_{name}"))


# An axis that passes has no option, so an option that comes or goes with a pass explains nothing.
_has_other_option = differs("recommended_part_id") & pl.all_horizontal(
    ~pl.col("old_verdict", "new_verdict").is_in(["pass", "invalid"])
)


def with_causes(rows: pl.DataFrame, old: Share, new: Share) -> pl.DataFrame:
    """`rows` have `change`, and the `old_` and `new_` index, verdict, coupling and part ids."""
    language: Language = new.audit.preferences["language"]
    rows = rows.with_row_index("row").with_columns(in_list=_NOTHING, in_catalog=_NOTHING)
    changed = rows.filter(_is_changed)
    is_other_catalog = old.run.manifest["catalog_digest"] != new.run.catalog.digest
    if changed.height and old.audit.run_id != new.audit.run_id:
        rows = rows.update(_in_list(changed, old, new, language), on="row")
    if changed.height and is_other_catalog:
        rows = rows.update(_in_catalog(changed, old, new, language), on="row")
    known = _joined(
        pl.col("in_list"),
        pl.col("in_catalog"),
        *_in_settings(old, new, language),
        _in_program(old, language),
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


def _in_list(changed: pl.DataFrame, old: Share, new: Share, language: Language) -> pl.DataFrame:
    names = [name for name in AXIS_COLUMNS if name not in AXIS_KEY]
    both = changed.lazy().select("row", "old_index", "new_index")
    for age, share in (("old", old), ("new", new)):
        cells = share.axes(changed[f"{age}_index"])
        cells = cells.select(*names, "problem", "defaults_used", index="axis_index")
        both = both.join(cells.rename(f"{age}_{{}}".format), on=f"{age}_index")
    table = both.collect()

    def from_to(name: str) -> pl.Expr:
        was, now = (_cell(f"{age}_{name}", table.schema, language) for age in ("old", "new"))
        return pl.format("{} → {}", was, now)

    differing = [name for name in names if table.select(differs(name).any()).item()]
    edits = _joined(_NOTHING, *(pl.when(differs(n)).then(f"{n} " + from_to(n)) for n in differing))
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


def _cell(name: str, schema: pl.Schema, language: Language) -> pl.Expr:
    text = pl.col(name).cast(pl.String)
    if schema[name].is_float():
        # All digits, less the noise of a unit's conversion: a change must not read "21 → 21".
        text = figure(pl.col(name).round_sig_figs(12))
        text = text.str.replace(".", ",", literal=True) if language == "de" else text
    elif schema[name] == pl.String:
        text = '"' + text + '"'
    return text.fill_null(_EMPTY.to(language))


def _listed(name: str, separator: str) -> dict[str, pl.Expr]:
    """Aggregates for `_shortened`."""
    listed = pl.col(name).head(_MOST_LISTED).str.join(separator)
    return {"listed": listed, "more": pl.len().cast(pl.Int64) - _MOST_LISTED}


def _shortened(language: Language) -> pl.Expr:
    and_more = pl.format(_AND_MORE.to(language), "listed", "more")
    return pl.when(pl.col("more") > 0).then(and_more).otherwise("listed")


def _changed_parts(old: Share, new: Share, language: Language) -> pl.DataFrame:
    """`part_id` and `words`, for each part that changed in a way that can move a verdict."""
    prefix = pl.col("part_id") + ": "
    parts = (
        diff_catalogs(old.run.catalog, new.run.catalog, language)
        .filter(~pl.col("column_name").is_in(["note", "source"]))
        .with_columns(pl.col("description").str.strip_prefix(prefix))
        .group_by("part_id")
        .agg(**_listed("description", ", "))
    )
    return parts.select("part_id", words=prefix + _shortened(language))


def _in_catalog(changed: pl.DataFrame, old: Share, new: Share, language: Language) -> pl.DataFrame:
    parts = _changed_parts(old, new, language)
    ages = {"new": new, "old": old}
    is_judged = pl.all_horizontal(pl.col("old_verdict", "new_verdict") != "invalid")
    changed = changed.filter(is_judged)
    concerned = [
        *(pl.col(f"{age}_{name}") for name in ("judged_part_id", "load_part_id") for age in ages),
        *(pl.when(_has_other_option).then(f"{age}_recommended_part_id") for age in ages),
    ]
    named = pl.concat(changed.select("row", part_id=part_id) for part_id in concerned)
    named = named.join(parts, on="part_id", maintain_order="left")

    # Where a designation fits several parts, the one that changed need not be the one shown.
    rest = changed.join(named, on="row", how="anti")
    for age, share in ages.items():
        texts = rest.select("row", coupling=f"{age}_coupling").drop_nulls()
        codes = share.audit.preferences["stock_codes"]
        fitting = resolve(texts["coupling"].unique(), share.run.catalog.parts, codes)
        for side in ("drive_part_id", "load_part_id"):
            found = fitting.select("coupling", part_id=side).join(parts, on="part_id")
            found = texts.join(found, on="coupling").sort("row", "part_id")
            named = pl.concat([named, found.select(named.columns)])

    causes = named.unique(maintain_order=True).group_by("row").agg(**_listed("words", "; "))
    return causes.select("row", in_catalog=_shortened(language))


def _in_settings(old: Share, new: Share, language: Language) -> list[pl.Expr]:
    before, now = old.audit.preferences, new.audit.preferences
    causes: list[pl.Expr] = []
    for option, name in (("--maker", "makers"), ("--series", "series")):
        if set(before[name]) != set(now[name]):
            was, became = (", ".join(each[name]) or _ALL.to(language) for each in (before, now))
            causes.append(pl.when(_has_other_option).then(pl.lit(f"{option} {was} → {became}")))
    if before["stock_codes"] != now["stock_codes"]:
        is_other_part = differs("judged_part_id") | differs("load_part_id")
        is_same_text = ~differs("coupling") & pl.col("in_list").is_null()
        causes.append(pl.when(is_same_text, is_other_part).then(pl.lit(_STOCK_CODES.to(language))))
    return causes


def _in_program(old: Share, language: Language) -> pl.Expr:
    """Any change may be a new program's doing, so that is always said."""
    manifests = old.run.manifest, this_program()
    was, now = (manifest["program_version"] for manifest in manifests)
    if was == now:
        was, now = (f"{was} ({manifest['program_digest'][:7]})" for manifest in manifests)
    return _NOTHING if was == now else pl.lit(f"{_PROGRAM.to(language)} {was} → {now}")
