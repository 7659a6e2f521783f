"""What a change did to the result of an axis, beside its verdict."""

import polars as pl

from flows.store.changes.old_and_new import HAS_OTHER_OPTION, IS_JUDGED, differs, in_a_row
from schemas import filled_cells
from schemas.text import Language, Text, figure, with_decimal_mark

# A typical shaft is no bore to order.
HAS_BORES = pl.all_horizontal(
    pl.col("drive_shaft_mm", "load_shaft_mm").is_not_null(),
    ~filled_cells.has_shaft(pl.col("typical_values")),
)
# Version 0.1 stored no first remedy, and always advised option 1.
_remedy = pl.col("first_remedy").fill_null("replace")
# The order string of a row of `results`, or the part whose spider to buy. Null while it waits.
TO_ORDER = pl.when(pl.col("verdict").is_in(["fail", "unfitted"])).then(
    pl.when(_remedy == "change_spider")
    .then("remedy_spider_part_id")
    .when(_remedy == "replace", HAS_BORES)
    .then("recommended_order_code")
)

_MARKS = {"fail": "≥ ", "review": "≈ ", "pass": "≤ "}
_UTILISATION = Text("utilisation {} % → {} %", "Auslastung {} % → {} %")
_OPTION = Text("option 1: {} → {}", "Alternative 1: {} → {}")
_NONE = Text("none", "keine")
_SPIDER = Text("the spider of {}", "der Zahnkranz von {}")
_CAN_BE_ORDERED = Text("can now be ordered: {}", "jetzt bestellbar: {}")
_OTHER_ORDER = Text("the order is now {}", "zu bestellen ist jetzt {}")
_NO_ORDER = Text("do not order {} yet", "vorerst nicht zu bestellen: {}")
_PROVEN = Text("option 1 now passes", "Alternative 1 besteht jetzt")
_UNPROVEN = Text("option 1 is now in review", "Alternative 1 ist jetzt zu klären")


def effect(language: Language) -> pl.Expr:
    """In words, from the `old_` and `new_` utilisation, option 1, remedy and order."""
    percents = [(100 * pl.col(f"{age}_utilisation")).round() for age in ("old", "new")]
    shown = (
        _mark(age) + with_decimal_mark(figure(percent), language)
        for age, percent in zip(("old", "new"), percents, strict=True)
    )
    options = (
        pl.col(f"{age}_recommended_part_id").fill_null(_NONE.to(language)) for age in ("old", "new")
    )
    was, now = (
        pl.when(pl.col(f"{age}_first_remedy") == "change_spider")
        .then(pl.format(_SPIDER.to(language), f"{age}_order"))
        .otherwise(f"{age}_order")
        for age in ("old", "new")
    )
    order = (
        pl.when(was.is_null())
        .then(pl.format(_CAN_BE_ORDERED.to(language), now))
        .when(now.is_null())
        .then(pl.when(~differs("verdict")).then(pl.format(_NO_ORDER.to(language), was)))
        .when(was != now)
        .then(pl.format(_OTHER_ORDER.to(language), now))
        .when(differs("order_grade"), pl.col("new_order_grade") == "pass")
        .then(pl.lit(_PROVEN.to(language)))
        .when(differs("order_grade"))
        .then(pl.lit(_UNPROVEN.to(language)))
    )
    return pl.when(IS_JUDGED).then(
        in_a_row(
            pl.when(percents[0] != percents[1]).then(pl.format(_UTILISATION.to(language), *shown)),
            # An order string names its part, so the option need not be named beside it.
            pl.when(HAS_OTHER_OPTION, now.is_null()).then(
                pl.format(_OPTION.to(language), *options)
            ),
            order,
        )
    )


def _mark(age: str) -> pl.Expr:
    """As on the page, a figure is certain (≥), typical (≈) or the worst case (≤)."""
    mark = pl.col(f"{age}_verdict").replace_strict(_MARKS, default="")
    return pl.when(mark == _MARKS["fail"], f"{age}_is_exact").then(pl.lit("")).otherwise(mark)
