"""Views for the usual questions about the fleet: what each is about, its query and its columns.

A column with no comment here has the one that it has in `results`.
"""

from schemas.results import VERDICTS

_COUNTS = {f"{v}_count": f"How many of them have the verdict {v}." for v in VERDICTS}
_COUNTING = ", ".join(f"count(*) FILTER (verdict = '{v}') AS {v}_count" for v in VERDICTS)


def _failure_rate(*keys: str) -> tuple[str, str, dict[str, str]]:
    return (
        f"The verdicts of each {keys[-1]}, the worst first.",
        f"""SELECT {", ".join(keys)}, count(*) AS axes, {_COUNTING},
                   avg((verdict = 'fail')::INTEGER)
                       FILTER (verdict IN ('pass', 'review', 'fail')) AS failure_rate
            FROM results GROUP BY ALL
            ORDER BY failure_rate DESC NULLS LAST, {", ".join(keys)}""",
        dict.fromkeys(keys, "")
        | {"axes": "How many axes it has.", **_COUNTS}
        | {"failure_rate": "The share of its judged couplings (pass, review, fail) that fail."},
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
                             ORDER BY plant, machine, axis_id) AS axes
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
        },
    ),
    "nearest_limit": (
        "The axes that pass, the most utilised first.",
        """SELECT run_id, axis_index, plant, machine, axis_id, judged_part_id, governing_check,
                  utilisation, reason
           FROM results WHERE verdict = 'pass' AND utilisation IS NOT NULL
           ORDER BY utilisation DESC, plant, machine, axis_id""",
        dict.fromkeys(("run_id", "axis_index", "plant", "machine", "axis_id"), "")
        | dict.fromkeys(("judged_part_id", "governing_check", "utilisation", "reason"), ""),
    ),
    "missing_values": (
        "The values to find first, by how many reviews wait for each.",
        """SELECT settle_column, settle_in, count(*) AS reviews,
                  count(settle_bound) AS settled_alone
           FROM results WHERE verdict = 'review' AND settle_column IS NOT NULL
           GROUP BY ALL ORDER BY reviews DESC, settle_column, settle_in""",
        {
            "settle_column": "",
            "settle_in": "",
            "reviews": "How many axes in review need this value first.",
            "settled_alone": "How many of them can pass with this value alone.",
        },
    ),
}
