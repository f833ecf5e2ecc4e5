"""Raney's doubling (Lemmas 1 and 2): from the period of α to that of √d = s + 2α.

Lemma 2 moves the matrices M, N, P and Q past powers of R and L. Exchanging R with L exchanges M
with N and P with Q, so its rules are those of a transducer with three states, which reads one
term at a time and looks only at its parity.
"""

from collections.abc import Iterable
from typing import NamedTuple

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

    def at(self, s: int) -> int:
        return (self.slope * s + self.offset) >> 1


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
        period = list(self.constants)
        for place, (slope, offset) in self.linear.items():
            period[place] = (slope * s + offset) >> 1
        return SquareRoot(s + self.a0_offset, tuple(period))


class _Doubler:
    """Writes 2·[0; e_1, e_2, …] as it reads the e_i, collapsing each a, 0, b to a + b."""

    __slots__ = ("after_zero", "state", "written")

    def __init__(self) -> None:
        self.written = [0]
        self.state = HALVE
        self.after_zero = False

    def read(self, terms: Iterable[int]) -> None:
        written, state, after_zero = self.written, self.state, self.after_zero
        for e in terms:
            writes_ones, slope, offset, state = RULES[state][e & 1]
            term = (slope * e + offset) >> 1
            if writes_ones:
                if after_zero:
                    written[-1] += 1
                    written.append(1)
                else:
                    written += (1, 1)
            elif after_zero:
                written[-1] += term
                after_zero = False
                continue
            if term:
                written.append(term)
                after_zero = False
            else:
                after_zero = True
        self.state, self.after_zero = state, after_zero

    def read_symbol(self, parity: int) -> Linear:
        """Read an unknown s of this parity. Its term is returned, and 0 is left in its place."""
        writes_ones, slope, offset, self.state = RULES[self.state][parity]
        if writes_ones:
            self.written += (self.written.pop() + 1, 1) if self.after_zero else (1, 1)
        elif self.after_zero:
            offset += 2 * self.written.pop()
        self.written.append(0)
        self.after_zero = False
        return Linear(slope, offset)


def double(palindrome: tuple[int, ...], s: int) -> SquareRoot:
    """The expansion of s + 2·[0; (palindrome, s)], for a member of the palindrome's family.

    Each term permutes the states, so at most three passes lead back to the first.

    >>> double((2, 2), 12)
    SquareRoot(a0=12, period=(1, 4, 6, 4, 1, 24))
    """
    doubler = _Doubler()
    doubler.read((*palindrome, s))
    while doubler.state != HALVE:
        doubler.read((*palindrome, s))
    a0_offset, *period = doubler.written
    # What a leading zero merged into a0, the next period merges into the last term of this one.
    period[-1] += a0_offset
    # The least period of a square root ends at the first 2·a0.
    return SquareRoot(s + a0_offset, tuple(period[: period.index(period[-1]) + 1]))


def double_symbolic(palindrome: tuple[int, ...], parity: int) -> Template:
    """`double`, with s left as an unknown of the given parity.

    >>> double_symbolic((2, 2), 0).terms
    (1, 4, Linear(slope=1, offset=0), 4, 1, Linear(slope=4, offset=0))
    """
    doubler = _Doubler()
    written = doubler.written
    linear = {}
    while True:
        doubler.read(palindrome)
        term = doubler.read_symbol(parity)
        place = len(written) - 2
        if doubler.state == HALVE:
            linear[place] = Linear(term.slope, term.offset + 2 * written[0])
            return Template(written[0], tuple(written[1:]), linear)
        linear[place] = term
