"""The rule of `read._traced_back` in SQL, for the runs that stored no findings.

Use only functions that DuckDB 1.0 has.
"""

from schemas.findings import INVALID_ROW

# A place is a plant or a file's name. Its runs are numbered from the latest back, and so are the
# runs that have a finding: the two numbers agree until a run lacks it.
FINDINGS_OF_OLDER_RUNS = f"""
    WITH turns AS (
        SELECT run_id, created_at, plant IS NULL AS is_file, coalesce(plant, file_name) AS place,
               row_number() OVER latest_first AS age
        FROM {{scope}} JOIN (SELECT run_id, created_at, open_findings FROM {{run}}) USING (run_id)
        WINDOW latest_first AS (PARTITION BY plant, file_name
                                ORDER BY finished_at DESC, run_id DESC)
        QUALIFY first_value(open_findings) OVER latest_first IS NULL
    ), axes AS (
        SELECT *, plant IS NULL AS is_file, coalesce(plant, {{file_name}}) AS place
        FROM {{results}} WHERE verdict IN ('fail', 'invalid')
    ), found AS (
        SELECT * EXCLUDE (check_name), coalesce(check_name, '{INVALID_ROW}') AS check_name,
               row_number() OVER (PARTITION BY run_id, is_file, place, machine, axis_id, check_name
                                  ORDER BY axis_index) AS nth
        FROM axes JOIN turns USING (run_id, is_file, place)
        LEFT JOIN (SELECT run_id, axis_index, check_name,
                          coalesce(utilisation_strict, utilisation_lenient) AS utilisation
                   FROM {{checks}} WHERE status = 'fail') USING (run_id, axis_index)
    ), unbroken AS (
        SELECT * FROM found QUALIFY age = row_number() OVER (
            PARTITION BY is_file, place, machine, axis_id, check_name, nth ORDER BY age)
    )
    SELECT run_id, axis_index, plant, machine, axis_id, check_name, utilisation,
           min(created_at) OVER same AS first_seen, max(age) OVER same = 1 AS is_new,
           false AS is_accepted, source_file, source_row
    FROM unbroken
    WINDOW same AS (PARTITION BY is_file, place, machine, axis_id, check_name, nth)
    QUALIFY age = 1
"""
