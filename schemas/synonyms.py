"""How people write the words of our vocabularies, from synonyms.csv.

Case, accents, spaces and hyphens make no difference. A criticality has no numbers among its
spellings, since 1 may be the top or the bottom.
"""

from schemas.word_files import rows_of, spellings_by_key

_SPELLINGS = spellings_by_key("synonyms.csv")

SYNONYMS = {word: found for (word, column), found in _SPELLINGS.items() if word and not column}

# The rows with no word and no column. They are compared in lower case, without dots and spaces.
NO_VALUE = _SPELLINGS["", ""]


# What a column of states says of a motor that is not installed. It only prompts a hint.
OUT_OF_SERVICE = _SPELLINGS["", "state"]


def patterns_of(column_name: str) -> list[tuple[str, str]]:
    """For a word with too many spellings to list, such as an Ex marking: it, and a pattern."""
    rows = rows_of("synonym_patterns.csv")
    return [(word, f"(?i){pattern}") for word, column, pattern in rows if column == column_name]


def synonyms_of(word: str, column_name: str) -> tuple[str, ...]:
    """Those that hold everywhere, and those that hold in this column only."""
    return (*SYNONYMS.get(word, ()), *_SPELLINGS.get((word, column_name), ()))
