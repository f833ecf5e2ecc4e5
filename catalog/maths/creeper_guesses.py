"""A guess at the expansion for a whole class of n, read off the expansion at one large n.

There V = x^v, the least power that d is a polynomial in, dwarfs every constant. So a number shows
its polynomial in V as its digits, and a run shows how its count depends on n. A guess proves
nothing: `creeper_proofs` decides.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice, pairwise
from math import gcd, isqrt, log, prod
from typing import NamedTuple

from ..limits import MAX_CREEPER_BLOCK, MAX_CREEPER_PERIOD, MAX_CREEPER_TERMS
from .creeper_proofs import Guess, Start, State
from .letters import Formula, Term
from .periods import period_limit, walk
from .power_sums import Exponent, PowerSum, power_sum
from .runs import Run, RunExpansion

# Within a run, P and Q are sought with the powers of Y = X^i from −4 to 4.
_REACH = 4
_BLOCKS_FITTED = 2 * _REACH + 1
# V has this many times the bits of any coefficient that can be read. Three would just do.
_MARGIN = 4
# A root without a pattern has a term of this size about once in 700 million.
_LARGE = 2**30


class _NoPatternError(Exception):
    """The expansion is not of the kind that is sought."""


class _Stretch(NamedTuple):
    """So many blocks of `size` terms. Each ratio of their differences is a power of x^`rate`."""

    size: int
    blocks: int
    rate: int


def unit_of(d: PowerSum) -> Fraction:
    """The u for which d, and the leading power of its root, are polynomials in x^(un)."""
    slopes = [int(exponent.of_letter) for exponent, _ in d.powers]
    common = gcd(*slopes)
    return Fraction(common, 2 if slopes[0] // common % 2 else 1)


def guess_expansion(d: PowerSum, start: Start, n: int) -> Guess | None:
    """The pattern of the expansion at this n, at which d is no square, if it shows one."""
    with suppress(_NoPatternError):
        return _Reader(d, n).guess(*_one_period(d.at(**{d.letter: n}), start))
    return None


def guess_root(d: PowerSum, n: int) -> Term | None:
    """The formula that the root of d seems to be, from an n at which d is a square."""
    with suppress(_NoPatternError):
        return _Reader(d, n).single(isqrt(d.at(**{d.letter: n})))
    return None


def _one_period(d: int, start: Start) -> tuple[Sequence[int], ...]:
    """Each P, each Q and each term, from the start to the end of the first period."""
    rows, last_large = [], 0
    for place, row in enumerate(
        islice(walk(start.p, d, start.q), period_limit(d, MAX_CREEPER_PERIOD))
    ):
        rows.append(row)
        _, q, term = row
        if place and q == start.q:
            return tuple(zip(*rows, strict=True))
        if term > _LARGE:
            last_large = place
        elif place - last_large > MAX_CREEPER_BLOCK:
            break
    raise _NoPatternError


class _Reader:
    """It reads the numbers that are met at one n as formulas in n."""

    def __init__(self, d: PowerSum, n: int) -> None:
        self._base, self._letter, unit = d.base, d.letter, unit_of(d)
        self._v = int(unit * n)
        self._exponent = (
            Exponent(int(unit)) if unit.denominator == 1 else Exponent(unit, 0, self._v - unit * n)
        )
        self._power: int = self._base**self._v
        self._most: int = self._base ** (self._v // _MARGIN)

    def guess(self, ps: Sequence[int], qs: Sequence[int], terms: Sequence[int]) -> Guess:
        runs: list[Run] = []
        states: list[State | None] = []
        inner, place, written = terms[:-1], 1, 0
        while place < len(terms):
            if stretch := self._stretch_at(inner, place):
                size, count, rate = stretch
                columns = [(qs, place - 1), (ps, place), (qs, place)]
                columns += ((terms, place + each) for each in range(size))
                fitted = [self._fitted(column[first::size], rate) for column, first in columns]
                runs.append(Run(tuple(fitted[3:]), self._count(stretch)))
                states.append(State(*fitted[:3]))
            else:
                size = count = 1
                before = runs.pop().terms if states and states[-1] is None else ()
                runs.append(Run((*before, self.single(terms[place]))))
                states += [] if before else [None]
            place, written = place + size * count, written + size
            if written > MAX_CREEPER_TERMS:
                raise _NoPatternError
        return Guess(RunExpansion(self.single(terms[0]), tuple(runs)), tuple(states))

    def _stretch_at(self, terms: Sequence[int], place: int) -> _Stretch | None:
        """The run that starts here with the shortest block, if one does."""
        for size in range(1, min(MAX_CREEPER_BLOCK, (len(terms) - place) // _BLOCKS_FITTED) + 1):
            rates = []
            for first in range(place, place + size):
                if (rate := self._rate(*terms[first : first + 4 * size : size])) is None:
                    break
                rates.append(rate)
            if len(rates) == size and any(rates):
                lengths = (
                    self._length(terms[place + each :: size], rate)
                    for each, rate in enumerate(rates)
                )
                stretch = _Stretch(size, min(lengths), gcd(*rates))
                if stretch.blocks >= _BLOCKS_FITTED and self._span(stretch):
                    return stretch
        return None

    def _rate(self, a: int, b: int, c: int, e: int) -> int | None:
        """The k for which their differences have the ratio x^k. It is 0 only if they are equal."""
        if a == b == c == e:
            return 0
        if not (a < b < c < e or a > b > c > e):
            return None
        rate = round((log(abs(c - b)) - log(abs(b - a))) / log(self._base))
        return rate if rate and self._length((a, b, c, e), rate) == 4 else None

    def _length(self, column: Sequence[int], rate: int) -> int:
        """How many of these, from the first, have differences with the ratio x^rate."""
        up, down = self._base ** max(rate, 0), self._base ** max(-rate, 0)
        steps = pairwise(later - earlier for earlier, later in pairwise(column))
        ends = (place for place, (a, b) in enumerate(steps, 2) if a * up != b * down)
        return next(ends, len(column))

    def _span(self, stretch: _Stretch) -> int:
        """The power of V by which Y grows over the run."""
        return round(stretch.blocks * stretch.rate / self._v)

    def _count(self, stretch: _Stretch) -> Term:
        slope, _, offset = self._exponent
        beyond = slope * Formula.letter(self._letter) + offset - self._v
        return stretch.blocks + beyond * Fraction(self._span(stretch), stretch.rate)

    def single(self, number: int) -> Term:
        return power_sum(self._base, self._letter, self._digits(Fraction(number), 0))

    def _fitted(self, column: Sequence[int], rate: int) -> Term:
        """The sum of multiples of powers of x^(rate·i) that starts with these values."""
        ratio = self._base**rate
        values = [each * ratio ** (_REACH * i) for i, each in enumerate(column[:_BLOCKS_FITTED])]
        ratios = [ratio**power for power in range(_BLOCKS_FITTED)]
        powers: list[tuple[Exponent, Fraction]] = []
        for power, own in enumerate(ratios, -_REACH):
            # Taking each value less r times the one before removes the sequence with the ratio r.
            left, others = values, [each for each in ratios if each != own]
            for other in others:
                left = [later - other * earlier for earlier, later in pairwise(left)]
            first = Fraction(left[0], prod(own - other for other in others))
            powers += self._digits(first, power * rate)
        return power_sum(self._base, self._letter, powers)

    def _digits(self, number: Fraction, of_index: int) -> Iterator[tuple[Exponent, Fraction]]:
        """The number as a polynomial in V with short rational coefficients, from the top down."""
        above = None
        while number:
            bits = number.numerator.bit_length() - number.denominator.bit_length()
            degree = round(bits / self._power.bit_length())
            if degree < 0 or (above is not None and degree >= above):
                raise _NoPatternError
            power, above = self._power**degree, degree
            digit = (number / power).limit_denominator(self._most)
            if abs(digit.numerator) > self._most:
                raise _NoPatternError
            yield Exponent(0, of_index).plus(self._exponent, degree), digit
            number -= digit * power
