"""What a user's query may hold, so that it writes nothing.

DuckDB has no mode that reads any file and writes none: within a SELECT, a table function can start
a log, and `WITH x AS (COPY ...)` writes a file. So the syntax tree that DuckDB's parser makes of
the query may hold only what is known to read, and what a later DuckDB adds is refused.
"""

import re
from itertools import filterfalse

from duckdb import DuckDBPyConnection, StatementType, token_type, tokenize

from flows.errors import AuditError

_READING_NODES = {"SELECT_NODE", "SET_OPERATION_NODE", "CTE_NODE", "RECURSIVE_CTE_NODE"}
# Of the table functions, and of those that DuckDB marks as having a side effect.
_READING_FUNCTIONS = re.compile(
    r"""
    read_\w+ | sniff_csv | glob | parquet_(scan|schema|bloom_probe|page_index|\w*metadata)
    | duckdb_\w+ | pragma_\w+ | pg_timezone_names | icu_calendar_names | test_(all|vector)_types
    | range | generate_series | repeat(_row)? | unnest | json_(each|tree)
    | query | query_table | summary | histogram(_values)?
    | random | setseed | gen_random_uuid | uuid(v4|v7)? | error | stats | vector_type | current_\w+
    """,
    re.VERBOSE,
)
_FUNCTIONS_THAT_MAY_ACT = """
    SELECT DISTINCT lower(function_name) FROM duckdb_functions()
    WHERE function_type IN ('table', 'table_macro') OR has_side_effects
"""
# The last list has the text in each call of query(), or NULL where that is no constant.
_CONTENTS_OF_TREE = """
    SELECT json_extract_string(tree, '$..type'), json_extract_string(tree, '$..function_name'), [
        json_extract_string(called, '$.arguments[0].expression.literal.text')
        FOR called IN json_extract(tree, '$..function')
        IF lower(json_extract_string(called, 'function_name')) = 'query'
    ]
    FROM (SELECT ?::JSON AS tree)
"""
# DuckDB's parser takes these for spaces, and its tokenizer for letters.
_WIDE_SPACES = re.compile("[\xa0\u2000-\u200f\u202f\u205f\u2060\u3000\ufeff]")
_PIVOT = re.compile(rb"pivot(_wider)?\b", re.IGNORECASE)
_ONLY_IN_PIVOT = re.compile(rb"using\b|group\s+by\b", re.IGNORECASE)

_CURE = "To save rows, add --to FILE; for more, open audit.duckdb in DuckDB."
_NO_SELECT = (
    "sql takes one SELECT (or SHOW, DESCRIBE, SUMMARIZE, PIVOT), as stored runs never change. "
    + _CURE
)


def require_only_reading(database: DuckDBPyConnection, query: str) -> None:
    """Refuse `query` unless it is one SELECT that only reads."""
    kinds = [statement.type for statement in database.extract_statements(query)]
    if kinds == [StatementType.SELECT]:
        _refuse_what_may_act(database, _syntax_tree(database, query.encode()))
    elif kinds == [StatementType.MULTI]:
        _refuse_what_may_act(database, _tree_of_pivot(database, query))
    else:
        raise AuditError(_NO_SELECT)


def _refuse_what_may_act(database: DuckDBPyConnection, tree: str) -> None:
    ((kinds, called, inner_queries),) = database.execute(_CONTENTS_OF_TREE, [tree]).fetchall()
    nodes = {kind for kind in kinds if kind and kind.endswith("_NODE")}
    if not nodes or nodes - _READING_NODES:
        raise AuditError(_NO_SELECT)
    for inner in inner_queries:
        if inner is None:
            raise AuditError(f"sql only reads, so query() takes just one constant string. {_CURE}")
        require_only_reading(database, inner)
    if doubtful := set(filterfalse(_READING_FUNCTIONS.fullmatch, map(str.lower, called))):
        may_act = {name for (name,) in database.execute(_FUNCTIONS_THAT_MAY_ACT).fetchall()}
        if refused := doubtful & may_act:
            raise AuditError(f"sql only reads, and {min(refused)}() could do more. {_CURE}")


def _syntax_tree(database: DuckDBPyConnection, query: bytes) -> str:
    """The tree as JSON, or what the parser has against the query. It counts places in bytes."""
    return str(database.execute("SELECT json_serialize_sql(?)", [query.decode()]).fetchall()[0][0])


def _tree_of_pivot(database: DuckDBPyConnection, query: str) -> str:
    """DuckDB gives no tree of a PIVOT. This is that of an UNPIVOT with the same expressions.

    `PIVOT t ON a USING sum(b) GROUP BY c` becomes `UNPIVOT t ON a, sum(b), c`: wherever the parser
    stops at one of those keywords, a comma takes its place.
    """
    text = _WIDE_SPACES.sub(" ", query).encode()
    for start, kind in reversed(tokenize(text.decode())):
        if kind == token_type.keyword and (word := _PIVOT.match(text, start)):
            text = text[:start] + b"UNPIVOT" + text[word.end() :]
    while True:
        tree = _syntax_tree(database, text)
        ((stop,),) = database.execute("SELECT ?::JSON ->> 'position'", [tree]).fetchall()
        if stop is None:
            return tree
        if not (word := _ONLY_IN_PIVOT.match(text, int(stop))):
            raise AuditError(
                "sql cannot tell whether this PIVOT only reads. Name the values of each of its "
                "columns, as in ON verdict IN ('pass', 'fail')."
            )
        before, after = text[: word.start()], text[word.end() :]
        text = before + (b" " if before.rstrip().endswith(b",") else b",") + after
