"""Which encoding a text file has."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

import polars as pl

from flows.errors import AuditError
from flows.tables.messages import file_warning
from flows.tables.records import ReadOptions
from schemas.axes import AXIS_COLUMNS
from schemas.synonyms import SYNONYMS
from schemas.text import Text

_PIECE_BYTES = 2**20
_SAMPLE_WORDS = 2000
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# These code pages differ in few letters, and charset-normalizer often mistakes short lists.
# A word counts for a page if, read in it, it is spelt from one language's alphabet.
_WESTERN = "äöüß àâçéèêëîïôùûüœ áéíóúüñ àèéìòù ãõáâàçéêíóôú åäöæøé"
_CENTRAL = "äöüß ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű ăâîşţ čćđšž"
_ALPHABETS = {"cp1252": _WESTERN, "cp1250": _CENTRAL, "cp850": _WESTERN, "cp852": _CENTRAL}
# Excel's "CSV (MS-DOS)" writes the second pair.
_WINDOWS, _DOS = ("cp1252", "cp1250"), ("cp850", "cp852")
_SYMBOLS = re.compile(r"^[Øø](?![CF]$)|(?<=[msn\d])[²³]|(?<=-)¹|[°µ®™©§·×±€–—‘’‚“”„…«»´\xa0\xad]")
# So the umlauts and accents of a DOS page look in a Windows page: K”ln, Fr„se, ™lpumpe.
_MISPLACED_SYMBOL = re.compile(r"[^\W\d][‚„]|[”™][^\W\d]")
_CAPITAL_WITHIN = re.compile(r"[a-z][À-ÖÙ-Þ]|[A-Za-z][À-ÖÙ-Þ][a-z]")
_GERMAN_WORD = re.compile(r"(?:[\x00-\x7fäöüÄÖÜ]|(?<=[aeiouäöü])ß)+")
_OUR_WORDS = {
    word.lower()
    for phrases in (*SYNONYMS.values(), *(column.aliases for column in AXIS_COLUMNS.values()))
    for word in " ".join(phrases).split()
}
_UNSURE = Text(
    'The encoding is not certain: "{word}" was read as {encoding}, and would be "{other_word}" '
    "with --encoding {other}.",
    'Die Kodierung ist nicht sicher: "{word}" wurde als {encoding} gelesen und wäre mit '
    '--encoding {other} "{other_word}".',
)


def _pieces(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while piece := file.read(_PIECE_BYTES):
            yield piece + file.readline(_PIECE_BYTES)


def find_encoding(path: Path, options: ReadOptions) -> tuple[str, list[pl.DataFrame]]:
    """The encoding, and a warning if it is in doubt. A byte order mark outranks the option."""
    with path.open("rb") as file:
        start = file.read(4096)
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding, []
    if options.encoding:
        return _checked(options.encoding), []
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > 0.6 * len(high_bytes) and start.count(0) < 0.6 * len(start):
            return encoding, []
    if len(re.findall(rb"[\x00-\x08\x0e-\x19]", start.rstrip(b"\0"))) > max(4, len(start) / 25):
        raise AuditError(f"{path} is a binary file. Save the list as CSV, Excel or Parquet.")
    try:
        for _ in codecs.iterdecode(_pieces(path), "utf-8"):
            pass
    except UnicodeDecodeError:
        return _code_page(path, options)
    return "utf-8", []


def _checked(name: str) -> str:
    try:
        b"a\0\0\0".decode(name, errors="ignore")
    except (LookupError, ValueError):
        raise AuditError(
            f"--encoding {name}: there is no such encoding. Try utf-8, cp1252 or cp1250."
        ) from None
    return codecs.lookup(name).name.removesuffix("-sig")


def _words_beyond_ascii(path: Path) -> list[bytes]:
    words: dict[bytes, None] = {}
    searched = 0
    for piece in _pieces(path):
        if not piece.isascii():
            # Latin-1 keeps every byte, and lets polars do the search.
            text = pl.Series([piece.decode("latin-1")])
            found = text.str.extract_all(r"[A-Za-z0-9-]*[\x80-\xff][A-Za-z\x80-\xff]*")[0]
            distinct = found.unique(maintain_order=True).head(_SAMPLE_WORDS)
            words |= dict.fromkeys(word.encode("latin-1") for word in distinct)
            searched += 1
        if searched > 8 and not all(_is_utf8(word) for word in words):
            break
    return list(words)


def _is_utf8(word: bytes) -> bool:
    return word.decode(errors="ignore").encode() == word


def _is_plausible(word: bytes, encoding: str) -> bool:
    text = word.decode(encoding, errors="replace")
    if (_CAPITAL_WITHIN if encoding in _DOS else _MISPLACED_SYMBOL).search(text):
        return False
    text = _SYMBOLS.sub("", text).lower()
    letters = {letter for letter in text if not letter.isascii()}
    if len(letters) > 1 and len(text) > 4 and not re.search("[a-z]", text):
        return False
    if len(text) == 1 and letters - set("àé"):
        return False
    return any(letters <= set(alphabet) for alphabet in _ALPHABETS[encoding].split())


def _score(word: bytes, encoding: str) -> int:
    """A word of our own vocabulary counts double: "śruba" is likelier than "œruba"."""
    is_ours = word.decode(encoding, errors="replace").lower() in _OUR_WORDS
    return _is_plausible(word, encoding) + is_ours


def _code_page(path: Path, options: ReadOptions) -> tuple[str, list[pl.DataFrame]]:
    words = _words_beyond_ascii(path)
    if 2 * sum(map(_is_utf8, words)) >= len(words):
        return "utf-8", []  # Damaged. Decoding will name the line.
    scores = {page: sum(_score(word, page) for word in words) for page in _ALPHABETS}
    windows, dos = (sorted(pair, key=lambda page: -scores[page]) for pair in (_WINDOWS, _DOS))
    best, other = windows
    if scores[dos[0]] > scores[best] and 2 * scores[dos[0]] > len(words):
        best, other = dos
    elif scores["cp850"] == scores[best] and all(
        _GERMAN_WORD.fullmatch(word.decode("cp850")) for word in words
    ):
        other = "cp850"  # "Straáe" could be a word, but "Straße" is one.
    readings = [(w.decode(best, "replace"), w.decode(other, "replace")) for w in words]
    disputed = [pair for pair in readings if pair[0] != pair[1]]
    if not disputed or (scores[best] > scores[other] and 2 * scores[best] >= len(words)):
        return best, []
    if 2 * scores[best] < len(words) and any(
        re.search(rb"[\x80-\xff]{3}|[\x81-\x83]", w) for w in words
    ):
        from charset_normalizer import from_bytes

        guess = from_bytes(b" ".join(words)).best()
        raise AuditError(
            f"{path} is not in UTF-8, UTF-16, or the code page 1252, 1250, 850 or 852. Save it as "
            f"UTF-8, or name its encoding, perhaps "
            f"--encoding {guess.encoding if guess else 'cp1251'}."
        )
    word, other_word = disputed[0]
    message = _UNSURE.to(options.language).format(
        word=word, encoding=best, other_word=other_word, other=other
    )
    return best, [file_warning(message, cell=word)]
