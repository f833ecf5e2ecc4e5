"""Integers to and from Arrow arrays of BIGNUMs, in DuckDB's own binary form, which needs no text.

A BIGNUM is three bytes of header (a set top bit, then the length of the magnitude) and the
magnitude, big-endian. A negative one has every byte inverted.
"""

import struct
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ..errors import InputError

BIGNUM = pa.opaque(pa.binary(), "bignum", "DuckDB")

_HEADER_BYTES = 3
_MAX_BYTES = _HEADER_BYTES + 2**23 - 1
_POWERS_OF_256 = np.array([256**power for power in range(1, 8)], np.uint64)
# Row i selects the last i of 16 bytes.
_LAST_OF_16_BYTES = np.arange(16) >= 16 - np.arange(17)[:, None]


def integers_of(column: pa.ChunkedArray) -> list[int]:
    """The inverse of `bignums`, for a column that has no NULL."""
    return [value for chunk in column.chunks if len(chunk) for value in _decoded(chunk.storage)]


def _decoded(binary: pa.Array) -> list[int]:
    _, places, content = binary.buffers()
    place_type = np.int64 if pa.types.is_large_binary(binary.type) else np.int32
    offsets = np.frombuffer(places, place_type, binary.offset + len(binary) + 1)[binary.offset :]
    data = np.frombuffer(content, np.uint8)[offsets[0] : offsets[-1]]
    offsets, sizes = offsets - offsets[0], np.diff(offsets)
    is_negative = data[offsets[:-1]] < 0x80
    data = data ^ np.repeat(is_negative * np.uint8(0xFF), sizes)
    # With its header cleared, each is its magnitude.
    data[offsets[:-1, None] + np.arange(_HEADER_BYTES)] = 0
    if sizes.max() < _HEADER_BYTES + 8:
        padded = np.zeros((len(sizes), 2), ">i8")
        padded.view(np.uint8)[_LAST_OF_16_BYTES.take(sizes, axis=0)] = data
        return list(np.where(is_negative, -padded[:, 1], padded[:, 1]).tolist())
    joined = data.tobytes()
    values = [int.from_bytes(joined[start:end]) for start, end in pairwise(offsets.tolist())]
    for row in np.flatnonzero(is_negative).tolist():
        values[row] = -values[row]
    return values


def bignums(values: Sequence[int]) -> pa.Array:
    if (words := _as_words(values)) is not None:
        return _bignums_of_words(words)
    bits = np.fromiter(map(int.bit_length, values), np.int64, len(values))
    sizes = np.maximum((bits + 7) >> 3, 1) + _HEADER_BYTES
    if sizes.max() > _MAX_BYTES:
        raise InputError("A number passes DuckDB's limit of about 20 million digits.")
    # Asking for three bytes too many leaves room for the headers, which NumPy writes all at once.
    try:
        data, is_negative = bytearray().join(map(int.to_bytes, values, sizes.tolist())), None
    except OverflowError:
        data = bytearray().join(map(int.to_bytes, map(abs, values), sizes.tolist()))
        is_negative = np.fromiter(map((0).__gt__, values), np.bool_, len(values))
    return _with_headers(np.frombuffer(data, np.uint8), sizes, is_negative)


def _as_words(values: Sequence[int]) -> NDArray[np.int64] | None:
    """None unless all fit 64 bits. `struct` converts three times as fast as Arrow or NumPy do."""
    try:
        return np.frombuffer(struct.Struct(f"={len(values)}q").pack(*values), np.int64)
    except struct.error:
        return None


def _bignums_of_words(words: NDArray[np.int64]) -> pa.Array:
    magnitudes = np.abs(words).view(np.uint64)
    sizes = np.searchsorted(_POWERS_OF_256, magnitudes, side="right") + 1 + _HEADER_BYTES
    padded = np.zeros((len(words), 2), ">u8")
    padded[:, 1] = magnitudes
    data = padded.view(np.uint8)[_LAST_OF_16_BYTES.take(sizes, axis=0)]
    return _with_headers(data, sizes, words < 0)


def _with_headers(
    data: NDArray[np.uint8], sizes: NDArray[np.int64], is_negative: NDArray[np.bool_] | None
) -> pa.Array:
    """`data` is the magnitudes, each after room for its header."""
    offsets, lengths = offsets_of(sizes), sizes - _HEADER_BYTES
    starts = offsets[:-1].astype(np.intp)
    data[starts] = 0x80 | (lengths >> 16)
    data[starts + 1] = lengths >> 8
    data[starts + 2] = lengths
    if is_negative is not None and is_negative.any():
        data ^= np.repeat(is_negative * np.uint8(0xFF), sizes)
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(data)]
    return pa.Array.from_buffers(BIGNUM, len(sizes), buffers)


def offsets_of(sizes: NDArray[np.int64]) -> NDArray[np.int32]:
    """Where each of these begins in an Arrow array, and where the last ends."""
    if sizes.sum() >= 2**31:
        raise InputError("One batch of these numbers would pass the limit of 2 GB.")
    offsets = np.zeros(len(sizes) + 1, np.int32)
    np.cumsum(sizes, out=offsets[1:])
    return offsets
