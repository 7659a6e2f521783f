"""Order strings, in the form that each maker prints."""

import polars as pl


def order_form() -> pl.Expr:
    """What the part alone decides of its order string, over a frame with the part columns."""
    return pl.struct(**_form_fields())


def _form_fields() -> dict[str, pl.Expr]:
    maker = pl.col("maker").str.to_uppercase()
    is_ktr = (maker == "KTR") & pl.col("hub").is_not_null()
    is_misumi = maker == "MISUMI"
    hardness = pl.col("variant").str.replace(r"^(\d+)Sh", "${1} Sh")
    variant = pl.when(pl.col("series") == "ROTEX GS").then(hardness + "-GS").otherwise(hardness)
    ktr_name = pl.concat_str("series", "size", variant, "hub", separator=" ", ignore_nulls=True)
    return {
        "before_bores": pl.when(is_ktr)
        .then(ktr_name + " - Ø")
        .when(is_misumi)
        .then(pl.col("part_id") + "-")
        .otherwise(pl.col("part_id") + " - Ø"),
        "between_bores": pl.when(is_ktr)
        .then(" " + pl.col("hub") + " - Ø")
        .when(is_misumi)
        .then(pl.lit("-"))
        .otherwise(pl.lit(" - Ø")),
        "is_misumi": is_misumi,
    }


def order_code(form: pl.Expr | None = None) -> pl.Expr:
    """The order string, over a frame with the part columns and both shaft diameters.

    On a long frame, put `order_form()` on the parts before the join and pass that column as
    `form`. The shafts are then the only other columns needed.
    """
    fields = _form_fields()
    if form is not None:
        fields = {name: form.struct.field(name) for name in fields}
    is_misumi = fields["is_misumi"]
    drive_mm, load_mm = (
        pl.col(name).cast(pl.Float64) for name in ("drive_shaft_mm", "load_shaft_mm")
    )
    smaller_is_second = is_misumi & (load_mm < drive_mm)
    unknown = pl.when(is_misumi).then(pl.lit("Ø?")).otherwise(pl.lit("?"))

    def bore(usual_mm: pl.Expr, swapped_mm: pl.Expr) -> pl.Expr:
        bore_mm = pl.when(smaller_is_second).then(swapped_mm).otherwise(usual_mm)
        return bore_mm.round(4).cast(pl.String).str.strip_suffix(".0").fill_null(unknown)

    return pl.concat_str(
        fields["before_bores"],
        bore(drive_mm, load_mm),
        fields["between_bores"],
        bore(load_mm, drive_mm),
    ).alias("order_code")
