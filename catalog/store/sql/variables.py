"""A caller's values, as SQL variables."""

from collections.abc import Mapping
from typing import Any

from duckdb import DuckDBPyConnection

from ..connections import sql_name
from .saved import bindable


def bind_variables(cursor: DuckDBPyConnection, variables: Mapping[str, Any]) -> None:
    # Variables, not placeholders: DuckDB shows no plan for a statement with those.
    for name, value in variables.items():
        cast = ""
        if type(value) is int:
            cast = "::BIGNUM" if value.bit_length() > 63 else "::BIGINT"
        cursor.execute(f"SET VARIABLE {sql_name(name)} = ?{cast}", [bindable(value)])
