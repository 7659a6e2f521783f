"""The columns of the tables that describe a stored run."""

import polars as pl

from schemas.column import Column, by_name
from schemas.results import RUN_ID, VERDICTS
from schemas.text import Text

# The file that marks a folder as a stored run.
MANIFEST = "run.json"

RUN_COLUMNS = by_name(
    RUN_ID,
    Column(
        "kind",
        pl.String,
        Text("Kind", "Art"),
        "Whether it read exports, judged stored axes again, or took a plant out of the fleet.",
        words=("audit", "recheck", "retire"),
    ),
    Column("created_at", pl.Datetime, Text("Start", "Beginn"), "When it began, in UTC."),
    Column(
        "finished_at",
        pl.Datetime,
        Text("End", "Ende"),
        "When its tables were done, in UTC. This is the order of the runs.",
    ),
    Column("axes", pl.Int64, Text("Axes", "Achsen"), "How many rows it judged."),
    *(
        Column(f"{v}_count", pl.Int64, Text(v, v), f"How many have the verdict {v}.")
        for v in VERDICTS
    ),
    Column(
        "regressions",
        pl.Int64,
        Text("Regressions", "Verschlechterungen"),
        "How many axes got worse.",
    ),
    Column(
        "open_findings",
        pl.Int64,
        Text("Open findings", "Offene Befunde"),
        "How many of its findings are not accepted. Empty if the run stored no findings.",
    ),
    Column(
        "accepted_findings",
        pl.Int64,
        Text("Accepted findings", "Akzeptierte Befunde"),
        "How many are accepted.",
    ),
    Column(
        "new_findings",
        pl.Int64,
        Text("New findings", "Neue Befunde"),
        "How many of the open ones are new.",
    ),
    Column(
        "catalog_digest",
        pl.String,
        Text("Catalog hash", "Katalog-Hash"),
        "The SHA-256 of the catalog's content.",
    ),
    Column(
        "program_version",
        pl.String,
        Text("Program version", "Programmversion"),
        "The version of coupling-audit that made it.",
    ),
    Column(
        "format_version",
        pl.Int64,
        Text("Format version", "Formatversion"),
        "The version of the stored format.",
    ),
)

# What a run replaces in the fleet. Each row names a plant or a file.
SCOPE_COLUMNS = by_name(
    RUN_ID,
    RUN_COLUMNS["finished_at"],
    Column("plant", pl.String, Text("Plant", "Werk"), "A plant that has rows in the run."),
    Column(
        "file_name",
        pl.String,
        Text("File", "Datei"),
        "The name of a source file, which stands for its rows that have no plant.",
    ),
    Column(
        "is_retired",
        pl.Boolean,
        Text("Retired", "Ausgemustert"),
        "Whether the run took it out of the fleet.",
    ),
)
