"""The tables and views of a new catalogue, made straight from their description.

Replaying the migrations gives the same, as a test holds, but takes a quarter of a second to import
Alembic and SQLAlchemy.
"""

from collections.abc import Iterator

from duckdb import DuckDBPyConnection

from . import schema
from .connections import sql_literal, transaction
from .description import Column, Table, View
from .revisions import head_revision

# As Alembic makes it.
_VERSION_TABLE = (
    "CREATE TABLE alembic_version (version_num VARCHAR(32) NOT NULL, "
    "CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num))"
)


def create_schema(connection: DuckDBPyConnection) -> None:
    """Give an empty database the latest schema."""
    with transaction(connection):
        connection.execute(";\n".join(_statements()))


def _statements() -> Iterator[str]:
    yield _VERSION_TABLE
    yield f"INSERT INTO alembic_version VALUES ({sql_literal(head_revision())})"
    for table in schema.TABLES.values():
        yield f"CREATE TABLE {table.name} ({', '.join(map(_definition, table.columns))})"
        yield from _comments("TABLE", table)
    for view in schema.VIEWS:
        yield f"CREATE VIEW {view.name} AS {view.select}"
        yield from _comments("VIEW", view)


def _definition(column: Column) -> str:
    # Digits hardly compress, and trying to takes a sixth of the time of loading them.
    storage = " USING COMPRESSION uncompressed" if column.type == "BIGNUM" else ""
    return f"{column.name} {column.type}{storage}{'' if column.nullable else ' NOT NULL'}"


def _comments(kind: str, described: Table | View) -> Iterator[str]:
    yield f"COMMENT ON {kind} {described.name} IS {sql_literal(described.comment)}"
    for column in described.columns:
        yield f"COMMENT ON COLUMN {described.name}.{column.name} IS {sql_literal(column.comment)}"
