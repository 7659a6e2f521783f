"""The SQL views over an output folder.

They find the runs, and the fleet, when they are queried. So a client that stays open overnight sees
the night's run, and the views need to be made anew only for a moved folder or a new own column.
"""

import glob
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import polars as pl

from flows.store.analysis_views import QUESTIONS
from flows.store.findings.older_runs_sql import FINDINGS_OF_OLDER_RUNS
from flows.store.findings.read import CLOSED, FINDINGS, LOSSES, TREND
from flows.store.scope import AROUND_FILE_NAME
from flows.store.stored_run import RUNS, Run
from schemas.axes import AXIS_KEY
from schemas.catalog import PART_COLUMNS
from schemas.changes import CHANGE_COLUMNS
from schemas.column import Column
from schemas.findings import CLOSED_COLUMNS, FINDING_COLUMNS, LOSS_COLUMNS, TREND_COLUMNS
from schemas.motor_catalog import MOTOR_COLUMNS
from schemas.results import CHECK_COLUMNS, RESULT_COLUMNS, RESULT_TABLES, RUN_ID
from schemas.runs import RUN_COLUMNS, SCOPE_COLUMNS

_SQL_TYPES = {
    pl.String: "VARCHAR",
    pl.Float64: "DOUBLE",
    pl.Int64: "BIGINT",
    pl.Boolean: "BOOLEAN",
    pl.Datetime: "TIMESTAMP",
    pl.Date: "DATE",
}
_OWN_COLUMN = "A column of the axis list that the audit only carries through."

# The rule of `fleet.subfleets_of`, in SQL.
_FLEET = """
    SELECT plant, file_name, run_id FROM {scope}
    QUALIFY row_number() OVER (PARTITION BY plant, file_name
                               ORDER BY finished_at DESC, run_id DESC) = 1
        AND is_retired IS NOT true
"""
# `scope.FILE_NAME`, in SQL.
_FILE_NAME = rf"regexp_replace(source_file, '{AROUND_FILE_NAME}', '\1', 'g')"
_IN_FLEET = f"""
    SELECT * FROM {{stored}}
    WHERE run_id IN (SELECT run_id FROM fleet)
      AND (run_id, plant IS NULL, coalesce(plant, {_FILE_NAME}))
          IN (SELECT (run_id, plant IS NULL, coalesce(plant, file_name)) FROM fleet)
"""
_OF_AXES = "SELECT * FROM {stored} SEMI JOIN results USING (run_id, axis_index)"
_ISSUES = """
    SELECT * FROM {stored} SEMI JOIN results USING (run_id, axis_index)
    UNION ALL
    SELECT * FROM (SELECT * FROM {stored} WHERE axis_index IS NULL)
    SEMI JOIN results USING (run_id, source_file)
    UNION ALL
    -- A joined file, or one of accepted findings, is the source of no axis.
    SELECT * FROM (SELECT * FROM {stored}
                   WHERE axis_index IS NULL AND run_id IN (SELECT run_id FROM results))
    ANTI JOIN results_history USING (run_id, source_file)
"""
# Not the runs of `fleet`: a file's name stays with its audit when a re-check takes all its plants.
_CATALOG = "SELECT * FROM {stored} WHERE run_id IN (SELECT run_id FROM results)"


class View(NamedTuple):
    name: str
    about: str
    query: str
    comments: Mapping[str, str]


def views(output: Path, runs: Sequence[Run]) -> list[View]:
    """Every view, in an order in which each comes after those that it reads."""

    def view(
        name: str, about: str, columns: Iterable[Column], query: str = "", file: str = ""
    ) -> View:
        stored = _stored(output, file or name, columns)
        query = (query or "SELECT * FROM {stored}").replace("{stored}", stored)
        return View(name, about, query, _comments(columns))

    tables = {name: list(columns.values()) for name, columns in RESULT_TABLES.items()}
    own_columns = _own_columns(runs)
    of_results = _comments(tables["results"]) | dict.fromkeys(own_columns, _OWN_COLUMN)
    history = _history(output, runs, own_columns)
    results = _IN_FLEET.format(stored="results_history")
    fleet = _FLEET.replace("{scope}", _stored(output, "scope", SCOPE_COLUMNS.values()))
    of_fleet = _comments(SCOPE_COLUMNS[name] for name in ("plant", "file_name"))
    motor_columns = [RUN_ID, *MOTOR_COLUMNS.values()]
    # Runs of version 0.1 have no motors, and DuckDB refuses a pattern that finds no file.
    motors = _no_rows(motor_columns)
    if any(run.has("catalog_motors") for run in runs):
        motors = _stored(output, "catalog_motors", motor_columns)
    return [
        view("runs", "Each stored run.", RUN_COLUMNS.values(), file="run"),
        View(
            "fleet",
            "Each plant, and each file's name, with its latest run.",
            fleet,
            of_fleet | {"run_id": "Its latest run."},
        ),
        View("results_history", "Each input row of every run.", history, of_results),
        View("results", "Each input row of the fleet.", results, of_results),
        view("checks", "Each check made on an axis of the fleet.", tables["checks"], _OF_AXES),
        view(
            "recommendations",
            "Each option for an axis of the fleet.",
            tables["recommendations"],
            _OF_AXES,
        ),
        view(
            "input_issues",
            "Each bad or doubtful cell of the fleet.",
            tables["input_issues"],
            _ISSUES,
        ),
        view(
            "changes",
            "Each axis that changed, came or went, in every run.",
            CHANGE_COLUMNS.values(),
        ),
        *_findings_views(output, runs),
        view(
            "catalog_parts",
            "Each part in the catalog of each run of the fleet.",
            [RUN_ID, *PART_COLUMNS.values()],
            _CATALOG,
        ),
        View(
            "catalog_motors",
            "Each motor in the catalog of each run of the fleet.",
            _CATALOG.replace("{stored}", motors),
            _comments(motor_columns),
        ),
        *(
            View(name, about, query, {n: text or of_results[n] for n, text in comments.items()})
            for name, (about, query, comments) in QUESTIONS.items()
        ),
    ]


def _history(output: Path, runs: Sequence[Run], own_columns: Sequence[str]) -> str:
    """The results of every run, with each own column under the name that `Run.scan` gives it."""
    cells = {name: _identifier(name) for name in (*RESULT_COLUMNS, *own_columns)}
    run_ids: dict[tuple[str, str], list[str]] = {}
    for run in runs:
        for names in run.displaced_columns.items():
            run_ids.setdefault(names, []).append(literal(run.run_id))
    spelt = {name.lower(): name for name in cells}
    moved = set()
    for (stored, shown), ids in run_ids.items():
        is_theirs, theirs = f"run_id IN ({', '.join(ids)})", spelt.get(shown.lower(), shown)
        moved.add(theirs)
        cells[theirs] = f"if({is_theirs}, {_identifier(stored)}::TEXT, {cells[theirs]}::TEXT)"
        if ours := RESULT_COLUMNS.get(stored.casefold()):
            typed = f"try_cast({cells[ours.name]} AS {_SQL_TYPES[ours.dtype]})"
            cells[ours.name] = f"if({is_theirs}, NULL, {typed})"
    # Runs that are older than this column have accepted nothing.
    cells["is_accepted"] = f"coalesce({cells['is_accepted']}, false)"

    rows = f"FROM {_files(output, 'results')} UNION ALL BY NAME {_no_rows(RESULT_COLUMNS.values())}"
    for name in sorted(moved):
        rows += f" UNION ALL BY NAME (SELECT NULL::TEXT AS {_identifier(name)} WHERE false)"
    named = ", ".join(f"{cell} AS {_identifier(name)}" for name, cell in cells.items())
    return f"SELECT {named} FROM ({rows})"


def _findings_views(output: Path, runs: Sequence[Run]) -> list[View]:
    def table(file: str, columns: Mapping[str, Column]) -> str:
        # DuckDB refuses a pattern that fits no file.
        is_stored = any(run.has(file) for run in runs)
        return _stored(output, file, columns.values()) if is_stored else _no_rows(columns.values())

    findings = _IN_FLEET.format(stored=table(FINDINGS, FINDING_COLUMNS))
    if not all(run.has(FINDINGS) for run in runs):
        axis = ("run_id", "axis_index", *AXIS_KEY, "verdict", "source_file", "source_row")
        older = FINDINGS_OF_OLDER_RUNS.format(
            scope=table("scope", SCOPE_COLUMNS),
            run=table("run", RUN_COLUMNS),
            results=table("results", {name: RESULT_COLUMNS[name] for name in axis}),
            checks=table("checks", CHECK_COLUMNS),
            file_name=_FILE_NAME,
        )
        findings += f"UNION ALL BY NAME FROM ({older})"
    return [
        View(FINDINGS, "Each finding of the fleet.", findings, _comments(FINDING_COLUMNS.values())),
        View(
            CLOSED,
            "Each finding that went away, in every run.",
            f"FROM {table(CLOSED, CLOSED_COLUMNS)}",
            _comments(CLOSED_COLUMNS.values()),
        ),
        View(
            LOSSES,
            "Each finding that went away unmended, and each loss of judged axes, in every run.",
            f"FROM {table(LOSSES, LOSS_COLUMNS)}",
            _comments(LOSS_COLUMNS.values()),
        ),
        View(
            TREND,
            "The fleet's findings after each run, pruned ones too.",
            f"SELECT DISTINCT * FROM {table(TREND, TREND_COLUMNS)} ORDER BY finished_at",
            _comments(TREND_COLUMNS.values()),
        ),
    ]


def statements(views: Iterable[View]) -> str:
    lines = []
    for name, about, query, comments in views:
        lines += [f"CREATE VIEW {name} AS {query}", f"COMMENT ON VIEW {name} IS {literal(about)}"]
        lines += [
            f"COMMENT ON COLUMN {name}.{_identifier(column)} IS {literal(comment)}"
            for column, comment in comments.items()
        ]
    return ";\n".join(lines)


def _comments(columns: Iterable[Column]) -> dict[str, str]:
    return {column.name: comment(column) for column in columns}


def comment(column: Column) -> str:
    unit = f" In {column.unit}." if column.unit else ""
    words = f" One of {', '.join(column.words)}." if column.words else ""
    return column.description + unit + words


def _own_columns(runs: Sequence[Run]) -> list[str]:
    """The user's own columns of all runs. SQL ignores case, so the first spelling counts."""
    names = {name: name for name in RESULT_COLUMNS}
    for run in runs:
        for audit in run.audits:
            for name in audit.own_columns:
                names.setdefault(name.encode().lower().decode(), name)
    return [name for name in names.values() if name and name not in RESULT_COLUMNS]


def _stored(output: Path, file: str, columns: Iterable[Column]) -> str:
    """A table of every run. The empty branch supplies columns that are younger than all runs."""
    names = ", ".join(_identifier(column.name) for column in columns)
    rows = f"FROM {_files(output, file)} UNION ALL BY NAME {_no_rows(columns)}"
    return f"(SELECT {names} FROM ({rows}))"


def _files(output: Path, file: str) -> str:
    pattern = f"{glob.escape((output.resolve() / RUNS).as_posix())}/*/{file}.parquet"
    return f"read_parquet({literal(pattern)}, union_by_name = true, hive_partitioning = false)"


def _no_rows(columns: Iterable[Column]) -> str:
    cells = ", ".join(f"NULL::{_SQL_TYPES[c.dtype]} AS {_identifier(c.name)}" for c in columns)
    return f"(SELECT {cells} WHERE false)"


def literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def _identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
