"""One spelling for what people write in many.

Plain text is in lower case, which leaves the capitals free to stand for bores.
"""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache

import polars as pl

Tokens = tuple[str, ...]

BORE, DRIVE_BORE, LOAD_BORE, BOTH_BORES = "B", "D", "L", "T"
BORE_MARKS = frozenset((BORE, DRIVE_BORE, LOAD_BORE, BOTH_BORES))
BREAK = "¦"

NUMBER = r"[0-9]+(?:\.[0-9]+)?"
_DIAMETER = rf"(?:{NUMBER}|\?)"
_NOT_1_OR_2 = r"(?:[0-9]{2,3}|[3-9])(?:\.[0-9]+)?"
_FIT = r"(?:\s*mm\b)?(?:\s*[efghjkmnp][5-9]\b)?(?:\s*mm\b)?"
# The end, a word other than "Shore", or a power.
_END_OF_BORES = r" *$|[-,;/ ]*\(?(?:[a-rt-z][a-z]{2}|[^\x00-ÿ])|[-,;/ ]+[0-9.]+ ?kw"
_MOTOR = r"\b(?:motor|silnik)[a-z]*"
_BORE_WORD = (
    r"(?:bores?|bored|dia|diam|diameters?|(?:fertig)?bohrung(?:en)?|bohr|otw|otwory?|fi"
    r"|alesages?|for[oi]|furos?|agujeros?|boring(?:en)?)"
)

_SAME_LETTERS = str.maketrans(
    {"ł": "l", "ß": "ss", "ı": "i", "đ": "d", "×": "x", "−": "-"} | dict.fromkeys("⌀∅φ", "ø")
)
_SPACES = "_®™©°º˚、。·•【】"

_TO_PLAIN = (
    (r"\((?:r|tm)\)", " "),
    (r"ф( ?[0-9])", "ø${1}"),
    (r" +", " "),
    # A comma between digits is a decimal mark, unless it plainly parts two things.
    (r",([0-9]{2} ?(?:sh|[ad]\b)|[0-9]+[.,][0-9])", " ${1}"),
    (r"([0-9]\.[0-9]+),", "${1} "),
    (r"([0-9]),([0-9])", "${1}.${2}"),
)
_TO_MARKS = (
    (r"^[0-9]{1,2} ?(?:x|stk|stuck|pcs?|szt)\b", ""),
    (r"\bdin ?6885(?:[-/. ]1\b)?(?: ?js9\b)?", " keyway "),
    (r"\ben-(gj[ls])-[0-9]{3}(?:-(?:7|15|18)\b)?", "${1}"),
    # Abbreviations whose letters would be taken for builds.
    (r"\b(?:c/w\b|w/ )", " with "),
    (r"(?:^| )(?:p/|f\.|t\.b\.v\.?) ?([a-z]{4})", " for ${1}"),
    (r"\bp/n\b", " no "),
    # Words that could be a hub's material or a build, were it not for the word after them.
    (r"\b(?:stainless )?steel[ -](lamina|dis[ck]|bellow)", "${1}"),
    (rf"(^|[ ,;(])({NUMBER}) ?mm {_BORE_WORD}( *(?:[,;)a-z]|$))", "${1}ø${2} ${3}"),
    (rf"\b{_BORE_WORD}[ .:=]*ø? ?([0-9])", " ø${1}"),
    (r"\bd ?[=:] ?ø? ?([0-9])", " ø${1}"),
    (r"\bd1 ?[/x] ?d2[ =:]+ø? ?([0-9])", " ø${1}"),
    (rf"\bd({_NOT_1_OR_2})({_FIT}) ?[-/x]? ?d({_NOT_1_OR_2})", " ø${1}${2} ø${3}"),
    (rf"\bd1(?:[ =:]+ø?|ø) ?({NUMBER})", f" {DRIVE_BORE}${{1}}"),
    (rf"\bd2(?:[ =:]+ø?|ø) ?({NUMBER})", f" {LOAD_BORE}${{1}}"),
    (rf"(^|[ ,;(])2 ?x ?ø ?({NUMBER})", f"${{1}}{BOTH_BORES}${{2}}"),
    (rf"ø ?({_DIAMETER})", f" {BORE}${{1}}"),
    # Bores are millimetres, so one in inches puts the text in doubt.
    (rf"""([A-Z]{NUMBER}) ?["'“”′]""", "${1} ?"),
    (rf"([A-Z]{NUMBER}){_FIT}", "${1} "),
    # The second of "Ø14/16" is a bore too, but in "Ø25 / 2.5 Ø30" it is a hub.
    (
        rf"({BORE}{NUMBER}) *[-/x] *([0-9]{{2,3}}(?:\.[0-9]+)?){_FIT}({_END_OF_BORES})",
        f"${{1}} {BORE}${{2}} ${{3}}",
    ),
    # Bores are taken to be drive side first, so a text that says otherwise is put in doubt.
    (rf"{BORE}.*(?:{_MOTOR}\W*{BORE}|{BORE}{_DIAMETER}\W*{_MOTOR})", "? ${0}"),
    # In "19/24 14", the 24 goes with the 19 and not with the 14.
    (r"([0-9]/[0-9]{2,3})[ -]+([0-9])", f"${{1}} {BREAK} ${{2}}"),
)
_SHORT_WORD = re.compile(r"(\(?)\b([^\W\d_]{2,3})\b")
_MARKED_BORE = rf"([A-Z]){_DIAMETER}"

# A quote after a digit is inches. It stays a token, as does any sign not known to be harmless.
TOKEN = re.compile(
    rf"""[A-Z]|[a-zæ-öø-ɏ]+|{NUMBER}|[^\W\dA-Za-z]+|(?<=[0-9A-Z])["']|(?<=\w)\+(?! *[A-Z])"""
    r"""|[^-\s/\\|,;:.()\[\]=*&+#"'„“”‘’]"""
)


def _rewritten(text: pl.Expr, rules: Iterable[tuple[str, str]]) -> pl.Expr:
    for pattern, replacement in rules:
        text = text.str.replace_all(pattern, replacement)
    return text


def folded(text: str) -> str:
    """Lower case without accents, with one kind of dash, space and diameter sign."""
    if text.isascii() and text.isprintable():
        return text.lower().replace("_", " ")
    return "".join(folded_characters(text))


def folded_characters(text: str) -> list[str]:
    """What becomes of each character, which may be nothing or several."""
    # Without its accent, the French word would be taken for build A.
    return list(map(_folded_character, text.replace(" à ", "   ").replace(" À ", "   ")))


@cache
def _folded_character(character: str) -> str:
    category = unicodedata.category(character)
    if character in _SPACES or character.isspace() or category == "Cc":
        return " "
    if category == "Pd":
        return "-"
    if category == "Nd":
        return str(unicodedata.digit(character))
    pieces = unicodedata.normalize("NFKD", character).lower().translate(_SAME_LETTERS)
    return "".join(c for c in pieces if unicodedata.category(c) not in ("Mn", "Mc", "Cf"))


def small_words(written: str) -> frozenset[str]:
    """The short words that are written as in a sentence, if the text has any capitals.

    These are in small letters, but for the first letter of a text or of a remark in brackets.
    """
    if written.islower():
        return frozenset()
    return frozenset(
        folded(word)
        for opening, word in _SHORT_WORD.findall(f"({written}")
        if (word[1:] if opening else word).islower()
    )


def plain(folded_text: pl.Expr) -> pl.Expr:
    """With single spaces and one decimal mark."""
    return _rewritten(folded_text, _TO_PLAIN).str.strip_chars()


def with_bores_marked(plain_text: pl.Expr) -> pl.Expr:
    """Each number that is announced as a bore gets a capital in front: "ø32 h7" is "B32"."""
    return _rewritten(plain_text, _TO_MARKS)


def shape(marked_text: pl.Expr) -> pl.Expr:
    """The text without the sizes of its marked bores, which many texts then have in common."""
    return marked_text.str.replace_all(_MARKED_BORE, "${1}")


def marked_bores_mm(marked_text: pl.Expr) -> pl.Expr:
    """The sizes that `shape` leaves out, in order; null for "Ø?"."""
    size_mm = pl.element().str.slice(1).cast(pl.Float64, strict=False)
    return marked_text.str.extract_all(_MARKED_BORE).list.eval(size_mm)


def tokens(text: str) -> list[str]:
    """Words, numbers and bore marks, without what only parts them."""
    return TOKEN.findall(text)


def is_number(token: str) -> bool:
    return "0" <= token[0] <= "9"


def key(run: Iterable[str]) -> str:
    """Tokens joined so that spacing does not count, except where it keeps two numbers apart."""
    joined = ""
    for token in run:
        joined = extended(joined, token)
    return joined


def extended(joined: str, token: str) -> str:
    apart = joined[-1:].isdigit() and token[0].isdigit()
    return f"{joined} {token}" if apart else joined + token
