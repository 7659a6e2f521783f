"""The calculation lines of a stored run's axes, and their sources, for `explain` and the page."""

from functools import cached_property

import polars as pl

from flows.catalog.languages import in_language
from flows.reports.captions import TYPICAL_NAMES, translated
from flows.store.stored_run import Run
from schemas import filled_cells
from schemas.axes import AXIS_COLUMNS
from schemas.text import Language, Text
from sizing.calculation import ASSUMED_COLUMNS, ASSUMED_MARK, sections

ALSO_WORKED_OUT = Text("Also worked out", "Außerdem berechnet")
OPTIONS = Text("Options", "Alternativen")
TYPICAL_CALCULATION = Text(
    "Calculation with typical values (no proof)", "Berechnung mit typischen Werten (kein Nachweis)"
)
RANGES = Text(
    "[a…b] is a range: a value is not known, or the maker gives a span. ∞ means that no bound is "
    "known. A check passes only if its worse end passes, and fails only if its better end fails.",
    "[a…b] ist ein Bereich: ein Wert ist offen, oder der Hersteller nennt eine Spanne. ∞ heißt, "
    "dass keine Grenze bekannt ist. Eine Prüfung besteht nur, wenn das ungünstige Ende besteht, "
    "und scheitert nur, wenn auch das günstige scheitert.",
)
ASSUMED = Text(
    f"{ASSUMED_MARK} marks a value that the list does not give. It is assumed, or from a catalog.",
    f"{ASSUMED_MARK} kennzeichnet einen Wert, der nicht in der Liste steht. Er ist angenommen oder "
    "stammt aus einem Katalog.",
)
_PAGES, _EDITION = Text("pages ", "Seiten "), Text("edition: ", "Ausgabe: ")
# Turns the index of an axis into that of its reading with typical values, and back.
_OTHER_READING = (-1 - pl.col("axis_index")).alias("axis_index")


class Calculations:
    """The stored calculations of some rows of `results`. See `calculation.sections`."""

    def __init__(self, run: Run, results: pl.DataFrame, language: Language) -> None:
        self._run, self._language = run, language
        self._is_wanted = pl.col("axis_index").is_in(results["axis_index"].implode())
        self._results = results.with_columns(self._assumed(results))

    def assumed_columns(self) -> pl.Series:
        """For each row, the names of the values that were used and that the list does not give."""
        return self._results[ASSUMED_COLUMNS]

    @property
    def as_given(self) -> pl.DataFrame:
        return self._sections.filter(pl.col("axis_index") >= 0)

    @property
    def with_typical_values(self) -> pl.DataFrame:
        """For a review, what leads to the deciding check. Runs before 0.3 did not keep it."""
        found = self._sections.filter(pl.col("axis_index") < 0).with_columns(_OTHER_READING)
        is_check = pl.col("check_name").is_not_null()
        repeated = self.as_given.filter(~is_check)
        # It proves nothing, so it gets neither the word nor the mark of a verdict.
        outcome = pl.col("status").replace(translated(TYPICAL_NAMES, self._language))
        return (
            found.join(
                repeated, on=["axis_index", "section", "text"], how="anti", maintain_order="left"
            )
            .filter(is_check.any().over("axis_index"))
            .with_columns(
                heading=pl.concat_str("heading", outcome, separator=": ", ignore_nulls=True),
                status=pl.lit(None, pl.String),
            )
        )

    @cached_property
    def _sections(self) -> pl.DataFrame:
        """Both readings at once, as wording a section takes about as long for few axes as for many.

        A review with typical values stands as a further axis, whose index is below 0.
        """
        tables = [self._results, self._stored("workings"), self._stored("checks")]
        reviews = self._results.filter(verdict="review")
        if reviews.height and self._run.has("typical_workings"):
            typical = (
                _with_typical_values(reviews),
                self._stored("typical_workings"),
                self._stored("typical_checks"),
            )
            tables = [
                pl.concat([given, other.with_columns(_OTHER_READING)], how="diagonal_relaxed")
                for given, other in zip(tables, typical, strict=True)
            ]
        results, workings, checks = tables
        return sections(results, workings, checks, self._run.catalog.parts, self._language)

    def _stored(self, table: str) -> pl.DataFrame:
        return self._run.scan(table).filter(self._is_wanted).collect()

    def _assumed(self, results: pl.DataFrame) -> pl.Series:
        """A value is assumed if its cell was read as empty, or if the settings filled it."""
        as_read = results.select("axis_index").join(
            self._stored("as_read"), on="axis_index", how="left", maintain_order="left"
        )
        defaults = as_read.get_column("defaults_used", default=pl.Series(dtype=pl.String))
        names = [pl.lit(None, pl.String)]
        for name in AXIS_COLUMNS:
            if name in as_read and as_read[name].count() < results[name].count():
                was_filled = as_read[name].is_null() & results[name].is_not_null()
                names.append(pl.when(was_filled).then(pl.lit(name)))
            if defaults.count() and results[name].count():
                is_default = filled_cells.has_any(pl.lit(defaults), name)
                names.append(pl.when(is_default).then(pl.lit(name)))
        listed = pl.concat_list(names).list.drop_nulls().alias(ASSUMED_COLUMNS)
        return results.select("axis_index", listed)[ASSUMED_COLUMNS]


def _with_typical_values(results: pl.DataFrame) -> pl.DataFrame:
    """The rows with the cells that `typical_values` names filled in, and counted as assumed."""
    filled = filled_cells.as_table(results["typical_values"])
    return results.with_columns(
        *(pl.coalesce(cells.name, cells) for cells in filled),
        pl.concat_list(
            ASSUMED_COLUMNS,
            *(pl.when(cells.is_not_null()).then(pl.lit(cells.name)) for cells in filled),
        ).list.drop_nulls(),
    )


def source_keys(run: Run) -> pl.Expr:
    """For rows of `results`. An axis with no coupling rests on the part that is selected for it."""
    parts = run.catalog.parts
    selected = pl.col("recommended_part_id").replace(parts["part_id"], parts["source"])
    return split_keys(pl.coalesce("part_source", selected))


def split_keys(sources: pl.Expr) -> pl.Expr:
    return sources.str.split(";").list.eval(pl.element().str.strip_chars())


def citations(run: Run, language: Language) -> dict[str, str]:
    """Each document by its key. A key that is not here is a user's own words for a source."""
    # Some name a chapter or a table.
    pages = (
        pl.col("pages").str.replace_all(";", ", ").str.replace(r"^\d", _PAGES.to(language) + "$0")
    )
    edition = _EDITION.to(language) + pl.col("edition")
    cited = pl.concat_str("maker", "title", pages, edition, separator="; ", ignore_nulls=True)
    return dict(in_language(run.catalog, language).sources.select("source", cited).rows())
