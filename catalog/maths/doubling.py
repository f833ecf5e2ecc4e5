"""Raney's doubling (Lemmas 1 and 2): from the period of α to that of √d = s + 2α.

Lemma 2 moves the matrices M, N, P and Q past powers of R and L. Exchanging R with L exchanges M
with N and P with Q, so its rules are those of a transducer with three states, which reads one
term at a time and looks only at its parity.
"""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from .big import exact
from .square_roots import SquareRoot

DOUBLE = 0  # M before R, or N before L
HALVE = 1  # M before L, or N before R
CARRY = 2  # P before R, or Q before L

# RULES[state][e % 2] = (writes 1, 1 first; then writes (slope·e + offset)/2; next state)
RULES = (
    ((False, 4, 0, HALVE), (False, 4, 0, HALVE)),
    ((False, 1, 0, DOUBLE), (False, 1, -1, CARRY)),
    ((True, 1, -2, CARRY), (True, 1, -1, DOUBLE)),
)


class Linear(NamedTuple):
    """The term (slope·s + offset)/2, an integer for every s of its template's parity."""

    slope: int
    offset: int


class Template(NamedTuple):
    """√d = [s + a0_offset; (period)] for all s of one parity.

    `linear` maps a place in the period to its term. `constants` has every other term, and 0 in
    those places.
    """

    a0_offset: int
    constants: tuple[int, ...]
    linear: dict[int, Linear]

    @property
    def terms(self) -> tuple[int | Linear, ...]:
        return tuple(self.linear.get(place, term) for place, term in enumerate(self.constants))

    def at(self, s: int) -> SquareRoot:
        (s,) = exact(s)
        period = list(self.constants)
        for place, (slope, offset) in self.linear.items():
            period[place] = (slope * s + offset) >> 1
        return SquareRoot(s + self.a0_offset, tuple(period))


_linear = cache(Linear)


def _read(written: list[int], state: int, terms: tuple[int, ...]) -> tuple[int, bool]:
    """Extend `written`, collapsing each a, 0, b to a + b.

    Returns the state, and whether a zero waits for the next term.
    """
    after_zero = False
    for e in terms:
        writes_ones, slope, offset, state = RULES[state][e & 1]
        term = (slope * e + offset) >> 1
        if writes_ones:
            written += (written.pop() + 1, 1) if after_zero else (1, 1)
        elif after_zero:
            term += written.pop()
        if term:
            written.append(term)
        after_zero = not term
    return state, after_zero


def double(palindrome: tuple[int, ...], s: int) -> SquareRoot:
    """The expansion of s + 2·[0; (palindrome, s)], for a member of the palindrome's family.

    Each term permutes the three states, so the first state is back within three periods of α.

    >>> double((2, 2), 12)
    SquareRoot(a0=12, period=(1, 4, 6, 4, 1, 24))
    """
    written = [s]
    # The least period of a square root ends at the first 2·a0. Zeros after it may still add to it,
    # so go round twice.
    _read(written, HALVE, (*palindrome, s) * 6)
    a0 = written[0]
    return SquareRoot(a0, tuple(written[1 : written.index(2 * a0, 1) + 1]))


def double_symbolic(palindrome: tuple[int, ...], parities: Iterable[int]) -> list[Template]:
    """`double` with s left unknown: a template for each given parity of the family's s.

    One pass over the palindrome is shared by both parities. The last pass need not be run: the
    period of a square root is a palindrome followed by 2·a0, so it mirrors the first.

    >>> double_symbolic((2, 2), [0])[0].terms
    (1, 4, Linear(slope=1, offset=0), 4, 1, Linear(slope=4, offset=0))
    """
    first_pass = [0]
    state, after_zero = _read(first_pass, HALVE, palindrome)
    return [_template(palindrome, first_pass[:], state, after_zero, each) for each in parities]


def _template(
    palindrome: tuple[int, ...], side: list[int], state: int, after_zero: bool, parity: int
) -> Template:
    writes_ones, slope, offset, next_state = RULES[state][parity]
    if state == DOUBLE:
        # One pass: s is doubled, and takes in the 1 before any zero.
        a0_offset, *constants = side[:-1] if after_zero else side
        linear = {}
    else:
        if writes_ones:
            side += (side.pop() + 1, 1) if after_zero else (1, 1)
        a0_offset, term = side.pop(0), _linear(slope, offset)
        # An even s leads back in two passes, with the term in s at the centre. An odd one takes
        # three, and the middle pass lies between two such terms.
        middle = [0]
        if parity:
            state, after_zero = _read(middle, next_state, palindrome)
            if state == CARRY:
                middle += (middle.pop() + 1, 1) if after_zero else (1, 1)
            middle.append(0)
        constants = side + middle + side[::-1]
        linear = {len(side): term, len(side) + len(middle) - 1: term}
    linear[len(constants)] = _linear(4, 4 * a0_offset)
    return Template(a0_offset, (*constants, 0), linear)
