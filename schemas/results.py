"""The columns of the result tables. Names here are promised to users: add, never rename."""

from dataclasses import replace

import polars as pl

from schemas.axes import AXIS_COLUMNS, AXIS_KEY, ROW_COLUMNS
from schemas.column import Column, by_name
from schemas.issues import ISSUE_COLUMNS
from schemas.text import Text

# From best to worst, so that a status can be kept as its position.
STATUSES = ("pass", "review", "fail")
VERDICTS = (*STATUSES, "invalid", "unfitted")
# From the most urgent to the least.
FAILURE_RISKS = ("overload", "wear", "margin", "fit")
REMEDIES = ("find_out", "set_trip", "limit_torque", "align", "change_spider", "replace")

RUN_ID = Column(
    "run_id", pl.String, Text("Run", "Lauf"), "The run that made the row.", required=True
)

# An invalid row may lack even a required cell.
_AS_UNDERSTOOD = {name: replace(column, required=False) for name, column in AXIS_COLUMNS.items()}
_AXIS = (RUN_ID, ROW_COLUMNS["axis_index"], *(_AS_UNDERSTOOD[name] for name in AXIS_KEY))

RESULT_COLUMNS = by_name(
    *_AXIS,
    Column(
        "verdict",
        pl.String,
        Text("Verdict", "Urteil"),
        "What became of the axis.",
        words=VERDICTS,
        required=True,
    ),
    Column(
        "governing_check",
        pl.String,
        Text("Governing check", "Maßgebende Prüfung"),
        "The check that decides the verdict.",
    ),
    Column(
        "utilisation",
        pl.Float64,
        Text("Utilisation", "Auslastung"),
        "The highest finite demand over capacity, in the strict reading. 1 is the limit.",
        at_least=0,
    ),
    Column(
        "reason",
        pl.String,
        Text("Reason", "Begründung"),
        "Why the axis has this verdict.",
        required=True,
    ),
    Column(
        "action",
        pl.String,
        Text("Action", "Maßnahme"),
        "What to do first, in at most 40 words. Empty for a pass.",
    ),
    Column(
        "part_id",
        pl.String,
        Text("Installed part", "Eingebautes Teil"),
        "The part that the designation names; empty if it fits none or several.",
    ),
    Column(
        "load_part_id",
        pl.String,
        Text("Part on the load side", "Teil auf der Lastseite"),
        "Only with two different hubs: the part whose hub is on the load shaft.",
    ),
    Column(
        "installed_variant",
        pl.String,
        Text("Installed variant", "Eingebaute Ausführung"),
        "The spider or build, if all parts that the designation fits have the same.",
    ),
    Column(
        "parts_matched",
        pl.Int64,
        Text("Parts matched", "Passende Teile"),
        "How many parts the axis was judged against.",
        at_least=0,
    ),
    Column(
        "judged_part_id",
        pl.String,
        Text("Part shown", "Gezeigtes Teil"),
        "The part whose figures are shown. Of several: the best if all fail, else the worst.",
    ),
    Column("method", pl.String, Text("Method", "Verfahren"), "The part's sizing method."),
    Column(
        "part_source", pl.String, Text("Source", "Quelle"), "Where the part's figures come from."
    ),
    Column(
        "notes",
        pl.String,
        Text("Notes", "Hinweise"),
        "The part's note, and remarks that do not change the verdict.",
    ),
    Column(
        "assumptions", pl.String, Text("Assumptions", "Annahmen"), "What was taken for granted."
    ),
    Column(
        "recommended_part_id", pl.String, Text("Recommended part", "Empfohlenes Teil"), "Option 1."
    ),
    Column(
        "recommended_grade",
        pl.String,
        Text("Its grade", "Dessen Bewertung"),
        "The grade of option 1.",
        words=STATUSES[:2],
    ),
    Column(
        "recommended_order_code",
        pl.String,
        Text("Order string", "Bestelltext"),
        "The order string of option 1.",
    ),
    Column(
        "remedy_peak_torque_nm",
        pl.Float64,
        Text("Torque limit to set", "Einzustellende Momentgrenze"),
        "The highest motor peak torque at which the axis passes as it is.",
        unit="Nm",
        above=0,
    ),
    Column(
        "remedy_misalignment_scale",
        pl.Float64,
        Text("Misalignment factor", "Versatzfaktor"),
        "The axis passes once every measured misalignment is scaled by this.",
        above=0,
    ),
    Column(
        "remedy_radial_misalignment_mm",
        pl.Float64,
        Text("Radial misalignment to reach", "Radialversatz, Ziel"),
        "The radial misalignment, so scaled.",
        unit="mm",
        at_least=0,
    ),
    Column(
        "remedy_angular_misalignment_deg",
        pl.Float64,
        Text("Angular misalignment to reach", "Winkelversatz, Ziel"),
        "The angular misalignment, so scaled.",
        unit="deg",
        at_least=0,
    ),
    Column(
        "remedy_axial_misalignment_mm",
        pl.Float64,
        Text("Axial misalignment to reach", "Axialversatz, Ziel"),
        "The axial misalignment, so scaled.",
        unit="mm",
        at_least=0,
    ),
    Column(
        "remedy_trip_min_nm",
        pl.Float64,
        Text("Lowest trip torque to set", "Ausrückmoment, Ziel von"),
        "The lowest setting of a safety coupling with which the axis passes.",
        unit="Nm",
        above=0,
    ),
    Column(
        "remedy_trip_max_nm",
        pl.Float64,
        Text("Highest trip torque to set", "Ausrückmoment, Ziel bis"),
        "The highest such setting.",
        unit="Nm",
        above=0,
    ),
    Column(
        "remedy_spider_part_id",
        pl.String,
        Text("Spider change", "Zahnkranzwechsel"),
        "The part that a change of spider alone makes, if it then passes; or the worn one, anew.",
    ),
    Column(
        "unknowns",
        pl.String,
        Text("Unknowns", "Offene Werte"),
        'For a review: every open value, split by ", ". Unless it is missing in the list, '
        'its name starts with "catalog." or "maker.".',
    ),
    Column(
        "settle_column",
        pl.String,
        Text("Value to find", "Zu klärender Wert"),
        "For a review: the unknown to find first.",
    ),
    Column(
        "settle_in",
        pl.String,
        Text("Missing in", "Fehlt in"),
        "Who can supply it: the axis list, the catalog, or only the maker.",
        words=("list", "catalog", "maker"),
    ),
    Column(
        "settle_bound",
        pl.String,
        Text("Passes if", "Besteht bei"),
        "How that value alone makes the axis pass; empty if no single value does.",
        words=("at_most", "at_least", "is"),
    ),
    Column(
        "settle_value",
        pl.Float64,
        Text("Tipping value", "Grenzwert"),
        "The number at which it tips, in that column's unit.",
    ),
    Column(
        "settle_word",
        pl.String,
        Text("Tipping word", "Grenzangabe"),
        "The same where the column holds a word.",
    ),
    Column(
        "twist_arcmin",
        pl.Float64,
        Text("Twist", "Verdrehwinkel"),
        "How far the coupling twists under peak torque.",
        unit="arcmin",
        at_least=0,
    ),
    Column(
        "natural_frequency_hz",
        pl.Float64,
        Text("Natural frequency", "Eigenfrequenz"),
        "Of motor, coupling and load as two masses on a spring.",
        unit="Hz",
        at_least=0,
    ),
    Column(
        "inertia_ratio",
        pl.Float64,
        Text("Inertia ratio", "Trägheitsverhältnis"),
        "Load inertia over motor inertia, both at coupling speed.",
        at_least=0,
    ),
    Column(
        "radial_force_n",
        pl.Float64,
        Text("Radial restoring force", "Radiale Rückstellkraft"),
        "What the radial misalignment puts on the bearings.",
        unit="N",
        at_least=0,
    ),
    Column(
        "axial_force_n",
        pl.Float64,
        Text("Axial restoring force", "Axiale Rückstellkraft"),
        "What the axial misalignment puts on the bearings.",
        unit="N",
        at_least=0,
    ),
    Column(
        "failure_risk",
        pl.String,
        Text("Failure risk", "Ausfallrisiko"),
        "For a failure: it will slip or break, wears, lacks the maker's margin, or is unsuited.",
        words=FAILURE_RISKS,
    ),
    Column(
        "not_checked",
        pl.String,
        Text("Not checked", "Nicht geprüft"),
        'The checks that lacked data, split by ", ".',
    ),
    Column(
        "first_remedy",
        pl.String,
        Text("First remedy", "Erste Maßnahme"),
        "What the action names first; empty if it knows no remedy.",
        words=REMEDIES,
    ),
    Column(
        "typical_verdict",
        pl.String,
        Text("With typical values", "Mit typischen Werten"),
        "For a review: its verdict with typical values in the empty cells. It is no proof.",
        words=STATUSES,
    ),
    Column(
        "typical_reason",
        pl.String,
        Text("Reason with typical values", "Begründung mit typischen Werten"),
        "Why a review has that typical verdict.",
    ),
    Column(
        "typical_values",
        pl.String,
        Text("Typical values used", "Verwendete typische Werte"),
        'The cells that typical values filled, as "column=value; column=value".',
    ),
    Column(
        "typical_part_id",
        pl.String,
        Text("Part with typical values", "Teil bei typischen Werten"),
        "Option 1 with typical values, if the axis does not pass even with them.",
    ),
    Column(
        "typical_order_code",
        pl.String,
        Text("Order string with typical values", "Bestelltext bei typischen Werten"),
        "The order string of that part.",
    ),
    Column(
        "catalog_motor_id",
        pl.String,
        Text("Catalog motor", "Katalogmotor"),
        'The catalog motor that was used; several are split by "; ".',
    ),
    Column(
        "motor_source",
        pl.String,
        Text("Source of the motor", "Quelle des Motors"),
        "Where that motor's figures come from; empty if the list left none to fill in.",
    ),
    Column(
        "is_accepted",
        pl.Boolean,
        Text("Accepted", "Akzeptiert"),
        "Whether the axis has findings, and every one of them is accepted.",
    ),
    Column(
        "cautions",
        pl.String,
        Text("Cautions", "Zu beachten"),
        "What the action has no room for: further remedies, and the changes that option 1 brings.",
    ),
    Column(
        "typical_utilisation",
        pl.Float64,
        Text("Utilisation with typical values", "Auslastung mit typischen Werten"),
        "For a review: its utilisation with typical values in the empty cells.",
        at_least=0,
    ),
    Column(
        "least_torque_nm",
        pl.Float64,
        Text("Least rated torque", "Mindestens nötiges Nennmoment"),
        "For a general axis with no known coupling: one rated below this is too small.",
        unit="Nm",
        above=0,
    ),
    Column(
        "typical_torque_nm",
        pl.Float64,
        Text("Likely sufficient rated torque", "Voraussichtlich ausreichendes Nennmoment"),
        "For the same axes: one rated above this is likely fine. Empty under periodic torque.",
        unit="Nm",
        above=0,
    ),
    Column(
        "torque_on_motor_shaft_only",
        pl.Boolean,
        Text("On the motor's shaft only", "Nur auf der Motorwelle"),
        "Whether those two torques hold only if the coupling sits on the motor's shaft.",
    ),
    Column(
        "holds_weight",
        pl.Boolean,
        Text("Holds a weight", "Hält eine Last"),
        "Whether a load would drop if the coupling of this general axis or hoist parted.",
    ),
    ROW_COLUMNS["source_file"],
    ROW_COLUMNS["source_row"],
    ROW_COLUMNS["joined_from"],
    ROW_COLUMNS["machine_text"],
    *_AS_UNDERSTOOD.values(),
)

CHECK_COLUMNS = by_name(
    *_AXIS,
    Column("check_name", pl.String, Text("Check", "Prüfung"), "What was checked.", required=True),
    Column(
        "status",
        pl.String,
        Text("Status", "Status"),
        "Pass holds in the strict reading; fail in the lenient one too.",
        words=STATUSES,
        required=True,
    ),
    Column(
        "demand_lenient",
        pl.Float64,
        Text("Demand, lenient", "Bedarf, günstig"),
        "The demand with each unknown at its most favourable; empty if unbounded.",
    ),
    Column(
        "demand_strict",
        pl.Float64,
        Text("Demand, strict", "Bedarf, streng"),
        "The demand with each unknown at its worst; empty if unbounded.",
    ),
    Column(
        "capacity_lenient",
        pl.Float64,
        Text("Capacity, lenient", "Grenze, günstig"),
        "The limit at its most favourable; empty if unbounded.",
    ),
    Column(
        "capacity_strict",
        pl.Float64,
        Text("Capacity, strict", "Grenze, streng"),
        "The limit at its worst; 0 if none is published.",
    ),
    Column("unit", pl.String, Text("Unit", "Einheit"), "The unit of demand and capacity."),
    Column(
        "is_ratio",
        pl.Boolean,
        Text("Is a ratio", "Ist ein Verhältnis"),
        "Whether the check has a utilisation.",
        required=True,
    ),
    Column(
        "utilisation_lenient",
        pl.Float64,
        Text("Utilisation, lenient", "Auslastung, günstig"),
        "Demand over capacity; empty if unbounded or no ratio.",
        at_least=0,
    ),
    Column(
        "utilisation_strict",
        pl.Float64,
        Text("Utilisation, strict", "Auslastung, streng"),
        "Demand over capacity; empty if unbounded or no ratio.",
        at_least=0,
    ),
)

RECOMMENDATION_COLUMNS = by_name(
    *_AXIS,
    Column(
        "rank",
        pl.Int64,
        Text("Rank", "Rang"),
        "1 is the best option.",
        at_least=1,
        at_most=3,
        required=True,
    ),
    Column("part_id", pl.String, Text("Part", "Teil"), "The part to fit.", required=True),
    Column(
        "grade",
        pl.String,
        Text("Grade", "Bewertung"),
        "Its verdict on this axis.",
        words=STATUSES[:2],
        required=True,
    ),
    Column(
        "order_code",
        pl.String,
        Text("Order string", "Bestelltext"),
        "The maker's order string, with both bores.",
        required=True,
    ),
    Column(
        "utilisation",
        pl.Float64,
        Text("Utilisation", "Auslastung"),
        "Its highest finite strict utilisation on this axis.",
        at_least=0,
    ),
    Column("reason", pl.String, Text("Reason", "Begründung"), "Why the grade is only review."),
    Column(
        "spider_only",
        pl.Boolean,
        Text("Spider only", "Nur Zahnkranz"),
        "Whether the installed hubs can stay.",
        required=True,
    ),
    Column(
        "screw_torque_nm",
        pl.Float64,
        Text("Screw torque", "Schraubenanzugsmoment"),
        "The tightening torque of the hub screws.",
        unit="Nm",
        above=0,
    ),
    Column(
        "differences",
        pl.String,
        Text("Differences", "Unterschiede"),
        "What changes against the installed part.",
    ),
)

RESULT_TABLES = {
    "results": RESULT_COLUMNS,
    "checks": CHECK_COLUMNS,
    "recommendations": RECOMMENDATION_COLUMNS,
    "input_issues": by_name(RUN_ID, *ISSUE_COLUMNS.values()),
}
