"""Streaming a statement's rows, with each BIGNUM restored from the text that DuckDB returns."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import duckdb
from duckdb import DuckDBPyConnection

from ...errors import CatalogError, InputError
from ...notation.formats import require_distinct

Convert = Callable[[Any], Any]

# A fetch is deaf to Ctrl-C and stops other threads, and one long BIGNUM can take a second to become
# text. A larger fetch would save only a tenth of a microsecond a row.
_ROWS_A_FETCH = 8
_NESTED = ("list", "array", "map", "struct", "tuple")


@dataclass(frozen=True)
class Result:
    """Rows that are read once, as they are iterated, and how complete they are."""

    columns: tuple[str, ...]
    rows: Iterator[tuple[Any, ...]]
    completeness: str = ""

    def __iter__(self) -> Iterator[dict[str, Any]]:
        require_distinct(self.columns)
        return (dict(zip(self.columns, row, strict=True)) for row in self.rows)


@contextmanager
def explained(if_wrong: type[CatalogError] = InputError) -> Iterator[None]:
    """DuckDB's errors as ours. `if_wrong` is for those that the statement itself causes."""
    try:
        yield
    except (duckdb.ProgrammingError, duckdb.DataError, duckdb.NotSupportedError) as error:
        if re.search(r"convert bignum '.*' to Double", str(error), re.IGNORECASE):
            raise if_wrong(
                "A BIGNUM here is too large for a DOUBLE, whose limit is 10^308. Use big_log10(x) "
                "for its logarithm, or big_digits(x) to compare its size."
            ) from error
        raise if_wrong(str(error).strip()) from error
    except duckdb.Error as error:
        raise CatalogError(str(error).strip()) from error


def stream(executed: DuckDBPyConnection, bignum: Convert, completeness: str = "") -> Result:
    """The pending result of a connection, with `bignum` applied to the text of each BIGNUM."""
    description = executed.description or []
    converters = [_converter(column[1], bignum) for column in description]

    def rows() -> Iterator[tuple[Any, ...]]:
        with explained():
            while batch := executed.fetchmany(_ROWS_A_FETCH):
                for row in batch:
                    yield tuple(map(_apply, converters, row))

    return Result(tuple(column[0] for column in description), rows(), completeness)


def _apply(convert: Convert | None, value: Any) -> Any:
    return value if convert is None or value is None else convert(value)


def _converter(sql_type: Any, bignum: Convert) -> Convert | None:
    """None for a type with no BIGNUM in it."""
    if sql_type.id == "bignum":
        return bignum
    if "BIGNUM" not in str(sql_type) or sql_type.id not in _NESTED:
        return None
    if sql_type.id in ("list", "array"):
        item = _converter(sql_type.children[0][1], bignum)
        return lambda values: [_apply(item, value) for value in values]
    parts = [_converter(child, bignum) for _, child in sql_type.children]
    if sql_type.id == "map":
        return lambda pairs: {_apply(parts[0], k): _apply(parts[1], v) for k, v in pairs.items()}
    return lambda fields: (
        dict(zip(fields, map(_apply, parts, fields.values()), strict=True))
        if isinstance(fields, dict)
        else tuple(map(_apply, parts, fields))
    )


def count_rows(connection: DuckDBPyConnection, table: str) -> int:
    """Of one of our own tables."""
    return int(connection.execute(f"SELECT count(*) FROM {table}").fetchall()[0][0])
