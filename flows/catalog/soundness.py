"""What must hold across the cells and rows of a catalog, and what is merely doubtful."""

import polars as pl
from pandera.errors import SchemaErrors

from flows.catalog.definitions import GRIP, CatalogTable, grip_by_part
from flows.catalog.overlay import loosely
from flows.catalog.row_messages import findings
from flows.tables.allowed_values import allowed
from flows.tables.messages import say
from schemas.text import Language, Text, figure
from schemas.validation import table_schema, validate
from sizing.methods import METHODS

_RANGES = (
    ("bore_min_mm", "bore_max_mm"),
    ("temp_min_c", "temp_max_c"),
    ("trip_min_nm", "trip_max_nm"),
)
_IS_OVERLAID = pl.col("file").is_not_null()


def schema_faults(table: CatalogTable, rows: pl.DataFrame) -> list[str]:
    try:
        validate(table_schema(table.name, table.columns.values()), rows)
    except SchemaErrors as errors:
        cases = errors.failure_cases.with_columns(pl.col("index").cast(pl.Int64))
        places = rows.select("file", "line", index=pl.int_range(pl.len()))
        bounds = {
            name: ", ".join(column.words) or allowed(column, "en") or "filled in"
            for name, column in table.columns.items()
        }
        message = pl.format(
            "{} is {}, but must be {}. Correct the cell.",
            "column",
            figure(pl.col("failure_case")).fill_null("empty"),
            pl.col("column").replace_strict(bounds),
        )
        once = cases.unique(["index", "column"], keep="first", maintain_order=True)
        return findings(once.join(places, on="index", how="left"), message)
    return []


def part_faults(parts: pl.DataFrame) -> list[str]:
    faults = []
    for low, high in _RANGES:
        message = pl.format(
            f'"{{}}" has {low} {{}} above {high} {{}}. Swap or correct them.',
            "part_id",
            figure(pl.col(low)),
            figure(pl.col(high)),
        )
        faults += findings(parts.filter(pl.col(low) > pl.col(high)), message)

    names = [loosely(name) for name in ("series", "size", "variant", "hub")]
    twins = parts.with_columns(
        ids=pl.col("part_id").sort().head(3).str.join('" and "').over(names)
    ).filter(pl.len().over(names) > 1, _IS_OVERLAID)
    message = pl.format(
        '"{}" have the same series, size, variant and hub, so no designation tells them apart. '
        "Use one part_id, or give each a variant or hub of its own.",
        "ids",
    )
    return faults + findings(twins, message)


def grip_faults(parts: pl.DataFrame, grip: pl.DataFrame) -> list[str]:
    used = grip_by_part(parts, grip)
    unused = grip.join(used, on=GRIP.key, how="anti", nulls_equal=True)
    return _rows_without_part(parts, unused) + _rows_in_conflict(used)


def _rows_without_part(parts: pl.DataFrame, unused: pl.DataFrame) -> list[str]:
    hubs = parts.group_by("series", "size").agg(
        hubs=pl.coalesce("grip_hub", "hub").fill_null("none").unique().sort().str.join(", "),
        # Only a change to a part can leave a built-in row without one.
        part_file=pl.col("file").drop_nulls().first(),
        part_line=pl.col("line").drop_nulls().first(),
    )
    name = pl.concat_str("series", "size", "variant", "hub", separator=" ", ignore_nulls=True)
    cure = pl.format(
        "Write variant and hub as the part has them (hubs with grip rows: {}), or add the part.",
        "hubs",
    ).fill_null("Write series and size as the part has them, or add the part.")
    unused = unused.join(hubs, on=["series", "size"], how="left")
    own = findings(
        unused.filter(_IS_OVERLAID), pl.format('the grip of "{}" has no part. {}', name, cure)
    )
    built_in = findings(
        unused.filter(~_IS_OVERLAID).with_columns(file="part_file", line="part_line"),
        pl.format(
            'the built-in grip of "{}" is left with no part. Keep the series, size, variant and '
            "hub of built-in parts, and add another part under a new part_id.",
            name,
        ),
    )
    return own + built_in


def _rows_in_conflict(used: pl.DataFrame) -> list[str]:
    """A row for every variant or every fit, beside one for a single variant or fit."""
    bore = ("part_id", "bore_mm")
    variants_overlap = pl.len().over(*bore, "fit") > 1
    fits_overlap = pl.col("fit").is_null().any().over(bore) & (pl.len().over(bore) > 1)
    rows = used.with_columns(
        names=GRIP.row_name.sort().head(3).str.join('" and "').over(bore)
    ).filter(variants_overlap | fits_overlap, _IS_OVERLAID)
    message = pl.format(
        '"{}" each give the grip of the same hub and bore. '
        "To replace a row, give its variant and fit just as it has them.",
        "names",
    )
    return findings(rows.unique(["file", "line"], maintain_order=True), message)


_NO_SUCH_METHOD = Text(
    'the method "{method}" is not built, so such a part is at best "review". '
    "The methods are {methods}.",
    'das Verfahren "{method}" gibt es nicht, daher ist ein solches Teil bestenfalls zu klären. '
    "Die Verfahren sind {methods}.",
)
_RATED_ABOVE_MAXIMUM = Text(
    "rated_torque_nm is above max_torque_nm. Check both against the maker's page.",
    "rated_torque_nm liegt über max_torque_nm. Beide mit dem Datenblatt vergleichen.",
)
_NO_SUCH_HUB = Text(
    'the grip_hub "{hub}" is no hub of that size and has no grip rows.',
    'grip_hub "{hub}" ist keine Nabe dieser Größe und hat keine Reibschlusswerte.',
)


def doubts(parts: pl.DataFrame, grip: pl.DataFrame, language: Language) -> list[str]:
    """Warnings about overlaid rows that can be used, though perhaps not as was meant."""
    method, hub = pl.col("method"), pl.col("grip_hub")
    has_grip = pl.col("part_id").is_in(grip_by_part(parts, grip)["part_id"].implode())
    is_hub_of_size = pl.col("hub").implode().over("series", "size").list.contains(hub)
    rules = {
        _NO_SUCH_METHOD: ~method.is_in(list(METHODS)),
        _RATED_ABOVE_MAXIMUM: pl.col("rated_torque_nm") > pl.col("max_torque_nm"),
        _NO_SUCH_HUB: hub.is_not_null() & ~is_hub_of_size & ~has_grip,
    }
    warnings = []
    for text, applies in rules.items():
        message = say(text, language, method=method, methods=", ".join(sorted(METHODS)), hub=hub)
        warnings += findings(parts.filter(applies, _IS_OVERLAID), message, language)
    return warnings
