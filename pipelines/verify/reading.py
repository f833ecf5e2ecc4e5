"""Rows with each BIGNUM read from DuckDB's binary form, which `store.arrow` describes.

DuckDB takes quadratic time to turn a BIGNUM into text: seconds for a million digits.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyRelation

from catalog.store.sql.results import explained

_ROWS_A_BATCH = 1024
_HEADER_BYTES = 3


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
        encoded = column.storage.to_numpy(zero_copy_only=False).tolist()
        # Nearly all the terms of periods are a few small numbers.
        known = {each: _integer(each) for each in set(encoded) if each is not None}
        return list(map(known.get, encoded))
    return list(column.to_pylist())


def _integer(encoded: bytes) -> int:
    magnitude = encoded[_HEADER_BYTES:]
    if encoded[0] & 0x80:
        return int.from_bytes(magnitude)
    return int.from_bytes(magnitude) + 1 - (1 << 8 * len(magnitude))
