"""The calculation lines of a stored run's axes, and their sources, for `explain` and the page."""

import polars as pl

from flows.catalog.languages import in_language
from flows.store.stored_run import Run
from schemas.text import Language, Text
from sizing.calculation import lines

ALSO_WORKED_OUT = Text("Also worked out", "Außerdem berechnet")
OPTIONS = Text("Options", "Alternativen")
_PAGES, _EDITION = Text("pages ", "Seiten "), Text("edition: ", "Ausgabe: ")


def calculation_lines(run: Run, results: pl.DataFrame, language: Language) -> pl.DataFrame:
    """For rows of `results`: `axis_index`, `section`, `heading`, `check_name`, `status`, `line`."""
    is_wanted = pl.col("axis_index").is_in(results["axis_index"].implode())
    workings, checks = (
        run.scan(name).filter(is_wanted).collect() for name in ("workings", "checks")
    )
    return lines(results, workings, checks, run.catalog.parts, language)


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
