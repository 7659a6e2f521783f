"""An empty axis list to fill in."""

import io
from pathlib import Path

import xlsxwriter

from flows.errors import AuditError
from flows.lists.files import write_new_file
from flows.tables.cells.text_cells import vocabulary
from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.column import Column

_LAST_ROW = 1_048_575

# Enough for a first audit, of a standard motor or of a servo motor.
FIRST_COLUMNS = (
    *AXIS_KEY,
    "coupling",
    "motor_power_kw",
    "rated_speed_rpm",
    "motor_iec_frame",
    "motor_type_code",
    "application",
)
COLUMNS = {name: AXIS_COLUMNS[name] for name in (*FIRST_COLUMNS, *AXIS_COLUMNS)}
_ADVICE = (
    "One row for each axis. The yellow columns are enough to start with.",
    "Name the axis and its coupling. For a standard motor give power, speed and frame; for a servo "
    "motor its type code, or a torque.",
    "Leave empty what you do not know: the audit asks for what matters. Columns of your own are "
    "carried through.",
)


def write_template(path: Path) -> None:
    """Write a workbook or a CSV, as the ending says. A file that is there already is kept."""
    writers = {".xlsx": _workbook, ".csv": _csv}
    if path.suffix.lower() not in writers:
        raise AuditError(
            f"{path}: a template is a workbook or a CSV. End its name in .xlsx or .csv."
        )
    write_new_file(path, writers[path.suffix.lower()]())


def _csv() -> bytes:
    # The byte order mark makes Excel keep the file in UTF-8.
    return (",".join(COLUMNS) + "\r\n").encode("utf-8-sig")


def _workbook() -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        _add_list(book)
        _add_guide(book)
    return content.getvalue()


def _add_list(book: xlsxwriter.Workbook) -> None:
    sheet = book.add_worksheet("Axes")
    further = book.add_format({"bold": True, "bg_color": "#E7EBF0", "bottom": 1})
    first = book.add_format({"bold": True, "bg_color": "#FFE08A", "bottom": 1})
    # As text, the machine 00420 keeps its zeros and the axis 1-2 does not become a date.
    text = book.add_format({"num_format": "@"})
    for position, column in enumerate(COLUMNS.values()):
        is_free_text = not (column.dtype().is_float() or vocabulary(column))
        width = (
            28 if column.name in ("coupling", "motor_type_code") else max(len(column.name) + 3, 16)
        )
        sheet.set_column(position, position, width, text if is_free_text else None)
        sheet.write_string(
            0, position, column.name, first if column.name in FIRST_COLUMNS else further
        )
        help_text = {"input_title": column.label.en, "input_message": _help(column)}
        words = list(vocabulary(column))
        rule: dict[str, object]
        rule = {"validate": "list", "source": words} if words else {"validate": "any"}
        # The application may also be a driven machine, in any words.
        rule |= {"show_error": column.name != "application"}
        sheet.data_validation(1, position, _LAST_ROW, position, rule | help_text)
    sheet.freeze_panes(1, list(COLUMNS).index("axis_id") + 1)


def _help(column: Column) -> str:
    return f"{column.description} In {column.unit}." if column.unit else column.description


def _add_guide(book: xlsxwriter.Workbook) -> None:
    sheet = book.add_worksheet("Guide")
    bold = book.add_format({"bold": True})
    for row, line in enumerate(_ADVICE):
        sheet.write(row, 0, line, None if row else bold)
    top = len(_ADVICE) + 1
    sheet.write_row(top, 0, ("Column", "Meaning", "Unit", "Description", "Choices"), bold)
    for row, column in enumerate(COLUMNS.values(), start=top + 1):
        cells = (column.name, column.label.en, column.unit, column.description)
        sheet.write_row(row, 0, (*cells, ", ".join(vocabulary(column))))
    for position, width in enumerate((27, 25, 11, 72, 72)):
        sheet.set_column(position, position, width)
