"""What must hold across the cells and rows of a catalog, and what is merely doubtful."""

import duckdb
import polars as pl

from flows.catalog.definitions import (
    GRIP,
    GRIP_OVERLAPS,
    MACHINES,
    MOTORS,
    PART_NAMES,
    PARTS,
    CatalogTable,
    grip_by_part,
)
from flows.catalog.overlay import loosely
from flows.catalog.row_messages import row_errors, warnings_about
from flows.catalog.table_schemas import pandera_schema
from flows.tables.cells.allowed_values import allowed
from flows.tables.database import connect
from schemas.machine_catalog import SHOCKS
from schemas.text import Language, Text, figure, say
from schemas.validation import schema_errors
from sizing.methods import METHODS

_RANGES = {
    "parts": (
        ("bore_min_mm", "bore_max_mm"),
        ("temp_min_c", "temp_max_c"),
        ("trip_min_nm", "trip_max_nm"),
    ),
    "motors": (("rated_torque_nm", "peak_torque_nm"), ("stall_torque_nm", "peak_torque_nm")),
    "machines": (
        ("shock_min", "shock_max"),
        ("shock_min", "shock_typical"),
        ("shock_typical", "shock_max"),
    ),
}
_IS_OVERLAID = pl.col("file").is_not_null()

_NO_KEY = Text("{name} is empty. Fill it in.", "{name} ist leer. Bitte ergänzen.")
_NOT_ALLOWED = Text(
    "{name} is {value}, but must be {bounds}. Correct the cell.",
    "{name} ist {value}; erlaubt: {bounds}. Die Zelle berichtigen.",
)
_EMPTY, _FILLED = Text("empty", "leer"), Text("filled in", "jede Angabe")
_UPSIDE_DOWN = Text(
    '"{name}" has {low} {low_value} above {high} {high_value}. Swap or correct them.',
    'bei "{name}" liegt {low} {low_value} über {high} {high_value}. Tauschen oder berichtigen.',
)
_TWINS = Text(
    '"{ids}" have the same series, size, variant and hub, so no designation tells them apart. '
    "Use one part_id, or give each a variant or hub of its own.",
    '"{ids}" gleichen sich in Baureihe, Größe, Ausführung und Nabe; keine Bezeichnung trennt sie. '
    "Nur eine part_id verwenden oder jedem eine eigene Ausführung oder Nabe geben.",
)
_AND = Text('" and "', '" und "')
_BAD_PATTERN = Text(
    'the pattern "{pattern}" is no regular expression that RE2 reads ({reason}). Correct it, or '
    "leave it empty to match the whole motor_id.",
    'das Muster "{pattern}" ist kein regulärer Ausdruck nach RE2 ({reason}). Berichtigen oder '
    "leer lassen; dann muss die ganze motor_id passen.",
)
_BAD_MOTOR_ID = Text(
    'a motor_id needs a letter or digit, and must hold no ";". Rename "{name}".',
    'eine motor_id braucht Buchstaben oder Ziffern und darf kein ";" haben. "{name}" umbenennen.',
)


def empty_keys(table: CatalogTable, rows: pl.DataFrame, language: Language) -> list[pl.DataFrame]:
    return [
        fault
        for name in table.key
        if table.columns[name].required
        for fault in row_errors(
            rows.filter(pl.col(name).is_null()), say(_NO_KEY, language, name=name)
        )
    ]


def table_faults(table: CatalogTable, rows: pl.DataFrame, language: Language) -> list[pl.DataFrame]:
    """The faults that show in one table, without a look at the others."""
    if faults := schema_faults(table, rows, language):
        return faults
    if table is PARTS:
        return _ranges_upside_down(table, rows, language) + _twins(rows, language)
    if table is MOTORS:
        return _ranges_upside_down(table, rows, language) + _unmatchable_motors(rows, language)
    return _ranges_upside_down(table, rows, language) if table is MACHINES else []


def schema_faults(
    table: CatalogTable, rows: pl.DataFrame, language: Language
) -> list[pl.DataFrame]:
    if errors := schema_errors(pandera_schema(table), rows):
        cases = errors.failure_cases.with_columns(pl.col("index").cast(pl.Int64))
        places = rows.select("file", "line", index=pl.int_range(pl.len()))
        bounds = {
            name: ", ".join(column.words) or allowed(column, language) or _FILLED.to(language)
            for name, column in table.columns.items()
        }
        message = say(
            _NOT_ALLOWED,
            language,
            name=pl.col("column"),
            value=figure(pl.col("failure_case")).fill_null(_EMPTY.to(language)),
            bounds=pl.col("column").replace_strict(bounds),
        )
        once = cases.unique(["index", "column"], keep="first", maintain_order=True)
        return row_errors(once.join(places, on="index", how="left"), message)
    return []


def _ranges_upside_down(
    table: CatalogTable, rows: pl.DataFrame, language: Language
) -> list[pl.DataFrame]:
    faults = []
    for low, high in _RANGES[table.name]:
        values = {"low_value": figure(pl.col(low)), "high_value": figure(pl.col(high))}
        message = say(_UPSIDE_DOWN, language, name=table.row_name, low=low, high=high, **values)
        ends = pl.col(low), pl.col(high)
        if table is MACHINES:
            ends = ends[0].cast(pl.Enum(SHOCKS)), ends[1].cast(pl.Enum(SHOCKS))
        faults += row_errors(rows.filter(ends[0] > ends[1]), message)
    return faults


def _twins(parts: pl.DataFrame, language: Language) -> list[pl.DataFrame]:
    names = [loosely(name) for name in PART_NAMES]
    twins = parts.with_columns(
        ids=pl.col("part_id").sort().head(3).str.join(_AND.to(language)).over(names)
    ).filter(pl.len().over(names) > 1, _IS_OVERLAID)
    return row_errors(twins, say(_TWINS, language, ids=pl.col("ids")))


def _unmatchable_motors(motors: pl.DataFrame, language: Language) -> list[pl.DataFrame]:
    motors, name, pattern = motors.filter(_IS_OVERLAID), pl.col("motor_id"), pl.col("pattern")
    reasons = {}
    # Python and polars each read another dialect, so the engine that will match them is asked.
    with connect() as database:
        for text in motors["pattern"].drop_nulls().unique():
            try:
                database.execute("SELECT regexp_full_match('', ?)", [text]).fetchall()
            except duckdb.Error as error:
                reasons[text] = str(error).partition("\n")[0].partition("Error: ")[2]
    reason = pattern.replace_strict(reasons, default=None, return_dtype=pl.String)
    # Results list several motors with ";" between them.
    has_bad_id = name.str.contains(";") | ~name.str.contains(r"[\p{L}\p{N}]")
    return row_errors(
        motors.filter(reason.is_not_null()),
        say(_BAD_PATTERN, language, pattern=pattern, reason=reason),
    ) + row_errors(motors.filter(has_bad_id), say(_BAD_MOTOR_ID, language, name=name))


_NO_PART = Text(
    'the grip of "{name}" has no part. {cure}',
    'zum Reibschlussmoment von "{name}" gibt es kein Teil. {cure}',
)
_NAME_THE_HUB = Text(
    "Write variant and hub as the part has them (hubs with grip rows: {}), or add the part.",
    "Ausführung und Nabe wie beim Teil schreiben (Naben: {}) oder das Teil ergänzen.",
)
_NAME_THE_SIZE = Text(
    "Write series and size as the part has them, or add the part.",
    "Baureihe und Größe wie beim Teil schreiben oder das Teil ergänzen.",
)
_LEFT_BEHIND = Text(
    'the built-in grip of "{name}" is left with no part. Keep the series, size, variant and '
    "hub of built-in parts, and add another part under a new part_id.",
    'zum mitgelieferten Reibschlussmoment von "{name}" bleibt kein Teil. Baureihe, Größe, '
    "Ausführung und Nabe mitgelieferter Teile lassen; andere Teile brauchen eine neue part_id.",
)
_SAME_GRIP = Text(
    '"{names}" each give the grip of the same hub and bore. '
    "To replace a row, give its variant and fit just as it has them.",
    '"{names}" gelten für dieselbe Nabe und Bohrung. '
    "Um eine Zeile zu ersetzen, Ausführung und Passung genau wie dort angeben.",
)


def grip_faults(parts: pl.DataFrame, grip: pl.DataFrame, language: Language) -> list[pl.DataFrame]:
    used = grip_by_part(parts, grip)
    unused = grip.join(used, on=GRIP.key, how="anti", nulls_equal=True)
    return _rows_without_part(parts, unused, language) + _rows_in_conflict(used, language)


def _rows_without_part(
    parts: pl.DataFrame, unused: pl.DataFrame, language: Language
) -> list[pl.DataFrame]:
    hubs = parts.group_by("series", "size").agg(
        hubs=pl.coalesce("grip_hub", "hub").fill_null("none").unique().sort().str.join(", "),
        # Only a change to a part can leave a built-in row without one.
        part_file=pl.col("file").drop_nulls().first(),
        part_line=pl.col("line").drop_nulls().first(),
    )
    name = pl.concat_str("series", "size", "variant", "hub", separator=" ", ignore_nulls=True)
    cure = pl.format(_NAME_THE_HUB.to(language), "hubs").fill_null(_NAME_THE_SIZE.to(language))
    unused = unused.join(hubs, on=["series", "size"], how="left")
    own = row_errors(unused.filter(_IS_OVERLAID), say(_NO_PART, language, name=name, cure=cure))
    built_in = row_errors(
        unused.filter(~_IS_OVERLAID).with_columns(file="part_file", line="part_line"),
        say(_LEFT_BEHIND, language, name=name),
    )
    return own + built_in


def _rows_in_conflict(used: pl.DataFrame, language: Language) -> list[pl.DataFrame]:
    names = GRIP.row_name.sort().head(3).str.join(_AND.to(language)).over("part_id", "bore_mm")
    rows = used.with_columns(names=names).filter(GRIP_OVERLAPS, _IS_OVERLAID)
    message = say(_SAME_GRIP, language, names=pl.col("names"))
    return row_errors(rows.unique(["file", "line"], maintain_order=True), message)


_NO_SUCH_METHOD = Text(
    'the method "{method}" is not built, so such a part is at best "review". '
    "The methods are {methods}.",
    'das Verfahren "{method}" gibt es nicht, daher ist ein solches Teil bestenfalls zu klären. '
    "Die Verfahren sind {methods}.",
)
_RATED_ABOVE_MAXIMUM = Text(
    "rated_torque_nm is above max_torque_nm. Check both against the maker's page.",
    "rated_torque_nm liegt über max_torque_nm. Beide mit dem Datenblatt vergleichen.",
)
_NO_SUCH_HUB = Text(
    'the grip_hub "{hub}" is no hub of that size and has no grip rows.',
    'grip_hub "{hub}" ist keine Nabe dieser Größe und hat keine Reibschlusswerte.',
)


_NEVER_MATCHES = Text(
    'the pattern "{pattern}" holds a small letter, a space or a dash, but type codes are matched '
    "in capitals, letters and digits only. Write it that way.",
    'das Muster "{pattern}" enthält Kleinbuchstaben, Leerzeichen oder Striche; verglichen werden '
    "aber nur Großbuchstaben und Ziffern. Bitte so schreiben.",
)


def motor_doubts(motors: pl.DataFrame, language: Language) -> list[str]:
    pattern = pl.col("pattern")
    # Less classes, escapes and optional characters; a pattern with flags is left to its author.
    literals = pattern.str.replace_all(r"\[[^\]]*\]|\\p\{\w+\}|\\[A-Za-z]|.[?*]", "")
    never = literals.str.contains(r"[a-z /_-]") & ~pattern.str.contains(r"\(\?[^:]")
    message = say(_NEVER_MATCHES, language, pattern=pattern)
    return warnings_about(motors.filter(never, _IS_OVERLAID), message, language)


def part_doubts(parts: pl.DataFrame, grip: pl.DataFrame, language: Language) -> list[str]:
    """Warnings about overlaid rows that can be used, though perhaps not as was meant."""
    method, hub = pl.col("method"), pl.col("grip_hub")
    has_grip = pl.col("part_id").is_in(grip_by_part(parts, grip)["part_id"].implode())
    is_hub_of_size = pl.col("hub").implode().over("series", "size").list.contains(hub)
    rules = {
        _NO_SUCH_METHOD: ~method.is_in(list(METHODS)),
        _RATED_ABOVE_MAXIMUM: pl.col("rated_torque_nm") > pl.col("max_torque_nm"),
        _NO_SUCH_HUB: hub.is_not_null() & ~is_hub_of_size & ~has_grip,
    }
    warnings = []
    for text, applies in rules.items():
        message = say(text, language, method=method, methods=", ".join(sorted(METHODS)), hub=hub)
        warnings += warnings_about(parts.filter(applies, _IS_OVERLAID), message, language)
    return warnings
