"""What a workbook's number format adds to a cell: a unit, a scale, or leading zeros."""

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import polars as pl

from schemas.text import figure

_TOKEN = re.compile(r'"[^"]*"?|\\.|[_*].|\[[^\]]*\]|General|[Ee][+-]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?[0-9]*\.?[0-9]+)\]")
_COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_DIGITS = ("0", "#", "?")
_NUMBER_TOKENS = (*_DIGITS, ".", ",", "E+", "E-", "GENERAL")
_START_OF_NUMBER = re.compile(r"(?:^[-−–] ?|[0-9][.,]?|^[.,])$")
_Condition = tuple[str, float] | None
# By the count of sections: all; not negative, negative; positive, negative, zero.
_USUAL_CONDITIONS: dict[int, list[_Condition]] = {
    1: [None],
    2: [(">=", 0), None],
    3: [(">", 0), ("<", 0), None],
}


@dataclass(frozen=True)
class Section:
    """The part of a format for some of the numbers, such as the negative ones."""

    condition: _Condition
    prefix: str
    digits: tuple[str, ...]
    """From the first placeholder for a digit to the last. Empty if no number is shown."""
    suffix: str
    is_percent: bool
    thousands: int
    """The number is shown divided by 1000 so many times."""

    def holds_for(self, value: pl.Expr) -> pl.Expr:
        if self.condition is None:
            return pl.lit(True)
        comparison, bound = self.condition
        holds: pl.Expr = _COMPARISONS[comparison](value, bound)
        return holds

    @property
    def pads_with_zeros(self) -> bool:
        return self._is_whole_number and self.digits.count("0") > 1

    @property
    def is_plain(self) -> bool:
        adds = self.prefix or self.suffix or self.thousands or self.pads_with_zeros
        return bool(self.digits) and not adds and not self.shows_other_number

    @property
    def shows_other_number(self) -> bool:
        """Whether typed characters become part of the number, as when 75 is shown as 7.5 or -75."""
        typed = "".join(_literal(token) for token in self.digits if token not in _NUMBER_TOKENS)
        # Spaces and apostrophes only group digits, and a fraction spells out its denominator.
        splits_digits = bool(typed.strip(" \xa0'’")) and "/" not in self.digits
        return splits_digits or bool(_START_OF_NUMBER.search(self.prefix))

    @property
    def _is_whole_number(self) -> bool:
        return bool(self.digits) and not {".", ",", "/", "E+", "E-", "GENERAL"} & set(self.digits)

    def scaled(self, value: pl.Expr) -> pl.Expr:
        """The number that is shown, with all its digits."""
        factor = (100 if self.is_percent else 1) / 1000**self.thousands
        return value if factor == 1 else (value * factor).round_sig_figs(15)

    def as_name(self, value: pl.Expr) -> pl.Expr:
        """The text that is shown, such as P-007 for 7 in the format "P-"000."""
        if not self.digits:
            return pl.lit(self.prefix)
        number = self.scaled(value)
        text = figure(number)
        if self._is_whole_number:
            is_whole = (number >= 0) & (number == number.floor())
            text = pl.when(is_whole).then(self._in_pattern(number)).otherwise(text)
        return self.prefix + text + self.suffix

    def _in_pattern(self, number: pl.Expr) -> pl.Expr:
        digits = number.cast(pl.Int128, strict=False).cast(pl.String)
        digits = digits.str.zfill(self.digits.count("0"))
        pieces, taken = [], 0
        for token in reversed(self.digits[1:]):
            if token in _DIGITS:
                pieces.append(digits.str.reverse().str.slice(taken, 1))
                taken += 1
            else:
                pieces.append(pl.lit(_literal(token)))
        pieces.append(digits.str.head(-taken) if taken else digits)
        return pl.concat_str(reversed(pieces))


NumberFormat = tuple[Section, ...]


def read_format(code: str) -> NumberFormat:
    """The sections, of which the first that holds applies. Empty for a plain number or a date.

    >>> read_format('#,##0.0," kNm"')[0].suffix, read_format("0.00;[Red]-0.00")
    (' kNm', ())
    """
    groups = _tokens_by_section(code)
    is_date = any(re.fullmatch(r"(?i)[ymdhs]|\[[hms]+\]", t) for group in groups for t in group)
    if len(groups) == 1:  # A format for text alone shows a number as if it were text.
        groups = [["GENERAL" if token == "@" else token for token in groups[0]]]
    groups = [group for group in groups[:3] if "@" not in group]
    if is_date or not code or not groups:
        return ()
    sections = tuple(
        _section(group, condition, is_first=group is groups[0])
        for group, condition in zip(groups, _USUAL_CONDITIONS[len(groups)], strict=True)
    )
    return () if all(section.is_plain for section in sections) else sections


def around_text(code: str) -> tuple[str, str] | None:
    """What a format shows before and after a text, or None if it adds nothing.

    >>> around_text('0.0;-0.0;0;@" hp"'), around_text("_(@_)")
    (('', ' hp'), None)
    """
    tokens = _tokens_by_section(code)[-1]
    if "@" not in tokens:
        return None
    place = tokens.index("@")
    before, after = ("".join(map(_literal, part)) for part in (tokens[:place], tokens[place + 1 :]))
    return (before.lstrip(), after.rstrip()) if (before + after).strip() else None


def _tokens_by_section(code: str) -> list[list[str]]:
    groups: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:255]):  # Excel allows no more.
        if token == ";":
            groups.append([])
        else:
            groups[-1].append(token if token[0] in '"\\[' or len(token) == 1 else token.upper())
    return groups


def _section(tokens: list[str], condition: _Condition, is_first: bool) -> Section:
    for token in tokens:
        if stated := _CONDITION.fullmatch(token):
            condition = stated[1], float(stated[2])
    places = [n for n, token in enumerate(tokens) if token in (*_DIGITS, "GENERAL")]
    if not places:
        return Section(condition, "".join(map(_literal, tokens)).strip(), (), "", False, 0)
    before, digits, after = (
        tokens[: places[0]],
        tokens[places[0] : places[-1] + 1],
        tokens[places[-1] + 1 :],
    )
    if before[-1:] == ["."]:
        digits.insert(0, before.pop())
    shape = "".join(token if len(token) == 1 else "x" for token in [*digits, *after])
    thousands = sum(map(len, re.findall(r"(?<=[0#?])(,+)(?![0#?,])", shape)))
    # In "# ?/16" the denominator belongs to the number.
    skipped = re.match(r"[.,]*(?:/[0-9]+)?", shape[len(digits) :])
    prefix = "".join(map(_literal, before)).lstrip()
    suffix = "".join(map(_literal, after[skipped.end() if skipped else 0 :])).rstrip()
    is_negative = condition is not None and condition[0] in ("<", "<=") and condition[1] <= 0
    if is_negative or not is_first:  # Only another way to write the minus.
        prefix, suffix = re.sub(r"[-(] ?", "", prefix, count=1), re.sub(r" ?[-)]$", "", suffix)
    return Section(condition, prefix, tuple(digits), suffix, "%" in tokens, thousands)


def _literal(token: str) -> str:
    """What a token shows of itself. Colours, conditions and padding show nothing."""
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    if token[0] in "[_*":
        return ""
    return token.strip('"') if token[0] == '"' else token.removeprefix("\\")
