"""An overview of lists as a settings file. A guess stands behind a #, so none is used unseen."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from flows.lists.columns.overview import HeaderOverview, Overview
from flows.lists.columns.printout import how_read, run_command, samples
from flows.lists.files import write_new_file
from flows.lists.settings import Settings, read_toml
from flows.tables.cells.text_cells import vocabulary
from flows.tables.headers.cures import toml_line, toml_text
from flows.tables.headers.header_words import LONGEST_HEADER, key_of
from schemas.axes import AXIS_COLUMNS
from schemas.text import Text

_TOP = Text(
    "A line counts once you take away the # before it. Then run:",
    "Eine Zeile gilt, sobald das # davor entfernt ist. Dann aufrufen:",
)
_HEADERS = Text(
    'Your header = our column, or "" to keep it as your own. `coupling-audit columns` lists ours.',
    'Eigene Überschrift = unsere Spalte, sonst "". `coupling-audit columns` nennt unsere.',
)
_GROUPS = (
    Text("Guesses. Check each against its cells:", "Vermutungen. Jede an ihren Zellen prüfen:"),
    Text("Not read:", "Nicht gelesen:"),
    Text("Read already; these need no line:", "Schon gelesen; diese brauchen keine Zeile:"),
)
_VALUES = Text(
    'Your word = one of {}, or "" for no value.',
    'Eigenes Wort = eines von {}, oder "" für keinen Wert.',
)
_SKIP = Text(
    "Your header = the cells that put a row out of scope, such as spares in the store.",
    "Eigene Überschrift = die Zellen, die eine Zeile ausnehmen, etwa Reservemotoren im Lager.",
)


def write(path: Path, found: Overview, site: Settings, earlier: Path | None) -> None:
    """The settings that were in use are kept."""
    language = found.options.language
    sections = [
        [_comment(_TOP.to(language)), _comment(run_command(found, path))],
        _headers(found, site),
        *_values(found, site),
        _skip(found, site),
        *_other_sections(read_toml(earlier) if earlier else {}),
    ]
    text = "\n\n".join("\n".join(lines) for lines in sections) + "\n"
    write_new_file(path, text.encode("utf-8", errors="replace"))


def _comment(text: str) -> str:
    return "# " + "".join(sign if sign.isprintable() else " " for sign in text)


def _distinct_headers(found: Overview) -> list[HeaderOverview]:
    """The first of each header that the settings can name."""
    headers: dict[str, HeaderOverview] = {}
    for header in (header for each in found.lists for header in each.headers):
        text = header.reading.header
        if any(map(str.isalpha, text)) and len(text) <= LONGEST_HEADER:
            headers.setdefault(key_of(text), header)
    return list(headers.values())


def _headers(found: Overview, site: Settings) -> list[str]:
    language = found.options.language
    groups: list[list[str]] = [[] for _ in _GROUPS]
    guesses, unread, read = groups
    for header in _distinct_headers(found):
        hint, name = header.hint, header.reading.column or ""
        if header.reason in ("settings", "kept", "describes"):
            continue
        if hint and hint.kind == "column" and hint.column:
            group, name = guesses, hint.column.name
        else:
            group = guesses if header.reason == "unit" else read if name else unread
        line = toml_line(header.reading.header, name)
        group.append(_comment(f"{line}  # {samples(header)}: {how_read(header, language)}"))
    lines = [_comment(_HEADERS.to(language)), "[headers]"]
    lines += [toml_line(header, name) for header, name in site.headers.items()]
    for title, group in zip(_GROUPS, groups, strict=True):
        lines += ["", _comment(title.to(language)), *group] if group else []
    return lines


def _values(found: Overview, site: Settings) -> Iterator[list[str]]:
    unknown = found.unknown_words()
    for name in dict.fromkeys([*site.values, *unknown]):
        ours = ", ".join(vocabulary(AXIS_COLUMNS[name]))
        yield [
            *([_comment(_VALUES.to(found.options.language).format(ours))] if ours else []),
            f"[values.{name}]",
            *(toml_line(word, meaning) for word, meaning in site.values.get(name, {}).items()),
            *(_comment(toml_line(word, "")) for word in unknown.get(name, ())),
        ]


def _skip(found: Overview, site: Settings) -> list[str]:
    cells: dict[str, dict[str, None]] = {}
    for header in (header for each in found.lists for header in each.headers):
        if header.hint and header.hint.kind == "skip":
            cells.setdefault(header.hint.header, {}).update(dict.fromkeys(header.hint.words))
    suggested = cells or ({} if site.skip else {"Status": {"Spare": None}})
    return [
        _comment(_SKIP.to(found.options.language)),
        "[skip]",
        *(toml_line(header, words) for header, words in site.skip.items()),
        *(_comment(toml_line(header, words)) for header, words in suggested.items()),
    ]


def _other_sections(
    tables: Mapping[str, Mapping[str, object]], start: str = ""
) -> Iterator[list[str]]:
    for name, table in tables.items():
        if start or name not in ("headers", "values", "skip"):
            inner = {key: value for key, value in table.items() if isinstance(value, Mapping)}
            plain = {key: value for key, value in table.items() if key not in inner}
            yield [f"[{start}{name}]", *(f"{toml_text(k)} = {_value(v)}" for k, v in plain.items())]
            yield from _other_sections(inner, f"{name}.")


def _value(value: object) -> str:
    return toml_text(value) if isinstance(value, str) else str(value).lower()
