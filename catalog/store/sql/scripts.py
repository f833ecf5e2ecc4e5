"""A user's SQL, which may have several statements."""

import re

from duckdb import DuckDBPyConnection, Error, Statement

from ...errors import InputError
from .exact.known_answers import require_working_rewriter
from .exact.queries import Rewriter
from .exact.statements import exact_text
from .sql_functions import provide_functions

_FIRST_ENTRIES = re.compile(
    r"\s*(?P<select>select\s+(\*|\w+(\s*,\s*\w+)*)\s+)?from\s+entries\s+limit\s+(?P<count>\d{1,3})"
    r"[\s;]*",
    re.IGNORECASE | re.ASCII,
)


def last_statement(
    cursor: DuckDBPyConnection, owner: DuckDBPyConnection, text: str, allow_inexact: bool
) -> Statement:
    """Run all but the last, and return that one, ready to run on this cursor and no other."""
    statements = cursor.extract_statements(text)
    if not statements:
        raise InputError("There is no SQL statement to run.")
    provide_functions(cursor, owner, text)
    if len(statements) == 1 and not allow_inexact:
        statements = [narrowed(cursor, statements[0])]
    if not allow_inexact:
        require_working_rewriter()
    rewriter = None if allow_inexact else Rewriter(cursor, owner)

    def ready(statement: Statement) -> Statement:
        exact = None if rewriter is None else exact_text(rewriter, statement)
        return statement if exact is None else cursor.extract_statements(exact)[0]

    for statement in statements[:-1]:
        cursor.execute(ready(statement))
    return ready(statements[-1])


def narrowed(cursor: DuckDBPyConnection, statement: Statement) -> Statement:
    """For `FROM entries LIMIT 3` DuckDB would load every unit, so ask for the first members' d."""
    if not (asked := _FIRST_ENTRIES.fullmatch(statement.query)):
        return statement
    count = int(asked["count"])
    rows = f"FROM entries WHERE d IN (SELECT d FROM members LIMIT {count}) LIMIT {count}"
    text = f"{asked['select'] or ''}{rows}"
    try:
        # A member without an expansion or a unit is no entry, which may leave too few.
        is_enough = cursor.execute(f"SELECT count(*) FROM ({text})").fetchall() == [(count,)]
    except Error:
        return statement
    return cursor.extract_statements(text)[0] if is_enough else statement
