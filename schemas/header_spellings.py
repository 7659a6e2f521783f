"""The headers under which lists hold our axis columns, from header_spellings.csv.

A row's `use` says when its spellings count. Of several headers, the earliest in the file wins.

- `firm`: always, like the column's name and labels.
- `loose`: unless the list has a firm header for the column too.
- `plain`: the column stays the user's own, and is read as well if its cells fit. For a column
  with such a row even the labels are plain, since lists may have used them before we did.
- `motor_list`: only in the light of the other headers; see `flows.tables.headers.look_alikes`.
- `if_distinct`: a name for the axes, if no other header is one and its cells tell them apart.
- `hint`: never. It is suggested if its cells fit.
- `beside_power`: like `motor_list`, but only beside a power. Among spares they describe the part.

The rows with no column are described below.
"""

from schemas.word_files import spellings_by_key

_SPELLINGS = spellings_by_key("header_spellings.csv")


def spelt(column_name: str, *uses: str) -> tuple[str, ...]:
    return tuple(text for use in uses for text in _SPELLINGS.get((column_name, use), ()))


def aliases_of(column_name: str) -> tuple[str, ...]:
    return spelt(column_name, "firm", "loose")


PLAIN_HEADERS = {name: found for (name, use), found in _SPELLINGS.items() if use == "plain"}
LOOSE_HEADERS = tuple(
    text for (_, use), found in _SPELLINGS.items() if use == "loose" for text in found
)

# Words such as "Rated" name a power or a speed only together with a unit.
ONLY_WITH_UNIT = spelt("", "only_with_unit")
# These give `motor_class` if they hold its words, and the type code otherwise.
CLASS_OR_TYPE_CODE = spelt("", "class_or_type_code")
# These give a type code only if their cells look like one.
BARE_MOTOR = spelt("", "bare_motor")
# In a motor list these two are the motor's own, though an axis list means our columns by them.
SERVICE_FACTOR = spelt("", "service_factor")
MOTOR_MASS = spelt("", "motor_mass")
# Data of the motor and its supply. They resemble our columns, but get no hint.
MOTOR_DATA = spelt("", "motor_data")
