"""Words for people, in each language that the reports speak."""

from typing import Literal, NamedTuple

Language = Literal["en", "de"]


class Text(NamedTuple):
    """One phrase in English and German. Both use the same `{placeholders}`."""

    en: str
    de: str

    def to(self, language: Language) -> str:
        return self.de if language == "de" else self.en
