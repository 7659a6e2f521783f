"""Reads the files of words that lie beside this module. A new language is new rows in them."""

import csv
from pathlib import Path

from schemas.column import spellings


def rows_of(file_name: str) -> list[list[str]]:
    """The rows below the header."""
    with (Path(__file__).parent / file_name).open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))[1:]


def spellings_by_key(file_name: str) -> dict[tuple[str, str], tuple[str, ...]]:
    """For a file with two key cells and a list of spellings. Rows with the same key add up."""
    found: dict[tuple[str, str], tuple[str, ...]] = {}
    for first, second, listed in rows_of(file_name):
        found[first, second] = (*found.get((first, second), ()), *spellings(listed))
    return found
