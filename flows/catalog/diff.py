"""What differs between two catalogs, part by part."""

from collections.abc import Iterator

import polars as pl

from flows.catalog.catalog import Catalog
from flows.catalog.definitions import grip_by_part
from schemas.catalog import GRIP_COLUMNS, PART_COLUMNS
from schemas.column import Column
from schemas.text import Language, Text, figure

DIFF_SCHEMA = pl.Schema(
    dict.fromkeys(("part_id", "column_name", "old_value", "new_value", "description"), pl.String())
)

_ADDED = Text("added to the catalog", "neu im Katalog")
_REMOVED = Text("no longer in the catalog", "nicht mehr im Katalog")
_DISCONTINUED = Text("discontinued", "abgekündigt")
_AVAILABLE = Text("no longer discontinued", "nicht mehr abgekündigt")
_NOT_PUBLISHED = Text("not published", "nicht angegeben")
_NO_TEXT = Text("none", "keine Angabe")
_YES, _NO = Text("yes", "ja"), Text("no", "nein")
_ON_BORE = Text("{label} on Ø{bore}", "{label} bei Ø{bore}")
_GRIP = Text("grip", "Reibschlussmoment")
_GRIP_SOURCE = Text("source of the grip", "Quelle des Reibschlussmoments")
_UNITS = {"deg": Text("°", "°"), "rpm": Text("rpm", "1/min")}

_Value = str | float | bool | None
_Change = tuple[str, str, _Value, _Value, str]


def diff_catalogs(old: Catalog, new: Catalog, language: Language = "en") -> pl.DataFrame:
    """One row for each thing that changed, as DIFF_SCHEMA, sorted by part.

    A part that came or went has `column_name` "part_id". A changed grip figure has
    "friction_torque_nm", once for each part that uses it. A changed `source` is listed only if
    nothing else about the part changed, since it changes with every figure.
    """
    changes = [
        *_came_or_went(old, new, language),
        *_changed_cells(old, new, language),
        *_changed_grip(old, new, language),
    ]
    rows = [
        (part_id, name, _stored(was), _stored(now), f"{part_id}: {words}")
        for part_id, name, was, now, words in changes
    ]
    is_source = pl.col("column_name") == "source"
    return (
        pl.DataFrame(rows, DIFF_SCHEMA, orient="row")
        .filter(~is_source | is_source.all().over("part_id"))
        .sort("part_id", maintain_order=True)
    )


def _came_or_went(old: Catalog, new: Catalog, language: Language) -> Iterator[_Change]:
    old_ids, new_ids = set(old.parts["part_id"]), set(new.parts["part_id"])
    for part_id in new_ids - old_ids:
        yield part_id, "part_id", None, part_id, _ADDED.to(language)
    for part_id in old_ids - new_ids:
        yield part_id, "part_id", part_id, None, _REMOVED.to(language)


def _differing(both: pl.DataFrame, name: str, *beside: str) -> pl.DataFrame:
    was, now = pl.col(name), pl.col(f"{name}_new")
    return both.filter(was.ne_missing(now)).select("part_id", was, now, *beside)


def _changed_cells(old: Catalog, new: Catalog, language: Language) -> Iterator[_Change]:
    both = old.parts.join(new.parts, on="part_id", suffix="_new")
    for name, column in PART_COLUMNS.items():
        if name == "part_id":
            continue
        label = column.label.de if language == "de" else column.label.en.lower()
        for part_id, was, now in _differing(both, name).iter_rows():
            if name == "discontinued":
                words = (_DISCONTINUED if now else _AVAILABLE).to(language)
            else:
                words = f"{label} {_from_to(column, was, now, language)}"
            yield part_id, name, was, now, words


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
        for part_id, was, now, fit, bore_mm in _differing(both, name, "fit", "bore_mm").iter_rows():
            bore = f"{_number(bore_mm, language)} {fit or ''}".strip()
            subject = _ON_BORE.to(language).format(label=label.to(language), bore=bore)
            words = f"{subject} {_from_to(GRIP_COLUMNS[name], was, now, language)}"
            yield part_id, name, was, now, words


def _from_to(column: Column, was: _Value, now: _Value, language: Language) -> str:
    unit = _UNITS[column.unit].to(language) if column.unit in _UNITS else column.unit or ""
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
    return text.replace(".", ",") if language == "de" else text


def _stored(value: _Value) -> str | None:
    if value is None or isinstance(value, str):
        return value
    return str(pl.select(figure(pl.lit(value))).item())
