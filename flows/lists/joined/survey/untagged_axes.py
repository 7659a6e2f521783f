"""How an axis that only its line names is found again by its cells, wherever its row has moved."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import polars as pl

from flows.lists.joined.survey.list_cells import (
    MOTOR,
    WORD,
    Reading,
    cell_as_text,
    comparable,
    own_columns,
)
from flows.lists.line_names import is_named_by_line
from schemas.axes import AXIS_COLUMNS

_index = pl.col("axis_index")


@dataclass(frozen=True)
class Cells:
    values: dict[str, str | None]
    """The cells, made `comparable`, that no other row shares but its twins."""
    place: int = 1
    twins: int = 1
    """How many rows are equal in every cell, this one included. `place` says which it is."""
    counter: str | None = None
    """A column that numbers the rows. It may be renumbered, so it gives only the twins' order."""


def identifying_cells(
    listed: pl.LazyFrame, machines: Mapping[int, Sequence[str]], readings: Sequence[Reading]
) -> dict[int, tuple[Cells, list[str]]]:
    """The cells that find an axis, and the texts that tell it from its like.

    `machines` has the machine's texts for each `axis_index` that is wanted. Those and the motor
    always count, and so does each column in which the rows that are alike so far differ. Other
    cells, such as an hour meter's, may change without harm.
    """
    if not machines:
        return {}
    axes = listed.filter(is_named_by_line(readings))
    schema = axes.collect_schema()
    own = own_columns(readings, schema)
    counter = _counter(axes, own)
    filled = axes.select(pl.selectors.by_name(_compared(schema, own, counter)).count()).collect()
    names = [count.name for count in filled if count.item() or count.name == "plant"]
    texts = axes.select(
        _index,
        _order(counter, schema).alias(" order"),
        *(cell_as_text(name, schema) for name in names),
    ).collect()
    in_words = [name for name in own if name in names and texts[name].str.contains(WORD).any()]
    always = [name for name in ("plant", "machine", *in_words[:1], *MOTOR) if name in names]
    in_turn = list(dict.fromkeys([*in_words, *always, *names]))

    group, differs = pl.repeat(0, texts.height, dtype=pl.UInt64, eager=True), {}
    is_wanted = texts["axis_index"].is_in(list(machines))
    for name in in_turn:
        cell = texts[name].to_frame("cell").select(comparable(pl.col("cell"))).to_series()
        finer = pl.DataFrame({"group": group, "cell": cell}).hash_rows()
        groups = pl.DataFrame({"group": group, "finer": finer})
        is_split = pl.col("finer").min().over("group") != pl.col("finer").max().over("group")
        differs[name] = groups.select(is_split).to_series().filter(is_wanted)
        # Rows that differ from every wanted one need no further look.
        is_alike = finer.is_in(finer.filter(is_wanted).implode())
        texts, group = texts.filter(is_alike), finer.filter(is_alike)
        is_wanted = is_wanted.filter(is_alike)

    texts = texts.with_columns(group.alias(" group")).with_columns(
        pl.col(" order").rank("ordinal").over(" group").alias(" place"),
        pl.len().over(" group").alias(" twins"),
    )
    wanted = texts.filter(is_wanted)
    values = wanted.select(_index, comparable(pl.selectors.by_name(names).as_expr()))
    found = {}
    for position, (row, value) in enumerate(zip(wanted.to_dicts(), values.to_dicts(), strict=True)):
        machine = machines[row["axis_index"]]
        telling = [name for name in in_turn if differs[name][position]]
        kept = [n for n in in_turn if n in telling or n in always or row[n] in machine]
        cells = Cells({n: value[n] for n in kept}, row[" place"], row[" twins"], counter)
        shown = [_labelled(name, row[name]) for name in telling if name in own and row[name]]
        if counter and row[" twins"] > 1:
            shown.append(f"{counter} {row[' order']}")
        found[row["axis_index"]] = cells, shown
    return found


def _labelled(name: str, cell: str) -> str:
    """A bare number says nothing without its header."""
    return cell if any(map(str.isalpha, cell)) else f"{name} {cell}"


def _compared(schema: pl.Schema, own: Sequence[str], counter: str | None) -> list[str]:
    names = [*AXIS_COLUMNS, *own, "machine_text", "source_file"]
    return [name for name in names if name in schema and name not in ("axis_id", counter)]


def _counter(axes: pl.LazyFrame, own: Sequence[str]) -> str | None:
    """The first column in which most cells are one more than the cell above."""
    schema = axes.collect_schema()
    counts = (
        (_order(name, schema).diff() == 1).fill_null(False).mean().alias(name) for name in own
    )
    return next((share.name for share in axes.select(counts).collect() if share[0] >= 0.5), None)


def _order(counter: str | None, schema: pl.Schema) -> pl.Expr:
    if counter is None:
        return _index
    return cell_as_text(counter, schema).cast(pl.Int64, strict=False).fill_null(-1)


def find_by_cells(
    listed: pl.DataFrame, sought: Sequence[Cells], readings: Sequence[Reading]
) -> list[int | None]:
    """Today's `axis_index` for each of `sought`, or None if it cannot be told for certain.

    Twins are told apart by their order alone. That holds only while they are as many as they were,
    and still equal, since then no sorting of the list can have changed anything.
    """
    by_columns = defaultdict(list)
    for position, cells in enumerate(sought):
        by_columns[tuple(cells.values), cells.counter].append(position)
    schema, own = listed.schema, own_columns(readings, listed.schema)
    needed = {name for names, _ in by_columns for name in names}
    texts = listed.select(_index, *(comparable(cell_as_text(name, schema)) for name in needed))
    found: list[int | None] = [None] * len(sought)
    for (names, counter), positions in by_columns.items():
        values = pl.DataFrame(
            [sought[position].values for position in positions], dict.fromkeys(names, pl.String)
        )
        keys, todays_keys = values.hash_rows(), texts[list(names)].hash_rows()
        every_cell = (comparable(cell_as_text(n, schema)) for n in _compared(schema, own, counter))
        groups = (
            listed.with_columns(todays_keys.alias(" key"))
            .filter(pl.col(" key").is_in(keys.implode()))
            .select(" key", _index, order=_order(counter, schema), row=pl.struct(every_cell).hash())
            .sort("order", maintain_order=True)
            .group_by(" key")
            .agg(_index, pl.col("row").n_unique())
        )
        twins = {key: indices for key, indices, kinds in groups.iter_rows() if kinds == 1}
        for position, its_key in zip(positions, keys, strict=True):
            cells, indices = sought[position], twins.get(its_key, [])
            if len(indices) == cells.twins:
                found[position] = indices[cells.place - 1]
    return found
