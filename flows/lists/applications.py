"""What free text in `application` means. That depends on the motor, so it takes the whole axis."""

import polars as pl

from flows.catalog.catalog import Catalog
from flows.catalog.type_codes import find_motors
from flows.lists.axis_list import Export
from flows.tables.messages import input_issues, shown
from schemas.axes import APPLICATIONS, AXIS_COLUMNS
from schemas.driven_machines import names_driven_machine, names_positioning
from schemas.labels import labelled
from schemas.motor_rules import IS_CALLED_SERVO, IS_INDUCTION, MAY_BE_INDUCTION
from schemas.text import Language, Text, say

_UNKNOWN = Text(
    '{column} "{cell}" is not a known word. Write one of {words}, or leave it empty.',
    '{column} "{cell}" ist kein bekanntes Wort. Möglich sind {words} oder eine leere Zelle.',
)
_ON_SERVO = Text(
    '{column} "{cell}" does not say how the servo motor drives it. Write one of {words}, or '
    "leave it empty.",
    '{column} "{cell}" sagt nicht, wie der Servomotor antreibt. Möglich sind {words} oder eine '
    "leere Zelle.",
)
_COUNTS_AS_EMPTY = Text(
    '{column} "{cell}" is not a known word, and counts as empty. If it is a positioning axis, '
    "write one of {words}.",
    '{column} "{cell}" ist kein bekanntes Wort und gilt als leer. Falls es eine '
    "Positionierachse ist: eines von {words} eintragen.",
)
_TEXT, _CODE = pl.col("raw_value"), pl.col("motor_type_code")


def settle_applications(
    export: Export, catalog: Catalog | None, language: Language
) -> tuple[pl.DataFrame, list[pl.DataFrame]]:
    """The axes with nothing but our words in `application`, and the input issues."""
    axes = export.axes
    is_text = ~axes["application"].is_in(APPLICATIONS)
    if not is_text.any():
        return axes, []
    needed = {"axis_index", "source_file", "motor_type_code", *IS_INDUCTION.meta.root_names()}
    rows = axes.select(sorted(needed)).filter(is_text)
    rows = rows.with_columns(raw_value="application", application=pl.lit(None, pl.String))
    is_found = pl.lit(False)
    if catalog and rows["motor_type_code"].count():
        found = find_motors(rows["motor_type_code"], catalog.motors)["motor_type_code"]
        is_found = _CODE.is_in(found.implode())
    rows = rows.with_columns(
        pl.col("motor_class").fill_null(pl.when(is_found | IS_CALLED_SERVO).then(pl.lit("servo"))),
        is_machine=names_driven_machine(_TEXT),
    )
    is_general = pl.col("is_machine") & pl.col("motor_class").ne_missing("servo")
    # A column such as "Description" only might mean the application, so it spoils no row.
    described = [
        reading.source_file
        for reading in export.readings
        if any(h.column == "application" and h.carried_as for h in reading.headers)
    ]
    # A bare frame number may be a servo motor's flange, so against such words it proves nothing.
    by_nameplate = (
        rows.with_columns(application=pl.lit("belt"))
        .select(IS_INDUCTION | MAY_BE_INDUCTION)
        .to_series()
    )
    is_induction = IS_INDUCTION & (by_nameplate | ~names_positioning(_TEXT))
    rows = rows.with_columns(is_induction=is_induction)
    is_harmless = pl.col("is_induction") | pl.col("source_file").is_in(described)

    def said(text: Text) -> pl.Expr:
        label = labelled(AXIS_COLUMNS["application"]).to(language)
        return say(text, language, column=label, cell=shown(_TEXT), words=", ".join(APPLICATIONS))

    on_servo = pl.when("is_machine").then(said(_ON_SERVO))
    left = rows.filter(~is_general)
    general = rows.filter(is_general)["axis_index"].implode()
    application = (
        pl.when(pl.col("axis_index").is_in(general))
        .then(pl.lit("general"))
        .when(~is_text)
        .then("application")
    )
    return axes.with_columns(application=application), [
        input_issues(
            left.filter(among),
            "application",
            severity,
            on_servo.otherwise(said(text)),
        )
        for among, severity, text in (
            (is_harmless, "warning", _COUNTS_AS_EMPTY),
            (~is_harmless, "error", _UNKNOWN),
        )
    ]
