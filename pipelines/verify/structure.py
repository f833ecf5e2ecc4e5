"""What the other checks take for granted: the tables and their columns."""

from collections.abc import Iterator

from duckdb import DuckDBPyConnection
from sqlalchemy import Table

from catalog.store import schema


def missing_columns(connection: DuckDBPyConnection, tables: list[Table]) -> Iterator[str]:
    """A column that a user added is no fault."""
    found = connection.execute(
        "SELECT table_name, column_name, data_type FROM duckdb_columns() "
        "WHERE database_name = current_database() AND schema_name = 'main'"
    )
    stored = set(found.fetchall())
    for table in tables:
        for column in table.columns:
            if (table.name, column.name, schema.type_of(column)) not in stored:
                yield f"{table.name}.{column.name}: missing, or not a {schema.type_of(column)}"
