"""The sizing method, row by row in plain Python, for comparison with the vectorised core.

It shares the catalog's data files with the product and nothing else. Do not import `sizing`,
`schemas` or `flows` here: a mistake that both sides share cannot be found by comparing them.
"""

from tests.reference.catalog import Catalog, Part, load_catalog
from tests.reference.readings import Check
from tests.reference.reselection import options, typical_part_id
from tests.reference.typical import with_typical_values
from tests.reference.verdict import Judgement, judge

__all__ = [
    "Catalog",
    "Check",
    "Judgement",
    "Part",
    "judge",
    "load_catalog",
    "options",
    "typical_part_id",
    "with_typical_values",
]
