"""One partition of validated axes, through join, size and reselect, to its result tables."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import polars as pl

from flows.catalog.catalog import Catalog
from flows.catalog.joins import join_catalog
from flows.errors import AuditError
from flows.run.steps import Steps
from flows.store.fleet import AS_READ
from schemas import validation
from schemas.axes import AXIS_COLUMNS, AXIS_KEY, ROW_COLUMNS
from schemas.column import polars_schema
from schemas.results import RESULT_TABLES
from schemas.text import Language
from sizing.engine.phrases import phrase, say_first
from sizing.judge import judge
from sizing.model.typical_values import with_typical_values
from sizing.recommend import recommend
from sizing.selection.eligibility import Restrictions

# Large enough to hide the cost of planning the expressions, small enough to bound memory.
PARTITION_AXES = 100_000

Tables = dict[str, pl.DataFrame]


@dataclass(frozen=True)
class Preferences:
    """The settings that judging depends on. They are stored with a run, for its re-check."""

    makers: tuple[str, ...] = ()
    series: tuple[str, ...] = ()
    stock_codes: Mapping[str, str] = field(default_factory=dict)
    language: Language = "en"
    assume_typical: bool = False
    typical: Mapping[str, Mapping[str, float | str | bool | None]] = field(default_factory=dict)
    """The site's changes to the typical values, for each group of axes."""
    max_utilisation: float | None = None

    def __post_init__(self) -> None:
        if self.max_utilisation is not None and not 0 < self.max_utilisation <= 1:
            raise AuditError(
                f"--max-utilisation {self.max_utilisation:g}: give a share above 0 and at most 1, "
                "such as 0.8 for 80 %."
            )

    def spelt_as_in(self, catalog: Catalog) -> "Preferences":
        """Makers and series in the catalog's spelling. A stranger would silently offer nothing."""
        makers = _spelt("maker", self.makers, catalog)
        series = _spelt("series", self.series, catalog)
        of_makers = catalog.parts.filter(pl.col("maker").is_in(makers))["series"]
        if makers and series and set(series).isdisjoint(of_makers):
            raise AuditError(
                f"--maker {', '.join(makers)} with --series {', '.join(series)}: no part is of "
                "both. Leave one of them out."
            )
        return replace(self, makers=makers, series=series)


def _spelt(column: str, names: tuple[str, ...], catalog: Catalog) -> tuple[str, ...]:
    known = catalog.parts[column].unique().sort().to_list()
    for name in names:
        if name.casefold() not in map(str.casefold, known):
            raise AuditError(
                f"--{column} {name}: the catalog has no such {column}. "
                f"Choose from {', '.join(known)}."
            )
    wanted = {name.casefold() for name in names}
    return tuple(name for name in known if name.casefold() in wanted)


_MEND = phrase(
    "Correct line {source_row} of {source_file} and run again.",
    "Zeile {source_row} in {source_file} berichtigen und erneut prüfen.",
)
# The axis columns were validated on the way in, and have been filled with valid figures only.
_VALIDATED = set(AXIS_COLUMNS)
_SCHEMAS = {
    name: validation.table_schema(name, [c for c in columns.values() if c.name not in _VALIDATED])
    for name, columns in RESULT_TABLES.items()
}


def judge_partition(
    axes: pl.DataFrame, catalog: Catalog, preferences: Preferences, run_id: str, step: Steps
) -> Tables:
    """The result tables, `workings` and `as_read`. `input_issues` are those of the join alone."""
    language, is_valid = preferences.language, pl.col("problem").is_null()
    valid = axes.select(*ROW_COLUMNS, *AXIS_COLUMNS).filter(is_valid)
    joined, warnings = step(join_catalog)(valid, catalog, preferences.stock_codes, language)
    if preferences.assume_typical:
        joined = replace(joined, axes=with_typical_values(joined.axes, preferences.typical))
    judgement = step(judge)(joined, preferences.typical, language)
    restrictions = Restrictions(preferences.makers, preferences.series, preferences.max_utilisation)
    advice = step(recommend)(judgement, restrictions, language)
    judged = joined.axes.hstack(advice.results).with_columns(
        typical_values=pl.coalesce("typical_values", "filled_as_typical")
    )
    warnings = pl.concat([warnings, judgement.warnings], how="diagonal")

    invalid = axes.select(*ROW_COLUMNS, *AXIS_COLUMNS).filter(~is_valid)
    invalid = invalid.with_columns(
        verdict=pl.lit("invalid"), reason="problem", action=say_first(invalid, [_MEND], language)
    )
    results = pl.concat([judged, invalid], how="diagonal").with_columns(is_accepted=False)
    keys = joined.axes.select("axis_index", *AXIS_KEY)
    tables = {
        "results": results.sort("axis_index") if invalid.height else results,
        "checks": judgement.checks.hstack(keys[judgement.checks["row"]]),
        "recommendations": advice.options.hstack(keys[advice.options["row"]]),
        "input_issues": warnings.hstack(
            joined.axes.select(*keys.columns, "source_file", "source_row")[warnings["row"]]
        ).with_columns(severity=pl.lit("warning")),
    }
    tables = step(validate_results)(tables, run_id, axes.height)
    own_columns = axes.drop(*ROW_COLUMNS, *AXIS_COLUMNS)
    workings = pl.concat([judgement.workings, advice.workings])
    return tables | {
        "as_read": axes.select(AS_READ),
        "results": tables["results"].hstack(own_columns.get_columns()),
        "workings": workings.with_columns(row=keys["axis_index"][workings["row"]]).rename(
            {"row": "axis_index"}
        ),
    }


def as_table(name: str, frame: pl.DataFrame, run_id: str) -> pl.DataFrame:
    """`frame` with exactly the columns of the result table `name`."""
    columns = polars_schema(RESULT_TABLES[name].values())
    return frame.with_columns(run_id=pl.lit(run_id)).select(*columns)


def validate_results(tables: Tables, run_id: str, rows_in: int) -> Tables:
    """Shape the tables and hold them to their schemas. A finding here is a fault of ours."""
    shaped = {name: as_table(name, frame, run_id) for name, frame in tables.items()}
    for name, frame in shaped.items():
        validation.validate(_SCHEMAS[name], frame)
    if shaped["results"].height != rows_in:
        raise AssertionError(f"{rows_in} rows went in, {shaped['results'].height} came out")
    return shaped
