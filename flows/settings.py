"""What a site says once."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Settings:
    headers: Mapping[str, str]
    units: Mapping[str, str]
    defaults: Mapping[str, str]
    stock_codes: Mapping[str, str]


def load_settings(path: Path | None, set_values: Sequence[str]) -> Settings:
    tables = tomllib.loads(path.read_text()) if path else {}
    defaults = tables.get("defaults", {}) | dict(value.split("=", 1) for value in set_values)
    return Settings(
        tables.get("headers", {}), tables.get("units", {}), defaults, tables.get("stock_codes", {})
    )
