"""Rows with each BIGNUM read from DuckDB's binary form, which `store.bignums` describes.

DuckDB takes quadratic time to turn a BIGNUM into text: seconds for a million digits.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyRelation

from catalog.store.bignums import integers_of
from catalog.store.sql.results import explained

_ROWS_A_BATCH = 1024


def read_rows(relation: DuckDBPyRelation) -> Iterator[dict[str, Any]]:
    with explained():
        for batch in relation.to_arrow_reader(_ROWS_A_BATCH):
            names = batch.schema.names
            for row in zip(*map(_values, batch.columns), strict=True):
                yield dict(zip(names, row, strict=True))


def _values(column: pa.Array) -> list[Any]:
    if isinstance(column, pa.ListArray):
        items = _values(column.values)
        bounds = pairwise(column.offsets.to_pylist())
        return [
            items[start:end] if is_present else None
            for (start, end), is_present in zip(bounds, column.is_valid().to_pylist(), strict=True)
        ]
    if isinstance(column.type, pa.OpaqueType) and column.type.type_name == "bignum":
        present = iter(integers_of(pa.chunked_array([column.drop_null()])))
        return [next(present) if is_valid else None for is_valid in column.is_valid().to_pylist()]
    return list(column.to_pylist())
