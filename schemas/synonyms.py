"""How people write the words of our vocabularies, from synonyms.csv.

Case, accents, spaces and hyphens make no difference. A criticality has no numbers among its
spellings, since 1 may be the top or the bottom.
"""

from schemas.word_files import spellings_by_key

_SPELLINGS = spellings_by_key("synonyms.csv")

SYNONYMS = {word: found for (word, column), found in _SPELLINGS.items() if word and not column}

# The rows with no word. They are compared in lower case, without dots and spaces.
NO_VALUE = _SPELLINGS["", ""]


def synonyms_of(word: str, column_name: str) -> tuple[str, ...]:
    """Those that hold everywhere, and those that hold in this column only."""
    return (*SYNONYMS.get(word, ()), *_SPELLINGS.get((word, column_name), ()))
