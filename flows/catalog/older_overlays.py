"""Keeps an overlay that was written for an earlier version sound beside what came later.

Its author could not know the later series, so the overlay's own parts and grip rows come first.
"""

import polars as pl

from flows.catalog.built_in import built_in_catalog
from flows.catalog.definitions import GRIP, GRIP_OVERLAPS, PART_NAMES, PARTS, grip_by_part
from flows.catalog.overlay import loosely
from flows.catalog.row_messages import warnings_about
from schemas.text import Language, Text, say

_COLUMNS_SINCE_0_2 = ("misalignment_rule", "misalignment_speed_rpm", "fail_safe", "plug_in")
_COLUMNS_SINCE_0_3 = ("spacer_mm", "wear_limit_mm")
LATER_COLUMNS = (*_COLUMNS_SINCE_0_2, *_COLUMNS_SINCE_0_3)
_FIRST_SERIES = (
    *("ROTEX GS", "TOOLFLEX", "RADEX-NC", "COUNTEX", "ROTEX"),
    *("AKN", "AKD", "MOC-C", "GCPW"),
)
_LATER_ROTEX_HUBS = ("1a GJL", "1b GJL", "1a Al-D")
_IS_LATER = ~pl.col("series").is_in(_FIRST_SERIES) | (
    (pl.col("series") == "ROTEX") & pl.col("hub").is_in(_LATER_ROTEX_HUBS).fill_null(False)
)
# Version 0.2 left these cells empty for many parts, and its exports have them so.
_FILLED_SINCE_0_3 = ("fail_safe", "plug_in", "note")
_REWORDED_SINCE_0_3 = ("KTR's own factors for", "KTR's temperature factors for")
_SIZE = ("series", "size")
_PART_AND_BORE = ("part_id", "bore_mm")
_IS_BUILT_IN = pl.col("file").is_null()

_REPLACES = Text(
    '"{own}" replaces the built-in part "{built_in}", with all its figures and its grip. '
    "To use the built-in part, delete this row and its grip rows.",
    '"{own}" ersetzt das mitgelieferte Teil "{built_in}" samt allen Werten und dem Reibschluss. '
    "Soll das mitgelieferte gelten: diese Zeile und ihre Reibschlusszeilen löschen.",
)
_REPLACES_GRIP = Text(
    'this also replaces the grip of the built-in part "{parts}" on that bore. To keep that, give '
    "your own part and this row a variant or hub of their own.",
    "dies ersetzt auf dieser Bohrung auch das Reibschlussmoment des mitgelieferten Teils "
    '"{parts}". Soll es bleiben: dem eigenen Teil und dieser Zeile eine eigene Ausführung oder '
    "Nabe geben.",
)
_PINS_METHOD = Text(
    "this looks like an export of version 0.1, and keeps AKN and AKD under the method jakob. The "
    "built-in catalog now has the stricter ktr_servo. Delete these rows, unless you mean that.",
    "dies ist wohl ein Export der Version 0.1 und hält AKN und AKD beim Verfahren jakob. Der "
    "mitgelieferte Katalog hat jetzt das strengere ktr_servo. Diese Zeilen löschen, wenn das nicht "
    "gewollt ist.",
)
_METHOD_OF_EXPORT = Text(
    "this looks like an export of version 0.2, which had POLY-NORM, POLY and BoWex under the "
    "method service_factor. KTR sizes them by DIN 740-2, so din740_generic is used. Delete the "
    "rows that you did not change.",
    "dies ist wohl ein Export der Version 0.2, die POLY-NORM, POLY und BoWex unter dem Verfahren "
    "service_factor führte. KTR legt sie nach DIN 740-2 aus, daher gilt din740_generic. Zeilen, "
    "die Sie nicht geändert haben, bitte löschen.",
)
_KEEPS_METHOD = Text(
    "this keeps the method service_factor, where the built-in part now has din740_generic and may "
    "fail sooner. Empty the cell, unless you mean that.",
    "hier bleibt das Verfahren service_factor; das mitgelieferte Teil hat jetzt din740_generic und "
    "kann früher durchfallen. Die Zelle leeren, wenn das nicht gewollt ist.",
)


def _later_parts() -> pl.DataFrame:
    return built_in_catalog().parts.filter(_IS_LATER)


def _is_later_built_in() -> pl.Expr:
    return _IS_BUILT_IN & _IS_LATER


def _same(parts: pl.DataFrame, others: pl.DataFrame) -> pl.Series:
    """The ids of those `parts` that `others` has under the same id, maker and names."""
    on = ["part_id", "maker", *PART_NAMES]
    return parts.join(others, on=on, how="semi", nulls_equal=True)["part_id"]


def without_replaced_parts(
    parts: pl.DataFrame, grip: pl.DataFrame, rows: pl.DataFrame, language: Language
) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame, list[str]]:
    """Take out the later built-in parts that `rows` replace, before these are laid over `parts`.

    It gives the parts, the grip, the grip that is set aside for `with_grip_put_back`, and warnings.
    """
    rows_in_full = pl.concat([parts.clear(), rows], how="diagonal_relaxed")
    required = [name for name, column in PARTS.columns.items() if column.required]
    whole = rows_in_full.drop_nulls(required)
    later = parts.filter(_is_later_built_in())
    corrected = pl.concat(
        [_same(whole, later), parts.join(later, on="part_id", how="anti")["part_id"]]
    )
    own = whole.filter(~pl.col("part_id").is_in(corrected.implode()))

    names = [loosely(name) for name in PART_NAMES]
    replaced = pl.concat(
        own.select(*key, "file", "line", own="part_id")
        .join(
            later.select(*key, built_in="part_id"),
            on=[each.meta.output_name() for each in key],
            nulls_equal=True,
        )
        .select("file", "line", "own", "built_in")
        for key in (names, [pl.col("part_id")])
    ).unique(maintain_order=True)
    # A file that also corrects the built-in part knows of it, and is refused for the twins.
    replaced = replaced.filter(~pl.col("built_in").is_in(corrected.implode()))
    is_replaced = pl.col("part_id").is_in(replaced["built_in"].implode())

    sizes = pl.concat(each.select(_SIZE) for each in (own, parts.filter(is_replaced)))
    aside = grip.filter(_is_later_built_in()).join(sizes, on=_SIZE, how="semi")
    message = say(_REPLACES, language, own=pl.col("own"), built_in=pl.col("built_in"))
    return (
        parts.filter(~is_replaced),
        grip.join(aside, on=GRIP.key, how="anti", nulls_equal=True),
        aside,
        warnings_about(replaced, message, language),
    )


def brought_up_to_date(
    rows: pl.DataFrame, parts: pl.DataFrame, language: Language
) -> tuple[pl.DataFrame, list[str]]:
    """The rows of a parts file, less what only repeats an earlier version's data; and warnings.

    An export is known by its columns. Its author did not choose the cells that it was born with,
    so they must not undo the corrections that the built-in catalog has had since.
    """
    lacking = set(PARTS.columns) - set(rows.columns)
    if "method" in lacking or not lacking >= set(_COLUMNS_SINCE_0_3):
        return rows, []

    def warning(about: pl.Expr, text: Text) -> list[str]:
        return warnings_about(rows.filter(about), pl.lit(text.to(language)), language)

    has_old_method = _has_method("service_factor", pl.col("method") == "din740_generic")
    if lacking == set(LATER_COLUMNS):
        warnings = warning(
            _has_method("jakob", pl.col("series").is_in(["AKN", "AKD"])), _PINS_METHOD
        )
    elif lacking == set(_COLUMNS_SINCE_0_3):
        warnings = warning(has_old_method, _METHOD_OF_EXPORT)
        reworded = pl.col("note").str.replace(*_REWORDED_SINCE_0_3, literal=True)
        rows = rows.with_columns(
            note=pl.when(has_old_method).then(reworded).otherwise("note"),
            method=pl.when(has_old_method).then(pl.lit("din740_generic")).otherwise("method"),
        )
    else:
        return rows, warning(has_old_method, _KEEPS_METHOD)
    same = parts.filter(_IS_BUILT_IN, pl.col("part_id").is_in(_same(parts, rows).implode()))
    filled = [name for name in _FILLED_SINCE_0_3 if name in rows.columns]
    return rows.with_columns(pl.col(name).fill_null(_cell(same, name)) for name in filled), warnings


def _has_method(method: str, among_built_in: pl.Expr) -> pl.Expr:
    part_ids = built_in_catalog().parts.filter(among_built_in)["part_id"]
    return (pl.col("method") == method) & pl.col("part_id").is_in(part_ids.implode())


def _cell(table: pl.DataFrame, name: str, key: str = "part_id") -> pl.Expr:
    """What the row of `table` with the same key has in this column."""
    return pl.col(key).replace_strict(
        table[key], table[name], default=None, return_dtype=table.schema[name]
    )


def with_certain_shafts(rows: pl.DataFrame, frames: pl.DataFrame) -> pl.DataFrame:
    """A file that gives a frame's shaft, and no `shaft_varies`, says what the site's motors have.

    A shaft that it leaves out stays only if that was certain too.
    """
    left_out = {"shaft_2_pole_mm", "shaft_mm"} - set(rows.columns)
    if "shaft_varies" in rows.columns or len(left_out) == 2:
        return rows
    certain = frames.filter(~pl.col("shaft_varies"))
    kept = {name: _cell(certain, name, "frame") for name in left_out}
    varies = rows["frame"].is_in(frames.filter("shaft_varies")["frame"].implode())
    return rows.with_columns(**kept, shaft_varies=False) if varies.any() else rows


def with_grip_put_back(
    parts: pl.DataFrame, grip: pl.DataFrame, aside: pl.DataFrame, language: Language
) -> tuple[pl.DataFrame, list[str]]:
    """The built-in parts that remain get their grip again, where no overlay speaks of that bore."""
    yielding = grip_by_part(parts, grip).filter(GRIP_OVERLAPS, _is_later_built_in())
    aside = pl.concat([aside, yielding.select(aside.columns)])
    grip = grip.join(yielding, on=GRIP.key, how="anti", nulls_equal=True)

    is_kept = pl.col("part_id").is_in(_same(parts, _later_parts()).implode())
    kept, own = parts.filter(is_kept), parts.filter(~is_kept)
    built_in, laid = grip_by_part(kept, aside), grip_by_part(kept, grip)
    back = built_in.join(laid, on=_PART_AND_BORE, how="anti")
    winning = laid.join(built_in, on=_PART_AND_BORE, how="semi").join(
        built_in, on=[*_PART_AND_BORE, "friction_torque_nm"], how="anti"
    )
    # A row for every variant would hold for the overlay's parts as well.
    variants = kept.select("part_id", "variant")
    back = back.drop("variant").join(variants, on="part_id").select(grip.columns).unique()
    for_own = grip_by_part(own, back).filter(pl.col("variant").is_null())
    grip = pl.concat([grip, back.join(for_own, on=GRIP.key, how="anti", nulls_equal=True)])

    parts_named = pl.col("part_id").sort().head(3).str.join('", "').over("file", "line")
    message = say(_REPLACES_GRIP, language, parts=parts_named)
    return grip, warnings_about(winning.filter(~_IS_BUILT_IN), message, language)
