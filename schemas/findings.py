"""The columns of findings, and of the file that accepts them. Add names, never rename."""

from dataclasses import replace

import polars as pl

from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.column import Column, by_name, spellings
from schemas.results import RESULT_COLUMNS, RUN_ID
from schemas.runs import RUN_COLUMNS
from schemas.text import Text

# The `check_name` of an invalid row's finding.
INVALID_ROW = "invalid"

LAPSES = {
    "date": Text("its date has passed", "die Frist ist abgelaufen"),
    "coupling": Text("another coupling is installed", "eine andere Kupplung ist eingebaut"),
    "mended": Text("its finding was mended in between", "ihr Befund war zwischenzeitlich behoben"),
    "utilisation": Text(
        "the utilisation is not within its limit", "die Auslastung liegt nicht in ihrer Grenze"
    ),
}
OUTCOMES = {
    "value_deleted": Text("a value was deleted from the list", "ein Wert wurde gelöscht"),
    "left_list": Text("the axis has left the list", "die Achse fehlt jetzt in der Liste"),
    "catalog_lost": Text(
        "a catalog file is missing or shorter", "eine Katalogdatei fehlt oder ist kürzer"
    ),
    "invalid": Text("the row is now invalid", "die Zeile ist jetzt ungültig"),
    "review": Text("it is now in review", "sie ist jetzt zu klären"),
    "rules_changed": Text(
        "a new version's rules find no fault", "die Regeln einer neuen Version finden keinen Mangel"
    ),
    "mended": Text("it is mended", "sie ist behoben"),
}
# The ways in which `--fail-on new` is met: by a finding, or by a loss.
FINDING_ALARMS = ("appeared", "lapsed", "other_coupling", "grown")
LOSS_ALARMS = ("not_mended", "axes_lost")

_KEY = [RESULT_COLUMNS[name] for name in AXIS_KEY]
_CHECK_NAME = Column(
    "check_name",
    pl.String,
    Text("Check", "Prüfung"),
    f"The check that fails, or {INVALID_ROW} for an invalid row.",
)
_FIRST_SEEN = Column(
    "first_seen",
    pl.Datetime,
    Text("First seen", "Erstmals gesehen"),
    "The start, in UTC, of the run since which every run of the plant has had it.",
)
_MAX_UTILISATION = Column(
    "max_utilisation",
    pl.Float64,
    Text("Accepted up to utilisation", "Akzeptiert bis Auslastung"),
    "The highest utilisation that the entry accepts.",
    above=0,
    at_most=100,  # Every finding is above 100 %, so more than this was meant as per cent.
    aliases=spellings("Max utilization; Utilisation limit; Max Auslastung; Auslastungsgrenze"),
)

FINDING_COLUMNS = by_name(
    RUN_ID,
    RESULT_COLUMNS["axis_index"],
    *_KEY,
    _CHECK_NAME,
    replace(
        RESULT_COLUMNS["utilisation"],
        description="That check's, in the strict reading or, if that is unbounded, the lenient.",
    ),
    _FIRST_SEEN,
    Column(
        "is_new",
        pl.Boolean,
        Text("New", "Neu"),
        "Whether it is not accepted, and has not been told as it is now. `alarm` says why.",
    ),
    Column(
        "alarm",
        pl.String,
        Text("Alarm", "Alarm"),
        "Why it is new. Runs before version 0.3 do not say.",
        words=FINDING_ALARMS,
    ),
    Column(
        "told_utilisation",
        pl.Float64,
        Text("Utilisation when told", "Auslastung bei der Meldung"),
        "Its utilisation when it was last told before this run. Growth is measured from there.",
    ),
    Column(
        "is_accepted",
        pl.Boolean,
        Text("Accepted", "Akzeptiert"),
        "Whether an entry that has not lapsed accepts it.",
    ),
    Column("accepted_by", pl.String, Text("Accepted by", "Akzeptiert von"), "Who made the entry."),
    Column("accepted_why", pl.String, Text("Why", "Grund"), "The entry's reason."),
    Column(
        "accepted_until", pl.Date, Text("Accepted until", "Akzeptiert bis"), "The entry's last day."
    ),
    _MAX_UTILISATION,
    Column(
        "lapse",
        pl.String,
        Text("Lapsed", "Erloschen"),
        "Why the entry no longer accepts it.",
        words=tuple(LAPSES),
    ),
    RESULT_COLUMNS["source_file"],
    RESULT_COLUMNS["source_row"],
)

CLOSED_COLUMNS = by_name(
    RUN_ID,
    replace(
        RESULT_COLUMNS["axis_index"],
        description="The position of the axis in its run; empty if it has left the list.",
    ),
    *_KEY,
    replace(_CHECK_NAME, description=f"The check that failed, or {INVALID_ROW}."),
    replace(_FIRST_SEEN, description="What it was in the run before."),
    Column(
        "outcome",
        pl.String,
        Text("Outcome", "Ausgang"),
        "What became of it. Only mended and rules_changed say that the check now passes.",
        words=tuple(OUTCOMES),
    ),
    Column(
        "deleted_columns",
        pl.String,
        Text("Deleted values", "Gelöschte Werte"),
        'For value_deleted: the cells that the check read and that are now empty, split by ", ".',
    ),
)

LOSS_COLUMNS = by_name(
    *(column for name, column in CLOSED_COLUMNS.items() if name != "first_seen"),
    Column(
        "alarm",
        pl.String,
        Text("Alarm", "Alarm"),
        "Whether a finding went away unmended, or a plant or list lost judged axes.",
        words=LOSS_ALARMS,
    ),
    Column(
        "judged_before",
        pl.Int64,
        Text("Judged before", "Beurteilt vorher"),
        "For axes_lost: how many axes had the verdict pass, review or fail.",
    ),
    Column("judged_now", pl.Int64, Text("Judged now", "Beurteilt jetzt"), "How many have now."),
    replace(RESULT_COLUMNS["source_file"], description="The list that had them.", required=False),
)

TREND_COLUMNS = by_name(
    replace(RUN_ID, description="A run, which may since have been pruned."),
    RUN_COLUMNS["finished_at"],
    replace(
        RUN_COLUMNS["open_findings"],
        description="How many findings of the whole fleet were not accepted after it.",
    ),
    replace(RUN_COLUMNS["accepted_findings"], description="How many were accepted."),
    replace(RUN_COLUMNS["new_findings"], description="How many were new in that run."),
)

ENTRY_COLUMNS = by_name(
    *(replace(AXIS_COLUMNS[name], required=name == "axis_id") for name in AXIS_KEY),
    replace(
        _CHECK_NAME,
        description="The check's name or label. Empty accepts every finding of the axis.",
        aliases=spellings("Finding; Befund; Nachweis; Kryterium"),
    ),
    _MAX_UTILISATION,
    Column(
        "until",
        pl.String,
        Text("Until", "Bis"),
        "The last day on which the entry holds.",
        required=True,
        aliases=spellings(
            "Accepted until; Valid until; Expires; Akzeptiert bis; Gültig bis; Befristet bis; "
            "Frist; Do; Ważne do"
        ),
    ),
    Column(
        "by",
        pl.String,
        Text("By", "Von"),
        "Who decided.",
        required=True,
        aliases=spellings(
            "Accepted by; Approved by; Who; Akzeptiert von; Freigegeben von; Durch; Wer; Kto; Przez"
        ),
    ),
    Column(
        "why",
        pl.String,
        Text("Why", "Grund"),
        "The reason.",
        required=True,
        aliases=spellings("Accepted why; Reason; Begründung; Warum; Powód; Uzasadnienie"),
    ),
)
