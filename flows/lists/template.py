"""An empty axis list to fill in."""

import io
from pathlib import Path

import xlsxwriter

from flows.errors import AuditError
from flows.tables.text_cells import vocabulary
from schemas.axes import AXIS_COLUMNS
from schemas.column import Column

_LAST_ROW = 1_048_575


def write_template(path: Path) -> None:
    """Write a workbook or a CSV, as the ending says. A file that is there already is kept."""
    writers = {".xlsx": _workbook, ".csv": _csv}
    if path.suffix.lower() not in writers:
        raise AuditError(
            f"{path}: a template is a workbook or a CSV. End its name in .xlsx or .csv."
        )
    content = writers[path.suffix.lower()]()
    try:
        with path.open("xb") as file:
            file.write(content)
    except FileExistsError:
        raise AuditError(f"{path} is there already. Choose another name, or delete it.") from None
    except OSError as error:
        raise AuditError(
            f"{path} cannot be written ({error.strerror}). Choose another folder."
        ) from None


def _csv() -> bytes:
    # The byte order mark makes Excel keep the file in UTF-8.
    return (",".join(AXIS_COLUMNS) + "\r\n").encode("utf-8-sig")


def _workbook() -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        _add_list(book)
        _add_guide(book)
    return content.getvalue()


def _add_list(book: xlsxwriter.Workbook) -> None:
    sheet = book.add_worksheet("Axes")
    optional = book.add_format({"bold": True, "bg_color": "#E7EBF0", "bottom": 1})
    required = book.add_format({"bold": True, "bg_color": "#FFE08A", "bottom": 1})
    # As text, the machine 00420 keeps its zeros and the axis 1-2 does not become a date.
    text = book.add_format({"num_format": "@"})
    for position, column in enumerate(AXIS_COLUMNS.values()):
        is_free_text = not (column.dtype().is_float() or vocabulary(column))
        width = 34 if column.name == "coupling" else max(len(column.name) + 3, 16)
        sheet.set_column(position, position, width, text if is_free_text else None)
        sheet.write_string(0, position, column.name, required if column.required else optional)
        help_text = {"input_title": column.label.en, "input_message": _help(column)}
        words = list(vocabulary(column))
        rule = {"validate": "list", "source": words} if words else {"validate": "any"}
        sheet.data_validation(1, position, _LAST_ROW, position, rule | help_text)
    sheet.freeze_panes(1, list(AXIS_COLUMNS).index("axis_id") + 1)


def _help(column: Column) -> str:
    return f"{column.description} In {column.unit}." if column.unit else column.description


def _add_guide(book: xlsxwriter.Workbook) -> None:
    sheet = book.add_worksheet("Guide")
    bold = book.add_format({"bold": True})
    sheet.write(
        0, 0, "One row for each axis. Fill in axis_id, application and a motor torque.", bold
    )
    sheet.write(1, 0, "Leave empty what you do not know. Columns of your own are carried through.")
    sheet.write_row(3, 0, ("Column", "Meaning", "Unit", "Description", "Choices"), bold)
    for row, column in enumerate(AXIS_COLUMNS.values(), start=4):
        cells = (column.name, column.label.en, column.unit, column.description)
        sheet.write_row(row, 0, (*cells, ", ".join(vocabulary(column))))
    for position, width in enumerate((27, 25, 11, 72, 72)):
        sheet.set_column(position, position, width)
