"""All the rows that members bring, computed in compiled code and written as Arrow's buffers.

It follows `maths/families.py`, `doubling.py`, `sleepers.py` and `units.py`, which are its oracle.
Terms are machine words, and everything else is a number of `multiword.py`.

Doubling looks only at the parity of s, and s enters each term of √d linearly. So it is run once for
each parity, on a stand-in for s that is far above every term. A term that comes out near the
stand-in is then one in s, and the rest are the template's constants. A member whose s is small
enough to be an exception is doubled by itself.
"""

from math import log, sqrt

import numpy as np
from numpy.typing import NDArray

from ..compiler import compiled, inner
from .doubling import double, least_period_length
from .multiword import (
    END,
    FIRST_FREE,
    FIRST_ROW,
    MAX_ENTRY,
    ONE,
    ROW,
    Columns,
    Registers,
    add_multiple,
    as_word,
    assign,
    copy,
    divide,
    end_row,
    halve,
    is_odd,
    logarithm,
    multiply,
    put_bignum,
    put_decimals,
    put_text,
    put_value,
    put_words,
    scale,
    transform,
)

Words = NDArray[np.int64]

# Terms, and the places of members after the first, are below this.
MAX_WORD = 2**36
_STAND_IN = 2**44
# No constant of a template reaches this, and every term in s does.
_IN_S = _STAND_IN // 4
_NEGLIGIBLE_NORM = 2**30

# The columns, by table. A column of lists holds its offsets, and the one after it the terms.
(KEY, PALINDROME, PALINDROME_TERMS, A_N, B_N, B_PREV, S0, T0, K_MIN, HAS_SQRT, SLEEPER_COUNT) = (
    range(11)
)
(K_FROM, K_STEP, S_IS_EVEN, TEMPLATE_LENGTH, TEMPLATE) = range(11, 16)
(K, S, T, D, RADICAND, HAS_RADICAND, ALPHA_LENGTH, IS_FIRST, U, V) = range(16, 26)
(ROOT_D, A0, PERIOD, PERIOD_TERMS, X, Y, NORM, PELL_X, PELL_Y) = range(26, 35)
COLUMN_COUNT = 35

# The registers: A_n, B_n and B_{n-1}, the member, its unit, and three for steps in between.
(_A, _B, _C, _K_MIN, _FIRST_S, _FIRST_T, _K, _S, _T, _D, _U, _V, _X, _Y, _P, _Q, _R) = range(
    FIRST_FREE, FIRST_FREE + 17
)
REGISTER_COUNT = _R + 1


# Each piece of text is a row, after its length.
_PIECES = ("[", "]", "[s; ", "[s+1; ", "s/2,", "(s-1)/2,", "(s-2)/2,", "2s]", "2s+2]")
_OPEN, _CLOSE, _A0_IS_S, _HALF_OF_S, _TWICE_S = 0, 1, 2, 4, 7
_TEXTS = np.array([[len(piece), *piece.encode().ljust(8)] for piece in _PIECES], np.uint8)


@inner
def _put_piece(columns: Columns, column: int, piece: int) -> None:
    put_text(columns, column, _TEXTS[piece, 1 : 1 + _TEXTS[piece, 0]])


@inner
def _continuants(registers: Registers, terms: Words, a: int, b: int) -> None:
    """Set a and b to the continuants of the terms, and of all but the last of them."""
    assign(registers, a, 1)
    assign(registers, b, 0)
    # A stretch of terms is multiplied out in machine words, and the registers are passed over once.
    p, q, r, s = 1, 0, 0, 1
    for term in terms:
        if p * (term + 1.0) > MAX_ENTRY:
            transform(registers, a, b, (p, q, r, s))
            p, q, r, s = 1, 0, 0, 1
        p, q, r, s = p * term + q, p, r * term + s, r
    transform(registers, a, b, (p, q, r, s))


@inner
def _put_family(columns: Columns, registers: Registers, terms: Words) -> None:
    """Write a row of `families`, and leave its constants and its first member in the registers."""
    _put_piece(columns, KEY, _OPEN)
    put_decimals(columns, KEY, terms, 0, len(terms))
    # The bracket takes the place of the last comma.
    columns[2][KEY, END] -= len(terms) > 0
    _put_piece(columns, KEY, _CLOSE)
    end_row(columns, KEY)
    put_words(columns, PALINDROME_TERMS, terms, 0, len(terms))
    _end_list(columns, PALINDROME)
    _continuants(registers, terms, _A, _B)
    _continuants(registers, terms[1:], _P, _C)
    if not len(terms):
        assign(registers, _C, 1)
    scale(registers, _P, _C, -1 if len(terms) & 1 else 1)
    multiply(registers, _FIRST_S, _P, _B)
    multiply(registers, _Q, _P, _C)
    scale(registers, _FIRST_T, _Q, -1)
    for column, number in ((A_N, _A), (B_N, _B), (B_PREV, _C), (S0, _FIRST_S), (T0, _FIRST_T)):
        put_bignum(columns, column, registers, number)
    # s0 − 1 = −k_min·A_n + (s − 1), for the least s ≥ 1.
    add_multiple(registers, _FIRST_S, ONE, -1, 0)
    divide(registers, _P, _FIRST_S, _A)
    add_multiple(registers, _FIRST_S, ONE, 1, 0)
    scale(registers, _K_MIN, _P, -1)
    multiply(registers, _Q, _P, _B)
    add_multiple(registers, _FIRST_T, _Q, 1, 0)
    put_bignum(columns, K_MIN, registers, _K_MIN)
    put_value(columns, HAS_SQRT, int(not (is_odd(registers, _B) and is_odd(registers, _C))))


@inner
def _end_list(columns: Columns, column: int) -> None:
    put_value(columns, column, columns[2][column + 1, ROW] - columns[2][column + 1, FIRST_ROW])


@inner
def _go_to_member(registers: Registers, place: int) -> None:
    """Set k, s and t to those of the member so many after the first."""
    for out, first, step, sign in (
        (_K, _K_MIN, ONE, 1),
        (_S, _FIRST_S, _A, 1),
        (_T, _FIRST_T, _B, -1),
    ):
        copy(registers, out, first)
        add_multiple(registers, out, step, sign * place, 0)


@inner
def _put_sleepers(
    columns: Columns, registers: Registers, terms: Words, small_s: int, roots: Words, lengths: Words
) -> None:
    """Write the rows of `sleepers`, and leave each template in `roots`, by the parity of s."""
    k_step = 1 + is_odd(registers, _A)
    put_value(columns, SLEEPER_COUNT, k_step)
    for later in range(k_step):
        parity = is_odd(registers, _FIRST_S) ^ later
        root, stand_in = roots[parity], _STAND_IN + parity
        length = lengths[parity] = double(terms, stand_in, root)
        start, place = later, later
        s = as_word(registers, _FIRST_S) + later * as_word(registers, _A)
        while s <= small_s:
            place += k_step
            if double(terms, s, roots[2]) != length:
                start = place
            s += k_step * as_word(registers, _A)
        copy(registers, _K, _K_MIN)
        add_multiple(registers, _K, ONE, start, 0)
        put_bignum(columns, K_FROM, registers, _K)
        for column, value in ((K_STEP, k_step), (S_IS_EVEN, 1 - parity), (TEMPLATE_LENGTH, length)):
            put_value(columns, column, value)
        a0_offset, done = root[0] - stand_in, 1
        _put_piece(columns, TEMPLATE, _A0_IS_S + a0_offset)
        for at in range(1, length + 1):
            if root[at] >= _IN_S:
                put_decimals(columns, TEMPLATE, root, done, at)
                piece = (
                    _HALF_OF_S + stand_in - 2 * root[at] if at < length else _TWICE_S + a0_offset
                )
                _put_piece(columns, TEMPLATE, piece)
                done = at + 1
        end_row(columns, TEMPLATE)


@inner
def _put_root(columns: Columns, registers: Registers, root: Words, length: int, s: int) -> None:
    """Write a0 and the period of √d, from a root that was doubled with `s` for the true s."""
    copy(registers, _P, _S)
    add_multiple(registers, _P, ONE, root[0] - s, 0)
    put_bignum(columns, A0, registers, _P)
    done = 1
    for at in range(1, length):
        if root[at] >= _IN_S:
            put_words(columns, PERIOD_TERMS, root, done, at)
            copy(registers, _Q, _S)
            add_multiple(registers, _Q, ONE, 2 * root[at] - s, 0)
            halve(registers, _Q)
            put_bignum(columns, PERIOD_TERMS, registers, _Q)
            done = at + 1
    put_words(columns, PERIOD_TERMS, root, done, length)
    scale(registers, _Q, _P, 2)
    put_bignum(columns, PERIOD_TERMS, registers, _Q)
    _end_list(columns, PERIOD)


@inner
def _whole_power(registers: Registers, norm: int) -> int:
    """Set x and y to the least power of (u + v√d)/2 that lies in Z[√d], and return its norm."""
    if not is_odd(registers, _V):
        for out, twice in ((_X, _U), (_Y, _V)):
            copy(registers, out, twice)
            halve(registers, out)
        return norm
    if not is_odd(registers, _U):
        copy(registers, _P, _U)
        halve(registers, _P)
        multiply(registers, _X, _P, _U)
        add_multiple(registers, _X, ONE, -norm, 0)
        multiply(registers, _Y, _P, _V)
        return 1
    multiply(registers, _P, _U, _U)
    add_multiple(registers, _P, ONE, -norm, 0)
    halve(registers, _P)
    multiply(registers, _Y, _P, _V)
    add_multiple(registers, _P, ONE, -norm, 0)
    multiply(registers, _X, _P, _U)
    return norm


@inner
def _put_unit(
    columns: Columns, regulators: NDArray[np.float64], registers: Registers, y: int, norm: int
) -> None:
    """Write a row of `units` for x and the register y."""
    x = as_word(registers, _X)
    regulators[columns[2][NORM, ROW] - columns[2][NORM, FIRST_ROW]] = (
        log(x + sqrt(x * x - norm)) if x < _NEGLIGIBLE_NORM else logarithm(registers, _X) + log(2.0)
    )
    put_value(columns, NORM, norm)
    put_bignum(columns, X, registers, _X)
    put_bignum(columns, Y, registers, y)
    if norm < 0:
        scale(registers, _R, _X, 2)
        multiply(registers, _P, _R, _X)
        add_multiple(registers, _P, ONE, 1, 0)
        multiply(registers, _Q, _R, y)
    put_bignum(columns, PELL_X, registers, _P if norm < 0 else _X)
    put_bignum(columns, PELL_Y, registers, _Q if norm < 0 else y)


@inner
def _put_member(columns: Columns, registers: Registers, terms: Words, alpha_length: int) -> None:
    """Write the rest of a row of `members`, and leave d, u and v in the registers."""
    multiply(registers, _D, _S, _S)
    add_multiple(registers, _D, _T, -4, 0)
    if alpha_length > len(terms):
        copy(registers, _V, _A)
        copy(registers, _P, _B)
    else:
        _continuants(registers, terms[: alpha_length - 1], _V, _P)
    multiply(registers, _U, _V, _S)
    add_multiple(registers, _U, _P, 2, 0)
    for column, number in ((S, _S), (T, _T), (D, _D), (ROOT_D, _D), (U, _U), (V, _V)):
        put_bignum(columns, column, registers, number)
    put_value(columns, ALPHA_LENGTH, alpha_length)
    put_value(columns, HAS_RADICAND, 1 - is_odd(registers, _S))


@inner
def _put_radicand(columns: Columns, registers: Registers, palindrome: Words) -> None:
    """Write √(d/4) = [s/2; (palindrome, s)], and leave the x of its unit in the registers."""
    copy(registers, _P, _S)
    copy(registers, _X, _U)
    for number in (_P, _X, _D, _D):
        halve(registers, number)
    put_words(columns, PERIOD_TERMS, palindrome, 0, len(palindrome))
    for column, number in ((RADICAND, _D), (ROOT_D, _D), (A0, _P), (PERIOD_TERMS, _S)):
        put_bignum(columns, column, registers, number)
    _end_list(columns, PERIOD)


@compiled()
def put_rows(
    columns: Columns,
    regulators: NDArray[np.float64],
    registers: Registers,
    roots: Words,
    all_terms: Words,
    starts: Words,
    chosen: Words,
    keys_only: bool,
) -> None:
    """Write all that the chosen members bring, or with `keys_only` their families and their k.

    Family i has the terms from starts[i] to starts[i + 1]. Its row of `chosen` is the place of the
    first member wanted and their count, or a negative place, −s, for the member with that s.
    """
    assign(registers, ONE, 1)
    lengths = roots[3]
    for family in range(len(chosen)):
        terms = all_terms[starts[family] : starts[family + 1]]
        _put_family(columns, registers, terms)
        small_s = 2
        for term in terms:
            small_s = max(small_s, term + 1)
        if not keys_only:
            _put_sleepers(columns, registers, terms, small_s, roots, lengths)
        first = chosen[family, 0]
        if first < 0:
            first = (-first - 1) // as_word(registers, _A)
        for place in range(first, first + chosen[family, 1]):
            _go_to_member(registers, place)
            put_bignum(columns, K, registers, _K)
            if keys_only:
                continue
            put_value(columns, IS_FIRST, int(place == 0))
            s, parity = as_word(registers, _S), int(is_odd(registers, _S))
            alpha_length = least_period_length(terms, s) if s <= small_s else len(terms) + 1
            _put_member(columns, registers, terms, alpha_length)
            if s <= small_s:
                _put_root(columns, registers, roots[2], double(terms, s, roots[2]), s)
            else:
                _put_root(columns, registers, roots[parity], lengths[parity], _STAND_IN + parity)
            norm = -1 if alpha_length & 1 else 1
            _put_unit(columns, regulators, registers, _Y, _whole_power(registers, norm))
            if not parity:
                _put_radicand(columns, registers, terms[: alpha_length - 1])
                _put_unit(columns, regulators, registers, _V, norm)
