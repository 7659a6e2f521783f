"""What a site says once, in a TOML file: its headers, words, units, codes and usual values."""

import tomllib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

import polars as pl

from flows.errors import AuditError
from flows.lists.defaults import axis_column, read_default
from flows.tables.cells.text_cells import vocabulary
from flows.tables.headers.header_words import key_of
from flows.tables.records import ReadOptions
from schemas.text import Language
from schemas.units import find_unit, unit_names
from sizing.model.typical_values import PEAK_RATIOS, SETTABLE, TYPICAL_VALUES

_FLAT = ("headers", "units", "defaults", "stock_codes")
_SECTIONS = (
    *_FLAT,
    "values.COLUMN",
    "skip",
    "typical",
    *(f"typical.{group}" for group in TYPICAL_VALUES),
)
_HIGHEST_PEAK_RATIO = 100


@dataclass(frozen=True)
class Settings:
    headers: Mapping[str, str]
    """The site's header -> our column, or "" to keep the column as the site's own."""
    units: Mapping[str, str]
    """Our column -> its unit, where a file names none."""
    defaults: Mapping[str, str]
    """Our column -> the value for its empty cells."""
    stock_codes: Mapping[str, str]
    """The site's code -> a part_id or designation."""
    typical: Mapping[str, Mapping[str, float | str | bool | None]]
    """A group of axes -> the site's own typical values for it."""
    values: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """Our column -> the site's word -> ours."""
    skip: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """The site's header -> the cells that put a row out of scope."""
    headers_of_call: Sequence[str] = ()
    """Those of `headers` that came with --column."""

    def read_options(
        self,
        sheet: str | Sequence[str] | None = None,
        decimal: Literal[".", ","] | None = None,
        encoding: str | None = None,
        language: Language = "en",
    ) -> ReadOptions:
        names = [sheet] if isinstance(sheet, str) else sheet or ()
        sheets = list({name.strip().casefold(): name for name in names}.values())
        return ReadOptions(
            sheets[0] if len(sheets) == 1 else None,
            decimal,
            encoding,
            self.headers,
            self.units,
            self.defaults,
            language,
            self.values,
            self.skip,
            sheets if len(sheets) > 1 else (),
            (*self.headers_of_call, *self.skip),
        )


def load_settings(
    path: Path | None, set_values: Sequence[str], columns: Sequence[str] = ()
) -> Settings:
    """The file's settings, with the flags --set and --column laid over them."""
    document = read_toml(path) if path else {}
    skip = checked_skip(document.pop("skip", {}), f"{path}, [skip]")
    values = checked_values(document.pop("values", {}), f"{path}, ")
    tables = _tables(document, path)
    headers, units, defaults, stock_codes = (tables.get(name, {}) for name in _FLAT)
    for header, name in headers.items():
        if name:
            axis_column(name, f'{path}, [headers] "{header}"')
    of_call = dict(map(_header_and_column, columns))
    replaced = set(map(key_of, of_call))
    headers = {h: name for h, name in headers.items() if key_of(h) not in replaced} | of_call
    for name, unit in units.items():
        stored = axis_column(name, f"{path}, [units]").unit
        if stored is None:
            raise AuditError(f"{path}, [units]: {name} has no unit. Remove the line.")
        if find_unit(unit, stored) is None:
            raise AuditError(
                f'{path}, [units]: "{unit}" is no unit of {name}. '
                f"Write one of {unit_names(stored)}."
            )
    for code, part in stock_codes.items():
        if not (code.strip() and part):
            raise AuditError(f'{path}, [stock_codes] "{code}": write "code" = "part_id".')
    for name, value in defaults.items():
        _check_default(name, value, units, f"{path}, [defaults]")
    for assignment in set_values:
        name, equals, value = (part.strip() for part in assignment.partition("="))
        if not equals:
            raise AuditError(f"--set {assignment}: write COLUMN=VALUE, such as ambient_temp_c=35.")
        _check_default(name, value, units, "--set")
        defaults[name] = value
    typical = {
        group: {
            name: _typical_value(name, value, units, f"{path}, [{section}]")
            for section in ("typical", f"typical.{group}")
            for name, value in tables.get(section, {}).items()
        }
        for group in TYPICAL_VALUES
    }
    changed = {group: values for group, values in typical.items() if values}
    return Settings(headers, units, defaults, stock_codes, changed, values, skip, tuple(of_call))


def _header_and_column(assignment: str) -> tuple[str, str]:
    header, _, name = (part.strip() for part in assignment.rpartition("="))
    if not key_of(header):
        raise AuditError(
            f'--column {assignment}: write "HEADER=COLUMN", such as "Ref=axis_id", or "HEADER=" to '
            "keep a column as your own."
        )
    if name:
        axis_column(name, f'--column "{assignment}"')
    return header, name


def checked_skip(table: object, place: str) -> dict[str, list[str]]:
    """`[skip]`, where one cell may stand in place of a list."""
    if not isinstance(table, Mapping):
        raise AuditError(f'{place}: write lines such as "Status" = ["Spare"] under [skip].')
    return {
        header: [
            _text(cell, f'{place} "{header}"')
            for cell in (cells if isinstance(cells, list | tuple | set) else [cells])
        ]
        for header, cells in table.items()
    }


def checked_values(tables: object, start: str) -> dict[str, dict[str, str]]:
    """The `[values.COLUMN]` tables. `start` is what stands before the table's name in an error."""
    if not isinstance(tables, Mapping) or not all(isinstance(t, Mapping) for t in tables.values()):
        raise AuditError(f"{start}[values]: name our column too, as in [values.criticality_class].")
    values: dict[str, dict[str, str]] = {}
    for name, words in tables.items():
        place = f"{start}[values.{name}]"
        column = axis_column(name, place)
        if column.dtype is pl.Float64:
            raise AuditError(f"{place}: {name} holds numbers, not words. Correct them in the list.")
        values[name] = {str(w): _text(ours, f'{place} "{w}"') for w, ours in words.items()}
        # The application may also be a driven machine, in any words.
        if vocabulary(column) and name != "application":
            for ours in set(values[name].values()) - {""}:
                read_default(name, ours, place)
    return values


def _typical_value(
    name: str, value: str, units: Mapping[str, str], place: str
) -> float | str | bool | None:
    """An empty text takes the built-in value away."""
    if name not in SETTABLE:
        raise AuditError(
            f'{place}: "{name}" has no typical value. Choose from {", ".join(SETTABLE)}.'
        )
    if not value:
        return None
    if name in PEAK_RATIOS:
        with suppress(ValueError):
            if 1 <= float(value) <= _HIGHEST_PEAK_RATIO:
                return float(value)
        raise AuditError(
            f"{place}: {name} = {value}. Give a number from 1 to {_HIGHEST_PEAK_RATIO}, "
            "such as 2.5."
        )
    _check_default(name, value, units, place)
    typed: float | str | bool = read_default(name, value, place).item()
    return typed


def _check_default(name: str, value: str, units: Mapping[str, str], place: str) -> None:
    number = read_default(name, value, place).item()
    stored = axis_column(name, place).unit
    site_unit = find_unit(units[name], stored) if name in units else None
    is_bare = not value.strip("0123456789.,+-eE ")
    if site_unit and site_unit.name != stored and is_bare and (number or site_unit.offset):
        raise AuditError(
            f"{place}: {name} = {value} could be in {stored} or, as [units] has it, in "
            f'{site_unit.name}. Add the unit, as in "{value} {site_unit.name}".'
        )


def read_toml(path: Path) -> dict[str, Any]:
    try:
        data = path.read_bytes()
        is_utf16 = data.startswith((b"\xff\xfe", b"\xfe\xff"))
        return tomllib.loads(data.decode("utf-16" if is_utf16 else "utf-8-sig"))
    except OSError as error:
        raise AuditError(f"{path} cannot be read ({error.strerror}). Check --settings.") from None
    except UnicodeDecodeError:
        raise AuditError(f"{path} is not in UTF-8. Save it in that encoding.") from None
    except tomllib.TOMLDecodeError as error:
        raise AuditError(
            f'{path} is not valid TOML: {error}. Write "name" = "value", with straight quotes.'
        ) from None


def _tables(tables: dict[str, Any], path: Path | None) -> dict[str, dict[str, str]]:
    """Each section as text by key, with `[typical.GROUP]` as a section of its own."""
    if isinstance(typical := tables.get("typical"), dict):
        groups = [name for name, entry in typical.items() if isinstance(entry, dict)]
        tables |= {f"typical.{group}": typical.pop(group) for group in groups}
    for section, table in tables.items():
        if section not in _SECTIONS or not isinstance(table, dict):
            listed = ", ".join(f"[{name}]" for name in _SECTIONS)
            raise AuditError(
                f'{path}: "{section}" is no section. Put each line under one of {listed}.'
            )
    return {
        section: {key: _text(value, f'{path}, [{section}] "{key}"') for key, value in table.items()}
        for section, table in tables.items()
    }


def _text(value: object, place: str) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str | int | float):
        return str(value).strip()
    raise AuditError(f"{place}: give one text or number, and put a name with dots in quotes.")
