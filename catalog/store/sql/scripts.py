"""A user's SQL, which may have several statements."""

from duckdb import DuckDBPyConnection, Statement

from ...errors import InputError
from .exact.queries import Rewriter
from .exact.statements import exact_text


def last_statement(cursor: DuckDBPyConnection, text: str, allow_inexact: bool) -> Statement:
    """Run all but the last, and return that one, ready to run on this cursor and no other."""
    statements = cursor.extract_statements(text)
    if not statements:
        raise InputError("There is no SQL statement to run.")
    rewriter = Rewriter(cursor)

    def ready(statement: Statement) -> Statement:
        exact = None if allow_inexact else exact_text(rewriter, statement)
        return statement if exact is None else cursor.extract_statements(exact)[0]

    for statement in statements[:-1]:
        cursor.execute(ready(statement))
    return ready(statements[-1])
