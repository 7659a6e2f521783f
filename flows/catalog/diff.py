"""What differs between two catalogs, by part, motor, frame and class of machine."""

from collections.abc import Iterator

import polars as pl

from flows.catalog.catalog import Catalog
from flows.catalog.definitions import FRAMES, MACHINES, PARTS, CatalogTable, grip_by_part
from schemas.catalog import GRIP_COLUMNS
from schemas.column import Column
from schemas.labels import unit_name
from schemas.text import Language, Text, figure, with_decimal_mark

DIFF_SCHEMA = pl.Schema(
    dict.fromkeys(("name", "column_name", "old_value", "new_value", "description"), pl.String())
)

_ADDED = Text("added to the catalog", "neu im Katalog")
_REMOVED = Text("no longer in the catalog", "nicht mehr im Katalog")
_IEC_FRAME = Text("IEC frame ", "IEC-Baugröße ")
_NEMA_FRAME = Text("NEMA frame ", "NEMA-Baugröße ")
_MACHINE = Text("Kind of machine ", "Maschinenart ")
_DISCONTINUED = Text("discontinued", "abgekündigt")
_AVAILABLE = Text("no longer discontinued", "nicht mehr abgekündigt")
_NOT_PUBLISHED = Text("not published", "nicht angegeben")
_NO_TEXT = Text("none", "keine Angabe")
_YES, _NO = Text("yes", "ja"), Text("no", "nein")
_ON_BORE = Text("{label} on Ø{bore}", "{label} bei Ø{bore}")
_GRIP = Text("grip", "Reibschlussmoment")
_GRIP_SOURCE = Text("source of the grip", "Quelle des Reibschlussmoments")

_Value = str | float | bool | None
_Change = tuple[str, str, _Value, _Value, str]


def diff_catalogs(
    old: Catalog, new: Catalog, language: Language = "en", table: CatalogTable = PARTS
) -> pl.DataFrame:
    """One row for each change to a row of `table`, as DIFF_SCHEMA, sorted by its `name`.

    One that came or went has the table's key as `column_name`. A changed grip figure has
    "friction_torque_nm", once for each part that uses it. A changed `source` is listed only if
    nothing else about the row changed, since it changes with every figure.
    """
    was, now = (each.rows(table).with_columns(name=table.row_name) for each in (old, new))
    changes = [
        *_came_or_went(table, was, now, language),
        *_changed_cells(table, was, now, language),
        *(_changed_grip(old, new, language) if table is PARTS else ()),
    ]
    rows = [
        (name, column, _stored(before), _stored(after), words)
        for name, column, before, after, words in changes
    ]
    is_source = pl.col("column_name") == "source"
    return (
        pl.DataFrame(rows, DIFF_SCHEMA, orient="row")
        .filter(~is_source | is_source.all().over("name"))
        .with_columns(description=subject(table, pl.col("name"), language) + pl.col("description"))
        .sort("name", maintain_order=True)
    )


def subject(table: CatalogTable, name: pl.Expr, language: Language) -> pl.Expr:
    """What each description starts with."""
    if table is FRAMES:
        is_nema = name.str.contains("[A-Z]")
        iec, nema = (pl.lit(text.to(language)) for text in (_IEC_FRAME, _NEMA_FRAME))
        return pl.when(is_nema).then(nema).otherwise(iec) + name + ": "
    return (_MACHINE.to(language) if table is MACHINES else "") + name + ": "


def _came_or_went(
    table: CatalogTable, old: pl.DataFrame, new: pl.DataFrame, language: Language
) -> Iterator[_Change]:
    old_names, new_names = set(old["name"]), set(new["name"])
    for name in new_names - old_names:
        yield name, table.key[0], None, name, _ADDED.to(language)
    for name in old_names - new_names:
        yield name, table.key[0], name, None, _REMOVED.to(language)


def _differing(both: pl.DataFrame, name: str, *beside: str) -> pl.DataFrame:
    was, now = pl.col(name), pl.col(f"{name}_new")
    return both.filter(was.ne_missing(now)).select(was, now, *beside)


def _changed_cells(
    table: CatalogTable, old: pl.DataFrame, new: pl.DataFrame, language: Language
) -> Iterator[_Change]:
    both = old.join(new, on="name", suffix="_new")
    for name, column in table.columns.items():
        label = column.label.de if language == "de" else column.label.en.lower()
        for was, now, row_name in _differing(both, name, "name").iter_rows():
            if name == "discontinued":
                words = (_DISCONTINUED if now else _AVAILABLE).to(language)
            else:
                words = f"{label} {_from_to(column, was, now, language)}"
            yield row_name, name, was, now, words


def _changed_grip(old: Catalog, new: Catalog, language: Language) -> Iterator[_Change]:
    key = ["part_id", "fit", "bore_mm"]
    old_grip, new_grip = (
        grip_by_part(this.parts.join(other.parts, on="part_id", how="semi"), this.grip)
        for this, other in ((old, new), (new, old))
    )
    both = old_grip.join(
        new_grip, on=key, how="full", coalesce=True, nulls_equal=True, suffix="_new"
    ).sort(key)
    for name, label in (("friction_torque_nm", _GRIP), ("source", _GRIP_SOURCE)):
        for was, now, part_id, fit, bore_mm in _differing(both, name, *key).iter_rows():
            bore = f"{_number(bore_mm, language)} {fit or ''}".strip()
            where = _ON_BORE.to(language).format(label=label.to(language), bore=bore)
            words = f"{where} {_from_to(GRIP_COLUMNS[name], was, now, language)}"
            yield part_id, name, was, now, words


def _from_to(column: Column, was: _Value, now: _Value, language: Language) -> str:
    unit = unit_name(column.unit or "", language)
    if unit not in ("", "°"):
        unit = f" {unit}"
    # A change in the seventh digit must not read "21 → 21".
    both_numbers = isinstance(was, float) and isinstance(now, float)
    digits = 15 if both_numbers and f"{was:.6g}" == f"{now:.6g}" else 6

    def shown(value: _Value, unit: str) -> str:
        if value is None:
            return (_NO_TEXT if column.dtype is pl.String else _NOT_PUBLISHED).to(language)
        if isinstance(value, bool):
            return (_YES if value else _NO).to(language)
        return f'"{value}"' if isinstance(value, str) else _number(value, language, digits) + unit

    return f"{shown(was, unit if now is None else '')} → {shown(now, unit)}"


def _number(value: float, language: Language, digits: int = 6) -> str:
    text = f"{float(f'{value:.{digits}g}'):.15g}"
    return with_decimal_mark(text, language)


def _stored(value: _Value) -> str | None:
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).lower()
    return str(pl.select(figure(pl.lit(value))).item())
