"""Rows as Arrow tables, with BIGNUMs in DuckDB's own binary form so that it parses no text.

A BIGNUM is three bytes of header (a set top bit, then the length of the magnitude) and the
magnitude, big-endian. A negative one has every byte inverted.
"""

from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from sqlalchemy import Table

from ..errors import InputError
from .schema import type_of

BIGNUM = pa.opaque(pa.large_binary(), "bignum", "DuckDB")
PLAIN_TYPES = {
    "VARCHAR": pa.string(),
    "BOOLEAN": pa.bool_(),
    "INTEGER": pa.int32(),
    "BIGINT": pa.int64(),
    "DOUBLE": pa.float64(),
}

_HEADER_BYTES = 3
_MAX_MAGNITUDE_BYTES = 2**23 - 1


def arrow_table(table: Table, rows: Sequence[Sequence[Any]]) -> pa.Table:
    """Rows of Python values, in the order of the table's columns."""
    values = zip(*rows, strict=True) if rows else [()] * len(table.columns)
    return arrow_table_of_columns(table, list(values))


def arrow_table_of_columns(table: Table, columns: Sequence[Any]) -> pa.Table:
    arrays = {}
    for column, values in zip(table.columns, columns, strict=True):
        match type_of(column):
            case "BIGNUM":
                arrays[column.name] = (nullable_bignums if column.nullable else bignums)(values)
            case "BIGNUM[]":
                arrays[column.name] = bignum_lists(values)
            case plain:
                arrays[column.name] = pa.array(values, PLAIN_TYPES[plain])
    return pa.table(arrays)


def bignums(values: Sequence[int]) -> pa.Array:
    bits = np.fromiter(map(int.bit_length, values), np.int64, len(values))
    lengths = np.maximum((bits + 7) >> 3, 1)
    if lengths.max(initial=0) > _MAX_MAGNITUDE_BYTES:
        raise InputError("A number passes DuckDB's limit of about 20 million digits.")
    sizes = lengths + _HEADER_BYTES
    is_signed = min(values, default=0) < 0
    # Asking for three bytes too many leaves room for the headers, which NumPy writes all at once.
    padded = map(int.to_bytes, map(abs, values) if is_signed else values, sizes.tolist())
    data = np.frombuffer(bytearray().join(padded), np.uint8)
    offsets = _offsets(sizes)
    starts = offsets[:-1]
    data[starts] = 0x80 | (lengths >> 16)
    data[starts + 1] = lengths >> 8
    data[starts + 2] = lengths
    if is_signed:
        is_negative = np.fromiter(map((0).__gt__, values), np.uint8, len(values))
        data ^= np.repeat(is_negative * np.uint8(0xFF), sizes)
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(data)]
    return pa.Array.from_buffers(BIGNUM, len(values), buffers)


def nullable_bignums(values: Sequence[int | None]) -> pa.Array:
    filled = bignums([value or 0 for value in values])
    is_valid = np.packbits([value is not None for value in values] or [False], bitorder="little")
    buffers = [pa.py_buffer(is_valid), *filled.buffers()[1:]]
    return pa.Array.from_buffers(BIGNUM, len(values), buffers)


def bignum_lists(lists: Sequence[Sequence[int]]) -> pa.Array:
    offsets = _offsets(np.fromiter(map(len, lists), np.int64, len(lists)))
    terms = list(chain.from_iterable(lists))
    try:
        coded = pa.array(terms, pa.int64()).dictionary_encode()
    except OverflowError:
        return pa.LargeListArray.from_arrays(offsets, bignums(terms))
    # Nearly all terms are a few small numbers, so encode each distinct one once.
    distinct = bignums(coded.dictionary.to_pylist())
    return pa.LargeListArray.from_arrays(offsets, distinct.take(coded.indices))


def _offsets(sizes: NDArray[np.int64]) -> NDArray[np.int64]:
    offsets = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, out=offsets[1:])
    return offsets
