"""Rows as Arrow tables, ready for DuckDB to insert."""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ..bignums import BIGNUM, bignums, offsets_of
from ..description import TYPES, Table


def arrow_table(table: Table, columns: Mapping[str, Any]) -> pa.Table:
    """The values of each of the table's columns, by name. An Arrow array is taken as it is."""
    if unmatched := columns.keys() ^ table.types.keys():
        raise ValueError(f"The rows of {table.name} and its schema differ in {sorted(unmatched)}.")
    arrays = {}
    for column in table.columns:
        values = columns[column.name]
        match column.type:
            case _ if isinstance(values, pa.Array):
                arrays[column.name] = values
            case "BIGNUM":
                encode = nullable_bignums if column.nullable else bignums
                arrays[column.name] = encode(values)
            case "BIGNUM[]":
                arrays[column.name] = lists_of_bignums(values)
            case plain:
                kind = pa.type_for_alias(TYPES[plain].arrow)
                arrays[column.name] = pa.array(values, pa.list_(kind) if "[]" in plain else kind)
    return pa.table(arrays)


def spread(values: pa.Array, is_present: NDArray[np.bool_]) -> pa.Array:
    """The values in the places marked, and NULL in the others."""
    return values.take(pa.array(np.cumsum(is_present) - 1, mask=~is_present))


def nullable_bignums(values: Sequence[int | None]) -> pa.Array:
    is_present = np.array([value is not None for value in values], np.bool_)
    return spread(bignums([value for value in values if value is not None]), is_present)


def lists_of_bignums(lists: Sequence[Sequence[int]]) -> pa.ListArray:
    """A long period has few distinct terms, so each is encoded only once."""
    flat = list(chain.from_iterable(lists))
    places = {term: place for place, term in enumerate(set(flat))}
    codes = np.fromiter(map(places.__getitem__, flat), np.int64, len(flat))
    offsets = offsets_of(np.fromiter(map(len, lists), np.int64, len(lists)))
    return pa.ListArray.from_arrays(offsets, bignums(list(places)).take(codes))


def lists_of_small_bignums(lists: Sequence[Any]) -> pa.ListArray:
    """Every number from 0 to the largest term is encoded, and the terms are looked up there.

    The arrays are made from buffers, as `pa.array` would first import pandas.
    """
    terms = np.concatenate([(), *lists], dtype=np.int64, casting="unsafe")
    places = pa.Array.from_buffers(pa.int64(), len(terms), [None, pa.py_buffer(terms)])
    encoded = bignums(range(terms.max(initial=0) + 1)).take(places)
    offsets = offsets_of(np.fromiter(map(len, lists), np.int64, len(lists)))
    buffers = [None, pa.py_buffer(offsets)]
    return pa.Array.from_buffers(pa.list_(BIGNUM), len(lists), buffers, children=[encoded])
