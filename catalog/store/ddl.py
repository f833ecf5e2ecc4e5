"""Statements that migrations share. Released ones call these, so their effect must not change."""

from alembic import op

from ..errors import CatalogError
from .connections import sql_literal, sql_name


def require_unused(*names: str) -> None:
    """Refuse if a user's table or view has one of these names, in capitals or not."""
    rows = op.get_bind().exec_driver_sql(
        "SELECT table_name, table_type FROM information_schema.tables "
        "WHERE table_catalog = current_database() AND table_schema = 'main'"
    )
    stored = {name.lower(): (name, "view" if kind == "VIEW" else "table") for name, kind in rows}
    owned, renames = [], []
    for name in filter(stored.__contains__, names):
        spelled, kind = stored[name]
        free = f"my_{name}"
        while free in stored:
            free = f"my_{free}"
        owned.append(f"your {kind} {sql_name(spelled)}")
        renames.append(f"ALTER {kind.upper()} {sql_name(spelled)} RENAME TO {free};")
    if owned:
        raise CatalogError(
            f"the new schema needs the name of {' and of '.join(owned)}. In a DuckDB shell, run "
            f"`{' '.join(renames)}` and change any view or macro of yours to match. Then try again."
        )


def create_table(name: str, comment: str, *columns: tuple[str, str, str]) -> None:
    """Each column is (name, type and constraint, comment)."""
    _execute(
        f"CREATE TABLE {name} ({', '.join(f'{column} {kind}' for column, kind, _ in columns)})"
    )
    _execute(f"COMMENT ON TABLE {name} IS {sql_literal(comment)}")
    for column, _, text in columns:
        comment_on_column(name, column, text)


def comment_on_column(table: str, column: str, text: str) -> None:
    _execute(f"COMMENT ON COLUMN {table}.{column} IS {sql_literal(text)}")


def create_view(name: str, comment: str, select: str, tables: list[str], **computed: str) -> None:
    """Each column takes its comment from `computed`, or the first of `tables` that has it."""
    _execute(f"CREATE OR REPLACE VIEW {name} AS {select}")
    _execute(f"COMMENT ON VIEW {name} IS {sql_literal(comment)}")
    inherited = {}
    for table in reversed(tables):
        inherited.update(_column_comments(table))
    inherited.update(computed)
    for column in _column_comments(name):
        comment_on_column(name, column, inherited[column])


def _column_comments(table: str) -> dict[str, str]:
    rows = op.get_bind().exec_driver_sql(
        "SELECT column_name, comment FROM duckdb_columns() WHERE schema_name = 'main' "
        f"AND database_name = current_database() AND table_name = {sql_literal(table)}"
    )
    return {row.column_name: row.comment for row in rows}


def _execute(statement: str) -> None:
    op.get_bind().exec_driver_sql(statement)
