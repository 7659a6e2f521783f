"""Applies the entries to each partition as it is judged, and says which have lapsed."""

import polars as pl

from flows.run.accepted.axis_of_entry import ENTRY_PLACE, entry_warnings
from flows.run.accepted.entries import Entries
from flows.store.findings.derive import findings_in
from schemas.axes import AXIS_KEY
from schemas.findings import ENTRY_COLUMNS
from schemas.text import Language, Text
from sizing.engine.check import TOLERANCE

# An entry with any cell changed is a new decision, and so holds for what is installed then.
_DECISION = tuple(ENTRY_COLUMNS)
_INSTALLED = ("coupling", "part_id", "load_part_id")

_NO_FINDING = Text(
    "{axis} has no such finding. If it is mended, remove the entry.",
    "{axis} hat keinen solchen Befund. Ist er behoben, den Eintrag entfernen.",
)


class Marker:
    """Collects, over the partitions of one run, what the entries came to."""

    def __init__(self, first_couplings: pl.DataFrame | None = None) -> None:
        self.first_couplings = first_couplings
        """Each entry that has ever applied, with the coupling that was installed then."""
        self._acceptances: list[pl.DataFrame] = []
        self._warnings: list[pl.DataFrame] = []
        self._warned_of: set[Entries] = set()

    def mark(
        self, tables: dict[str, pl.DataFrame], entries: Entries | None, language: Language
    ) -> None:
        """Fill `is_accepted` of `tables["results"]`. The entries have whole keys."""
        results = tables["results"]
        is_accepted = pl.repeat(False, results.height, eager=True)
        if entries is not None:
            if entries not in self._warned_of:
                self._warned_of.add(entries)
                self._warnings.append(entries.warnings)
            accepted = self._accepted_axes(results, tables["checks"], entries.rows, language)
            is_accepted = results["axis_index"].is_in(accepted.implode())
        # `with_columns` would copy every other column, to give all the same chunks.
        position = results.get_column_index("is_accepted")
        results.replace_column(position, is_accepted.alias("is_accepted"))

    @property
    def acceptances(self) -> pl.DataFrame | None:
        """`axis_index`, `check_name` and the acceptance of each finding that an entry fits."""
        return pl.concat(self._acceptances) if self._acceptances else None

    @property
    def warnings(self) -> pl.DataFrame | None:
        if not self._warnings:
            return None
        warnings = pl.concat(self._warnings).unique(maintain_order=True)
        return warnings.sort(ENTRY_PLACE, maintain_order=True)

    def _accepted_axes(
        self, results: pl.DataFrame, checks: pl.DataFrame, entries: pl.DataFrame, language: Language
    ) -> pl.Series:
        axes = results.select("axis_index", *AXIS_KEY, *_INSTALLED)
        applying = entries.join(axes, on=AXIS_KEY, nulls_equal=True)
        is_named = pl.col("axis_index").is_in(applying["axis_index"].implode())
        found = findings_in(results.lazy().filter(is_named), checks.lazy().filter(is_named))
        findings = found.select(
            "axis_index", "utilisation", "is_ratio", failing_check="check_name"
        ).collect()
        check = pl.col("check_name")
        fits = applying.join(findings, on="axis_index").filter(
            check.is_null() | (check == pl.col("failing_check"))
        )
        idle = applying.join(fits, on=ENTRY_PLACE, how="anti")
        self._warnings.append(entry_warnings(idle, "check_name", _NO_FINDING, language))

        acceptances = _best_entries(self._with_first_couplings(fits))
        self._acceptances.append(acceptances)
        each = findings.join(
            acceptances,
            left_on=["axis_index", "failing_check"],
            right_on=["axis_index", "check_name"],
            how="left",
        )
        per_axis = each.group_by("axis_index").agg(pl.col("is_accepted").fill_null(False).all())
        return per_axis.filter("is_accepted")["axis_index"]

    def _with_first_couplings(self, fits: pl.DataFrame) -> pl.DataFrame:
        first = fits.select(*_DECISION, pl.col(_INSTALLED).name.prefix("first_"))
        if self.first_couplings is not None:
            first = pl.concat([self.first_couplings, first])
        self.first_couplings = first.unique(_DECISION, keep="first", maintain_order=True)
        return fits.join(self.first_couplings, on=_DECISION, nulls_equal=True)


def _best_entries(fits: pl.DataFrame) -> pl.DataFrame:
    """Of the entries that fit a finding: one that holds, and of those the longest lasting."""
    limit, utilisation = pl.col("max_utilisation"), pl.col("utilisation")
    # With no figure, an unbounded ratio or an invalid row cannot be shown to keep a limit.
    is_over = (utilisation > limit * (1 + TOLERANCE)).fill_null(
        limit.is_not_null() & pl.col("is_ratio").fill_null(True)
    )
    lapse = (
        pl.when("is_expired")
        .then(pl.lit("date"))
        .when(~_is_same_coupling())
        .then(pl.lit("coupling"))
        .when(is_over)
        .then(pl.lit("utilisation"))
    )
    return (
        fits.with_columns(lapse=lapse, is_accepted=lapse.is_null())
        .sort("is_accepted", "until", "source_row", descending=True)
        .unique(["axis_index", "failing_check"], keep="first")
        .select(
            "axis_index",
            "is_accepted",
            "max_utilisation",
            "lapse",
            pl.col("by", "why", "until").name.prefix("accepted_"),
            check_name="failing_check",
        )
    )


def _is_same_coupling() -> pl.Expr:
    """The same name, or another name for the same part."""
    now, first = (
        pl.col(name).str.to_lowercase().str.replace_all(r"\s", "")
        for name in ("coupling", "first_coupling")
    )
    is_same_part = (pl.col("part_id") == pl.col("first_part_id")) & pl.col(
        "load_part_id"
    ).eq_missing(pl.col("first_load_part_id"))
    return now.eq_missing(first) | is_same_part.fill_null(False)
