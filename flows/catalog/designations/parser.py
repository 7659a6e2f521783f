"""Reads the words around a name: which narrow the parts, which are bores, which block it."""

import re

from flows.catalog.designations import harmless_words
from flows.catalog.designations.meanings import (
    AMBIGUOUS,
    BUILD_MISSING,
    OTHER_MAKER,
    Term,
    Tokens,
    general_term,
    is_code,
    word_term,
)
from flows.catalog.designations.names import (
    MAKERS_OF_COMMON_DESIGNS,
    Distinction,
    Mention,
    Names,
)
from flows.catalog.designations.spelling import BORE, BORE_MARKS, is_number
from flows.catalog.designations.statement import Said, Statement, Text

_ARTICLE_NUMBER_DIGITS = 6
"""A number this long is no size, hub or bore, and may stand beside a designation."""
_HUB_TYPE = re.compile(r"[0-9]\.[0-9]")
_HARDNESSES = range(50, 100)
_BORE_SUFFIXES = {"mikipulley": "b"}
_NUMBER_WORDS = ("no", "nr")
_UNKNOWN = Term("unknown")
_LABEL = Term("label")
_NOTHING = Term("nothing")


def parsed(text: Text, mention: Mention, names: Names) -> Statement:
    reader = _Reader(text, mention, names)
    reader.read()
    return reader.statement


def is_hardness_at(text: Tokens, place: int) -> bool:
    """Whether the number at `place` is followed by some spelling of Shore."""
    following = "".join(text[place + 1 : place + 2])
    return following.startswith("shore") or (following.startswith("sh") and is_code(following))


class _Reader:
    def __init__(self, text: Text, mention: Mention, names: Names) -> None:
        self.statement = Statement(mention)
        self._text, self._prefix_length, self._tags = text
        self._names, self._size = names, mention.anchor.size
        self._first, self._last = mention.places[0], mention.places[-1]

    def read(self) -> None:
        places = self.statement.mention.places
        after = self._last + 1
        after += self._is_double_size(after)
        starts = (0, *(place + 1 for place in places[:-1]), after)
        for start, stop in zip(starts, (*places, len(self._text)), strict=True):
            while start < stop:
                end, term = self._term_at(start, stop)
                self.statement.said.append(Said(term, range(start, end)))
                start = end
        self._judge_by_neighbours()
        if self._has_another_makers_spelling():
            self.statement.said.append(Said(Term(OTHER_MAKER), range(self._first, self._first + 1)))

    def _has_another_makers_spelling(self) -> bool:
        """Spacing is free, but Tyreflex is Renold's name and must not lead to Rathi's Tyre-Flex."""
        if self._size.maker not in MAKERS_OF_COMMON_DESIGNS or self._size.is_placeholder:
            return False
        word = self._text[self._first]
        is_others = any(size.series == (word,) for size in self._names.series.get(word, ()))
        return is_others and self._size.series != (word,) and not self.statement.about("maker")

    def _is_double_size(self, place: int) -> bool:
        """Jaw couplings also go by two numbers, the second a little larger: "ROTEX 28/38"."""
        text, size = self._text, self._size.parts[0].size
        if self.statement.anchor.part or not (size.isdecimal() and self._size.has_shore_spiders):
            return False
        end = place
        while end < len(text) and is_number(text[end]) and not self._own_term(end, len(text)):
            end += 1
        # With one more bare number, as in "ROTEX 28 30/32", the two are bores.
        return end - place not in (0, 2) and int(size) < float(text[place]) <= 1.4 * int(size)

    def _own_term(self, start: int, stop: int) -> tuple[int, Term] | None:
        return self._size.terms.longest_at(self._text, start, stop)

    def _term_at(self, start: int, stop: int) -> tuple[int, Term]:
        token = self._text[start]
        if token in BORE_MARKS:
            return start + 1, Term("bore", (token,))
        if len(token) <= 4 or is_number(token):
            if end := self._label_end(start, stop):
                return end, Term(AMBIGUOUS) if self._may_be_second_hub(start, stop) else _LABEL
            if end := self._aside_end(start, stop):
                return end, _NOTHING
        own, general = self._own_term(start, stop), general_term(self._text, start, stop)
        if own and (not general or own[0] >= general[0]):
            # The name may stand twice, as in a stock code and in its description.
            end = own[0] + len(self._size.number)
            is_repeated = own[1].about == "series" and self._text[own[0] : end] == self._size.number
            return (end, own[1]) if is_repeated and end <= stop else own
        foreign = self._names.foreign_terms.longest_at(self._text, start, stop)
        if foreign and (not general or foreign[0] > general[0]):
            return foreign
        if token == "x" and len(self.statement.about("bore")) == 1:
            return start + 1, Term("sign")
        if not general and token in harmless_words.ONE_LETTER:
            general = start + 1, _NOTHING
        if general and general[0] == start + 1 and self._is_code_after_all(start, general[1]):
            return start + 1, Term(BUILD_MISSING)
        if general:
            return general
        if is_number(token):
            return self._number(start, stop)
        if len(token) == 1 and token.isalpha() and is_code(token):
            return start + 1, Term(BUILD_MISSING)
        return start + 1, _UNKNOWN if token.isalpha() else Term(AMBIGUOUS)

    def _is_code_after_all(self, place: int, term: Term) -> bool:
        """A word of one or two letters needs a word after it: "GEARex 20 DA" names a build."""
        token, following = self._text[place], "".join(self._text[place + 1 : place + 2])
        if len(token) > 2 or not token.isalpha() or token in harmless_words.ABBREVIATIONS:
            return False
        if term.about not in ("nothing", "for", "with"):
            return False
        if place < self._first:
            return len(token) == 1 and (place + 1 == self._first or is_code(following))
        is_word = following.isalpha() and (word_term(following) or not is_code(following))
        is_foreign = token in self._names.foreign_terms
        return is_foreign or not is_word or word_term(following) == Term("coupling")

    def _number(self, start: int, stop: int) -> tuple[int, Term]:
        token, end = self._text[start], start + 1
        if is_hardness_at(self._text, start):
            has_scale = self._text[end + 1 : end + 2] in (("a",), ("d",))
            return min(stop, end + 1 + has_scale), Term(BUILD_MISSING)
        # "7.5" may be a hub type that the catalog lacks.
        if self._size.parts[0].hub and _HUB_TYPE.fullmatch(token):
            return end, Term(BUILD_MISSING)
        # After a word that is not understood, numbers may as well be a date or a pump's type.
        goes_on = start > self._last + 1 and any(
            said.term in (_UNKNOWN, _LABEL) for said in self.statement.said[-1:]
        )
        if start > self._last and not (token.startswith("0") or goes_on):
            if end < stop and self._text[end] == _BORE_SUFFIXES.get(self._size.maker):
                return end + 1, Term("bore", (BORE, token))
            least_mm, room_mm = self._size.bare_bores_mm
            if least_mm <= float(token) < room_mm:
                return end, Term("bore", (BORE, token))
        is_type_number = start == self._last + 1 and "." in token
        return end, Term(BUILD_MISSING if is_type_number else AMBIGUOUS)

    def _aside_end(self, start: int, stop: int) -> int | None:
        """The end of an article number, a tag, "55 kW" or "X axis"."""
        token, following = self._text[start], self._text[start + 1] if start + 1 < stop else ""
        if is_number(token) and following in harmless_words.UNITS:
            return start + 2
        if token.isdecimal() and len(token) >= _ARTICLE_NUMBER_DIGITS:
            return start + 1
        if len(token) == 1 and token.isalpha() and following in harmless_words.AXIS:
            return start + 2
        if (token, following) in self._tags and self._is_tag_letters(start):
            return (
                start + 2 if self.statement.anchor.distinction is Distinction.TRADE_NAME else None
            )
        return None

    def _label_end(self, start: int, stop: int) -> int | None:
        """The end of the 7 in "pump 7" or the P-101 in "for P-101", which are no hub or bore."""
        said, text = self.statement.said, self._text
        if not said or said[-1].places.stop != start or self._first < start < self._last:
            return None
        owner = said[-2] if text[start - 1] in _NUMBER_WORDS and len(said) > 1 else said[-1]
        about = owner.term.about
        if about == "subject" and self._says_purpose(start):
            about = "place"
        if about == "unknown" and not is_code(text[owner.places.start]):
            return start + 1 if self._is_idle_number(start) else None
        if about not in ("place", "for"):
            return None
        end = start
        has_letters = self._is_tag_letters(start)
        end += has_letters
        if end < stop and text[end].isdecimal() and not is_hardness_at(text, end):
            if text[end + 1 : end + 2] and text[end + 1] in harmless_words.UNITS:
                return None
            return end + 1 + (end + 1 < stop and text[end + 1] in ("a", "b", "c"))
        return end if has_letters and about == "place" and len(text[start]) == 1 else None

    def _may_be_second_hub(self, start: int, stop: int) -> bool:
        """As the 1b in "motor 1a, pump 1b" is."""
        own = self._own_term(start, stop)
        is_hub = bool(own and own[1].about == "hub" and self.statement.about("hub"))
        return is_hub and not self._says_purpose(start)

    def _is_tag_letters(self, place: int) -> bool:
        token = self._text[place]
        is_known = len(token) > 1 and (word_term(token) or token in self._names.foreign_terms)
        return token.isalpha() and token not in BORE_MARKS and is_code(token) and not is_known

    def _is_idle_number(self, place: int) -> bool:
        """An unknown word may mean "or" or "hardness", so its number must not be one of theirs."""
        token = self._text[place]
        if not token.isdecimal() or int(token) in _HARDNESSES:
            return False
        sizes = self._names.series.get("".join(self._size.series), [])
        return not any(token in size.number for size in sizes)

    def _says_purpose(self, place: int) -> bool:
        """Whether `place` is in a clause such as "for the cooling pump", after the name."""
        return any(self._last < s.places.start < place for s in self.statement.about("for"))

    def _judge_by_neighbours(self) -> None:
        said = self.statement.said
        has_maker = bool(self.statement.about("maker"))
        for index, (term, places) in enumerate(said):
            if term.about not in ("unknown", "sort_of", "place", "subject"):
                continue
            before = said[index - 1].term.about if index else ""
            after = said[index + 1].term.about if index + 1 < len(said) else ""
            is_within = self._first < places.start < self._last
            if term is _UNKNOWN:
                before = "" if places.start == self._last + 1 else before
                verdict = self._doubt_about_unknown(places.start, before, after, has_maker)
            elif term.about == "sort_of" and places.stop == self._first and not has_maker:
                verdict = OTHER_MAKER
            elif term.about == "place" and before == "with" and places.start > self._last:
                verdict = BUILD_MISSING  # "with fan"
            elif is_within and term.about in ("place", "subject"):
                # In "ROTEX, shaft 24", the number is not the size.
                verdict = AMBIGUOUS if is_number(self._text[places.stop]) else None
            else:
                continue
            if verdict:
                said[index] = Said(Term(verdict), places)

    def _doubt_about_unknown(
        self, place: int, before: str, after: str, has_maker: bool
    ) -> str | None:
        distinction = self.statement.anchor.distinction
        is_sure = has_maker or distinction is Distinction.TRADE_NAME
        is_sure |= distinction is Distinction.FRAGMENT and bool(self.statement.about("series"))
        if place < min(self._first, self._prefix_length) and is_sure:
            return None
        if before == "make" or (after == "company" and before != "maker"):
            return OTHER_MAKER
        if is_code(self._text[place]) or self._first < place < self._last:
            return BUILD_MISSING
        if before == "with" and place > self._last:
            return BUILD_MISSING
        if distinction is not Distinction.COMMON:
            is_harmless = is_sure or (distinction is Distinction.CODE and place + 1 != self._first)
        elif has_maker or self._size.maker in self._size.series:
            is_harmless = place + 1 != self._first
        else:
            is_harmless = self._says_purpose(place) and bool(self.statement.about("place"))
        return None if is_harmless else AMBIGUOUS
