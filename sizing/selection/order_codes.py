"""Order strings, in the form that each maker prints."""

import polars as pl

from schemas.text import figure


def order_form() -> pl.Expr:
    """What the part alone decides of its order string, over a frame with the part columns."""
    maker = pl.col("maker").str.to_uppercase()
    is_ktr = (maker == "KTR") & pl.col("hub").is_not_null()
    is_misumi = maker == "MISUMI"
    hardness = pl.col("variant").str.replace(r"^(\d+)Sh", "${1} Sh")
    variant = pl.when(pl.col("series") == "ROTEX GS").then(hardness + "-GS").otherwise(hardness)
    ktr_name = pl.concat_str("series", "size", variant, "hub", separator=" ", ignore_nulls=True)
    return pl.struct(
        before_bores=pl.when(is_ktr)
        .then(ktr_name + " - Ø")
        .when(is_misumi)
        .then(pl.col("part_id") + "-")
        .otherwise(pl.col("part_id") + " - Ø"),
        between_bores=pl.when(is_ktr)
        .then(" " + pl.col("hub") + " - Ø")
        .when(is_misumi)
        .then(pl.lit("-"))
        .otherwise(pl.lit(" - Ø")),
        is_misumi=is_misumi,
    )


def order_code(form: pl.Expr) -> pl.Expr:
    """The order string, from a part's `order_form` and both shaft diameters."""
    is_misumi = form.struct.field("is_misumi")
    drive_mm, load_mm = (
        pl.col(name).cast(pl.Float64) for name in ("drive_shaft_mm", "load_shaft_mm")
    )
    smaller_is_second = is_misumi & (load_mm < drive_mm)
    unknown = pl.when(is_misumi).then(pl.lit("Ø?")).otherwise(pl.lit("?"))

    def bore(usual_mm: pl.Expr, swapped_mm: pl.Expr) -> pl.Expr:
        bore_mm = pl.when(smaller_is_second).then(swapped_mm).otherwise(usual_mm)
        return figure(bore_mm.round(4)).fill_null(unknown)

    return pl.concat_str(
        form.struct.field("before_bores"),
        bore(drive_mm, load_mm),
        form.struct.field("between_bores"),
        bore(load_mm, drive_mm),
    ).alias("order_code")
