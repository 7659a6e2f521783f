"""What a user's query may hold, so that it writes nothing.

DuckDB has no mode that reads any file and writes none: within a SELECT, a table function can start
a log, and `WITH x AS (COPY ...)` writes a file. So only what is known to read is let through, and
what a later DuckDB adds is refused. The query is looked at token by token, as DuckDB gives no
syntax tree for a PIVOT.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

import duckdb

from flows.errors import AuditError

# Of the table functions, and of those that DuckDB marks as having a side effect.
_READING_FUNCTIONS = re.compile(
    r"""
    read_\w+ | sniff_csv | glob | parquet_(scan|schema|bloom_probe|page_index|\w*metadata)
    | duckdb_\w+ | pragma_\w+ | pg_timezone_names | icu_calendar_names | test_(all|vector)_types
    | range | generate_series | repeat(_row)? | unnest | json_(each|tree)
    | query_table | summary | histogram(_values)?
    | random | setseed | gen_random_uuid | uuid(v4|v7)? | error | stats | vector_type | current_\w+
    """,
    re.VERBOSE,
)
_FUNCTIONS_THAT_MAY_ACT = """
    SELECT DISTINCT lower(function_name) FROM duckdb_functions()
    WHERE function_type IN ('table', 'table_macro') OR has_side_effects
"""
# DuckDB's parser takes these for spaces, and its tokenizer for letters.
_WIDE_SPACES = re.compile("[\xa0\u2000-\u200f\u202f\u205f\u2060\u3000\ufeff]")
_STRING = re.compile(r"[eE]?'|\$\w*\$")
_SELECT, _PIVOT = duckdb.StatementType.SELECT, duckdb.StatementType.MULTI
_CURE = "To save rows, add --to FILE; for more, open audit.duckdb in DuckDB."


def reading_select(database: duckdb.DuckDBPyConnection, query: str) -> str:
    """`query` as one SELECT that only reads."""
    found = database.extract_statements(query)
    kinds, tokens = [statement.type for statement in found], _tokens(query)
    if kinds not in ([_SELECT], [_PIVOT]) or _inner_kinds(database, tokens) - {_SELECT, _PIVOT}:
        raise AuditError(
            "sql takes one SELECT (or SHOW, DESCRIBE, SUMMARIZE, PIVOT), as stored runs never "
            f"change. {_CURE}"
        )
    if refused := _acting_functions(database, tokens):
        if "query" in refused:
            raise AuditError(f"sql only reads, so query() takes just one constant string. {_CURE}")
        raise AuditError(f"sql only reads, and {min(refused)}() could do more. {_CURE}")
    if kinds == [_PIVOT]:  # In brackets, only a query parses.
        return f"FROM ({found[0].query.rstrip().rstrip(';')}\n)"
    return query


def _tokens(query: str) -> list[str]:
    """Without comments, each with the spaces that follow it."""
    text = _WIDE_SPACES.sub(" ", query).encode()
    starts = [*duckdb.tokenize(text.decode()), (len(text), None)]
    return [
        text[start:end].decode()
        for (start, kind), (end, _) in pairwise(starts)
        if kind != duckdb.token_type.comment
    ]


def _acting_functions(database: duckdb.DuckDBPyConnection, tokens: list[str]) -> set[str]:
    called = set()
    for position, (token, after) in enumerate(pairwise(tokens)):
        if after.startswith("("):
            name = token.strip().strip("\"'").lower()
            if name == "query" and (inner := _lone_string(database, tokens[position + 2 :])):
                reading_select(database, inner)
            else:
                called.add(name)
    if not (doubtful := {name for name in called if not _READING_FUNCTIONS.fullmatch(name)}):
        return set()
    return doubtful & {name for (name,) in database.execute(_FUNCTIONS_THAT_MAY_ACT).fetchall()}


def _lone_string(database: duckdb.DuckDBPyConnection, arguments: list[str]) -> str | None:
    """The text of the one constant before the closing bracket, as DuckDB reads it."""
    if len(arguments) > 1 and _STRING.match(arguments[0]) and arguments[1].startswith(")"):
        return str(database.execute(f"SELECT {arguments[0]}").fetchall()[0][0])
    return None


def _inner_kinds(
    database: duckdb.DuckDBPyConnection, tokens: list[str]
) -> set[duckdb.StatementType]:
    """The kinds of the statements that stand in brackets."""
    kinds: set[duckdb.StatementType] = set()
    for inside in _bracketed(tokens):
        if len(inside) > 1:  # A lone word, as in count(checkpoint), names a column.
            with suppress(duckdb.ParserException):
                kinds |= {found.type for found in database.extract_statements(" ".join(inside))}
    return kinds


def _bracketed(tokens: list[str]) -> Iterator[list[str]]:
    opened = []
    for position, token in enumerate(tokens):
        if token.startswith("("):
            opened.append(position)
        elif token.startswith(")") and opened:
            yield tokens[opened.pop() + 1 : position]
