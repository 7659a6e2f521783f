"""Applies the entries to each partition as it is judged, and says which have lapsed."""

import polars as pl

from flows.run.accepted.axis_of_entry import ENTRY_PLACE, entry_warnings
from flows.run.accepted.entries import Entries
from flows.run.accepted.ties import ENDED, TIE_KEY, with_ends, with_new_ties
from flows.store.findings.derive import AXIS_IDENTITY, INSTALLED, findings_in, is_same_coupling
from flows.store.scope import FILE_IF_NO_PLANT
from schemas.axes import AXIS_KEY
from schemas.findings import INVALID_ROW
from schemas.text import Language, Text
from sizing.engine.check import TOLERANCE

_NO_FINDING = Text(
    "{axis} has no such finding. If it is mended, remove the entry.",
    "{axis} hat keinen solchen Befund. Ist er behoben, den Eintrag entfernen.",
)


class Marker:
    """Collects, over the partitions of one run, what the entries came to."""

    def __init__(self, ties: pl.DataFrame | None = None) -> None:
        self._ties = ties
        self._idle: list[pl.DataFrame] = []
        """The entries whose axis was judged against a known part, and lacks their finding."""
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
        axes = results.select("axis_index", *AXIS_KEY, *INSTALLED, "source_file", "parts_matched")
        axes = axes.filter(pl.col("axis_id").is_in(entries["axis_id"].implode()))
        axes = axes.with_columns(FILE_IF_NO_PLANT).drop("source_file")
        applying = entries.join(axes, on=AXIS_IDENTITY, nulls_equal=True)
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
        self._idle.append(idle.filter((pl.col("parts_matched") > 0) | (check == INVALID_ROW)))

        self._ties = with_new_ties(self._ties, fits)
        acceptances = _best_entries(fits.join(self._ties, on=TIE_KEY, nulls_equal=True))
        self._acceptances.append(acceptances)
        each = findings.join(
            acceptances,
            left_on=["axis_index", "failing_check"],
            right_on=["axis_index", "check_name"],
            how="left",
        )
        per_axis = each.group_by("axis_index").agg(pl.col("is_accepted").fill_null(False).all())
        return per_axis.filter("is_accepted")["axis_index"]

    def ties_after(self, closed: pl.DataFrame) -> pl.DataFrame | None:
        """The ties to store with the run, given the findings that it closed."""
        if self._ties is None or not self._idle:
            return self._ties
        return with_ends(self._ties, pl.concat(self._idle), closed)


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
        .when(~is_same_coupling("", "first_"))
        .then(pl.lit("coupling"))
        .when(pl.col("state") == ENDED)
        .then(pl.lit("mended"))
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
