"""A quick answer to `FROM entries LIMIT 3`, for which DuckDB would first load every unit."""

import re

from duckdb import DuckDBPyConnection, Error, Statement

_FIRST_ENTRIES = re.compile(
    r"\s*(?P<select>select\s+(\*|\w+(\s*,\s*\w+)*)\s+)?from\s+entries\s+limit\s+(?P<count>\d{1,3})"
    r"[\s;]*",
    re.IGNORECASE | re.ASCII,
)


def narrowed(cursor: DuckDBPyConnection, statement: Statement) -> Statement:
    """With no order and no condition any rows will do, so ask only for the first members' d."""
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
