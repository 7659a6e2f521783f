"""The paths that users name, in an option or a parameter."""

import os
from pathlib import Path


def user_path(written: str | Path) -> Path:
    """`~` is the home folder: no shell expands `--output=~/x`, and Windows no `~` at all."""
    path = Path(written)
    # Windows would take the file `~old.csv` for the home of a user of that name.
    if os.name == "nt" and path.parts[:1] != ("~",):
        return path
    return Path(os.path.expanduser(path))  # noqa: PTH111 - Path's own raises for `~old.csv`.


def why_missing(path: Path) -> OSError | None:
    """What `is_dir` and `glob` keep to themselves. It tells a share that is away from a typo."""
    try:
        path.stat()
    except OSError as error:
        return error
    return None
