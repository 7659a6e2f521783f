"""Finds tokens again in the text as it was written, so that a result can quote it."""

from collections.abc import Collection, Sequence

from flows.catalog.designations.spelling import BORE_MARKS, TOKEN, folded, folded_characters

_BRACKETS = (("(", ")"), ("[", "]"))


def quoted(
    written: str, tokens: Sequence[str], places: Collection[int], whole_words: bool = False
) -> str | None:
    """The tokens at `places` as written. Those that do not stand together are parted by commas."""
    spans: list[list[int]] = []
    is_open = False
    for place, span in enumerate(_spans(written, tokens[: max(places, default=-1) + 1])):
        if place not in places:
            is_open = False
        elif span and is_open:
            spans[-1][1] = span[1]
        elif span:
            spans.append(list(span))
            is_open = True
    pieces = (_whole(written, *span) if whole_words else written[slice(*span)] for span in spans)
    return ", ".join(map(_balanced, pieces)) or None


def _spans(written: str, tokens: Sequence[str]) -> list[tuple[int, int] | None]:
    """Where each token stands. Reading drops and adds a few, so some are not found."""
    if written.isascii():
        text, origins = folded(written), list(range(len(written)))
    else:
        characters = folded_characters(written)
        text = "".join(characters)
        origins = [index for index, piece in enumerate(characters) for _ in piece]
    origins.append(len(written))
    found = list(TOKEN.finditer(text))
    names = [one.group() for one in found]
    spans: list[tuple[int, int] | None] = []
    position = 0
    for token in tokens:
        first = last = _index(names, token, position)
        if first is None and "." in token:  # written with a decimal comma
            first = _index(names, token.partition(".")[0], position)
            last = None if first is None else min(first + 1, len(names) - 1)
        if first is None or last is None:
            spans.append(None)
            continue
        end = found[last].end()
        spans.append((origins[found[first].start()], max(origins[end], origins[end - 1] + 1)))
        position = last + 1
    return spans


def _index(names: list[str], token: str, start: int) -> int | None:
    name = "ø" if token in BORE_MARKS else token
    return names.index(name, start) if name in names[start:] else None


def _whole(written: str, start: int, end: int) -> str:
    """With the letters and digits that touch it: the "b" of "1b" alone would puzzle."""
    while start and written[start - 1].isalnum():
        start -= 1
    while end < len(written) and written[end].isalnum():
        end += 1
    return written[start:end]


def _balanced(piece: str) -> str:
    for opening, closing in _BRACKETS:
        if piece.count(opening) != piece.count(closing):
            piece = piece.replace(opening, " ").replace(closing, " ")
    return " ".join(piece.split())
