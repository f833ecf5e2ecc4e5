"""Arrow columns of BIGNUMs as decimal text, and back.

DuckDB's own casts allocate several times for each value, and are quadratic in its length. Here a
kernel converts the short integers of a large snapshot, and Python, with GMP, all others.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from catalog.maths.big import from_decimal, to_decimal
from catalog.store.bignums import BIGNUM, bignums, integers_of
from catalog.store.loading.arrow import spread
from catalog.store.snapshot.manifest import Columns

TEXT = pa.large_string()
TEXTS = pa.large_list(TEXT)
_BIGNUM = pa.opaque(pa.large_binary(), BIGNUM.type_name, BIGNUM.vendor_name)
# With fewer rows that hold BIGNUMs, compiling the kernels would take longer than they save.
_LEAST_COMPILED_ROWS = 1_000_000
# In bytes or digits. Past this, GMP is quicker than the kernels.
_LONGEST_COMPILED = 1000
# A byte is under three digits. A BIGNUM is at most three bytes longer than its text.
_MOST_DIGITS_A_BYTE, _HEADER_BYTES = 3, 3

Convert = Callable[[pa.Array], pa.Array]


@dataclass(frozen=True)
class Converter:
    """Its results are the same whether or not it `is_compiled`."""

    is_compiled: bool = False

    @classmethod
    def for_tables(cls, tables: Iterable[tuple[Columns, int]]) -> Self:
        """The quicker one for tables with these columns and so many rows."""
        rows = sum(count for columns, count in tables if "BIGNUM" in columns.values())
        return cls(rows >= _LEAST_COMPILED_ROWS)

    def decimals(self, values: pa.Array) -> pa.Array:
        stored = values.storage.cast(pa.large_binary())
        return self._converted(stored, _compiled_decimals, _plain_decimals)

    def bignums(self, texts: pa.Array) -> pa.Array:
        """The texts must be well formed, as those of `read_part` are."""
        return _BIGNUM.wrap_array(self._converted(texts, _compiled_bignums, _plain_bignums))

    def coded_decimals(self, lists: pa.Array) -> pa.Array:
        """Lists of BIGNUMs as lists of text, with the terms coded in a dictionary.

        Nearly all terms are a few small numbers, and each of those is converted once.
        """
        terms = lists.flatten()
        coded = terms.storage.dictionary_encode()
        texts = self.decimals(terms.type.wrap_array(coded.dictionary))
        return _with_terms(lists, pa.DictionaryArray.from_arrays(coded.indices, texts, safe=False))

    def lists_of_bignums(self, coded: pa.Array) -> pa.Array:
        """The inverse of `coded_decimals`."""
        terms = coded.flatten()
        return _with_terms(coded, self.bignums(terms.dictionary).take(terms.indices))

    def joined(self, lists: pa.Array) -> pa.Array:
        """Each list as one text, with commas between its terms, which may be coded."""
        terms = lists.flatten()
        if not pa.types.is_dictionary(terms.type):
            return pc.binary_join(lists.cast(TEXTS), pa.scalar(",", TEXT))
        if not self.is_compiled or lists.null_count or terms.null_count:
            return self.joined(_with_terms(lists, terms.dictionary_decode()))
        from catalog.kernels.decimals import write_lists

        text, offsets = _buffers(terms.dictionary)
        codes, starts = terms.indices.to_numpy(), lists.offsets.to_numpy()
        out = _room(int(np.diff(offsets).take(codes).sum()) + len(codes))
        ends = np.zeros(len(starts), np.int64)
        write_lists(text, offsets, codes, starts - starts[0], out, ends)
        return _column(TEXT, out, ends)

    def _converted(self, values: pa.Array, compiled: Convert, plain: Convert) -> pa.Array:
        if values.null_count:
            is_present = values.is_valid().to_numpy(zero_copy_only=False)
            return spread(self._converted(values.drop_null(), compiled, plain), is_present)
        if not self.is_compiled:
            return plain(values)
        is_long = pc.binary_length(values).to_numpy() > _LONGEST_COMPILED
        if not is_long.any():
            return compiled(values)
        short, long = compiled(values.filter(~is_long)), plain(values.filter(is_long))
        return pc.coalesce(spread(short, ~is_long), spread(long, is_long))


def _plain_decimals(stored: pa.Array) -> pa.Array:
    integers = integers_of(pa.chunked_array([_BIGNUM.wrap_array(stored)]))
    with suppress(OverflowError):
        return pa.array(np.array(integers, np.int64)).cast(TEXT)
    return pa.array(list(map(to_decimal, integers)), TEXT)


def _plain_bignums(texts: pa.Array) -> pa.Array:
    try:
        integers = texts.cast(pa.int64()).to_numpy().tolist()
    except pa.ArrowInvalid:
        integers = list(map(from_decimal, texts.to_pylist()))
    return bignums(integers).storage.cast(pa.large_binary())


def _compiled_decimals(stored: pa.Array) -> pa.Array:
    from catalog.kernels.decimals import write_decimals

    return _through(write_decimals, stored, TEXT)


def _compiled_bignums(texts: pa.Array) -> pa.Array:
    from catalog.kernels.decimals import write_bignums

    return _through(write_bignums, texts, pa.large_binary())


def _through(kernel: Callable[..., None], values: pa.Array, kind: pa.DataType) -> pa.Array:
    data, offsets = _buffers(values)
    size = int(offsets[-1] - offsets[0])
    out = _room(_MOST_DIGITS_A_BYTE * size if kind == TEXT else size + _HEADER_BYTES * len(values))
    ends = np.zeros(len(offsets), np.int64)
    kernel(data, offsets, out, ends, np.empty(_LONGEST_COMPILED, np.int64))
    return _column(kind, out, ends)


def _buffers(values: pa.Array) -> tuple[NDArray[np.uint8], NDArray[np.int64]]:
    """The bytes and the offsets of a column of large text or binary."""
    _, places, content = values.buffers()
    data = np.frombuffer(content or b"", np.uint8)
    offsets = np.zeros(1, np.int64)
    if len(values):
        offsets = np.frombuffer(places, np.int64, values.offset + len(values) + 1)[values.offset :]
    # Numba would compile once for arrays that can be written, and again for those that cannot.
    data.flags.writeable = offsets.flags.writeable = False
    return data, offsets


def _room(size: int) -> NDArray[Any]:
    """Arrow's allocator reuses its memory, where the system's would clear new pages each time."""
    return np.frombuffer(pa.allocate_buffer(size), np.uint8)


def _column(kind: pa.DataType, data: NDArray[np.uint8], offsets: NDArray[np.int64]) -> pa.Array:
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(data[: offsets[-1]])]
    return pa.Array.from_buffers(kind, len(offsets) - 1, buffers)


def _with_terms(lists: pa.Array, terms: pa.Array) -> pa.Array:
    offsets = pc.subtract(lists.offsets, lists.offsets[0])
    return pa.LargeListArray.from_arrays(offsets, terms, mask=lists.is_null())
