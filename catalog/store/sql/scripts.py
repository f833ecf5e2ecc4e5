"""A user's SQL, which may have several statements."""

from duckdb import DuckDBPyConnection, Statement

from ...errors import InputError
from .exactness import require_exact


def last_statement(cursor: DuckDBPyConnection, text: str, allow_inexact: bool) -> Statement:
    """Run all but the last, and return that one ready to run."""
    statements = cursor.extract_statements(text)
    if not statements:
        raise InputError("There is no SQL statement to run.")
    for statement in statements:
        if not allow_inexact:
            require_exact(cursor, statement.query, statement.type.name)
        if statement is not statements[-1]:
            cursor.execute(statement)
    return statements[-1]
