"""Conditions on an axis whose `old_` and `new_` columns stand side by side."""

import polars as pl

_VERDICTS = pl.col("old_verdict", "new_verdict")


def differs(name: str) -> pl.Expr:
    return pl.col(f"old_{name}").ne_missing(pl.col(f"new_{name}"))


IS_JUDGED = pl.all_horizontal(_VERDICTS != "invalid")
# An axis that passes has no option, so an option that comes or goes with a pass explains nothing.
HAS_OTHER_OPTION = differs("recommended_part_id") & pl.all_horizontal(
    ~_VERDICTS.is_in(["pass", "invalid"])
)


def in_a_row(*phrases: pl.Expr) -> pl.Expr:
    """Those of `phrases` that are not null, split by semicolons. Null if all are."""
    text = pl.concat_str(pl.lit(None, pl.String), *phrases, separator="; ", ignore_nulls=True)
    return pl.when(text != "").then(text)
