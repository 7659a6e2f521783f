"""Our columns and the headers that mean them, as lines to print."""

import textwrap
from collections.abc import Iterator

from flows.lists.template import COLUMNS
from flows.tables.cells.allowed_values import allowed
from flows.tables.cells.text_cells import vocabulary
from schemas.column import Column
from schemas.header_spellings import PLAIN_HEADERS, spelt
from schemas.text import Language, Text
from schemas.units import unit_names

_WIDTH = 100
_VALUES, _UNITS = Text("Values", "Werte"), Text("Units", "Einheiten")
_HEADERS = Text("Headers", "Überschriften")
_IF_CELLS_FIT = Text("If the cells fit", "Wenn die Zellen passen")
_IN_MOTOR_LIST = Text("In a motor list", "In einer Motorenliste")
_LEAD_IN = Text(
    "Case, accents, spacing and word order make no difference in a header.",
    "Großschreibung, Akzente, Leerzeichen und Wortfolge sind in Überschriften gleichgültig.",
)


def lines(language: Language) -> Iterator[str]:
    yield _LEAD_IN.to(language)
    for column in COLUMNS.values():
        yield ""
        yield f"{column.name}: {column.label.to(language)}"
        # The descriptions are the comments of the SQL columns, which exist in English only.
        paragraphs = [column.description] if language == "en" else []
        paragraphs += [f"{k.to(language)}: {v}" for k, v in _facts(column, language).items() if v]
        for text in paragraphs:
            yield from textwrap.wrap(text, _WIDTH, initial_indent="  ", subsequent_indent="    ")


def _facts(column: Column, language: Language) -> dict[Text, str]:
    labels_are_plain = column.name in PLAIN_HEADERS
    firm = (*(() if labels_are_plain else column.label), *column.aliases)
    plain = (
        *(column.label if labels_are_plain else ()),
        *spelt(column.name, "plain", "if_distinct"),
    )
    return {
        _VALUES: ", ".join(vocabulary(column))
        or (allowed(column, language) if column.dtype().is_float() else ""),
        _UNITS: unit_names(column.unit) if column.unit else "",
        _HEADERS: ", ".join(dict.fromkeys(firm)),
        _IF_CELLS_FIT: ", ".join(dict.fromkeys(plain)),
        _IN_MOTOR_LIST: ", ".join(spelt(column.name, "motor_list", "beside_power")),
    }
