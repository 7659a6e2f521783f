"""What to buy, and where one part would serve in place of several kinds."""

from typing import NamedTuple

import polars as pl

from flows.reports.axis_names import AXIS_NAME
from flows.reports.once_per_run import once_per_run
from flows.reports.urgency import NEEDS_ACTION
from flows.store.changes.effects import TO_ORDER
from flows.store.stored_run import Run
from schemas.text import Language, Text

AXES_NAMED = 30

ORDER_LIST = Text("Order list", "Bestellliste")
ORDER_HEADINGS = {
    "order_code": Text("Order string", "Bestelltext"),
    "maker": Text("Maker", "Hersteller"),
    "quantity": Text("Quantity", "Menge"),
    "to_confirm": Text("Of these unproven: confirm first", "Davon ohne Nachweis: erst bestätigen"),
    "axes": Text("For", "Für"),
    "fewer_kinds": Text(
        "To store fewer kinds (see Options for what differs)",
        "Für weniger Sorten im Lager (Unterschiede: siehe Alternativen)",
    ),
}
NOTHING_TO_ORDER = Text("Nothing to order now.", "Derzeit nichts zu bestellen.")

_SPIDER = Text("Spider only: {}", "Nur Zahnkranz: {}")
_ON_MOTOR_SHAFT = Text("{} (only if on the motor's shaft)", "{} (nur falls auf der Motorwelle)")
_ATEX = Text("{}, ATEX version", "{}, ATEX-Ausführung")
_MORE_OF_THIS = Text(
    "{more} more of this would serve in place of: {others}.",
    "{more} Stück mehr hiervon ersetzen: {others}.",
)
_ANOTHER = Text(
    "{code} passes here too. {total} of it would serve in place of {kinds} kinds.",
    "{code} besteht hier auch. {total} Stück davon ersetzen {kinds} Sorten.",
)
_remedy = pl.col("first_remedy")
_is_unnamed = pl.col("verdict") == "unfitted"
_NO_LINE = {
    Text(
        "Find out first what is fitted: the list names no coupling.",
        "Erst feststellen, was eingebaut ist: die Liste nennt keine Kupplung.",
    ): (_remedy == "find_out") & _is_unnamed,
    Text(
        "Measure the shafts first: a coupling cannot be ordered without both bores.",
        "Erst die Wellen messen: ohne beide Bohrungen ist keine Kupplung bestellbar.",
    ): _remedy == "replace",
    Text(
        "Check on site first: the list may be wrong.",
        "Erst vor Ort prüfen: die Liste ist womöglich falsch.",
    ): (_remedy == "find_out") & ~_is_unnamed,
    Text(
        "No part of the catalog will do: see the action.",
        "Kein Teil des Katalogs genügt: siehe die Maßnahme.",
    ): _remedy.is_null(),
    Text(
        "Nothing to buy: alignment or a setting is enough.",
        "Nichts zu kaufen: Ausrichten oder Einstellen genügt.",
    ): _remedy.is_in(("set_trip", "limit_torque", "align")),
}


class OrderList(NamedTuple):
    lines: pl.DataFrame
    """With the columns of ORDER_HEADINGS."""
    left_out: list[tuple[int, str]]
    """How many axes that fail or name no coupling have no line, and why."""


@once_per_run
def order_list(run: Run, assumes_typical: bool, language: Language) -> OrderList:
    """With `assumes_typical`, a pass that rests on typical values counts as unproven."""
    is_assumed = pl.col("typical_values").is_not_null() & assumes_typical
    code, is_spider = pl.col("order_code"), _remedy == "change_spider"
    spider = pl.concat_str("series", "size", "variant", separator=" ", ignore_nulls=True)
    may_be_geared = run.scan("checks").filter(check_name="gear_position", status="review")
    open_sides = may_be_geared.select("axis_index").collect().to_series()
    is_side_open = pl.col("axis_index").is_in(open_sides.implode())
    needs = (
        run.scan("results")
        .filter(NEEDS_ACTION, pl.col("verdict").is_in(("fail", "unfitted")))
        .select(
            "axis_index",
            "verdict",
            "explosive_atmosphere",
            _remedy,
            axis=pl.when(is_side_open)
            .then(pl.format(_ON_MOTOR_SHAFT.to(language), AXIS_NAME))
            .otherwise(AXIS_NAME),
            part_id=pl.when(is_spider)
            .then("remedy_spider_part_id")
            .otherwise("recommended_part_id"),
            to_order=TO_ORDER,
            is_proven=(is_spider | (pl.col("recommended_grade") == "pass")) & ~is_assumed,
        )
        .join(
            run.scan("catalog_parts").select("part_id", "maker", spider=spider),
            on="part_id",
            how="left",
            maintain_order="left",
        )
        .with_columns(
            order_code=pl.when(is_spider)
            .then(pl.format(_SPIDER.to(language), "spider"))
            .otherwise("to_order")
        )
        .with_columns(_in_its_version(language))
        .collect()
    )
    purchases = needs.drop_nulls("order_code")
    lines = (
        purchases.group_by("order_code", "maker")
        .agg(quantity=pl.len(), to_confirm=(~pl.col("is_proven")).sum(), axes="axis")
        .with_columns(axes=_listed(pl.col("axes")))
        .sort("maker", "order_code")
    )
    hints = _fewer_kinds(purchases.filter(~is_spider), run.scan("recommendations"), language)
    hint = code.replace_strict(hints, default=None, return_dtype=pl.String)
    counts = needs.filter(code.is_null()).select(
        applies.sum().alias(why.en) for why, applies in _NO_LINE.items()
    )
    left_out = zip(counts.row(0), (why.to(language) for why in _NO_LINE), strict=True)
    return OrderList(lines.with_columns(fewer_kinds=hint), [item for item in left_out if item[0]])


def _in_its_version(language: Language) -> pl.Expr:
    """A part for an explosive atmosphere is another article, so it has a line of its own."""
    atex = pl.format(_ATEX.to(language), "order_code")
    return pl.when("explosive_atmosphere").then(atex).otherwise("order_code").alias("order_code")


def _fewer_kinds(
    purchases: pl.DataFrame, options: pl.LazyFrame, language: Language
) -> dict[str, str]:
    """A hint for each line that can share a part with others. An order string holds its bores.

    The part must pass on every axis of each line that it stands in for.
    """
    quantities: dict[str, int] = dict(purchases["order_code"].value_counts().rows())
    passing = options.filter(pl.col("rank") > 1, grade="pass").select("axis_index", "order_code")
    stand_ins = (
        purchases.lazy()
        .select(
            "axis_index",
            "explosive_atmosphere",
            line="order_code",
            quantity=pl.len().over("order_code"),
        )
        .join(passing, on="axis_index")
        .with_columns(_in_its_version(language))
        .filter(pl.col("order_code") != pl.col("line"))
        .group_by("order_code", "line", "quantity")
        .agg(served=pl.col("axis_index").n_unique())
        .filter(pl.col("served") == pl.col("quantity"))
        .group_by("order_code")
        .agg(pl.col("line").sort())
        .collect()
    )

    def merit(stand_in: tuple[str, list[str]]) -> tuple[int, int, str]:
        code, lines = stand_in
        return -len(lines) - (code in quantities), -quantities.get(code, 0), code

    hints: dict[str, str] = {}
    for code, lines in sorted(stand_ins.rows(), key=merit):
        others = [line for line in lines if line not in hints]
        kinds = len(others) + (code in quantities)
        if code in hints or kinds < 2:
            continue
        more = sum(quantities[line] for line in others)
        total = more + quantities.get(code, 0)
        hints[code] = _MORE_OF_THIS.to(language).format(more=more, others="; ".join(others))
        hints |= dict.fromkeys(
            others, _ANOTHER.to(language).format(code=code, total=total, kinds=kinds)
        )
    return hints


def _listed(names: pl.Expr) -> pl.Expr:
    unnamed = names.list.len().cast(pl.Int64) - AXES_NAMED
    more = pl.when(unnamed > 0).then(pl.format("… (+{})", unnamed))
    shown = names.list.head(AXES_NAMED).list.join("; ")
    return pl.concat_str(shown, more, separator=" ", ignore_nulls=True)
