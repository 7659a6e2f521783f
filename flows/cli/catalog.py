"""The `catalog` commands."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import click

from flows.cli import options
from flows.cli.console import show, tell

if TYPE_CHECKING:
    from flows.catalog.catalog import Catalog
    from schemas.text import Language

_FOLDER = options.PATH
_Decimal = Literal[".", ","] | None


def _catalog_options(command: Callable[..., None]) -> Callable[..., None]:
    return options.catalogs(options.decimal(options.encoding(command)))


def _load(folders: Sequence[Path], decimal: _Decimal, encoding: str | None) -> "Catalog":
    from flows.catalog.load import load_catalog
    from flows.tables.records import ReadOptions

    return load_catalog(folders, ReadOptions(decimal=decimal, encoding=encoding))


def _warn(*catalogs: "Catalog") -> None:
    for warning in dict.fromkeys(text for loaded in catalogs for text in loaded.warnings):
        tell(f"Warning: {warning}")


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _content(loaded: "Catalog") -> str:
    return (
        f"{_count(loaded.parts.height, 'part')} in {loaded.parts['series'].n_unique()} series, "
        f"{_count(loaded.grip.height, 'grip figure')}, {_count(loaded.motors.height, 'motor')}, "
        f"{_count(loaded.frames.height, 'frame')}, {_count(loaded.machines.height, 'machine kind')}"
    )


def _differences(
    old: "Catalog", new: "Catalog", language: "Language" = "en"
) -> tuple[list[str], str]:
    """A line for each change, and their tally."""
    from flows.catalog.definitions import FRAMES, MACHINES, MOTORS, PARTS
    from flows.catalog.diff import diff_catalogs

    lines: list[str] = []
    tally = []
    nouns = (PARTS, "part"), (MOTORS, "motor"), (FRAMES, "frame"), (MACHINES, "machine kind")
    for table, noun in nouns:
        changes = diff_catalogs(old, new, language, table)
        came_or_went = changes.filter(column_name=table.key[0])
        added, removed = came_or_went["new_value"].count(), came_or_went["old_value"].count()
        changed = changes["name"].n_unique() - added - removed
        counts = {"changed": changed, "added": added, "removed": removed}
        tally += [f"{_count(number, noun)} {what}" for what, number in counts.items() if number]
        lines += changes["description"].to_list()
    return lines, ", ".join(tally) or "no part differs"


@click.group()
def catalog() -> None:
    """Check, compare and export catalogs.

    A catalog of your own is a folder with any of parts.csv, grip.csv, motors.csv, frames.csv and
    machines.csv (or the same as Parquet or Excel). Its rows are laid over the built-in catalog.

    \b
    Examples:
      coupling-audit catalog check input/own-catalog
      coupling-audit catalog diff input/catalog-gs19-2012
      coupling-audit catalog export my-catalog
    """


@catalog.command()
@click.argument("folders", metavar="[DIR]...", type=_FOLDER, nargs=-1)
@_catalog_options
def check(
    folders: tuple[Path, ...], catalogs: tuple[Path, ...], decimal: _Decimal, encoding: str | None
) -> None:
    """Say whether an audit would accept these folders.

    The exit status is 0 if so, warnings or not, and 2 if not.

    \b
    Examples:
      coupling-audit catalog check                  the built-in catalog
      coupling-audit catalog check ours update      "update" over "ours"
    """
    from flows.reports.overview import how_read

    stack = (*catalogs, *folders)
    loaded = _load(stack, decimal, encoding)
    for reading in loaded.readings:
        show(f"Read {reading.source_file}: {how_read(asdict(reading), 'en')['form']}")
        for header in reading.headers:
            if header.column and header.column != header.header:
                unit = f" in {header.unit}" if header.unit else ""
                show(f'  "{header.header}" is {header.column}{unit}')
        for ignored in reading.ignored:
            show(f"  passed over: {ignored}")
    _warn(loaded)
    show(f"The catalog is sound: {_content(loaded)}. Hash {loaded.digest[:12]}.")
    if stack:
        show(f"Against the built-in catalog: {_differences(_load((), None, None), loaded)[1]}.")


@catalog.command()
@click.argument("folders", metavar="[OLD] NEW", type=_FOLDER, nargs=-1)
@_catalog_options
@options.language
def diff(
    folders: tuple[Path, ...],
    catalogs: tuple[Path, ...],
    decimal: _Decimal,
    encoding: str | None,
    language: "Language",
) -> None:
    """List what NEW changes, one line for each figure of a part, motor, frame or machine.

    Without OLD, the built-in catalog is the old one. --catalog folders lie under both sides;
    given alone, they are compared with the built-in catalog.

    \b
    Examples:
      coupling-audit catalog diff input/catalog-gs19-2012
      coupling-audit catalog diff ours-2025 ours-2026
      coupling-audit catalog diff update --catalog ours
    """
    if len(folders) > 2 or not (folders or catalogs):
        raise click.UsageError("Give one catalog folder, or an old and a new one.")

    old = _load((*catalogs, *folders[:-1]) if folders else (), decimal, encoding)
    new = _load((*catalogs, *folders[-1:]), decimal, encoding)
    _warn(old, new)
    lines, tally = _differences(old, new, language)
    for line in lines:
        show(line)
    show(f"{tally.capitalize()}.")


@catalog.command()
@click.argument("folder", metavar="DIR", type=_FOLDER)
@_catalog_options
@click.option(
    "--format",
    "form",
    type=click.Choice(["csv", "xlsx"]),
    default="csv",
    show_default=True,
    help="A CSV file for each table, or one workbook with a sheet for each.",
)
@click.option("--force", is_flag=True, help="Replace files that are in DIR already.")
def export(
    folder: Path,
    catalogs: tuple[Path, ...],
    decimal: _Decimal,
    encoding: str | None,
    form: str,
    force: bool,
) -> None:
    """Write the whole catalog into DIR, to read or edit.

    \b
    Examples:
      coupling-audit catalog export my-catalog
      coupling-audit catalog export my-catalog --format xlsx
      coupling-audit catalog export merged --catalog ours --catalog update
    """
    from flows.catalog.export import export_catalog

    loaded = _load(catalogs, decimal, encoding)
    _warn(loaded)
    paths = export_catalog(loaded, folder, overwrite=force, as_workbook=form == "xlsx")
    show(f"Wrote {_content(loaded)} to {folder}: {', '.join(path.name for path in paths)}")
