"""Order strings, in the form that each maker prints."""

import polars as pl

from schemas.text import figure


def order_name() -> pl.Expr:
    """The `part_id`, with a spacer's length spelt out as the distance between the shaft ends.

    A buyer could take the bare number in "RSK 13 100 I" for a size or a bore.
    """
    length, hub = figure(pl.col("spacer_mm")), pl.col("hub")
    name = pl.col("part_id").str.strip_suffix((" " + hub).fill_null(""))
    is_in_variant = (" " + pl.col("variant")).str.ends_with(" " + length)
    name = pl.when(is_in_variant).then(name.str.strip_suffix(" " + length)).otherwise(name)
    spelt_out = name + (", hub " + hub).fill_null("") + ", DBSE " + length + " mm"
    return spelt_out.fill_null(pl.col("part_id"))


def order_form() -> pl.Expr:
    """What the part alone decides of its order string, over a frame with the part columns."""
    maker = pl.col("maker").str.to_uppercase()
    # KTR's form repeats the hub's type number, which a hub known only by its material lacks.
    is_ktr = (maker == "KTR") & pl.col("hub").str.contains("^[0-9]")
    is_miki = (maker == "MIKI PULLEY") & pl.col("series").is_in(["SFC", "ALS"])
    is_miki &= pl.col("hub_style") == "clamp"
    # A part from a survey is named as a list wrote it, perhaps with its bores.
    has_bare_bores = ((maker == "MISUMI") | is_miki) & (pl.col("series") != pl.col("part_id"))
    hardness = pl.col("variant").str.replace(r"^(\d+)Sh", "${1} Sh")
    variant = pl.when(pl.col("series") == "ROTEX GS").then(hardness + "-GS").otherwise(hardness)
    ktr_name = pl.concat_str("series", "size", variant, "hub", separator=" ", ignore_nulls=True)
    return pl.struct(
        before_bores=pl.when(is_ktr)
        .then(ktr_name + " - Ø")
        .when(has_bare_bores)
        .then(pl.col("part_id") + "-")
        .otherwise(order_name() + " - Ø"),
        between_bores=pl.when(is_ktr)
        .then(" " + pl.col("hub") + " - Ø")
        .when(has_bare_bores)
        .then(pl.lit("-"))
        .otherwise(pl.lit(" - Ø")),
        after_bore=pl.when(is_miki).then(pl.lit("B")).otherwise(pl.lit("")),
        has_bare_bores=has_bare_bores,
    )


def order_code(form: pl.Expr) -> pl.Expr:
    """The order string, from a part's `order_form` and both shaft diameters."""
    has_bare_bores = form.struct.field("has_bare_bores")
    drive_mm, load_mm = (
        pl.col(name).cast(pl.Float64) for name in ("drive_shaft_mm", "load_shaft_mm")
    )
    smaller_is_second = has_bare_bores & (load_mm < drive_mm)
    unknown = pl.when(has_bare_bores).then(pl.lit("Ø?")).otherwise(pl.lit("?"))

    def bore(usual_mm: pl.Expr, swapped_mm: pl.Expr) -> pl.Expr:
        bore_mm = pl.when(smaller_is_second).then(swapped_mm).otherwise(usual_mm)
        return (figure(bore_mm.round(4)) + form.struct.field("after_bore")).fill_null(unknown)

    return pl.concat_str(
        form.struct.field("before_bores"),
        bore(drive_mm, load_mm),
        form.struct.field("between_bores"),
        bore(load_mm, drive_mm),
    ).alias("order_code")
