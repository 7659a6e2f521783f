"""What a text that matches nothing may have meant.

Texts are compared with the names of series, not of parts, so the cost of a suggestion does not
grow with the number of parts.
"""

from collections.abc import Sequence

from rapidfuzz import fuzz, process

from flows.catalog.designations.names import Anchor, Names, Size
from flows.catalog.designations.parser import Statement, fitting_parts, statement, with_hub
from flows.catalog.designations.spelling import is_number, key

_LEAST_LIKENESS = 66  # percent: one wrong letter in three
_FURTHEST_SIZE = 0.25  # as a share of the size written
_NUMBERS_TRIED = 2
_WORDS_IN_A_SERIES = 3


class Suggester:
    def __init__(self, names: Names) -> None:
        self._names = names
        self._series_names = list(names.series)
        self._likeliest: dict[tuple[str, ...], tuple[float, str] | None] = {}

    def suggest(self, text: Sequence[str], said: Statement | None) -> str | None:
        """`said` is the best reading of the text, if it names a size at all."""
        if said:
            return _understood_of(self._in_sibling_series(said, text))
        numbers = [place for place, token in enumerate(text) if is_number(token)]
        for place in numbers[:_NUMBERS_TRIED] or [len(text)]:
            if sizes := self._series_like(tuple(text[max(place - _WORDS_IN_A_SERIES, 0) : place])):
                size = _nearest(sizes, text[place]) if numbers else None
                if size is None:
                    return sizes[0].parts[0].series
                return _understood_of(statement(Anchor(size), [], text[place + 1 :]))
        return None

    def _in_sibling_series(self, said: Statement, text: Sequence[str]) -> Statement:
        """A stray word may complete the name of another series: "ROTEX 19 98 ShA-GS"."""
        part = said.anchor.size.parts[0]
        for word in said.unexplained[:_WORDS_IN_A_SERIES]:
            name = key((*part.series_tokens, word, *part.size_tokens))
            if anchors := self._names.anchors.get(name):
                return statement(anchors[0], [], text)
        return said

    def _series_like(self, run: tuple[str, ...]) -> list[Size]:
        if run not in self._likeliest:
            found = [
                process.extractOne(
                    key(run[start:]),
                    self._series_names,
                    scorer=fuzz.ratio,
                    score_cutoff=_LEAST_LIKENESS,
                )
                for start in range(len(run))
            ]
            self._likeliest[run] = max(((hit[1], hit[0]) for hit in found if hit), default=None)
        likeliest = self._likeliest[run]
        return self._names.series[likeliest[1]] if likeliest else []


def _nearest(sizes: list[Size], number: str) -> Size | None:
    def distance(size: Size) -> float:
        numbers = [float(token) for token in size.parts[0].size_tokens if is_number(token)]
        return abs(numbers[0] - float(number)) if numbers else float("inf")

    nearest = min(sizes, key=distance)
    return nearest if distance(nearest) < _FURTHEST_SIZE * float(number) else None


def _understood_of(said: Statement) -> str:
    """A designation that does match, made of as much of the text as was understood."""
    size = said.anchor.size
    parts = fitting_parts(said) or size.parts
    if said.hubs:
        parts = with_hub(parts, said.hubs[0], said.shared_details) or parts
    if len(parts) == 1:
        return parts[0].part_id
    variants = {part.variant for part in parts}
    return f"{size.name} {parts[0].variant or ''}".strip() if len(variants) == 1 else size.name
