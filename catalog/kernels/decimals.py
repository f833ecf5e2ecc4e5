"""Whole columns of integers, between decimal text and the form that `store/bignums.py` describes.

A column is its bytes, and the offsets at which its rows begin and end. Each function fills a second
column, whose bytes the caller has made room for. Both conversions are Horner's rule, which is
quadratic, so they are for numbers of up to a few thousand digits.
An unsigned index spares the innermost loops Numba's test for a negative one.

The registers of `multiword` do not serve here: they have one radix, and take seconds to compile.
"""

import numpy as np
from numpy.typing import NDArray

from ..compiler import compiled, inner

Bytes = NDArray[np.uint8]
Words = NDArray[np.int64]

# A limb in one radix times the other radix fits a machine word.
_DIGITS, _DECIMAL_RADIX = 9, 10**9
_BYTES, _BITS, _MASK = 4, 32, 2**32 - 1
_HEADER_BYTES = 3
_ZERO, _MINUS, _COMMA = b"0-,"


@inner
def _divided(value: int, divisor: int) -> tuple[int, int]:
    """`divmod` of a number that is not negative, without the steps that a sign would take."""
    quotient = int(np.int64(np.uint64(value) // np.uint64(divisor)))
    return quotient, value - quotient * divisor


@compiled()
def write_decimals(data: Bytes, offsets: Words, out: Bytes, ends: Words, limbs: Words) -> None:
    """`limbs` is room for the longest number, nine digits to a word."""
    at = 0
    for row in range(len(offsets) - 1):
        inverted = 0xFF if data[offsets[row]] < 0x80 else 0
        end, size, carry = offsets[row + 1], 0, 0
        for place in range(offsets[row] + _HEADER_BYTES, end):
            carry = carry << 8 | (data[np.uint64(place)] ^ inverted)
            if not (end - 1 - place) & (_BYTES - 1):
                for limb in range(size):
                    carry += limbs[limb] << _BITS
                    carry, limbs[limb] = _divided(carry, _DECIMAL_RADIX)
                while carry or not size:
                    carry, limbs[size] = _divided(carry, _DECIMAL_RADIX)
                    size += 1
        if inverted and limbs[size - 1]:
            out[at] = _MINUS
            at += 1
        count, bound = 1, 10
        while limbs[size - 1] >= bound:
            count, bound = count + 1, 10 * bound
        for limb in range(size - 1, -1, -1):
            rest = limbs[limb]
            for place in range(at + count - 1, at - 1, -1):
                rest, digit = _divided(rest, 10)
                out[np.uint64(place)] = _ZERO + digit
            at, count = at + count, _DIGITS
        ends[row + 1] = at


@compiled()
def write_bignums(text: Bytes, offsets: Words, out: Bytes, ends: Words, limbs: Words) -> None:
    """The text must be well formed. `limbs` is room for the longest number, 32 bits to a word."""
    at = 0
    for row in range(len(offsets) - 1):
        place, end, size = offsets[row], offsets[row + 1], 0
        inverted = 0xFF if text[place] == _MINUS else 0
        place += inverted & 1
        count = (end - place - 1) % _DIGITS + 1
        while place < end:
            carry = 0
            for digit in range(place, place + count):
                carry = 10 * carry + text[np.uint64(digit)] - _ZERO
            for limb in range(size):
                carry += limbs[limb] * _DECIMAL_RADIX
                limbs[limb], carry = carry & _MASK, carry >> _BITS
            if carry or not size:
                limbs[size] = carry
                size += 1
            place, count = place + count, _DIGITS
        top = limbs[size - 1]
        count = _BYTES * size - (top < 1 << 24) - (top < 1 << 16) - (top < 1 << 8)
        out[at] = (0x80 | count >> 16) ^ inverted
        out[at + 1], out[at + 2] = (count >> 8) ^ inverted, count ^ inverted
        at += _HEADER_BYTES + count
        for byte in range(count):
            limb, within = _divided(byte, _BYTES)
            out[np.uint64(at - 1 - byte)] = (limbs[limb] >> 8 * within) ^ inverted
        ends[row + 1] = at


@compiled()
def write_lists(
    text: Bytes, offsets: Words, codes: NDArray[np.int32], lists: Words, out: Bytes, ends: Words
) -> None:
    """Each list's terms with commas between. A term is a code for a row of the first column."""
    at = 0
    for row in range(len(lists) - 1):
        for term in range(lists[row], lists[row + 1]):
            place, end = offsets[codes[term]], offsets[codes[term] + 1]
            while place < end:
                out[at] = text[place]
                at, place = at + 1, place + 1
            out[at] = _COMMA
            at += 1
        if lists[row + 1] > lists[row]:
            at -= 1
        ends[row + 1] = at
