"""Resolves a column of designations: by a join where that will do, else by the parser."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache

import polars as pl

from flows.catalog.designations import spelling
from flows.catalog.designations.names import ANY_DIAMETER_MM, LEAST_SHARE_OF_BORE, Names, Tokens
from flows.catalog.designations.parser import match, statements
from flows.catalog.designations.suggestions import Suggester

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
_PARSED = pl.Schema(
    {
        "shape": pl.String(),
        "drive_part_id": pl.String(),
        "load_part_id": pl.String(),
        "drive_mark_index": pl.Int64(),
        "drive_bare_mm": pl.Float64(),
        "load_mark_index": pl.Int64(),
        "load_bare_mm": pl.Float64(),
        "suggestion": pl.String(),
    }
)
_Row = tuple[str | float | None, ...]
_LONGEST_DESIGNATION = 300  # characters; a longer text is prose
_LARGEST_BORE_MM = 10_000
_BORE = rf"(?:{spelling.NUMBER}|\?)"
_ID_AND_MARKED_BORES = rf"^(?<name>.+) - ø(?<drive>{_BORE}) - ø(?<load>{_BORE})$"
_BARE_BORE = r"(?:[1-9][0-9]*|[1-9][0-9]+\.[0-9]+|[1-9]\.[0-9]{2,})"
_NAME_AND_BARE_BORES = rf"^(?<name>.+)[-/ ](?<drive>{_BARE_BORE})[-/x](?<load>{_BARE_BORE})$"


def resolve(texts: pl.Series, parts: pl.DataFrame, stock_codes: Mapping[str, str]) -> pl.DataFrame:
    """One row for each part that a text fits, or one with null ids and perhaps a suggestion.

    `texts` are distinct and not null. `stock_codes` maps a site's own codes to designations.
    The two ids of a row differ only where the text names a different hub for each side.
    """
    written = pl.DataFrame({"coupling": texts.cast(pl.String)})
    unresolved = written.with_columns(plain=spelling.plain(_without_stock_codes(stock_codes)))
    names = cache(lambda: Names(parts))
    steps: tuple[Callable[[pl.DataFrame], pl.DataFrame], ...] = (
        lambda rest: _by_id(rest, parts),
        lambda rest: _by_id_and_bores(rest, parts),
        lambda rest: _by_name_and_bare_bores(rest, parts, names()),
        lambda rest: _by_parser(rest, names()),
    )
    resolved = [RESOLVED.to_frame()]
    for step in steps:
        if unresolved.is_empty():
            break
        resolved.append(step(unresolved))
        unresolved = unresolved.join(resolved[-1], on="coupling", how="anti")
    return (
        pl.concat(resolved, how="diagonal")
        .with_columns(pl.col("is_spare_element").fill_null(False))
        .sort("coupling", "drive_part_id", "load_part_id")
    )


def _without_stock_codes(stock_codes: Mapping[str, str]) -> pl.Expr:
    text = pl.col("coupling")
    if not stock_codes:
        return text
    # A code is also found in another case or spacing, unless that makes two codes one.
    meanings: dict[str, set[str]] = {}
    for code, designation in stock_codes.items():
        meanings.setdefault("".join(code.lower().split()), set()).add(designation)
    loose = {code: min(meant) for code, meant in meanings.items() if len(meant) == 1}
    loose_text = text.str.to_lowercase().str.replace_all(r"\s", "")
    return pl.coalesce(
        text.replace_strict(dict(stock_codes), default=None, return_dtype=pl.String),
        loose_text.replace_strict(loose, default=None, return_dtype=pl.String),
        text,
    )


def _with_part(named: pl.DataFrame, parts: pl.DataFrame) -> pl.DataFrame:
    """The rows whose `name` is a part_id. Spacing is free, but "AKD 30 0" is not "AKD 300"."""

    def spacings(name: pl.Expr) -> dict[str, pl.Expr]:
        gaps_kept = name.str.replace_all(r"([0-9]) \b([0-9])", "${1}_${2}")
        return {
            "unspaced": name.str.replace_all(" ", "", literal=True),
            "gaps": gaps_kept.str.replace_all(" ", "", literal=True),
        }

    ids = parts.select(
        drive_part_id="part_id",
        load_part_id="part_id",
        **spacings(spelling.plain(pl.col("part_id"))),
    )
    gaps = pl.col("gaps")
    return (
        named.with_columns(**spacings(pl.col("name")))
        .join(ids, on="unspaced", suffix="_of_id")
        .with_columns(same_gaps=gaps == pl.col("gaps_of_id"))
        .filter(
            pl.col("same_gaps")
            | ((gaps == pl.col("unspaced")) & ~pl.col("same_gaps").any().over("coupling"))
        )
    )


def _by_id(texts: pl.DataFrame, parts: pl.DataFrame) -> pl.DataFrame:
    found = _with_part(texts.rename({"plain": "name"}), parts)
    return found.select("coupling", "drive_part_id", "load_part_id")


def _split(texts: pl.DataFrame, pattern: str) -> pl.DataFrame:
    pieces = pl.col("plain").str.extract_groups(pattern).struct.unnest()
    return texts.select("coupling", pieces).drop_nulls("name")


def _by_id_and_bores(texts: pl.DataFrame, parts: pl.DataFrame) -> pl.DataFrame:
    """The plain order string, which must read back whatever signs the part_id has."""
    return (
        _with_part(_split(texts, _ID_AND_MARKED_BORES), parts)
        .select(
            "coupling",
            "drive_part_id",
            "load_part_id",
            pl.col("drive", "load").cast(pl.Float64, strict=False).name.suffix("_bore_mm"),
        )
        .filter(_is_possible(pl.col("drive_bore_mm")), _is_possible(pl.col("load_bore_mm")))
    )


def _by_name_and_bare_bores(texts: pl.DataFrame, parts: pl.DataFrame, names: Names) -> pl.DataFrame:
    """A short cut for texts such as "GCPW39-14-15": the name is parsed once for all its bores.

    It takes only numbers that can be nothing but bores, and leaves the rest to the parser.
    """
    in_names = sorted(names.numbers_beside_size)
    as_marked = (
        _split(texts, _NAME_AND_BARE_BORES)
        .filter(~pl.col("drive").is_in(in_names), ~pl.col("load").is_in(in_names))
        .select("coupling", plain=pl.format("{} ø{} ø{}", "name", "drive", "load"))
    )
    diameters = parts.select(
        drive_part_id="part_id",
        room_mm=pl.col("outer_diameter_mm").fill_null(ANY_DIAMETER_MM),
        least_mm=pl.col("bore_min_mm").fill_null(0) * LEAST_SHARE_OF_BORE,
    )
    fits = pl.all_horizontal(
        pl.col("drive_bore_mm", "load_bore_mm").is_between("least_mm", "room_mm", "left")
    )
    return (
        _by_parser(as_marked, names)
        .join(diameters, on="drive_part_id")
        .filter(fits.any().over("coupling"))
        .drop("least_mm", "room_mm")
    )


def _is_possible(bore_mm: pl.Expr) -> pl.Expr:
    return bore_mm.is_between(0, _LARGEST_BORE_MM, "right").fill_null(True)


def _by_parser(texts: pl.DataFrame, names: Names) -> pl.DataFrame:
    marked = texts.select("coupling", marked=spelling.with_bores_marked(pl.col("plain")))
    shaped = marked.select(
        "coupling",
        shape=spelling.shape(pl.col("marked")),
        bores_mm=spelling.marked_bores_mm(pl.col("marked")),
    )
    # The parser does not see the sizes of marked bores, so it is told of one such as Ø0.
    are_possible = pl.col("bores_mm").list.eval(_is_possible(pl.element())).list.all()
    shaped = shaped.with_columns(
        shape=pl.when(are_possible).then("shape").otherwise(pl.col("shape") + " ?")
    )
    shapes = shaped["shape"].unique()
    readable = shapes.filter(shapes.str.len_chars() <= _LONGEST_DESIGNATION)
    parsed = pl.DataFrame(list(_parsed_rows(readable, names)), _PARSED, orient="row")
    return (
        shaped.join(parsed, on="shape", how="left")
        .with_columns(
            pl.col("bores_mm")
            .list.get(pl.col(f"{side}_mark_index"), null_on_oob=True)
            .fill_null(pl.col(f"{side}_bare_mm"))
            .alias(f"{side}_bore_mm")
            for side in ("drive", "load")
        )
        .select(RESOLVED.names()[:6])
    )


def _parsed_rows(shapes: pl.Series, names: Names) -> Iterator[_Row]:
    suggester = Suggester(names)

    @cache
    def answers(text: Tokens) -> list[_Row]:
        best = None
        for said in statements(text, names):
            if found := match(said):
                return [(*ids, *found.drive_bore, *found.load_bore, None) for ids in found.part_ids]
            best = best or said
        return [(None, None, None, None, None, None, suggester.suggest(text, best))]

    for shape in shapes:
        for answer in answers(names.telling_tokens(shape)):
            yield shape, *answer
