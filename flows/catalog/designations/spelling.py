"""One spelling for what people write in many, for whole columns of text at a time.

Plain text is in lower case, which leaves the capitals free to stand for bores.
"""

import re
from collections.abc import Iterable

import polars as pl

BORE, DRIVE_BORE, LOAD_BORE, BOTH_BORES = "B", "D", "L", "T"
BORE_MARKS = frozenset((BORE, DRIVE_BORE, LOAD_BORE, BOTH_BORES))
BREAK = "¦"

NUMBER = r"[0-9]+(?:\.[0-9]+)?"
_DIAMETER = rf"(?:{NUMBER}|\?)"
_NOT_1_OR_2 = r"(?:[0-9]{2,3}|[3-9])(?:\.[0-9]+)?"
_FIT = r"(?:\s*mm\b)?(?:\s*[efghjkmnp][5-9]\b)?(?:\s*mm\b)?"
_MOTOR = r"\b(?:motor|silnik)[a-z]*"
_BORE_WORD = r"(?:bores?|bored|dia|diameters?|(?:fertig)?bohrung(?:en)?|bohr|otw|otwory?|fi)"

_TO_PLAIN = (
    (r"\p{Mn}|\p{Cf}", ""),
    (r"\((?:r|tm)\)", " "),
    (r"[\p{Pd}−]", "-"),
    (r"[⌀∅φф]", "ø"),
    (r"×", "x"),
    (r"ł", "l"),
    (r"ß", "ss"),
    (r"[\s\p{Cc}_]+", " "),
    # A comma between digits is a decimal mark, unless it plainly parts two things.
    (r",([0-9]{2} ?(?:sh|[ad]\b)|[0-9]+[.,][0-9])", " ${1}"),
    (r"([0-9]\.[0-9]+),", "${1} "),
    (r"([0-9]),([0-9])", "${1}.${2}"),
)
_TO_MARKS = (
    (r"^[0-9]{1,2} ?(?:x|stk|stuck|pcs?|szt)\b", ""),
    (r"\bdin ?6885(?:[-/. ]1\b)?(?: ?js9\b)?", " keyway "),
    # Words that could be a hub's material or a build, were it not for the word after them.
    (r"\b(?:stainless )?steel[ -](lamina|dis[ck]|bellow)", "${1}"),
    (r"\b(?:z|ze|do) ([a-z]{4})", " ${1}"),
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
    (rf"({BORE}{NUMBER}) *[-/x] *([0-9]{{2,3}}(?:\.[0-9]+)?){_FIT} *$", f"${{1}} {BORE}${{2}}"),
    # Bores are taken to be drive side first, so a text that says otherwise is put in doubt.
    (rf"{BORE}.*(?:{_MOTOR}\W*{BORE}|{BORE}{_DIAMETER}\W*{_MOTOR})", "? ${0}"),
    # In "19/24 14", the 24 goes with the 19 and not with the 14.
    (r"([0-9]/[0-9]{2,3})[ -]+([0-9])", f"${{1}} {BREAK} ${{2}}"),
)
_MARKED_BORE = rf"([A-Z]){_DIAMETER}"

# A quote after a digit is inches. It stays a token, as does any sign not known to be harmless.
_TOKEN = re.compile(
    rf"""[A-Z]|[^\W\dA-Z]+|{NUMBER}|(?<=[0-9A-Z])["']|(?<=\w)\+(?! *[A-Z])"""
    r"""|[^-\s/\\|,;:.()\[\]=*&+#"'„“”‘’]"""
)


def _rewritten(text: pl.Expr, rules: Iterable[tuple[str, str]]) -> pl.Expr:
    for pattern, replacement in rules:
        text = text.str.replace_all(pattern, replacement)
    return text


def plain(text: pl.Expr) -> pl.Expr:
    """Lower case without accents, with one kind of dash, space, diameter sign and decimal mark."""
    bare = text.str.replace_all("[®™©°º˚]", " ").str.normalize("NFKD").str.to_lowercase()
    return _rewritten(bare, _TO_PLAIN).str.strip_chars()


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
    return _TOKEN.findall(text)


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
