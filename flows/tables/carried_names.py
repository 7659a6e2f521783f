"""Names for the user's own columns."""

from collections.abc import Iterable
from itertools import count


def carried_names(headers: Iterable[str], reserved: Iterable[str]) -> list[str]:
    """A name for each header that is unique, also in DuckDB, where case makes no difference.

    >>> carried_names(["Verdict", "note", "Note", "*"], ["verdict"])
    ['input_Verdict', 'note', 'Note_2', 'input_*']
    """
    ours = {name.casefold() for name in reserved}
    taken, names = set(ours), []
    for header in headers:
        # polars would take these two for patterns.
        is_pattern = header == "*" or (header.startswith("^") and header.endswith("$"))
        stem = f"input_{header}" if is_pattern or header.casefold() in ours else header
        numbered = (f"{stem}_{n}" if n > 1 else stem for n in count(1))
        names.append(next(name for name in numbered if name.casefold() not in taken))
        taken.add(names[-1].casefold())
    return names
