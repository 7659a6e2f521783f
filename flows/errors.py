"""The one error that a user can mend."""

import re


class AuditError(Exception):
    """The input, catalog or call is unusable. The message names the file, the place and the cure.

    Public. The command line prints the message and exits with 2.
    """


def system_words(error: BaseException) -> str | None:
    """What the operating system said, which polars gives only in the text of its errors."""
    found = re.search(r"([^:]*) \(os error \d+\)", str(error))
    return found[1].strip() if found else None
