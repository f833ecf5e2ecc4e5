"""Statements that migrations share. Released ones call these, so their effect must not change."""

from alembic import op

from .connections import sql_literal


def create_table(name: str, comment: str, *columns: tuple[str, str, str]) -> None:
    """Each column is (name, type and constraint, comment)."""
    _execute(
        f"CREATE TABLE {name} ({', '.join(f'{column} {kind}' for column, kind, _ in columns)})"
    )
    _execute(f"COMMENT ON TABLE {name} IS {sql_literal(comment)}")
    for column, _, text in columns:
        _execute(f"COMMENT ON COLUMN {name}.{column} IS {sql_literal(text)}")


def create_view(name: str, comment: str, select: str, tables: list[str], **computed: str) -> None:
    """Each column takes its comment from `computed`, or the first of `tables` that has it."""
    _execute(f"CREATE OR REPLACE VIEW {name} AS {select}")
    _execute(f"COMMENT ON VIEW {name} IS {sql_literal(comment)}")
    inherited = {}
    for table in reversed(tables):
        inherited.update(_column_comments(table))
    inherited.update(computed)
    for column in _column_comments(name):
        _execute(f"COMMENT ON COLUMN {name}.{column} IS {sql_literal(inherited[column])}")


def _column_comments(table: str) -> dict[str, str]:
    rows = op.get_bind().exec_driver_sql(
        "SELECT column_name, comment FROM duckdb_columns() WHERE schema_name = 'main' "
        f"AND database_name = current_database() AND table_name = {sql_literal(table)}"
    )
    return {row.column_name: row.comment for row in rows}


def _execute(statement: str) -> None:
    op.get_bind().exec_driver_sql(statement)
