"""The proof that a guessed expansion with runs is the least period, for all n of a class.

Nothing here trusts the guess, or knows how it was made. `docs/reference/mathematics.md` has the
argument, under "Creepers". It has two halves:

1. `is_an_identity`: the terms take the first complete quotient back to itself, for every n.
2. `Conditions`: from some n on they are positive integers, and all are less than the last.
"""

from bisect import bisect_left
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from .letters import Formula, Term, substituted
from .power_sums import INDEX, PowerSum, Rational, power_at
from .runs import Run, RunExpansion


class Start(NamedTuple):
    """The number (p + √d)/q: √d is (0, 1), and α is (0, 2) or (1, 2)."""

    p: int
    q: int


class State(NamedTuple):
    """The complete quotient (p + √d)/q, where d = p² + q_before·q."""

    q_before: Term
    p: Term
    q: Term

    def after(self, terms: Iterable[Term]) -> "State":
        """The state after these terms. The step keeps d, whatever they are, and never divides."""
        q_before, p, q = self
        for a in terms:
            p, p_before = a * q - p, p
            q_before, q = q, q_before + a * (p_before - p)
        return State(q_before, p, q)

    def at_index(self, i: Term) -> "State":
        return State(*(power_at(each, i=i) for each in self))


class Guess(NamedTuple):
    """An expansion, and for each run the state before its block i, or None if it stands once."""

    expansion: RunExpansion
    states: tuple[State | None, ...]


class Conditions(NamedTuple):
    """What must hold of some formulas in the letter alone, for an identity to be a least period."""

    letter: str
    counts: tuple[Term, ...]
    integers: tuple[Term, ...]
    positive: tuple[Term, ...]

    def hold_from(self, n: int, modulus: int) -> bool:
        """Whether they are proved for all of n, n + modulus, n + 2·modulus and so on."""
        return (
            all(self._stays_a_count(each, n, modulus) for each in self.counts)
            and all(stays_an_integer(each, n, modulus) for each in self.integers)
            and all(stays_positive(each, n, modulus) for each in self.positive)
        )

    def first(self, n: int, modulus: int) -> int:
        """The least value from which they are proved, in the class of an n from which they are."""
        values = range(n % modulus, n, modulus)
        place = bisect_left(values, True, key=lambda each: self.hold_from(each, modulus))
        return values.start + place * modulus

    def _stays_a_count(self, count: Term, n: int, modulus: int) -> bool:
        first, second = (substituted(count, {self.letter: each}) for each in (n, n + modulus))
        return isinstance(first, int) and isinstance(second, int) and 0 <= first <= second


def conditions_of(d: PowerSum, start: Start, guess: Guess) -> Conditions | None:
    """Where these hold, the guess is the expansion with its least period. None if it is no proof.

    >>> from .power_sums import Exponent, power_sum
    >>> w = power_sum(3, "n", [(Exponent(1), 1)])
    >>> guess = Guess(RunExpansion(w, (Run((w, 2 * w)),)), (None,))
    >>> conditions_of(w * w + 2, Start(0, 1), guess).hold_from(0, 1)
    True
    >>> conditions_of(w * w + 3, Start(0, 1), guess) is None
    True
    """
    if not (_is_well_formed(d, guess) and is_an_identity(d, start, guess)):
        return None
    a0, (*runs, (closing, _)) = guess.expansion
    *before_last, last = closing
    integers = [(d - start.p**2) / start.q**2, a0, last]
    inner: list[Term] = []
    for terms, count in (*runs, Run(tuple(before_last))):
        for term in terms:
            # A + B·X^i is monotonic in i, so it lies between its values at the ends of its run.
            inner += (power_at(term, i=i) for i in (0, count - 1))
            # Its differences are geometric. They are whole if the least of them is.
            least_two = (count - 1, count - 2) if min(_rates(term), default=0) < 0 else (0, 1)
            integers += (power_at(term, i=i) for i in least_two)
    positive = [last, *inner, *(last - term for term in inner)]
    groups = ([run.count for run in runs], integers, positive)
    return Conditions(d.letter, *(tuple(dict.fromkeys(each)) for each in groups))


def is_an_identity(d: PowerSum, start: Start, guess: Guess) -> bool:
    """Whether the period takes the state after a0 back to itself, by induction within each run."""
    (a0, runs), (p, q) = guess.expansion, start
    first = state = State((d - p * p) / q, p, q).after([a0])
    for (terms, count), within in zip(runs, guess.states, strict=True):
        if within is None:
            state = state.after(terms)
            continue
        following = within.at_index(Formula.letter(INDEX) + 1)
        if within.at_index(0) != state or within.after(terms) != following:
            return False
        state = within.at_index(count)
    return state == first


def stays_an_integer(term: Term, n: int, modulus: int) -> bool:
    """Whether it is proved an integer at n, n + modulus and so on.

    A sum of k geometric sequences with whole ratios obeys a monic recurrence of order k over the
    integers, so k whole values in a row make all later ones whole.
    """
    if (sequences := _geometric(term, n, modulus)) is None:
        return False
    values = (sum(first * ratio**j for first, ratio in sequences) for j in range(len(sequences)))
    return all(value.denominator == 1 for value in values)


def stays_positive(term: Term, n: int, modulus: int) -> bool:
    """Whether its fastest power outweighs all the negative ones at n, and so for ever after."""
    if (sequences := _geometric(term, n, modulus)) is None:
        return False
    (fastest, _), *others = sequences
    return fastest + sum(first for first, _ in others if first < 0) > 0


def _geometric(term: Term, n: int, modulus: int) -> list[tuple[Rational, int]] | None:
    """Each power's value at n and its ratio, the fastest first. None unless ratios are whole."""
    if not isinstance(term, PowerSum):
        return [(term, 1)]
    sequences: list[tuple[Rational, int]] = []
    for (slope, _, offset), coefficient in term.powers:
        first, step = slope * n + offset, slope * modulus
        if step < 0 or first.denominator > 1 or step.denominator > 1:
            return None
        sequences.append((coefficient * term.base ** int(first), term.base ** int(step)))
    return sequences


def _rates(term: Term) -> set[Rational]:
    """The multiples of i in its exponents, other than 0."""
    powers = term.powers if isinstance(term, PowerSum) else ()
    return {exponent.of_index for exponent, _ in powers} - {0}


def _is_well_formed(d: PowerSum, guess: Guess) -> bool:
    """Whether it has the shape that the argument is about."""

    def is_a_sum(term: Term) -> bool:
        return isinstance(term, int | Fraction) or d.is_like(term)

    def is_single(term: Term) -> bool:
        return is_a_sum(term) and not _rates(term)

    def is_of_a_run(term: Term) -> bool:
        rates = _rates(term)
        return is_a_sum(term) and len(rates) < 2 and all(each.denominator == 1 for each in rates)

    def is_a_run(run: Run, within: State | None) -> bool:
        terms, count = run
        if within is None:
            return count == 1 and all(map(is_single, terms))
        is_linear = isinstance(count, Formula) and (count.letters, count.degree) == ([d.letter], 1)
        return is_linear and all(map(is_of_a_run, terms)) and all(map(is_a_sum, within))

    (a0, runs), states = guess
    return (
        is_single(d)
        and is_single(a0)
        and len(runs) == len(states) > 0
        and states[-1] is None
        and all(run.terms for run in runs)
        and all(map(is_a_run, runs, states))
    )
