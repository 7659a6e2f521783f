"""How numbers are written, and which decimal mark a file uses."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import polars as pl

from flows.errors import AuditError
from schemas.units import UNITS, find_unit

Mark = Literal[".", ","]
_OTHER: dict[Mark, Mark] = {".": ",", ",": "."}

_NUMBER = (
    r"^(?P<diameter>(?:[Øø⌀∅Φφϕ]|[Ff]i|[Dd] ?=) ?)?(?P<sign>[+-]?) ?"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,]|[ '][0-9]{3})*(?:[eE][+-]?[0-9]+)?)"
    r"(?P<minus>-?) ?(?P<rest>.*)$"
)
_EITHER_WAY = r"^[1-9][0-9]{0,2}[.,][0-9]{3}$"
_MONTH = (
    "(?:jan|feb|m[aä]r|mrz|apr|ma[iyj]|ju[nl]|aug|sep|o[ck]t|nov|de[cz]"
    "|sty|lut|kwi|cze|lip|sie|wrz|paź|lis|gru)[a-zäź]*"
)
DATE = (
    rf"(?i)^(?:[0-9]{{1,4}}[./-][0-9]{{1,2}}(?:[./-][0-9]{{1,2}}|[./-][0-9]{{4}}|\.)(?:[ T].*)?"
    rf"|[0-9]{{1,2}}[. -]+{_MONTH}(?:[. -]+[0-9]*)?|{_MONTH}[. -]+[0-9]+)$"
)
# Beyond this many different texts behind the numbers of a batch, they are remarks, not units.
MOST_ENDINGS = 500
# One stray cell does not shake a convention that has this many times more cells on its side.
_CLEAR_MAJORITY = 5


def plain(cell: pl.Expr) -> pl.Expr:
    """The cell with one kind of space, minus, apostrophe and digit."""
    # Exports write ="10" to keep a spreadsheet from changing the cell.
    cell = cell.str.replace(r'^\s*="([^"]*)"\s*$', "${1}")
    # Flattened as they are, 10² and 10② would become 102, and 1½ would become 11/2.
    marked = cell.str.replace_all("([⁻⁰¹²³⁴-⁹₀-₉①-⑳]+)", "^${1}").str.replace_all(
        "([¼-¾⅐-⅞])", " ${1}"
    )
    same = {"−": "-", "–": "-", "’": "'", "´": "'", "º": "°", "˚": "°", "⁄": "/"}
    flat = marked.str.replace_many(same).str.normalize("NFKC").str.replace_many(same)
    return flat.str.replace_all(r"[\s\x00\u{200b}\u{feff}]+", " ").str.strip_chars()


def take_apart(cells: pl.DataFrame) -> pl.DataFrame:
    """Adds `text`, the plain form of `raw_value`, and the groups of a number in it."""
    text = pl.col("text")
    return (
        cells.with_columns(text=plain(pl.col("raw_value")))
        .with_columns(
            parts=pl.when(~text.str.contains(DATE)).then(text).str.extract_groups(_NUMBER)
        )
        .unnest("parts")
    )


def read_with(mark: Mark) -> pl.Expr:
    """`digits` as a number with this decimal mark; null if they are not written that way."""
    digits, thousands = pl.col("digits"), _OTHER[mark]
    grouped = rf"[1-9][0-9]{{0,2}}(?:(?:[{thousands}][0-9]{{3}})+|(?:[ '][0-9]{{3}})+)"
    form = rf"^(?:{grouped}(?:[{mark}][0-9]*)?|[0-9]*(?:[{mark}][0-9]*)?(?:[eE][+-]?[0-9]+)?)$"
    bare = digits.str.replace_all(f"[{thousands} ']", "").str.replace(",", ".", literal=True)
    return pl.when(digits.str.contains(form)).then(bare.cast(pl.Float64, strict=False))


def reads_either_way() -> pl.Expr:
    return pl.col("digits").str.contains(_EITHER_WAY)


@dataclass(frozen=True)
class Convention:
    decimal: Mark | None
    """None if no cell has a mark."""
    distrusted: str = ""
    """In a file that mixes marks: those that leave a number such as 1.030 unreadable."""


@dataclass(frozen=True)
class Evidence:
    """For each kind of cell (".", "," or "either"): how many there are, and the first."""

    counts: dict[str, int]
    first: dict[str, tuple[int, str, str]]
    """The line, header and cell."""

    @property
    def marks(self) -> list[Mark]:
        """The decimal marks that some cell proves, the most frequent first."""
        return sorted((m for m in _OTHER if m in self.counts), key=lambda m: -self.counts[m])

    def cite(self, kind: str) -> str:
        row, header, cell = self.first[kind]
        return f'line {row}, column "{header}": "{cell.strip()[:60]}"'


def _with_words(cells: pl.DataFrame) -> pl.DataFrame:
    """`has_words` is true where more than a unit or a fit follows the number."""
    is_wordy = pl.col("rest").str.contains(r"\p{L}{3}").fill_null(False)
    rests = cells.filter(is_wordy)["rest"].unique(maintain_order=True).head(MOST_ENDINGS)
    units = [rest for rest in rests if any(find_unit(rest[:40], stored) for stored in UNITS)]
    return cells.with_columns(has_words=is_wordy & ~pl.col("rest").is_in(units))


def weigh(parts: Iterable[pl.DataFrame]) -> Evidence:
    """The evidence of cells with `source_row`, `header` and `raw_value`."""
    counts: dict[str, int] = {}
    first: dict[str, tuple[int, str, str]] = {}
    point, comma = read_with(".").is_not_null(), read_with(",").is_not_null()
    # "01.03" and "12.03 replaced" prove nothing.
    is_remark = pl.col("text").str.contains(r"^0[0-9][.][0-9]{2}$") | pl.col("has_words")
    kind = (
        pl.when(reads_either_way())
        .then(pl.lit("either"))
        .when((point != comma) & pl.col("digits").str.contains("[.,][0-9]") & ~is_remark)
        .then(pl.when(point).then(pl.lit(".")).otherwise(pl.lit(",")))
    )
    place = pl.col("source_row", "header", "raw_value").get(pl.col("source_row").arg_min())
    for cells in parts:
        marked = cells.filter(pl.col("raw_value").str.contains("[.,．，]"))
        distinct = marked.group_by("raw_value", maintain_order=True).agg(
            pl.len(), pl.col("source_row", "header").first()
        )
        kinds = (
            _with_words(take_apart(distinct)).group_by(kind=kind).agg(pl.col("len").sum(), place)
        )
        for name, count, row, header, cell in kinds.drop_nulls("kind").rows():
            counts[name] = counts.get(name, 0) + count
            first[name] = min(first.get(name, (row, header, cell)), (row, header, cell))
    return Evidence(counts, first)


def decide(source: Path | str, evidence: Evidence, leaning: Mark | None) -> Convention:
    """The convention that the cells prove. `leaning` settles what they leave open."""
    match evidence.marks:
        case [mark]:
            return Convention(mark)
        case [major, minor]:
            ratio = evidence.counts[major] / evidence.counts[minor]
            if ratio == 1 and leaning is None:
                raise AuditError(
                    f"{source} mixes decimal marks: {evidence.cite('.')}, but "
                    f"{evidence.cite(',')}. Correct the cells, or name the right mark with "
                    "--decimal . or --decimal ,"
                )
            decimal = leaning if leaning and ratio == 1 else major
            return Convention(decimal, minor if ratio >= _CLEAR_MAJORITY else ".,")
    if "either" not in evidence.counts:
        return Convention(leaning)
    if leaning:
        return Convention(leaning, _OTHER[leaning])
    raise AuditError(
        f"{source}, {evidence.cite('either')} is ambiguous: the mark may set off decimals or "
        "thousands, and no other cell tells. Name the decimal mark with --decimal . or --decimal ,"
    )
