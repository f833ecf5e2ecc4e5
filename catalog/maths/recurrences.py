"""The continuants of a word with repeated blocks, in each block's own recurrence.

A matrix M with trace τ and determinant δ has M^j = U(j)·M − δ·U(j−1)·I, by Cayley and Hamilton.
For the block (m), U(j) is the Fibonacci polynomial f_j(m).
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ..errors import DomainError, TooHardError
from ..limits import MAX_CONSTANT_N
from .continuants import Continuants, continuants
from .display import as_text, typeset
from .letters import Formula, Term, constant_term, letters_of, substituted
from .runs import Run, value_at

_NAMES_FOR_ONE_TERM, _NAMES_FOR_MORE = "fghpqruvwzabcl", "UVWXYZPQRGHJKL"
# This name sorts before the letters, and those of other values after them, as they are written.
_SIGN = "!"


class Recurrence(NamedTuple):
    """U(0) = 0, U(1) = 1 and U(i+1) = trace·U(i) − determinant·U(i−1), for every integer i."""

    name: str
    trace: Term
    determinant: int


class Value(NamedTuple):
    """U(index), or with no recurrence (−1)^index."""

    recurrence: Recurrence | None
    index_formula: Term

    def at(self, values: Mapping[str, Term]) -> Term:
        index = value_at(self.index_formula, values)
        if not self.recurrence:
            return -1 if index & 1 else 1
        if index < -1:
            raise DomainError("At these values a block has a negative count.")
        if index > MAX_CONSTANT_N + 1:
            raise TooHardError(f"A block would pass the limit of {MAX_CONSTANT_N:,} copies.")
        trace, determinant = substituted(self.recurrence.trace, values), self.recurrence.determinant
        value, following = -determinant, 0
        for _ in range(index + 1):
            value, following = following, trace * following - determinant * value
        return value


@dataclass(frozen=True, repr=False)
class RecurrentFormula:
    """A polynomial in letters and in `values`, each of which has a name that no letter has."""

    polynomial: Formula
    values: tuple[tuple[str, Value], ...]

    def at(self, /, **values: Term) -> Term:
        """The formula with a number for each letter that counts, and for any of the others."""
        used = self.polynomial.letters
        known = {name: value.at(values) for name, value in self.values if name in used}
        return self.polynomial.at(**values, **known)

    def __repr__(self) -> str:
        return as_text(self)

    def _repr_latex_(self) -> str | None:
        return typeset(self)


class BlockContinuants:
    """The matrix of a word, and (−1)^n for its length, as polynomials that `formula` finishes.

    >>> own = BlockContinuants([Run((Formula.letter("m"),), Formula.letter("n"))])
    >>> [own.formula(entry) for entry in own.matrix]
    [f(n+1), f(n), f(n), f(n-1)]
    """

    def __init__(self, word: Iterable[Run]) -> None:
        runs = list(word)
        self._taken = set(letters_of(term for run in runs for term in (*run.terms, run.count)))
        self._names: dict[Value, str] = {}
        self.recurrences: list[Recurrence] = []
        self.length = sum(len(terms) * count for terms, count in runs)
        self.sign = self._sign(self.length)
        self.matrix = continuants(())
        for terms, count in runs:
            power = self._power(terms, count) if isinstance(count, Formula) else None
            self.matrix = _product(self.matrix, power or continuants(terms * count))

    def formula(self, polynomial: Term) -> Term:
        """The polynomial with its values, and with no power of the sign, whose square is 1."""
        if isinstance(polynomial, Formula) and _SIGN in polynomial.letters:
            plus, minus = (polynomial.at(**{_SIGN: sign}) for sign in (1, -1))
            polynomial = (plus + minus + Formula.letter(_SIGN) * (plus - minus)) / 2
        if not isinstance(polynomial, Formula):
            return polynomial
        return RecurrentFormula(polynomial, tuple((x, value) for value, x in self._names.items()))

    def _sign(self, length: Term) -> Term:
        odd = [x for x in letters_of([length]) if length.monomials[((x, 1),)] % 2]
        sign = -1 if constant_term(length) % 2 else 1
        if not odd:
            return sign
        self._names[Value(None, sum(map(Formula.letter, odd)))] = _SIGN
        return sign * Formula.letter(_SIGN)

    def _power(self, block: tuple[Term, ...], count: Formula) -> Continuants:
        a, a_prev, b, b_prev = continuants(block)
        own = self._recurrence(block, a + b_prev)
        after, u, before = (self._letter(Value(own, count + step)) for step in (1, 0, -1))
        # The first entry is a·U(j) − δ·U(j−1), shortened by the recurrence.
        return Continuants(
            after - b_prev * u, a_prev * u, b * u, b_prev * u - own.determinant * before
        )

    def _recurrence(self, block: tuple[Term, ...], trace: Term) -> Recurrence:
        determinant = -1 if len(block) & 1 else 1
        for each in self.recurrences:
            if (each.trace, each.determinant) == (trace, determinant):
                return each
        names = _NAMES_FOR_MORE if block[1:] else _NAMES_FOR_ONE_TERM
        name = next(each for each in names if each not in self._taken)
        self._taken.add(name)
        self.recurrences.append(Recurrence(name, trace, determinant))
        return self.recurrences[-1]

    def _letter(self, value: Value) -> Formula:
        return Formula.letter(self._names.setdefault(value, f"~{len(self._names):02}"))


def _product(left: Continuants, right: Continuants) -> Continuants:
    (a, a_prev, b, b_prev), (c, c_prev, e, e_prev) = left, right
    return Continuants(
        a * c + a_prev * e,
        a * c_prev + a_prev * e_prev,
        b * c + b_prev * e,
        b * c_prev + b_prev * e_prev,
    )
