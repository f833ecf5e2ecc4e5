"""What the other checks take for granted: the tables, and claims of coverage that could be true."""

from collections.abc import Iterator

from duckdb import DuckDBPyConnection

from catalog.maths.big import brief
from catalog.store import schema
from catalog.store.spans import Span

from ..build.request import ADDED, MAX_N, Source


def missing_columns(connection: DuckDBPyConnection) -> Iterator[str]:
    """A column that a user added is no fault."""
    found = connection.execute(
        "SELECT table_name, column_name, data_type FROM duckdb_columns() "
        "WHERE database_name = current_database() AND schema_name = 'main'"
    )
    stored = set(found.fetchall())
    for table in schema.DATA_TABLES:
        for column in table.columns:
            if (table.name, column.name, schema.type_of(column)) not in stored:
                yield f"{table.name}.{column.name}: missing, or not a {schema.type_of(column)}"


def impossible_claim(span: Span, members: int) -> str | None:
    """What is wrong with a row of `coverage`, in a file with this many members."""
    if span.source in (Source.PALINDROMES, Source.CONSTANT):
        is_sound = span.n is not None and 0 <= span.n <= MAX_N and (span.members or 0) > 0
        is_sound &= span.low >= 1 and (span.n != 0 or span.high == 1)
    elif span.source == ADDED:
        is_sound = span.family is not None and span.members is None
    else:
        is_sound = span.source in tuple(Source) and span.low >= 1 and span.members is None
    named = f"coverage of {span.source} from {brief(span.low)} to {brief(span.high)}"
    if not is_sound or span.size < 1:
        return f"{named}: no build makes such a row"
    # Squares have no member, and are at most half of a range.
    if span.source != Source.CENSUS and span.size * span.depth > 2 * members + 1:
        return f"{named}: it claims far more members than the file has"
    return None
