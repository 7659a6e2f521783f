"""What the styles of an .xlsx do to the meaning of a cell."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from xml.etree import ElementTree

from flows.tables.workbooks.number_formats import NumberFormat, around_text, read_format

# Of the formats that a file need not spell out, only these add to a number.
_PERCENT_FORMATS = {"9": "0%", "10": "0.00%"}
# The dates and times that East Asian and Thai versions of Excel need not spell out.
_OTHER_DATES = {str(number) for number in (*range(27, 37), *range(50, 59), *range(71, 82))}
_DATE = "14"


@dataclass(frozen=True)
class Styles:
    """Cells name their style by its number. Styles that show a cell as it is are left out."""

    number_formats: Mapping[int, NumberFormat] = field(default_factory=dict)
    text_formats: Mapping[int, tuple[str, str]] = field(default_factory=dict)
    """What is shown before and after a text."""
    struck_out: Collection[int] = ()


def _format_codes(xml: ElementTree.Element) -> dict[str, str]:
    formats = xml.iterfind("{*}numFmts/{*}numFmt")
    return {each.get("numFmtId", ""): each.get("formatCode", "") for each in formats}


def with_usual_dates(xml: ElementTree.Element) -> bytes:
    """The styles for fastexcel, which would take a date in a format unknown to it for a number."""
    unknown = _OTHER_DATES - set(_format_codes(xml))
    for style in xml.iterfind("{*}cellXfs/{*}xf"):
        if style.get("numFmtId") in unknown:
            style.set("numFmtId", _DATE)
    return bytes(ElementTree.tostring(xml))


def read_styles(xml: ElementTree.Element) -> Styles:
    codes = _PERCENT_FORMATS | _format_codes(xml)
    for_numbers = {key: read_format(code) for key, code in codes.items()}
    for_texts = {key: around_text(code) for key, code in codes.items()}
    struck_fonts = {
        str(number)
        for number, font in enumerate(xml.iterfind("{*}fonts/{*}font"))
        if any(each.get("val") not in ("0", "false") for each in font.iterfind("{*}strike"))
    }
    styles = list(enumerate(xml.iterfind("{*}cellXfs/{*}xf")))
    return Styles(
        {n: found for n, style in styles if (found := for_numbers.get(style.get("numFmtId", "")))},
        {n: added for n, style in styles if (added := for_texts.get(style.get("numFmtId", "")))},
        [n for n, style in styles if style.get("fontId") in struck_fonts],
    )
