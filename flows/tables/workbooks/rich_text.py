"""Parts of a cell's text that are raised or struck out, written as the characters that show it.

fastexcel joins the parts of a text without their fonts, so 980 with a raised footnote 1 would
become 9801. As 980¹ it is no number, and a raised 2 after "kg·m" is still a square.
"""

import re

STROKE = "\u0336"
"""Draws a line through the character before it."""

_RAISED = str.maketrans("0123456789+-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻")
_FONT_AND_TEXT = re.compile(
    rb"(<(?:\w+:)?rPr>.{0,1000}?rPr>\s*<(?:\w+:)?t(?:[\s/][^>]*)?>)([^<]*)", re.DOTALL
)
_IS_STRUCK = re.compile(rb"""[<:]strike\b(?![^>]*["'](?:0|false)["'])""")
_CHARACTER = re.compile(r"&[^;]*;|_x[0-9A-Fa-f]{4}_|\S")


def with_fonts_shown(xml: bytes) -> bytes:
    """A chunk of a sheet or of the shared strings, with such parts rewritten."""
    if b"superscript" not in xml and b"strike" not in xml:
        return xml
    return _FONT_AND_TEXT.sub(lambda run: run[1] + _as_shown(run[1], run[2]), xml)


def _as_shown(font: bytes, text: bytes) -> bytes:
    is_raised, stroke = b"superscript" in font, STROKE if _IS_STRUCK.search(font) else ""
    if not (is_raised or stroke):
        return text

    def shown(character: re.Match[str]) -> str:
        is_escape = len(character[0]) > 1
        return character[0].translate(_RAISED if is_raised and not is_escape else {}) + stroke

    return _CHARACTER.sub(shown, text.decode(errors="replace")).encode()
