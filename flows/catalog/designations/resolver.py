"""Resolves a column of designations: by a look-up where that will do, else by the parser."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from threading import Lock
from typing import NamedTuple

import polars as pl

from flows.catalog.designations import spelling
from flows.catalog.designations.matching import Bore, PartMatch, match, statements
from flows.catalog.designations.meanings import AMBIGUOUS, BUILD_MISSING
from flows.catalog.designations.misses import Miss, miss
from flows.catalog.designations.names import Names
from flows.catalog.designations.quotes import quoted
from flows.catalog.designations.sizes import Part
from flows.catalog.designations.statement import Designation
from sizing.selection.order_codes import order_name

RESOLVED = pl.Schema(
    {
        "coupling": pl.String(),
        "drive_part_id": pl.String(),
        "load_part_id": pl.String(),
        "drive_bore_mm": pl.Float64(),
        "load_bore_mm": pl.Float64(),
        "suggestion": pl.String(),
        "passed_over": pl.String(),
        "is_spare_element": pl.Boolean(),
        "miss": pl.String(),
        "miss_detail": pl.String(),
    }
)
_LONGEST_DESIGNATION = 300  # characters; a longer text is prose
_LARGEST_BORE_MM = 10_000
_MOST_REMEMBERED = 200_000  # texts; a process that serves audits lives long
_RESOLVING = Lock()
_ID_AND_BORES = re.compile(rf"(.+) - Ø({spelling.NUMBER}|\?) - Ø({spelling.NUMBER}|\?)", re.DOTALL)


class _Answer(NamedTuple):
    """A text's rows of RESOLVED: the pairs of ids, and what they have in common."""

    part_ids: tuple[tuple[str, str], ...] = ()
    drive_bore_mm: float | None = None
    load_bore_mm: float | None = None
    suggestion: str | None = None
    passed_over: str | None = None
    is_spare_element: bool = False
    miss: str | None = None
    miss_detail: str | None = None


def resolve(texts: pl.Series, parts: pl.DataFrame, stock_codes: Mapping[str, str]) -> pl.DataFrame:
    """One row for each part that a text fits, or one with null ids and the reason in `miss`.

    `texts` are distinct and not null. `stock_codes` maps a site's own codes to designations.
    The two ids of a row differ only where the text names a different hub for each side.

    A match has the words that were `passed_over`, and says if the text `is_spare_element`.
    `miss` is misspelt, series_missing, size_missing, size_unknown, build_missing, other_maker or
    ambiguous, and `miss_detail` quotes the series or the word in the way. There is a `suggestion`
    for each misspelt text, and for an unknown size that is close to a known one.
    """
    written = texts.cast(pl.String).to_list()
    if not written:
        return RESOLVED.to_frame()
    meant = _without_stock_codes(written, stock_codes)
    rows = parts.with_columns(order_name=order_name()).select(Part._fields)
    # Partitions have most texts in common, so the second waits for the answers of the first.
    with _RESOLVING:
        names, known = _names_and_answers(tuple(rows.iter_rows()))
        if len(known) > _MOST_REMEMBERED:
            known.clear()
        new = [text for text in meant if text not in known]
        known.update({text: answer for text in new if (answer := _by_id(text, names))})
        known.update(_by_parser([text for text in new if text not in known], names))
        answers = [known[text] for text in meant]
    return _table(written, answers)


@lru_cache(maxsize=4)
def _names_and_answers(rows: tuple[tuple[object, ...], ...]) -> tuple[Names, dict[str, _Answer]]:
    """Kept by content, since a worker gets its own copy of the catalog with each partition."""
    return Names(list(map(Part._make, rows))), {}


def _without_stock_codes(texts: list[str], stock_codes: Mapping[str, str]) -> list[str]:
    if not stock_codes:
        return texts

    def loosely(code: str) -> str:
        return "".join(code.lower().split())

    # A code is also found in another case or spacing, unless that makes two codes one.
    meanings: dict[str, set[str]] = {}
    for code, designation in stock_codes.items():
        meanings.setdefault(loosely(code), set()).add(designation)
    loose = {code: min(meant) for code, meant in meanings.items() if len(meant) == 1}
    return [stock_codes.get(text, loose.get(loosely(text), text)) for text in texts]


def _by_id(text: str, names: Names) -> _Answer | None:
    """An id, or the plain order string, which must read back whatever words the id has."""
    ids, bores_mm = names.part_ids(text), list[float | None]([None, None])
    if not ids and (order := _ID_AND_BORES.fullmatch(text)):
        ids = names.part_ids(order[1])
        bores_mm = [None if bore == "?" else float(bore) for bore in order.groups()[1:]]
    if not (ids and all(map(_is_possible, bores_mm))):
        return None
    return _Answer(tuple(zip(ids, ids, strict=True)), bores_mm[0], bores_mm[1])


def _is_possible(bore_mm: float | None) -> bool:
    return bore_mm is None or 0 < bore_mm <= _LARGEST_BORE_MM


def _by_parser(texts: list[str], names: Names) -> Iterator[tuple[str, _Answer]]:
    if not texts:
        return
    folded = pl.DataFrame({"text": list(map(spelling.folded, texts))})
    marked = folded.select(spelling.with_bores_marked(spelling.plain(pl.col("text"))))
    shaped = marked.select(
        shape=spelling.shape(pl.col("text")), bores_mm=spelling.marked_bores_mm(pl.col("text"))
    )
    for text, (shape, marked_mm) in zip(texts, shaped.iter_rows(), strict=True):
        if len(shape) > _LONGEST_DESIGNATION:
            yield text, _Answer(miss=AMBIGUOUS)
        else:
            yield text, _answer(text, shape, marked_mm, names)


def _answer(text: str, shape: str, marked_mm: list[float | None], names: Names) -> _Answer:
    tokens, found = _parsed(shape, spelling.small_words(text), names)
    if isinstance(found, Miss):
        detail = quoted(text, tokens, found.places, found.reason in (BUILD_MISSING, AMBIGUOUS))
        return _Answer(suggestion=found.suggestion, miss=found.reason, miss_detail=detail)

    def size_mm(bore: Bore) -> float | None:
        return bore.bare_mm if bore.mark_index is None else marked_mm[bore.mark_index]

    bores_mm = size_mm(found.drive_bore), size_mm(found.load_bore)
    if not all(map(_is_possible, (*marked_mm, *bores_mm))):
        return _Answer(miss=AMBIGUOUS)
    passed_over = [quoted(text, tokens, found.passed_over)] if found.passed_over else []
    if bores_mm == (None, None):  # A lone bore does not say which shaft it is for.
        passed_over += (f"Ø{bore_mm:g}" for bore_mm in marked_mm if bore_mm)
    return _Answer(
        found.part_ids,
        *bores_mm,
        passed_over=", ".join(filter(None, passed_over)) or None,
        is_spare_element=found.is_spare_element,
    )


@lru_cache(maxsize=20_000)
def _parsed(
    shape: str, small_words: frozenset[str], names: Names
) -> tuple[tuple[str, ...], PartMatch | Miss]:
    """Texts that differ only in their marked bores have one shape, and are parsed once."""
    text = Designation.of(shape, small_words)
    failures = []
    for said in statements(text, names):
        found = match(said)
        if isinstance(found, PartMatch):
            return text.tokens, found
        failures.append((said, found))
    return text.tokens, miss(text, failures, names)


def _table(written: list[str], answers: list[_Answer]) -> pl.DataFrame:
    """Many texts fit the same dozens of parts, so a join spreads them over rows."""
    part_ids, *in_common = zip(*answers, strict=True)
    groups = {pairs: group for group, pairs in enumerate(dict.fromkeys(part_ids))}
    fits = pl.DataFrame(
        [(group, *pair) for pairs, group in groups.items() for pair in sorted(pairs)],
        {"group": pl.Int64, "drive_part_id": pl.String, "load_part_id": pl.String},
        orient="row",
    )
    columns = {"coupling": written} | dict(zip(_Answer._fields[1:], in_common, strict=True))
    return (
        pl.DataFrame(columns, {name: RESOLVED[name] for name in columns})
        .with_columns(group=pl.Series([groups[pairs] for pairs in part_ids], dtype=pl.Int64))
        .sort("coupling")
        .join(fits, on="group", how="left", maintain_order="left_right")
        .select(RESOLVED.names())
    )
