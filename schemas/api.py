"""The pandera schemas that every run validates its tables with. Public.

>>> import polars as pl
>>> from pandera.errors import SchemaErrors
>>> try:
...     AXES.validate(pl.DataFrame({"axis_id": ["P1", "P2"], "lead_mm": [10, -5]}), lazy=True)
... except SchemaErrors as errors:
...     errors.failure_cases.select("index", "column", "failure_case").rows()
[(1, 'lead_mm', '-5.0')]
"""

from schemas.axes import AXIS_COLUMNS
from schemas.axis_checks import ROW_CHECKS
from schemas.catalog import PART_COLUMNS
from schemas.results import RESULT_TABLES
from schemas.validation import table_schema

__all__ = ["AXES", "CHECKS", "INPUT_ISSUES", "PARTS", "RECOMMENDATIONS", "RESULTS"]

AXES = table_schema("axes", AXIS_COLUMNS.values(), row_checks=ROW_CHECKS, any_may_be_absent=True)
PARTS = table_schema("parts", PART_COLUMNS.values())
RESULTS, CHECKS, RECOMMENDATIONS, INPUT_ISSUES = (
    table_schema(name, RESULT_TABLES[name].values())
    for name in ("results", "checks", "recommendations", "input_issues")
)
