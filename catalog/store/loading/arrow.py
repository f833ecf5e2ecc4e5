"""Rows as Arrow tables, ready for DuckDB to insert."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from sqlalchemy import Table

from ..bignums import bignums, offsets_of
from ..schema import type_of

PLAIN_TYPES = {
    "VARCHAR": pa.string(),
    "BOOLEAN": pa.bool_(),
    "INTEGER": pa.int32(),
    "BIGINT": pa.int64(),
    "DOUBLE": pa.float64(),
}


def arrow_table(table: Table, columns: Sequence[Any]) -> pa.Table:
    """The values of each of the table's columns, in order. An Arrow array is taken as it is."""
    arrays = {}
    for column, values in zip(table.columns, columns, strict=True):
        match type_of(column):
            case _ if isinstance(values, pa.Array):
                arrays[column.name] = values
            case "BIGNUM":
                encode = nullable_bignums if column.nullable else bignums
                arrays[column.name] = encode(values)
            case "BIGNUM[]":
                arrays[column.name] = _lists_of_bignums(values)
            case plain:
                arrays[column.name] = pa.array(values, PLAIN_TYPES[plain])
    return pa.table(arrays)


def spread(values: pa.Array, is_present: NDArray[np.bool_]) -> pa.Array:
    """The values in the places marked, and NULL in the others."""
    return values.take(pa.array(np.cumsum(is_present) - 1, mask=~is_present))


def nullable_bignums(values: Sequence[int | None]) -> pa.Array:
    is_present = np.array([value is not None for value in values], np.bool_)
    return spread(bignums([value for value in values if value is not None]), is_present)


def _lists_of_bignums(lists: Sequence[Sequence[int]]) -> pa.ListArray:
    """A long period has few distinct terms, so each is encoded only once."""
    flat = list(chain.from_iterable(lists))
    places = {term: place for place, term in enumerate(set(flat))}
    codes = np.fromiter(map(places.__getitem__, flat), np.int64, len(flat))
    offsets = offsets_of(np.fromiter(map(len, lists), np.int64, len(lists)))
    return pa.ListArray.from_arrays(offsets, bignums(list(places)).take(codes))
