"""Views for the usual questions about the fleet: what each is about, its query and its columns.

A column with no comment here has the one that it has in `results`. Use only functions that
DuckDB 1.0 has, as its clients run these queries too.
"""

from flows.lists.joined import origins
from schemas.results import VERDICTS

_COUNTS = {f"{v}_count": f"How many of them have the verdict {v}." for v in VERDICTS}
_COUNTING = ", ".join(f"count(*) FILTER (verdict = '{v}') AS {v}_count" for v in VERDICTS)

# The rule of the reports' `overview.missing_values`, in SQL.
_MISSING_VALUES = """
    SELECT open_column AS settle_column, open_place AS settle_in,
           count(*) FILTER (open_column = first_column AND open_place = first_place AND is_enough)
               AS settles,
           count(*) AS open_in
    FROM (SELECT unnest(string_split(unknowns, ', ')) AS open_name,
                 settle_column AS first_column, settle_in AS first_place,
                 settle_bound IS NOT NULL OR NOT contains(unknowns, ',') AS is_enough
          FROM results WHERE verdict = 'review'),
         (SELECT string_split(open_name, '.')[-1] AS open_column,
                 coalesce(string_split(open_name, '.')[-2], 'list') AS open_place)
    GROUP BY ALL ORDER BY settles DESC, open_in DESC, settle_in, settle_column
"""

_JOINED_CELLS = f"""
    SELECT run_id, axis_index, plant, machine, axis_id,
           unnest(string_split(origin.columns, ', ')) AS column_name,
           origin.file AS source_file, origin.line::BIGINT AS source_row
    FROM (SELECT run_id, axis_index, plant, machine, axis_id,
                 regexp_extract(unnest(string_split(joined_from, '{origins.SEPARATOR}')),
                                '{origins.PATTERN}', ['file', 'line', 'columns']) AS origin
          FROM results)
"""


def _failure_rate(*keys: str) -> tuple[str, str, dict[str, str]]:
    return (
        f"The verdicts of each {keys[-1]}, the worst first.",
        f"""SELECT {", ".join(keys)}, count(*) AS axes, {_COUNTING},
                   avg((verdict = 'fail')::INTEGER)
                       FILTER (verdict IN ('pass', 'review', 'fail')) AS failure_rate,
                   count(*) FILTER (failure_risk = 'overload') AS overload_count,
                   count(*) FILTER (typical_verdict = 'fail') AS typical_fail_count,
                   count(*) FILTER (is_accepted) AS accepted_count
            FROM results GROUP BY ALL
            ORDER BY failure_rate DESC NULLS LAST, {", ".join(keys)}""",
        dict.fromkeys(keys, "")
        | {"axes": "How many axes it has.", **_COUNTS}
        | {"failure_rate": "The share of its judged couplings (pass, review, fail) that fail."}
        | {
            "overload_count": "How many of the failures will slip or break.",
            "typical_fail_count": "How many of the reviews fail with typical values.",
            "accepted_count": "How many of the failing and invalid axes are accepted.",
        },
    )


QUESTIONS = {
    "failure_rate_by_plant": _failure_rate("plant"),
    "failure_rate_by_machine": _failure_rate("plant", "machine"),
    "parts_to_order": (
        "Option 1 of each axis that fails or has no coupling, by order string.",
        """SELECT recommended_order_code AS order_code, recommended_part_id AS part_id,
                  recommended_grade AS grade,
                  recommended_part_id IS NOT DISTINCT FROM remedy_spider_part_id AS spider_only,
                  count(*) AS quantity,
                  string_agg(concat_ws('/', plant, machine, axis_id), ', '
                             ORDER BY plant, machine, axis_id) AS axes,
                  count(*) FILTER (is_accepted) AS accepted_quantity,
                  count(*) FILTER (first_remedy = 'align') AS alignable_quantity,
                  bool_and(drive_shaft_mm IS NOT NULL AND load_shaft_mm IS NOT NULL
                           AND NOT contains(coalesce(typical_values, ''), '_shaft_mm='))
                      AS has_bores
           FROM results
           WHERE verdict IN ('fail', 'unfitted') AND recommended_part_id IS NOT NULL
           GROUP BY ALL ORDER BY quantity DESC, order_code, grade, spider_only""",
        {
            "order_code": "The maker's order string, with both bores.",
            "part_id": "The part to fit.",
            "grade": "Its verdict on these axes. Settle a review before ordering.",
            "spider_only": "Whether these axes pass with this part's spider in their own hubs.",
            "quantity": "How many axes need it.",
            "axes": "Those axes, as plant/machine/axis_id.",
            "accepted_quantity": "How many of them are accepted as they are.",
            "alignable_quantity": "How many of them pass once they are aligned.",
            "has_bores": "Whether both shafts are known, not typical, so that it can be ordered.",
        },
    ),
    "nearest_limit": (
        "The axes that pass, the most utilised first.",
        """SELECT run_id, axis_index, plant, machine, axis_id, judged_part_id, governing_check,
                  utilisation, reason, not_checked, criticality_class
           FROM results WHERE verdict = 'pass' AND utilisation IS NOT NULL
           ORDER BY utilisation DESC, plant, machine, axis_id""",
        dict.fromkeys(("run_id", "axis_index", "plant", "machine", "axis_id"), "")
        | dict.fromkeys(("judged_part_id", "governing_check", "utilisation", "reason"), "")
        | dict.fromkeys(("not_checked", "criticality_class"), ""),
    ),
    "spares": (
        "The installed couplings that the catalog has, by plant, series, size and variant.",
        # Of several parts, the variant of the one that is shown may not be the one that is fitted.
        """SELECT plant, part.maker, part.series, part.size,
                  if(parts_matched = 1, part.variant, installed_variant) AS variant,
                  count(*) AS axes,
                  count(*) FILTER (criticality_class = 'high') AS high_criticality_count
           FROM (SELECT run_id, plant, judged_part_id, parts_matched, installed_variant,
                        criticality_class FROM results) AS axis
           JOIN catalog_parts AS part
             ON part.run_id = axis.run_id AND part.part_id = axis.judged_part_id
           GROUP BY ALL ORDER BY plant, high_criticality_count DESC, axes DESC, 3, 4, 5""",
        {
            "plant": "",
            "maker": "Who makes the series.",
            "series": "The installed series.",
            "size": "Its size.",
            "variant": "Its spider or build. Empty if it has none, or if the name leaves it open.",
            "axes": "How many axes have it.",
            "high_criticality_count": "How many of them have the criticality_class high.",
        },
    ),
    "missing_values": (
        "Each value that a review waits for, by how many reviews it can settle.",
        _MISSING_VALUES,
        {
            "settle_column": "The value that is missing.",
            "settle_in": "",
            "settles": "How many reviews this value alone can decide.",
            "open_in": "How many reviews lack it, alone or with others.",
        },
    ),
    "joined_cells": (
        "Each value that came from --with, and where it stood.",
        _JOINED_CELLS,
        dict.fromkeys(("run_id", "axis_index", "plant", "machine", "axis_id"), "")
        | {
            "column_name": "The column of `results` that holds the value.",
            "source_file": "The joined file.",
            "source_row": "The line or sheet row in that file.",
        },
    ),
}
