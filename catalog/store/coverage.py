"""Reading what a catalogue claims to hold."""

from duckdb import DuckDBPyConnection

from ..maths.big import from_decimal
from .spans import Span


def read_coverage(connection: DuckDBPyConnection) -> list[Span]:
    rows = connection.execute(f"SELECT {', '.join(Span._fields)} FROM coverage ORDER BY ALL")
    return [
        Span(source, n, family, from_decimal(low), from_decimal(high), members)
        for source, n, family, low, high, members in rows.fetchall()
    ]


def read_unfinished(connection: DuckDBPyConnection) -> dict[str, str]:
    """The request of each unfinished build, by the command that finishes it."""
    rows = connection.execute("SELECT command, request FROM unfinished_builds ORDER BY command")
    return dict(rows.fetchall())
