"""Which changed parts, motors, frames and machines of the catalog concern a changed axis."""

import polars as pl

from flows.catalog.built_in import built_in_catalog
from flows.catalog.definitions import FRAMES, MACHINES, MOTORS, PARTS, REMARKS, CatalogTable
from flows.catalog.designations import resolve
from flows.catalog.diff import diff_catalogs, subject
from flows.store.changes.old_and_new import HAS_OTHER_OPTION, IS_JUDGED, differs
from flows.store.fleet import Subfleet, index_among
from flows.store.program import version_change
from flows.store.stored_run import with_schema
from schemas.motor_rules import FRAME
from schemas.text import Language, Text

_MOST_LISTED = 4
_AND_MORE = Text("{} and {} more", "{} und {} weitere")
_OF_DRIVE = pl.Schema(
    {
        "axis_index": pl.Int64(),
        "catalog_motor_id": pl.String(),
        "motor_iec_frame": pl.String(),
        "motor_power_kw": pl.Float64(),
        "drive_shaft_mm": pl.Float64(),
        "machine_class": pl.String(),
    }
)


def in_catalog(
    changed: pl.DataFrame, old: Subfleet, new: Subfleet, language: Language
) -> pl.DataFrame:
    """`row` and `in_catalog`, for those of the `changed` axes that have such a cause."""
    parts = _changes(PARTS, old, new, language)
    others = {t.name: _changes(t, old, new, language) for t in (MOTORS, FRAMES, MACHINES)}
    changed, ages = changed.filter(IS_JUDGED), {"new": new, "old": old}
    named = _of_parts(changed, ages, parts)
    if changed.height and any(changes.height for changes in others.values()):
        named = pl.concat([_of_drives(changed, ages, others), named])
    causes = named.unique(maintain_order=True).group_by("row").agg(**_listed("words", "; "))
    return causes.select("row", in_catalog=_shortened(language))


def _listed(name: str, separator: str) -> dict[str, pl.Expr]:
    """Aggregates that join the first few texts of a group, and count the rest for `_shortened`."""
    listed = pl.col(name).head(_MOST_LISTED).str.join(separator)
    return {"listed": listed, "more": pl.len().cast(pl.Int64) - _MOST_LISTED}


def _shortened(language: Language) -> pl.Expr:
    and_more = pl.format(_AND_MORE.to(language), "listed", "more")
    return pl.when(pl.col("more") > 0).then(and_more).otherwise("listed")


def _changes(table: CatalogTable, old: Subfleet, new: Subfleet, language: Language) -> pl.DataFrame:
    """`name` and `words`, for each row that changed in a way that can move a verdict."""
    changes = diff_catalogs(old.run.catalog, new.run.catalog, language, table)
    changes = changes.filter(~pl.col("column_name").is_in(REMARKS))
    if version_change(old.run.manifest):
        changes = _made_by_overlays(changes, table, old, new)
    prefix = subject(table, pl.col("name"), language)
    return (
        changes.with_columns(pl.col("description").str.strip_prefix(prefix))
        .group_by("name")
        .agg(**_listed("description", ", "))
        .select("name", words=prefix + _shortened(language))
    )


def _made_by_overlays(
    changes: pl.DataFrame, table: CatalogTable, old: Subfleet, new: Subfleet
) -> pl.DataFrame:
    """What a new program brought in its built-in catalog counts as the change of its rules."""
    built_in = built_in_catalog()
    overlaid = diff_catalogs(built_in, new.run.catalog, table=table).select("name", "column_name")
    # The older built-in catalog is not at hand, so an overlay's row is known by its source.
    cited = table.row_name.alias("name"), "source"
    was_overlaid = (
        old.run.catalog.rows(table)
        .select(cited)
        .join(built_in.rows(table).select(cited), on=["name", "source"], how="anti")
    )
    rows = changes.join(
        overlaid.unique().with_columns(is_overlaid=True),
        overlaid.columns,
        "left",
        maintain_order="left",
    )
    is_from_overlay = pl.col("is_overlaid").is_not_null()
    if old.run.manifest["catalog_readings"] and old.run.has(f"catalog_{table.name}"):
        old_columns = old.run.scan(f"catalog_{table.name}").collect_schema().names()
        is_from_overlay |= pl.col("name").is_in(was_overlaid["name"].implode()) & pl.col(
            "column_name"
        ).is_in([*old_columns, "friction_torque_nm"])
    return rows.filter(is_from_overlay).select(changes.columns)


def _of_parts(
    changed: pl.DataFrame, ages: dict[str, Subfleet], parts: pl.DataFrame
) -> pl.DataFrame:
    concerned = [
        *(pl.col(f"{age}_{name}") for name in ("judged_part_id", "load_part_id") for age in ages),
        *(pl.when(HAS_OTHER_OPTION).then(f"{age}_recommended_part_id") for age in ages),
    ]
    named = pl.concat(changed.select("row", name=part_id) for part_id in concerned)
    named = named.join(parts, on="name", maintain_order="left")
    if parts.is_empty():
        return named

    # Where a designation fits several parts, the one that changed need not be the one shown.
    rest = changed.join(named, on="row", how="anti")
    for age, subfleet in ages.items():
        texts = rest.select("row", coupling=f"{age}_coupling").drop_nulls()
        codes = subfleet.audit.preferences["stock_codes"]
        fitting = resolve(texts["coupling"].unique(), subfleet.run.catalog.parts, codes)
        for side in ("drive_part_id", "load_part_id"):
            found = fitting.select("coupling", name=side).join(parts, on="name")
            found = texts.join(found, on="coupling").sort("row", "name")
            named = pl.concat([named, found.select(named.columns)])
    return named


def _of_drives(
    changed: pl.DataFrame, ages: dict[str, Subfleet], changes: dict[str, pl.DataFrame]
) -> pl.DataFrame:
    """The `changes` to the motor, the frame and the class of machine of each changed axis."""
    both = changed.lazy().select("row", "old_index", "new_index")
    for age, subfleet in ages.items():
        results = subfleet.run.scan("results").filter(index_among(changed[f"{age}_index"]))
        used = with_schema(results, _OF_DRIVE).select(
            "drive_shaft_mm",
            "machine_class",
            index="axis_index",
            motors=pl.col("catalog_motor_id").str.split("; "),
            frame=FRAME,
        )
        both = both.join(used.rename(f"{age}_{{}}".format), on=f"{age}_index")
    axes = both.collect()
    by_motor = pl.concat(axes.select("row", name=f"{age}_motors") for age in ages).explode("name")
    # A frame gives nothing but the shaft, or a usual one, and only where the list has none.
    may_be_by_frame = differs("drive_shaft_mm") | pl.col("new_drive_shaft_mm").is_null()
    by_frame = axes.filter(may_be_by_frame).select("row", name="new_frame")
    by_machine = axes.select("row", name="new_machine_class")
    return pl.concat(
        named.join(changes[table], on="name", maintain_order="left")
        for table, named in (("motors", by_motor), ("frames", by_frame), ("machines", by_machine))
    )
