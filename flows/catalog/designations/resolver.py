"""Resolves a column of designations: by a join where that will do, else by the parser."""

from collections.abc import Iterator, Mapping

import polars as pl

from flows.catalog.designations import spelling
from flows.catalog.designations.names import Names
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
_LONGEST_DESIGNATION = 300  # characters; a longer text is prose
_LARGEST_BORE_MM = 10_000
_BORE = rf"(?:{spelling.NUMBER}|\?)"
_ID_AND_MARKED_BORES = rf"^(?<name>.+) - ø(?<drive>{_BORE}) - ø(?<load>{_BORE})$"
_ID_AND_BARE_BORES = (
    rf"^(?<name>.+)[-/ ](?<drive>{spelling.NUMBER})[-/x](?<load>{spelling.NUMBER})$"
)


def resolve(texts: pl.Series, parts: pl.DataFrame, stock_codes: Mapping[str, str]) -> pl.DataFrame:
    """One row for each part that a text fits, or one with null ids and perhaps a suggestion.

    `texts` are distinct and not null. `stock_codes` maps a site's own codes to designations.
    The two ids of a row differ only where the text names a different hub for each side.
    """
    written = pl.DataFrame({"coupling": texts.cast(pl.String)})
    unresolved = written.with_columns(plain=spelling.plain(_without_stock_codes(stock_codes)))
    resolved = [RESOLVED.to_frame()]
    for step in (_by_id, _by_id_and_bores, _by_parser):
        if unresolved.is_empty():
            break
        resolved.append(step(unresolved, parts))
        unresolved = unresolved.join(resolved[-1], on="coupling", how="anti")
    return pl.concat(resolved, how="diagonal").sort("coupling", "drive_part_id", "load_part_id")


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
        "hub",
        "outer_diameter_mm",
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


def _by_id_and_bores(texts: pl.DataFrame, parts: pl.DataFrame) -> pl.DataFrame:
    """The two order strings that begin with a part_id: "AKD 60 - Ø24 - Ø24", "GCPW39-14-15"."""
    bores = [pl.col("drive_bore_mm"), pl.col("load_bore_mm")]

    def found(pattern: str) -> pl.DataFrame:
        named = texts.select(
            "coupling", pl.col("plain").str.extract_groups(pattern).struct.unnest()
        )
        return _with_part(named.drop_nulls("name"), parts).with_columns(
            pl.col("drive", "load").cast(pl.Float64, strict=False).name.suffix("_bore_mm")
        )

    marked = found(_ID_AND_MARKED_BORES).filter(_is_possible(bore) for bore in bores)
    # After a hub type, a bare number may be the other side's hub type.
    bare = found(_ID_AND_BARE_BORES).filter(
        pl.col("hub").is_null(),
        *(
            bore.is_between(1, pl.col("outer_diameter_mm").fill_null(1000), "left")
            for bore in bores
        ),
    )
    return pl.concat([marked, bare]).select("coupling", "drive_part_id", "load_part_id", *bores)


def _is_possible(bore_mm: pl.Expr) -> pl.Expr:
    return bore_mm.is_between(0, _LARGEST_BORE_MM, "right").fill_null(True)


def _by_parser(texts: pl.DataFrame, parts: pl.DataFrame) -> pl.DataFrame:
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
    parsed = pl.DataFrame(list(_parsed_rows(readable, Names(parts))), _PARSED, orient="row")
    return (
        shaped.join(parsed, on="shape", how="left")
        .with_columns(
            pl.col("bores_mm")
            .list.get(pl.col(f"{side}_mark_index"), null_on_oob=True)
            .fill_null(pl.col(f"{side}_bare_mm"))
            .alias(f"{side}_bore_mm")
            for side in ("drive", "load")
        )
        .select(RESOLVED.names())
    )


def _parsed_rows(shapes: pl.Series, names: Names) -> Iterator[tuple[str | float | None, ...]]:
    suggester = Suggester(names)
    for shape in shapes:
        text, best = names.telling_tokens(shape), None
        for said in statements(text, names):
            if found := match(said):
                for part_ids in found.part_ids:
                    yield shape, *part_ids, *found.drive_bore, *found.load_bore, None
                break
            best = best or said
        else:
            yield shape, None, None, None, None, None, None, suggester.suggest(text, best)
