"""Free text that names a driven machine. The words of each language are in `words/`."""

from schemas.driven_machines.rows import (
    SEPARATOR,
    names_driven_machine,
    names_positioning,
    read_machines,
)

__all__ = ["SEPARATOR", "names_driven_machine", "names_positioning", "read_machines"]
