"""Cells of text as numbers in our unit."""

import re

import polars as pl

from flows.tables.cells.decimal_mark import (
    DATE,
    MOST_ENDINGS,
    Convention,
    read_with,
    reads_either_way,
    take_apart,
)
from flows.tables.cells.text_cells import blank_or_error
from schemas.column import Column
from schemas.units import INCH, NEVER_ASSUMED, Unit, find_unit, scaled

SHAFTS = ("drive_shaft_mm", "load_shaft_mm")

_FIT = re.compile(r"(?:H\d ?/ ?)?(?<![a-z])(js|[d-hjkmnprs]) ?(\d{1,2})\b", re.IGNORECASE)
_FRACTION = (
    r"^(?:[Øø⌀] ?)?(?:(?P<whole>[0-9]+)[ -])?"
    r"(?P<over>[0-9]+)/(?P<under>2|4|8|16|32|64)\b ?(?P<unit>.*)$"
)
# As on nameplates. Other pairs, such as 4/6.5, are the two ratings of one motor.
_HP_FRACTION = r"(?i)^(?:(?P<whole>[17])[ -])?(?P<over>[13])/(?P<under>[23468]) ?(?P<unit>hp)?$"
_TWO_VALUES = r"^[0-9.,]+ ?/ ?[0-9.,]+ ?[a-zA-Z]*$"
_ENDINGS = pl.Schema(
    {
        "rest": pl.String(),
        "factor": pl.Float64(),
        "offset": pl.Float64(),
        "has_unit": pl.Boolean(),
        "fit": pl.String(),
    }
)


def convert(value: pl.Expr, factor: pl.Expr | float, offset: pl.Expr | float) -> pl.Expr:
    """Convert to our unit, rounded so that 104 °F is 40 °C and not 40.00000000000001."""
    converted = (value + offset) * factor
    return pl.when(converted.is_finite()).then(converted.round_sig_figs(12)).otherwise(converted)


def unit_of_bare_numbers(column: Column, stated: Unit | None) -> Unit | None:
    if stated or column.unit in NEVER_ASSUMED:
        return stated
    return Unit(column.unit or "-")


def read_simple(cell: pl.Expr, convention: Convention) -> pl.Expr:
    """The fast way, for digits with a decimal mark. All other cells come out null."""
    if convention.decimal and convention.decimal in convention.distrusted:
        return pl.when(cell.str.contains("^[0-9]+$")).then(cell.cast(pl.Float64, strict=False))
    if convention.decimal == ",":
        has_point = cell.str.contains(".", literal=True)
        cell = pl.when(~has_point).then(cell.str.replace(",", ".", literal=True))
    elif convention.decimal is None:
        cell = pl.when(~cell.str.contains(".", literal=True)).then(cell)
    return cell.cast(pl.Float64, strict=False)


def _endings(rests: pl.Series, column: Column, bare: Unit | None) -> pl.DataFrame:
    """What each text behind a number says: a unit, a shaft's fit, or both."""
    rows = []
    frequent = rests.drop_nulls().value_counts(sort=True).head(MOST_ENDINGS)
    for rest in frequent.to_series():
        fit = _FIT.search(rest) if column.name in SHAFTS else None
        written = (rest.replace(fit[0], "").replace("()", "") if fit else rest).strip()
        unit = find_unit(written[:40], column.unit) if written else bare
        if unit is None and bare and (unit := scaled(written[:40], bare)):
            written = ""
        # "5 x" or "5 1" behind a factor is no number that we should trust.
        if unit and (column.unit or written in ("", ":1", ": 1")):
            rows.append((rest, *unit[1:], bool(written), fit and (fit[1] + fit[2]).lower()))
    return pl.DataFrame(rows, _ENDINGS, orient="row")


def read_numbers(
    texts: pl.Series, column: Column, stated: Unit | None, convention: Convention
) -> pl.DataFrame:
    """For each of `texts`: `raw_value`, `value`, `has_unit`, `fit`, and the `cause` of a fault."""
    cells = take_apart(texts.alias("raw_value").to_frame())
    text, rest, number = pl.col("text"), pl.col("rest"), pl.col("number")
    decimal = convention.decimal or "."
    cells = cells.with_columns(number=read_with(decimal))
    bare = unit_of_bare_numbers(column, stated)
    if column.unit == "mm" and cells["text"].str.contains("/", literal=True).any():
        cells = _with_inch_fractions(cells, bare)
    if column.unit == "kW":
        cells = _with_horsepower_fractions(cells, bare)
    cells = cells.join(
        _endings(cells["rest"], column, bare), on="rest", how="left", maintain_order="left"
    )

    marks = list(convention.distrusted)
    is_unknown = pl.col("factor").is_null()
    has_other_mark = read_with("," if decimal == "." else ".").is_not_null()
    cause = (
        pl.when(text.str.contains(_TWO_VALUES) & (column.unit in ("kW", "rpm")))
        .then(pl.lit("two_values"))
        .when(text.str.contains(DATE))
        .then(pl.lit("date"))
        .when(text.str.contains(r"(?i)^[+-]?(?:nan|inf|infinity|∞)$") | number.is_infinite())
        .then(pl.lit("not_finite"))
        .when(number.is_null() & has_other_mark & ~is_unknown)
        .then(pl.lit("other_mark"))
        # Before anything but a length, Ø means "on average".
        .when(
            number.is_null()
            | ((pl.col("sign") != "") & (pl.col("minus") != ""))
            | (pl.col("diameter").is_not_null() & (column.unit != "mm"))
        )
        .then(pl.lit("no_number"))
        .when(is_unknown & (rest == ""))
        .then(pl.when(number != 0).then(pl.lit("no_unit")))
        .when(is_unknown)
        .then(pl.lit("unit" if column.unit else "no_number"))
        .when(reads_either_way() & pl.col("digits").str.contains_any(marks or ["?"]))
        .then(pl.lit("either_way"))
    )
    is_negative = (pl.col("sign") == "-") | (pl.col("minus") == "-")
    signed = pl.when(is_negative).then(-number).otherwise(number)
    factor, offset = pl.col("factor").fill_null(1), pl.col("offset").fill_null(0)
    value = (
        pl.when(factor == 1, offset == 0).then(signed).otherwise(convert(signed, factor, offset))
    )
    cells = cells.with_columns(cause=pl.coalesce(blank_or_error(text), cause))
    is_read = pl.col("cause").is_null()
    return cells.select(
        "raw_value",
        "cause",
        "has_unit",
        value=pl.when(is_read).then(value),
        fit=pl.when(is_read).then("fit"),
    )


def _with_inch_fractions(cells: pl.DataFrame, bare: Unit | None) -> pl.DataFrame:
    """`1 1/4"` is a number. In millimetres, 1/4 would rather be two values or a date."""
    parts = pl.col("text").str.extract_groups(_FRACTION).struct
    whole, over, under = (parts[name].cast(pl.Float64) for name in ("whole", "over", "under"))
    unit = parts["unit"]
    is_inches = unit.str.contains("""(?i)^(?:"|''|′′|”|in|zoll)""") | (
        (unit == "") & (bare == INCH)
    )
    is_fraction = is_inches & (over < under)
    return cells.with_columns(
        number=pl.when(is_fraction).then(whole.fill_null(0) + over / under).otherwise("number"),
        rest=pl.when(is_fraction).then(unit).otherwise("rest"),
        minus=pl.when(is_fraction).then(pl.lit("")).otherwise("minus"),
    )


def _with_horsepower_fractions(cells: pl.DataFrame, bare: Unit | None) -> pl.DataFrame:
    parts = pl.col("text").str.extract_groups(_HP_FRACTION).struct
    whole, over, under = (parts[name].cast(pl.Float64) for name in ("whole", "over", "under"))
    is_hp = parts["unit"].is_not_null() | (bare is not None and bare.name == "hp")
    value = pl.when(is_hp & (over < under)).then(whole.fill_null(0) + over / under)
    is_fraction = value.is_not_null()
    return cells.with_columns(
        number=pl.coalesce(value, "number"),
        text=pl.coalesce(value.cast(pl.String), "text"),
        rest=pl.when(is_fraction).then(parts["unit"].fill_null("")).otherwise("rest"),
        minus=pl.when(is_fraction).then(pl.lit("")).otherwise("minus"),
    )
