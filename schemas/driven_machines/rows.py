"""What the texts of a row say together: its descriptions first, then its tag, then its machine."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import polars as pl

from schemas.driven_machines.head_noun import (
    OIL_SYSTEMS,
    WHOLE_MACHINE,
    Name,
    class_beside,
    class_in_context,
    harmless_beside,
    kinds,
    read_name,
)
from schemas.driven_machines.vocabulary import NEXT_COLUMN, outlines

SEPARATOR = f" {NEXT_COLUMN} "


class _Reading(NamedTuple):
    machine_class: str | None
    read_from: str
    names_gear: bool


def read_machines(descriptions: pl.Series, tags: pl.Series, machines: pl.Series) -> pl.DataFrame:
    """For each row `machine_class`, `names_gear`, and `read_from`: "text", "tag" or "machine"."""
    rows = pl.DataFrame(
        {
            name: outlines(texts.fill_null(""))
            for name, texts in (("text", descriptions), ("tag", tags), ("machine", machines))
        }
    )
    distinct = rows.unique()
    readings = pl.DataFrame(
        [_read_row(*row) for row in distinct.iter_rows()],
        schema={"machine_class": pl.String, "read_from": pl.String, "names_gear": pl.Boolean},
        orient="row",
    )
    found = rows.join(distinct.hstack(readings), on=rows.columns, how="left", maintain_order="left")
    return found.select(readings.columns)


def _names(outline: str) -> list[Name]:
    return [read_name(part) for part in outline.split(NEXT_COLUMN)]


def _read_row(text: str, tag: str, machine: str) -> _Reading:
    described, tagged, whole = _names(text), _names(tag), _names(machine)
    own = _meanings([*described, *tagged])
    context = own | _meanings(whole)
    found, source = None, "text"
    nouns = [name for name in described if name.has_noun]
    # Beside "crane" or "ball mill", the tag may say which of its drives this is.
    if any(name.has_noun for name in tagged) and all(map(_is_whole_machine, nouns)):
        found, source = _agreed_class([*described, *tagged], context), "tag"
    elif nouns:
        found = _agreed_class(described, context)
    elif (head := whole[0].head) and own <= harmless_beside(head):
        # No word says that this drive is only a part of its machine.
        refined = class_beside(head, own | whole[0].meanings)
        is_refined = class_beside(head, own) != head.machine_class
        found = refined if is_refined else whole[0].machine_class
        source = "machine"
    return _Reading(found, source, "geared" in context)


def _is_whole_machine(name: Name) -> bool:
    return name.head is not None and name.head.rank == WHOLE_MACHINE


def _meanings(names: Sequence[Name]) -> frozenset[str]:
    return frozenset[str]().union(*(name.meanings for name in names))


def _agreed_class(names: Sequence[Name], context: frozenset[str]) -> str | None:
    """The one class that the columns give. "Pump" agrees with "gear pump", "crane" with all."""
    named = [name for name in names if name.has_noun]
    served = [name for name in named if _is_whole_machine(name) and not name.machine_class]
    named = [name for name in named if name not in served] or named
    heads = {name.head for name in named}
    if len({(head.machine_class or head.name) if head else None for head in heads}) != 1:
        return None
    if (head := named[0].head) is None:
        return None
    # "Lubrication" beside "ID fan" is a drive of its own, and a pump's.
    if head.name != "pump" and any(n.meanings & OIL_SYSTEMS for n in names if not n.has_noun):
        return None
    classes = {name.machine_class for name in named}
    if len(classes) > 1:
        classes -= {head.machine_class}
    found = classes.pop() if len(classes) == 1 else None
    if head.name == "crane" and not found:  # Its motion may stand in a column of its own.
        return class_beside(head, context)
    return class_in_context(head, found, context)


def names_driven_machine(text: pl.Expr) -> pl.Expr:
    """Whether `text` names a pump, a fan or the like, and no servo, spindle or encoder.

    >>> texts = pl.Series(["Kühlwasserpumpe 2", "Pump or fan", "Servo conveyor", "Pumpkin"])
    >>> pl.select(names_driven_machine(pl.lit(texts))).to_series().to_list()
    [True, True, False, False]
    """

    def is_driven(name: Name) -> bool:
        has_word = any(kinds()[word].is_general for word in name.meanings & kinds().keys())
        return bool(name.machine_class) or (has_word and not _is_positioning(name))

    return _holds_for(text, is_driven)


def names_positioning(text: pl.Expr) -> pl.Expr:
    """Whether `text` names a servo, a spindle, an encoder, or a screw that may be a ball screw."""
    return _holds_for(text, _is_positioning)


def _is_positioning(name: Name) -> bool:
    return not name.machine_class and not name.meanings.isdisjoint({"positioning", "screw"})


def _holds_for(text: pl.Expr, holds: Callable[[Name], bool]) -> pl.Expr:
    def of_texts(texts: pl.Series) -> pl.Series:
        found = outlines(texts)
        true = [each for each in found.drop_nulls().unique() if any(map(holds, _names(each)))]
        return found.is_in(true)

    return text.map_batches(of_texts, pl.Boolean)
