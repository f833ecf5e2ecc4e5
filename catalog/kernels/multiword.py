"""Signed integers of many words for compiled code, and Arrow columns to write them to.

A number is a row of a table of registers: its count of limbs, then the limbs, lowest first. Each
limb has 24 bits, but the last one, which carries the sign. So one loop adds numbers of either
sign, and a limb times a factor below 2^38 still fits a machine word.
"""

from math import floor, frexp, ldexp, log
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..compiler import inner

Registers = NDArray[np.int64]
Columns = tuple[NDArray[np.uint8], NDArray[np.int32], NDArray[np.int64]]
"""All columns' bytes, all their offsets or small values, and a row of cursors for each."""

LIMB_BITS = 24
_BASE, _MASK = 1 << LIMB_BITS, (1 << LIMB_BITS) - 1
_SIZE = 0
# Two registers are kept for the functions here.
ONE, _MAGNITUDE, FIRST_FREE = 0, 1, 2
# A column's cursors: where its bytes start, end and must end, and likewise its rows.
START, END, LIMIT, FIRST_ROW, ROW, ROW_LIMIT = range(6)
_HEADER_BYTES, _TOP_BIT = 3, 1 << 23
_ZERO, _COMMA = b"0,"
# No entry of a matrix that `transform` takes is above this.
MAX_ENTRY = 2**37


@inner
def add_multiple(registers: Registers, out: int, source: int, factor: int, shift: int) -> None:
    """Add source·factor·2^(24·shift) to another register."""
    size, count = registers[out, _SIZE], registers[source, _SIZE]
    top, carry = max(size, count + shift) + 2, 0
    for place in range(min(shift, size - 1), top):
        if place < size:
            carry += registers[out, 1 + place]
        if 0 <= place - shift < count:
            carry += factor * registers[source, 1 + place - shift]
        registers[out, 1 + place] = carry & _MASK
        carry >>= LIMB_BITS
    _finish(registers, out, top, carry)


@inner
def transform(registers: Registers, a: int, b: int, matrix: tuple[int, int, int, int]) -> None:
    """Multiply the row (a, b) by [[p, q], [r, s]], where a ≥ b and nothing is negative."""
    p, q, r, s = matrix
    a_size, b_size, new_a, new_b = registers[a, _SIZE], registers[b, _SIZE], 0, 0
    top = a_size + 2
    for place in range(1, top + 1):
        a_limb = registers[a, place] if place <= a_size else 0
        b_limb = registers[b, place] if place <= b_size else 0
        new_a = (new_a >> LIMB_BITS) + a_limb * p + b_limb * r
        new_b = (new_b >> LIMB_BITS) + a_limb * q + b_limb * s
        registers[a, place], registers[b, place] = new_a & _MASK, new_b & _MASK
    _finish(registers, a, top, 0)
    _finish(registers, b, top, 0)


@inner
def _finish(registers: Registers, out: int, top: int, carry: int) -> None:
    """Join the last carry to the last of `top` limbs, and drop limbs that only repeat the sign."""
    last = registers[out, top] + (carry << LIMB_BITS)
    while top > 1 and -1 <= last <= 0:
        top -= 1
        last = registers[out, top] + (last << LIMB_BITS)
    registers[out, top], registers[out, _SIZE] = last, top


@inner
def assign(registers: Registers, out: int, value: int) -> None:
    size = 1
    while not -_BASE <= value < _BASE:
        registers[out, size] = value & _MASK
        size, value = size + 1, value >> LIMB_BITS
    registers[out, size], registers[out, _SIZE] = value, size


@inner
def copy(registers: Registers, out: int, source: int) -> None:
    for place in range(1 + registers[source, _SIZE]):
        registers[out, place] = registers[source, place]


@inner
def scale(registers: Registers, out: int, source: int, factor: int) -> None:
    """Set another register to source·factor."""
    assign(registers, out, 0)
    add_multiple(registers, out, source, factor, 0)


@inner
def multiply(registers: Registers, out: int, left: int, right: int) -> None:
    """Set a third register to left·right. One of them must have fewer than 2^14 limbs."""
    lefts, rights, column = registers[left, _SIZE], registers[right, _SIZE], 0
    for place in range(lefts + rights):
        for i in range(max(0, place + 1 - rights), min(lefts, place + 1)):
            column += registers[left, 1 + i] * registers[right, 1 + place - i]
        registers[out, 1 + place] = column & _MASK
        column >>= LIMB_BITS
    _finish(registers, out, lefts + rights, column)


@inner
def halve(registers: Registers, out: int) -> None:
    """Divide an even number that is not negative by 2."""
    size, rest = registers[out, _SIZE], 0
    for place in range(size, 0, -1):
        rest = (rest << LIMB_BITS) + registers[out, place]
        registers[out, place], rest = rest >> 1, rest & 1
    if size > 1 and registers[out, size] == 0:
        registers[out, _SIZE] = size - 1


@inner
def is_odd(registers: Registers, number: int) -> bool:
    return bool(registers[number, 1] & 1)


@inner
def is_negative(registers: Registers, number: int) -> bool:
    return bool(registers[number, registers[number, _SIZE]] < 0)


@inner
def as_word(registers: Registers, number: int) -> int:
    """A number that is not negative, or 2^48 if it is no smaller than that."""
    size = registers[number, _SIZE]
    if size > 2:
        return _BASE * _BASE
    return int(registers[number, 1] + (registers[number, 2] << LIMB_BITS if size == 2 else 0))


@inner
def _estimate(registers: Registers, number: int, place: int) -> float:
    """The number over 2^(24·place), from its highest limbs."""
    size, total = registers[number, _SIZE], 0.0
    for at in range(max(0, size - 4), size):
        total += ldexp(float(registers[number, 1 + at]), LIMB_BITS * (at - place))
    return total


@inner
def divide(registers: Registers, quotient: int, rest: int, divisor: int) -> None:
    """Divide `rest` by a positive number, rounding down, and leave the remainder in its place."""
    assign(registers, quotient, 0)
    size = registers[divisor, _SIZE]
    leading = _estimate(registers, divisor, size)
    for shift in range(registers[rest, _SIZE] - size, -1, -1):
        # An estimate that is off by one is made good by the next, which may then be negative.
        digit = floor(_estimate(registers, rest, size + shift) / leading)
        add_multiple(registers, rest, divisor, -digit, shift)
        add_multiple(registers, quotient, ONE, digit, shift)
    for step in (1, -1):
        while is_negative(registers, rest) == (step < 0):
            add_multiple(registers, rest, divisor, -step, 0)
            add_multiple(registers, quotient, ONE, step, 0)


@inner
def _bit_length(value: int) -> int:
    """Of a value below 2^53."""
    return frexp(float(value))[1]


@inner
def logarithm(registers: Registers, number: int) -> float:
    """ln of a positive number, rounded at each step just as Python's `math.log` rounds it."""
    place = registers[number, _SIZE]
    leading, bits = registers[number, place], _bit_length(registers[number, place])
    exponent, is_inexact = 0, False
    for lower in range(place - 1, 0, -1):
        taken, limb = min(LIMB_BITS, 62 - bits), registers[number, lower]
        leading = (leading << taken) | (limb >> (LIMB_BITS - taken))
        is_inexact |= (limb & (_MASK >> taken)) != 0
        bits, exponent = bits + taken, exponent + LIMB_BITS - taken
    fraction, power = frexp(float(leading | is_inexact))
    if power + exponent <= 1024:
        return log(ldexp(fraction, power + exponent))
    return log(fraction) + log(2.0) * (power + exponent)


@inner
def _store(array: NDArray[Any], place: int, value: int) -> None:
    """An unsigned index spares Numba's test for one that counts from the end."""
    array[np.uint64(place)] = value


@inner
def _store_three_bytes(data: NDArray[np.uint8], at: int, value: int) -> None:
    """The lowest three, big-endian."""
    _store(data, at, value >> 16)
    _store(data, at + 1, value >> 8)
    _store(data, at + 2, value)


@inner
def put_value(columns: Columns, column: int, value: int) -> None:
    """Add a row to a column of 32-bit integers."""
    _, values, cursors = columns
    row = cursors[column, ROW] + 1
    if row >= cursors[column, ROW_LIMIT]:
        raise OverflowError("A column of the members' kernel has more rows than were foreseen.")
    _store(values, row, value)
    cursors[column, ROW] = row


@inner
def reserve(columns: Columns, column: int, count: int) -> int:
    """Take so many more bytes of a column, and return where they start."""
    cursors = columns[2]
    start = cursors[column, END]
    if start + count > cursors[column, LIMIT]:
        raise OverflowError("A column of the members' kernel has more bytes than were foreseen.")
    cursors[column, END] = start + count
    return int(start)


@inner
def end_row(columns: Columns, column: int) -> None:
    put_value(columns, column, columns[2][column, END] - columns[2][column, START])


@inner
def put_bignum(columns: Columns, column: int, registers: Registers, number: int) -> None:
    """Add a row in DuckDB's form, which `store/bignums.py` describes."""
    data, inverted = columns[0], _MASK * is_negative(registers, number)
    if inverted:
        scale(registers, _MAGNITUDE, number, -1)
        number = _MAGNITUDE
    size = registers[number, _SIZE]
    last = registers[number, size]
    count = 3 * size - (last < 0x10000) - (last < 0x100)
    start = reserve(columns, column, _HEADER_BYTES + count)
    at = start + _HEADER_BYTES + count
    # The last limb may reach into the header, which is written after it.
    for place in range(1, size + 1):
        at -= 3
        _store_three_bytes(data, at, registers[number, place] ^ inverted)
    _store_three_bytes(data, start, (_TOP_BIT | count) ^ inverted)
    end_row(columns, column)


@inner
def put_words(columns: Columns, column: int, words: NDArray[Any], first: int, last: int) -> None:
    """`put_bignum` for words[first:last], which are positive and below 2^48."""
    data, offsets, cursors = columns
    at, row = reserve(columns, column, 9 * (last - first)), cursors[column, ROW]
    if row + last - first >= cursors[column, ROW_LIMIT]:
        raise OverflowError("A column of the members' kernel has more rows than were foreseen.")
    origin = cursors[column, START]
    for place in range(first, last):
        word, count = words[np.uint64(place)], 1
        while word >> (8 * count):
            count += 1
        _store_three_bytes(data, at, _TOP_BIT | count)
        at += _HEADER_BYTES + count
        _store(data, at - 1, word)
        byte = at - 1
        while word := word >> 8:
            byte -= 1
            _store(data, byte, word)
        row += 1
        _store(offsets, row, at - origin)
    cursors[column, END], cursors[column, ROW] = at, row


@inner
def put_text(columns: Columns, column: int, text: NDArray[np.uint8]) -> None:
    """Extend a row of text."""
    at = reserve(columns, column, len(text))
    for place in range(len(text)):
        columns[0][at + place] = text[place]


@inner
def put_decimals(columns: Columns, column: int, words: NDArray[Any], first: int, last: int) -> None:
    """Extend a row of text by words[first:last], each with a comma after it."""
    data = columns[0]
    at = reserve(columns, column, 16 * (last - first))
    for place in range(first, last):
        word, comma, bound = words[np.uint64(place)], at + 1, 10
        while word >= bound:
            comma, bound = comma + 1, 10 * bound
        digit = comma - 1
        while word >= 10:
            _store(data, digit, _ZERO + word % 10)
            word, digit = word // 10, digit - 1
        _store(data, at, _ZERO + word)
        _store(data, comma, _COMMA)
        at = comma + 1
    columns[2][column, END] = at
